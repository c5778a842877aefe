"""Laplace inversion from one set of nodes for every t in an octave (T/2, T].

The Bromwich integral becomes a Fourier series of period 6 T, cut off by a smooth filter. Euler
summation is such a filter too, but its nodes move with t: sharing them pays where the transform is
dear, and makes the later rounds of a search for a quantile free.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import EPS, Complexes, Floats

PERIOD = 6  # in units of T
DAMPING = 4.8  # the abscissa times T: rounding grows by 120, and aliasing is 3e-13
ALIASING = math.exp(-DAMPING * PERIOD)
# With this many nodes the filter lets exp(-sharpness) of a singularity at 0 reach T/2.
FEWEST_NODES = 160
_SHARPNESS = 35.0
# What a jump or a kink leaves beyond the filter, over what it leaves in the filter's slope.
_BEYOND_SLOPE = 6.0
_TERMS_AT_ONCE = 2**17


class FilteredSum(NamedTuple):
    """The damped inverse times T, and its absolute errors by cause."""

    total: Floats
    truncation: Floats
    rounding: float


def frequencies(count: int) -> Floats:
    """The imaginary parts of the nodes, times T."""
    return 2 * math.pi / PERIOD * np.arange(count, dtype=float)


def filtered_sum(terms: Complexes, errors: Floats, times: Floats) -> FilteredSum:
    """Sum a transform's values, with absolute `errors`, at `times` given in units of T.

    The truncation error comes from the modulus of what the filter's slope lets through. Comparing
    two real sums would not do: exactly at a jump, both give its midpoint.
    """
    omega, windows = frequencies(terms.size), _windows(terms.size)
    weighted = terms[:, None] * windows
    rows = max(1, _TERMS_AT_ONCE // terms.size)
    sums = np.concatenate(
        [
            np.exp(1j * np.outer(times[i : i + rows], omega)) @ weighted
            for i in range(0, times.size, rows)
        ]
    )
    phase_errors = EPS * np.linalg.norm(omega * weighted[:, 0])
    rounding = float((errors + EPS * np.abs(terms)) @ windows[:, 0] + phase_errors)
    return FilteredSum(sums[:, 0].real, _BEYOND_SLOPE * np.abs(sums[:, 1:]).max(axis=1), rounding)


@cache
def _windows(count: int) -> Floats:
    """Columns: the filter, a probe shaped like its slope, and an odd probe with other zeros.

    The slope is the exponential of a semicircle (Barnett, Magland and af Klinteberg 2019).
    """
    position = (2 * np.arange(count) + 1) / count - 1
    slope = np.exp(_SHARPNESS * (np.sqrt(1 - position**2) - 1))
    passed = np.cumsum(slope[::-1])[::-1]
    passed /= passed[0]
    passed[0] = 0.5
    # The factor hides the lowest frequencies, where the damping would let a smooth inverse through.
    probe = slope * (1 - position**2) ** 4
    windows: Floats = np.column_stack([passed, probe, probe * position * math.sqrt(_SHARPNESS)])
    return 2 / PERIOD * windows
