"""The time until an M/G/1 queue that starts with a backlog first empties."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal

import numpy as np

from queuecli.approximations.busy_period import inverse_gaussian
from queuecli.distribution.approximation import Formulas
from queuecli.models.busy.length import LENGTH_METHODS, emptying_variance
from queuecli.models.busy.model import BusyModel, each_once, needing, require_density
from queuecli.models.busy.system import System
from queuecli.models.moments import first_passage_term, moment_values, service_series
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.power_series import exponential, power, product, wide_decimals
from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.emptying import backlog_passage
from queuecli.routes.derived.passage import Passage
from queuecli.routes.derived.roughness import Roughness


class Backlog(BusyModel):
    symbol = "B"
    variable = "time to clear the backlog"

    def __init__(self, system: System, tolerance: float) -> None:
        super().__init__(system, tolerance)
        self._rough = Roughness(system.queue.law)
        self._known: dict[tuple[str, float], Values] = {}

    def describe(self) -> str:
        return f"the time B until the first emptying of {self._system.describe()}"

    def _ccdf(self, t: Floats) -> Values:
        return self._curve(t, Passage.ccdf, Values.exact(1.0), self._done_at_once().complement())

    def _cdf(self, t: Floats) -> Values:
        return self._curve(t, Passage.cdf, Values.exact(0.0), self._done_at_once())

    def _pdf(self, t: Floats) -> Values:
        require_density(self._system)
        found = self._curve(t, Passage.density, Values.exact(0.0), self._first_density())
        return found.times(1 / self._system.queue.law.mean)

    def _curve(
        self, t: Floats, part: Callable[[Passage], Values], too_soon: Values, at_once: Values
    ) -> Values:
        system, rough = self._system, self._rough

        def at(time: float) -> Values:
            beyond = time - system.work
            if rough.span and beyond > 0:
                beyond = rough.steps(beyond, rounding=system.work) * rough.span
            if beyond < system.customers * rough.least * (1 - 4 * EPS):
                return too_soon
            if beyond == 0:
                return at_once
            key = part.__name__, beyond
            if key not in self._known:
                passage = backlog_passage(
                    system.queue, rough, system.customers, system.work, beyond
                )
                self._known[key] = part(passage)
            return self._known[key]

        found = each_once(at, t)
        # A shift by the error of 1 - rho, in standard deviations, moves the logarithm by this much.
        shift = system.queue.slack_error * math.sqrt(1 + self._time_scale() / system.queue.law.mean)
        return found.widened(shift * (1 + np.abs(found.log_value)))

    def _quantile(self, below: Floats, above: Floats) -> Values:
        # A large backlog is cleared close to its mean time, and each trial far from it is dear.
        scale = self._time_scale()
        deviation = math.sqrt(self._variance().value[0]) / scale
        size = scale * self._system.queue.slack / self._system.queue.law.mean
        width = deviation if math.isfinite(deviation) else 4 / math.cbrt(size)
        ratio = 1 + min(max(width, 1e-6), 1.0)
        return find_quantiles(self._cdf, self._ccdf, below, above, scale, ratio)

    def _done_at_once(self) -> Values:
        """The chance that no customer, present or arriving, adds to the initial work."""
        system = self._system
        no_work = system.queue.law.cdf(np.zeros(1))[0]
        logs = -system.queue.arrival_rate * system.work * (1 - no_work)
        logs += system.customers * np.log(no_work) if system.customers else 0.0
        return Values.from_log(logs, 2 * EPS * abs(logs), CLOSED_FORM)

    def _first_density(self) -> Values:
        """Just after the initial work is done, a single short service is all that can remain."""
        system = self._system
        law, arrivals = system.queue.law, system.queue.arrival_rate * system.work
        no_work, height = law.cdf(np.zeros(1))[0], law.pdf(np.zeros(1))[0] * law.mean
        ways = arrivals * no_work**system.customers
        ways += system.customers * no_work ** max(system.customers - 1, 0)
        logs = np.log(height * ways) - arrivals * (1 - no_work)
        return Values.from_log(logs, 8 * EPS * (1 + arrivals), CLOSED_FORM)

    def _moment(self, order: int) -> Values:
        system = self._system
        law = system.queue.law
        with wide_decimals():
            service = service_series(law, order)
            work = exponential(Decimal(system.work) / Decimal(law.mean), order + 1)
            start = product(work, power(service, system.customers))
            term = first_passage_term(system.queue, service, start, order)
            return moment_values(system.queue, term, order, law.mean)

    def _variance(self) -> Values:
        return emptying_variance(self._system)

    def _time_scale(self) -> float:
        system = self._system
        return (system.work + system.customers * system.queue.law.mean) / system.queue.slack

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        system = self._system
        return {
            **needing("a busy period that starts with one customer", LENGTH_METHODS),
            "inverse-gaussian": lambda: inverse_gaussian(
                system.queue, system.customers, system.work
            ),
        }
