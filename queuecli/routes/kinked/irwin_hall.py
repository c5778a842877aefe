"""The sum of n uniform variables on (0, 1), with relative accuracy out to its ends."""

import math
from functools import cache

import numpy as np
from scipy import special

from queuecli.numerics.arrays import Complexes, Floats
from queuecli.numerics.gauss import gauss_panels, gauss_rule
from queuecli.numerics.series import power_series

# Up to this n the density is held as polynomials; beyond it, its transform dies fast enough.
MOST_POLYNOMIALS = 64
_ORDER = 24
_DEVIATIONS = 12.0  # beyond which a sum has no mass to speak of
_NODES, _STEP = np.arange(36), 0.4  # in standard deviations of the transform's bell
_SINH_TERMS = np.array([1 / math.factorial(2 * k + 3) for k in range(10)])


def log_density(n: int, place: float) -> float:
    """At a place in the lower half of the range."""
    if place <= 0:
        return 0.0 if (n, place) == (1, 0) else -math.inf
    if place <= 1:
        return (n - 1) * math.log(place) - math.lgamma(n)
    if n > MOST_POLYNOMIALS:
        return float(_by_saddle(n, np.array([place]))[0])
    cell = int(place)
    return float(np.log(_basis(n, np.array([place - cell])) @ _pieces(n)[cell])[0])


def rule_below(n: int, place: float) -> tuple[Floats, Floats]:
    """A quadrature for the mass below a place: distances down from it, and their weights."""
    if n > MOST_POLYNOMIALS:
        reach = _DEVIATIONS * math.sqrt(n / 12)
        start, stop = max(n / 2 - reach, 0.0), min(place, n / 2 + reach)
        if stop <= start:
            return np.empty(0), np.empty(0)
        x, weights = gauss_panels(np.linspace(start, stop, 4), _ORDER)
        return place - x, weights * np.exp(_by_saddle(n, np.minimum(x, n - x)))
    nodes, weights = gauss_rule(_ORDER)
    cells = min(int(place), n)
    distances = (place - np.arange(cells)[:, None] - nodes).ravel()
    masses = _cell_masses(n)[:cells].ravel()
    if cells == n:
        return distances, masses
    rest = place - cells
    last = rest * weights * (_basis(n, rest * nodes) @ _pieces(n)[cells])
    return np.append(distances, rest * (1 - nodes)), np.append(masses, last)


@cache
def _pieces(n: int) -> Floats:
    """The Bernstein coefficients of the density on each unit cell, from sums of positive terms."""
    if n == 1:
        return np.ones((1, 1))
    shares, pieces = _pieces(n - 1) / (n - 1), np.zeros((n, n))
    pieces[:-1, 1:] += np.cumsum(shares, axis=1)
    pieces[1:, :-1] += np.cumsum(shares[:, ::-1], axis=1)[:, ::-1]
    return pieces


def _basis(n: int, x: Floats) -> Floats:
    k = np.arange(n)
    basis: Floats = _binomials(n) * x[:, None] ** k * (1 - x[:, None]) ** k[::-1]
    return basis


@cache
def _binomials(n: int) -> Floats:
    return np.array([float(math.comb(n - 1, k)) for k in range(n)])


@cache
def _cell_masses(n: int) -> Floats:
    nodes, weights = gauss_rule(_ORDER)
    return _pieces(n) @ _basis(n, nodes).T * weights


def _by_saddle(n: int, places: Floats) -> Floats:
    """The log density in the lower half, by the trapezoid rule on a line near the saddle.

    The sum is centred and doubled, so that one term has the transform sinh(z) / z.
    """
    depth, rest = 1 - 2 * places / n, 2 * places / n
    tilt = depth * (3 - depth**2) / (rest * (1 + depth))  # a Pade form, which Newton polishes
    for _ in range(3):
        far = np.maximum(tilt, 1e-2)
        variance = np.where(tilt > far / 2, far**-2 - np.sinh(far) ** -2, 1 / 3)
        shortfall = 1 / far - 2 / np.expm1(2 * far)
        tilt = np.where(tilt >= far, tilt + (shortfall - rest) / variance, tilt)
    step = _STEP / np.sqrt(n * variance)
    z = tilt[:, None] + 1j * step[:, None] * _NODES
    exponent = n * _log_transform(z, depth[:, None], rest[:, None])
    terms = np.exp(exponent - exponent[:, :1].real).real
    logs: Floats = exponent[:, 0].real + np.log((terms.sum(axis=1) - 0.5) * step * 2 / math.pi)
    return logs


def _log_transform(z: Complexes, depth: Floats, rest: Floats) -> Complexes:
    """log(sinh(z) / z) - depth z, where rest is 1 - depth."""
    squares = np.where(np.abs(z) < 1, z * z, 0.0)
    excess = squares * power_series(_SINH_TERMS, squares.ravel()).reshape(z.shape)
    outer = np.where(np.abs(z) < 1, 1.0, z)
    far = rest * outer + np.log(-special.expm1(-2 * outer) / (2 * outer))
    logs: Complexes = np.where(np.abs(z) < 1, special.log1p(excess) - depth * z, far)
    return logs
