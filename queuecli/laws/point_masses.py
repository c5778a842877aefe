"""Finitely many values with their probabilities: their transform, and a short stand-in for many."""

from typing import NamedTuple

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats, Integers
from queuecli.numerics.series import expm1_minus_x

# Finenesses: one that follows a law into its far tail, and one for a transform at many points.
FINE, COARSE = 256, 16
_TERMS_AT_ONCE = 2**15
_GAUSS_POINTS = 4
# Values below this share of the largest in the lower half are as good as equal to each other.
_NEGLIGIBLE_VALUE = 1e-9


class PointMasses(NamedTuple):
    """Ascending values and their masses, which may sum to less than 1."""

    values: Floats
    masses: Floats

    def transform(self, z: Complexes) -> Transform:
        """The sums over these masses of the five forms of exp(-z x)."""
        forms = np.empty((5, z.size), dtype=complex)
        rows = max(1, _TERMS_AT_ONCE // self.values.size)
        shares = self.masses * self.values
        for start in range(0, z.size, rows):
            exponent = -z[start : start + rows, None] * self.values
            value = np.exp(exponent)
            less_one = value - 1
            remainder = less_one - exponent
            near = np.abs(exponent) < 0.5
            remainder[near] = expm1_minus_x(exponent[near])
            less_one[near] = remainder[near] + exponent[near]
            forms[:, start : start + rows] = (
                value @ self.masses,
                less_one @ -self.masses,
                remainder @ self.masses,
                value @ -shares,
                less_one @ -shares,
            )
        return Transform(*forms)

    def condensed(self, fineness: int) -> "PointMasses":
        """Fewer values that share these ones' first eight moments within each of many bins.

        No bin is wider than 1/fineness of its place, or holds more than that share of the mass.
        """
        starts = self._bin_starts(fineness)
        sizes = np.diff(starts, append=self.values.size)
        crowded = sizes > 2 * _GAUSS_POINTS
        if not crowded.any():
            return self
        replaced = np.repeat(crowded, sizes)
        nodes, weights = _gauss_rules(self.values[replaced], self.masses[replaced], sizes[crowded])
        values = np.concatenate([self.values[~replaced], nodes.ravel()])
        masses = np.concatenate([self.masses[~replaced], weights.ravel()])
        order = np.argsort(values)
        return PointMasses(values[order], masses[order])

    def _bin_starts(self, fineness: int) -> Integers:
        values = self.values
        least = max(values[0], _NEGLIGIBLE_VALUE * values[values.size // 2], 1e-300)
        by_place = np.searchsorted(
            values, np.exp(np.arange(np.log(least), np.log(values[-1]), 1 / fineness))
        )
        below = np.cumsum(self.masses)
        by_mass = np.searchsorted(below, below[-1] * np.arange(1, fineness) / fineness)
        # The value at a quantile may be a heavy one, so it gets a bin to itself.
        starts = np.unique(np.concatenate([[0], by_place, by_mass, by_mass + 1]))
        return starts[starts < values.size]


def _gauss_rules(values: Floats, masses: Floats, sizes: Integers) -> tuple[Floats, Floats]:
    """The Gauss rule of each run of values, by Stieltjes' recurrence and Golub and Welsch."""
    starts = np.cumsum(sizes) - sizes
    lows, widths = values[starts], values[starts + sizes - 1] - values[starts]
    places = (values - np.repeat(lows, sizes)) / np.repeat(widths, sizes)
    totals = np.add.reduceat(masses, starts)
    jacobi = np.zeros((sizes.size, _GAUSS_POINTS, _GAUSS_POINTS))
    # Orthonormal polynomials at the places, times the square roots of the masses.
    current = np.sqrt(masses / np.repeat(totals, sizes))
    following = places * current
    for k in range(_GAUSS_POINTS):
        jacobi[:, k, k] = np.add.reduceat(following * current, starts)
        if k + 1 == _GAUSS_POINTS:
            break
        following -= np.repeat(jacobi[:, k, k], sizes) * current
        jacobi[:, k + 1, k] = np.sqrt(np.add.reduceat(following * following, starts)) + 1e-150
        norms = np.repeat(jacobi[:, k + 1, k], sizes)
        following /= norms
        current, following = following, places * following - norms * current
    nodes, vectors = np.linalg.eigh(jacobi)
    nodes = lows[:, None] + widths[:, None] * np.clip(nodes, 0.0, 1.0)
    return nodes, totals[:, None] * vectors[:, 0, :] ** 2
