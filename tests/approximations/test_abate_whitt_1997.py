"""Check values for Abate and Whitt (1997): gamma service of shape 1/2, at rho 0.75."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import queuecli as q
from queuecli.approximations.brownian import log_h1, log_h1_tail
from queuecli.errors import UndefinedError
from queuecli.numerics.gauss import gauss_panels


def example(discipline="lifo", *, rho=0.75, mean=1.0, **options):
    return q.waiting_time(q.Gamma(shape=0.5, mean=mean), rho=rho, discipline=discipline, **options)


def test_exact_tail_and_density():
    assert_allclose(example().ccdf([5, 3000]), [0.173454923280178, 7.26617591922592e-20], 1e-11)
    assert_allclose(example().pdf([0.5, 5]), [0.286381437117417, 0.0245078705561540], 1e-11)


def test_deterministic_service():
    wait = q.waiting_time(q.Deterministic(), rho=0.75, discipline="lifo")
    assert_allclose(wait.ccdf(2.5), 0.129793160076893, rtol=1e-11)
    assert_allclose(wait.pdf(2.5), 0.0404353916485651, rtol=1e-11)
    assert_allclose(wait.evaluate("zeta"), -math.log(0.75), rtol=1e-13)


def test_the_transform_of_the_emptiness_probability():
    t, weights = gauss_panels([0, *2.0 ** np.arange(-24, 7)], 12)
    emptiness = 0.25 + example().ccdf(t).value
    assert_allclose(np.exp(-t) * emptiness @ weights, 0.734604627529281, rtol=1e-11)


def test_h1():
    t = np.array([1.0, 4.0])
    assert_allclose(np.exp(log_h1(t)), [0.166630941175373, 0.00849070261682964], rtol=1e-13)
    assert_allclose(-np.expm1(log_h1_tail(t[:1])), 0.849320433312458, rtol=1e-13)


@pytest.mark.parametrize("unit", [1.0, 1e-6, 250.0])
def test_tail_constants_in_the_users_unit(unit):
    found = [float(example(mean=unit).evaluate(name)) for name in ("zeta", "tau", "omega")]
    true = [0.0872590938881717 / unit, unit / 0.0117772816645150, 48.7143297412913 * unit**1.5]
    assert_allclose(found, true, rtol=1e-12)


def test_other_disciplines_say_whose_constants_these_are():
    assert example().evaluate("tau").notes is None
    assert "LIFO" in example("fifo").evaluate("tau").notes


@pytest.mark.parametrize("unit", [1.0, 1e-6])
@pytest.mark.parametrize(
    ("method", "true"),
    [
        ("heavy-traffic", [0.199975850492610, 0.00384145201598587]),
        ("standard-asymptotic", [2.31767612197973, 0.00508783376815306]),
        ("asymptotic-normal", [0.181874318048174, 0.00283541926986875]),
    ],
)
def test_tail_approximations(method, true, unit):
    t = unit * np.array([5, 120])
    assert_allclose(example(mean=unit).approximation(method).ccdf(t), true, rtol=1e-12)
    delayed = example(mean=unit, given_wait=True).approximation(method)
    assert_allclose(delayed.ccdf(t), np.divide(true, 0.75), rtol=1e-12)
    assert_allclose(delayed.iccdf(true[1] / 0.75), t[1], rtol=1e-10)


def ratio(model, method, quantity, at):
    approximate, exact = model.approximation(method), model
    return np.exp(
        approximate.evaluate(quantity, at).log_value - exact.evaluate(quantity, at).log_value
    )


def test_ratios_to_the_exact_tail():
    assert_allclose(
        ratio(example(), "standard-asymptotic", "ccdf", [360, 3000]), [1.31, 1.04], 5e-3
    )
    assert_allclose(ratio(example(), "asymptotic-normal", "ccdf", 360), 1.0012, rtol=5e-5)
    for rho, true in ((0.9, 0.933), (0.99, 0.994)):
        found = 1 / ratio(example(rho=rho), "heavy-traffic", "ccdf", 3 / (1 - rho) ** 2)
        assert_allclose(found, true, atol=5e-4)


def test_the_asymptote_oscillates_for_deterministic_service():
    wait = q.waiting_time(q.Deterministic(), rho=0.5, discipline="lifo")
    found = ratio(wait, "standard-asymptotic", "ccdf", [1000, 1000.5])
    assert_allclose(found, [1.049, 0.989], atol=5e-4)


@pytest.mark.parametrize("method", ["standard-asymptotic", "asymptotic-normal"])
def test_the_densitys_asymptote(method):
    assert_allclose(ratio(example(), method, "pdf", 1e6), 1, rtol=1e-3)


@pytest.mark.parametrize(
    ("discipline", "method", "true"),
    [
        ("fifo", None, [4.5, 55.5, 1030.5, 25528.5]),
        ("lifo", None, [4.5, 222, 28476, 6054048, 1800342720, 688147280640]),
        ("random", None, [4.5, 88.8, 3614.13, 244549.275428571]),
        ("lifo", "heavy-traffic", [4.5, 162, 17496, 3149280]),
        ("lifo", "catalan", [4.5, 222, 32976, 8169120]),
        ("fifo", "heavy-traffic", [4.5, 40.5, 546.75, 9841.5]),
        ("random", "heavy-traffic", [4.5, 81, 3280.5, 236196]),
    ],
)
def test_moments(discipline, method, true):
    model = example(discipline).approximation(method) if method else example(discipline)
    assert_allclose(model.moment(range(1, len(true) + 1)), true, rtol=1e-13)


def test_the_moments_of_the_emptiness_transform():
    """(6.4): those of the busy period's excess, times rho."""
    busy = q.busy_period(q.Gamma(shape=0.5), rho=0.75)
    excess = busy.moment([2, 3, 4, 5]).value / np.array([2, 3, 4, 5]) / float(busy.mean())
    assert_allclose(0.75 * excess, [18, 1536, 244800, 58226688], rtol=1e-13)


@pytest.mark.parametrize(
    ("discipline", "method", "true"),
    [
        ("lifo", "heavy-traffic", 0.9978),
        ("lifo", "catalan", 1.0011),
        ("fifo", "heavy-traffic", 0.9967),
        ("random", "heavy-traffic", 1.0007),
    ],
)
def test_fourth_moments_in_heavy_traffic(discipline, method, true):
    assert_allclose(ratio(example(discipline, rho=0.999), method, "moment", 4), true, atol=5e-5)


@pytest.mark.parametrize("quantity", ["ccdf", "pdf"])
@pytest.mark.parametrize("discipline", ["fifo", "lifo", "random"])
def test_heavy_traffic_limits_are_reached(discipline, quantity):
    t = 3e8 if discipline == "lifo" else 3e4
    assert_allclose(ratio(example(discipline, rho=0.9999), "heavy-traffic", quantity, t), 1, 2e-3)


@pytest.mark.parametrize("quantity", ["ccdf", "pdf"])
def test_cramer_lundberg(quantity):
    assert_allclose(ratio(example("fifo", mean=2), "standard-asymptotic", quantity, 400), 1, 1e-11)


@pytest.mark.parametrize(
    ("law", "options", "method", "reason"),
    [
        (q.Lomax(shape=1.5), {"discipline": "lifo"}, "heavy-traffic", "finite variance"),
        (q.Lomax(shape=5), {"discipline": "lifo"}, "asymptotic-normal", "no root"),
        (q.Lomax(shape=5), {}, "standard-asymptotic", "no root"),
        (q.Exponential(), {}, "catalan", "not a formula for first in"),
        (q.Exponential(), {"discipline": "preemptive-lifo"}, "heavy-traffic", "not a formula"),
        (q.Exponential(), {"variable": "response"}, "heavy-traffic", "not the response"),
    ],
)
def test_outside_its_assumptions_an_approximation_says_why(law, options, method, reason):
    with pytest.raises(UndefinedError, match=reason):
        q.waiting_time(law, rho=0.5, **options).approximation(method)
