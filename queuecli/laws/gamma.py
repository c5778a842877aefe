"""The gamma law, and the Erlang law as its case of a whole shape."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.checks import at_most_one, exactly_one, positive
from queuecli.laws.cut import tilt_for
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.complex_functions import exp_and_expm1, log1p
from queuecli.numerics.incomplete_gamma import log_gamma_kernel, log_gamma_tails
from queuecli.numerics.series import MomentSeries

# Within a quarter of min(1, shape), the terms of the moment series fall fourfold or faster.
_SERIES_RADIUS = 0.25
_SERIES_TERMS = 27


class Gamma(Law):
    """Density proportional to x^(shape - 1) exp(-x / scale).

    Give `shape` or `scv` (its inverse), and `mean`, `rate` or `scale`; the default mean is 1.
    """

    name = "gamma"
    monotone_modulus = True
    transform_roundings = 1.5

    def __init__(
        self,
        *,
        shape: float | None = None,
        scv: float | None = None,
        mean: float | None = None,
        rate: float | None = None,
        scale: float | None = None,
    ) -> None:
        key = exactly_one(shape=shape, scv=scv)
        given = (
            Fraction(positive(key, shape)) if key == "shape" else 1 / Fraction(positive(key, scv))
        )
        exact_shape = self._checked_shape(given, key)
        match at_most_one(mean=mean, rate=rate, scale=scale):
            case "rate":
                self._exact_mean = exact_shape / Fraction(positive("rate", rate))
            case "scale":
                self._exact_mean = exact_shape * Fraction(positive("scale", scale))
            case _:
                self._exact_mean = Fraction(positive("mean", 1.0 if mean is None else mean))
        self.shape = self.decay_rate = representable("shape", exact_shape)
        self.completely_monotone = self.shape <= 1
        self.mean = representable("mean", self._exact_mean)
        self.scale = representable("scale", self._exact_mean / exact_shape)

    @staticmethod
    def _checked_shape(shape: Fraction, key: str) -> Fraction:
        return shape

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    @property
    def scv(self) -> float:
        return 1 / self.shape

    def parameters(self) -> dict[str, object]:
        return {"shape": self.shape, "mean": self.mean}

    def logccdf(self, x: Floats) -> Floats:
        return log_gamma_tails(self.shape, x / self.scale)[1].reshape(np.shape(x))

    def cdf(self, x: Floats) -> Floats:
        return np.exp(log_gamma_tails(self.shape, x / self.scale)[0]).reshape(np.shape(x))

    def pdf(self, x: Floats) -> Floats:
        at_zero = 1 / self.scale if self.shape == 1 else 0.0 if self.shape > 1 else math.inf
        with np.errstate(all="ignore"):
            logs = log_gamma_kernel(self.shape, x / self.scale).reshape(np.shape(x)) - np.log(x)
            return np.where(x > 0, np.exp(logs), at_zero)

    def unit_moment(self, order: int) -> float:
        return math.prod((1 + n / self.shape for n in range(order)), start=1.0)

    def log_unit_moment(self, order: int) -> float:
        return math.fsum(math.log1p(n / self.shape) for n in range(order))

    def transform(self, z: Complexes) -> Transform:
        x = z * (1 / self.shape)
        value, change = exp_and_expm1(-self.shape * log1p(x))
        remainder = z + change
        near = np.abs(z) < _SERIES_RADIUS * min(1.0, self.shape)
        if near.any():
            remainder[near] = self._series.remainder(z[near])
        stage = 1 / (1 + x)
        return Transform(value, -change, remainder, -value * stage, (x - change) * stage)

    def log_transform(self, z: Complexes) -> tuple[Complexes, Complexes]:
        x = z / self.shape
        return -self.shape * log1p(x), 1 / (1 + x)

    def point_of_slope(self, log_slope: float) -> float:
        return self.shape * math.expm1(-log_slope / (self.shape + 1))

    def log_density_of_sum(self, count: Floats, x: Floats) -> Floats:
        logs: Floats = log_gamma_kernel(count * self.shape, x * self.shape) - np.log(x)
        return logs

    def clear_tilt(self) -> float:
        return tilt_for(self.scv)

    def exponential_mixture(self) -> tuple[Floats, Floats] | None:
        return (np.ones(1), np.array([1 / self.mean])) if self.shape == 1 else None

    def exponential_tail(self) -> Tail | None:
        return Tail(weight=1.0, decay=1 / self.mean) if self.shape == 1 else None

    @cached_property
    def _series(self) -> MomentSeries:
        unit = min(1.0, self.shape)
        factors = unit * (1 + np.arange(_SERIES_TERMS + 1) / self.shape)
        return MomentSeries(np.cumprod(factors, dtype=np.float64)[1:], scale=1 / unit)


class Erlang(Gamma):
    """The sum of `shape` equal exponential stages: a gamma law whose shape is a whole number."""

    name = "erlang"

    @staticmethod
    def _checked_shape(shape: Fraction, key: str) -> Fraction:
        stages = round(shape)
        # An scv such as 0.333333333333 can only be typed approximately.
        allowed = Fraction(stages, 10**9) if key == "scv" else 0
        if abs(shape - stages) > allowed:
            raise InputError(
                f"an Erlang law has a whole number of stages, and this {key} makes it"
                f" {float(shape):.10g}; use the gamma law for other shapes",
                key=key,
            )
        return Fraction(stages)
