import math

import numpy as np
import pytest

from queuecli.numerics.quadrature import integrate
from queuecli.numerics.sums import range_sums
from queuecli.numerics.values import Values


def of_log(function):
    return lambda x, _: Values.from_log(function(x), 0.0, "test")


@pytest.mark.parametrize(
    ("log_integrand", "edges", "log_integral"),
    [
        (lambda x: -x, [0, 1, math.inf], 0.0),
        (lambda x: -x, [0, 1e30], 0.0),
        (lambda x: -x, [5000, math.inf], -5000.0),
        (lambda x: 100 * np.log(x) - x, [0, 1, math.inf], math.lgamma(101)),
        (lambda x: -0.5 * np.log(x), [0, 4], math.log(4)),
        (lambda x: -1.0078125 * np.log1p(x), [0, 1, math.inf], math.log(128)),
        (lambda x: -(x**2), [-30, 30], math.log(math.pi) / 2),
        (lambda x: np.log(1.0 * (x < 1e-3)), [0, 1], math.log(1e-3)),
        (lambda x: np.log(np.floor(x)), [0, 1, 2, 2, 3], math.log(3)),
        (lambda x: np.logaddexp(-x, -x / 1e12 - math.log(1e12)), [0, 1, math.inf], math.log(2)),
    ],
)
def test_an_integral_is_within_its_small_error(log_integrand, edges, log_integral):
    found = integrate(of_log(log_integrand), edges)
    assert abs(found.log_value[0] - log_integral) <= found.relative_error[0] < 2e-11


def test_each_row_keeps_its_own_relative_accuracy():
    rates = np.logspace(-9, 9, 19)
    edges = np.tile([0, 1, math.inf], (rates.size, 1))
    found = integrate(lambda x, row: Values.from_log(-rates[row] * x, 0.0, "test"), edges)
    np.testing.assert_allclose(found.value, 1 / rates, rtol=1e-13)


def test_the_error_of_the_integrand_is_passed_on():
    found = integrate(lambda x, _: Values.from_relative(x, 1e-6, "test"), [0, 1])
    assert found.relative_error[0] == pytest.approx(1e-6, rel=1e-3)


def test_a_spent_budget_shows_in_the_error():
    found = integrate(of_log(lambda x: np.log(2 + np.sin(1e5 * x))), [0, 1], max_splits=5)
    assert abs(found.value[0] - 2) < found.error[0]


def test_an_unknown_integrand_or_a_divergent_integral_is_unknown():
    assert integrate(lambda x, _: Values.unknown(x.size), [0, 1]).relative_error[0] == math.inf
    assert integrate(of_log(lambda x: -0.9 * np.log(x)), [1, math.inf]).error[0] == math.inf


def test_an_empty_range_is_exactly_zero():
    found = integrate(of_log(lambda x: -x), [2, 2])
    assert (found.value[0], found.error[0]) == (0, 0)


def test_range_sums_keep_small_terms_beside_large_ones():
    terms = 10.0 ** np.random.default_rng(1).uniform(-30, 30, 37)
    first, stop = np.triu_indices(38, 1)
    found = range_sums(Values.from_relative(terms, 1e-16, "test"), first, stop, "test")
    expected = [math.fsum(terms[i:j]) for i, j in zip(first, stop, strict=True)]
    np.testing.assert_allclose(found.value, expected, rtol=1e-13)
