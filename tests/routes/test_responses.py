"""Response times, and the wait under preemption, against closed forms and high precision."""

import itertools
import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import queuecli as q


def response(law, rho, **options):
    return q.waiting_time(law, rho=rho, variable="response", **options)


def preempted(law, rho, **options):
    return q.waiting_time(law, rho=rho, discipline="preemptive-lifo", **options)


def test_the_mm1_fifo_response_is_exponential_at_both_ends():
    model, t = response(q.Exponential(), 0.75), np.array([1e-9, 0.3, 40, 2000])
    assert_allclose(model.ccdf(t), np.exp(-t / 4), rtol=1e-11)
    assert_allclose(model.cdf(t), -np.expm1(-t / 4), rtol=1e-10)
    assert_allclose(model.pdf(t), np.exp(-t / 4) / 4, rtol=1e-10)
    assert_allclose(model.logccdf(1e5), -25_000, rtol=1e-13)


def mm1_transform(discipline, variable, rho):
    """Given that the customer is delayed."""

    def transform(s):
        busy = (
            1 + rho + s - mp.sqrt(s + (1 - rho**0.5) ** 2) * mp.sqrt(s + (1 + rho**0.5) ** 2)
        ) / (2 * rho)
        if discipline == "lifo":
            return busy / (1 + s)
        own = 1 + s if variable == "response" else mp.mpf(1)
        return (1 / (own + rho - rho * busy) - 1 / (own + rho)) * (1 + rho) / rho

    return transform


@pytest.mark.parametrize("rho", [1 / 64**2, 0.5625])
@pytest.mark.parametrize(
    ("discipline", "variable"),
    [("lifo", "response"), ("preemptive-lifo", "wait"), ("preemptive-lifo", "response")],
)
def test_mm1_delayed_customers_in_high_precision(discipline, variable, rho):
    model = q.waiting_time(
        q.Exponential(), rho=rho, discipline=discipline, variable=variable, given_wait=True
    )
    transform = mm1_transform(discipline, variable, rho)
    forms = {"ccdf": lambda s: (1 - transform(s)) / s, "cdf": lambda s: transform(s) / s}
    for (quantity, form), t in itertools.product(
        {**forms, "pdf": transform}.items(), [1e-3, 2, 70]
    ):
        with mp.workdps(60):
            true = float(mp.invertlaplace(form, t, method="talbot"))
        found = model.evaluate(quantity, t)
        assert abs(found.value - true) <= found.error
        assert found.relative_error < (1e-8 if true > 1e-4 else 1e-6)


@pytest.mark.parametrize(
    ("law", "t", "rtol"),
    [
        (q.Lomax(shape=2.5), [0.2, 5, 1e4, 1e12], 1e-8),
        (q.Gamma(shape=0.1), [1e-3, 5, 3000], 1e-8),
        (q.Uniform(low=0.5, high=1.5), [0.5, 1.5, 2, 30], 1e-6),
        (q.Samples(values=np.random.default_rng(2).exponential(size=30_000)), [0.2, 4], 1e-4),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_the_fifo_response_of_the_delayed_fits_the_level_crossings(law, t, rtol):
    rho, t = 0.7, np.array(t)
    wait = q.waiting_time(law, rho=rho)
    everyone = wait.ccdf(t).value + wait.pdf(t).value * law.mean / rho
    delayed = response(law, rho, given_wait=True).ccdf(t).value
    assert_allclose(rho * delayed + (1 - rho) * law.ccdf(t), everyone, rtol=rtol)


def test_a_heavy_density_keeps_its_digits_far_out():
    """Far out the response is the wait, which is one long service's excess."""
    model = response(q.Lomax(shape=2.5, scale=1.5), 0.5)
    assert_allclose(model.pdf(1e12), (1e12 / 1.5) ** -2.5, rtol=1e-9)


def test_md1_atoms_lie_at_decimal_times():
    law, t = q.Deterministic(mean=0.1), np.array([0.0999, 0.1, 0.2, 0.3])
    assert_allclose(response(law, 0.8).ccdf(t), [1, 0.8, 0.554891814302, 0.365480063680], 1e-11)
    assert response(law, 0.8).quantile([0.1, 0.19]).value.tolist() == [0.1, 0.1]
    assert response(law, 0.8).quantile(0.1).converged
    borel = np.array([1, 0.550671035883, 0.389153821487, 0.302064586329])
    assert_allclose(preempted(law, 0.8, variable="response").ccdf(t), borel, rtol=1e-11)
    assert_allclose(preempted(law, 0.8).ccdf([0.0999, 0.1, 0.2]), borel[1:], rtol=1e-10)
    delayed = preempted(law, 0.8, variable="response", given_wait=True)
    assert_allclose(delayed.ccdf(t), np.minimum(borel / borel[1], 1), rtol=1e-10)
    assert_allclose(delayed.mean(), 0.1 + 0.4 / borel[1], rtol=1e-11)


@pytest.mark.parametrize("values", [(0.3, 1.4), (0.5, math.sqrt(2))], ids=["lattice", "none"])
def test_the_preemptive_wait_of_two_values_by_the_ballot_theorem(values):
    rate = 0.6 / np.mean(values)
    counts = np.array(list(itertools.product(range(40), repeat=2)))
    work = counts @ values
    masses = sum(
        x / (x + work) * stats.poisson.pmf(counts, rate / 2 * (x + work)[:, None]).prod(axis=1) / 2
        for x in values
    )
    t = np.array([0, values[0], values[1], sum(values), 3, 7.7])
    true = 1 - (work <= t[:, None] + 1e-12) @ masses
    found = preempted(q.Discrete(values=values, probabilities=[0.5, 0.5]), 0.6).ccdf(t)
    assert np.all(np.abs(found.value - true) <= found.error + 1e-14)
    assert found.converged.all()


def test_a_shift_delays_every_response():
    model = response(q.Exponential(shift=0.5), 0.5, discipline="random")
    assert model.cdf([0, 0.49]).value.tolist() == [0, 0]
    assert model.cdf(0.6).value > 0.01


def test_a_large_sample_under_preemption_is_close_to_the_law_that_it_fills():
    law = q.Gamma(shape=2)
    evenly = q.Samples(values=stats.gamma.ppf((np.arange(200_000) + 0.5) / 200_000, 2, scale=0.5))
    t = [0.3, 1, 3]
    light, busy = (preempted(evenly, rho).ccdf(t) for rho in (0.1, 0.7))
    assert_allclose(light, preempted(law, 0.1).ccdf(t), rtol=1e-4)
    assert_allclose(busy, preempted(law, 0.7).ccdf(t), rtol=1e-4)
    assert busy.converged.all()


def test_the_median_under_random_order_keeps_its_digits_on_measured_times():
    law = q.Samples(values=np.round(np.random.default_rng(3).lognormal(2, 0.7, 300), 1))
    model = q.waiting_time(law, rho=0.7, discipline="random")
    median = model.quantile(0.5)
    assert median.converged
    assert_allclose(model.ccdf(median.value), 0.5, rtol=1e-4)


@pytest.mark.parametrize("discipline", ["fifo", "preemptive-lifo"])
def test_the_variance_of_a_nearly_constant_response(discipline):
    rho = 2e-7
    exact = {
        "fifo": rho / (3 * (1 - rho)) + rho**2 / (4 * (1 - rho) ** 2),
        "preemptive-lifo": rho / (1 - rho) ** 3,
    }
    variance = response(q.Deterministic(), rho, discipline=discipline).variance()
    assert_allclose(variance, exact[discipline], rtol=1e-13)
    assert variance.relative_error < 1e-12


def test_a_transform_that_underflows_still_bounds_a_short_wait():
    model = preempted(q.InverseGaussian(scv=2), 0.7)
    assert_allclose(model.cdf(1e-12), model.cdf(0), rtol=1e-14)
    assert model.cdf(1e-12).converged
