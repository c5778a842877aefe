import numpy as np
import pytest
from scipy import stats

from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.values import Values

LEVELS = np.array([1e-200, 1e-12, 1e-3, 0.3, 0.5, 0.99, 0.999])


def quantiles(logcdf, logccdf, below, above=None, *, scale=1.0, error=1e-15):
    below = np.array(below, ndmin=1)
    with np.errstate(all="ignore"):
        return find_quantiles(
            lambda t: Values.from_log(logcdf(t), error, "test"),
            lambda t: Values.from_log(logccdf(t), error, "test"),
            below,
            1 - below if above is None else np.array(above, ndmin=1),
            scale,
        )


@pytest.mark.parametrize(
    "law", [stats.expon(), stats.lognorm(2), stats.lomax(1.1), stats.weibull_min(30, scale=1e9)]
)
def test_smooth_laws_agree_with_scipy_within_the_error(law):
    found = quantiles(law.logcdf, law.logsf, LEVELS)
    assert np.all(abs(found.value / law.ppf(LEVELS) - 1) <= found.relative_error)
    assert found.relative_error.max() < 1e-11


def test_levels_beyond_one_minus_epsilon():
    law = stats.lomax(1.5)
    found = quantiles(law.logcdf, law.logsf, [1.0, 1.0], [1e-17, 1e-250])
    assert found.value == pytest.approx(law.isf([1e-17, 1e-250]), rel=1e-12)


def test_a_smooth_tail_takes_few_calls():
    law, calls = stats.gamma(0.5), []

    def logsf(t):
        calls.append(t.size)
        return law.logsf(t)

    quantiles(law.logcdf, logsf, [0.5, 0.9, 0.99, 0.999], error=1e-13)
    assert len(calls) <= 4


def test_quantiles_land_exactly_on_atoms():
    law = stats.geom(0.3)

    def steps(t):
        return np.floor(t * 10 * (1 + 4e-16))

    levels = np.array([1e-5, 0.2, 0.6, 0.9, 0.999999])
    found = quantiles(lambda t: law.logcdf(steps(t)), lambda t: law.logsf(steps(t)), levels)
    assert found.value.tolist() == (law.ppf(levels) / 10).tolist()


def test_the_atom_at_zero_and_the_ends():
    found = quantiles(
        lambda t: np.log1p(-0.8 * np.exp(-t)), lambda t: np.log(0.8) - t, [0, 0.005, 0.2, 0.6, 1]
    )
    assert found.value == pytest.approx([0, 0, 0, np.log(2), np.inf], rel=1e-14, abs=0)


def test_the_error_of_the_tail_reaches_the_quantile():
    found = quantiles(stats.expon.logcdf, lambda t: 1e-6 - t, 0.9, error=1e-6)
    true_error = abs(found.value[0] - np.log(10))
    assert true_error <= found.error[0] < 10 * true_error


def test_a_level_below_what_the_tail_resolves_is_not_vouched_for():
    def ccdf(t):
        return Values.from_absolute(np.exp(-t), 1e-12, "test")

    with np.errstate(all="ignore"):
        found = find_quantiles(ccdf, ccdf, np.ones(2), np.array([1e-6, 1e-30]), 1.0)
    assert found.relative_error[0] < 1e-6
    assert found.relative_error[1] >= 1


def test_a_tail_that_is_unknown_gives_no_quantile():
    def ccdf(t):
        return Values.unknown(t.size)

    with np.errstate(all="ignore"):
        found = find_quantiles(ccdf, ccdf, np.array([0.5]), np.array([0.5]), 1.0)
    assert found.relative_error[0] == np.inf
