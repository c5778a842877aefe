"""The integrands: a function of t is the integral of exp(t s(z)) K(z) dz / (2 pi i).

For the FIFO delay s = z. For the other two s = phi(z), so Kendall's equation is never solved. With
F the transform as a function of z, K is then F phi', or, after integration by parts, -F' / t. The
first cancels when t is large and the second when it is small.

For the number served, t is a count and s = log(g / w) with w = 1 - z / load: these are the
coefficients (15) and (20) of Blanc (2002), with his circle opened out into the same contour.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy.special import log1p

from queuecli.numerics.arrays import EPS, Complexes
from queuecli.routes.heavy.contour import Points
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable


class Form(IntEnum):
    CCDF = 0
    PDF = 1
    CCDF_BY_PARTS = 2
    PDF_BY_PARTS = 3


class Kernel(NamedTuple):
    """z K = z^power * factor. The power is kept apart, since it may overflow."""

    power: int
    factor: Complexes


def exponent_over_z(queue: Queue, variable: Variable, at: Points) -> Complexes:
    """s(z) / z."""
    if variable is Variable.FIFO_DELAY:
        return np.ones_like(at.z)
    ratio = at.phi_over_z(queue)
    if variable is not Variable.NUMBER_SERVED:
        return ratio
    linear = ratio / (queue.load - at.z)
    excess = at.z * linear  # g / w - 1
    logs = np.where(np.abs(excess) < 0.5, log1p(excess), np.log(at.value / (1 - at.z / queue.load)))
    return np.where(np.abs(excess) < EPS, linear, logs / at.z)


def kernels(queue: Queue, variable: Variable, at: Points) -> list[Kernel]:
    """One for each `Form` that the variable has, in that order."""
    ratio = at.phi_over_z(queue)
    if variable is Variable.FIFO_DELAY:
        return [Kernel(0, at.remainder / ratio), Kernel(1, queue.slack * at.complement / ratio)]
    if variable is Variable.NUMBER_SERVED:
        bend = (queue.load - at.z) * (at.remainder_slope - at.remainder)
        tail = (at.z * at.complement * ratio + bend) / ratio**2
        return [Kernel(0, tail), Kernel(1, np.full_like(at.z, 1 / queue.load))]
    slope = at.phi_slope(queue)
    # (1 - g) / z + g', from whichever pair of forms does not cancel.
    bend = np.where(
        np.abs(at.remainder) < np.abs(at.complement),
        at.remainder_slope - at.remainder,
        at.complement + at.slope,
    )
    if variable is Variable.BUSY_PERIOD:
        return [
            Kernel(1, at.complement * slope / ratio),
            Kernel(1, at.value * slope),
            Kernel(0, bend / ratio**2),
            Kernel(1, -at.slope),
        ]
    return [
        Kernel(0, at.remainder * slope / ratio),
        Kernel(1, at.complement * slope),
        Kernel(-1, (queue.load * at.remainder**2 + queue.slack * (at.remainder - bend)) / ratio**2),
        Kernel(0, bend),
    ]
