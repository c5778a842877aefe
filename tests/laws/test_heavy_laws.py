"""What the shared law tests leave out: the cut, far points, and the parameters' forms."""

import math

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from tests.oracle.heavy_laws import law_transform

POINTS = np.array([1e-7, 1e-3j, 0.2 + 0.1j, 0.9j, 2 - 5j, 40.0])


@pytest.mark.parametrize(
    ("kind", "key", "value"),
    [
        *(("lomax", "shape", shape) for shape in (1.01, 2.0, 40.0)),
        *(("weibull", "shape", shape) for shape in (0.3, 0.8, 0.99, 3.0)),
        *(("lognormal", "scv", scv) for scv in (0.004, 0.25, 100.0)),
    ],
)
def test_transform_keeps_its_digits_in_every_form(kind, key, value):
    found = getattr(q, kind.title())(**{key: value}).transform(POINTS)
    with mp.workdps(35):
        _, g = law_transform({"type": kind, key: value})
        true = [(g(z), z) for z in map(mp.mpc, POINTS)]
        forms = [[complex(form) for form in (v, 1 - v, v - 1 + z)] for v, z in true]
    assert np.transpose(found[:3]) == pytest.approx(np.array(forms), rel=5e-14, abs=0)


@pytest.mark.parametrize(
    "law",
    [q.Lomax(shape=2.5), q.Weibull(shape=0.4), q.Weibull(shape=0.97), q.Lognormal(scv=0.3)],
    ids=str,
)
def test_the_jump_is_the_imaginary_part_where_both_can_be_seen(law):
    cut = law.cut()
    x = cut.length * np.array([0.97, 1.0])
    jump, g = cut.jump(x), law.transform(-x + 0j)
    size = np.exp(jump.log_size)
    assert math.pi * size == pytest.approx(-g.value.imag, rel=1e-9)
    assert math.pi * size * jump.elasticity / x == pytest.approx(g.slope.imag, rel=1e-9)


def test_the_jump_outlives_underflow():
    """At shape 1/2 the exponentials are mixed by Levy's law."""
    x = np.array([1e-2, 1e-9, 1e-200])
    jump = q.Weibull(shape=0.5).cut().jump(x)
    assert jump.log_size == pytest.approx(-0.5 / x - np.log(2 * math.pi * x) / 2, rel=1e-14)
    assert jump.elasticity == pytest.approx(0.5 / x - 0.5, rel=1e-14)


def test_lognormal_says_which_form_it_was_given():
    by_logarithm = q.Lognormal(mu=1, sigma=2)
    assert by_logarithm.mean == pytest.approx(math.exp(3), rel=1e-15)
    assert by_logarithm.describe().startswith("lognormal (mu 1, sigma 2 of the logarithm")
    assert q.Lognormal(mean=3, scv=4).describe().startswith("lognormal (mean 3, scv 4;")


def test_lomax_may_have_no_mean():
    law = q.Lomax(shape=0.5, scale=2)
    assert law.mean == math.inf
    assert "(1 + x/scale)^-shape" in law.describe()
    assert law.area(np.array([0.0]), np.array([6.0])).value == pytest.approx([4.0], rel=1e-15)
    with pytest.raises(q.OverloadError, match="no finite mean"):
        q.busy_period(law, rho=0.5)


def test_mixture_passes_on_its_components_facts():
    inner = q.Mixture(components=[q.Deterministic(mean=2), q.Exponential()], weights=[0.5, 0.5])
    parts = [inner, q.Deterministic(mean=2), q.Exponential(mean=3, shift=1), q.Lomax(shape=2)]
    law = q.Mixture(components=parts, weights=[0.5, 0.25, 0.25, 0])
    assert law.mean == 2.25
    assert np.array(law.atoms()).tolist() == [[2.0], [0.5]]
    assert law.kinks().tolist() == [1.0, 2.0]
    assert law.decay_rate == pytest.approx(2.25 / 3)
    assert law.exponential_tail() == pytest.approx((0.25 * math.exp(1 / 3), 1 / 3))
    assert law.power_tail() is None
    assert law.cut() is None
    assert (inner.wait_tolerance, inner.busy_tolerance) == (1e-6, 1e-4)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: q.Lomax(shape=1), "give its scale"),
        (lambda: q.Lognormal(mean=1, sigma=1), "one of the two pairs"),
        (lambda: q.Lognormal(mean=1), "one of the two pairs"),
        (lambda: q.Lognormal(mu=1, sigma=300), "of the logarithm"),
        (lambda: q.Lognormal(mu=900, sigma=1), "too large"),
        (lambda: q.Weibull(shape=1e-3), "shape from"),
        (lambda: q.Weibull(shape=2, mean=1, scale=1), "only one of"),
        (lambda: q.Mixture(components=[q.Exponential()], weights=[0.5, 0.5]), "one weight for"),
        (lambda: q.Mixture(components=[3], weights=[1]), "a law must be"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(q.InputError, match=message):
        build()


@pytest.mark.parametrize("shape", [1.5, 2.1, 2.7, 3.3])
def test_a_lomax_transform_keeps_its_stated_roundings_far_from_zero(shape):
    law, z = q.Lomax(shape=shape), np.array([4, 100 + 300j, 1e6])
    with mp.workdps(40):
        scaled = [mp.mpc(point) * (mp.mpf(shape) - 1) for point in z]
        true = [complex(shape * mp.exp(x) * mp.expint(mp.mpf(shape) + 1, x)) for x in scaled]
    allowed = law.transform_roundings * np.finfo(float).eps
    assert law.transform(z).value == pytest.approx(true, rel=allowed, abs=0)


@pytest.mark.parametrize(
    ("shape", "t"), [(60, [0.02, 0.5, 1.0387]), (120, [0.364, 0.9]), (300, [0.4867, 0.916])]
)
def test_a_peaked_weibull_law_is_the_busy_period_of_an_idle_queue(shape, t):
    law = q.Weibull(shape=shape)
    found = q.busy_period(law, rho=1e-30).pdf(t)
    assert found.converged.all()
    assert np.all(np.abs(found.value - law.pdf(np.array(t))) <= found.error)
