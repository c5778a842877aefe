"""The time until an M/G/1 queue empties, from a busy moment of its steady state."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property

import numpy as np

from queuecli.approximations.busy_period import NORMAL_FORMS, time_to_empty
from queuecli.distribution.approximation import Formulas
from queuecli.laws.support import known_by_transform
from queuecli.models.busy.length import LENGTH_METHODS
from queuecli.models.busy.model import BusyModel, each_once, needing
from queuecli.models.busy.system import System
from queuecli.models.moments import first_passage_term, moment_values, service_series
from queuecli.numerics.arrays import Flags, Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.emptying import length_curves, steady_passage
from queuecli.routes.derived.inverted import MOST_EXACT_ATOMS
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.kinked.starts import Found
from queuecli.routes.kinked.tapered import TaperedLine
from queuecli.routes.kinked.workload import workload_of
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable


class TimeToEmpty(BusyModel):
    """The excess of a busy period, with density P(B > t) / E[B]: Abate and Whitt (1995), (2.3)."""

    symbol = "T"
    variable = "time to empty"

    def __init__(self, system: System, tolerance: float) -> None:
        super().__init__(system, tolerance)
        self._queue = system.queue
        self._length = length_curves(system.queue)
        self._rough = Roughness(system.queue.law)

    def describe(self) -> str:
        return f"the time T to empty, from a busy moment of {self._system.describe()}"

    def _pdf(self, t: Floats) -> Values:
        return self._length(Quantity.CCDF, t).times(self._queue.slack / self._queue.law.mean)

    def _ccdf(self, t: Floats) -> Values:
        return Values.exact(np.ones(t.size)).replaced(t > 0, self._tail(t[t > 0]))

    def _cdf(self, t: Floats) -> Values:
        head = self._ccdf(t).complement()
        return self._or_integral(head, (t > 0) & (head.value < 0.5), 0 * t, t)

    def _tail(self, t: Floats) -> Values:
        if self._queue.law.atoms()[0].size > MOST_EXACT_ATOMS:  # a passage would see a stand-in
            return self._tapered.ccdf(t)
        tail = each_once(self._on_lattice if self._rough.span else self._by_line, t)
        poor = np.flatnonzero(tail.relative_error > self.tolerance / 10)
        if poor.size and self._queue.law.kinks().size:
            tail = tail.improved(poor, self._tapered.ccdf(t[poor]))
        # Quadrature keeps the digits of a heavy tail, but cannot follow a staircase.
        smooth = np.full(t.size, not self._queue.law.atoms()[0].size)
        return self._or_integral(tail, smooth, t, np.full(t.size, np.inf))

    @cached_property
    def _tapered(self) -> TaperedLine:
        """It bounds what a kinked law hides far up the line more closely than a passage does."""
        return TaperedLine(self._queue, Variable.BUSY_PERIOD, Found(workload_of(self._queue)))

    def _or_integral(self, found: Values, allowed: Flags, start: Floats, end: Floats) -> Values:
        """The density's integral, for the values that are not yet good enough."""
        if known_by_transform(self._queue.law):  # then the density is mostly noise far out
            allowed = allowed & np.isfinite(end)
        # Beside a kink every value of the density is dear.
        goal = self.tolerance / (1 if self._queue.law.kinks().size else 100)
        poor = np.flatnonzero(allowed & (found.relative_error > goal))
        if poor.size:  # the integral is no better than the density at its finite end
            density = self._pdf(np.where(np.isinf(end), start, end)[poor])
            poor = poor[density.relative_error < np.minimum(found.relative_error[poor], 1) / 4]
        if not poor.size:
            return found
        edges = np.column_stack([start[poor], end[poor]])
        area = integrate(lambda x, _: self._pdf(x), edges, rtol=goal / 100, max_splits=50)
        return found.improved(poor, area)

    def _by_line(self, t: float) -> Values:
        return steady_passage(self._queue, self._rough, t).ccdf()

    def _on_lattice(self, t: float) -> Values:
        """The density is constant between the points of the lattice."""
        following = (self._rough.steps(t) + 1) * self._rough.span
        rest = self._pdf(np.array([t])).times(following - t)
        return self._by_line(following).plus(rest)

    def _moment(self, order: int) -> Values:
        queue = self._queue
        with wide_decimals():
            service = service_series(queue.law, order + 1)
            term = first_passage_term(queue, service, service, order + 1) * Decimal(queue.slack)
            return moment_values(queue, term, order, queue.law.mean)

    def _time_scale(self) -> float:
        return self._queue.law.mean / self._queue.slack

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def integrated(form: Callable[[Queue], Formulas]) -> Callable[[], Formulas]:
            return lambda: time_to_empty(self._queue, form(self._queue))

        return {
            **needing("the variable length", LENGTH_METHODS),
            **{name: integrated(form) for name, form in NORMAL_FORMS.items()},
        }
