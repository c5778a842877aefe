"""The Lomax law: a power tail that starts at 0."""

import math
from fractions import Fraction

import numpy as np

from queuecli.errors import InputError, UndefinedError
from queuecli.laws.by_quadrature import in_groups, squeezed_line
from queuecli.laws.checks import at_most_one, positive
from queuecli.laws.cut import Cut, Jump
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.rounding import representable
from queuecli.numerics.arrays import EPS, Complexes, Floats, Integers
from queuecli.numerics.incomplete_gamma import log_gamma_kernel
from queuecli.numerics.series import expm1_minus_x
from queuecli.numerics.values import CLOSED_FORM, Values

_NEGLIGIBLE = 42.0  # in e-folds
# At a large z the integrands have two more powers of the rate, which cost this many e-folds.
_FOR_POWERS = 8.0
# Points within this many e-folds of each other share a quadrature rule.
_BAND = 6.0


class Lomax(Law):
    """P(S > x) = (1 + x / scale)^-shape, which Goldberg and Whitt (2007) call Pareto.

    Give `mean` or `scale`; the default mean is 1. At a shape of 1 or less the mean is infinite.
    """

    name = "lomax"
    transform_roundings = 32.0  # it is a quadrature

    def __init__(
        self, *, shape: float, mean: float | None = None, scale: float | None = None
    ) -> None:
        self.shape = positive("shape", shape)
        excess = Fraction(self.shape) - 1
        if at_most_one(mean=mean, scale=scale) == "scale":
            self._exact_scale = Fraction(positive("scale", scale))
        elif excess > 0:
            self._exact_scale = Fraction(positive("mean", 1.0 if mean is None else mean)) * excess
        else:
            raise InputError(
                f"a lomax law of shape {self.shape:g} has no finite mean; give its scale, or a"
                " shape above 1",
                key="shape",
            )
        self.scale = representable("scale", self._exact_scale)
        self.mean = representable("mean", self.exact_mean) if excess > 0 else math.inf
        self._rules: dict[int, tuple[Complexes, Complexes]] = {}

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_scale / (Fraction(self.shape) - 1)

    @property
    def scv(self) -> float:
        return self.shape / (self.shape - 2) if self.shape > 2 else math.inf

    def parameters(self) -> dict[str, object]:
        return {"shape": self.shape, "scale": self.scale, "mean": self.mean}

    def describe(self) -> str:
        return f"{super().describe()}, with ccdf (1 + x/scale)^-shape"

    def logccdf(self, x: Floats) -> Floats:
        return -self.shape * self._growth(x, self.scale)

    def pdf(self, x: Floats) -> Floats:
        return self.shape / self.scale * np.exp(-(self.shape + 1) * self._growth(x, self.scale))

    def area(self, start: Floats, width: Floats) -> Values:
        """The integral of the ccdf over `width` from `start`."""
        power = 1 - self.shape
        growth = self._growth(width, start + self.scale)
        logs = power * self._growth(start, self.scale)
        factor = np.expm1(power * growth) / power if power else growth
        error = EPS * (3 + np.abs(logs) + (power * growth if power > 0 else 0.0))
        return Values.from_log(logs, error, CLOSED_FORM).times(self.scale * factor)

    @staticmethod
    def _growth(x: Floats, scale: float | Floats) -> Floats:
        """log(1 + x / scale), even where the ratio overflows."""
        with np.errstate(all="ignore"):
            ratio = x / scale
            return np.where(np.isinf(ratio), np.log(x) - np.log(scale), np.log1p(ratio))

    def unit_moment(self, order: int) -> float:
        return math.prod(self._moment_factors(order), start=1.0)

    def log_unit_moment(self, order: int) -> float:
        return math.fsum(map(math.log, self._moment_factors(order)))

    def _moment_factors(self, order: int) -> list[float]:
        if order >= self.shape:
            return [math.inf]
        return [n * (self.shape - 1) / (self.shape - n) for n in range(2, order + 1)]

    def power_tail(self) -> Tail:
        with np.errstate(over="ignore"):
            return Tail(weight=float(np.power(self.scale, self.shape)), decay=self.shape)

    def transform(self, z: Complexes) -> Transform:
        """As a mixture of exponential laws, whose rates have a gamma law."""
        if self.shape <= 1:
            raise UndefinedError(f"{self.describe()} has no finite mean to scale its transform by")
        return in_groups(z, self._band, self._mixed)

    def _band(self, z: Complexes) -> Integers:
        """How many bands below 1 the slowest rate lies that still needs resolving."""
        depth = np.minimum(-np.log(np.abs(z)), self._deepest_rate)
        return np.ceil(np.maximum(depth, 0.0) / _BAND).astype(np.intp)

    @property
    def _deepest_rate(self) -> float:
        """Rates this many e-folds below 1 add nothing, even to the second moment."""
        power = self.shape - 2
        return _NEGLIGIBLE / power + math.sqrt(2 * _NEGLIGIBLE / power) if power > 0 else math.inf

    def _mixed(self, z: Complexes, band: int) -> Transform:
        if band not in self._rules:
            self._rules[band] = self._rule(band)
        rates, shares = self._rules[band]
        inverse = 1 / (rates + z[:, None])
        kept, lost = rates * inverse, z[:, None] * inverse
        excess = lost @ shares
        return Transform(
            value=kept @ (rates * shares),
            complement=z * (kept @ shares),
            remainder=z * excess,
            slope=-(kept * kept) @ shares,
            remainder_slope=excess + (kept * lost) @ shares,
        )

    def _rule(self, band: int) -> tuple[Complexes, Complexes]:
        """Rates and their shares of the mean, on a ray turned away from the poles at -z."""
        power = self.shape - 1
        turn = min(math.pi / 4, 1.3 / math.sqrt(self.shape))
        step = 2 * math.pi * turn / (_NEGLIGIBLE + _FOR_POWERS)
        spread = (_NEGLIGIBLE + _FOR_POWERS) / power
        top = math.log((1 + spread + math.sqrt(3 * spread)) / math.cos(turn))
        start = -_BAND * band - 3
        if start > -self._deepest_rate:
            logs, weights = squeezed_line(start, top, step, spread)
        else:
            logs = np.arange(top, -self._deepest_rate - step, -step)
            weights = np.full(logs.size, step)
        path = logs.astype(complex) + 1j * turn
        shares = weights * np.exp(-power * expm1_minus_x(path))
        return np.exp(path), shares / shares.sum()

    def cut(self) -> Cut | None:
        if self.shape <= 1:
            return None
        return Cut(self._jump, length=math.exp(-2.5 / math.sqrt(self.shape)))

    def _jump(self, x: Floats) -> Jump:
        scaled = (self.shape - 1) * x
        return Jump(log_gamma_kernel(self.shape, scaled), self.shape - scaled)
