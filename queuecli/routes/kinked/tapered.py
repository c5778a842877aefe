"""The route that every law with atoms or kinks has: each point climbs ever longer lines."""

from functools import cached_property
from typing import ClassVar

import numpy as np

from queuecli.laws.discrete import KINKED_BUSY_TOLERANCE, KINKED_WAIT_TOLERANCE
from queuecli.laws.shifted import flat_range
from queuecli.numerics.arrays import EPS, Flags, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.kinked.atom_sums import AtomSums, list_atom_sums
from queuecli.routes.kinked.contour import octaves
from queuecli.routes.kinked.first_arrival import FirstArrival
from queuecli.routes.kinked.line import Line, LineSum
from queuecli.routes.kinked.revivals import (
    FIRST_RETURN,
    RETURNS_SEEN,
    Revivals,
    probed_revivals,
    scanned_revivals,
)
from queuecli.routes.kinked.starts import Start, StartedRoute
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable

_TEN_DIGITS = 2e-11
_NODES_KEPT = 2**19
_SEEN_SHARE = 0.5  # of a line's height, up to which its bands report
_SHARPEN_FROM = 2560  # nodes
_BLUR = 256.0  # the reach of the taper's blur, times the line's height
_SHARPENED_ATOMS = 8


class TaperedLine(StartedRoute):
    name = "tapered-line"
    # No later route knows its own error near a kink, so none may overrule this one.
    settled = 1e300
    # Numbers of nodes, each with the share of the tolerance at which a point stops there.
    # Every step costs four times the last, so it takes more to justify it.
    _ladder: ClassVar[dict[int, float]] = {640: 0.01, 2560: 0.1, 10240: 0.3, 40960: 0.5, 163840: 1}

    def __init__(self, queue: Queue, variable: Variable, start: Start | None = None) -> None:
        super().__init__(queue, variable, start)
        self._first = FirstArrival(self.start, variable)
        self._lines: dict[tuple[Quantity, float], Line] = {}
        self._sums: dict[float, AtomSums] = {}
        self._probes: dict[float, Revivals] = {}

    def evaluate(self, quantity: Quantity, t: Floats) -> Values:
        found = Values.unknown(t.size)
        for longest, some in octaves(t / self.unit):
            if sum(line.size for line in self._lines.values()) > _NODES_KEPT:
                self._lines.clear()
            if (quantity, longest) not in self._lines:
                self._lines[quantity, longest] = Line(self._first, quantity, longest)
            line = self._lines[quantity, longest]
            if 0 < line.period < np.inf:
                found = found.replaced(some, self._climb(line, quantity, t[some]))
        return found

    def _climb(self, line: Line, quantity: Quantity, t: Floats) -> Values:
        times = t / self.unit
        value, error = np.empty((2, t.size))
        pending = np.arange(t.size)
        for count, share in self._ladder.items():
            now = times[pending]
            sums = line.total(t[pending], count)
            sharp = self._sharpen(line, quantity, now, count, sums)
            value[pending] = sums.tapered[:, 0].real
            size = np.abs(value[pending])
            truncation = sums.truncation + self._unseen(line, quantity, now, count, sums, sharp)
            error[pending] = truncation + sums.rounding
            pending = pending[truncation > np.maximum(self._goal(share) * size, 3 * sums.rounding)]
            if not pending.size:
                break
        scaled = Values.from_absolute(value, error, self.name)
        relative = scaled.relative_error + line.exponent_rounding(times) + 16 * EPS
        return Values.from_log(scaled.log_value + times * line.level, relative, self.name)

    def _goal(self, share: float) -> float:
        if flat_range(self.queue.law):
            return _TEN_DIGITS
        delay = self.variable in (Variable.FIFO_DELAY, Variable.LIFO_DELAY)
        return share * (KINKED_WAIT_TOLERANCE if delay else KINKED_BUSY_TOLERANCE)

    def _order(self, quantity: Quantity) -> int:
        """How often the law of the arriving work is integrated to give this quantity."""
        return (quantity is not Quantity.PDF) + (self.variable is not Variable.BUSY_PERIOD)

    def _atom_sums(self, t: Floats) -> AtomSums:
        horizon = 1.25 * 2.0 ** int(np.frexp(t[0])[1])
        if horizon not in self._sums:
            self._sums[horizon] = list_atom_sums(self.start, horizon)
        return self._sums[horizon]

    def _sharpen(
        self, line: Line, quantity: Quantity, t: Floats, count: int, sums: LineSum
    ) -> Flags:
        """Take exactly the heaviest sums of atoms within the blur of each time.

        Returns where those were all that there are.
        """
        order, busy = self._order(quantity), self.variable is Variable.BUSY_PERIOD
        applies = order and self.variable is not Variable.FIFO_DELAY and count >= _SHARPEN_FROM
        if not (applies and self.work.atoms.values.size):
            return np.zeros(t.size, dtype=bool)
        atoms, reach = self._atom_sums(t), _BLUR / line.height(count)
        starts, stops = np.searchsorted(atoms.places, [t - reach, t + reach])
        for i in np.flatnonzero(starts < stops):
            near = slice(starts[i], stops[i])
            # Single atoms are the first arrival's.
            jumps = atoms.chances(self.work, t[i], near, line.level) * (atoms.counts[near] > 1)
            jumps *= self.delay_share / t[i]
            if busy:
                jumps *= self.start.atom_factors(atoms.counts[near], t[i])
            if order == 1:
                jumps *= -atoms.places[near] / t[i] / (self.work.load if busy else 1.0)
            if quantity is Quantity.CDF:
                jumps = -jumps
            heaviest = np.argsort(-np.abs(jumps))[: min(_SHARPENED_ATOMS, np.count_nonzero(jumps))]
            gaps = atoms.reached_by(t[i], near)[heaviest]
            sums.tapered[i] += line.sharpening(gaps, jumps[heaviest], order, count)
        few: Flags = stops - starts <= _SHARPENED_ATOMS
        return few & (t + reach < atoms.complete_below)

    def _unseen(
        self, line: Line, quantity: Quantity, t: Floats, count: int, sums: LineSum, sharp: Flags
    ) -> Floats:
        """A bound on what lies beyond the line's end without showing in its bands."""
        work, height = self.work, line.height(count)
        short = height * line.tilted_mean < RETURNS_SEEN
        if self.variable is Variable.FIFO_DELAY:
            decay = self._oscillations(line, t, _SEEN_SHARE * height) if short else 0.0
            return np.abs(sums.tapered[:, 0]) * decay
        order, customers = self._order(quantity), work.load * t + self.start.crowd
        arrivals = customers * line.tilted_mass
        steps = np.zeros(t.size)
        if short and not work.only_atoms:
            if line.abscissa not in self._probes:
                probes = probed_revivals(self.queue.law, line.abscissa, line.tilted_mean)
                self._probes[line.abscissa] = probes
            steps += self._probes[line.abscissa].steps(_SEEN_SHARE * height, arrivals, order)
        if work.atoms.values.size and order and not sharp.all():
            atomic = customers * line.tilted_atoms
            smooth = np.maximum(arrivals - atomic - customers * work.zero_mass, 0.0)
            hidden = self._scan.steps(_SEEN_SHARE * height, atomic, order) * np.exp(-smooth)
            steps += np.where(sharp, 0.0, hidden)
        dual = self.variable is Variable.GIM1_BUSY_PERIOD
        return steps * sums.density * (work.load if dual else 1.0)

    def _oscillations(self, line: Line, t: Floats, seen: float) -> Floats:
        """The share of a FIFO delay that its complex poles beyond a height could still hold.

        At a pole |z - load| = load |g(z)|, so the higher it is the further left it lies.
        """
        load, typical = self.work.load, line.tilted_mean
        height = max(seen, FIRST_RETURN / typical)
        excess = abs(complex(line.abscissa - load, height)) / (load + abs(self.work.pole))
        # The tilted mean grows as the line moves left, so allow for a slower decay than it gives.
        return 4 * np.exp(-0.7 * t * max(np.log(excess), 0.0) / typical)

    @cached_property
    def _scan(self) -> Revivals:
        return scanned_revivals(self.work.atoms, self.work.saddle)


class ShortLine(TaperedLine):
    """The cheap first steps alone, which settle a flat law wherever it is smooth."""

    settled = 4e-11
    _ladder: ClassVar[dict[int, float]] = {640: 0, 2560: 0}

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return flat_range(queue.law) is not None
