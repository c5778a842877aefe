"""log(sin x / x) for x in [0, pi), with all its digits near 0."""

import numpy as np
from scipy import special

from queuecli.numerics.arrays import Floats
from queuecli.numerics.series import power_series

_SERIES_RADIUS = 0.6
_ORDERS = np.arange(1.0, 13.0)
_ZETAS = special.zeta(2 * _ORDERS)


def log_sinc(x: Floats) -> Floats:
    return _mended(np.log(np.sin(x) / x), x, -_ZETAS / _ORDERS)


def log_sinc_slope(x: Floats) -> Floats:
    """x times the derivative, which is x cot x - 1."""
    return _mended(x / np.tan(x) - 1, x, -2 * _ZETAS)


def _mended(values: Floats, x: Floats, coefficients: Floats) -> Floats:
    near = x < _SERIES_RADIUS
    square = (x[near] / np.pi) ** 2
    values[near] = square * power_series(coefficients, square)
    return values
