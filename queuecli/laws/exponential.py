"""The exponential law."""

import math
from fractions import Fraction

import numpy as np

from queuecli.laws.checks import at_most_one, positive
from queuecli.laws.cut import WIDEST_TILT
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import Complexes, Floats


class Exponential(Law):
    """P(S > x) = exp(-x / mean). Give `mean` or `rate`; the default mean is 1."""

    name = "exponential"
    decay_rate = 1.0
    monotone_modulus = completely_monotone = True
    transform_roundings = 1.5

    def __init__(self, *, mean: float | None = None, rate: float | None = None) -> None:
        if at_most_one(mean=mean, rate=rate) == "rate":
            self._exact_mean = 1 / Fraction(positive("rate", rate))
        else:
            self._exact_mean = Fraction(positive("mean", 1.0 if mean is None else mean))
        self.mean = representable("mean", self._exact_mean)

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    def parameters(self) -> dict[str, object]:
        return {"mean": self.mean}

    def logccdf(self, x: Floats) -> Floats:
        return -x / self.mean

    def pdf(self, x: Floats) -> Floats:
        return self.ccdf(x) / self.mean

    def unit_moment(self, order: int) -> float:
        return float(math.factorial(order))

    def transform(self, z: Complexes) -> Transform:
        value = 1 / (1 + z)
        complement = z * value
        return Transform(
            value, complement, z * complement, -value * value, complement * (1 + value)
        )

    def point_of_slope(self, log_slope: float) -> float:
        return math.expm1(-log_slope / 2)

    def clear_tilt(self) -> float:
        return WIDEST_TILT

    def exponential_terms(self) -> tuple[Floats, Floats]:
        return np.ones(1), np.array([1 / self.mean])

    def exponential_mixture(self) -> tuple[Floats, Floats]:
        return self.exponential_terms()

    def exponential_tail(self) -> Tail:
        return Tail(weight=1.0, decay=1 / self.mean)
