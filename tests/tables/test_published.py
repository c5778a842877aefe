"""The papers' tables: the real computations against the stored values, and against changed ones."""

import shutil
from collections import Counter
from functools import cache

import pytest

from queuecli import bundled
from queuecli.errors import InputError
from queuecli.scenarios.load import load_scenario
from queuecli.studies.check import baseline_text, diff_table
from queuecli.studies.run import run_scenario
from queuecli.tables.verdict import Verdict

TABLE = "abate-whitt-1995/table1"


@cache
def computed(name):
    return run_scenario(load_scenario(name))


@pytest.fixture
def stem(tmp_path):
    """A copy of one table's stored files."""
    original = load_scenario(TABLE).expected
    shutil.copytree(original.parent, tmp_path / "paper")
    return tmp_path / "paper" / original.name


def edit(stem, suffix, old, new):
    path = stem.with_name(stem.name + suffix)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def differences(table, stem):
    cells = diff_table(table, stem).cells
    return {(*c.row, c.column): c.reason for c in cells if c.verdict is Verdict.DIFFERS}


def test_every_printed_cell_is_accounted_for():
    diffs = [diff_table(computed(name), load_scenario(name).expected) for name in bundled.names()]
    assert len(diffs) == 15
    assert Counter(cell.verdict for diff in diffs for cell in diff.cells) == {
        Verdict.MATCH: 1231,
        Verdict.ERRATUM: 107,
        Verdict.REFERENCE_ONLY: 363,
    }


@pytest.mark.parametrize(
    ("suffix", "old", "new", "cell", "reason"),
    [
        (".printed.csv", "0.582", "0.583", ("1", "exact"), "printed digits"),
        (".printed.csv", "0.582", "O.582", ("1", "exact"), "printed digits"),
        (".reference.csv", "0.582405581", "0.582405583", ("1", "exact"), "reference value"),
        (".reference.csv", "0.011128465", "0.011128467", ("12", "exact"), "reference value"),
        (".printed.csv", "0.0110", "0.0111", ("12", "exact"), "erratum, but it matches"),
        (".printed.csv", "0.0110", "", ("12", "exact"), "nothing is printed"),
    ],
)
def test_a_changed_cell_differs(stem, suffix, old, new, cell, reason):
    edit(stem, suffix, old, new)
    found = differences(computed(TABLE), stem)
    assert list(found) == [cell]
    assert reason in found[cell]


def test_a_changed_parameter_differs_even_where_the_printed_digits_hide_it(stem):
    table = run_scenario(load_scenario(TABLE, overrides={"rho": "0.500001"}))
    assert len(differences(table, stem)) == 40


@pytest.mark.parametrize("suffix", [".printed.csv", ".reference.csv"])
@pytest.mark.parametrize(
    ("old", "new", "missing", "extra"),
    [("\n3,", "\n4,", 4, 4), ("heavy_traffic", "other", 10, 10), ("\n3,", "\n4,1,1,1,1\n3,", 0, 4)],
)
def test_missing_and_extra_rows_and_columns_differ(stem, suffix, old, new, missing, extra):
    edit(stem, suffix, old, new)
    reasons = differences(computed(TABLE), stem).values()
    assert sum("missing" in reason for reason in reasons) == missing
    assert sum("not computed" in reason for reason in reasons) == extra


def test_the_errata_must_list_just_the_cells_that_need_them(stem):
    edit(stem, ".errata.yaml", '["12"]', '["13"]')
    first, second = differences(computed(TABLE), stem).values()
    assert "not an erratum" in first
    assert "a cell that no table has" in second


@pytest.mark.parametrize("text", ["- [", "a: b", "- cells: []", "- {reason: '', cells: []}"])
def test_broken_errata_are_an_error(stem, text):
    stem.with_name("table1.errata.yaml").write_text(text)
    with pytest.raises(InputError, match=r"table1\.errata\.yaml"):
        diff_table(computed(TABLE), stem)


def test_a_baseline_never_goes_over_a_papers_values(stem):
    link = stem.with_name("link.csv")
    link.symlink_to("table1.reference.csv")
    names = ["table1", "table1.printed.csv", "table1.reference.csv", "table1.errata.yaml"]
    for destination in [*map(stem.with_name, names), link]:
        with pytest.raises(InputError, match="never overwritten"):
            baseline_text(computed(TABLE), destination)
    assert baseline_text(computed(TABLE), stem.with_name("table8.reference.csv"))
