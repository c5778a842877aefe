"""An arrival rate that is constant on each of several intervals.

Arrivals are placed by their age at the horizon, so that those who matter most lie near 0, where
doubles are finest.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

import numpy as np

from queuecli.numerics import chebyshev
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.gauss import gauss_rule
from queuecli.numerics.measure import Cells, Measure
from queuecli.numerics.values import CLOSED_FORM, Values

# About as many areas as one block of the measure costs.
PIECES_PER_BLOCK = 16


@dataclass(frozen=True, eq=False)
class Pieces:
    """Disjoint intervals of age, youngest first, each with a rate above 0."""

    age: Floats
    width: Floats
    rate: Floats
    horizon: float

    total_error = 2 * EPS  # relative

    @staticmethod
    def constant(rate: float, horizon: float) -> "Pieces":
        return Pieces(np.zeros(1), np.array([horizon]), np.array([rate]), horizon)

    @staticmethod
    def between(start: Floats, end: Floats, rate: Floats, horizon: float) -> "Pieces":
        """From intervals of time in any order. Where they overlap, their rates add up."""
        edges, rates = _disjoint(start, end, rate)
        changes = np.flatnonzero(np.diff(rates, prepend=-1.0))
        edges, rates = np.append(edges[changes], edges[-1]), rates[changes]
        used = np.flatnonzero(rates)[::-1]
        return Pieces(horizon - edges[used + 1], np.diff(edges)[used], rates[used], horizon)

    @property
    def constant_rate(self) -> float | None:
        """The rate, if it is the same all the way from the first arrival to the horizon."""
        return float(self.rate[0]) if self.rate.size == 1 and self.age[0] == 0 else None

    @property
    def total(self) -> float:
        """The mean number of arrivals."""
        return math.fsum(self.rate * self.width)

    @property
    def youngest(self) -> float:
        return float(self.age[0]) if self.age.size else math.inf

    @property
    def jumps(self) -> Floats:
        return self.changes[0]

    @cached_property
    def changes(self) -> tuple[Floats, Floats]:
        """The ages at which the rate changes, and by how much."""
        ends, following = self.age + self.width, np.append(self.age[1:], np.nan)
        ends = np.where(following - ends <= 4 * EPS * ends, following, ends)
        ages, place = np.unique(np.append(self.age, ends), return_inverse=True)
        return ages, np.bincount(place, np.append(self.rate, -self.rate)).astype(float)

    def reaching(self, age: float) -> "Pieces":
        """Without the pieces that are wholly older than this; the first is always kept."""
        kept = slice(max(int(np.searchsorted(self.age, age)), 1))
        return Pieces(self.age[kept], self.width[kept], self.rate[kept], self.horizon)

    def at(self, age: Floats) -> Values:
        """The rate of those just younger than each age."""
        piece = np.searchsorted(self.age, age) - 1
        inside = (piece >= 0) & (age - self.age[piece] <= self.width[piece])
        return Values.from_relative(self.rate[piece] * inside, EPS, CLOSED_FORM)

    @cached_property
    def measure(self) -> Measure:
        nodes, weights = gauss_rule(chebyshev.DEGREE // 2 + 1)
        points = self.age[:, None] + np.outer(self.width, nodes)
        masses = np.outer(self.rate * self.width, weights)
        cells = Cells(self.age, self.age + self.width, points, masses, np.zeros(self.age.size))
        return Measure(cells, PIECES_PER_BLOCK)

    def younger_than(self, age: Floats) -> Values:
        """The mean number of arrivals that are younger than each age."""
        piece = np.maximum(np.searchsorted(self.age, age) - 1, 0)
        inside = np.clip(age - self.age[piece], 0.0, self.width[piece])
        count = self._before[piece] + self.rate[piece] * inside
        moved = np.where((inside > 0) & (inside < self.width[piece]), self.rate[piece] * age, 0.0)
        error = EPS * ((2 + np.sqrt(piece)) * count + moved)
        return Values.from_absolute(count, error, CLOSED_FORM)

    @cached_property
    def _before(self) -> Floats:
        return np.append(0.0, np.cumsum(self.rate * self.width)[:-1])


def _disjoint(start: Floats, end: Floats, rate: Floats) -> tuple[Floats, Floats]:
    """The edges of all the intervals, and the total rate between each two."""
    edges = np.union1d(start, end)
    first, stop = np.searchsorted(edges, start), np.searchsorted(edges, end)
    if (stop - first <= 1).all():
        return edges, np.bincount(first, rate * (stop - first), edges.size)[:-1].astype(float)
    # Exactly: a rounded running sum would leave the remains of a large rate in a later gap.
    changes = [Fraction(0)] * edges.size
    for opens, closes, amount in zip(first, stop, map(Fraction, rate.tolist()), strict=True):
        changes[opens] += amount
        changes[closes] -= amount
    return edges, np.array([float(total) for total in accumulate(changes[:-1])])
