"""How far up a line must run before the rest of it can be tapered away or dropped.

A taper removes only what oscillates like exp(i t y). At height y a service delays the phase by
m = |g' / g|, so the term of t / m services does not oscillate at all. For a peaked law that term
dies, and then revives near each multiple of 2 pi: a sum that looks settled can still be wrong.
Here its size is bounded beforehand, from a few probes of the transform.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from queuecli.laws.law import Law
from queuecli.numerics.arrays import Complexes, Flags, Floats
from queuecli.routes.light.integrand import Integrand, Sample
from queuecli.routes.light.placement import Placement

MOST_NODES = 2**17

_PROBE_RATIO = 1.3
_PROBES = MOST_NODES / _PROBE_RATIO ** np.arange(38.0, -1, -1)  # in steps, from about 6
_NEGLIGIBLE = -36.0  # as a logarithm, relative to the largest term
# Until g' has turned or shrunk this far, g is still in its first lobe and nothing has revived.
_FIRST_LOBE = 0.3

# The search for peaks of |g|: steps per reciprocal deviation, points a round, most rounds.
_SCAN_DENSITY, _SCAN_POINTS, _SCAN_ROUNDS = 4, 256, 64
_LOW_PEAK = 0.05
_MOST_PEAKS = 32


class Reach(NamedTuple):
    """Heights on each band's line, in steps; above `MOST_NODES` if the probes found no end."""

    resonant: Floats  # above this, all that is left oscillates
    alive: Floats  # above this, nothing is left


def reach(integrand: Integrand, placement: Placement) -> Reach:
    step = placement.step[:, None]
    heights = np.concatenate([[0.0], _PROBES]) * step
    if not getattr(integrand.queue.law, "monotone_modulus", False):
        peaks = _peaks(integrand.queue.law, integrand.anchor)
        heights = np.sort(np.hstack([heights, np.tile(peaks, step.shape)]), axis=1)
    z = placement.abscissa[:, None] + 1j * heights
    flat = integrand.sample(z.ravel(), np.repeat(placement.step, z.shape[1]))
    probes = Sample(*(part.reshape(z.shape) for part in flat))

    t = placement.earliest[:, None]
    services = np.fmax(np.floor(t * np.abs(probes.value / probes.slope)), 1.0)
    turned = (probes.slope / probes.slope[:, :1]).real < _FIRST_LOBE
    turned = np.logical_or.accumulate(turned, axis=1)
    bounds = _poisson_bounds if integrand.substituted else _geometric_bounds
    resonant, whole = bounds(integrand, z, probes, t, services, turned)
    nodes = heights / step
    return Reach(_last_live(nodes, resonant), _last_live(nodes, whole))


def _poisson_bounds(
    integrand: Integrand, z: Complexes, probes: Sample, t: Floats, services: Floats, turned: Flags
) -> tuple[Floats, Floats]:
    """Log sizes in exp(load t g): of its terms from the resonant one on, and of all of it."""
    modulus, rate = np.abs(probes.value), integrand.queue.load * t
    kernel = probes.log_modulus - probes.log_modulus[:, :1]
    first_lobe = t * (probes.exponent.real - probes.exponent.real[:, :1])
    whole = np.where(turned, rate * (modulus - modulus[:, :1]), first_lobe) + kernel

    # The kernel supplies one service, and Chernoff's bound covers the Poisson tail of the others.
    others, mean = services - 1, rate * modulus
    tail = np.where(others > mean, others * (1 + np.log(mean / others)), mean)
    if not integrand.follows_g:
        kernel = np.log(modulus / np.maximum(modulus[:, :1], 1) * (z.imag[:, 1:2] / z.imag))
    return np.minimum(whole, kernel + tail - rate * modulus[:, :1]), whole


def _geometric_bounds(
    integrand: Integrand, z: Complexes, probes: Sample, t: Floats, services: Floats, turned: Flags
) -> tuple[Floats, Floats]:
    """The same for 1 / phi, a geometric series in load g / (load - z) or in load (1 - g) / z."""
    load = integrand.queue.load
    ratio = np.fmin(np.abs(probes.value / (load - z)), np.abs((1 - probes.value) / z))
    resonant = np.where(turned, services * np.log(load * ratio), -np.inf)
    return resonant, probes.log_modulus - probes.log_modulus[:, :1]


def _last_live(nodes: Floats, log_size: Floats) -> Floats:
    last: Floats = nodes.max(axis=1, where=log_size > _NEGLIGIBLE, initial=_PROBES[0])
    return _PROBE_RATIO * last


@lru_cache(maxsize=4)
def _peaks(law: Law, anchor: float) -> Floats:
    """The heights of the tallest local maxima of |g| above the anchor, which probes could miss.

    A mixture of peaked laws has them. A law spares this search by `monotone_modulus = True`.
    """
    nudge = min(anchor + law.decay_rate, 1.0) / 1024 or 1 / 1024
    g = law.transform(anchor + nudge * np.array([1.0, 2.0], dtype=complex))
    delays = -(g.slope / g.value).real
    deviation = np.sqrt((delays[0] - delays[1]) / nudge)
    if not 0 < deviation < np.inf:
        return np.empty(0)
    spacing = 1 / (_SCAN_DENSITY * deviation)
    heights, sizes = [], []
    for start in range(0, _SCAN_ROUNDS * _SCAN_POINTS, _SCAN_POINTS):
        y = spacing * np.arange(start, start + _SCAN_POINTS + 2)
        modulus = np.abs(law.transform(anchor + nudge + 1j * y).value / g.value[0])
        before, at, after = modulus[:-2], modulus[1:-1], modulus[2:]
        peak = (at > before) & (at >= after) & (at > _LOW_PEAK)
        if not peak.any():
            break
        vertex = (after - before) / (4 * at - 2 * before - 2 * after)
        heights += (y[1:-1] + spacing * vertex)[peak].tolist()
        sizes += at[peak].tolist()
    # Only a peak that is taller than all beyond it can be the last one alive.
    records = np.flatnonzero(sizes >= np.maximum.accumulate(sizes[::-1])[::-1])
    return np.array(heights)[records[:: 1 + records.size // _MOST_PEAKS]]
