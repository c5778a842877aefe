"""The time until an M/G/1 queue empties, from a busy moment of its steady state."""

from collections.abc import Callable, Mapping
from decimal import Decimal

import numpy as np

from queuecli.approximations.busy_period import NORMAL_FORMS, time_to_empty
from queuecli.distribution.approximation import Formulas
from queuecli.models.busy.length import LENGTH_METHODS, Length
from queuecli.models.busy.model import BusyModel, each_once, from_origin, needing
from queuecli.models.busy.system import System
from queuecli.models.moments import first_passage_term, moment_values, service_series
from queuecli.numerics.arrays import Flags, Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.values import Values
from queuecli.routes.derived.emptying import steady_passage
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.queue import Queue

_ENOUGH = 1e-10


class TimeToEmpty(BusyModel):
    """The excess of a busy period, with density P(B > t) / E[B]: Abate and Whitt (1995), (2.3)."""

    symbol = "T"
    variable = "time to empty"

    def __init__(self, system: System, tolerance: float) -> None:
        super().__init__(system, tolerance)
        self._queue = system.queue
        self._length = Length(system, tolerance)
        self._rough = Roughness(system.queue.law)

    def describe(self) -> str:
        return f"the time T to empty, from a busy moment of {self._system.describe()}"

    def _pdf(self, t: Floats) -> Values:
        return self._length._ccdf(t).times(self._queue.slack / self._queue.law.mean)

    def _ccdf(self, t: Floats) -> Values:
        return from_origin(t, np.ones_like, self._tail)

    def _cdf(self, t: Floats) -> Values:
        head = self._ccdf(t).complement()
        return self._or_integral(head, (t > 0) & (head.value < 0.5), 0 * t, t)

    def _tail(self, t: Floats) -> Values:
        tail = each_once(self._on_lattice if self._rough.span else self._by_line, t)
        # Quadrature keeps the digits of a heavy tail, but cannot follow a staircase.
        smooth = np.full(t.size, not self._queue.law.atoms()[0].size)
        return self._or_integral(tail, smooth, t, np.full(t.size, np.inf))

    def _or_integral(self, found: Values, allowed: Flags, start: Floats, end: Floats) -> Values:
        """The density's integral, for the values that are not yet good enough."""
        poor = np.flatnonzero(allowed & (found.relative_error > _ENOUGH))
        if not poor.size:
            return found
        edges = np.column_stack([start[poor], end[poor]])
        return found.improved(poor, integrate(lambda x, _: self._pdf(x), edges, max_splits=50))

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
