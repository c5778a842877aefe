"""The Brownian limit of the busy period: h1 of Abate and Whitt (1995), (2.4), and its tail.

Their printed forms cancel for large t. Both are repeated integrals of the normal tail, whose
ratios come from Laplace's continued fraction without any subtraction.
"""

import math

import numpy as np
from scipy.special import erfcx

from queuecli.numerics.arrays import Floats

_FRACTION_FROM = 4.0  # standard deviations; below this the printed forms lose under 3 digits
_FRACTION_DEPTH = 50


def log_h1(t: Floats) -> Floats:
    """log h1(t), where h1(t) = 2 phi(sqrt t) / sqrt t - 2 Q(sqrt t)."""
    x = np.sqrt(t)
    return _log_twice_normal_density(t) + np.log(normal_tail_integrals(x)[1]) - np.log(x)


def log_h1_tail(t: Floats) -> Floats:
    """log H1c(t), where H1c(t) = 2 (1 + t) Q(sqrt t) - 2 sqrt(t) phi(sqrt t)."""
    return _log_twice_normal_density(t) + np.log(2 * normal_tail_integrals(np.sqrt(t))[2])


def log_h1_descent(t: Floats) -> Floats:
    """log of -h1'(t) = exp(-t/2) / sqrt(2 pi t^3), (2.14)."""
    return -t / 2 - 1.5 * np.log(t) - math.log(2 * math.pi) / 2


def normal_tail_integrals(x: Floats) -> tuple[Floats, Floats, Floats]:
    """Q(x) and its first two integrals from x to infinity, each divided by phi(x)."""
    mills = math.sqrt(math.pi / 2) * erfcx(x / math.sqrt(2))
    first = 1 - x * mills
    second = (mills - x * first) / 2
    far = x > _FRACTION_FROM
    if far.any():
        ratio = np.zeros(np.count_nonzero(far))
        for n in range(_FRACTION_DEPTH, 2, -1):
            ratio = 1 / (x[far] + n * ratio)
        first[far] = mills[far] / (x[far] + 2 * ratio)
        second[far] = first[far] * ratio
    return mills, first, second


def _log_twice_normal_density(t: Floats) -> Floats:
    return math.log(2 / math.pi) / 2 - t / 2
