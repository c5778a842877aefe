import json
import re
from xml.etree import ElementTree

import pytest

TABLE = "abate-whitt-1995/table4"


@pytest.fixture
def baseline(cli, scenario):
    scenario("suite/mm1.yaml", "expected: mm1.csv")
    assert cli("wait suite/mm1.yaml --save-expected suite/mm1.csv").status == 0


def test_reproduce_accounts_for_every_printed_cell(cli):
    status, out, err = cli("reproduce")
    assert (status, err) == (0, "")
    assert "15 tables: 1,231 matches, 107 errata, 0 differences" in out
    assert max(map(len, out.splitlines())) <= 80


def test_a_changed_parameter_is_exit_1(cli):
    assert cli("busy-period --table 4 --diff").status == 0
    status, out, _ = cli("busy-period --table 4 --diff --rho 0.51 --format json")
    assert status == 1
    assert json.loads(out)["tables"][0]["differ"] > 0


def test_what_show_prints_runs_as_a_scenario(cli, tmp_path):
    (tmp_path / "mine.yaml").write_text(cli(f"show {TABLE}").out, encoding="utf-8")
    assert TABLE in cli("list").out
    mine = cli("busy-period mine.yaml --format csv")
    assert (mine.status, mine.out) == (0, cli(f"busy-period {TABLE} --format csv").out)


def test_a_folder_gets_each_table_and_the_same_bytes_on_any_terminal(cli, tmp_path, monkeypatch):
    assert cli("reproduce blanc-2002 --output first").status == 0
    monkeypatch.setenv("COLUMNS", "200")
    assert cli("reproduce blanc-2002 --output second/deeper").status == 0
    first, second = (
        {path.name: path.read_bytes() for path in (tmp_path / name / "blanc-2002").iterdir()}
        for name in ("first", "second/deeper")
    )
    assert sorted(first) == ["table1.txt", "table2.txt"]
    assert first == second


def test_a_file_gets_the_diff_in_the_format_of_its_suffix(cli, tmp_path):
    assert cli(f"reproduce {TABLE} --output out.xml") == (0, "", "")
    cases = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
    assert [case.get("name") for case in cases] == [TABLE]


def test_check_passes_a_baseline_and_fails_once_the_model_moves(cli, baseline, scenario):
    assert cli("check suite").status == 0
    scenario("suite/mm1.yaml", "expected: mm1.csv", rho=0.8000001)
    status, out, _ = cli("check suite")
    assert status == 1
    assert "2 differences: " in out
    assert re.search(r"3\.6319943810e-05 +3\.63201\d+e-05 +5e-06", out)
    assert cli("check suite --rtol 1e-3").status == 0


def test_csv_output_serves_as_expected_values(cli, scenario):
    scenario()
    assert cli("wait mm1.yaml --times 1,10000 --output out.csv").status == 0
    assert cli("wait mm1.yaml --times 1,10000 --expected out.csv").status == 0
    assert cli("wait mm1.yaml --times 1,10000 --expected out.csv --rho 0.81").status == 1


def test_a_broken_scenario_outranks_a_difference_and_is_a_junit_error(cli, baseline, scenario):
    scenario("suite/moved.yaml", "expected: mm1.csv", rho=0.7)
    scenario("suite/lost.yaml", "expected: gone.csv")
    status, out, _ = cli("check suite --format junit")
    assert status == 2
    root = ElementTree.fromstring(out)
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]


def test_check_never_passes_by_checking_nothing(cli, scenario, tmp_path):
    (tmp_path / "empty").mkdir()
    scenario("plain/mm1.yaml")
    assert [cli(f"check {path}").status for path in ("empty", "plain", "plain/mm1.yaml")] == [2] * 3


def test_check_names_what_it_skips_in_a_folder(cli, baseline, scenario):
    scenario("suite/other.yaml")
    status, _, err = cli("check suite")
    assert status == 0
    assert "other.yaml" in err


def test_a_report_takes_bundled_tables_and_a_users_own(cli, scenario, tmp_path):
    scenario("mine.yaml", "title: Mine </td>")
    assert cli(f"report {TABLE} mine.yaml --output page.html").status == 0
    page = (tmp_path / "page.html").read_text(encoding="ascii")
    assert page.count("<figure>") == 2
    assert "Mine &lt;/td&gt;" in page
    assert "Whitt" in page


@pytest.mark.parametrize(
    ("header", "status"),
    [("t,P(W > t)", 0), ("t,ccdf", 0), ("time,Exact", 0), ("t,cdf", 1), ("t,heavy-traffic", 1)],
)
def test_a_typed_column_may_be_named_by_its_quantity_or_method(cli, tmp_path, header, status):
    (tmp_path / "typed.csv").write_text(f"{header}\n1,0.303265\n2,0.183940\n")
    line = "wait --service exponential --rho 0.5 --times 1,2 --expected typed.csv"
    assert cli(line).status == status


def test_a_shown_scenario_still_finds_the_papers_values(cli, tmp_path):
    (tmp_path / "mine.yaml").write_text(cli("show blanc-2002/table1").out)
    assert "44 matches, 1 erratum" in cli("check mine.yaml").out
    assert cli("busy-period mine.yaml --rho 0.7 --diff").status == 1
