"""The disciplines that finish every service once begun: FIFO, LIFO and random order.

Under each, the share rho of the customers waits, and the wait is independent of one's own service.
"""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property, partial

import numpy as np

from queuecli.approximations import waits
from queuecli.laws.law import Law
from queuecli.models.moments import moment_values, service_series
from queuecli.models.waits import delay_moments
from queuecli.models.waits.discipline import Discipline
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.power_series import Series, product_term, wide_decimals
from queuecli.numerics.values import Values
from queuecli.routes.derived import kingman, transforms
from queuecli.routes.derived.convolution import FEW_ATOMS, Convolution
from queuecli.routes.derived.curves import (
    CLOSED_FORM,
    Curves,
    Kind,
    best_of,
    exactly,
    from_zero,
    not_before,
    service_curves,
    solved,
)
from queuecli.routes.derived.inverted import inverted
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.derived.support import chance_of_zero, is_discrete
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.singularities import cramer_root
from queuecli.routes.solver import Solver


class NonPreemptive(Discipline):
    def __init__(self, queue: Queue, tolerance: float) -> None:
        super().__init__(queue, tolerance)
        self.delayed, self.undelayed = queue.load, queue.slack

    @classmethod
    def default_tolerance(cls, law: Law, variable: str) -> float:
        return law.wait_tolerance if variable == "wait" else law.busy_tolerance

    def delay(self) -> Curves:
        return self._delay

    def delay_moment(self, order: int) -> Values:
        return self._moment(order, lambda service, delay: delay[order])

    def response(self, delayed_only: bool) -> Curves:
        law, service = self.queue.law, service_curves(self.queue.law)
        total = not_before(Roughness(law).least, self._delay_plus_service())
        delayed = from_zero(total, self._sum_density_at_zero)
        if delayed_only:
            return delayed
        return lambda kind, t: (
            delayed(kind, t).times(self.delayed).plus(service(kind, t).times(self.undelayed))
        )

    def response_moment(self, order: int, delayed_only: bool) -> Values:
        share = Decimal(1 if delayed_only else self.delayed)

        def term(service: Series, delay: Series) -> Decimal:
            return product_term(service, [Decimal(1), *(share * d for d in delay[1:])], order)

        return self._moment(order, term)

    @abstractmethod
    def _later_delay(self) -> Curves:
        """For times above 0."""

    @abstractmethod
    def _density_at_zero(self) -> Values: ...

    @abstractmethod
    def _delay_series(self, service: Series, order: int) -> Series: ...

    @abstractmethod
    def _inverted_sum(self) -> Curves:
        """The delay plus a service time, from their transforms."""

    @cached_property
    def _delay(self) -> Curves:
        return from_zero(self._later_delay(), self._density_at_zero)

    def _delay_plus_service(self) -> Curves:
        """Inversion is the faster, and convolution keeps its digits at kinks and in the tails."""
        law = self.queue.law
        convolution = Convolution(self._delay, law, self.goal / 10)
        if is_discrete(law) and law.atoms()[0].size <= FEW_ATOMS:
            return convolution
        return best_of(self._inverted_sum(), convolution, goal=self.goal)

    def _sum_density_at_zero(self) -> Values:
        zero = chance_of_zero(self.queue.law)
        return self._density_at_zero().times(zero) if zero else exactly(0.0)

    def _completion_rate(self) -> Values:
        """The density at 0 of the rest of the service in progress."""
        law = self.queue.law
        return Values.from_relative(law.ccdf(np.zeros(1)) / law.mean, 4 * EPS, CLOSED_FORM)

    def _moment(self, order: int, term: Callable[[Series, Series], Decimal]) -> Values:
        with wide_decimals():
            service = service_series(self.queue.law, order + 1)
            if len(service) <= order + 1:
                return exactly(np.inf)
            found = term(service, self._delay_series(service, order))
            return moment_values(self.queue, found, order, self.queue.law.mean)


class Fifo(NonPreemptive):
    name = "fifo"
    words = "first in, first out"

    def response(self, delayed_only: bool) -> Curves:
        general = super().response(delayed_only)
        return general if delayed_only else best_of(self._by_crossings, general, goal=self.goal)

    def approximations(self) -> Mapping[str, Callable[[], waits.Logs]]:
        return {
            "heavy-traffic": partial(waits.fifo_heavy_traffic, self.queue),
            "standard-asymptotic": partial(waits.fifo_standard_asymptotic, self.queue),
        }

    def _by_crossings(self, kind: Kind, t: Floats) -> Values:
        """The workload crosses t upwards as often as down: w(t) = lambda P(W <= t < W + S)."""
        if kind is not Kind.CCDF:
            return Values.unknown(t.size)
        crossing = self._delay(Kind.PDF, t).times(self.queue.law.mean)
        return self._delay(kind, t).times(self.delayed).plus(crossing)

    def _later_delay(self) -> Curves:
        return solved(Solver(self.queue, Variable.FIFO_DELAY))

    def _density_at_zero(self) -> Values:
        return self._completion_rate().times(self.undelayed).widened(self.queue.slack_error)

    def _delay_series(self, service: Series, order: int) -> Series:
        return delay_moments.fifo_delay_series(self.queue, service, order)

    def _inverted_sum(self) -> Curves:
        total = transforms.plus_service(self.queue, partial(transforms.fifo_delay, self.queue))
        pole = cramer_root(self.queue) or 0.0
        return inverted(self.queue, total, "fourier", singularity=pole, goal=self.goal, cost=2)


class Lifo(NonPreemptive):
    name = "lifo"
    words = "last in, first out"

    def approximations(self) -> Mapping[str, Callable[[], waits.Logs]]:
        queue, fifo = self.queue, Fifo(self.queue, self.goal)

        def log_fifo_moment(order: int) -> float:
            return float(fifo.delay_moment(order).times(queue.load).log_value[0])

        return {
            "asymptotic-normal": partial(waits.lifo_asymptotic_normal, queue),
            "heavy-traffic": partial(waits.lifo_heavy_traffic, queue),
            "standard-asymptotic": partial(waits.lifo_standard_asymptotic, queue),
            "catalan": partial(waits.lifo_catalan, queue, log_fifo_moment),
        }

    def _later_delay(self) -> Curves:
        return solved(Solver(self.queue, Variable.LIFO_DELAY))

    def _density_at_zero(self) -> Values:
        return self._completion_rate()

    def _delay_series(self, service: Series, order: int) -> Series:
        return delay_moments.lifo_delay_series(self.queue, service, order)

    def _inverted_sum(self) -> Curves:
        return inverted(
            self.queue,
            transforms.plus_service(self.queue, partial(transforms.lifo_delay, self.queue)),
            "fourier",
            singularity=self._branch_point(),
            goal=self.goal,
            cost=transforms.KENDALL_COST,
        )


class RandomOrder(NonPreemptive):
    name = "random"
    words = "service in random order"
    dear = True

    @classmethod
    def default_tolerance(cls, law: Law, variable: str) -> float:
        return Discipline.default_tolerance(law, variable)

    def approximations(self) -> Mapping[str, Callable[[], waits.Logs]]:
        return {"heavy-traffic": partial(waits.random_heavy_traffic, self.queue)}

    def _later_delay(self) -> Curves:
        return self._inverted(self._transform, span=Roughness(self.queue.law).span)

    def _density_at_zero(self) -> Values:
        return self._transform.density_at_zero()

    def _delay_series(self, service: Series, order: int) -> Series:
        return delay_moments.random_delay_series(self.queue, service, order)

    def _delay_plus_service(self) -> Curves:
        """Off a lattice the delay is itself an inversion, so a convolution would add nothing."""
        law = self.queue.law
        few = law.atoms()[0].size <= FEW_ATOMS and Roughness(law).span
        return super()._delay_plus_service() if few else self._inverted_sum()

    def _inverted_sum(self) -> Curves:
        return self._inverted(transforms.plus_service(self.queue, self._transform), span=0.0)

    def _inverted(self, transform: transforms.Transformer, span: float) -> Curves:
        # The stand-in for a transform of many atoms covers only the right half-plane.
        many = self.queue.law.atoms()[0].size >= kingman.MANY_ATOMS
        return inverted(
            self.queue,
            transform,
            kingman.ROUTE,
            singularity=0.0 if many else self._branch_point(),
            goal=self.goal,
            cost=kingman.COST,
            span=span,
        )

    @cached_property
    def _transform(self) -> kingman.Kingman:
        return kingman.Kingman(self.queue)
