"""The two points of the real axis that govern a queue's tails, in units of the law's mean.

The minimum of phi is the branch point of the busy period and of the LIFO wait. Its root other
than 0 is the pole of the FIFO wait. Both lie left of 0 for M/G/1, and right of it for the dual of
GI/M/1.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, Protocol, cast

import numpy as np

from queuecli.errors import UndefinedError
from queuecli.laws.law import Law, Transform
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.routes.queue import Queue

_MOST_STEPS = 200
_LONGEST_STEP = 12.0  # in the logarithm of the distance from 0
# The secant's error is about the product of its last two steps.
_CONVERGED = 1e-11
# Cauchy's formula for phi'': the upper half of a circle of 32 points, well inside the disc of
# convergence.
_HALF_CIRCLE: Complexes = np.exp(1j * np.pi * (np.arange(16) + 0.5) / 16)
_CIRCLE_SHARE = 1 / 8


class HasInverseSlope(Protocol):
    def point_of_slope(self, log_slope: float) -> float:
        """The real z at which log(-g') has the given value, in closed form."""


class Saddle(NamedTuple):
    z: float  # where phi is least: minus the 1995 paper's zeta
    s: float  # phi(z): minus its 1/tau
    curvature: float  # phi''(z)


def saddle(queue: Queue) -> Saddle | None:
    """The minimum of phi; None if phi falls all the way to the transform's own singularity."""
    z = saddle_point(queue)
    if z is None:
        return None
    radius = _CIRCLE_SHARE * min(abs(z), z + queue.law.decay_rate)
    with np.errstate(all="ignore"):
        g = queue.law.transform(np.asarray(z + radius * _HALF_CIRCLE, dtype=complex))
    # The two differ by a constant, and the smaller has the smaller rounding error.
    slopes = min(g.slope, g.remainder_slope, key=lambda form: float(abs(form[0])))
    curvature = queue.load * float(np.mean(slopes / _HALF_CIRCLE).real) / radius
    return Saddle(z, real_phi(queue, z), curvature)


@lru_cache(maxsize=4)
def saddle_point(queue: Queue) -> float | None:
    """The root of phi'(z) = 0, equation (2.12) of Abate and Whitt (1995)."""
    if hasattr(queue.law, "point_of_slope"):
        log_load = math.log1p(-queue.slack) if queue.slack < 0.5 else math.log(queue.load)
        z = cast(HasInverseSlope, queue.law).point_of_slope(-log_load)
        return z if z > -queue.law.decay_rate * (1 - 4 * EPS) else None
    if queue.slack < 0:
        return _solve(queue, lambda z, g: g.remainder_slope[0] / (queue.slack * g.slope[0]))
    return _solve(queue, lambda z, g: -queue.load * g.remainder_slope[0] / queue.slack)


@lru_cache(maxsize=4)
def cramer_root(queue: Queue) -> float | None:
    """The root of phi other than 0: the FIFO wait's tail falls like exp(root t).

    None if there is none, or if doubles cannot tell it from the transform's own singularity.
    """
    if queue.slack < 0:
        return _solve(queue, lambda z, g: -g.remainder[0] / (queue.slack * g.complement[0]))
    return _solve(queue, lambda z, g: -queue.load * g.remainder[0] / (queue.slack * z))


def real_phi(queue: Queue, z: float) -> float:
    point = np.array([z], dtype=complex)
    with np.errstate(all="ignore"):
        g = queue.law.transform(point)
    if z > 1:  # where the dual's large slack would cancel against its load
        return z - queue.load * float(g.complement[0].real)
    return float(queue.phi(point, g)[0].real)


def guessed_spread(law: Law) -> float:
    """The second unit moment, for a first guess; 1 if it is infinite or not known."""
    try:
        spread = law.unit_moment(2)
    except UndefinedError:  # a law given by its transform alone
        return 1.0
    return spread if math.isfinite(spread) else 1.0


def _solve(queue: Queue, ratio: Callable[[float, Transform], complex]) -> float | None:
    """The z at which a ratio that grows from 0 with |z| reaches 1.

    The unknown is a distance u in (0, inf), which is |z| near 0 and is stretched without bound as
    z nears the transform's singularity. The ratio is then close to a power of u.
    """
    law = queue.law
    side, limit = (1.0, math.inf) if queue.slack < 0 else (-1.0, law.decay_rate)
    if limit == 0:
        return None

    def point(distance: float) -> float:
        return side * distance / (1 + distance / limit)

    def log_ratio(distance: float) -> float:
        z = point(distance)
        found = ratio(z, law.transform(np.array([z], dtype=complex))).real
        return math.log(found) if found > 0 else -math.inf if found == 0 else math.inf

    # The saddle of a constant law, and of any law in heavy traffic.
    start = abs(math.log(queue.load) or queue.slack) / guessed_spread(law)
    with np.errstate(all="ignore"):
        distance = _secant_in_logs(log_ratio, start, min(limit / (4 * EPS), 1e300))
    return None if distance is None else point(distance)


def _secant_in_logs(rising: Callable[[float], float], u: float, furthest: float) -> float | None:
    """The root in (0, furthest] of a rising function, bisecting where the secant is no help."""
    low, high = 0.0, math.inf
    u = min(u, furthest)
    height, slope = rising(u), 1.0
    for _ in range(_MOST_STEPS):
        if height < 0 and u == furthest:
            return None
        low, high = (u, high) if height < 0 else (low, u)
        step = max(-_LONGEST_STEP, min(-height / slope, _LONGEST_STEP))
        if abs(step) < _CONVERGED and abs(height) < math.sqrt(_CONVERGED):
            return u * math.exp(step)
        following = min(u * math.exp(step), furthest)
        if not low < following < high:
            following = math.sqrt(low) * math.sqrt(high)
            if not low < following < high:
                break
        previous, height = height, rising(following)
        slope = (height - previous) / math.log(following / u)
        if not 0 < slope < math.inf:
            slope = 1 / _LONGEST_STEP
        u = following
    return u
