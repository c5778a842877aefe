"""The contour in z: along the top of the cut from 0 to a corner, then up and left on a ray.

A point on it has the coordinate log(x / corner) at z = -x, and log(1 + r / corner) at a distance
r along the ray. Everything is in units of the law's mean.
"""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from queuecli.laws.cut import Cut
from queuecli.laws.law import Law
from queuecli.numerics.arrays import Complexes, Flags, Floats
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

# A jump below this, in e-folds, is raised to it. It is then still far too small to disturb a real
# part, so the imaginary parts are linear in it and can be scaled back, as with a complex step.
_FAINT = -100.0
# The cut is left before exp(t phi) turns by more than this many radians an e-fold.
_MOST_TURN = 0.5
_SCAN = 3.0 ** np.arange(-7.0, 1.0)
_SECTIONS = np.arange(1, 8) / 8
_MOST_ROUNDS = 40
_LEAST_CORNER = 1e-40  # the ray from a smaller one would be too long
# Zeros of phi need |z - load| = load |g|, so none lies beyond this many times (1 + corner).
_LAST_ZERO = 30.0
_PROBES_PER_E_FOLD = 5
_MOST_PROBE_TURN = 2.0
_TILT_TRIALS = 3


class Points(NamedTuple):
    """The transform on the contour, divided by z where it would otherwise underflow.

    The true imaginary parts are exp(log_faintness) times those held here.
    """

    z: Complexes
    value: Complexes  # g
    complement: Complexes  # (1 - g) / z
    remainder: Complexes  # (g - 1 + z) / z
    slope: Complexes  # g'
    remainder_slope: Complexes  # 1 + g'
    log_faintness: Floats

    def phi_over_z(self, queue: Queue) -> Complexes:
        return queue.slack + queue.load * self.remainder

    def phi_slope(self, queue: Queue) -> Complexes:
        return queue.slack + queue.load * self.remainder_slope


@dataclass(frozen=True)
class Contour:
    queue: Queue
    cut: Cut
    corner: float
    tilt: float

    @property
    def direction(self) -> complex:
        return 1j * cmath.exp(1j * self.tilt)

    def at(self, coordinate: Floats, on_cut: Flags) -> tuple[Points, Complexes]:
        """The points, and the derivative of log z by the coordinate."""
        ray = self.direction * np.expm1(coordinate) - 1
        z = self.corner * np.where(on_cut, -np.exp(coordinate), ray).astype(complex)
        pace = np.where(on_cut, 1.0, self.direction * np.exp(coordinate) / ray)
        return _points(self.queue.law, self.cut, z, on_cut), pace

    def passes_no_zero(self) -> bool:
        """Whether phi / z has no zero to the right of the ray, by the argument principle."""
        span = math.log1p(_LAST_ZERO * (1 + 1 / self.corner))
        coordinate = np.linspace(0.0, span, math.ceil(span * _PROBES_PER_E_FOLD))
        points, _ = self.at(coordinate, np.zeros(coordinate.size, dtype=bool))
        phase = np.unwrap(np.angle(points.phi_over_z(self.queue)))
        # The first step turns by the ray's own angle if the corner is next to a zero.
        return bool(np.abs(np.diff(phase[1:])).max() < _MOST_PROBE_TURN and abs(phase[-1]) < 1)


def find_contour(queue: Queue, cut: Cut, variable: Variable, gap: float) -> Contour | None:
    """The contour whose corner is at the saddle; for FIFO, the share `gap` short of phi's zero.

    The corner comes earlier where the jump has become large. None if every ray tried would pass
    a zero of phi, whose residue the integral would miss.
    """
    corner = _corner(queue, cut, variable, gap)
    if corner is None:
        return None
    contours = (Contour(queue, cut, corner, cut.tilt / 2**n) for n in range(_TILT_TRIALS))
    return next((contour for contour in contours if contour.passes_no_zero()), None)


def _points(law: Law, cut: Cut, z: Complexes, on_cut: Flags) -> Points:
    g = law.transform(z)
    forms = np.array([g.value, g.complement / z, g.remainder / z, g.slope, g.remainder_slope])
    log_faintness = np.zeros(z.size)
    if on_cut.any():
        x = -z[on_cut].real
        jump = cut.jump(x)
        log_ratio = jump.log_size - np.log(x)
        log_lifted = np.maximum(log_ratio, _FAINT - np.log1p(np.abs(jump.elasticity)))
        log_faintness[on_cut] = log_ratio - log_lifted
        part = math.pi * np.exp(log_lifted)
        slope_part = part * jump.elasticity
        forms.imag[:, on_cut] = -x * part, -part, part, slope_part, slope_part
    return Points._make([z, *forms, log_faintness])


def _corner(queue: Queue, cut: Cut, variable: Variable, gap: float) -> float | None:
    def room(x: Floats) -> Floats:
        """Falls from about 1 at x = 0, to 0 where the cut must be left."""
        points = _points(queue.law, cut, (-x).astype(complex), np.ones(x.size, dtype=bool))
        ratio = points.phi_over_z(queue) / queue.slack
        left = ratio.real - np.abs(ratio.imag) / _MOST_TURN
        if variable is Variable.FIFO_DELAY:
            return np.nan_to_num(left - gap, nan=-1.0)
        slope = points.phi_slope(queue).real / queue.slack
        if variable is Variable.NUMBER_SERVED:
            slope -= ratio.real * x / (queue.load + x)
        return np.nan_to_num(np.minimum(left, slope), nan=-1.0)

    x = cut.length * _SCAN
    rooms = room(x)
    while rooms[0] < 0.5:
        lower = x[0] * _SCAN / 3
        if not lower[0] > _LEAST_CORNER:
            return None
        x, rooms = np.append(lower, x), np.append(room(lower), rooms)
    if rooms.min() > 0:
        return cut.length
    for _ in range(_MOST_ROUNDS):
        after = np.argmax(rooms <= 0)
        (low, high), (above, below) = x[after - 1 : after + 1], rooms[after - 1 : after + 1]
        # The error of interpolation is about the square of this difference.
        if (above - below) ** 2 < gap / 4:
            break
        inner = low + (high - low) * _SECTIONS
        x, rooms = np.hstack([low, inner, high]), np.hstack([above, room(inner), below])
    return float(low + (high - low) * above / (above - below))
