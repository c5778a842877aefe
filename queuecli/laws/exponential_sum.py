"""A ccdf written out as a sum of exponentials, as papers print it."""

import math
from collections.abc import Sequence

import numpy as np

from queuecli import limits
from queuecli.errors import InputError
from queuecli.laws.checks import numbers
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import EPS, Complexes, Floats

_CHECKED_TIMES = 2000
_DECIMAL_ROUNDING = 1e-9  # by which typed weights may exceed 1


class ExponentialSum(Law):
    """P(S > x) = sum of weight * exp(-rate x); what the weights lack of 1 is an atom at 0.

    Weights may be negative. The sum must lie in [0, 1] but need not fall all the way, so it need
    not be a true law, and only the last departure accepts it.
    """

    name = "exponential-sum"

    def __init__(self, *, weights: Sequence[float], rates: Sequence[float]) -> None:
        self.weights, self.rates = _checked_terms(weights, rates)
        distinct, term = np.unique(self.rates, return_inverse=True)
        merged = np.bincount(term, self.weights)
        self._weights, self._rates = merged[merged != 0], distinct[merged != 0]
        self._require_probabilities()
        self._atom = max(math.fsum([1, *-self._weights]), 0.0)
        self.mean = representable("mean", math.fsum(self._weights / self._rates))
        self.decay_rate = float(self._rates[0]) * self.mean

    def transform(self, z: Complexes) -> Transform:
        raise _not_for_one_server()

    def parameters(self) -> dict[str, object]:
        return {"weights": self.weights.tolist(), "rates": self.rates.tolist()}

    def exponential_terms(self) -> tuple[Floats, Floats]:
        return self._weights, self._rates

    def logccdf(self, x: Floats) -> Floats:
        cdf = self.cdf(x)
        with np.errstate(all="ignore"):
            tail = np.log(np.maximum(self._undamped(x), 0.0)) - self._rates[0] * x
            return np.where(cdf < 0.5, np.log1p(-cdf), tail)

    def cdf(self, x: Floats) -> Floats:
        rise = -np.expm1(np.multiply.outer(x, -self._rates)) @ self._weights
        cdf: Floats = np.clip(self._atom + rise, 0.0, 1.0)
        return cdf

    def pdf(self, x: Floats) -> Floats:
        return _sum_of_terms(x, self._weights * self._rates, self._rates)

    def unit_moment(self, order: int) -> float:
        if order == 0:
            return 1.0
        with np.errstate(over="ignore"):
            unit_rates = self._rates * self.mean
            return math.factorial(order) * float(self._weights @ unit_rates**-order)

    def atoms(self) -> tuple[Floats, Floats]:
        if self._atom <= EPS * np.abs(self._weights).sum():
            return super().atoms()
        return np.zeros(1), np.array([self._atom])

    def exponential_tail(self) -> Tail:
        return Tail(weight=float(self._weights[0]), decay=float(self._rates[0]))

    def _undamped(self, x: Floats) -> Floats:
        """The ccdf over its slowest exponential, which does not underflow."""
        return _sum_of_terms(x, self._weights, self._rates - self._rates[0])

    def _require_probabilities(self) -> None:
        rates = self._rates
        if not rates.size or self._weights[0] < 0:
            raise InputError(
                "the weight of the smallest rate must be above 0, or the ccdf would not stay"
                " above 0",
                key="weights",
            )
        # Outside these times no term changes much, or the slowest alone is left.
        last = 750 / np.diff(rates[:2], prepend=0.0).min()
        x = np.append(0.0, np.geomspace(1e-4 / rates[-1], last, _CHECKED_TIMES))
        with np.errstate(over="ignore"):
            undamped = self._undamped(x)
            ccdf = undamped * np.exp(-rates[0] * x)
        rounding = 8 * EPS * np.abs(self._weights).sum()
        outside = (undamped < -rounding) | (ccdf > 1 + _DECIMAL_ROUNDING + rounding)
        if outside.any():
            worst = np.argmax(np.where(outside, np.abs(ccdf - 0.5), 0.0))
            raise InputError(
                f"the sum is a probability, so it must lie in [0, 1], but it is {ccdf[worst]:.6g}"
                f" at x = {x[worst]:.3g}; check the weights",
                key="weights",
            )


def require_true_law(law: Law) -> None:
    """Refuse an exponential sum, also when it is shifted or mixed with other laws."""
    if any(isinstance(plain, ExponentialSum) for plain in law.ingredients()):
        raise _not_for_one_server()


def _sum_of_terms(x: Floats, weights: Floats, rates: Floats) -> Floats:
    total: Floats = np.exp(np.multiply.outer(x, -rates)) @ weights
    return total


def _checked_terms(given_weights: object, given_rates: object) -> tuple[Floats, Floats]:
    weights, rates = numbers("weights", given_weights), numbers("rates", given_rates)
    if weights.size != rates.size:
        raise InputError(
            f"there are {weights.size} weights and {rates.size} rates; give one of each for"
            " every term",
            key="rates",
        )
    if rates.size > limits.PHASES:
        raise InputError(f"give at most {limits.PHASES} terms, not {rates.size}", key="rates")
    if rates.min() <= 0:
        raise InputError(f"rates must be above 0, not {rates.min():g}", key="rates")
    representable("ratio of the rates", float(rates.min()) / float(rates.max()))
    representable("slowest rate", float(rates.min()) * EPS**2)
    return weights, rates


def _not_for_one_server() -> InputError:
    return InputError(
        "exponential-sum is for last-departure only, because it need not be a true law; for one"
        " server use hyperexponential, hypoexponential or phase-type",
        key="service",
    )
