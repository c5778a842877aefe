"""Divided differences of erfcx that keep their digits, for close arguments and for large ones.

With f(z) = z erfcx(z), `divided_difference` is D = (f(b) - f(a)) / (b - a). As it stands it cancels
when a is near b and when both are large. Small arguments take the Taylor series, in which the
division is done term by term, and the others take the positive integral

    (2 / pi) (a + b) * integral over v > 0 of v^2 exp(-v^2) / ((v^2 + a^2) (v^2 + b^2)).

Here a = ratio * b, for one ratio in [0, 1].
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from queuecli.numerics.arrays import Floats

_SERIES_UP_TO = 0.5
_ORDERS = np.arange(28)
# The trapezoid rule in log v has an error of about exp(-pi^2 / (2 step)), times a modest factor.
_STEP = 1 / 10
_LOG_LAST_NODE = 2.0
_LOG_NEGLIGIBLE = -38.0
_POINTS_AT_ONCE = 512


def log_divided_difference(ratio: float, b: Floats) -> Floats:
    """log D. Near b = 0 it keeps the digits of 1 - D."""
    logs = np.empty(b.shape)
    small = b <= _SERIES_UP_TO
    logs[small] = np.log1p(b[small] * polyval(b[small], _series(ratio)[1:]))
    logs[~small] = _log_integral(ratio, b[~small], power=2)
    return logs


def log_decline(ratio: float, b: Floats) -> Floats:
    """The logarithm of -dD / d(b^2), which is infinite at b = 0."""
    logs = np.empty(b.shape)
    small = b <= _SERIES_UP_TO
    logs[small] = np.log(polyval(b[small], (_series(ratio) * _ORDERS / -2)[1:]) / b[small])
    logs[~small] = _log_integral(ratio, b[~small], power=4) - 2 * np.log(b[~small])
    return logs


def _series(ratio: float) -> Floats:
    coefficients: Floats = np.cumsum(ratio**_ORDERS) * special.rgamma(_ORDERS / 2 + 1)
    return coefficients * (-1.0) ** _ORDERS


def _log_integral(ratio: float, b: Floats, power: int) -> Floats:
    """The logarithm of the integral above, with v^power in place of v^2."""
    # In log v the integrand falls to the left like v^(power - 1), and like v^(power + 1) below a.
    log_first_node = max(
        _LOG_NEGLIGIBLE / (power - 1),
        _LOG_NEGLIGIBLE / (power + 1) + np.log(ratio * _SERIES_UP_TO),
    )
    steps = np.arange(np.floor(log_first_node / _STEP), _LOG_LAST_NODE / _STEP + 1)
    squares = np.exp(2 * _STEP * steps)
    weights = 2 / np.pi * _STEP * squares ** ((power + 1) / 2) * np.exp(-squares)
    b = np.minimum(b, np.finfo(float).max)
    a = ratio * b
    size = np.maximum(a, 1.0)  # taken out of the first factor, as b is out of the second
    sums = np.empty(b.size)
    for start in range(0, b.size, _POINTS_AT_ONCE):
        rows = slice(start, start + _POINTS_AT_ONCE)
        first = np.outer(size[rows] ** -2, squares) + ((a[rows] / size[rows]) ** 2)[:, None]
        first *= np.outer(b[rows] ** -2, squares) + 1
        sums[rows] = np.reciprocal(first, out=first) @ weights
    logs: Floats = np.log((1 + ratio) * sums / b) - 2 * np.log(size)
    return logs
