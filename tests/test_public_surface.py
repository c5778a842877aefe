"""Programs written against a release keep working: names may be added here, and never removed."""

import inspect

import numpy as np
import pytest

import queuecli as q

LOAD = "service rho arrival_rate one_minus_rho tolerance"
ARGUMENTS = {
    "busy_period": f"{LOAD} interarrival variable initial_customers initial_work",
    "waiting_time": f"{LOAD} discipline variable given_wait",
    "explicit_wait": f"{LOAD} variable",
    "last_departure": "service arrival_rate horizon rates inspection tolerance",
    "Deterministic": "mean",
    "Discrete": "values probabilities",
    "Emig": "mu scale damped",
    "Erlang": "shape scv mean rate scale",
    "Exponential": "mean rate",
    "ExponentialSum": "weights rates",
    "FromTransform": "transform mean moments",
    "Gamma": "shape scv mean rate scale",
    "Gig": "p b scale",
    "Hyperexponential": "probabilities rates mean scv r",
    "Hypoexponential": "rates mean scv",
    "InverseGaussian": "mean scv",
    "Lognormal": "mean scv mu sigma",
    "Lomax": "shape mean scale",
    "Mixture": "components weights",
    "Pareto": "shape minimum",
    "PhaseType": "initial generator",
    "Samples": "values file column",
    "Uniform": "low high",
    "Weibull": "shape mean scale",
}
RESULTS = {"Estimate", "TailParameters"}
ERRORS = {"QueueError", "InputError", "OverloadError", "UndefinedError"}


def test_the_exported_names():
    assert set(q.__all__) == {*ARGUMENTS, *RESULTS, *ERRORS}
    assert all(issubclass(getattr(q, name), q.QueueError) for name in ERRORS)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_arguments(name):
    target = getattr(q, name)
    signature = inspect.signature(target.__init__ if inspect.isclass(target) else target)
    assert set(ARGUMENTS[name].split()) <= set(signature.parameters)


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 2)])
def test_an_estimate_is_shaped_like_its_points(shape):
    tail = q.waiting_time(q.Exponential(), rho=0.5).ccdf(np.full(shape, 2.0))
    for part in (tail, tail.value, tail.error, tail.log_value, tail.relative_error, tail.converged):
        assert np.shape(part) == shape
    assert np.asarray(tail) == pytest.approx(np.full(shape, 0.5 / np.e), rel=1e-12)
    assert isinstance(tail.route, str)
