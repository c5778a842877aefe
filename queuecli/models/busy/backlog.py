"""The time until an M/G/1 queue that starts with a backlog first empties."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property

import numpy as np

from queuecli.approximations.busy_period import inverse_gaussian
from queuecli.distribution.approximation import Formulas
from queuecli.errors import UndefinedError
from queuecli.models.busy.length import LENGTH_METHODS
from queuecli.models.busy.model import BusyModel, each_once, needing, require_density
from queuecli.models.busy.system import System
from queuecli.models.moments import first_passage_term, moment_values, service_series
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.power_series import exponential, power, product, wide_decimals
from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.clearing import clearing_curves
from queuecli.routes.derived.curves import Curves, best_of
from queuecli.routes.derived.emptying import backlog_passage, emptying_variance
from queuecli.routes.derived.passage import Passage
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.kinked.starts import Waiting
from queuecli.routes.kinked.workload import workload_of

_PARTS = {Quantity.CCDF: Passage.ccdf, Quantity.CDF: Passage.cdf, Quantity.PDF: Passage.density}
_FEW_CUSTOMERS = 40
_SMALL = 1e-4
# In means: where a cdf is its leading power. That power is then found to within this error.
_NEAR_ZERO = np.array([1e-200, 1e-100])
_POWER_ERROR = 1e-9


class Backlog(BusyModel):
    symbol = "B"
    variable = "time to clear the backlog"

    def __init__(self, system: System, tolerance: float) -> None:
        super().__init__(system, tolerance)
        self._rough = Roughness(system.queue.law)
        self._known: dict[tuple[Quantity, float], Values] = {}

    def describe(self) -> str:
        return f"the time B until the first emptying of {self._system.describe()}"

    def _ccdf(self, t: Floats) -> Values:
        return self._curve(Quantity.CCDF, t, Values.exact(1.0), self._done_at_once.complement())

    def _cdf(self, t: Floats) -> Values:
        return self._curve(Quantity.CDF, t, Values.exact(0.0), self._done_at_once)

    def _pdf(self, t: Floats) -> Values:
        require_density(self._system)
        return self._curve(Quantity.PDF, t, Values.exact(0.0), self._first_density)

    def _curve(self, quantity: Quantity, t: Floats, too_soon: Values, at_once: Values) -> Values:
        """From the values before any customer can be done, and just as the initial work is."""
        system = self._system
        beyond = self._beyond_the_work(t)
        reached = beyond >= system.customers * self._rough.least * (1 - 4 * EPS)
        found = Values.concatenate([too_soon, at_once])[reached.astype(np.intp)]
        later = reached & (beyond > 0)
        if later.any():
            found = found.replaced(later, self._for_customers(quantity, beyond[later]))
        # A shift by the error of 1 - rho, in standard deviations, moves the logarithm by this much.
        shift = system.queue.slack_error * math.sqrt(1 + self._time_scale() / system.queue.law.mean)
        return found.widened(shift * (1 + np.abs(found.log_value)))

    def _beyond_the_work(self, t: Floats) -> Floats:
        """The time left for customers. The subtraction must not round it to the left of an atom."""
        work, rough = self._system.work, self._rough
        beyond = t - work
        if rough.span:
            steps = [rough.steps(length, rounding=work) for length in beyond.tolist()]
            return np.where(beyond > 0, np.array(steps) * rough.span, beyond)
        has_atoms = self._system.queue.law.atoms()[0].size
        return np.where(beyond > 0, beyond + 2 * EPS * work, beyond) if has_atoms else beyond

    def _for_customers(self, quantity: Quantity, beyond: Floats) -> Values:
        """A few customers leave the law's kinks in the curves, and many smooth them away."""
        clearing, law = self._clearing, self._system.queue.law
        if clearing is None:
            return self._by_passage(quantity, beyond)
        if not law.atoms()[0].size:
            return best_of(self._by_passage, clearing, goal=self.tolerance / 10)(quantity, beyond)
        found = clearing(quantity, beyond)
        # The passage's line goes through each time's own saddle, which helps only a small value.
        small = (found.value < _SMALL) | (found.relative_error >= 1)
        poor = np.flatnonzero(small & (found.relative_error > self.tolerance / 100))
        return found.improved(poor, self._by_passage(quantity, beyond[poor]))

    @cached_property
    def _clearing(self) -> Curves | None:
        system, queue = self._system, self._system.queue
        arrivals = queue.arrival_rate * system.work
        if not queue.law.kinks().size or system.customers + arrivals > _FEW_CUSTOMERS:
            return None
        return clearing_curves(Waiting(workload_of(queue), system.customers, arrivals))

    def _by_passage(self, quantity: Quantity, beyond: Floats) -> Values:
        system, mean = self._system, self._system.queue.law.mean

        def at(time: float) -> Values:
            if (quantity, time) not in self._known:
                passage = backlog_passage(
                    system.queue, self._rough, system.customers, system.work, time
                )
                self._known[quantity, time] = _PARTS[quantity](passage)
            return self._known[quantity, time]

        found = each_once(at, beyond)
        return found.times(1 / mean) if quantity is Quantity.PDF else found

    def _quantile(self, below: Floats, above: Floats) -> Values:
        # A large backlog is cleared close to its mean time, and each trial far from it is dear.
        scale = self._time_scale()
        try:
            deviation = math.sqrt(self._variance().value[0]) / scale
        except UndefinedError:  # a law given by its transform alone
            deviation = math.inf
        size = scale * self._system.queue.slack / self._system.queue.law.mean
        width = deviation if math.isfinite(deviation) else 4 / math.cbrt(size)
        ratio = 1 + min(max(width, 1e-6), 1.0)
        return find_quantiles(self._cdf, self._ccdf, below, above, scale, ratio)

    @cached_property
    def _done_at_once(self) -> Values:
        """The chance that no customer, present or arriving, adds to the initial work."""
        system = self._system
        no_work = system.queue.law.cdf(np.zeros(1))[0]
        logs = -system.queue.arrival_rate * system.work * (1 - no_work)
        logs += system.customers * np.log(no_work) if system.customers else 0.0
        return Values.from_log(logs, 2 * EPS * abs(logs), CLOSED_FORM)

    @cached_property
    def _first_density(self) -> Values:
        """Just after the initial work is done, a single short service is all that can remain."""
        system = self._system
        law, arrivals = system.queue.law, system.queue.arrival_rate * system.work
        no_work, height = law.cdf(np.zeros(1))[0], law.pdf(np.zeros(1))[0]
        ways = arrivals * no_work**system.customers
        ways += system.customers * no_work ** max(system.customers - 1, 0)
        if not ways:
            return self._density_of_several(height)
        logs = np.log(height * ways) - arrivals * (1 - no_work)
        return Values.from_log(logs, 8 * EPS * (1 + arrivals), CLOSED_FORM)

    def _density_of_several(self, height: float) -> Values:
        """Of a sum of n services at 0, from the power with which the cdf of one starts."""
        if height < math.inf:
            return Values.exact(0.0)
        system = self._system
        law, n = system.queue.law, system.customers
        x = law.mean * _NEAR_ZERO
        logs = np.log(law.cdf(x))
        power = (logs[1] - logs[0]) / math.log(x[1] / x[0])
        if abs(n * power - 1) > _POWER_ERROR:
            return Values.exact(0.0 if n * power > 1 else math.inf)
        log_density = n * (logs[0] + math.lgamma(1 + 1 / n)) - math.log(x[0])
        log_density -= system.queue.arrival_rate * system.work
        return Values.from_log(log_density, _POWER_ERROR, CLOSED_FORM)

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
        system = self._system
        return emptying_variance(system.queue, system.customers, system.work)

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
