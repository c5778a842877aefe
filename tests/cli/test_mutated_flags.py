"""Whatever is typed, the outcome is a result or exit 2 with a message about the input."""

import random

import pytest

LINES = [
    "wait --service gamma:shape=2,mean=1 --rho 0.8 --times 1,10 --discipline fifo --digits 5",
    "busy-period --service exponential --arrival-rate 0.5 --probabilities 0.9 --format json",
    "lifo --service exponential --sweep rho=0.5,0.7 --orders 1,2 --format csv --long",
    "explicit-wait --service emig:mu=2 --rho 0.5 --times 3 --methods exact,one-term --format latex",
    "last-departure --service exponential --arrival-rate 8 --horizon 4 --set times=2",
    "solve --service exponential --for rho --quantity mean --target 3 --format markdown",
    "busy-period --table 7 --diff --rtol 1e-6 --format junit",
]
ODD = [
    *("", "0", "-1", "1e999", "1e-999", "1e300", "nan", "inf", "1/0", "50%", "null", "true"),
    *(",", "=", ":", "{", "[1,", "a=b", "a.b.c=1", "1,,2", "*a", "é", "\udcff", "\x1b[2J", "\n"),
    *("9" * 400, "--strict", "--long", "--relative-errors"),
]


def mutated(words, generator):
    place = generator.randrange(1, len(words))
    word, odd = words[place], generator.choice(ODD)
    cut = generator.randrange(len(word) + 1)
    options = [[], [word, word], [odd], [odd], [word[:cut] + odd + word[cut:]], [word[:cut] + odd]]
    return words[:place] + generator.choice(options) + words[place + 1 :]


@pytest.mark.parametrize("line", LINES, ids=range(len(LINES)))
def test_mutated_flags(cli, line):
    generator = random.Random(line)
    assert cli(line).status == 0
    for _ in range(80):
        words = mutated(line.split(), generator)
        status, out, err = cli("", *words)
        assert "internal fault" not in err, words
        assert "\x1b" not in out + err, words
        assert (status == 0 and out) or (status == 2 and "error: " in err), words
