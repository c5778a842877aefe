"""The steady-state wait and response time of the M/G/1 queue."""

import numpy as np

from queuecli.errors import InputError, unknown
from queuecli.laws.from_scipy import as_law
from queuecli.models.inputs import resolve_tolerance
from queuecli.models.waits.discipline import Discipline
from queuecli.models.waits.model import Response, Wait, WaitingModel
from queuecli.models.waits.nonpreemptive import Fifo, Lifo, RandomOrder
from queuecli.models.waits.preemptive import PreemptiveLifo
from queuecli.routes.queue import stable_queue

DISCIPLINES: dict[str, type[Discipline]] = {
    "fifo": Fifo,
    "lifo": Lifo,
    "random": RandomOrder,
    "preemptive-lifo": PreemptiveLifo,
}
VARIABLES: dict[str, type[WaitingModel]] = {"wait": Wait, "response": Response}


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
) -> WaitingModel:
    """The steady-state time that a customer of an M/G/1 queue spends in it without being served.

    Give the load as one of `rho`, `arrival_rate` and `one_minus_rho`. `discipline` is `fifo`,
    `lifo`, `random` or `preemptive-lifo`. The `response` variable adds the customer's own service.
    All customers count, unless `given_wait` leaves out those whose wait is 0: the share 1 - rho,
    or under preemption those who are never interrupted.

    Sources: Abate and Whitt (1997), Kingman (1962). Accuracy: docs/routes/disciplines.md.
    """
    if not isinstance(discipline, str) or discipline not in DISCIPLINES:
        raise unknown("discipline", discipline, DISCIPLINES, key="discipline")
    if not isinstance(variable, str) or variable not in VARIABLES:
        raise unknown("variable", variable, VARIABLES, key="variable")
    if not isinstance(given_wait, bool | np.bool_):
        raise InputError(f"given_wait must be true or false, not {given_wait!r}", key="given_wait")
    law, order = as_law(service), DISCIPLINES[discipline]
    queue = stable_queue(law, rho=rho, arrival_rate=arrival_rate, one_minus_rho=one_minus_rho)
    tolerance = resolve_tolerance(tolerance, order.default_tolerance(law, variable))
    return VARIABLES[variable](order(queue, tolerance), bool(given_wait), tolerance)
