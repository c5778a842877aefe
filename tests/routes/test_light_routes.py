"""The routes for smooth light tails, against stored values, closed forms and the oracle."""

import math

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from queuecli.laws.catalog import law_class
from tests.oracle.case import Case
from tests.oracle.light import true_log_value


def gamma(shape):
    return q.Gamma(shape=shape)


def distribution(law, rho, variable):
    if variable == "busy":
        return q.busy_period(law, rho=rho)
    if variable == "gim1":
        return q.busy_period(q.Exponential(), interarrival=law, rho=rho)
    return q.waiting_time(law, rho=rho, discipline=variable)


def assert_ten_digits(found, true_logs):
    error = np.abs(found.log_value - np.array(true_logs, dtype=float))
    assert np.all(error < 1e-10)
    assert np.all(error <= found.relative_error)
    assert np.all(found.converged)


H2 = q.Hyperexponential(probabilities=[0.9375, 0.0625], rates=[1.875, 0.125])
H3 = q.Hyperexponential(
    probabilities=[0.875, 0.124755859375, 0.000244140625], rates=[3.5, 0.24951171875, 0.0009765625]
)
RARE = q.Hyperexponential(
    probabilities=[0.9999999990686774, 9.313225746154785e-10],
    rates=[1.0000000586733222, 0.01562500091677066],
)
SECTION_6 = {"type": "gig", "p": -1.5, "b": 0.5, "scale": 3.0}

# Each value was confirmed in multiple precision, at two precisions or by two methods.
HARD_CASES = [
    (gamma(1), 0.9999, "busy", "ccdf", 264000000000.0, 1.8637385046279302e-296),
    (gamma(1), 0.01, "lifo", "ccdf", 1e-06, 9.9999900000050502e-3),
    (gamma(1), 0.9999, "lifo", "ccdf", 800000000.0, 4.2446764360997848e-7),
    (gamma(1), 0.5, "busy", "ccdf", 7690.0, 2.5691320751277189e-292),
    (gamma(0.1), 0.01, "fifo", "ccdf", 2000.0, 1.4178629484074637e-91),
    (gamma(0.1), 0.9999, "lifo", "ccdf", 440000000000.0, 6.8000528559531776e-96),
    (gamma(0.1), 0.5, "busy", "ccdf", 1e-06, 7.9027060401676254e-1),
    (gamma(2.5), 0.9999, "busy", "pdf", 56000000000.0, 3.4812976073479313e-104),
    (gamma(2.5), 0.9, "busy", "ccdf", 15.0, 1.2026954651710248e-1),
    (gamma(2.5), 0.9999, "busy", "ccdf", 150.0, 5.4976840205250858e-2),
    (gamma(10), 0.01, "busy", "ccdf", 15.0, 1.5861136888626904e-19),
    (gamma(10), 0.9999, "busy", "pdf", 4.0, 4.6462990314598305e-2),
    (gamma(10), 0.01, "fifo", "ccdf", 15.0, 1.8587351875200165e-31),
    (gamma(100), 0.01, "busy", "pdf", 1.5, 2.2009303005190409e-4),
    (gamma(100), 0.9, "busy", "pdf", 50.0, 9.5482711312846826e-4),
    (gamma(100), 0.01, "busy", "ccdf", 150.0, 1.0162863172113936e-231),
    (gamma(100), 0.9999, "busy", "ccdf", 133000000000.0, 1.7865452965479468e-295),
    (gamma(100), 0.5, "lifo", "ccdf", 3460.0, 8.8957345266447909e-293),
    (gamma(100), 0.01, "fifo", "ccdf", 15.0, 4.2854909861897576e-42),
    (gamma(100), 0.01, "busy", "pdf", 50.0, 6.0635671773009158e-78),
    (H2, 0.01, "busy", "pdf", 1860.0, 6.5719610223988193e-92),
    (H2, 0.9, "lifo", "ccdf", 50500.0, 7.7490025031374351e-18),
    (H3, 0.01, "busy", "pdf", 50.0, 3.9358327548787849e-7),
    (H3, 0.5, "busy", "ccdf", 161000.0, 1.1265755180410430e-19),
    (H3, 0.9, "lifo", "ccdf", 22500000.0, 5.0207253933206806e-93),
    (RARE, 0.01, "busy", "ccdf", 150.0, 9.2469214102890010e-11),
    (RARE, 0.5, "fifo", "ccdf", 150.0, 5.9060902631252438e-9),
]


@pytest.mark.parametrize(("law", "rho", "variable", "quantity", "t", "value"), HARD_CASES)
def test_hard_cases(law, rho, variable, quantity, t, value):
    assert_ten_digits(distribution(law, rho, variable).evaluate(quantity, t), math.log(value))


@pytest.mark.parametrize(
    ("law", "rho", "variable", "quantity", "t", "value"),
    [
        (gamma(4), 0.75, "busy", "pdf", 10, 0.0107468790666941),
        (gamma(4), 0.5, "busy", "ccdf", 1000, 1.59318910583948e-68),
        (gamma(2), 0.8, "gim1", "ccdf", 2000, 3.75714962835470e-17),
        (gamma(0.5), 0.8, "gim1", "pdf", 10, 0.0113359306843881),
        (gamma(0.5), 0.75, "lifo", "ccdf", 3000, 7.26617591922592e-20),
        (gamma(0.5), 0.75, "lifo", "pdf", 0.5, 0.286381437117417),
        (q.Gig(p=-1.5, b=0.5, scale=3), 0.75, "busy", "pdf", 10, 0.00722150260881617),
        (q.Gig(p=-1.5, b=0.5, scale=3), 0.5, "busy", "pdf", 1000, 2.37244947013365e-21),
    ],
)
def test_check_values_of_the_papers_formulas(law, rho, variable, quantity, t, value):
    assert_ten_digits(distribution(law, rho, variable).evaluate(quantity, t), math.log(value))


@pytest.mark.parametrize("rho", [0.01, 0.5, 0.9999])
@pytest.mark.parametrize("mean", [1e-9, 1e9])
def test_mm1_closed_forms(rho, mean):
    law, slack = q.Exponential(mean=mean), 1 - rho
    t = np.array([1e-280, 1e-12, 0.3, 7, 600 / slack])
    wait = distribution(law, rho, "fifo")
    assert_ten_digits(wait.ccdf(t * mean), math.log(rho) - slack * t)
    delay = q.waiting_time(law, rho=rho, given_wait=True)
    assert_ten_digits(delay.cdf(t[:3] * mean), np.log(-np.expm1(-slack * t[:3])))
    with mp.workdps(40):
        root = mp.sqrt(rho)
        density = [
            mp.log(mp.besseli(1, 2 * x * root) / (x * root * mean)) - (1 + mp.mpf(rho)) * x
            for x in map(mp.mpf, t)
        ]
    assert_ten_digits(distribution(law, rho, "busy").pdf(t * mean), density)


@pytest.mark.parametrize(
    ("law", "rho", "variable", "quantity", "t"),
    [
        ({"type": "gamma", "shape": 100}, 0.5, "busy", "cdf", 0.05),
        ({"type": "gamma", "shape": 2.5}, 0.5, "busy", "pdf", 1e-250),
        ({"type": "gamma", "shape": 3}, 0.4, "gim1", "cdf", 1e-12),
        ({"type": "gamma", "shape": 1000}, 0.6, "lifo", "ccdf", 7.3),
        ({"type": "inverse-gaussian", "scv": 0.5, "mean": 1}, 0.5, "busy", "cdf", 2e-3),
        ({"type": "hypoexponential", "rates": [2, 2, 2 + 1e-9]}, 0.3, "fifo", "pdf", 40),
        (
            {"type": "phase-type", "initial": [1, 0], "generator": [[-2, 2], [1, -3]]},
            0.9,
            "lifo",
            "ccdf",
            9e4,
        ),
        (SECTION_6, 0.1, "fifo", "pdf", 7000),
        (SECTION_6, 0.1, "busy", "ccdf", 7000),
    ],
)
def test_awkward_corners_against_the_oracle(law, rho, variable, quantity, t):
    parameters = dict(law)
    service = law_class(parameters.pop("type"))(**parameters)
    found = distribution(service, rho, variable).evaluate(quantity, t)
    assert_ten_digits(found, true_log_value(Case("", law, rho, variable, quantity, t)))


def served_terms(shape, rho, t, count):
    """Terms of the density (2.22) of Abate and Whitt (1995), for gamma service."""
    for n in range(1, count):
        order = mp.mpf(n * shape)
        logs = (n - 1) * mp.log(rho * t) + order * mp.log(shape * t) - (rho + shape) * t
        yield mp.exp(logs - mp.loggamma(n + 1) - mp.loggamma(order)) / t


@pytest.mark.parametrize(("shape", "t"), [(1000, 1.5), (1000, 20.5), (10**6, 3.002), (10**6, 3.02)])
def test_a_peaked_density_keeps_its_troughs(shape, t):
    with mp.workdps(40):
        truth = mp.log(mp.fsum(served_terms(shape, mp.mpf(0.5), mp.mpf(t), 40)))
    found = distribution(gamma(shape), 0.5, "busy").pdf(t)
    assert abs(found.log_value - truth) <= found.relative_error < 1e-8


def test_revivals_are_summed():
    """Midway between its steps, a very peaked law gives the Borel tail of constant service."""
    rho, served = 0.9, np.arange(1, 51)
    borel = sum(
        math.exp(-rho * n) * (rho * n) ** (n - 1) / math.factorial(n) for n in served.tolist()
    )
    found = distribution(gamma(1e6), rho, "busy").ccdf(50.5)
    assert found.converged
    assert float(found) == pytest.approx(1 - borel, rel=1e-5)


def test_revivals_of_a_mixture_are_found():
    """The same law as a mixture has no monotone modulus to rely on."""
    t = np.array([0.7, 12.5, 300.25])
    mixture = q.Mixture(components=[gamma(3000), gamma(3000)], weights=[0.5, 0.5])
    expected = distribution(gamma(3000), 0.9, "busy").ccdf(t).value
    assert distribution(mixture, 0.9, "busy").ccdf(t).value == pytest.approx(expected, rel=1e-10)


def test_the_logarithm_answers_at_any_time():
    t = np.array([1e13, 1e40, 1e300])
    found = distribution(q.Exponential(), 0.25, "busy").logccdf(t)
    # The asymptote (2.10) of Abate and Whitt (1995).
    expected = -t / 4 - 1.5 * np.log(t) + math.log(4 * math.sqrt(2 / math.pi))
    assert found.value == pytest.approx(expected, rel=1e-13)
    assert found.converged.all()


def test_a_value_does_not_depend_on_its_neighbours():
    t = np.array([900, 0.01, 3, 900, 1e-40, 3.1])
    together = distribution(gamma(4), 0.5, "busy").ccdf(t)
    alone = [float(distribution(gamma(4), 0.5, "busy").ccdf(x)) for x in t]
    assert np.all(np.abs(together.value - alone) <= together.error)
