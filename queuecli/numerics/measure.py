"""Integrals of monotone functions against a measure of many cells, in logarithmic time.

Neighbouring cells are gathered into ever larger blocks, and each block keeps its Chebyshev
moments. Where a polynomial fits the function over a block, those give the block's whole share
from 25 values, however rough the measure is. Elsewhere the block's parts are tried.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from queuecli.numerics import chebyshev
from queuecli.numerics.arrays import EPS, Flags, Floats, Integers
from queuecli.numerics.quadrature import Integrand
from queuecli.numerics.sums import grouped_sums, log_sums
from queuecli.numerics.values import Values

# The integrals over single cells: from the index of each function, and that of each cell.
CellIntegrals = Callable[[Integers, Integers], Values]

_PARTS = 4
_BLOCK_RTOL = 1e-13
_BLOCKS_AT_ONCE = 512


class Cells(NamedTuple):
    """Disjoint and ascending. Each has a row of points and masses that integrate polynomials."""

    low: Floats
    high: Floats
    points: Floats
    masses: Floats
    mass_error: Floats


class _Blocks(NamedTuple):
    cells: Cells  # whose points are the Chebyshev nodes, and whose masses may be negative
    parts: int  # how many blocks of the level below, or cells, make up each
    parts_in_all: int


class Measure:
    def __init__(self, cells: Cells, cells_per_block: int) -> None:
        self._levels = [_gather(cells, cells_per_block)]
        while self._levels[0].cells.low.size > 1:
            self._levels.insert(0, _gather(self._levels[0].cells, _PARTS))

    def integrate(self, functions: Integrand, by_cell: CellIntegrals, count: int) -> Values:
        """The integral of each of `count` nonnegative, monotone functions."""
        owner, block = np.arange(count), np.zeros(count, dtype=np.intp)
        log_floor = np.full(count, -np.inf)
        shares, owners = [], []
        for cells, parts, parts_in_all in self._levels:
            fit = _Fit(functions, owner, Cells._make(part[block] for part in cells))
            log_floor = np.maximum(log_floor, log_sums(fit.log_least(), owner, count))
            done = fit.is_enough(log_floor[owner])
            shares.append(fit.integrals()[done])
            owners.append(owner[done])
            block = (block[~done, None] * parts + np.arange(parts)).ravel()
            exists = block < parts_in_all
            owner, block = np.repeat(owner[~done], parts)[exists], block[exists]
            if not owner.size:
                break
        else:
            shares.append(by_cell(owner, block))
            owners.append(owner)
        return grouped_sums(Values.concatenate(shares), np.concatenate(owners), count, "quadrature")


class _Fit:
    """Polynomials through the functions, one on each block, scaled by their largest values."""

    def __init__(self, functions: Integrand, owner: Integers, blocks: Cells) -> None:
        shape = blocks.points.shape
        found = functions(blocks.points.ravel(), np.repeat(owner, shape[1]))
        logs = found.log_value.reshape(shape)
        self._blocks, self._mass = blocks, blocks.masses.sum(axis=1)
        self._log_peak = logs.max(axis=1)
        self._values = np.exp(logs - np.nan_to_num(self._log_peak, neginf=0.0)[:, None])
        self._misfit = chebyshev.interpolation_error(self._values)
        self._noise = (self._values * found.relative_error.reshape(shape)).max(axis=1) + 8 * EPS

    def log_least(self) -> Floats:
        """A lower bound on each block's share."""
        least: Floats = self._log_peak + np.log(self._mass * self._values.min(axis=1))
        return least

    def is_enough(self, log_floor: Floats) -> Flags:
        log_error = self._log_peak + np.log(self._mass * (self._misfit + self._noise))
        negligible = (log_error == -np.inf) | (log_error - log_floor < np.log(_BLOCK_RTOL))
        # Noise scales with the largest value, so it is no excuse where the function falls far.
        level = self._values.min(axis=1) > 0.1
        enough: Flags = negligible | (level & (self._misfit <= self._noise))
        return enough

    def integrals(self) -> Values:
        sums = (self._values * self._blocks.masses).sum(axis=1)
        errors = self._mass * (self._misfit + self._noise) + self._blocks.mass_error
        scaled = Values.from_absolute(sums, errors, "")
        return Values.from_log(scaled.log_value + self._log_peak, scaled.relative_error, "")


def _gather(cells: Cells, parts: int) -> _Blocks:
    count = cells.low.size
    first = np.arange(0, count, parts)
    low, high = cells.low[first], cells.high[np.minimum(first + parts, count) - 1]
    width = np.where(high > low, high - low, 1.0)
    moments = np.empty((first.size, chebyshev.DEGREE + 1))
    for start in range(0, first.size, _BLOCKS_AT_ONCE):
        inside = np.arange(start * parts, min((start + _BLOCKS_AT_ONCE) * parts, count))
        block = inside[:, None] // parts
        positions = np.clip(2 * (cells.points[inside] - low[block]) / width[block] - 1, -1, 1)
        each = np.einsum(
            "cp,cpk->ck", cells.masses[inside], chebvander(positions, chebyshev.DEGREE)
        )
        moments[start : start + _BLOCKS_AT_ONCE] = np.add.reduceat(
            each, np.arange(0, inside.size, parts)
        )
    points = low[:, None] + (high - low)[:, None] * ((chebyshev.NODES + 1) / 2)
    masses = moments @ chebyshev.TO_COEFFICIENTS.T
    errors = np.add.reduceat(cells.mass_error, first)
    return _Blocks(Cells(low, high, points, masses, errors), parts, count)
