"""Service in random order, against Markov chains that share nothing with Kingman's transform."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import queuecli as q
from queuecli.numerics.gauss import gauss_panels


def random_order(law, rho, **options):
    return q.waiting_time(law, rho=rho, discipline="random", **options)


def phase_type_tail(initial, generator, rate, t, levels=500):
    """Uniformisation of the number of others waiting and the phase in service."""
    initial, generator = np.array(initial), np.array(generator)
    exits, same = -generator.sum(axis=1), np.eye(initial.size)
    step = rate * np.linalg.inv(rate * same - rate * np.outer(same.sum(1), initial) - generator)
    seen = [(1 - rate * initial @ np.linalg.solve(-generator, same.sum(1))) * initial @ step]
    while len(seen) < levels:
        seen.append(seen[-1] @ step)
    speed, others = rate - generator.diagonal().min(), np.arange(levels)
    waiting, tails = np.ones((levels, initial.size)), []
    for _ in range(int(1.5 * speed * max(t)) + 100):
        tails.append(np.sum(seen * waiting))
        passed_over = others / (others + 1) * np.roll(waiting @ initial, 1)
        arrived = np.vstack([waiting[1:], waiting[-1]]) - waiting
        change = rate * arrived + waiting @ generator.T + np.outer(passed_over, exits)
        waiting = waiting + change / speed
    return stats.poisson.pmf(np.arange(len(tails)), speed * np.array(t)[:, None]) @ tails


@pytest.mark.parametrize("rho", [0.05, 0.8])
@pytest.mark.parametrize(
    ("law", "initial", "generator"),
    [
        (q.Exponential(), [1.0], [[-1.0]]),
        (q.Erlang(shape=4), [1.0, 0, 0, 0], 4 * (np.eye(4, k=1) - np.eye(4))),
        (
            q.Hyperexponential(probabilities=[0.8, 0.2], rates=[2, 1 / 3]),
            [0.8, 0.2],
            np.diag([-2, -1 / 3]),
        ),
    ],
    ids=["exponential", "erlang", "hyperexponential"],
)
def test_phase_type_laws(law, initial, generator, rho):
    t = [0.01, 0.51, 1, 3, 10, 33, 100]
    found, true = random_order(law, rho).ccdf(t), phase_type_tail(initial, generator, rho, t)
    assert np.all(np.abs(found.value - true) <= found.error + 1e-12 * true)
    assert found.converged[true > 1e-4].all()
    assert found.relative_error.max() < 0.01


def burke_tail(rho, services, levels=300):
    """M/D/1: P(W > j) for whole j, from the number of others waiting at each departure."""
    others = np.arange(levels)
    moves = stats.poisson.pmf(others - np.maximum(others[:, None] - 1, 0), rho)
    balance = np.vstack([(moves.T - np.eye(levels))[:-1], np.ones(levels)])
    left, tail = np.linalg.solve(balance, np.eye(levels)[-1]), []
    for _ in range(services):
        tail.append(rho * left.sum())
        left = (left * others / (others + 1)) @ moves
    return np.array(tail)


def test_deterministic_service_is_linear_between_decimal_times():
    wait, true = random_order(q.Deterministic(mean=0.1), 0.8), burke_tail(0.8, 41)
    t = np.arange(41) / 10
    assert_allclose(wait.ccdf(t), true, rtol=1e-9)
    assert_allclose(wait.ccdf(t[:-1] + 0.025), 0.75 * true[:-1] + 0.25 * true[1:], rtol=1e-9)
    assert_allclose(wait.pdf(t[:-1]), -10 * np.diff(true), rtol=1e-8)
    assert_allclose(wait.cdf(t[:5] + 0.05), 1 - (true[:5] + true[1:6]) / 2, rtol=1e-10)


def test_the_error_is_honest_at_the_kinks_of_a_law_off_any_lattice():
    nearly_constant = q.Discrete(values=[1, 1 + 2**0.5 * 1e-11], probabilities=[0.5, 0.5])
    found = random_order(nearly_constant, 0.8, tolerance=1e-3).ccdf([1, 2, 20])
    assert np.all(np.abs(found.value - burke_tail(0.8, 21)[[1, 2, 20]]) <= found.error)
    assert found.relative_error.max() < 1e-3


@pytest.mark.parametrize(
    ("law", "octaves", "rtol"),
    [
        (q.Lognormal(mean=1, scv=0.5), (-3, 10), 1e-8),
        (q.Weibull(shape=1.5), (-3, 9), 1e-8),
        (q.Uniform(low=0, high=2), (0, 7), 1e-4),
        (q.Samples(values=np.random.default_rng(1).uniform(0.5, 1.5, 5000)), (-1, 7), 1e-4),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_the_tail_has_the_known_moments(law, octaves, rtol):
    rho = 0.5
    t, weights = gauss_panels(law.mean * np.array([0, *2.0 ** np.arange(*octaves)]), 12)
    tail, fifo = random_order(law, rho).ccdf(t).value, q.waiting_time(law, rho=rho)
    assert_allclose(tail @ weights, fifo.mean(), rtol=rtol)
    assert_allclose(2 * t * tail @ weights, fifo.moment(2).value / (1 - rho / 2), rtol=rtol)


def test_many_close_values_wait_as_their_two_centres_do():
    """Many atoms take an interpolated transform, and two take the law's own."""
    spread = 1 + 1e-9 * np.arange(-10, 11)
    many = q.Samples(values=np.append(0.4 * spread, 2**0.5 * spread))
    two = q.Samples(values=[0.4, 2**0.5])
    found, true = (
        q.waiting_time(law, rho=0.6, discipline="random").ccdf([0.25, 1.1]) for law in (many, two)
    )
    assert np.all(np.abs(found.value - true.value) <= found.error + true.error + 1e-9)
    assert found.converged.all()
