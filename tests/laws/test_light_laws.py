"""What is particular to the gamma, phase-type and gig families."""

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from tests.oracle.light_laws import unit_law

POINTS = np.array([1e-9, -0.04, 1 + 3j, 0.1j, 20 + 1j])


@pytest.mark.parametrize("stages", [1, 5, 40])
def test_equal_phases_are_an_erlang_law(stages):
    erlang, x = q.Erlang(shape=stages, rate=3), np.array([1e-3, 0.9, 50, 1e4, 1e18])
    generator = 3 * (np.eye(stages, k=1) - np.eye(stages))
    phases = q.PhaseType(initial=np.eye(stages)[0], generator=generator)
    for law in (phases, q.Hypoexponential(rates=[3] * stages)):
        np.testing.assert_allclose(law.logccdf(x), erlang.logccdf(x), rtol=1e-12)
        np.testing.assert_allclose(law.pdf(x), erlang.pdf(x), rtol=1e-12)
        np.testing.assert_allclose(law.transform(POINTS), erlang.transform(POINTS), rtol=1e-13)
        assert (law.exponential_tail() is None) == (stages > 1)


@pytest.mark.parametrize(("size", "speed"), [(3, 2.0**26), (30, 2.0**16)])
def test_a_stiff_cycle_with_one_exit_rate_is_exponential(size, speed):
    jumps = np.random.default_rng(1).integers(1, 64, (size, size)) * speed * (1 - np.eye(size))
    law = q.PhaseType(initial=np.eye(size)[0] / 4, generator=jumps - np.diag(jumps.sum(axis=1) + 2))
    assert law.mean == pytest.approx(1 / 8, rel=1e-14)
    assert law.atoms()[1] == [0.75]
    assert law.exponential_tail() == pytest.approx((0.25, 2), rel=1e-11)
    assert law.ccdf(np.array([100.0])) == pytest.approx(np.exp(-200) / 4, rel=1e-10, abs=0)
    expected = POINTS / (1 + 4 * POINTS)
    np.testing.assert_allclose(law.transform(POINTS).complement, expected, rtol=1e-13)


@pytest.mark.parametrize(("p", "b"), [(-1.5, 0.5), (2.3, 1e-4), (-30.2, 3), (0, 1)])
def test_no_form_of_the_gig_transform_cancels(p, b):
    with mp.workdps(40):
        transform = unit_law({"type": "gig", "p": p, "b": b, "scale": 1}).transform
        pairs = [(z, *transform(z)) for z in map(mp.mpc, POINTS)]
        expected = [[g, 1 - g, g - 1 + z, slope, 1 + slope] for z, g, slope in pairs]
    found = q.Gig(p=p, b=b).transform(POINTS)
    np.testing.assert_allclose(found, np.array(expected, dtype=complex).T, rtol=1e-13)


def test_the_gamma_tail_outlives_underflow():
    expected = float(mp.log(mp.gammainc(2.5, 5000, regularized=True)))
    found = q.Gamma(shape=2.5, rate=1).logccdf(np.array([5000.0]))
    assert found == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("kind", "scv"),
    [(q.Hypoexponential, 0.6), (q.Hypoexponential, 0.07), (q.Hyperexponential, 1e6)],
)
def test_two_moments_are_matched(kind, scv):
    law = kind(mean=3, scv=scv)
    assert (law.unit_moment(1), law.unit_moment(2)) == pytest.approx((1, 1 + scv), rel=1e-13)


@pytest.mark.parametrize(
    ("kind", "parameters", "words"),
    [
        (q.Erlang, {"shape": 2.5}, "whole number"),
        (q.Gamma, {"shape": 1e300, "scale": 1e300}, "too large"),
        (q.Hyperexponential, {"scv": 0.5}, "1 or more"),
        (q.Hyperexponential, {"probabilities": [1], "rates": [1, 2]}, "one of each"),
        (q.Hypoexponential, {"scv": 1e-4}, "limit"),
        (q.PhaseType, {"initial": [1, 0], "generator": [[-1, 1], [1, -1]]}, "never ends"),
        (q.PhaseType, {"initial": [1, 0], "generator": [[-1, 2], [0, -1]]}, "row 1"),
        (q.PhaseType, {"initial": [1, 0], "generator": [[-1]]}, "2 rows"),
        (q.PhaseType, {"initial": [0.7, 0.7], "generator": [[-1, 0], [0, -1]]}, "at most 1"),
    ],
)
def test_bad_parameters_are_explained(kind, parameters, words):
    with pytest.raises(q.InputError, match=words):
        kind(**parameters)
