import io
import os
import sys

import numpy as np
import pytest

from queuecli import limits
from queuecli.errors import InputError
from queuecli.measured import durations
from queuecli.measured.durations import read_durations

VALUES = [0.1203, 83.0, 1234.5]
CLEAN = "job,runtime\na,0.1203\nb,83\nc,1234.5\n"

SAME_AS_CLEAN = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "decimal commas": "job;runtime\na;0,1203\nb;83\nc;1234,5\n",
    "quoted decimal commas": 'job,runtime\na,"0,1203"\nb,83\nc,"1234,5"\n',
    "one column of decimal commas": "runtime\n0,1203\n83\n1234,5\n",
    "thousands commas": 'job,runtime\na,0.1203\nb,83\nc,"1,234.5"\n',
    "one column with thousands commas": "runtime\n0.1203\n83\n1,234.5\n",
    "thousands points": "job;runtime\na;0,1203\nb;83\nc;1.234,5\n",
    "thousands spaces": "job;runtime\na;0,1203\nb;83\nc;1\u202f234,5\n",
    "thousands apostrophes": "job;runtime\na;0.1203\nb;83\nc;1'234.5\n",
    "title": "Jobs of March, 2024\n\n" + CLEAN,
    "padded title": "Runtime,\n,\n" + CLEAN,
    "date as title": "2024-01-31\nruntime\n0.1203\n83\n1234.5\n",
    "unit in the name": CLEAN.replace("runtime", "runtime (s)"),
    "subtotals": CLEAN.replace("\nc,", "\nTotal,83.1203\nc,") + "Total,1234.5\n",
    "details": "# Exported: 2024-01-31\nHost,build-7\n" + CLEAN,
    "title with commas above semicolons": "Jobs, March, 2024\n" + CLEAN.replace(",", ";"),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "units row": CLEAN.replace("runtime\n", "runtime\n,(s)\n"),
    "empty rows": CLEAN.replace("\nb,", "\n\n,\n  \nb,") + "\n\n",
    "total": CLEAN + "Total,1317.6203\n",
    "repeated header": CLEAN.replace("\nb,", "\njob,runtime\nb,"),
    "name in other case": CLEAN.replace("runtime", " Run Time "),
    "all quoted": '"job","runtime"\n"a, 1","0.1203"\n"b","83"\n"c","1234.5"\n',
    "spaces after commas": CLEAN.replace(",", ", "),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "text over two lines": CLEAN.replace("\nb,", '\n"b\nb",'),
    "semicolons in text": "job,runtime\na;b,0.1203\nb;c,83\nc;d,1234.5\n",
    "fence": f"```csv\n{CLEAN}```\n",
    "exponents": "runtime\n1.203E-01\n8.3e1\n+1.2345e3\n",
    "full-width digits": CLEAN.replace("83", "\uff18\uff13"),
    "units": "runtime\n120.3ms\n1m23s\n1234.5 s\n",
    "units with decimal commas": "runtime\n120,3 ms\n83 s\n20,575 min\n",
    "clocks": "runtime\n00:00:00.1203\n00:01:23\n20:34.5\n",
    "pandas": "job,runtime\na,0 days 00:00:00.120300\nb,0 days 00:01:23\nc,0 days 00:20:34.5\n",
    "iso 8601": "runtime\nPT0.1203S\nPT1M23S\nPT20M34.5S\n",
    "timestamps beside": "at,runtime\n2024-01-31 10:00,0.1203\n2024-01-31 10:05,83\n,1234.5\n",
}


@pytest.mark.parametrize("column", ["runtime", None])
@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_every_form_gives_the_clean_values(saved, form, column):
    assert read_durations(saved(SAME_AS_CLEAN[form]), column).values.tolist() == VALUES


@pytest.mark.parametrize("text", [CLEAN, SAME_AS_CLEAN["decimal commas"]])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(saved, encoding, text):
    path = saved(text.replace("runtime", "durée €").replace("\n", "\r\n"), encoding)
    assert read_durations(path, "Durée €").values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("0.1203\n83\n1234.5\n", None),
        ("\ufeff0.1203\n83\n1234.5\n", None),
        ("0,1203\n83\n1234,5\n", None),
        ("a,0.1203\nb,83\nc,1234.5\n", None),
        ("Report\n0.1203,a\n83,b\n1234.5,c\n", None),
        (",0\n0,0.1203\n1,83\n2,1234.5\n", "0"),
        ("# runtime id\n0.1203 1\n83 2\n1234.5 3\n", "runtime"),
        ("1;0,1203\n2;83\n3;1234,5\n", 2),
        ("1 0.1203\n2  83\n3 1234.5\n", 2),
    ],
)
def test_a_header_that_is_missing_or_unusual(saved, text, column):
    assert read_durations(saved(text), column).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "setting", "choices"),
    [
        ("runtime\n1,234\n2,500\n", "decimal", {"comma": [1.234, 2.5], "point": [1234, 2500]}),
        ("a;t\nx;1.234\ny;2.500\n", "decimal", {"comma": [1234, 2500], "point": [1.234, 2.5]}),
        ('a,t\nx,"1,234"\ny,7\n', "decimal", {"comma": [1.234, 7], "point": [1234, 7]}),
        ("t\n987\n1.234\n", "decimal", {"comma": [987, 1234], "point": [987, 1.234]}),
        ("1,5\n2,25\n", "delimiter", {"none": [1.5, 2.25]}),
        ("t\n1:30\n", "unit", {"min": [90], "h": [5400]}),
        ("t\n250\n2s\n", "unit", {"ms": [0.25, 2], "s": [250, 2]}),
    ],
)
def test_ambiguity_names_the_setting_that_settles_it(saved, text, setting, choices):
    path = saved(text)
    with pytest.raises(InputError, match=f"set {setting} to"):
        read_durations(path)
    for choice, values in choices.items():
        assert read_durations(path, **{setting: choice}).values.tolist() == values


def test_a_late_cell_or_another_column_settles_the_decimal_mark(saved):
    late = "a;t\n" + "x;1.234\n" * 500
    assert read_durations(saved(late + "x;2,5\n")).values[0] == 1234
    assert read_durations(saved(late + "x;2.5\n")).values[0] == 1.234
    assert read_durations(saved("a;t\n0,5;1,234\n"), "t").values.tolist() == [1.234]
    assert read_durations(saved("a\tt\n0,5\t1.234\n"), "t").values.tolist() == [1234]
    with pytest.raises(InputError, match="line 502"):
        read_durations(saved("a;t\n" + "x;987\n" * 500 + "x;1.234\n"))


def test_three_decimals_are_decimals_in_an_ordinary_file(saved):
    assert read_durations(saved("t\n1.234\n12.500\n")).values.tolist() == [1.234, 12.5]


@pytest.mark.parametrize("column", ["runtime", None])
@pytest.mark.parametrize("line", [2, 250])
@pytest.mark.parametrize("prefix", ["", "job,"])
@pytest.mark.parametrize("cell", ["-2", "-2ms", "n/a", "NaN", "inf", "1e999", "#N/A", "about 3"])
def test_a_bad_cell_is_reported_by_its_line(saved, cell, prefix, line, column):
    cells = ["runtime", *["1.5"] * (line + 2)]
    cells[line - 1] = cell
    with pytest.raises(InputError, match=f"line {line}: '{cell}'"):
        read_durations(saved("".join(f"{prefix}{cell}\n" for cell in cells)), column)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("id,runtime\n1,2.5\n2,3.5\n", None, "several columns of numbers: 'id', 'runtime'"),
        ("id,runtime\n" + "1,\n" * 300 + "2,3.5\n", None, "several columns"),
        ("t\n(5)\n2\n", "t", "line 2"),
        (CLEAN, "runtme", "did you mean 'runtime'"),
        (CLEAN, 3, "from 1 to 2"),
        ("1.5\n2.5\n", "runtime", "no header"),
        ("t,t\n1,2\n", "t", "number of one: 1, 2"),
        (CLEAN + "d,1,5\n", "runtime", "line 5: 3 cells"),
        ('runtime,job\n1,"a\n2,b\n3,c\n', "runtime", "line 2: .* not closed"),
        ("t\n1.5\n2,5\n3.5\n", None, "line 3: .* decimal mark"),
        ("t\n0\n0\n", None, "only zeros"),
        ("job,runtime\na,\n", "runtime", "no values"),
        ("job,runtime\n", "runtime", "no rows"),
        ("", None, "is empty"),
        (b"PK\x03\x04sheet", None, "spreadsheet"),
        (bytes(range(256)), None, "binary"),
        ("1" * 2_000_000, None, "over 1 MB"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(saved, text, column, message):
    with pytest.raises(InputError, match=message):
        read_durations(saved(text), column)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "none.csv", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_durations(path)


def test_all_that_is_skipped_or_converted_is_reported(saved):
    text = "March\njob,runtime\na,1s\nb,\n\nc\nd,3000ms\nTotal,4s\n"
    summary, *others = read_durations(saved(text)).remarks
    assert "2 values with mean 2, scv 0.25 and largest 3" in summary
    for fact in (
        "line 1: 'March'",
        "2 empty cells (lines 4, 6)",
        "1 empty row (line 5)",
        "1 summary row (line 8)",
        "read as seconds",
    ):
        assert fact in "\n".join(others)


def test_an_empty_line_in_a_long_clean_column_is_reported(saved):
    read = read_durations(saved("t\n" + "1.5\n" * 300 + "\n2.5\n\n"))
    assert "1 empty row (line 302)" in read.remarks[1]


def test_a_job_named_like_a_total_is_kept(saved):
    assert read_durations(saved("job,t\nsum,1\nsort,2\nsum,3\n")).values.tolist() == [1, 2, 3]


def test_unit_converts_plain_numbers(saved):
    assert read_durations(saved("t\n120\n"), unit="ms").values.tolist() == [0.12]
    assert read_durations(saved("t\n1.5\n"), unit="Hours").values.tolist() == [5400]


def test_too_many_rows_are_refused(saved, monkeypatch):
    monkeypatch.setattr(limits, "SAMPLE_ROWS", 100)
    assert read_durations(saved("t\n" + "1\n" * 100)).values.size == 100
    with pytest.raises(InputError, match="more than 100 rows"):
        read_durations(saved("t\n" + "1\n" * 101))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert read_durations("-").values.tolist() == VALUES


def test_a_file_is_read_again_only_when_it_changes(saved):
    path = saved(CLEAN)
    os.utime(path, (0, 0))
    assert read_durations(path) is read_durations(path)
    for digit in (1, 2, 3):
        path.write_text(CLEAN.replace("83", f"8{digit}"))
        assert read_durations(path).values[1] == 80 + digit


@pytest.mark.parametrize("form", ["clean", "crlf", "title", "decimal commas", "all quoted"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_tidy_files_take_the_fast_path(saved, monkeypatch, form, encoding):
    monkeypatch.delattr(durations, "_CellReader")
    assert read_durations(saved(SAME_AS_CLEAN[form], encoding)).values.tolist() == VALUES


def test_both_paths_read_the_same_doubles(saved):
    values = np.random.default_rng(1).lognormal(sigma=30, size=1000).tolist()
    text = "t\n" + "".join(f"{value!r}\n" for value in values)
    assert read_durations(saved(text)).values.tolist() == values
    assert read_durations(saved(text.replace(".", ","))).values.tolist() == values
    assert read_durations(saved(text.replace("\n", "\n\n"))).values.tolist() == values
