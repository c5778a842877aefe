"""Finitely many values with their probabilities: their transform, and a short stand-in for many."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import Complexes, Floats, Integers
from queuecli.numerics.series import expm1_minus_x

# Finenesses: one that follows a law into its far tail, and one for a transform at many points.
FINE, COARSE = 256, 16
_TERMS_AT_ONCE = 2**15
_WORTH_SORTING_OUT = 2**12  # terms
_KEPT = 0.25  # the share of its terms that a difference must keep
_GAUSS_POINTS = 4
# Values below this share of the largest in the lower half are as good as equal to each other.
_NEGLIGIBLE_VALUE = 1e-9


class PointMasses(NamedTuple):
    """Ascending values and their masses, which may sum to less than 1."""

    values: Floats
    masses: Floats

    def transform(self, z: Complexes) -> Transform:
        """The sums over these masses of the five forms of exp(-z x)."""
        far = np.abs(z) * (self.masses @ self.values) >= self.masses.sum()
        if self.values.size * np.count_nonzero(far) < _WORTH_SORTING_OUT:
            return self._form_by_form(z)
        sums = np.full((2, z.size), np.nan, dtype=complex)
        sums[:, far] = self._value_and_slope(z[far])
        return self.completed(z, *sums)

    def completed(self, z: Complexes, value: Complexes, slope: Complexes) -> Transform:
        """The other forms from these two, or afresh where they would cancel or these are NaN."""
        mass, mean = self.masses.sum(), self.masses @ self.values
        complement = mass - value
        forms = np.array([value, complement, z * mean - complement, slope, mean + slope])
        sound = (np.abs(complement) > _KEPT * mass) & (np.abs(forms[4]) > _KEPT * mean)
        sound &= np.abs(forms[2]) > _KEPT * (mass + np.abs(z) * mean)
        forms[:, ~sound] = self._form_by_form(z[~sound])
        return Transform(*forms)

    def _value_and_slope(self, z: Complexes) -> Complexes:
        weights = np.array([self.masses, -self.masses * self.values], dtype=complex)
        blocks = np.array_split(z, 1 + z.size * self.values.size // _TERMS_AT_ONCE)
        return np.hstack(
            [np.einsum("ij,kj->ki", np.exp(np.outer(-z, self.values)), weights) for z in blocks]
        )

    def _form_by_form(self, z: Complexes) -> Transform:
        forms = np.empty((5, z.size), dtype=complex)
        rows = max(1, _TERMS_AT_ONCE // self.values.size)
        masses, shares = self.masses, self.masses * self.values
        weights = np.array([masses, -masses, masses, -shares, -shares], dtype=complex)
        for start in range(0, z.size, rows):
            exponent = -z[start : start + rows, None] * self.values
            value = np.exp(exponent)
            less_one = value - 1
            remainder = less_one - exponent
            near = np.abs(exponent) < 0.5
            remainder[near] = expm1_minus_x(exponent[near])
            less_one[near] = remainder[near] + exponent[near]
            # Not matrix products: these are too small to repay waking BLAS's threads.
            terms = (value, less_one, remainder, value, less_one)
            for form, term, weight in zip(forms, terms, weights, strict=True):
                form[start : start + rows] = np.einsum("ij,j->i", term, weight)
        return Transform(*forms)

    def condensed(self, fineness: int) -> "PointMasses":
        """Fewer values that share these ones' first eight moments within each of many bins.

        No bin is wider than 1/fineness of its place, or holds more than that share of the mass.
        """
        edges = np.append(self._bin_starts(fineness), self.values.size)
        # A few bins at a time, so that the many passes over them stay within the cache.
        cuts = np.flatnonzero(np.diff(edges[:-1] // _TERMS_AT_ONCE, prepend=-1))
        groups = pairwise([*cuts, edges.size - 1])
        parts = [self._in_bins(edges[first : last + 1]) for first, last in groups]
        values, masses = np.concatenate(parts, axis=1)
        order = np.argsort(values, kind="stable")
        return PointMasses(values[order], masses[order])

    def _in_bins(self, edges: Integers) -> Floats:
        """Rows of values and masses: a Gauss rule for each crowded bin, the others as they are."""
        values, masses = (part[edges[0] : edges[-1]] for part in self)
        sizes = np.diff(edges)
        crowded = sizes > 2 * _GAUSS_POINTS
        replaced = np.repeat(crowded, sizes)
        kept = np.array([values[~replaced], masses[~replaced]])
        if not crowded.any():
            return kept
        rules = _gauss_rules(values[replaced], masses[replaced], sizes[crowded])
        return np.append(kept, np.reshape(rules, (2, -1)), axis=1)

    def _bin_starts(self, fineness: int) -> Integers:
        values = self.values
        least = max(values[0], _NEGLIGIBLE_VALUE * values[values.size // 2], 1e-300)
        by_place = np.searchsorted(
            values, np.exp(np.arange(np.log(least), np.log(values[-1]), 1 / fineness))
        )
        below = np.cumsum(self.masses)
        by_mass = np.searchsorted(below, below[-1] * np.arange(1, fineness) / fineness)
        # The value at a quantile may be a heavy one, so it gets a bin to itself.
        starts = np.sort(np.concatenate([[0], by_place, by_mass, by_mass + 1]))
        return starts[(np.diff(starts, prepend=-1) > 0) & (starts < values.size)]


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
