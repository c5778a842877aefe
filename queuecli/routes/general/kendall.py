"""Kendall's equation phi(z) = s for Re s > 0, by Newton's method.

The root is the only one in the disc |z - s - load| <= load. Iterates are kept inside that disc, so
the transform is never asked for left of the imaginary axis.
"""

from typing import NamedTuple

import numpy as np

from queuecli.laws.inexact import transform_error
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.routes.queue import Queue

# After a step this small the next would be below rounding, so the transform moves along linearly.
_LAST_STEP = 1e-8
_MOST_STEPS = 80


class Root(NamedTuple):
    """NaN where Newton's method did not settle."""

    z: Complexes
    g: Transform


def kendall_roots(queue: Queue, s: Complexes) -> Root:
    """The roots for rows of points, flattened. The first of a row is real and guides the rest."""
    first = s[:, 0]
    # From the right, Newton's method falls monotonically to a real root, since phi is convex.
    anchor = _newton(queue, first, first + queue.load)
    z, slope = anchor.z[:, None], queue.phi_slope(anchor.g)[:, None]
    # The parabola through the origin that touches phi at the anchor, in units of the anchor.
    chord = first[:, None] / z
    bend, target = slope - chord, chord * (s / first[:, None])
    linear = chord - bend
    guess = z * (2 * target / (linear + np.sqrt(linear**2 + 4 * bend * target)))
    far = np.abs(s) > 1
    guess = np.where(far | ~np.isfinite(guess), s + (z - first[:, None]), guess)
    return _newton(queue, s.ravel(), guess.ravel())


def _newton(queue: Queue, s: Complexes, z: Complexes) -> Root:
    found = np.full((1 + len(Transform._fields), s.size), np.nan, dtype=complex)
    active = np.flatnonzero(np.isfinite(s))
    s, z = s[active], z[active]
    for _ in range(_MOST_STEPS):
        z = _into_disc(queue, s, z)
        g, size = queue.law.transform(z), np.abs(z)
        slope = queue.phi_slope(g)
        near = size < 1
        step = np.where(near, s - queue.phi(z, g), queue.load * g.complement - (z - s)) / slope
        noise = 4 * (EPS * size + queue.load * transform_error(queue.law, z) / np.abs(slope))
        done = np.abs(step) <= _LAST_STEP * np.minimum(size, 1.0) + noise
        found[:, active[done]] = np.array([z + step, *_moved(g, step)])[:, done]
        # z + step would cancel where the root is far smaller than z.
        leap = (s + queue.load * (z * g.remainder_slope - g.remainder)) / slope
        z = np.where(np.abs(z + step) < size / 2, leap, z + step)
        going = ~done & np.isfinite(z)
        active, s, z = active[going], s[going], z[going]
        if not active.size:
            break
    return Root(found[0], Transform(*found[1:]))


def _into_disc(queue: Queue, s: Complexes, z: Complexes) -> Complexes:
    offset = z - s - queue.load
    distance = np.abs(offset)
    outside = distance > queue.load * (1 + _LAST_STEP)
    z = np.where(outside, s + queue.load * (1 + offset / distance), z)
    inside: Complexes = np.maximum(z.real, s.real) + 1j * z.imag
    return inside


def _moved(g: Transform, step: Complexes) -> Transform:
    change = step * g.slope
    return g._replace(
        value=g.value + change,
        complement=g.complement - change,
        remainder=g.remainder + step * g.remainder_slope,
    )
