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
# Heights in steps: the real axis, and then from about 6 up to the most nodes.
_PROBES = np.append(0.0, MOST_NODES / _PROBE_RATIO ** np.arange(38.0, -1, -1))
_NEGLIGIBLE = -36.0  # as a logarithm, relative to the largest term
# A saddle's bell takes about this many steps to die out.
_BELL_STEPS = 24.0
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


class _Probes(NamedTuple):
    """A row for each line; its first point is on the real axis."""

    z: Complexes
    value: Complexes  # g
    exponent: Floats  # real part, less that of the first point
    log_kernel: Floats  # likewise
    services: Floats  # the number that resonates with the line's earliest time
    turned: Flags  # past the first lobe of g


def reach(integrand: Integrand, placement: Placement) -> Reach:
    law, step = integrand.queue.law, placement.step[:, None]
    if law.completely_monotone:  # nothing revives, so a line that is too short shows it at its end
        return Reach(np.full(step.size, _BELL_STEPS), np.full(step.size, np.inf))
    nodes = _PROBES * np.ones_like(step)
    if not law.monotone_modulus:
        nodes = np.sort(np.hstack([nodes, _peaks(law, integrand.anchor) / step]), axis=1)
    t = placement.earliest[:, None]
    probes = _probe(integrand, placement.abscissa[:, None] + 1j * step * nodes, step, t)
    bounds = _poisson_bounds if integrand.substituted else _geometric_bounds
    resonant, whole = bounds(integrand, probes, t)
    return Reach(_last_live(nodes, resonant), _last_live(nodes, whole))


def _probe(integrand: Integrand, z: Complexes, step: Floats, t: Floats) -> _Probes:
    sample = Sample(integrand, z.ravel(), step.repeat(z.shape[1]))
    value, slope = sample.g.value.reshape(z.shape), sample.g.slope.reshape(z.shape)
    exponent, kernel = sample.exponent.real.reshape(z.shape), sample.log_modulus.reshape(z.shape)
    services = np.fmax(np.floor(t / sample.delay().reshape(z.shape)), 1.0)
    turned = np.logical_or.accumulate((slope / slope[:, :1]).real < _FIRST_LOBE, axis=1)
    return _Probes(z, value, exponent - exponent[:, :1], kernel - kernel[:, :1], services, turned)


def _poisson_bounds(integrand: Integrand, probes: _Probes, t: Floats) -> tuple[Floats, Floats]:
    """Log sizes in exp(load t g): of its terms from the resonant one on, and of all of it."""
    modulus, kernel = np.abs(probes.value), probes.log_kernel
    mean = integrand.queue.load * t * modulus
    whole = np.where(probes.turned, mean - mean[:, :1], t * probes.exponent) + kernel

    # The kernel supplies one service, and Chernoff's bound covers the Poisson tail of the others.
    others = probes.services - 1
    tail = np.where(others > mean, others * (1 + np.log(mean / others)), mean)
    if not integrand.follows_g:
        heights = probes.z.imag
        kernel = np.log(modulus / np.maximum(modulus[:, :1], 1) * (heights[:, 1:2] / heights))
    return np.minimum(whole, kernel + tail - mean[:, :1]), whole


def _geometric_bounds(integrand: Integrand, probes: _Probes, t: Floats) -> tuple[Floats, Floats]:
    """The same for 1 / phi, a geometric series in load g / (load - z) or in load (1 - g) / z."""
    load, z, value = integrand.queue.load, probes.z, probes.value
    ratio = load * np.fmin(np.abs(value / (load - z)), np.abs((1 - value) / z))
    return np.where(probes.turned, probes.services * np.log(ratio), -np.inf), probes.log_kernel


def _last_live(nodes: Floats, log_size: Floats) -> Floats:
    last: Floats = nodes.max(axis=1, where=log_size > _NEGLIGIBLE, initial=_PROBES[1])
    return _PROBE_RATIO * last


@lru_cache(maxsize=4)
def _peaks(law: Law, anchor: float) -> Floats:
    """The heights of the tallest local maxima of |g| above the anchor, which probes could miss.

    A mixture of peaked laws has them.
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
