"""Preemptive last in, first out: an arrival is served at once, and the one it displaces resumes.

The response time is then a busy period, and the wait is that less the customer's own service.
"""

from decimal import Decimal
from functools import cached_property, partial

import numpy as np

from queuecli.errors import UndefinedError
from queuecli.laws.law import Law
from queuecli.laws.support import (
    chance_of_zero,
    is_discrete,
    known_by_transform,
    least_positive_value,
)
from queuecli.models.moments import busy_period_series, moment_values, service_series, term
from queuecli.models.waits.delay_moments import interruption_term
from queuecli.models.waits.discipline import MARGIN, Discipline
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.clearing import clearing_curves
from queuecli.routes.derived.curves import (
    Curves,
    best_of,
    from_zero,
    not_before,
    service_curves,
)
from queuecli.routes.derived.emptying import emptying_variance, length_curves
from queuecli.routes.derived.interrupted import Interrupted
from queuecli.routes.derived.inverted import Inverter
from queuecli.routes.derived.transforms import KENDALL_COST, interruptions
from queuecli.routes.kinked.starts import Interrupting
from queuecli.routes.kinked.workload import workload_of
from queuecli.routes.queue import Queue


class PreemptiveLifo(Discipline):
    name = "preemptive-lifo"
    words = "preemptive last in, first out"
    definition = "the wait is the time spent interrupted, that is response time less own service"

    def __init__(self, queue: Queue, tolerance: float, margin: float = MARGIN) -> None:
        super().__init__(queue, tolerance, margin)
        # An arrival that brings no work interrupts nobody.
        self._working = queue.load * (1 - chance_of_zero(queue.law))
        self._straight = queue.law.transform(np.array([self._working], dtype=complex))
        self.delayed = float(self._straight.complement[0].real)
        self.undelayed = float(self._straight.value[0].real)
        self._busy = length_curves(queue)

    @classmethod
    def default_tolerance(cls, law: Law, variable: str) -> float:
        return (
            super().default_tolerance(law, variable) if variable == "wait" else law.busy_tolerance
        )

    def delay(self) -> Curves:
        law = self.queue.law
        later = (
            clearing_curves(Interrupting(workload_of(self.queue), self.delayed))
            if is_discrete(law)
            else self._inverter.anywhere(partial(interruptions, self.queue))
        )
        # A short wait is one interruption by one short service.
        once = -self.queue.load * float(self._straight.slope[0].real) / self.delayed
        delay = from_zero(
            not_before(least_positive_value(law), later), lambda: self._first_density().times(once)
        )
        return self._with_density_checked(delay)

    def delay_moment(self, order: int) -> Values:
        with wide_decimals():
            service = service_series(self.queue.law, order)
            found = interruption_term(self.queue, service, order) / Decimal(self.delayed)
            return moment_values(self.queue, found, order, self.queue.law.mean)

    def response(self, delayed_only: bool) -> Curves:
        law = self.queue.law
        if not delayed_only:
            return self._with_density_checked(self._busy)
        interrupted = self._interrupted()

        def by_difference(quantity: Quantity, t: Floats) -> Values:
            return interrupted(quantity, t).times(1 / self.delayed).widened(4 * EPS)

        # The difference cancels at short times and light loads, where inversion does not.
        transform = partial(interruptions, self.queue, with_service=True)
        inverted = self._inverter.on_lattice(transform, self._inverter.anywhere(transform))
        methods = (inverted,) if known_by_transform(law) else (by_difference, inverted)
        best = best_of(*methods, goal=self.goal)
        later = not_before(2 * least_positive_value(law), best)
        return self._with_density_checked(from_zero(later, lambda: Values.exact(0.0)))

    def response_moment(self, order: int, delayed_only: bool) -> Values:
        with wide_decimals():
            found = term(busy_period_series(self.queue, order), order)
            whole = moment_values(self.queue, found, order, self.queue.law.mean)
        if not delayed_only or found.is_infinite():
            return whole
        return self._interrupted().moment(whole, order).times(1 / self.delayed)

    def response_variance(self, delayed_only: bool) -> Values | None:
        return None if delayed_only else emptying_variance(self.queue, 1, 0.0)

    @cached_property
    def _inverter(self) -> Inverter:
        return Inverter(
            queue=self.queue,
            singularity=self._branch_point(),
            goal=self.goal,
            cost=KENDALL_COST,
            jumps=True,
        )

    def _interrupted(self) -> Interrupted:
        return Interrupted(self._busy, self.queue.law, self._working / self.queue.law.mean)

    def _first_density(self) -> Values:
        return service_curves(self.queue.law)(Quantity.PDF, np.zeros(1))

    def _with_density_checked(self, curves: Curves) -> Curves:
        def checked(quantity: Quantity, t: Floats) -> Values:
            if quantity is Quantity.PDF and is_discrete(self.queue.law):
                raise UndefinedError(
                    f"with {self.queue.law.name} service and preemption, waits and response times"
                    " take only separate values, so they have no density; ask for the ccdf"
                )
            return curves(quantity, t)

        return checked
