"""A user's expected values, and the baselines that are saved as such."""

import math
import sys

import pytest

from queuecli.errors import InputError
from queuecli.studies.check import baseline_text, diff_table
from queuecli.tables.record import Record
from queuecli.tables.table import Row, Table
from queuecli.tables.verdict import Verdict


def record(value, **fields):
    return Record("test", None, {}, "ccdf", None, "exact", value, **fields)


def table(rows, label_headers=("time",), columns=("exact",)):
    laid_out = tuple(Row(tuple(labels), tuple(cells)) for labels, *cells in rows)
    return Table(
        name="test",
        title="",
        label_headers=label_headers,
        columns=columns,
        rows=laid_out,
        records=(),
    )


TINY = record(0.0, log_value=math.log(1.27) - 79803 * math.log(10), relative_error=1e-10)
GRID = table(
    [
        (["1e-8"], record(0.75), record(1234.5678)),
        (["0.50"], record(0.123456789), record(math.inf)),
        (["3.1622776601683795"], record(2.5e-20), record(None)),
    ],
    columns=("exact", "heavy_traffic"),
)
GRID_CSV = (
    "time,exact,heavy_traffic\n1e-8,0.750,1234.57\n0.50,0.1235,inf\n3.1622776601683795,2.50e-20,\n"
)


@pytest.fixture
def compare(tmp_path):
    def run(computed, text, encoding="utf-8", **options):
        path = tmp_path / "expected.csv"
        path.write_bytes(text.encode(encoding))
        return diff_table(computed, path, **options)

    return run


def differences(diff):
    return [(*cell.row, cell.column) for cell in diff.cells if cell.verdict is Verdict.DIFFERS]


@pytest.mark.parametrize(
    ("computed", "expected", "rtol", "matches"),
    [
        (record(0.12345), "0.123", None, True),
        (record(0.12345), "0.1230", None, False),
        (record(0.12345), "0.124", None, False),
        (record(0.12345), "12.3%", None, True),
        (record(32768.0), "3.277E4", None, True),
        (record(32768.0), "32770", None, False),
        (record(1 + 9e-10), "1.0000000000000000", None, True),
        (record(1 + 2e-9), "1.0000000000000000", None, False),
        (record(1 + 2e-6, relative_error=3e-6), "1.0000000000000000", None, True),
        (record(1 + 4e-6, relative_error=3e-6), "1.0000000000000000", None, False),
        (record(2.0, relative_error=math.inf), "1.000", None, False),
        (record(2e-200), "1.00e-200", None, False),
        (record(-0.5), "0.500", None, False),
        (record(1e-30), "0.000", None, False),
        (record(1e-30), "0", 2.0, False),
        (record(0.0), "0", None, True),
        (record(0.0), "1.00e-30", None, False),
        (record(math.inf), "inf", None, True),
        (record(math.inf), "-inf", None, False),
        (record(math.inf), "1e308", None, False),
        (record(math.inf), "1e999", None, False),
        (record(1e308), "inf", None, False),
        (record(math.nan), "nan", None, False),
        (record(math.nan), "null", None, False),
        (record(1.0), "nan", None, False),
        (record(None), "null", None, True),
        (record(None), "1.00", None, False),
        (record(1.0), "", None, False),
        (TINY, "1.27e-79803", None, True),
        (TINY, "1.27e-79802", None, False),
        (TINY, "0", None, True),
        (record(0.12345), "0.123", 1e-4, False),
        (record(0.12345), "0.124000", 1e-2, True),
        (record(1 + 2e-6, relative_error=3e-6), "1", 1e-6, False),
    ],
)
def test_the_rules_for_one_cell(compare, computed, expected, rtol, matches):
    (cell,) = compare(table([(["1"], computed)]), f"time,exact\n1,{expected}\n", rtol=rtol).cells
    assert cell.verdict is (Verdict.MATCH if matches else Verdict.DIFFERS)
    assert bool(cell.reason) != matches


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        GRID_CSV,
        "Baseline, März\r\n\r\n" + GRID_CSV.replace("\n", ",\r\n") + ",,,\r\n",
        GRID_CSV.replace("time", "t").replace(",", "\t"),
        "Time;Exact;Heavy traffic\n1,00E-08;0,750;1.234,57\n0,5;0,1235;inf\n3,16227766;2,50E-20;\n",
        'heavy-traffic,time,exact\ninf,0.5,0.1235\n"1,234.57",0.00000001,0.750\n'
        "null,3.1622776601683795,2.50e-20\n",
    ],
)
def test_a_file_that_a_spreadsheet_has_saved_again(compare, text, encoding):
    diff = compare(GRID, text, encoding)
    assert (diff.count(Verdict.MATCH), len(diff.cells), diff.warnings) == (6, 6, ())


def test_missing_and_extra_rows_and_columns_differ(compare):
    missing_row = compare(GRID, GRID_CSV.replace("0.50,0.1235,inf\n", ""))
    assert differences(missing_row) == [("0.50", "exact"), ("0.50", "heavy_traffic")]
    assert "row is missing" in missing_row.cells[2].reason
    extra_row = compare(GRID, GRID_CSV + "7,0.100,0.200\n")
    assert differences(extra_row) == [("7", "exact"), ("7", "heavy_traffic")]
    renamed = compare(GRID, GRID_CSV.replace("heavy_traffic", "other"))
    assert [column for _, column in differences(renamed)] == ["heavy_traffic"] * 3 + ["other"] * 3
    assert len(differences(compare(GRID, GRID_CSV.replace("0.50,", "0.501,")))) == 4


def test_a_difference_carries_its_relative_gap(compare):
    first, second, *_ = compare(GRID, GRID_CSV.replace("0.750", "0.600")).cells
    assert (first.gap, second.gap) == (pytest.approx(0.25), None)


def test_repeated_labels_pair_off_in_order(compare):
    twice = table([(["1"], record(0.25)), (["1"], record(0.75))])
    assert not differences(compare(twice, "time,exact\n1,0.250\n1,0.750\n"))
    assert len(differences(compare(twice, "time,exact\n1,0.750\n1,0.250\n"))) == 2
    assert len(differences(compare(twice, "time,exact\n1,0.250\n"))) == 1


def test_a_cell_of_few_digits_is_called_a_weak_check(compare):
    text = GRID_CSV.replace("0.1235", "0.12")
    assert "fewer than three digits in 1 cell (line 3)" in compare(GRID, text).warnings[0]
    assert not compare(GRID, text, rtol=0.1).warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [(GRID_CSV.replace("0.1235", "about"), "line 3: 'about'"), ("a,b\n1,2\n", "no header like")],
)
def test_a_broken_file_is_an_error_and_not_a_difference(compare, text, message):
    with pytest.raises(InputError, match=message):
        compare(GRID, text)


def test_a_missing_baseline_is_an_error(tmp_path):
    with pytest.raises(InputError, match="--save-expected"):
        diff_table(GRID, tmp_path / "none.csv")


AWKWARD_LABELS = [
    *("=SUM(A1)", "'=x", "-3", "+a", "@b", 'say "a, b"; c', "two\nlines", "\x1b[31m", "", " pad "),
    *("```", "é", "Total", "A", "a", "1,5", "1.5", "time", "1e999", "99%", "#", "\t", "a|b"),
]
AWKWARD_CELLS = [
    *map(record, (0.1, -2.5, 0.0, math.inf, -math.inf, None, 5e-324, sys.float_info.max)),
    None,
    TINY,
    record(-0.0, log_value=-800.0),
    record(3e-320, log_value=math.log(3e-320) + 1e-5),
    record(0.0, log_value=-1e300),
    record(0.0, log_value=-math.inf),
    record(math.inf, log_value=1000.0),
]


@pytest.mark.parametrize("rtol", [None, 0.0])
@pytest.mark.parametrize(
    "computed",
    [
        GRID,
        table([([], record(0.5))], label_headers=()),
        table([([label], *AWKWARD_CELLS[:2]) for label in AWKWARD_LABELS], columns=("a", "a")),
        table([(["x"], *[record(k + 0.5) for k in range(23)])], columns=tuple(AWKWARD_LABELS)),
        table([([label], record(1.0)) for label in AWKWARD_LABELS], label_headers=("",)),
        table([(["1", "x"], cell) for cell in AWKWARD_CELLS], label_headers=("exact", "case")),
    ],
)
def test_a_baseline_checks_clean_against_its_own_run(compare, tmp_path, computed, rtol):
    text = baseline_text(computed, tmp_path / "baseline.csv")
    diff = compare(computed, text, rtol=rtol)
    assert (
        diff.count(Verdict.MATCH) == len(diff.cells) == len(computed.rows) * len(computed.columns)
    )
    assert not diff.warnings
    assert "\x1b" not in text and "\n=" not in text


def test_a_baseline_has_seventeen_digits(tmp_path):
    text = baseline_text(table([(["1"], record(0.5))]), tmp_path / "baseline.csv")
    assert text == "time,exact\n1,5.0000000000000000e-01\n"
