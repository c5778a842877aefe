"""Solutions against closed forms: E[W] = rho E[S] (1 + scv) / (2 (1 - rho)), and M/M/1's tail."""

import math

import numpy as np
import pytest
from scipy.special import lambertw

from queuecli.errors import InputError
from queuecli.laws.samples import Samples
from queuecli.scenarios.load import load_scenario
from queuecli.studies.bootstrap import bootstrap_interval
from queuecli.studies.search import Search
from queuecli.studies.solve import solve_scenario


def solve(key, quantity, target, at=None, **flags):
    goal = {"solve.for": key, "solve.quantity": quantity, "solve.target": str(target)}
    goal |= {} if at is None else {"solve.at": str(at)}
    overrides = {"model": "wait", "service": "exponential", "quantities": "mean"} | goal | flags
    return solve_scenario(load_scenario(None, overrides=overrides))


def solved(*goal, **flags):
    solution = solve(*goal, **flags)
    assert solution.shortfall is None
    return solution.table.records[0]


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_the_largest_arrival_rate_for_a_quantile(unit):
    # rho exp(-20 (1 - rho)) = 0.01
    rho = lambertw(20 * 0.01 * math.exp(20)).real / 20
    record = solved("arrival_rate", "quantile", 20 * unit, 0.99, service=f"exponential:mean={unit}")
    assert (record.quantity, record.at, record.converged) == ("arrival_rate", None, True)
    assert abs(record.value - rho / unit) <= record.error < 1e-9 * record.value


@pytest.mark.parametrize(
    ("key", "flags", "expected"),
    [
        ("rho", {}, 0.8),
        ("rho", {"arrival_rate": "7"}, 0.8),
        ("one_minus_rho", {}, 0.2),
        ("service.mean", {"arrival_rate": "0.8"}, 1),
        ("service.mean", {"arrival_rate": "0.8", "service": "exponential:rate=0.001"}, 1),
        ("service.rate", {"arrival_rate": "0.8"}, 1),
        ("service.scv", {"rho": "0.5", "service": "gamma:shape=2"}, 7),
        ("service.shift", {"rho": "0.5", "service": "deterministic"}, 7),
        ("service.mu", {"rho": "0.9", "service": "lognormal:sigma=1"}, math.log(8 / 9) - 1.5),
    ],
)
def test_any_numeric_key_given_or_not(key, flags, expected):
    assert solved(key, "mean", 4, **flags).value == pytest.approx(expected, rel=1e-11)


def test_a_target_far_into_the_tail():
    rho = solved("rho", "ccdf", 1e-40, 100).value
    assert rho * math.exp(-100 * (1 - rho)) == pytest.approx(1e-40, rel=1e-9, abs=0)


def test_a_load_very_near_one():
    assert 1 - solved("rho", "mean", 1e7).value == pytest.approx(1 / (1 + 1e7), rel=1e-5)


def test_a_flat_stretch_is_followed_to_its_end():
    assert solved("rho", "quantile", 0, 0.99).value == pytest.approx(0.01, rel=1e-9)


def test_a_whole_number_key_stops_at_the_last_that_meets():
    record = solved("initial_customers", "mean", 103, model="busy-period", rho="0.8")
    assert (record.value, record.error) == (20, 0)


def test_a_jump_is_met_from_the_good_side():
    # The busy period of M/D/1 is one service time with probability exp(-rho).
    table = solve("rho", "quantile", 1.5, 0.5, model="busy-period", service="deterministic").table
    load, median = table.records[:2]
    assert load.value == pytest.approx(math.log(2), rel=1e-9)
    assert median.value == pytest.approx(1)
    assert "jumps" in load.note


def test_a_floor_on_a_probability_in_another_model():
    flags = {"model": "last-departure", "horizon": "inf"}
    record = solved("arrival_rate", "cdf", 0.9, 5, **flags)
    assert record.value == pytest.approx(-math.log(0.9) * math.exp(5), rel=1e-10)


def test_each_discipline_is_solved_and_shown_at_its_solution():
    table = solve("rho", "ccdf", 0.001, 30, discipline="fifo,lifo").table
    assert table.columns == ("fifo", "lifo")
    loads, tails, means = ([cell.value for cell in row.cells] for row in table.rows)
    assert loads[0] > loads[1]
    assert tails == pytest.approx([0.001, 0.001], rel=1e-9)
    assert means == pytest.approx([rho / (1 - rho) for rho in loads])


def test_an_unreachable_target_gives_the_nearest():
    solution = solve("service.scv", "mean", 0.1, rho="0.5", service="gamma:scv=2")
    assert "the nearest is 0.5" in solution.shortfall
    assert solution.table.records[1].value == pytest.approx(0.5, rel=1e-3)


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        (("times", "mean", 1), "not one number"),
        (("servce.mean", "mean", 1), "did you mean 'service'"),
        (("service.shape", "mean", 1), "unknown parameter 'shape'"),
        (("rho", "quantile", 1), "needs `at`"),
        (("rho", "quantile", 1, 99), "0.99 or 99%"),
        (("rho", "ccdf", 2, 1), "from 0 to 1"),
    ],
)
def test_a_bad_goal_is_refused(goal, words):
    with pytest.raises(InputError, match=words):
        solve(*goal, rho="0.5")


def test_the_search_turns_back_when_the_nearer_side_leads_nowhere():
    search = Search(lambda x: -1.0 if x < 1e-3 else 1 + 1 / x)
    met, missed = search.crossing(1.0)
    assert met < 1e-3 <= missed == pytest.approx(met, rel=1e-12)


def test_the_bootstrap_solves_each_resample_again():
    values = np.random.default_rng(3).exponential(size=60)

    def largest_rate(law):  # from E[W] = rate E[S^2] / (2 (1 - rate E[S])) = 2
        return np.array([4 / (law.moment(2) + 4 * law.mean)])

    service = f"{{type: samples, values: {values.tolist()}}}"
    table = solve("arrival_rate", "mean", 2, service=service, bootstrap="40", seed="5").table
    low, high = bootstrap_interval(Samples(values=values), largest_rate, resamples=40, seed=5)
    solution, *ends = (cell.value for cell in table.rows[0].cells)
    assert ends == pytest.approx([low[0], high[0]], rel=2e-4)
    assert ends[0] < solution < ends[1]
