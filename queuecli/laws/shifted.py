"""A law with a constant added to it."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Protocol, runtime_checkable

import numpy as np
from scipy import special

from queuecli.laws.checks import nonnegative
from queuecli.laws.discrete import KINKED_BUSY_TOLERANCE, KINKED_WAIT_TOLERANCE
from queuecli.laws.law import Law, Tail, Transform
from queuecli.laws.point_masses import PointMasses
from queuecli.laws.support import starts_at_first_kink
from queuecli.numerics.arrays import EPS, Complexes, Floats

_UNIT_CONSTANT = PointMasses(np.ones(1), np.ones(1))


@runtime_checkable
class MayBeFlat(Protocol):
    def flat_range(self) -> tuple[Fraction, Fraction] | None:
        """The exact ends of the law if it is uniform between them; equal for a constant."""


def flat_range(law: Law) -> tuple[Fraction, Fraction] | None:
    # Checking a protocol is slow, and every smooth law's solver asks.
    return law.flat_range() if law.kinks().size and isinstance(law, MayBeFlat) else None


class Shifted(Law):
    """S = shift + Y, where Y has the given law. Any law's `shift` parameter builds one."""

    def __init__(self, law: Law, shift: float) -> None:
        self.law, self.shift = law, nonnegative("shift", shift)
        self.name = law.name  # type: ignore[misc]
        self.mean = float(self.exact_mean) if math.isfinite(law.mean) else math.inf
        self._share = law.mean / self.mean if math.isfinite(law.mean) else 1.0
        self.mean_error = law.mean_error * self._share
        self.transform_roundings = law.transform_roundings
        self.decay_rate = law.decay_rate / self._share
        if flat_range(law) is None:
            self.wait_tolerance = max(law.wait_tolerance, KINKED_WAIT_TOLERANCE)
            self.busy_tolerance = max(law.busy_tolerance, KINKED_BUSY_TOLERANCE)

    @property
    def exact_mean(self) -> Fraction:
        return self.law.exact_mean + Fraction(self.shift)

    def parameters(self) -> dict[str, object]:
        return {**self.law.parameters(), "shift": self.shift}

    def describe(self) -> str:
        return f"{self.law.describe()} plus a shift of {self.shift:.10g}"

    def flat_range(self) -> tuple[Fraction, Fraction] | None:
        ends, shift = flat_range(self.law), Fraction(self.shift)
        return None if ends is None else (ends[0] + shift, ends[1] + shift)

    def logccdf(self, x: Floats) -> Floats:
        return np.where(x < self.shift, 0.0, self.law.logccdf(self._excess(x)))

    def cdf(self, x: Floats) -> Floats:
        return np.where(x < self.shift, 0.0, self.law.cdf(self._excess(x)))

    def pdf(self, x: Floats) -> Floats:
        return np.where(x < self.shift, 0.0, self.law.pdf(self._excess(x)))

    def _excess(self, x: Floats) -> Floats:
        """x - shift, moved onto a kink of Y that it misses only by rounding, as 0.3 - 0.1 does."""
        excess, kinks = np.maximum(x - self.shift, 0.0), self.law.kinks()
        if not kinks.size:
            return excess
        following = kinks[np.minimum(np.searchsorted(kinks, excess), kinks.size - 1)]
        return np.where(np.abs(following - excess) < 2 * EPS * x, following, excess)

    def unit_moment(self, order: int) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_unit_moment(order)))

    def log_unit_moment(self, order: int) -> float:
        if self.law.log_unit_moment(order) == math.inf:
            return math.inf
        terms = [
            math.log(math.comb(order, k))
            + special.xlogy(order - k, self.shift / self.mean)
            + (k * math.log(self._share) + self.law.log_unit_moment(k) if k else 0.0)
            for k in range(order + 1)
        ]
        return float(np.logaddexp.reduce(terms)) if order > 1 else 0.0

    @property
    def scv(self) -> float:
        return self.law.scv * self._share**2

    def transform(self, z: Complexes) -> Transform:
        rest = self.law.transform(self._share * z)
        return with_constant(rest, self._share, self.shift / self.mean, z)

    def transform_error(self, z: Complexes) -> Floats:
        return self._delayed(self.law.transform_error(self._share * z), z)

    def slope_error(self, z: Complexes) -> Floats:
        return self._delayed(self._share * self.law.slope_error(self._share * z), z)

    def _delayed(self, error: Floats, z: Complexes) -> Floats:
        """An error in the law's transform, times the modulus of the shift's."""
        return error * np.exp(-self.shift / self.mean * z.real) if error.any() else error

    def ingredients(self) -> tuple[Law, ...]:
        return self.law.ingredients()

    def atoms(self) -> tuple[Floats, Floats]:
        return self._atoms

    def kinks(self) -> Floats:
        return self._kinks

    @cached_property
    def _atoms(self) -> tuple[Floats, Floats]:
        values, masses = self.law.atoms()
        return values + self.shift, masses

    @cached_property
    def _kinks(self) -> Floats:
        moved = self.law.kinks() + self.shift
        if self.shift == 0 or starts_at_first_kink(self.law):
            return moved
        return np.concatenate([[self.shift], moved])

    def exponential_tail(self) -> Tail | None:
        tail = self.law.exponential_tail()
        if tail is None:
            return None
        with np.errstate(over="ignore"):
            return Tail(float(tail.weight * np.exp(tail.decay * self.shift)), tail.decay)

    def power_tail(self) -> Tail | None:
        return self.law.power_tail()


def with_constant(rest: Transform, share: float, constant: float, z: Complexes) -> Transform:
    """The transform of constant + share * Y, from Y's at share * z; the two numbers sum to 1."""
    fixed = _UNIT_CONSTANT.transform(constant * z)
    slope = constant * fixed.slope * rest.value + share * fixed.value * rest.slope
    return Transform(
        value=fixed.value * rest.value,
        complement=fixed.complement + fixed.value * rest.complement,
        remainder=fixed.remainder + rest.remainder + fixed.complement * rest.complement,
        slope=slope,
        remainder_slope=constant * (fixed.remainder_slope - fixed.slope * rest.complement)
        + share * (rest.remainder_slope - rest.slope * fixed.complement),
    )
