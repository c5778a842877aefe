import csv
import io
import json
import math
import re

import pytest

MM1 = "wait --service exponential --rho 0.8"
UNREACHABLE = "--times 1,2 --tolerance 1e-15 --service gamma:shape=0.5"


def fifo_tail(t, rho=0.8):
    return rho * math.exp(-(1 - rho) * t)


def values(outcome):
    assert outcome.status == 0, outcome.err
    return [record["value"] for record in json.loads(outcome.out)["records"]]


def test_flags_alone_give_a_table_that_fits_the_terminal(cli):
    status, out, err = cli(f"{MM1} --times 1,50")
    assert (status, err) == (0, "")
    assert f"{fifo_tail(1):.10g}" in out
    assert "3.631994381e-05" in out
    assert max(map(len, out.splitlines())) <= 80


def test_flags_override_the_file_and_a_repeated_list_adds_up(cli, scenario):
    scenario()
    found = values(cli("wait mm1.yaml --set rho=0.5 --times 2 --times 3 --format json"))
    assert found == pytest.approx([fifo_tail(2, 0.5), fifo_tail(3, 0.5)], rel=1e-12)


def test_a_scenario_can_come_from_standard_input(cli, scenario, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(scenario().read_bytes())))
    assert values(cli("wait - --format json"))[0] == pytest.approx(fifo_tail(1), rel=1e-12)


def test_a_sweep_gives_the_same_output_with_jobs(cli):
    line = "wait --service exponential --sweep rho=0.5,0.7,0.9,1.2 --times 3 --format csv"
    alone = cli(line)
    assert cli(f"{line} --jobs 2") == alone
    *rows, overloaded = list(csv.reader(io.StringIO(alone.out)))[1:]
    expected = [fifo_tail(3, rho) for rho in (0.5, 0.7, 0.9)]
    assert [float(row[-1]) for row in rows] == pytest.approx(expected, rel=1e-12)
    assert overloaded[-1] == ""
    assert "1.2" in alone.err


@pytest.mark.parametrize("name", ["table", "csv", "markdown"])
def test_a_tail_below_the_least_double_is_still_shown(cli, name):
    out = cli(f"{MM1} --times 10000 --format {name}").out
    mantissa = float(re.search(r"([\d.]+)e-869", out)[1])
    assert math.log(mantissa) - 869 * math.log(10) == pytest.approx(math.log(0.8) - 2000, abs=1e-8)


def test_missed_values_get_marks_and_one_warning_and_strict_makes_it_exit_3(cli):
    status, out, err = cli(f"busy-period --rho 0.8 {UNREACHABLE}")
    assert status == 0
    assert "* misses the tolerance" in out
    assert err.count("warning:") == 1
    assert cli(f"busy-period --rho 0.8 {UNREACHABLE} --strict").status == 3
    assert cli(f"{MM1} --strict").status == 0


def test_a_bad_scenario_is_reported_and_the_others_make_one_document(cli, scenario):
    scenario("a.yaml"), scenario("bad.yaml", "servce: 1"), scenario("c.yaml")
    status, out, err = cli("wait a.yaml bad.yaml gone.yaml c.yaml --format json")
    assert status == 2
    assert [r["scenario"] for r in json.loads(out)["records"]] == ["a.yaml"] * 2 + ["c.yaml"] * 2
    assert "bad.yaml, line 5" in err
    assert "gone.yaml" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("wait", "give a scenario or flags"),
        ("wiat", "wiat"),
        (f"{MM1} --rhoo 1", "--rho"),
        (f"{MM1} --servers 4", "server"),
        (f"{MM1} --set rho", "KEY=VALUE"),
        (f"{MM1} --digits 0", "--digits"),
        (f"{MM1} --format junit", "--diff"),
        (f"{MM1} --diff", "--save-expected"),
        (f"{MM1} --rtol 0.1", "--diff"),
        (f"{MM1} --plot-file tail.gif", ".png"),
        (f"{MM1} --arrival-rate 0.5", "arrival_rate"),
        ("wait --service exponential --rho 1.2", "1.2"),
        ("busy-period --table 8", "8"),
        ("busy-period --table 1 --table 2 --save-expected x.csv", "one scenario"),
        ("show nothing", "nothing"),
        ("reproduce nothing", "nothing"),
    ],
)
def test_bad_input_gets_one_message_and_exit_2(cli, line, cause):
    status, out, err = cli(line)
    assert (status, out) == (2, "")
    assert len(err.splitlines()) == 1
    assert cause in err


def test_a_crash_is_exit_2_and_never_a_difference(cli, monkeypatch):
    monkeypatch.setattr("queuecli.cli.runner.run_scenario", lambda *a, **k: 1 / 0)
    status, _, err = cli(MM1)
    assert status == 2
    assert "ZeroDivisionError" in err


def test_escape_codes_in_an_error_message_are_spelt_out(cli):
    err = cli("wait", "\x1b[2J[red]x.yaml").err
    assert r"\x1b[2J[red]x.yaml" in err


def test_a_plot_leaves_data_on_standard_output_readable(cli, tmp_path):
    outcome = cli(f"{MM1} --times 1,10,50 --format json --plot --plot-file tail.png")
    assert len(values(outcome)) == 3
    assert "P(W > t)" in outcome.err
    assert (tmp_path / "tail.png").read_bytes().startswith(b"\x89PNG")
