"""The length of an M/G/1 busy period."""

from collections.abc import Callable, Mapping

from queuecli.approximations import blanc, busy_period, renewal
from queuecli.distribution.approximation import Formulas
from queuecli.models.busy.model import BusyModel, require_density
from queuecli.models.busy.system import System
from queuecli.models.moments import first_passage_term, moment_values, service_series
from queuecli.numerics.arrays import Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import Values
from queuecli.routes.derived.emptying import emptying_variance, length_curves
from queuecli.routes.queue import Queue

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
        self._curves = length_curves(system.queue)

    def _ccdf(self, t: Floats) -> Values:
        return self._curves(Quantity.CCDF, t)

    def _cdf(self, t: Floats) -> Values:
        return self._curves(Quantity.CDF, t)

    def _pdf(self, t: Floats) -> Values:
        require_density(self._system)
        return self._curves(Quantity.PDF, t)

    def _moment(self, order: int) -> Values:
        queue = self._queue
        with wide_decimals():
            service = service_series(queue.law, order)
            term = first_passage_term(queue, service, service, order)
            return moment_values(queue, term, order, queue.law.mean)

    def _variance(self) -> Values:
        return emptying_variance(self._queue, 1, 0.0)

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def bound(method: Callable[[Queue], Formulas]) -> Callable[[], Formulas]:
            return lambda: method(self._queue)

        return {name: bound(method) for name, method in LENGTH_METHODS.items()}
