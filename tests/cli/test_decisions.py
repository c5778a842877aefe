import json
import math

import numpy as np
import pytest

SOLVE = "solve --service exponential --for arrival_rate --format json"


@pytest.fixture
def jobs(tmp_path):
    durations = np.random.default_rng(1).lognormal(0, 1, 2000)
    np.savetxt(tmp_path / "jobs.csv", durations, header="runtime", comments="")


def test_solve_needs_no_file(cli):
    status, out, _ = cli(f"{SOLVE} --quantity ccdf --at 10 --target {0.5 * math.exp(-5)}")
    assert status == 0
    (solved,) = (r for r in json.loads(out)["records"] if r["quantity"] == "arrival_rate")
    assert (solved["value"], solved["at"]) == (pytest.approx(0.5, rel=1e-8), None)


def test_an_unreachable_target_shows_the_nearest_and_exits_2(cli):
    status, out, err = cli(f"{SOLVE} --variable response --quantity mean --target 0.5")
    assert status == 2
    assert json.loads(out)["records"]
    assert err.startswith("error:")


def test_the_line_that_fit_prints_can_be_pasted(cli, jobs, tmp_path):
    status, out, _ = cli("fit jobs.csv")
    line = out.splitlines()[-1]
    assert status == 0
    assert line.startswith("service: {type: lognormal")
    (tmp_path / "pasted.yaml").write_text(f"{line}\nrho: 0.5\n")
    assert cli("wait pasted.yaml --times 1").status == 0


def test_fit_keeps_that_line_out_of_json(cli, jobs):
    _, out, err = cli("fit jobs.csv --format json")
    assert json.loads(out)["records"]
    assert "service: {" in err


@pytest.mark.parametrize(
    "line", ["fit jobs.csv", "wait --service samples:file=jobs.csv --rho 0.5 --times 1"]
)
def test_measurements_are_never_overwritten(cli, jobs, tmp_path, line):
    before = (tmp_path / "jobs.csv").read_bytes()
    status, _, err = cli(f"{line} --output jobs.csv")
    assert status == 2
    assert "is an input" in err
    assert (tmp_path / "jobs.csv").read_bytes() == before


def test_what_was_read_is_a_note_and_what_may_mislead_a_warning(cli, jobs):
    err = cli("wait --service samples:file=jobs.csv --rho 0.5 --times 200").err.splitlines()
    assert [line.partition(":")[0] for line in err] == ["note", "note", "warning"]
    assert ("read 2,000 values" in err[0], "largest value" in err[2]) == (True, True)


def test_solutions_are_the_same_with_jobs(cli):
    line = f"{SOLVE} --quantity mean --target 4 --quantities mean --sweep service.mean=1,2,3"
    assert cli(f"{line} --jobs 2") == cli(line)


def test_check_solves_a_scenario_that_asks_for_it(cli, scenario):
    scenario("s.yaml", "solve: {for: rho, quantity: mean, target: 1}", "expected: s.csv")
    assert cli("solve s.yaml --save-expected s.csv").status == 0
    assert cli("check s.yaml").status == 0
    assert cli("check s.yaml --set solve.target=2").status == 1
    assert "does not use the key `solve`" in cli("wait s.yaml").err
