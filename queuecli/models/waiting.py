"""The steady-state wait of the M/G/1 queue."""

from decimal import Decimal

import numpy as np

from queuecli.distribution.exact import Distribution
from queuecli.errors import unknown
from queuecli.laws.from_scipy import as_law
from queuecli.models.inputs import queue_parameters, resolve_tolerance
from queuecli.models.moments import moment_values, service_series
from queuecli.models.waiting_moments import fifo_delay_term, lifo_delay_term
from queuecli.numerics.arrays import Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.values import Values
from queuecli.routes.derived.curves import exactly, from_zero, repeated
from queuecli.routes.queue import Queue, stable_queue
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver

DISCIPLINES = {
    "fifo": (Variable.FIFO_DELAY, fifo_delay_term),
    "lifo": (Variable.LIFO_DELAY, lifo_delay_term),
}


def waiting_time(
    service: object,
    *,
    rho: float | None = None,
    arrival_rate: float | None = None,
    one_minus_rho: float | None = None,
    discipline: str = "fifo",
    variable: str = "wait",
    given_wait: bool = False,
    tolerance: float | None = None,
) -> Distribution:
    """The steady-state time before service starts, including the atom 1 - rho at zero."""
    if discipline not in DISCIPLINES:
        raise unknown("discipline", discipline, DISCIPLINES, key="discipline")
    if variable != "wait":
        raise unknown("variable", variable, ["wait"], key="variable")
    law = as_law(service)
    queue = stable_queue(law, rho=rho, arrival_rate=arrival_rate, one_minus_rho=one_minus_rho)
    return Wait(queue, discipline, given_wait, resolve_tolerance(tolerance, law.wait_tolerance))


class Wait(Distribution):
    symbol = "W"
    variable = "wait"

    def __init__(self, queue: Queue, discipline: str, given_wait: bool, tolerance: float) -> None:
        super().__init__(tolerance)
        self._queue, self._discipline, self._given_wait = queue, discipline, given_wait
        variable, self._term = DISCIPLINES[discipline]
        self._delay = Solver(queue, variable)
        self._share, self._atom = (1.0, 0.0) if given_wait else (queue.load, queue.slack)

    def parameters(self) -> dict[str, object]:
        return {
            **queue_parameters(self._queue),
            "discipline": self._discipline,
            "variable": "wait",
            "given_wait": self._given_wait,
        }

    def describe(self) -> str:
        return f"M/G/1 {self._discipline.upper()} wait with {self._queue.law.describe()} service"

    def _ccdf(self, t: Floats) -> Values:
        return from_zero(self._delay.ccdf, t, lambda: exactly(1.0)).times(self._share)

    def _cdf(self, t: Floats) -> Values:
        delayed = from_zero(self._delay.cdf, t, lambda: exactly(0.0)).times(self._share)
        return delayed.plus(repeated(exactly(self._atom), t.size))

    def _pdf(self, t: Floats) -> Values:
        start = (self._queue.slack if self._discipline == "fifo" else 1.0) / self._queue.law.mean
        return from_zero(self._delay.pdf, t, lambda: exactly(start)).times(self._share)

    def _moment(self, order: int) -> Values:
        queue = self._queue
        with wide_decimals():
            service = service_series(queue.law, order + 1)
            if len(service) <= order + 1:
                return exactly(np.inf)
            term = self._term(queue, service, order) * Decimal(self._share)
            return moment_values(queue, term, order, queue.law.mean)

    def _time_scale(self) -> float:
        return self._queue.law.mean / self._queue.slack
