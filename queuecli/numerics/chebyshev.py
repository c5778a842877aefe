"""Interpolation at Chebyshev points on many intervals at once, one interval a row.

The points include both ends, so a step or a steep drop cannot hide beside an end as it can from a
Gauss rule.
"""

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from queuecli.numerics.arrays import Floats

DEGREE = 24
NODES: Floats = -np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)
# values @ TO_COEFFICIENTS is the Chebyshev series that takes those values at the nodes.
TO_COEFFICIENTS: Floats = np.linalg.inv(chebvander(NODES, DEGREE)).T.astype(float)
# values @ MEAN_WEIGHTS is its mean over the interval: the Clenshaw-Curtis rule.
MEAN_WEIGHTS: Floats = TO_COEFFICIENTS[:, ::2] @ (1 / (1 - np.arange(0, DEGREE + 1, 2) ** 2))

# Several coefficients, since one or two can be small by symmetry or by chance.
_LAST_COEFFICIENTS = np.ascontiguousarray(TO_COEFFICIENTS[:, -4:])
# How far inside an interval its first node lies when it starts at 0, as a share of its width.
_OFF_ZERO = 2.0**-60


def nodes_within(low: Floats, high: Floats) -> Floats:
    """The nodes of each interval, the outer two moved just inside: an end may hold a jump."""
    nodes = low[:, None] + (high - low)[:, None] * ((NODES + 1) / 2)
    first = np.where(low == 0, high * _OFF_ZERO, np.nextafter(low, high))
    last = np.maximum(np.nextafter(high, low), low)
    return np.minimum(np.maximum(nodes, first[:, None]), last[:, None])


def interpolation_error(values: Floats) -> Floats:
    """An estimate of how far each row's polynomial is from the function that gave the values."""
    error: Floats = np.abs(values @ _LAST_COEFFICIENTS).sum(axis=1)
    return error
