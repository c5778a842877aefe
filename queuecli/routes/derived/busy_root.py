"""Kendall's equation phi(z) = s, for any s to the right of the busy period's branch point.

Right of the saddle, phi' has a positive real part, so phi is one to one there: Newton's method
finds the right root if it is kept from leaving that half-plane.
"""

import math

import numpy as np

from queuecli.errors import UndefinedError
from queuecli.laws.inexact import transform_error
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import saddle_point

_MOST_STEPS = 100
_LAST_STEP = 1e-9  # relative; its square is below rounding


def kendall_root(queue: Queue, s: Complexes) -> Complexes:
    edge = saddle_point(queue) or 0.0
    z = _first_guess(queue, s)
    z = np.where(z.real > edge, z, s + queue.load)
    pending = np.arange(s.size)
    for _ in range(_MOST_STEPS):
        here = z[pending]
        g = queue.law.transform(here)
        slope = queue.phi_slope(g)
        step = (s[pending] - queue.phi(here, g)) / slope
        room = 0.9 * (here.real - edge)
        z[pending] = here + step * np.where(-step.real > room, room / -step.real, 1.0)
        noise = 4 * (EPS * abs(here) + transform_error(queue.law, here) / abs(slope))
        pending = pending[abs(step) > _LAST_STEP * np.minimum(abs(here), 1.0) + noise]
        if not pending.size:
            break
    return z


def _first_guess(queue: Queue, s: Complexes) -> Complexes:
    """Near 0 the root of phi's quadratic part; further out, where g is small, s + load."""
    try:
        spread = queue.law.unit_moment(2)
    except UndefinedError:  # a law given by its transform alone
        spread = math.inf
    curvature = queue.load * (spread if math.isfinite(spread) else 1.0)
    near = 2 * s / (queue.slack + np.sqrt(queue.slack**2 + 2 * curvature * s))
    return np.where(np.abs(near) < 0.5, near, s + queue.load)
