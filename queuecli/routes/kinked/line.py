"""One vertical line of integration, tapered off smoothly and lengthened on demand.

The taper blurs a distribution over a short distance. That costs nothing away from a kink, and
near one the error shows in the two bands just below the taper's edge. Each is taken as a complex
modulus, which unlike a difference of two answers cannot vanish at the kink itself.
"""

import math
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.routes.kinked import kernels
from queuecli.routes.kinked.contour import (
    ALIAS_EXPONENT,
    Integrand,
    alias_period,
    beside,
    sum_terms,
)
from queuecli.routes.kinked.first_arrival import FirstArrival
from queuecli.routes.kinked.gridding import (
    exponential_sums,
    line_nodes,
    rounding_growth,
    transform_on_line,
)
from queuecli.routes.route import Variable
from queuecli.routes.singularities import cramer_root

_RISE = 5.0  # of t phi above its least value: a higher line needs fewer nodes but cancels more
# The taper is an error function, and the bands lie between it and two shorter copies.
_TAPER_EDGE, _TAPER_WIDTH = 0.6, 0.07
_SHORTENINGS = np.array([1.0, 1.25, 1.6])
_ERROR_PER_BAND = 6.0


class _Piece(Enum):
    """The integrand, and what is subtracted from it."""

    WHOLE = auto()
    FIRST_ARRIVAL = auto()
    ATOMS_ALONE = auto()  # busy periods made only of atoms, which have no density


class LineSum(NamedTuple):
    """Results at some times, all divided by exp(t * level)."""

    tapered: Complexes  # columns: the value, and the two bands
    rounding: Floats
    density: Floats  # of the busy period, blurred likewise

    @property
    def truncation(self) -> Floats:
        error: Floats = _ERROR_PER_BAND * np.abs(self.tapered[:, 1:]).sum(axis=1)
        return error


@cache
def _tapers(count: int) -> Floats:
    """The trapezoid's weights under the taper, and under each band."""
    places = np.arange(count)[:, None] / count * _SHORTENINGS
    tapers = special.erfc((places - _TAPER_EDGE) / _TAPER_WIDTH) / 2
    tapers[0] /= 2
    return np.column_stack([tapers[:, 0], -np.diff(tapers)])


class Line:
    """The line that serves one quantity, for the octave of times up to `longest`."""

    # Of the law weighted by exp(-abscissa x): its mass, its mean and its atoms' mass. They are
    # known once the line has nodes.
    tilted_mass: float
    tilted_mean: float
    tilted_atoms: float

    def __init__(self, first: FirstArrival, quantity: Quantity, longest: float) -> None:
        self._work = work = first.work
        self._first, self._quantity, self._longest = first, quantity, longest
        self._variable, self._start = first.variable, first.start
        self._fifo = first.variable is Variable.FIFO_DELAY
        self._pieces: dict[_Piece, Integrand] = {}
        self._noise = rounding_growth(work.atoms)
        self._slopes = np.empty(0, dtype=complex)

        pole, origin = work.pole, work.pole if self._fifo else self._start.saddle(longest)
        if quantity is Quantity.CDF:
            pole = origin = (cramer_root(work.queue) or work.load) if work.slack < 0 else 0.0
        rise = _RISE / longest
        self.abscissa = origin + rise if self._fifo else beside(work, origin, rise)
        stride = self.abscissa - origin
        if abs(self.abscissa) < stride / 8:  # the kernels are 0/0 at z = 0
            self.abscissa += stride / 4
        self.period = alias_period(self._on_axis, self.abscissa, stride, (pole, math.inf), longest)

    def _on_axis(self, z: Complexes) -> Integrand:
        g = self._work.queue.law.transform(z)
        return kernels.integrand(
            self._start, self._variable, self._quantity, z, g, self._start.initial(g)
        )

    @property
    def size(self) -> int:
        """The number of nodes held."""
        return self._slopes.size

    @property
    def level(self) -> float:
        """The exponent on the real axis."""
        return float(self._pieces[_Piece.WHOLE].exponent[0].real)

    def exponent_rounding(self, t: Floats) -> Floats:
        growth = 1.0 if self._fifo else self._noise
        return 4 * EPS * growth * t * float(self._pieces[_Piece.WHOLE].exponent_size[0])

    def height(self, count: int) -> float:
        return math.tau * count / self.period

    def total(self, t: Floats, count: int) -> LineSum:
        """The integral over this many nodes, at times in the user's unit."""
        if self.size < count:
            self._extend(count)
        times = t / self._work.queue.law.mean
        tapers, scale = _tapers(count), 2 / self.period
        per_time = np.full(t.size, scale) if self._fifo else scale / times
        tapered, rounding = np.zeros((t.size, 4), dtype=complex), np.zeros(t.size)
        for kind, piece in self._pieces.items():
            density = -self._slopes[:count] * tapers[:, 0] * (kind is _Piece.WHOLE)
            weights = np.column_stack([piece.kernel[:count, None] * tapers, density])
            sums, error = sum_terms(times, piece.tapered(tapers[:, 0]), weights, self.level)
            factor = np.full(t.size, scale) if kind is _Piece.FIRST_ARRIVAL else per_time
            tapered += (factor if kind is _Piece.WHOLE else -factor)[:, None] * sums
            rounding += self._noise * factor * error
        if _Piece.FIRST_ARRIVAL in self._pieces:
            exact = np.exp(self._first.log_value(self._quantity, t) - times * self.level)
            tapered[:, 0] += exact
            rounding += exact * self._first.relative_error
        return LineSum(tapered[:, :3], rounding, np.abs(tapered[:, 3].real))

    def sharpening(self, gaps: Floats, jumps: Floats, order: int, count: int) -> Complexes:
        """What undoes the blur of known jumps, in a function (order 1) or its slope (order 2).

        The jumps lie at `gaps` before the time. Each is matched by a damped step or ramp, whose
        exact value then replaces its blurred one.
        """
        damping = 2 * ALIAS_EXPONENT / self.period
        z = line_nodes(self.abscissa, self.period, 0, count)
        transform = (
            exponential_sums(jumps[None], gaps, z)[0] / (z - self.abscissa + damping) ** order
        )
        correction: Complexes = -2 / self.period * (transform @ _tapers(count))
        shapes = np.exp((self.abscissa - damping) * gaps) * gaps ** (order - 1)
        correction[0] += jumps @ np.where(gaps >= 0, shapes, 0.0)
        return correction

    def _extend(self, count: int) -> None:
        work, quantity = self._work, self._quantity
        z = line_nodes(self.abscissa, self.period, self.size, count)
        g, atoms = self._transforms(z, count)
        h = self._start.initial(g)
        pieces = {_Piece.WHOLE: kernels.integrand(self._start, self._variable, quantity, z, g, h)}
        if self._first.exists(quantity):
            pieces[_Piece.FIRST_ARRIVAL] = self._first.integrand(quantity, z, g, atoms)
        busy_density = self._variable is Variable.BUSY_PERIOD and quantity is Quantity.PDF
        if busy_density and work.atoms.values.size:
            exponent = z - work.jump_rate + work.load * atoms.value
            with_zero = atoms.value + work.zero_mass
            slope = self._start.initial(
                atoms._replace(value=with_zero, complement=1 - with_zero)
            ).slope
            pieces[_Piece.ATOMS_ALONE] = Integrand(exponent, np.abs(z) + 2, -slope, np.abs(slope))
        for kind, piece in pieces.items():
            self._pieces[kind] = self._pieces[kind].followed_by(piece) if self.size else piece
        if not self.size:
            self.tilted_mass = float(g.value[0].real)
            # Far to the right the transform may underflow; the mean is then about 1 / abscissa.
            mean = -g.slope[0].real / g.value[0].real
            self.tilted_mean = float(mean if 0 < mean < np.inf else 1 / abs(self.abscissa))
            self.tilted_atoms = float(atoms.value[0].real)
        self._slopes = np.append(self._slopes, h.slope)

    def _transforms(self, z: Complexes, count: int) -> tuple[Transform, Transform]:
        """Those of the law and of its atoms above 0."""
        work = self._work
        # A FIFO delay is smooth enough to feel single atoms only through the first arrival.
        height = 0.0 if self._fifo else self.height(count)
        masses = work.atoms_up_to(height, 1.5 * self._longest)
        if masses.values.size:
            atoms = transform_on_line(masses, self.abscissa, self.period, self.size, count)
        else:
            atoms = Transform(*np.zeros((5, z.size), dtype=complex))
        if work.only_atoms:
            return atoms._replace(value=atoms.value + work.zero_mass), atoms
        return work.queue.law.transform(z), atoms
