"""Where a line crosses the real axis, and how finely it is sampled, for each band of times.

On the real axis the integrand is positive, and its logarithm, the height, bounds all that lies
above. The integral is about as large as the integrand is at its lowest. A line further right
needs fewer nodes, and loses to cancellation the height that it gains.
"""

import math
from typing import NamedTuple

import numpy as np

from queuecli.numerics.arrays import Floats, Integers
from queuecli.routes.light.integrand import Integrand, Sample

# Aliasing is kept below the rounding of the largest term, exp(-36).
_ALIASING = 36.0
# Candidates lie between these powers of two, over t, to the right of the anchor.
# A steep left tail has its saddle much further out, and a late time's saddle is sqrt(t) as wide.
_NEAREST, _FURTHEST, _FURTHEST_IF_STEEP = -4, 12, 50
# Some kernels are 0 / 0 at z = 0, so a candidate this near, relative to the anchor, is moved.
_NEAR_ORIGIN = 0.04
# The exponent's rounding outgrows all other errors once the tail is below about exp(-this).
_DEEP_TAIL = 16.0
_LEAST_HEADROOM = 1.0


class Grade(NamedTuple):
    """How much care is taken. The times of one band share a line."""

    bands_per_octave: int
    candidates_per_octave: int
    headroom: float  # the height above the lowest that a line may have

    def bands(self, t: Floats) -> Integers:
        return np.asarray(np.floor(self.bands_per_octave * np.log2(t)), dtype=np.intp)


class Placement(NamedTuple):
    """One entry for each band."""

    earliest: Floats
    latest: Floats
    abscissa: Floats
    step: Floats


def place(integrand: Integrand, grade: Grade, bands: Integers) -> Placement:
    earliest = np.exp2(bands / grade.bands_per_octave)
    latest = np.exp2((bands + 1) / grade.bands_per_octave)
    z, exponent, log_kernel = _candidates(integrand, grade, latest)
    late = latest[:, None] * exponent + log_kernel
    late[~np.isfinite(late)] = np.inf

    depth = latest * abs(integrand.decay_rate)
    headroom = np.maximum(grade.headroom - np.log1p(depth / _DEEP_TAIL), _LEAST_HEADROOM)
    allowed = late <= (late.min(axis=1) + headroom)[:, None]
    chosen = np.arange(bands.size), z.shape[1] - 1 - allowed[:, ::-1].argmax(axis=1)

    # A step of 2 pi / period adds copies of the function from t + period and from t - period.
    # The height at a candidate on the left bounds the first; one on the right, the second.
    gap = z - z[chosen][:, None]
    times = np.where(gap < 0, earliest[:, None], latest[:, None])
    rise = times * (exponent - exponent[chosen][:, None]) + log_kernel - log_kernel[chosen][:, None]
    periods = (_ALIASING + rise) / np.abs(gap)
    known = np.isfinite(periods)
    later_copies = periods.min(axis=1, where=known & (gap < 0), initial=np.inf)
    earlier_copies = periods.min(axis=1, where=known & (gap > 0), initial=np.inf)
    # Earlier copies that fall well before time 0 are nothing.
    period = np.maximum(later_copies, np.minimum(earlier_copies, 2 * latest))
    return Placement(earliest, latest, z[chosen], math.tau / period)


def _candidates(integrand: Integrand, grade: Grade, t: Floats) -> tuple[Floats, Floats, Floats]:
    """For each time a row of real points, with the exponent and the kernel's logarithm at them.

    All rows are cut from one fixed geometric grid, so no value depends on its neighbours.
    """
    density = grade.candidates_per_octave
    first = np.floor(density * (_NEAREST - np.log2(t))).astype(np.intp)
    lowest = first.min()
    lateness = math.ceil(math.log2(1 + t.max() * (1 + integrand.queue.load)) / 2)
    furthest = _FURTHEST_IF_STEEP if integrand.follows_g else _FURTHEST + lateness
    width = density * (furthest - _NEAREST)
    offsets = np.exp2(np.arange(lowest, first.max() + width) / density)
    offsets[np.abs(integrand.anchor + offsets) < _NEAR_ORIGIN * offsets] *= 1 + 2 * _NEAR_ORIGIN
    z = integrand.anchor + offsets
    usable = (z > integrand.anchor) & np.isfinite(z)
    exponent, log_kernel = np.full((2, z.size), np.nan)
    units = np.abs(z[usable])
    sample = Sample(integrand, z[usable].astype(complex), units)
    exponent[usable] = sample.exponent.real
    log_kernel[usable] = sample.log_modulus - integrand.power * np.log(units)
    rows = (first - lowest)[:, None] + np.arange(width)
    return z[rows], exponent[rows], log_kernel[rows]
