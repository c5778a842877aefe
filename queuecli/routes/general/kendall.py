"""Kendall's equation phi(z) = s, by Newton's method kept to a region that holds only one root.

For Re s > 0 that is the disc |z - s - load| <= load, so the transform is never asked for left of
the imaginary axis. Further left it is the half-plane right of the saddle, where phi' has a positive
real part and phi is therefore one to one.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import guessed_spread, saddle_point

# After a step this small the next would be below rounding, so the transform moves along linearly.
_LAST_STEP = 1e-8
_MOST_STEPS = 80
_TOWARDS_EDGE = 0.9  # the most of the way to the saddle's abscissa that one step may go

# From s, an iterate and the point that Newton's method proposes, the next iterate.
Confine = Callable[[Complexes, Complexes, Complexes], Complexes]


class Root(NamedTuple):
    """NaN where Newton's method did not settle."""

    z: Complexes
    g: Transform


def kendall_root(queue: Queue, s: Complexes) -> Complexes:
    """The roots for a flat array of points, anywhere right of the busy period's branch point."""
    edge = saddle_point(queue) or 0.0
    guess = _quadratic_guess(queue, s)
    guess = np.where(guess.real > edge, guess, s + queue.load)
    return _newton(queue, s, guess, lambda _, z, proposed: _right_of(edge, z, proposed)).z


def kendall_roots(queue: Queue, s: Complexes) -> Root:
    """For rows of points with Re s > 0, flattened. A row's first is real and guides the rest."""
    first = s[:, 0]
    # From the right, Newton's method falls monotonically to a real root, since phi is convex.
    anchor = _newton_in_disc(queue, first, first + queue.load)
    z, slope = anchor.z[:, None], queue.phi_slope(anchor.g)[:, None]
    # The parabola through the origin that touches phi at the anchor, in units of the anchor.
    chord = first[:, None] / z
    bend, target = slope - chord, chord * (s / first[:, None])
    linear = chord - bend
    guess = z * (2 * target / (linear + np.sqrt(linear**2 + 4 * bend * target)))
    far = np.abs(s) > 1
    guess = np.where(far | ~np.isfinite(guess), s + (z - first[:, None]), guess)
    return _newton_in_disc(queue, s.ravel(), guess.ravel())


def _quadratic_guess(queue: Queue, s: Complexes) -> Complexes:
    """Near 0 the root of phi's quadratic part; further out, where g is small, s + load."""
    curvature = queue.load * guessed_spread(queue.law)
    near = 2 * s / (queue.slack + np.sqrt(queue.slack**2 + 2 * curvature * s))
    return np.where(np.abs(near) < 0.5, near, s + queue.load)


def _newton_in_disc(queue: Queue, s: Complexes, guess: Complexes) -> Root:
    start = _into_disc(queue, s, guess)
    return _newton(queue, s, start, lambda s, _, proposed: _into_disc(queue, s, proposed))


def _newton(queue: Queue, s: Complexes, z: Complexes, confine: Confine) -> Root:
    found = np.full((1 + len(Transform._fields), s.size), np.nan, dtype=complex)
    active = np.flatnonzero(np.isfinite(s))
    s, z = s[active], z[active]
    for _ in range(_MOST_STEPS):
        g, size = queue.law.transform(z), np.abs(z)
        slope = queue.phi_slope(g)
        near = size < 1
        step = np.where(near, s - queue.phi(z, g), queue.load * g.complement - (z - s)) / slope
        noise = 4 * (EPS * size + queue.load * queue.law.transform_error(z) / np.abs(slope))
        done = np.abs(step) <= _LAST_STEP * np.minimum(size, 1.0) + noise
        found[:, active[done]] = np.array([z + step, *_moved(g, step)])[:, done]
        # z + step would cancel where the root is far smaller than z.
        leap = (s + queue.load * (z * g.remainder_slope - g.remainder)) / slope
        z = confine(s, z, np.where(np.abs(z + step) < size / 2, leap, z + step))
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


def _right_of(edge: float, z: Complexes, proposed: Complexes) -> Complexes:
    room, leftward = _TOWARDS_EDGE * (z.real - edge), z.real - proposed.real
    shortened = z + (proposed - z) * (room / np.maximum(leftward, room))
    return np.where(leftward > room, shortened, proposed)


def _moved(g: Transform, step: Complexes) -> Transform:
    change = step * g.slope
    return g._replace(
        value=g.value + change,
        complement=g.complement - change,
        remainder=g.remainder + step * g.remainder_slope,
    )
