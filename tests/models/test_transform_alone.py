"""A law that is known by its transform, without moments, gives what the named law gives."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import queuecli as q

NAMED = q.Erlang(shape=2)
GIVEN = q.FromTransform(transform=lambda s: (1 + s / 2) ** -2, mean=1)
MODELS = {
    "length": lambda law: q.busy_period(law, rho=0.7),
    "time-to-empty": lambda law: q.busy_period(law, rho=0.7, variable="time-to-empty"),
    "backlog": lambda law: q.busy_period(law, rho=0.7, initial_customers=3),
    "gim1": lambda law: q.busy_period(q.Exponential(), interarrival=law, rho=0.7),
    "fifo-response": lambda law: q.waiting_time(law, rho=0.3, variable="response"),
    "interrupted": lambda law: q.waiting_time(
        law, rho=0.7, discipline="preemptive-lifo", variable="response", given_wait=True
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_tails_and_quantiles_need_no_moments(name):
    given, named = MODELS[name](GIVEN), MODELS[name](NAMED)
    t = [0, 0.5, 4, 40, 1e12]
    found, true = given.ccdf(t), named.ccdf(t)
    assert np.all(np.abs(found.value - true.value) <= found.error + true.error)
    assert found.converged[:3].all()
    assert_allclose(given.quantile(0.5), named.quantile(0.5), rtol=1e-7)


def test_a_missing_root_is_not_blamed_on_the_tail():
    with pytest.raises(q.UndefinedError, match="transform left of 0"):
        MODELS["length"](GIVEN).tail_parameters()


@pytest.mark.parametrize("rho", [0.5, 0.99])
@pytest.mark.parametrize(
    "wrapped",
    [
        lambda make: make(shift=0.5),
        lambda make: q.Mixture(components=[make(), q.Deterministic()], weights=[0.7, 0.3]),
        lambda make: q.Mixture(components=[make(), q.Exponential()], weights=[0.7, 0.3]),
    ],
    ids=["shifted", "with an atom", "with a smooth law"],
)
def test_a_shift_or_mixture_passes_the_transforms_error_on(wrapped, rho):
    bare = wrapped(partial(q.FromTransform, transform=lambda s: (1 + s / 2) ** -2, mean=1))
    known = wrapped(partial(q.Gamma, shape=2))
    times = [0.7, 3.2, 20.5, 200.5, 2000.5]
    for model in (
        q.busy_period,
        partial(q.busy_period, variable="number-served"),
        q.waiting_time,
        partial(q.waiting_time, discipline="lifo"),
    ):
        found, true = (model(law, rho=rho).ccdf(times) for law in (bare, known))
        assert np.all(abs(found.value - true.value) <= found.error + true.error)
        assert found.converged[0]
