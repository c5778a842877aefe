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
from queuecli.laws.support import chance_of_zero, is_discrete, known_by_transform
from queuecli.models.moments import moment_values, service_series
from queuecli.models.waits import delay_moments
from queuecli.models.waits.discipline import MARGIN, Discipline
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.numerics.power_series import Series, product_term, wide_decimals
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived import kingman, transforms
from queuecli.routes.derived.convolution import Convolution
from queuecli.routes.derived.curves import (
    Curves,
    best_of,
    from_zero,
    not_before,
    service_curves,
    solved,
)
from queuecli.routes.derived.inverted import MOST_EXACT_ATOMS, Inverter
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.singularities import cramer_root
from queuecli.routes.solver import Solver

_FEW_VALUES = 8  # up to here a term for each of the law's values is cheaper than an inversion
_MANY_VALUES = 64  # from here on every node of an inversion is dear


class NonPreemptive(Discipline):
    def __init__(self, queue: Queue, tolerance: float, margin: float = MARGIN) -> None:
        super().__init__(queue, tolerance, margin)
        self.delayed, self.undelayed = queue.load, queue.slack

    @classmethod
    def default_tolerance(cls, law: Law, variable: str) -> float:
        return (
            law.wait_tolerance if variable == "wait" else super().default_tolerance(law, variable)
        )

    def delay(self) -> Curves:
        return self._delay

    def delay_moment(self, order: int) -> Values:
        return self._moment(order, lambda service, delay: delay[order])

    def response(self, delayed_only: bool) -> Curves:
        law, service = self.queue.law, self._service_curves()
        delayed = from_zero(self._delay_plus_service(), self._sum_density_at_zero)

        def everyone(quantity: Quantity, t: Floats) -> Values:
            straight = service(quantity, t).times(self.undelayed)
            return delayed(quantity, t).times(self.delayed).plus(straight)

        curves = delayed if delayed_only else self._with_shortcut(everyone)
        return not_before(Roughness(law).least, curves)

    def response_moment(self, order: int, delayed_only: bool) -> Values:
        share = Decimal(1 if delayed_only else self.delayed)

        def term(service: Series, delay: Series) -> Decimal:
            return product_term(service, [Decimal(1), *(share * d for d in delay[1:])], order)

        return self._moment(order, term)

    def response_variance(self, delayed_only: bool) -> Values:
        share, law = Decimal(1 if delayed_only else self.delayed), self.queue.law
        wait = self._moment(2, lambda _, delay: share * (delay[2] - share * delay[1] ** 2 / 2))
        if np.isinf(wait.log_value[0]):
            return wait
        # Only a discrete law is sure to sum its variance about the mean.
        error = 16 * EPS * (law.scv if is_discrete(law) else 1 + law.scv)
        own = Values.from_absolute(law.scv, error, CLOSED_FORM).times(law.mean).times(law.mean)
        return wait.widened(3 * wait.relative_error).plus(own)

    @abstractmethod
    def _later_delay(self) -> Curves:
        """For times above 0."""

    @abstractmethod
    def _density_at_zero(self) -> Values: ...

    @abstractmethod
    def _delay_series(self, service: Series, order: int) -> Series: ...

    @abstractmethod
    def _transform(self, s: Complexes) -> transforms.Transformed:
        """The delay's."""

    @abstractmethod
    def _inverter(self) -> Inverter: ...

    def _with_shortcut(self, response: Curves) -> Curves:
        """For a discipline with a quicker way to the response time of all customers."""
        return response

    @cached_property
    def _delay(self) -> Curves:
        return from_zero(self._later_delay(), self._density_at_zero)

    def _service_curves(self) -> Curves:
        """A law that is known by its transform is inverted here, so that its error is known too."""
        law, given = self.queue.law, service_curves(self.queue.law)
        if not known_by_transform(law):
            return given
        inverter = Inverter(queue=self.queue, singularity=0.0, goal=self.goal / 10, cost=1)
        later = inverter.anywhere(partial(transforms.service, self.queue))
        return from_zero(later, partial(given, Quantity.PDF, np.zeros(1)), atom=chance_of_zero(law))

    def _delay_plus_service(self) -> Curves:
        """Inversion is the faster, and convolution keeps its digits at kinks and in the tails."""
        if known_by_transform(self.queue.law):
            return self._inverted_sum()
        convolution = Convolution(self._delay, self.queue.law, self.goal / 10)
        if self._has_few_values():
            return convolution
        return best_of(self._inverted_sum(), convolution, goal=self.tolerance / 2)

    def _inverted_sum(self) -> Curves:
        return self._inverter().anywhere(transforms.plus_service(self.queue, self._transform))

    @property
    def _cheap_goal(self) -> float:
        """Where nodes cost little, aim at the digits that the wait itself has."""
        law = self.queue.law
        return self.goal if self._has_many_values() else min(self.goal, law.wait_tolerance / 10)

    def _has_many_values(self) -> bool:
        return self.queue.law.atoms()[0].size > _MANY_VALUES

    def _has_few_values(self) -> bool:
        return is_discrete(self.queue.law) and self.queue.law.atoms()[0].size <= _FEW_VALUES

    def _sum_density_at_zero(self) -> Values:
        zero = chance_of_zero(self.queue.law)
        return self._density_at_zero().times(zero) if zero else Values.exact(0.0)

    def _completion_rate(self) -> Values:
        """The density at 0 of the rest of the service in progress."""
        law = self.queue.law
        return Values.from_relative(law.ccdf(np.zeros(1)) / law.mean, 4 * EPS, CLOSED_FORM)

    def _moment(self, order: int, term: Callable[[Series, Series], Decimal]) -> Values:
        with wide_decimals():
            service = service_series(self.queue.law, order + 1)
            if len(service) <= order + 1:
                return Values.exact(np.inf)
            found = term(service, self._delay_series(service, order))
            return moment_values(self.queue, found, order, self.queue.law.mean)


class Fifo(NonPreemptive):
    name = "fifo"
    words = "first in, first out"

    def approximations(self) -> Mapping[str, Callable[[], waits.Logs]]:
        return {
            "heavy-traffic": partial(waits.fifo_heavy_traffic, self.queue),
            "standard-asymptotic": partial(waits.fifo_standard_asymptotic, self.queue),
        }

    def _with_shortcut(self, response: Curves) -> Curves:
        # The delay's density has a jump for each value, and takes the longest lines to pass them.
        if _MANY_VALUES < self.queue.law.atoms()[0].size <= MOST_EXACT_ATOMS:
            return best_of(response, self._by_crossings, goal=self.tolerance / 2)
        return best_of(self._by_crossings, response, goal=self.goal)

    def _by_crossings(self, quantity: Quantity, t: Floats) -> Values:
        """The workload crosses t upwards as often as down: w(t) = lambda P(W <= t < W + S)."""
        if quantity is not Quantity.CCDF:
            return Values.unknown(t.size)
        crossing = self._delay(Quantity.PDF, t).times(self.queue.law.mean)
        return self._delay(quantity, t).times(self.delayed).plus(crossing)

    def _later_delay(self) -> Curves:
        return solved(Solver(self.queue, Variable.FIFO_DELAY))

    def _density_at_zero(self) -> Values:
        return self._completion_rate().times(self.undelayed).widened(self.queue.slack_error)

    def _delay_series(self, service: Series, order: int) -> Series:
        return delay_moments.fifo_delay_series(self.queue, service, order)

    def _transform(self, s: Complexes) -> transforms.Transformed:
        return transforms.fifo_delay(self.queue, s)

    def _inverter(self) -> Inverter:
        pole = cramer_root(self.queue) or 0.0
        return Inverter(queue=self.queue, singularity=pole, goal=self._cheap_goal, cost=2)


class Lifo(NonPreemptive):
    name = "lifo"
    words = "last in, first out"

    def is_dear(self, variable: str) -> bool:
        return variable == "response" and self._has_many_values()

    def approximations(self) -> Mapping[str, Callable[[], waits.Logs]]:
        queue, fifo = self.queue, Fifo(self.queue, self.tolerance)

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

    def _transform(self, s: Complexes) -> transforms.Transformed:
        return transforms.lifo_delay(self.queue, s)

    def _inverter(self) -> Inverter:
        branch, cost = self._branch_point(), transforms.KENDALL_COST
        return Inverter(queue=self.queue, singularity=branch, goal=self._cheap_goal, cost=cost)


class RandomOrder(NonPreemptive):
    name = "random"
    words = "service in random order"

    @classmethod
    def default_tolerance(cls, law: Law, variable: str) -> float:
        return super().default_tolerance(law, "response")

    def is_dear(self, variable: str) -> bool:
        return True

    def approximations(self) -> Mapping[str, Callable[[], waits.Logs]]:
        return {"heavy-traffic": partial(waits.random_heavy_traffic, self.queue)}

    def _later_delay(self) -> Curves:
        inverter = self._inverter()
        return inverter.on_lattice(self._transform, inverter.anywhere(self._transform))

    def _density_at_zero(self) -> Values:
        return self._kingman.density_at_zero()

    def _delay_series(self, service: Series, order: int) -> Series:
        return delay_moments.random_delay_series(self.queue, service, order)

    def _delay_plus_service(self) -> Curves:
        """The delay is itself an inversion, so a convolution gains only where it is a short sum."""
        return super()._delay_plus_service() if self._has_few_values() else self._inverted_sum()

    def _transform(self, s: Complexes) -> transforms.Transformed:
        return self._kingman(s)

    def _inverter(self) -> Inverter:
        return Inverter(
            queue=self.queue,
            singularity=self._branch_point() if self._kingman.reaches_left else 0.0,
            goal=self.goal,
            cost=kingman.COST,
            route=kingman.ROUTE,
        )

    @cached_property
    def _kingman(self) -> kingman.Kingman:
        return kingman.Kingman(self.queue)
