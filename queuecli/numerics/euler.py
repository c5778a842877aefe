"""Euler summation of a Fourier series whose terms alternate (Abate and Whitt 1992).

To invert a transform F at t, take the nodes z_k = c + i k pi / (stride t) and the terms
exp(t z_k) F(z_k). Their Euler sum over (stride t) is the inverse. Its aliasing error is about
exp(-2 stride t d), where d is the distance from c to the rightmost singularity.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from queuecli.numerics.arrays import Complexes, Floats

_EARLIER_SUMS = 3


class EulerSum(NamedTuple):
    total: Floats
    spread: Floats  # the furthest that the last few Euler sums lie from the total
    magnitude: Floats  # the sum of the terms' moduli, to which rounding errors are proportional


@lru_cache(maxsize=64)
def euler_weights(plain: int, averaged: int, stride: int = 1) -> Floats:
    """The weights of (plain + averaged) * stride terms, the first of them halved.

    `plain` half-periods of `stride` terms count in full. The partial sums over the next
    `averaged` are averaged binomially.
    """
    taper = special.bdtrc(np.arange(float(averaged)), averaged, 0.5)
    weights = np.repeat(np.concatenate([np.ones(plain), taper]), stride)
    weights[0] = 0.5
    weights.flags.writeable = False
    return weights


def euler_sum(terms: Complexes | Floats, averaged: int, stride: int = 1) -> EulerSum:
    """Sum the real parts along the last axis, whose length is a multiple of `stride`."""
    windows = _windows(terms.shape[-1] // stride - averaged, averaged, stride)
    sums = terms.real @ windows
    spread = np.abs(sums[..., 1:] - sums[..., :1]).max(axis=-1)
    return EulerSum(sums[..., 0], spread, np.abs(terms) @ windows[:, 0])


@lru_cache(maxsize=64)
def _windows(plain: int, averaged: int, stride: int) -> Floats:
    """The weights, and beside them those of the sums that stop a little earlier."""
    return np.column_stack(
        [
            np.pad(euler_weights(plain - fewer, averaged, stride), (0, fewer * stride))
            for fewer in range(_EARLIER_SUMS + 1)
        ]
    )
