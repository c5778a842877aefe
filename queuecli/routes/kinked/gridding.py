"""The transform of many point masses at evenly spaced points of a vertical line, by FFT."""

import math

import numpy as np

from queuecli.laws.law import Transform
from queuecli.laws.point_masses import PointMasses
from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.series import power_series

# With four cells to a node, a mass lies within pi/4 of its cell's phase at the last node, and
# this many terms of Taylor's series leave 1e-10 there and 3e-14 halfway.
_CELLS_PER_NODE = 4
_TAYLOR_TERMS = 12
_MOMENTS = 18  # enough for |z x| < 1
_FEW_MASSES = 24
_WORTH_FACTORING = 4096  # nodes
_DAMPED_AWAY = 45.0
# A grid loses digits to cancellation at nodes this many times nearer to 0 than its last one.
_WIDEST_RANGE = 16


def line_nodes(abscissa: float, period: float, start: int, stop: int) -> Complexes:
    return abscissa + (2j * math.pi / period) * np.arange(start, stop)


def exponential_sums(weights: Floats, places: Floats, z: Complexes) -> Complexes:
    """For each row of weights, the sums of weight * exp(place z) at evenly spaced nodes.

    Each node is one of a few plus one of a few offsets, so few exponentials are needed.
    """
    width = math.isqrt(z.size)
    coarse = weights[:, None, :] * np.exp(np.outer(z[::width], places))
    offsets = (z[-1] - z[0]) / (z.size - 1) * np.arange(width)
    sums: Complexes = coarse @ np.exp(np.outer(places, offsets))
    return sums.reshape(len(weights), -1)[:, : z.size]


def rounding_growth(atoms: PointMasses) -> float:
    """How many times a direct sum's rounding error `transform_on_line` may have."""
    return 1.0 if atoms.values.size <= _FEW_MASSES else float(_WIDEST_RANGE**2)


def transform_on_line(
    atoms: PointMasses, abscissa: float, period: float, start: int, stop: int
) -> Transform:
    """The transform at `line_nodes`.

    It costs a few passes over the masses, not one for each node: each goes to its nearest cell,
    and Taylor's series makes up for the move.
    """
    z = line_nodes(abscissa, period, start, stop)
    if atoms.values.size <= _FEW_MASSES:
        if z.size < _WORTH_FACTORING:
            return atoms.transform(z)
        weights = np.array([atoms.masses, -atoms.masses * atoms.values])
        return atoms.completed(z, *exponential_sums(weights, -atoms.values, z))
    if stop > _WIDEST_RANGE * max(start, _WIDEST_RANGE):
        middle = math.ceil(stop / _WIDEST_RANGE)
        halves = ((start, middle), (middle, stop))
        parts = [transform_on_line(atoms, abscissa, period, *half) for half in halves]
        return Transform(*np.concatenate(parts, axis=1))
    cell = period / (_CELLS_PER_NODE * stop)
    reach = _DAMPED_AWAY / abscissa if abscissa > 0 else math.inf
    near = min(cell, 1 / abs(abscissa)) / 2
    first, last = np.searchsorted(atoms.values, [near, max(reach, cell)])
    values, masses = atoms.values[first:], atoms.masses[first:]
    felt = values[: last - first]
    tilted = masses[: last - first] * np.exp(-abscissa * felt)
    value, slope = _fourier_sums(felt / cell, [tilted, -felt * tilted], start, stop)
    complement, mean = masses.sum() - value, np.sum(masses * values)
    gridded = Transform(value, complement, z * mean - complement, slope, mean + slope)
    small = _by_moments(PointMasses(atoms.values[:first] / near, atoms.masses[:first]), z, near)
    return Transform(*np.add(gridded, small))


def _fourier_sums(places: Floats, weights: list[Floats], start: int, stop: int) -> Complexes:
    """For each row of weights, the sums of weight * exp(-2 pi i node place / cells)."""
    cells = _CELLS_PER_NODE * stop
    nearest = np.rint(places)
    offsets, index = places - nearest, (nearest % cells).astype(np.intp)
    phase = (-2j * math.pi / cells) * np.arange(start, stop)
    sums = np.zeros((len(weights), stop - start), dtype=complex)
    terms, factor = np.array(weights), np.ones_like(phase)
    for order in range(1, _TAYLOR_TERMS + 1):
        moments = [np.bincount(index, row, minlength=cells) for row in terms]
        sums += factor * np.fft.rfft(moments)[:, start:stop]
        terms *= offsets
        factor *= phase / order
    return sums


def _by_moments(scaled: PointMasses, z: Complexes, unit: float) -> Transform:
    """The transform of masses so near 0 that their power series does not cancel."""
    coefficients, terms = np.empty(_MOMENTS), scaled.masses.copy()
    for order in range(coefficients.size):
        coefficients[order] = terms.sum() / math.factorial(order)
        terms *= scaled.values
    x, mass, mean = -unit * z, coefficients[0], unit * coefficients[1]
    remainder = x * x * power_series(coefficients[2:], x)
    slopes = coefficients[2:] * np.arange(2, coefficients.size)
    remainder_slope = -unit * x * power_series(slopes, x)
    complement = z * mean - remainder
    return Transform(
        mass - complement, complement, remainder, remainder_slope - mean, remainder_slope
    )
