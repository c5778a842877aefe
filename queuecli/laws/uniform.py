"""The uniform law."""

import math
from fractions import Fraction

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.checks import nonnegative, positive
from queuecli.laws.law import Law, Transform
from queuecli.laws.shifted import with_constant
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.series import MomentSeries

# The uniform law on (0, 2) has E[X^n] = 2^n / (n + 1). These are enough for |z| < 1.
_SERIES = MomentSeries(1 / np.arange(3.0, 28.0), scale=2.0)


class Uniform(Law):
    """Uniform from `low`, by default 0, to `high`; without `high` the mean is 1."""

    name = "uniform"
    decay_rate = math.inf

    def __init__(self, *, low: float = 0.0, high: float | None = None) -> None:
        self.low = nonnegative("low", low)
        if high is None and self.low >= 1:
            raise InputError(f"give high as well, above the low of {self.low:g}", key="low")
        self.high = 2 - self.low if high is None else positive("high", high)
        if self.high <= self.low:
            raise InputError(
                f"high must be above low, not {self.high:g} with a low of {self.low:g};"
                " for a constant, use the deterministic law",
                key="high",
            )
        self._width = self.high - self.low
        self.mean = float(self.exact_mean)

    @property
    def exact_mean(self) -> Fraction:
        return (Fraction(self.low) + Fraction(self.high)) / 2

    def parameters(self) -> dict[str, object]:
        return {"low": self.low, "high": self.high}

    def flat_range(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.low), Fraction(self.high)

    def kinks(self) -> Floats:
        return np.array([self.low, self.high] if self.low else [self.high])

    def ccdf(self, x: Floats) -> Floats:
        return (self.high - np.clip(x, self.low, self.high)) / self._width

    def cdf(self, x: Floats) -> Floats:
        return (np.clip(x, self.low, self.high) - self.low) / self._width

    def logccdf(self, x: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.where(x < self.mean, np.log1p(-self.cdf(x)), np.log(self.ccdf(x)))

    def pdf(self, x: Floats) -> Floats:
        return np.where((self.low <= x) & (x < self.high), 1 / self._width, 0.0)

    def unit_moment(self, order: int) -> float:
        low, high = self.low / self.mean, self.high / self.mean
        return math.fsum(low**k * high ** (order - k) for k in range(order + 1)) / (order + 1)

    @property
    def scv(self) -> float:
        return (self._width / self.mean) ** 2 / 12

    def transform(self, z: Complexes) -> Transform:
        share = self._width / 2 / self.mean
        rest = _from_zero(share * z)
        return with_constant(rest, share, self.low / self.mean, z) if self.low else rest


def _from_zero(z: Complexes) -> Transform:
    """The transform of the uniform law on (0, 2)."""
    near = np.abs(z) < 1
    far, small = np.where(near, 1.0, z), z[near]
    end = np.exp(-2 * far)
    value = (1 - end) / (2 * far)
    slope = (end - value) / far
    forms = Transform(value, 1 - value, value - 1 + far, slope, 1 + slope)
    forms.remainder[near] = _SERIES.remainder(small)
    forms.remainder_slope[near] = _SERIES.remainder_slope(small)
    forms.complement[near] = small - forms.remainder[near]
    forms.value[near] = 1 - forms.complement[near]
    forms.slope[near] = forms.remainder_slope[near] - 1
    return forms
