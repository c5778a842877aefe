"""Values of the papers' lesser formulas, computed independently in high precision."""

import math

import numpy as np
import pytest

import queuecli as q
from queuecli.approximations.brownian import log_h1, log_h1_descent

ERLANG_4 = q.busy_period(q.Erlang(shape=4), rho=0.75)
SECTION_6 = q.Gig(p=-1.5, b=0.5, scale=3)
ONE = np.ones(1)


def standard_asymptote_weight(t):
    tail = ERLANG_4.approximation("standard-asymptotic").ccdf(t).value
    return tail * t**1.5 * math.exp(t / ERLANG_4.tail_parameters().tau)


def blanc(shape):
    return q.busy_period(q.Gamma(shape=shape), rho=0.8)


def blanc_dual(law, **options):
    return q.busy_period(q.Exponential(), interarrival=law, rho=0.8, **options)


def borel_atom(n):
    return -np.diff(q.busy_period(q.Deterministic(), rho=0.75).ccdf([n - 1, n]).value)[0]


CHECKS = {
    "1995 (2.2)": (lambda: borel_atom(10), 0.0114440493878231),
    "1995 (2.4)": (lambda: np.exp(log_h1(100 * ONE))[0], 1.49491205091787e-25),
    "1995 (2.14)": (lambda: np.exp(log_h1_descent(ONE))[0], 0.241970724519143),
    "1995 (2.18)": (lambda: standard_asymptote_weight(10), 15.6372217116847),
    "1995 (4.13)": (
        lambda: ERLANG_4.tail_parameters().alpha * ERLANG_4.tail_parameters().beta / 2,
        40.2999376885492,
    ),
    "1995 (6.1)": (lambda: SECTION_6.pdf(ONE)[0], 0.350098998203445),
    "1995 (6.2)": (lambda: SECTION_6.transform(ONE + 0j).value[0].real, 0.507818834260256),
    "1999 (3.2)": (
        lambda: q.explicit_wait(q.Emig(mu=2, damped=True), variable="service").moment(3).value,
        51 / 216,
    ),
    "2002 density, shape 2": (lambda: blanc(2).pdf(10).value, 0.0105113546627683),
    "2002 density, shape 1/2": (lambda: blanc(0.5).pdf(10).value, 0.00759476215609104),
    "2002 far tail": (lambda: blanc(2).ccdf(2000).value, 2.36973246908171e-17),
    # The mean number served in GI/M/1 is 1 / (1 - c).
    "2002 c, shape 1/2": (
        lambda: 1 - 1 / blanc_dual(q.Gamma(shape=0.5), variable="number-served").mean().value,
        0.863324958071080,
    ),
    "2002 c, deterministic": (
        lambda: 1 - 1 / blanc_dual(q.Deterministic(), variable="number-served").mean().value,
        0.628629796496947,
    ),
    "2007 (5.1)": (
        lambda: q.Hypoexponential(mean=1, scv=0.6).exponential_tail().weight,
        1.61803398874989,
    ),
    "2007 (5.1), rate": (
        lambda: q.Hypoexponential(mean=1, scv=0.6).exponential_tail().decay,
        1.38196601125011,
    ),
}


@pytest.mark.parametrize("name", CHECKS)
def test_check_value(name):
    compute, expected = CHECKS[name]
    assert compute() == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("method", ["asymptotic-normal", "standard-asymptotic"])
def test_an_asymptote_tells_the_constants_that_it_rests_on(method):
    law = q.Gamma(shape=0.5)
    lifo = q.waiting_time(law, rho=0.75, discipline="lifo").approximation(method)
    busy = q.busy_period(law, rho=0.75).approximation(method)
    found = [busy.evaluate("zeta"), *map(lifo.evaluate, ("zeta", "tau", "omega"))]
    expected = [0.0872590938881717, 0.0872590938881717, 1 / 0.0117772816645150, 48.7143297412913]
    assert [each.value for each in found] == pytest.approx(expected, rel=1e-12)
