"""The length of an M/G/1 busy period."""

from collections.abc import Callable, Mapping

from queuecli.approximations import blanc, busy_period, renewal
from queuecli.distribution.approximation import Formulas
from queuecli.models.busy.model import BusyModel, from_origin, require_density
from queuecli.models.busy.system import System
from queuecli.models.moments import first_passage_term, moment_values, service_series
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.emptying import emptying_spread
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver

LENGTH_METHODS: dict[str, Callable[[Queue], Formulas]] = {
    **busy_period.METHODS,
    "kraemer-langenbach-belz": renewal.kraemer_langenbach_belz,
    "kendall": blanc.kendall,
    "substitution": blanc.substitution,
}


class Length(BusyModel):
    """From an arrival at an empty system until the system is next empty."""

    symbol = "B"
    variable = "busy period"

    def __init__(self, system: System, tolerance: float) -> None:
        super().__init__(system, tolerance)
        self._queue = system.queue
        self._solver = Solver(system.queue, Variable.BUSY_PERIOD)

    def _ccdf(self, t: Floats) -> Values:
        return from_origin(t, self._queue.law.ccdf, self._solver.ccdf)

    def _cdf(self, t: Floats) -> Values:
        return from_origin(t, self._queue.law.cdf, self._solver.cdf)

    def _pdf(self, t: Floats) -> Values:
        require_density(self._system)
        return from_origin(t, self._queue.law.pdf, self._solver.pdf)

    def _moment(self, order: int) -> Values:
        queue = self._queue
        with wide_decimals():
            service = service_series(queue.law, order)
            term = first_passage_term(queue, service, service, order)
            return moment_values(queue, term, order, queue.law.mean)

    def _variance(self) -> Values:
        return emptying_variance(self._system)

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def bound(method: Callable[[Queue], Formulas]) -> Callable[[], Formulas]:
            return lambda: method(self._queue)

        return {name: bound(method) for name, method in LENGTH_METHODS.items()}


def emptying_variance(system: System) -> Values:
    """The variance of the time until an M/G/1 queue empties, as a sum of positive terms."""
    queue = system.queue
    spread = emptying_spread(queue, system.customers, system.work)
    error = 16 * EPS + 3 * queue.slack_error
    variance = Values.from_relative(spread / queue.slack**3, error, CLOSED_FORM)
    return variance.times(queue.law.mean).times(queue.law.mean)
