"""Backlogs of a few customers, and the preemptive wait, for laws with atoms or kinks."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import queuecli as q

COUNTS = np.array(list(itertools.product(range(45), repeat=2)))
TWO_VALUES = pytest.mark.parametrize(
    "values", [(0.3, 1.4), (0.5, math.sqrt(2))], ids=["lattice", "none"]
)


def cleared_by(t, start, values, rate):
    """The ballot theorem, for initial work `start` and two values that each arrive at `rate`."""
    ends = start + COUNTS @ values
    if start == 0:
        return np.ones(t.size)
    masses = start / ends * stats.poisson.pmf(COUNTS, rate * ends[:, None]).prod(axis=1)
    return (ends <= t[:, None] + 1e-12) @ masses


@TWO_VALUES
@pytest.mark.parametrize(("rho", "zero"), [(0.05, 0.0), (0.7, 0.0), (0.7, 0.4)])
@pytest.mark.parametrize(("customers", "work"), [(3, 0.0), (0, 0.7), (2, 1.1)])
def test_a_small_backlog_by_the_ballot_theorem(values, rho, zero, customers, work):
    chances = [zero, (1 - zero) / 2, (1 - zero) / 2]
    law = q.Discrete(values=[0, *values], probabilities=chances)
    t = work + np.array([2 * values[0] + values[1], 3 * values[1], 2.05, 7.7])
    true = sum(
        math.prod(chances[i] for i in present)
        * cleared_by(t, work + sum([0, *values][i] for i in present), values, rho / sum(values))
        for present in itertools.product(range(3), repeat=customers)
    )
    model = q.busy_period(law, rho=rho, initial_customers=customers, initial_work=work)
    for found, expected in ((model.cdf(t), true), (model.ccdf(t), 1 - true)):
        assert np.all(np.abs(found.value - expected) <= found.error + 1e-14)
        assert found.converged.all()


def test_a_backlogs_density_and_atoms_add_up_to_its_cdf():
    law = q.Mixture(components=[q.Deterministic(), q.Exponential()], weights=[0.5, 0.5])
    model = q.busy_period(law, rho=0.6, initial_customers=2)
    nodes, weights = np.polynomial.legendre.leggauss(8)
    between = model.pdf(2.5 + 0.3 * nodes).value @ weights * 0.3
    assert_allclose(np.diff(model.cdf([2.2, 2.8]).value), between, rtol=1e-4)
    # Two constant services, and no arrival.
    assert_allclose(np.diff(model.cdf([2 - 1e-9, 2]).value), math.exp(-1.2) / 4, rtol=1e-4)


def test_a_backlog_is_right_on_a_singular_kink():
    """Until two services fit, the work is cleared with no arrival, or with one."""
    model = q.busy_period(q.Gamma(shape=0.5, shift=1), arrival_rate=0.35, initial_work=4)
    found = model.cdf(5)
    assert found.converged
    assert abs(found.value - math.exp(-1.4)) <= found.error + 1e-15


@pytest.mark.parametrize(("customers", "density"), [(2, 0.5), (3, 0.0)])
def test_a_backlogs_density_at_zero_is_that_of_its_services(customers, density):
    model = q.busy_period(q.Gamma(shape=0.5), rho=0.5, initial_customers=customers)
    assert_allclose(model.pdf(0), density, rtol=1e-9)


def test_quantiles_of_measured_times_land_on_their_decimals():
    law = q.Samples(values=np.round(np.random.default_rng(3).lognormal(2, 1, 1500), 1))
    for model in (
        q.busy_period(law, rho=0.7, initial_customers=3),
        q.waiting_time(law, rho=0.7, discipline="preemptive-lifo", given_wait=True),
    ):
        found = model.quantile([0.5, 0.9])
        assert found.converged.all()
        assert found.value.tolist() == np.round(found.value, 1).tolist()
