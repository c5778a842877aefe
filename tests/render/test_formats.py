import csv
import io
import json
import math
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from markdown_it import MarkdownIt

from queuecli.render.batch import Failure, Options
from queuecli.render.formats import FORMATS
from queuecli.render.text import printable
from queuecli.tables.record import Record
from queuecli.tables.verdict import Verdict
from tests.render.samples import (
    HOSTILE,
    batch_of,
    diff_of,
    hostile_table,
    record,
    rendered,
    table,
)


def hostile_diff():
    verdicts = (Verdict.ERRATUM, Verdict.DIFFERS)
    return diff_of(hostile_table(), *verdicts, printed=HOSTILE, reason=HOSTILE)


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def csv_rows(text):
    return list(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize("name", FORMATS)
def test_no_format_lets_a_control_character_through(name):
    text = rendered(name, hostile_diff())
    assert all(line.isprintable() for line in text.split("\n"))


def test_json_has_the_records_fields_in_order_and_no_bare_infinity():
    parameters = {"horizon": math.inf, "rates": np.array([1.0, math.inf]), "n": np.int64(3)}
    cells = [[record(math.inf, 0.0, parameters=parameters)], [record(0.0, log_value=-math.inf)]]
    document = strict_json(rendered("json", table(cells), table([[record(0.1 + 0.2)]])))
    first, second, third = document.pop("records")
    assert document == {"schema": 1}
    assert tuple(first) == Record._fields
    assert first["value"] == "inf"
    assert first["parameters"] == {"horizon": "inf", "rates": [1.0, "inf"], "n": 3}
    assert (second["log_value"], second["parameters"]) == ("-inf", {"rho": 0.5})
    assert third["value"] == 0.1 + 0.2


def test_a_json_diff_counts_every_cell_and_details_those_that_stand_out():
    source = table([[record(0.5**n, at=float(n))] for n in range(4)])
    (found,) = strict_json(rendered("json", diff_of(source, *Verdict)))["tables"]
    details = found.pop("details")
    counts = {"match": 1, "errata": 1, "reference_only": 1, "differ": 1}
    assert found == {"name": "s.yaml", "cells": 4, **counts}
    assert [(d["verdict"], d["computed"]) for d in details] == [
        ("erratum", 0.5),
        ("differs", 0.125),
    ]


def test_csv_is_the_table_at_full_precision():
    cells = [[record(1 / 3), record(None), None, record(-math.inf, None)]]
    rows = csv_rows(rendered("csv", table(cells, columns="abcd")))
    assert rows == [["t", *"abcd"], ["1", repr(1 / 3), "", "", "-inf"]]


def test_long_csv_has_one_header_with_every_tables_parameters():
    other = table([[record(0.25, parameters={"horizon": 4.0})]])
    text = rendered("csv", table([[record(0.5)]]), other, long=True)
    rows = [(r["value"], r["rho"], r["horizon"]) for r in csv.DictReader(io.StringIO(text))]
    assert rows == [("0.5", "0.5", ""), ("0.25", "", "4.0")]


@pytest.mark.parametrize(
    ("result", "long"), [(hostile_table, False), (hostile_table, True), (hostile_diff, False)]
)
def test_csv_disarms_formulas(result, long):
    fields = [field for row in csv_rows(rendered("csv", result(), long=long)) for field in row]
    assert {field for field in fields if "SUM" in field} == {"'" + printable(HOSTILE)}


def test_markdown_parses_to_plain_text_in_a_table_of_the_right_shape():
    parser = MarkdownIt().enable("table")
    tokens = parser.parse(rendered("markdown", hostile_table()))
    inline = [child for token in tokens for child in token.children or ()]
    assert {child.type for child in inline} == {"text"}
    assert [token.type for token in tokens].count("td_open") == 4
    assert inline[0].content == printable(HOSTILE)


@pytest.mark.parametrize("text", ["1. first", "- item", "+ item", "---", "# head", "    code"])
def test_a_markdown_paragraph_stays_a_paragraph(text):
    source = rendered("markdown", table([[record(0.5)]], description=(text,)))
    assert f"<p>{text.strip()}</p>" in MarkdownIt().render(source)


def test_latex_uses_booktabs_and_sets_powers_of_ten():
    text = rendered("latex", table([[record(2.5e-9)]]))
    assert "\\midrule\n1 & $2.5 \\times 10^{-9}$ \\\\\n\\bottomrule" in text


def test_latex_escapes_whatever_is_active():
    text = rendered("latex", hostile_diff()).partition("\n")[2]
    assert r"\input" not in text
    assert not re.search(r"(?<!\\)[%_]|待", text)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    opening = "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
    body = rendered("latex", hostile_diff())
    (tmp_path / "t.tex").write_text(opening + body + "\\end{document}\n", encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout[-800:]


def test_junit_has_a_case_for_each_table_and_tells_failures_from_errors():
    batch = batch_of(diff_of(table([[record(0.5)]]), Verdict.ERRATUM), hostile_diff())
    batch.failures.append(Failure("bad.yaml", HOSTILE))
    (suite,) = ElementTree.fromstring("".join(FORMATS["junit"].write(batch, Options())))
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert [case[0].tag for case in suite] == ["system-out", "failure", "error"]
    assert suite[1].get("name") == printable(HOSTILE)
