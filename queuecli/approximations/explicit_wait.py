"""The asymptotes of Abate and Whitt (1999), for the wait and for the service and excess laws."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from queuecli import limits
from queuecli.distribution.approximation import Formulas
from queuecli.errors import InputError, UndefinedError
from queuecli.laws.checks import positive
from queuecli.laws.emig import Emig
from queuecli.numerics.arrays import Floats
from queuecli.numerics.erfcx_differences import log_decline, log_divided_difference
from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.curves import from_zero, solved
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver

Laws = Sequence[tuple[float, Emig]]

_CLOSED_FORM_ERROR = 1e-14


def one_term(reach: float) -> Formulas:
    """P(W > t) ~ sqrt(reach / (pi t))."""
    return Formulas(
        logccdf=lambda t: (np.log(reach / np.pi) - np.log(t)) / 2,
        logpdf=lambda t: (np.log(reach / (4 * np.pi)) - 3 * np.log(t)) / 2,
        quantile=lambda _, above: reach / np.pi / above / above,
        moment=lambda _: math.inf,
    )


def two_term(reach: float, correction: float) -> Formulas:
    """(5.4), with its bracket on the one-term asymptote."""
    return Formulas(
        ccdf=lambda t: np.sqrt(reach / (np.pi * t)) * (1 - correction / t),
        pdf=lambda t: np.sqrt(reach / (4 * np.pi * t)) / t * (1 - 3 * correction / t),
    )


def heavy_traffic(reach: float) -> Formulas:
    """P(W > t) ~ erfcx(sqrt(t / reach)), (6.2) and (6.3)."""

    def logccdf(t: Floats) -> Floats:
        # erfcx(b) is the divided difference of z erfcx(z) between 0 and b.
        return np.where(np.isinf(t), -np.inf, log_divided_difference(0.0, np.sqrt(t / reach)))

    def quantile(below: Floats, above: Floats) -> Floats:
        return find_quantiles(
            lambda t: Values.from_relative(-np.expm1(logccdf(t)), _CLOSED_FORM_ERROR, ""),
            lambda t: Values.from_log(logccdf(t), _CLOSED_FORM_ERROR, ""),
            below,
            above,
            reach,
        ).value

    return Formulas(
        logccdf=logccdf,
        logpdf=lambda t: log_decline(0.0, np.sqrt(t / reach)) - np.log(reach),
        quantile=quantile,
        moment=lambda _: math.inf,
    )


def inversion(queue: Queue) -> Formulas:
    """The Pollaczek-Khinchine transform (2.9), inverted numerically as for any other law."""
    delay = from_zero(
        solved(Solver(queue, Variable.FIFO_DELAY)),
        lambda: Values.exact(queue.slack / queue.law.mean),
    )

    def ccdf(t: Floats) -> Values:
        return delay(Quantity.CCDF, t).times(queue.load)

    def logarithm(quantity: Quantity, t: Floats) -> Floats:
        found = _known(delay(quantity, np.where(np.isinf(t), 0.0, t))).times(queue.load)
        return np.where(np.isinf(t), -np.inf, found.log_value)

    def quantile(below: Floats, above: Floats) -> Floats:
        scale = queue.law.mean / queue.slack**2
        found = find_quantiles(lambda t: ccdf(t).complement(), ccdf, below, above, scale)
        return _known(found).value

    return Formulas(
        logccdf=lambda t: logarithm(Quantity.CCDF, t),
        logpdf=lambda t: logarithm(Quantity.PDF, t),
        quantile=quantile,
    )


def _known(values: Values) -> Values:
    if (values.relative_error > 0.01).any():
        raise UndefinedError("numerical inversion gives no reliable digits here")
    return values


def wait_small_time(queue: Queue) -> Formulas:
    """The tangent at 0."""
    return Formulas(ccdf=lambda t: queue.load * (1 - queue.slack * t / queue.law.mean))


def small_time(laws: Laws, excess_mean: float | None) -> Formulas:
    """(5.1), or its integral for the excess law, which divides it by the mean service time."""
    start = math.fsum(weight * law.positive_share for weight, law in laws)
    slope = math.fsum(
        weight * law.positive_share * 2 * (law.mu + 1) / math.sqrt(math.pi * law.scale)
        for weight, law in laws
    )
    if excess_mean is None:
        return Formulas(
            ccdf=lambda t: start - slope * np.sqrt(t), pdf=lambda t: slope / (2 * np.sqrt(t))
        )

    def cdf(t: Floats) -> Floats:
        return t * (start - 2 / 3 * slope * np.sqrt(t)) / excess_mean

    return Formulas(
        ccdf=lambda t: 1 - cdf(t), cdf=cdf, pdf=lambda t: (start - slope * np.sqrt(t)) / excess_mean
    )


def as_terms(terms: float) -> int:
    if positive("terms", terms) > limits.MOMENT_ORDER or terms % 1:
        raise InputError(
            f"terms must be a whole number from 1 to {limits.MOMENT_ORDER}, not {terms:g}",
            key="terms",
        )
    return int(terms)


def large_time(laws: Laws, excess_mean: float | None, terms: int) -> Formulas:
    """The divergent series (3.11), whose first term is (5.2), or for the excess law (5.3)."""
    if any(law.mu == 0 for _, law in laws):
        raise UndefinedError("the large-time series needs mu above 0")

    def scaled(t: Floats) -> tuple[Floats, Floats]:
        factor, exponent = _sum_of_series(laws, terms, t, excess_mean is not None)
        return factor / (excess_mean or 1.0), exponent

    def formula(t: Floats) -> Floats:
        factor, exponent = scaled(t)
        return factor * np.exp(exponent)

    def logarithm(t: Floats) -> Floats:
        factor, exponent = scaled(t)
        return np.log(factor) + exponent

    # Only the first term is sure to be positive.
    return Formulas(logccdf=logarithm) if terms == 1 else Formulas(ccdf=formula)


def _sum_of_series(laws: Laws, terms: int, t: Floats, integrated: bool) -> tuple[Floats, Floats]:
    """The series of all the laws, as a factor and the exponent of the slowest damping."""
    rates = [law.damped / law.scale for _, law in laws]
    total = np.zeros(t.size)
    for (weight, law), rate in zip(laws, rates, strict=True):
        x = t / law.scale
        series = polyval(1 / x, _coefficients(law, terms, integrated), tensor=False)
        power = x**-0.5 if integrated and not law.damped else x**-1.5
        lag = np.exp((min(rates) - rate) * t) if rate > min(rates) else 1.0
        unit = law.scale if integrated else 1.0
        total += weight * law.positive_share * unit * lag * np.where(x > 0, power * series, np.inf)
    return total, -min(rates) * t if min(rates) else np.zeros(t.size)


def _coefficients(law: Emig, terms: int, integrated: bool) -> Floats:
    """Of the rising powers of 1 / t, for the ccdf or for its integral to infinity."""
    n = np.arange(1, terms + 1)
    sums = np.cumsum(law.mu ** -np.arange(1.0, 2 * terms + 1))[1::2]  # (3.12), as corrected
    series: Floats = (-1.0) ** (n + 1) * sums * special.gamma(n + 0.5) / np.pi
    if integrated and not law.damped:
        return series / (n - 0.5)
    if integrated:  # by parts, each power also adds to the next
        for i in range(1, terms):
            series[i] -= (i + 0.5) * series[i - 1]
    return series
