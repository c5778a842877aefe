"""The Weibull law."""

import math
from fractions import Fraction

import numpy as np
from scipy import special

from queuecli.errors import InputError
from queuecli.laws.checks import at_most_one, positive
from queuecli.laws.cut import WIDEST_TILT, Cut
from queuecli.laws.exact_means import exact_gamma
from queuecli.laws.exponential import Exponential
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.laws.weibull_transform import WeibullTransform
from queuecli.numerics.arrays import EPS, Complexes, Floats

# Outside these, the nodes of the transform's integral no longer fit in doubles.
_SMALLEST_SHAPE, _LARGEST_SHAPE = 0.02, 1e5
# A ray turned far enough to reach the cut makes the density oscillate, so its sum cancels a little.
_ERROR_NEAR_CUT = 200 * EPS


class Weibull(Law):
    """P(S > x) = exp(-(x / scale)^shape). Give `mean` or `scale`; the default mean is 1.

    The tail is heavy for a shape below 1, exponential at 1 and lighter than any exponential above.
    """

    name = "weibull"
    transform_roundings = 32.0  # it is a quadrature

    def __init__(
        self, *, shape: float, mean: float | None = None, scale: float | None = None
    ) -> None:
        self.shape = positive("shape", shape)
        if not _SMALLEST_SHAPE <= self.shape <= _LARGEST_SHAPE:
            raise InputError(
                f"a weibull law needs a shape from {_SMALLEST_SHAPE:g} to {_LARGEST_SHAPE:g},"
                f" not {self.shape:g}",
                key="shape",
            )
        self._mean_over_scale = math.gamma(1 + 1 / self.shape)
        if at_most_one(mean=mean, scale=scale) == "scale":
            self.scale = representable("scale", positive("scale", scale))
            self._exact_mean = Fraction(self.scale) * exact_gamma(1 + 1 / Fraction(self.shape))
            self.mean = representable("mean", self._exact_mean)
        else:
            self.mean = representable("mean", positive("mean", 1.0 if mean is None else mean))
            self._exact_mean = Fraction(self.mean)
            self.scale = representable("scale", self.mean / self._mean_over_scale)
        self.decay_rate = 0.0 if self.shape < 1 else 1.0 if self.shape == 1 else math.inf
        self._transform = WeibullTransform(self.shape)

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    def parameters(self) -> dict[str, object]:
        return {"shape": self.shape, "scale": self.scale, "mean": self.mean}

    def logccdf(self, x: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return -((x / self.scale) ** self.shape)

    def pdf(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            logs = special.xlogy(self.shape - 1, x / self.scale) + self.logccdf(x)
            return np.where(np.isnan(logs), 0.0, self.shape / self.scale * np.exp(logs))

    def unit_moment(self, order: int) -> float:
        moment = float(special.gamma(1 + order / self.shape))
        with np.errstate(over="ignore"):
            if moment == math.inf:
                return float(np.exp(self.log_unit_moment(order)))
        return moment / self._mean_over_scale**order

    def log_unit_moment(self, order: int) -> float:
        return math.lgamma(1 + order / self.shape) - order * math.lgamma(1 + 1 / self.shape)

    def transform(self, z: Complexes) -> Transform:
        return Exponential().transform(z) if self.shape == 1 else self._transform(z)

    def exponential_mixture(self) -> tuple[Floats, Floats] | None:
        return (np.ones(1), np.array([1 / self.mean])) if self.shape == 1 else None

    def exponential_tail(self) -> Tail | None:
        return Tail(weight=1.0, decay=1 / self.mean) if self.shape == 1 else None

    def clear_tilt(self) -> float:
        """Above a shape of 1 the quadrature does not reach left of the imaginary axis for long."""
        return WIDEST_TILT if self.shape == 1 else 0.0

    def cut(self) -> Cut | None:
        if self.shape >= 1:
            return None
        return Cut(self._transform.jump, self._transform.cut_length, error=_ERROR_NEAR_CUT)
