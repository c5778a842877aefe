"""A law on finitely many values."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from queuecli.errors import InputError
from queuecli.laws.checks import numbers, probabilities_of_one
from queuecli.laws.law import Law, Transform
from queuecli.laws.point_masses import COARSE, FINE, PointMasses
from queuecli.numerics.arrays import EPS, Complexes, Floats

# The documented floors for laws with atoms or kinks.
KINKED_WAIT_TOLERANCE = 1e-6
KINKED_BUSY_TOLERANCE = 1e-4
# Up to this many values the mean and the transform are exact sums; beyond it they must be cheap.
_FEW_VALUES = 1000


class Discrete(Law):
    """P(S = values[i]) = probabilities[i]. A value may be 0, or be listed more than once."""

    name = "discrete"
    decay_rate = math.inf

    def __init__(self, *, values: Sequence[float], probabilities: Sequence[float]) -> None:
        listed = numbers("values", values)
        chances = probabilities_of_one("probabilities", probabilities)
        if chances.size != listed.size:
            raise InputError(
                f"there are {listed.size} values and {chances.size} probabilities;"
                " give one probability for each value",
                key="probabilities",
            )
        if listed.min() < 0:
            raise InputError(f"values must be 0 or more, not {listed.min():g}", key="values")
        self._given = {"values": listed.tolist(), "probabilities": chances.tolist()}
        distinct, index = np.unique(listed[chances > 0], return_inverse=True)
        self._set_atoms(distinct, np.bincount(index, chances[chances > 0]).astype(float))

    def _set_atoms(self, values: Floats, weights: Floats) -> None:
        """From distinct ascending values, and positive weights in any scale."""
        self._values, self._masses = values, weights / weights.sum()
        if values.size <= _FEW_VALUES:
            exact_weights = [Fraction(weight) for weight in weights.tolist()]
            total = sum(w * Fraction(x) for w, x in zip(exact_weights, values, strict=True))
            self._exact_mean = total / sum(exact_weights, Fraction(0))
        else:
            self._exact_mean = Fraction(float(np.sum(self._masses * values)))
            self.mean_error = 4 * EPS
        self.mean = float(self._exact_mean)
        if self.mean == 0:
            raise InputError("the values are all 0; at least one must be above 0", key="values")
        if values.size > 1:
            self.wait_tolerance, self.busy_tolerance = KINKED_WAIT_TOLERANCE, KINKED_BUSY_TOLERANCE

    @property
    def exact_mean(self) -> Fraction:
        return self._exact_mean

    def parameters(self) -> dict[str, object]:
        return dict(self._given)

    def atoms(self) -> tuple[Floats, Floats]:
        return self._values, self._masses

    def kinks(self) -> Floats:
        return self._values[1:] if self._values[0] == 0 else self._values

    def ccdf(self, x: Floats) -> Floats:
        return self._mass_above[np.searchsorted(self._values, x, side="right")]

    def cdf(self, x: Floats) -> Floats:
        return self._mass_below[np.searchsorted(self._values, x, side="right")]

    def logccdf(self, x: Floats) -> Floats:
        below = self.cdf(x)
        with np.errstate(divide="ignore"):
            return np.where(below < 0.5, np.log1p(-below), np.log(self.ccdf(x)))

    def pdf(self, x: Floats) -> Floats:
        return np.zeros_like(x, dtype=float)

    def unit_moment(self, order: int) -> float:
        with np.errstate(over="ignore"):
            return float(np.sum(self._masses * (self._values / self.mean) ** order))

    def log_unit_moment(self, order: int) -> float:
        largest = self._values[-1]
        moment = np.sum(self._masses * (self._values / largest) ** order)
        return math.log(moment) + order * math.log(largest / self.mean)

    @cached_property
    def scv(self) -> float:
        return float(np.sum(self._masses * (self._values / self.mean - 1) ** 2))

    def transform(self, z: Complexes) -> Transform:
        return self._unit_masses.transform(z)

    @cached_property
    def _unit_masses(self) -> PointMasses:
        if self._values.size <= _FEW_VALUES:
            return PointMasses(self._values / self.mean, self._masses)
        values, masses = self._condensed.condensed(COARSE)
        at_zero = self._masses[0] if self._values[0] == 0 else 0.0
        return PointMasses(np.append(0.0, values), np.append(at_zero, masses))

    def condensed_atoms(self) -> PointMasses:
        return self._condensed

    @cached_property
    def _condensed(self) -> PointMasses:
        values = self.kinks()
        return PointMasses(values / self.mean, self._masses[-values.size :]).condensed(FINE)

    @cached_property
    def _mass_below(self) -> Floats:
        return _running_shares(self._masses)

    @cached_property
    def _mass_above(self) -> Floats:
        return _running_shares(self._masses[::-1])[::-1]


def _running_shares(masses: Floats) -> Floats:
    """Partial sums that start at exactly 0 and end at exactly 1."""
    sums = np.zeros(masses.size + 1)
    np.cumsum(masses, out=sums[1:])
    sums /= sums[-1]
    return sums
