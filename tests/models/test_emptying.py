"""The time to empty, from a backlog and from the steady state."""

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, special, stats

import queuecli as q


def mm1_passage_density(t, n, rho):
    """Bessel's form for n customers, in logarithms."""
    x = 2 * t * np.sqrt(rho)
    return np.log(n / t) - n / 2 * np.log(rho) + np.log(special.ive(n, x)) + x - (1 + rho) * t


def test_a_system_that_starts_loaded():
    backlog = q.busy_period(q.Exponential(), rho=0.8, initial_customers=3)
    assert float(backlog.mean()) == pytest.approx(15, rel=1e-14)
    times = np.array([1e-6, 0.1, 3, 15, 400, 30000])
    assert backlog.pdf(times).log_value == pytest.approx(
        mm1_passage_density(times, 3, 0.8), abs=1e-10
    )
    assert (backlog.ccdf(0).value, backlog.pdf(0).value) == (1, 0)


@pytest.mark.parametrize("t", [0.01, 2, 15, 200, 5000])
def test_both_tails_of_a_backlog_are_integrals_of_bessels_form(t):
    backlog = q.busy_period(q.Exponential(mean=60), rho=0.8, initial_customers=3)
    found, limits = (backlog.cdf, (0, t)) if t < 10 else (backlog.ccdf, (t, t + 5000))
    true = integrate.quad(
        lambda x: np.exp(mm1_passage_density(x, 3, 0.8)), *limits, epsabs=0, epsrel=1e-12
    )[0]
    assert float(found(60 * t)) == pytest.approx(true, rel=1e-10, abs=0)


@pytest.mark.parametrize("n", [2, 50, 100_000])
def test_a_deterministic_backlog_follows_borel_and_tanner(n):
    backlog = q.busy_period(q.Deterministic(mean=0.1), rho=0.5, initial_customers=n)
    served = np.arange(n, 2 * n + 40 * int(n**0.5) + 400)
    pmf = n / served * stats.poisson.pmf(served - n, 0.5 * served)
    places = [0, n, n + 5 * int(n**0.5)]
    times = served[places] / 10
    assert backlog.cdf(times).value == pytest.approx(pmf.cumsum()[places], rel=1e-9, abs=0)
    tails = [pmf[i + 1 :].sum() for i in places]
    assert backlog.ccdf(times + 0.05).value == pytest.approx(tails, rel=1e-9, abs=0)
    assert float(backlog.quantile(0.99)) == served[np.searchsorted(pmf.cumsum(), 0.99)] / 10


def test_initial_work_leaves_an_atom_and_then_kendalls_density():
    backlog = q.busy_period(q.Exponential(), rho=0.5, initial_work=4)
    assert backlog.cdf([3.99, 4]).value == pytest.approx([0, np.exp(-2)], rel=1e-14, abs=0)
    assert float(backlog.quantile(0.1)) == 4

    def density(t):
        y, mean = t - 4, 0.5 * t
        return 4 / t * mp.exp(-mean - y) * mean * mp.hyp0f1(2, mean * y)

    times = [4, 4.001, 9, 300]
    assert backlog.pdf(times).value == pytest.approx(
        [float(density(t)) for t in times], rel=1e-10, abs=0
    )
    assert float(backlog.cdf(9)) == pytest.approx(
        float(mp.exp(-2) + mp.quad(density, [4, 9])), rel=1e-11
    )


@pytest.mark.parametrize(
    "law",
    [
        q.Gamma(shape=0.5),
        q.Lognormal(mean=1, scv=1),
        q.Uniform(low=0.5, high=1.5),
        q.Samples(values=np.random.default_rng(1).lognormal(size=300)),
    ],
)
def test_a_backlog_of_100000_is_nearly_normal(law):
    backlog = q.busy_period(law, rho=0.8, initial_customers=100_000)
    mean, second, third = backlog.moment([1, 2, 3]).value
    deviation = float(backlog.variance()) ** 0.5
    assert deviation**2 == pytest.approx(second - mean**2, rel=1e-9)
    skew = (third - 3 * mean * deviation**2 - mean**3) / deviation**3
    z = stats.norm.ppf([0.01, 0.5, 0.99])
    found = backlog.quantile([0.01, 0.5, 0.99])
    assert found.converged.all()
    assert (found.value - mean) / deviation == pytest.approx(z + skew * (z**2 - 1) / 6, abs=1e-3)


def test_the_revivals_of_a_peaked_law_are_seen():
    shape, rho, n, t = 400, 0.5, 20, 40.3
    k = np.arange(n, 200)
    # Kendall's identity: the first n of k services take the share n / k of their sum.
    true = np.sum(
        n / k * stats.poisson.pmf(k - n, rho * t) * stats.gamma.pdf(t, k * shape, scale=1 / shape)
    )
    found = q.busy_period(q.Gamma(shape=shape), rho=rho, initial_customers=n).pdf(t)
    assert float(found) == pytest.approx(true, rel=1e-10)


def test_time_to_empty_check_values():
    model = q.busy_period(q.Erlang(shape=4, mean=3), rho=0.75, variable="time-to-empty")
    assert float(model.ccdf(60)) == pytest.approx(0.147188585609416, rel=1e-11)
    assert float(model.approximation("asymptotic-normal").ccdf(60)) == pytest.approx(
        0.147566426913758, rel=1e-12
    )
    assert float(model.mean()) == pytest.approx(3 * 80 / (2 * 4), rel=1e-14)
    assert float(model.cdf(1e-12)) == pytest.approx(1e-12 / 12, rel=1e-10, abs=0)


@pytest.mark.parametrize("t", [0.25, 1, 7.5, 600.2])
def test_time_to_empty_with_deterministic_service(t):
    n = np.arange(1, 2000)
    true = 0.5 * np.sum(stats.poisson.pmf(n - 1, 0.5 * n) / n * np.maximum(n - t, 0))
    found = q.busy_period(q.Deterministic(), rho=0.5, variable="time-to-empty").ccdf(t)
    assert float(found) == pytest.approx(true, rel=1e-10, abs=0)


def test_time_to_empty_keeps_the_digits_of_a_heavy_tail():
    model = q.busy_period(q.Lomax(shape=2.5), rho=0.5, variable="time-to-empty")
    # So far out, the period is one long service, stretched by 1 / (1 - rho).
    assert float(model.ccdf(1e20)) == pytest.approx((0.5e20 / 1.5) ** -1.5 * 2, rel=1e-9, abs=0)


def test_the_time_to_empty_keeps_its_digits_in_a_pareto_tail_at_a_light_load():
    law = q.Pareto(shape=2.5, minimum=1)
    found = q.busy_period(law, rho=0.05, variable="time-to-empty").ccdf([12, 150])
    assert found.converged.all()
    nodes, weights = np.polynomial.legendre.leggauss(40)
    tail = q.busy_period(law, rho=0.05).ccdf(81 + 69 * nodes).value
    between = 69 * tail @ weights * 0.95 / law.mean
    assert found.value[0] - found.value[1] == pytest.approx(between, rel=1e-7)
