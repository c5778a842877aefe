import math

import pytest

from queuecli.errors import InputError
from queuecli.scenarios.numbers import format_number, parse_number, percentage


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1e-3", 0.001),
        ("1.0e3", 1000),
        ("1E-8", 1e-8),
        ("010", 10),
        (".5", 0.5),
        ("+2.", 2),
        ("0", 0),
        ("75%", 0.75),
        ("99.9 %", 0.999),
        ("3/4", 0.75),
        ("1 / 3", 1 / 3),
        ("0,75", 0.75),
        ("0,750", 0.75),
        ("1,5e-3", 0.0015),
        ("1_000", 1000),
        ("1 000 000", 1e6),
        ("\u22121.5", -1.5),
        ("\u201c0.5\u201d", 0.5),
        (".inf", math.inf),
        ("Infinity", math.inf),
    ],
)
def test_a_number_is_the_double_nearest_to_what_was_typed(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1:30", "clock time"),
        ("1,500", "1.500 or 1500"),
        ("120ms", "unit"),
        ("1,2,3", "one number"),
        ("0.5 100", "2.5, 1e-3"),
        ("0x10", "2.5, 1e-3"),
        ("nan", "unit|2.5"),
        ("1/0", "zero"),
        ("1e999", "largest"),
        ("1e-999", "smallest"),
        ("1e999999999", "2.5"),
        ("9" * 5000, "fewer digits"),
    ],
)
def test_what_is_not_one_clear_number_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_number(text)


@pytest.mark.parametrize(("number", "text"), [(10.0, "10"), (1e-8, "1e-8"), (1e22, "1e22")])
def test_labels_are_short_and_read_back(number, text):
    assert format_number(number) == text
    assert parse_number(text) == number


def test_percentages_carry_no_binary_noise():
    assert [percentage(level) for level in (0.07, 0.999, 0.5)] == ["7%", "99.9%", "50%"]
