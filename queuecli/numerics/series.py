"""Differences that cancel near zero, taken from their power series there."""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import special

from queuecli.numerics.arrays import Complexes, Floats

Number = TypeVar("Number", np.float64, np.complex128)

# Below this many points, one product with a table of powers beats a loop over the terms.
_FEW_POINTS = 256
_EXP_TERMS = np.array([1 / math.factorial(n) for n in range(2, 20)])
_ATANH_TERMS = 1 / np.arange(3.0, 39.0, 2.0)


def power_series(coefficients: Floats, x: NDArray[Number]) -> NDArray[Number]:
    """The sum of coefficients[n] x^n, at a flat array of points."""
    if x.size <= _FEW_POINTS:
        powers = np.empty((x.size, coefficients.size - 1), dtype=x.dtype)
        powers[:] = x[:, None]
        total: NDArray[Number] = powers.cumprod(axis=1) @ coefficients[1:] + coefficients[0]
        return total
    total = np.full_like(x, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


def expm1_minus_x(x: NDArray[Number]) -> NDArray[Number]:
    """exp(x) - 1 - x, for an array with at least one axis."""
    result: NDArray[Number] = special.expm1(x) - x
    near = np.abs(x) < 1
    small = x[near]
    result[near] = small * small * power_series(_EXP_TERMS, small)
    return result


def log1p_minus_x(x: NDArray[Number]) -> NDArray[Number]:
    """log(1 + x) - x, for an array with at least one axis."""
    # NumPy's own log1p loses digits at complex points.
    result: NDArray[Number] = special.log1p(x) - x
    near = np.abs(x) < 0.5
    small = x[near]
    # log(1 + x) = 2 atanh(w), whose series converges much faster.
    w = small / (2 + small)
    result[near] = w * (2 * w * w * power_series(_ATANH_TERMS, w * w) - small)
    return result


class MomentSeries:
    """E exp(-z X) - 1 + z and its derivative near z = 0, for a variable X of mean 1.

    `moments` are E[(X / scale)^n] for n = 2, 3, ...; a scale keeps large ones from overflowing.
    The caller picks the number of them, and the points at which that many are enough.
    """

    def __init__(self, moments: Sequence[float] | Floats, scale: float = 1.0) -> None:
        self._scale = scale
        self._orders = np.arange(2.0, len(moments) + 2)
        self._terms = np.asarray(moments) / np.cumprod(self._orders)

    def remainder(self, z: Complexes) -> Complexes:
        x = -self._scale * z
        return x * x * power_series(self._terms, x)

    def remainder_slope(self, z: Complexes) -> Complexes:
        x = -self._scale * z
        return -self._scale * x * power_series(self._terms * self._orders, x)
