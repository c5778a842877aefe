"""The busy period's length: the papers' check values, closed forms and identities."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import queuecli as q

E4 = q.Erlang(shape=4)
BLANC_LAWS = [q.Gamma(shape=2), q.Gamma(shape=0.5), q.Deterministic()]


def close(estimate, expected, rel=1e-11):
    return np.asarray(estimate) == pytest.approx(expected, rel=rel, abs=0)


def test_check_values_of_1995():
    busy = q.busy_period(E4, rho=0.75)
    assert close(busy.ccdf(10), 0.0923749367444966)
    assert close(busy.pdf(10), 0.0107468790666941)
    assert close(busy.moment([0, 1, 2, 3]), [1, 4, 80, 4080])
    assert close(busy.variance(), 64)
    assert close(q.busy_period(E4, rho=0.5).ccdf(1000), 1.59318910583948e-68)
    assert close(q.busy_period(q.Gamma(shape=0.5), rho=0.75).pdf(10), 0.00757282029400177)
    assert close(q.busy_period(q.Deterministic(), rho=0.75).ccdf(10), 0.0837575022884672)


@pytest.mark.parametrize(
    ("rho", "t", "density"), [(0.75, 10, 0.00722150260881617), (0.5, 1000, 2.37244947013365e-21)]
)
def test_the_law_of_section_6_has_exact_values_with_or_without_its_root(rho, t, density):
    assert close(q.busy_period(q.Gig(p=-1.5, b=0.5, scale=3), rho=rho).pdf(t), density, 1e-10)


def test_a_grid_that_starts_at_zero():
    busy = q.busy_period(q.Exponential(), rho=0.8)
    assert (busy.ccdf(0).value, busy.cdf(0).value, busy.pdf(0).value) == (1, 0, 1)
    assert busy.ccdf([0, math.inf]).value.tolist() == [1, 0]


def test_a_tail_that_collapses():
    tail = q.busy_period(E4, rho=0.5).ccdf([200, 2000])
    assert close(tail, [2.47090664415e-16, 6.37212771706e-133])
    assert tail.converged.all()


def test_a_value_does_not_depend_on_its_neighbours():
    times = [300, 0.1, 7, 300, 0, 1e-5]
    together = q.busy_period(E4, rho=0.75).ccdf(times)
    for t, value, error in zip(times, together.value, together.error, strict=True):
        alone = q.busy_period(E4, rho=0.75).ccdf(t)
        assert abs(alone.value - value) <= alone.error + error


def test_quantiles_of_a_deterministic_queue_are_its_atoms():
    busy = q.busy_period(q.Deterministic(mean=0.1), arrival_rate=8)
    assert busy.quantile([0.001, 0.4, 0.5, 0.65]).value.tolist() == [0.1, 0.1, 0.2, 0.3]
    with pytest.raises(q.UndefinedError, match="no density"):
        busy.pdf(1)


def test_high_moments_of_mm1_are_narayana_sums():
    rho, n = mp.mpf(0.9), 100
    terms = (mp.binomial(n - 2, k) * mp.binomial(n - 1, k) / (k + 1) * rho**k for k in range(n))
    true = mp.factorial(n) * mp.fsum(terms) / (1 - rho) ** (2 * n - 1)
    moment = q.busy_period(q.Exponential(), rho=0.9).moment(n)
    assert moment.value == math.inf
    assert "too large" in moment.notes
    assert close(moment.log_value, float(mp.log(true)), 1e-14)


def test_a_divergent_moment_is_infinite():
    busy = q.busy_period(q.Lomax(shape=1.5), rho=0.5)
    assert busy.moment([1, 2]).value.tolist() == [2, math.inf]
    assert busy.variance().value == math.inf


@pytest.mark.parametrize(
    ("law", "expected"),
    [*zip(BLANC_LAWS, [0.266411207205865, 0.320291042472432, 0.242586385576938], strict=True)],
)
def test_emptiness(law, expected):
    assert close(q.busy_period(law, rho=0.8).emptiness([0, 10, math.inf]), [1, expected, 0.2])


@pytest.mark.parametrize(
    ("law", "tail"),
    [*zip(BLANC_LAWS, [0.0849559446347966, 0.147515893661165, 0.0575438704985952], strict=True)],
)
def test_gim1_tail(law, tail):
    assert close(q.busy_period(q.Exponential(), interarrival=law, rho=0.8).ccdf(10), tail)


def test_gim1_with_the_load_set_by_the_interarrival_law():
    busy = q.busy_period(q.Exponential(mean=60), interarrival=q.Gamma(shape=2, mean=75))
    assert close(busy.ccdf(120000), 3.75714962835470e-17)
    assert close(busy.pdf([0, 600]), [1 / 60, 0.00786523925387139 / 60])
    assert close(busy.mean(), 60 / (1 - 0.739852949126456))


@pytest.mark.parametrize("rho", [0.01, 0.5, 0.9999])
@pytest.mark.parametrize("variable", ["length", "number-served"])
def test_gim1_moments_against_derivatives_of_the_transform(rho, variable):
    def generating(u):
        s, z = (-u, 1) if variable == "length" else (0, mp.exp(u))
        # Kendall's equation for E2 arrivals, with its root at u = 0 as the first guess.
        chi = mp.findroot(lambda x: z * (1 + (s + 1 - x) / (2 * mp.mpf(rho))) ** -2 - x, c)
        return (z - chi) / (s + 1 - chi)

    with mp.workdps(40):
        c = 2 * mp.mpf(rho) + 0.5 - mp.sqrt(2 * mp.mpf(rho) + 0.25)
        true = np.array([float(d) for d in mp.diffs(generating, 0, 4)])[1:]
    busy = q.busy_period(q.Exponential(), interarrival=BLANC_LAWS[0], rho=rho, variable=variable)
    found = busy.moment([1, 2, 3, 4])
    assert np.all(abs(found.value - true) <= found.error)
    assert found.relative_error.max() < 1e-10
    assert close(busy.variance(), true[1] - true[0] ** 2, 1e-10)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rho": 1.2}, "rho = 1.2"),
        ({"arrival_rate": 1}, "rho = 1,"),
        ({}, "give rho or"),
        ({"rho": 0.5, "arrival_rate": 0.5}, "only one of"),
        ({"rho": 0.5, "variable": "lenght"}, "did you mean 'length'"),
        ({"rho": 0.5, "interarrival": q.Gamma(shape=2, mean=3)}, "already sets the load"),
        ({"rho": 0.5, "initial_customers": 2.5}, "whole number"),
        ({"rho": 0.5, "initial_customers": 0}, "nothing to clear"),
        ({"rho": 0.5, "initial_work": 1, "interarrival": E4}, "needs Poisson"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(q.InputError, match=message):
        q.busy_period(E4, **arguments)


@pytest.mark.parametrize("t", [-1, math.nan, "soon", [1, 2j]])
def test_bad_times_are_refused(t):
    with pytest.raises(q.InputError, match="times must be"):
        q.busy_period(E4, rho=0.5).ccdf(t)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(st.floats(0.1, 50), st.floats(0.01, 0.999), st.floats(1e-9, 1e9))
def test_the_tail_falls_within_0_and_1_in_any_unit(shape, rho, unit):
    times = np.geomspace(1e-3, 1e3, 25)
    tail = q.busy_period(q.Gamma(shape=shape), rho=rho).ccdf(times)
    assert np.all((tail.value >= 0) & (tail.value <= 1))
    assert np.all(np.diff(tail.log_value) <= 2 * tail.relative_error[1:])
    other = q.busy_period(q.Gamma(shape=shape, mean=unit), rho=rho).ccdf(times * unit)
    assert other.log_value == pytest.approx(tail.log_value, abs=1e-10)
