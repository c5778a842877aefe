"""Whatever is done to a file, the outcome is a sound result or an InputError."""

import random

import numpy as np
import pytest

from queuecli.errors import InputError
from queuecli.measured import durations
from queuecli.measured.counts import read_counts
from queuecli.studies.check import diff_table
from queuecli.tables.record import Record
from queuecli.tables.table import Row, Table

MUTANTS = 80
SEEDS = [
    "at,runtime\n2024-01-31 10:00:00,1.5\n2024-01-31 10:05:00,20\n2024-01-31 10:15:00,0.25\n",
    'Jobs\n\nat;runtime\n13/01/2024;"1.234,5"\n14/01/2024;2,5\nTotal;7\n',
    "at\truntime\n10:00\t120ms\n10:05\t00:01:23\n",
    "at,runtime\n0,1\n1,2.5e-3\n2,3\n",
    "1.5\n2\n3\n",
]
FRAGMENTS = [
    *",;\t|\"' \n\r.:-+eE09#%\0\x1f\x0c\xa0\x85\u2028\ufeff\u0663\xb2",
    *("1e999", "e-999999999999999999", "e999999999999999999", "nan", "inf", "ms", "1_0", "```"),
    *("9" * 400, "9" * 5000, "runtime", "total", "Feb", "pm", "sep=;\n", "1e308", "5e-324"),
]
TABLE = Table(
    name="t",
    title="",
    label_headers=("at",),
    columns=("runtime",),
    rows=(Row(("0",), (Record("t", None, {}, "mean", None, "exact", 1.0),)),),
    records=(),
)


def mutants(text):
    generator = random.Random(text)
    for _ in range(MUTANTS):
        mutant = text
        for _ in range(generator.randint(1, 3)):
            start = generator.randrange(len(mutant) + 1)
            insert = generator.choice(
                ["", generator.choice(FRAGMENTS), generator.choice(FRAGMENTS)]
            )
            mutant = mutant[:start] + insert + mutant[start + generator.choice([0, 0, 1, 5]) :]
        data = mutant.encode(generator.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")
        yield data[: generator.randrange(len(data) + 1)] if generator.random() < 0.1 else data


def outcome(read, *arguments):
    try:
        return read(*arguments)
    except InputError:
        return None


@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
def test_durations_are_sound_and_the_same_by_both_paths(saved, monkeypatch, seed):
    results = 0
    for number, data in enumerate(mutants(seed)):
        column = "runtime" if number % 2 else None
        fast = outcome(durations.read_durations, saved(data), column)
        with monkeypatch.context() as patch:
            patch.setattr(durations, "read_clean_column", lambda *_: None)
            slow = outcome(durations.read_durations, saved(data), column)
        assert (fast is None) == (slow is None), data
        if fast is not None:
            results += 1
            assert fast.values.tolist() == slow.values.tolist(), data
            assert 0 <= fast.values.min() <= fast.values.max() < np.inf
    assert 0 < results < MUTANTS


@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
def test_counts_are_ordered_pieces(saved, seed):
    for data in mutants(seed):
        if read := outcome(read_counts, saved(data)):
            start, end, rate = read.pieces.T
            assert np.isfinite(read.pieces).all()
            assert (start < end).all() and (end[:-1] <= start[1:]).all() and (rate >= 0).all()


def test_a_diff_judges_every_computed_cell(saved):
    for data in mutants(SEEDS[3]):
        if diff := outcome(diff_table, TABLE, saved(data)):
            assert sum(cell.computed is not None for cell in diff.cells) == 1
