"""A stand-in for dear analytic functions on the right half-plane: polynomials on tiles in log z.

A tile is fitted on its boundary, where an analytic error is largest, and only once enough points
ask for it. One that misses the tolerance is quartered.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import Complexes, Floats, Integers

_TERMS = 25
_SIDE = np.cos(np.pi * np.arange(10) / 10)
_BOUNDARY = np.concatenate([(1 + 1j * _SIDE) * turn for turn in (1, 1j, -1, -1j)])
_WORTH_FITTING = 2 * _BOUNDARY.size
_SIDES = math.pi / 4 / 2.0 ** np.arange(6)


class _Tile(NamedTuple):
    coefficients: Complexes  # terms x functions
    error: float


class Tiles:
    """For functions that are real on the real axis and have no zeros; they come as columns."""

    def __init__(self, functions: Callable[[Complexes], Complexes], tolerance: float) -> None:
        self._functions, self._tolerance = functions, tolerance
        self._tiles: dict[complex, _Tile] = {}  # by the logarithm of the centre

    def __call__(self, z: Complexes) -> tuple[Complexes, Floats]:
        """The values at a flat array of points, and their relative errors."""
        upper = z.real + 1j * np.abs(z.imag)
        logs = np.log(upper)
        pending = (z.real > 0) & np.isfinite(logs)
        parts: list[tuple[Integers, Complexes, float]] = []
        direct = np.ones(z.size, dtype=bool)
        for side in _SIDES.tolist():
            groups = _by_tile(logs, np.flatnonzero(pending), side)
            self._fit([c for c, group in groups.items() if group.size >= _WORTH_FITTING], side)
            for centre, group in groups.items():
                tile = self._tiles.get(centre)
                if tile is not None and tile.error <= self._tolerance:
                    local = np.log(upper[group] / np.exp(centre)) / (side / 2)
                    parts.append((group, _powers(local) @ tile.coefficients, tile.error))
                    direct[group] = False
                pending[group] = tile is not None and tile.error > self._tolerance
        if direct.any():
            parts.append((np.flatnonzero(direct), self._functions(upper[direct]), 0.0))
        values, errors = np.empty((z.size, parts[0][1].shape[1]), dtype=complex), np.empty(z.size)
        for group, found, error in parts:
            values[group], errors[group] = found, error
        return np.where(z.imag[:, None] < 0, values.conj(), values), errors

    def _fit(self, centres: list[complex], side: float) -> None:
        new = [centre for centre in centres if centre not in self._tiles]
        if not new:
            return
        points = np.exp(_BOUNDARY * side / 2)[:, None] * np.exp(new)
        inside = np.maximum(points.real, 0.0) + 1j * points.imag
        values = np.nan_to_num(self._functions(inside.ravel())).reshape(_BOUNDARY.size, -1)
        powers = _powers(_BOUNDARY)
        inverse = np.linalg.pinv(powers)
        coefficients = inverse @ values
        coefficients += inverse @ (values - powers @ coefficients)  # the powers are ill-conditioned
        misfit = np.abs(powers @ coefficients / values - 1).reshape(_BOUNDARY.size, len(new), -1)
        errors = np.nan_to_num(misfit.max(axis=(0, 2)), nan=np.inf)
        by_tile = coefficients.reshape(_TERMS, len(new), -1)
        for i, centre in enumerate(new):
            self._tiles[centre] = _Tile(by_tile[:, i], float(errors[i]))


def _by_tile(logs: Complexes, which: Integers, side: float) -> dict[complex, Integers]:
    """The points `which`, grouped by the centre of their tile."""
    if not which.size:
        return {}
    rows = round(math.pi / 2 / side)
    column = np.floor(logs.real[which] / side).astype(np.intp)
    row = np.minimum((logs.imag[which] / side).astype(np.intp), rows - 1)
    order = np.argsort(column * rows + row)
    cells, starts = np.unique((column * rows + row)[order], return_index=True)
    centres = side * (cells // rows + 0.5 + 1j * (cells % rows + 0.5))
    return dict(zip(centres.tolist(), np.split(which[order], starts[1:]), strict=True))


def _powers(local: Complexes) -> Complexes:
    return np.vander(local, _TERMS, increasing=True)
