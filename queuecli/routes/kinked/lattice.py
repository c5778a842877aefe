"""Laws whose values are all multiples of one span, such as a constant or short decimals.

Their transform is periodic along a vertical line, so the inversion folds into one period and the
trapezoid rule has nothing to truncate. Atoms and kinks come out exactly.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expm1

from queuecli.laws.law import Transform
from queuecli.laws.point_masses import PointMasses
from queuecli.laws.support import is_discrete, lattice_steps
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.series import expm1_minus_x
from queuecli.numerics.values import Values
from queuecli.routes.kinked.contour import Integrand, alias_period, beside, octaves, sum_terms
from queuecli.routes.kinked.starts import Start, StartedRoute, residual_work
from queuecli.routes.kinked.workload import SNAP
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

_MOST_STEPS = 2**18  # in the period of the trapezoid rule
_CENTRAL_NODES = 64
_DIRECT_TERMS = 2**16  # nodes times atoms, before the FFT takes over
_SCAN_OVERSAMPLING = 16
_RISE = 3.0  # of t phi above its least value: a higher line needs fewer nodes but cancels more
_DEAD = 40.0


def _fft_size(least: float) -> int:
    """An even number a little above `least`, whose only prime factors are below 8."""
    power = 2 ** max(math.frexp(least)[1] - 3, 1)
    return int(power * math.ceil(least / power))


class _Period(NamedTuple):
    """The nodes of half a period. The kernel is linear in the time's fraction of a step."""

    nodes: Integrand
    weights: Complexes  # columns: the kernel at a lattice point, and its slope in that fraction
    turns: Complexes  # z times the span


class Lattice(StartedRoute):
    name = "lattice"

    def __init__(self, queue: Queue, variable: Variable, start: Start | None = None) -> None:
        super().__init__(queue, variable, start)
        values, masses = queue.law.atoms()
        steps = lattice_steps(queue.law.kinks())
        self._span = 0.0  # in the user's unit, if there is one
        if steps is not None:
            self._span = float(values[-1] / steps[-1])
            self._step = self._span / self.unit
            self._counts = np.rint(values / self._span).astype(np.intp)
            self._atoms = PointMasses(self._counts.astype(float) * self._step, masses)
        self._periods: dict[tuple[Quantity, float], _Period | None] = {}

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return variable is not Variable.FIFO_DELAY and is_discrete(queue.law)

    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        found = Values.unknown(t.size)
        busy = self.variable is Variable.BUSY_PERIOD
        if not self._span or quantity is Quantity.CDF or (busy and quantity is Quantity.PDF):
            return found
        steps = t / self._span
        nearest = np.rint(steps)
        steps = np.where(np.abs(steps - nearest) <= SNAP * steps, nearest, steps)
        whole = np.floor(steps)
        times = (whole + 1 if busy else steps) * self._step
        fractions = np.zeros(t.size) if busy else steps - whole
        for longest, some in octaves(times):
            if (quantity, longest) not in self._periods:
                self._periods[quantity, longest] = self._period(quantity, longest)
            if period := self._periods[quantity, longest]:
                found = found.replaced(some, self._sum(period, times[some], fractions[some]))
        return found

    def _sum(self, period: _Period, t: Floats, fractions: Floats) -> Values:
        level, size = period.nodes.exponent[0].real, period.nodes.exponent_size[0]
        twist = (fractions, period.turns)
        sums, rounding = sum_terms(t, period.nodes, period.weights, level, twist)
        total = Values.from_absolute(sums[:, 0].real + fractions * sums[:, 1].real, rounding, "")
        error = total.relative_error + EPS * (16 + 4 * t * size)
        return Values.from_log(total.log_value + t * level - np.log(t), error, self.name)

    def _period(self, quantity: Quantity, longest: float) -> _Period | None:
        work = self.work
        # The LIFO tail's kernel has a pole at 0, and the line must pass to the left of it.
        left = quantity is Quantity.CCDF and self.variable is Variable.LIFO_DELAY
        saddle = self.start.saddle(longest)
        abscissa = beside(work, saddle, _RISE / longest, side=-1 if left else 1)
        strip = (-math.inf, 0.0) if left else (work.pole, math.inf)

        def on_axis(z: Complexes) -> Integrand:
            return self._integrand(quantity, z, self.queue.law.transform(z))[0]

        period = alias_period(on_axis, abscissa, abs(abscissa - saddle), strip, longest)
        if not period / self._step < 2**52:
            return None
        count = _fft_size(period / self._step + 2)
        table = self._transform(abscissa, count, longest / 2)
        if table is None:
            return None
        z, g, noise = table
        nodes, weights = self._integrand(quantity, z, g)
        shares = np.where(np.arange(z.size) % (count // 2) == 0, 1.0, 2.0) / count
        # The FFT's phases are exact and those of exp(t z) are not, and that error is coherent.
        drift = np.where(noise > 0, np.abs(nodes.kernel) * longest * z.imag / 16, 0.0)
        scaled = Integrand(
            nodes.exponent,
            nodes.exponent_size + noise,
            nodes.kernel * shares,
            (nodes.kernel_size * (1 + noise / nodes.exponent_size) + drift) * shares,
        )
        return _Period(scaled, weights * shares[:, None], z * self._step)

    def _transform(
        self, abscissa: float, count: int, shortest: float
    ) -> tuple[Complexes, Transform, Floats] | None:
        """The nodes that matter, the transform there, and the rounding that an FFT added to phi."""
        spacing = 2j * math.pi / (count * self._step)
        tilted = self._atoms.masses * np.exp(-abscissa * self._atoms.values)
        direct = min(count // 2 + 1, _CENTRAL_NODES, _DIRECT_TERMS // self._counts.size + 1)
        z = abscissa + spacing * np.arange(direct)
        g = self._atoms.transform(z)
        if direct > count // 2 or self._never_returns(tilted, g, shortest):
            return z, g, np.zeros(direct)
        if count > _MOST_STEPS:
            return None
        z = abscissa + spacing * np.arange(count // 2 + 1)
        value, slope = (
            np.fft.rfft(np.bincount(self._counts % count, weights, minlength=count))
            for weights in (tilted, -self._atoms.values * tilted)
        )
        forms = np.array([value, 1 - value, value - 1 + z, slope, 1 + slope])
        forms[:, :direct] = g
        noise = np.where(np.arange(z.size) < direct, 0.0, self.work.load * (1 + tilted.sum()))
        return z, Transform(*forms), noise

    def _never_returns(self, tilted: Floats, central: Transform, t: float) -> bool:
        """Whether exp(t phi) has died by the last of the central nodes, and stays dead."""
        needed = _DEAD / (t * self.work.load)
        if (central.complement[-1] - central.complement[0]).real < needed:
            return False
        # Until the largest value has made half a turn, Re g can only fall. After that a scan
        # finds its peaks, to within what its curvature allows between two points.
        size = _fft_size(_SCAN_OVERSAMPLING * self._counts[-1])
        if size > _MOST_STEPS:
            return False
        scan = np.fft.rfft(np.bincount(self._counts, tilted, minlength=size)).real
        between = tilted @ (2 * math.pi * self._counts / size) ** 2 / 8
        half_turn = size // (2 * self._counts[-1])
        return bool(scan[0] - scan[half_turn:].max() - between > needed)

    def _integrand(
        self, quantity: Quantity, z: Complexes, g: Transform
    ) -> tuple[Integrand, Complexes]:
        phi, phi_size = self.work.phi(z, g)
        if self.variable is Variable.BUSY_PERIOD:
            kernel, size = self._busy_tail(z, g, phi)
            slope, size = np.zeros_like(kernel), size * phi_size / np.abs(phi)
        else:
            formula = self._emptiness if quantity is Quantity.CCDF else self._emptiness_rate
            kernel, slope, size = formula(z, g)
        return Integrand(phi, phi_size, kernel + slope, size), np.column_stack([kernel, slope])

    def _busy_tail(self, z: Complexes, g: Transform, phi: Complexes) -> tuple[Complexes, Floats]:
        """The geometric sum of the busy period's atoms from the next lattice point on, by parts."""
        h, jump = self.start.initial(g), expm1(self._step * phi)
        parts = np.array(
            [
                *self.start.tail_parts(z, g, h, phi),
                h.slope * expm1_minus_x(self._step * phi) / self._step,
                h.complement * self.queue.phi_slope(g) * jump,
            ]
        )
        scale = self._step / jump**2
        size = np.abs(parts).sum(axis=0) * np.abs(scale) * (1 + self.start.crowd)
        return parts.sum(axis=0) * scale, size

    def _emptiness(self, z: Complexes, g: Transform) -> tuple[Complexes, Complexes, Floats]:
        """E (t - X)^+ on a line right of 0, and E (X - t)^+ on one left of it."""
        gap = -expm1(-self._step * z)
        slope = self.delay_share * self._step / gap
        kernel = slope * np.exp(-self._step * z) / gap
        return kernel, slope, np.abs(kernel) + np.abs(slope)

    def _emptiness_rate(self, z: Complexes, g: Transform) -> tuple[Complexes, Complexes, Floats]:
        """The load times E[y P(S > y)] at y = t - X."""
        turn = self._step * z
        gap = -expm1(-turn)
        near = (
            residual_work(z, g)[0],
            -g.slope * expm1_minus_x(-turn) / self._step,
            -g.complement * gap,
        )
        far = (g.slope * gap / self._step, g.complement * np.exp(-turn), 0 * gap)
        parts = np.where(np.abs(z) < 1, near, far)
        scale = self.work.load * self.delay_share * self._step / gap**2
        slope = scale * g.complement * gap
        return scale * parts.sum(axis=0), slope, np.abs(scale * parts).sum(axis=0) + np.abs(slope)
