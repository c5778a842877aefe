"""The gamma law of scale 1 in logarithms, accurate at large shapes and beyond underflow."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from queuecli.numerics.arrays import Floats
from queuecli.numerics.series import log1p_minus_x

# Stirling's series, to 1e-17 from this shape on.
_STIRLING_FROM = 16.0
_STIRLING_TERMS = (1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12)
# SciPy's functions underflow, and at large shapes lose digits, outside this many deviations.
_DEVIATIONS = 4.0
_FRACTION_DEPTH = 64


def log_gamma_kernel(shape: ArrayLike, x: ArrayLike) -> Floats:
    """log(x^shape exp(-x) / Gamma(shape)), which is x times the density."""
    shapes, points = _paired(shape, x)
    with np.errstate(all="ignore"):
        logs: Floats = shapes * np.log(points) - points - special.gammaln(shapes)
        large = shapes >= _STIRLING_FROM
        a, y = shapes[large], points[large]
        excess = (y - a) / a
        deviance = np.where(excess > -0.5, log1p_minus_x(excess), np.log(y / a) - excess)
        stirling = np.polyval(_STIRLING_TERMS, 1 / (a * a)) / a
        logs[large] = a * deviance + np.log(a / math.tau) / 2 - stirling
    return np.where(np.isinf(points), -np.inf, logs)


def log_gamma_tails(shape: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
    """The logarithms of the cdf and of the ccdf."""
    shapes, points = _paired(shape, x)
    with np.errstate(all="ignore"):
        lower = np.log(special.gammainc(shapes, points))
        upper = np.log(special.gammaincc(shapes, points))
        reach = _DEVIATIONS * np.sqrt(shapes)
        left = (points < shapes - reach) | (lower < -600)
        right = (points > shapes + reach + _DEVIATIONS) & np.isfinite(points)
        if left.any():
            lower[left] = _log_lower_tail(shapes[left], points[left])
        if right.any():
            upper[right] = _log_upper_tail(shapes[right], points[right])
        lower_is_small = lower < upper
        rest = np.log1p(-np.exp(np.minimum(lower, upper)))
    return np.where(lower_is_small, lower, rest), np.where(lower_is_small, rest, upper)


def _paired(shape: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
    shapes, points = np.broadcast_arrays(np.asarray(shape, float), np.array(x, float, ndmin=1))
    return shapes, points


def _log_lower_tail(a: Floats, x: Floats) -> Floats:
    """By a continued fraction whose terms are all positive."""
    gap = a - x
    rest = np.zeros_like(x)
    for n in range(_FRACTION_DEPTH, 0, -1):
        rest = n * x / (gap + n + rest)
    return log_gamma_kernel(a, x) - np.log(gap + rest)


def _log_upper_tail(a: Floats, x: Floats) -> Floats:
    """By Legendre's continued fraction."""
    gap = x - a + 1
    rest = np.zeros_like(x)
    for n in range(_FRACTION_DEPTH, 0, -1):
        rest = n * (a - n) / (gap + 2 * n + rest)
    return log_gamma_kernel(a, x) - np.log(gap + rest)
