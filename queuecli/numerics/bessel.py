"""Ratios of the modified Bessel function K, which stay in range where K itself overflows."""

import math

import numpy as np
from scipy import special

from queuecli.numerics.arrays import Complexes

# SciPy gives up at large arguments, where three terms of Hankel's series are already exact.
_HANKEL_FROM = 1e6


def log_k_ratio(order: float, base: float, log_stretch: Complexes) -> Complexes:
    """log(q^|order| K(base q) / K(base)) at q = exp(log_stretch), with Re q >= 0."""
    steps, fraction = divmod(abs(order), 1.0)
    w = base * np.exp(np.append(log_stretch, 0.0))
    lowest = _scaled_k(fraction, w)
    logs = np.log(lowest[:-1] / lowest[-1]) + fraction * log_stretch
    logs -= base * special.expm1(log_stretch)
    # K's recurrence is stable upwards. Each step multiplies by w K(n + 1, w) / K(n, w).
    factor = w * _scaled_k(fraction + 1, w) / lowest if steps else w
    for step in range(1, int(steps) + 1):
        logs += np.log(factor[:-1] / factor[-1])
        factor = 2 * (fraction + step) + w * (w / factor)
    result: Complexes = logs
    return result


def k_step(order: float, w: float) -> float:
    """K(order + 1, w) / K(order, w)."""
    if order < -0.5:  # K is even in its order
        return 1 / k_step(-order - 1, w)
    steps = math.floor(order + 0.5)
    lowest, point = order - steps, np.array([w], dtype=complex)
    with np.errstate(all="ignore"):
        ratio = float((_scaled_k(lowest + 1, point) / _scaled_k(lowest, point))[0].real)
    for step in range(1, steps + 1):
        ratio = 2 * (lowest + step) / w + 1 / ratio
    return ratio


def _scaled_k(order: float, w: Complexes) -> Complexes:
    """exp(w) K(order, w), for an order below 2."""
    square, inverse = 4 * order * order, 1 / (8 * w)
    hankel = np.sqrt(np.pi / 2 / w) * (
        1 + (square - 1) * inverse * (1 + (square - 9) * inverse / 2)
    )
    if square in (1, 9):  # the series ends at these orders
        return hankel
    return np.where(np.abs(w) > _HANKEL_FROM, hankel, special.kve(order, w))
