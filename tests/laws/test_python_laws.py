"""SciPy's distributions, and a user's own transform, as laws."""

import cmath
import math

import numpy as np
import pytest
from scipy import stats

import queuecli as q
from queuecli.laws.from_density import FromDensity
from queuecli.laws.from_scipy import as_law

TIMES = np.array([1e-3, 0.7, 5.0, 40.0, 1e4, 1e9])


def assert_within_errors(found, true):
    assert (np.abs(found.value - true.value) <= found.error + true.error).all()


@pytest.mark.parametrize(
    "frozen",
    [
        stats.expon(1, 2),
        stats.gamma(a=2.5, scale=3),
        stats.chi2(3),
        stats.lognorm(0.7, scale=5),
        stats.weibull_min(0.6, loc=0.5),
        stats.rayleigh(scale=2),
        stats.lomax(3.5, scale=2),
        stats.pareto(2.5, loc=-1, scale=2),
        stats.genpareto(0.25, scale=2),
        stats.uniform(1, 3),
        stats.invgauss(0.5, scale=3),
        stats.wald(scale=2),
        stats.geninvgauss(-1.5, 0.5, scale=3),
        stats.poisson(300),
        stats.binom(5, 0.3, loc=2),
        stats.rv_discrete(values=([1, 4], [0.25, 0.75])),
    ],
    ids=lambda frozen: getattr(frozen, "dist", frozen).name,
)
def test_known_families_become_our_own_laws(frozen):
    law, x = as_law(frozen), frozen.ppf([0.1, 0.5, 0.9]) + 0.01
    assert not isinstance(law, FromDensity)
    assert law.mean == pytest.approx(frozen.mean(), rel=1e-12)
    assert law.ccdf(x) == pytest.approx(frozen.sf(x), rel=1e-8)


@pytest.mark.parametrize(
    "frozen",
    [stats.gamma(0.5, scale=3e-9), stats.lomax(1.5), stats.lognorm(0.1), stats.uniform(1, 2)],
    ids=lambda frozen: frozen.dist.name,
)
def test_a_wrapped_density_has_the_transform_of_its_law(frozen):
    wrapped, law = FromDensity(distribution=frozen, title="it"), as_law(frozen)
    z = np.array([1e-9, 1e-3j, 0.5 + 2j, 70j, 3 - 900j])
    assert wrapped.mean == pytest.approx(law.mean, rel=1e-14)
    assert wrapped.unit_moment(2) == pytest.approx(law.unit_moment(2), rel=1e-13)
    assert wrapped.kinks().tolist() == law.kinks().tolist()
    for found, true in zip(wrapped.transform(z), law.transform(z), strict=True):
        assert (np.abs(found - true) <= 1e-12 * np.minimum(np.abs(z), 1) + 1e-13 * abs(true)).all()


def test_a_family_that_we_lack():
    """SciPy's Burr XII law with c = 1 is Lomax's."""
    found = q.waiting_time(stats.burr12(1, 2.5), rho=0.9).ccdf(TIMES)
    assert_within_errors(found, q.waiting_time(q.Lomax(shape=2.5, scale=1), rho=0.9).ccdf(TIMES))
    assert (found.error < 1e-12).all()


def test_a_wrapped_density_knows_its_kinks_and_its_lack_of_a_mean():
    assert as_law(stats.triang(0.3)).kinks() == pytest.approx([0.3, 1.0], rel=1e-6)
    assert as_law(stats.halfcauchy()).mean == math.inf


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (stats.norm(5), "never negative"),
        (stats.gamma, "needs its parameters"),
        (stats.gamma(-1), "does not accept"),
        (stats.gamma([1, 2]), "one number"),
        (stats.zipf(3), "values that matter"),
        ("gamma", "a law must be"),
    ],
)
def test_distributions_that_are_refused(given, message):
    with pytest.raises(q.InputError, match=message):
        as_law(given)


def erlang_transform(s):
    return (1 + s) ** -2


@pytest.mark.parametrize("rho", [0.5, 0.9999])
@pytest.mark.parametrize("model", [q.busy_period, q.waiting_time])
def test_a_plain_transform_counts_what_it_loses_near_zero(model, rho):
    found = model(q.FromTransform(transform=erlang_transform, mean=2), rho=rho).ccdf(TIMES)
    assert_within_errors(found, model(q.Gamma(shape=2, mean=2), rho=rho).ccdf(TIMES))
    assert found.converged[:3].all()


def test_moments_win_those_digits_back():
    moments = [math.factorial(n + 1) for n in range(1, 9)]
    law = q.FromTransform(transform=erlang_transform, mean=2, moments=moments)
    wait, true = (q.waiting_time(s, rho=0.9999) for s in (law, q.Gamma(shape=2, mean=2)))
    assert float(wait.ccdf(1e5)) == pytest.approx(float(true.ccdf(1e5)), rel=1e-9)
    assert wait.ccdf(1e5).converged
    assert float(wait.mean()) == pytest.approx(float(true.mean()), rel=1e-14)


def test_a_moment_that_was_not_given_is_undefined():
    wait = q.waiting_time(q.FromTransform(transform=erlang_transform, mean=2), rho=0.5)
    with pytest.raises(q.UndefinedError, match="moments"):
        wait.mean()


def test_a_noisy_scalar_transform_with_kinks_is_still_honest():
    law = q.FromTransform(transform=lambda s: (1 - cmath.exp(-2 * s)) / (2 * s), mean=1)
    found = q.waiting_time(law, rho=0.9999).ccdf(TIMES)
    assert_within_errors(found, q.waiting_time(q.Uniform(high=2), rho=0.9999).ccdf(TIMES))
    assert (found.error[:4] < 1e-3).all()


def test_a_transform_gives_its_own_law_back():
    law, true = q.FromTransform(transform=erlang_transform, mean=2), stats.gamma(2)
    x = np.array([1e-5, 1.0, 6.0])
    for found, expected in ((law.ccdf, true.sf), (law.cdf, true.cdf), (law.pdf, true.pdf)):
        assert found(x) == pytest.approx(expected(x), rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"transform": 3, "mean": 2}, "must be a function"),
        ({"transform": math.exp, "mean": 2}, "complex number"),
        ({"transform": lambda s: 2 / (1 + s), "mean": 2}, "falls from 1"),
        ({"transform": erlang_transform, "mean": 1.99}, "about 2"),
        ({"transform": erlang_transform, "mean": 2.01}, "about 2"),
        ({"transform": erlang_transform, "mean": 2, "moments": [6, 24]}, "first must be the mean"),
        ({"transform": erlang_transform, "mean": 2, "moments": [2, 2]}, "rather than the variance"),
    ],
)
def test_transforms_that_are_refused(arguments, message):
    with pytest.raises(q.InputError, match=message):
        q.FromTransform(**arguments)


def test_a_bare_transform_has_its_area_from_zero():
    bare = q.FromTransform(transform=lambda s: (1 + s / 2) ** -2, mean=1)
    found, true = (
        q.last_departure(law, arrival_rate=5, horizon=4).nu() for law in (bare, q.Erlang(shape=2))
    )
    assert found.converged
    assert found.value == pytest.approx(true.value, rel=1e-10)
