"""The busy period of a single-server queue."""

from dataclasses import replace

from queuecli import limits
from queuecli.errors import InputError, unknown
from queuecli.laws.checks import nonnegative
from queuecli.laws.from_scipy import as_law
from queuecli.models.busy.backlog import Backlog
from queuecli.models.busy.length import Length
from queuecli.models.busy.model import BusyModel
from queuecli.models.busy.renewal_length import RenewalLength
from queuecli.models.busy.served import RenewalServed, Served
from queuecli.models.busy.system import System, renewal_system
from queuecli.models.busy.time_to_empty import TimeToEmpty
from queuecli.models.inputs import resolve_tolerance
from queuecli.routes.queue import stable_queue

VARIABLES = ("length", "number-served", "time-to-empty")


def busy_period(
    service: object,
    *,
    rho: float | None = None,
    arrival_rate: float | None = None,
    one_minus_rho: float | None = None,
    interarrival: object = None,
    variable: str = "length",
    initial_customers: int | None = None,
    initial_work: float | None = None,
    tolerance: float | None = None,
) -> BusyModel:
    """From an arrival at an empty system until the system is next empty.

    Give the load as one of `rho`, `arrival_rate` and `one_minus_rho`. Arrivals are Poisson unless
    there is an `interarrival` law: one of mean 1 is stretched to the load, and any other sets it.

    `variable` is the period's `length`, the `number-served` in it, or the `time-to-empty` from a
    busy moment of the steady state. With `initial_customers`, none of whose service has begun, or
    `initial_work`, or both, the period starts from that backlog instead of one arrival.

    Sources: Abate and Whitt (1995), Blanc (2002). Accuracy: docs/accuracy.md.
    """
    if variable not in VARIABLES:
        raise unknown("variable", variable, VARIABLES, key="variable")
    load = {"rho": rho, "arrival_rate": arrival_rate, "one_minus_rho": one_minus_rho}
    if interarrival is None:
        system = System(queue=stable_queue(as_law(service), **load))
    else:
        system = renewal_system(as_law(service), as_law(interarrival), **load)
    if initial_customers is not None or initial_work is not None:
        system = _with_backlog(system, initial_customers or 0, initial_work or 0.0)

    if variable == "number-served":
        count = RenewalServed if system.interarrival else Served
        return count(system, resolve_tolerance(tolerance))
    tolerance = resolve_tolerance(
        tolerance, (system.interarrival or system.queue.law).busy_tolerance
    )
    if variable == "time-to-empty":
        if system.interarrival or system.has_backlog:
            raise InputError(
                "time-to-empty starts from the steady state of an M/G/1 queue; leave out the"
                " interarrival law and the backlog, or use the variable length",
                key="variable",
            )
        return TimeToEmpty(system, tolerance)
    if system.has_backlog:
        return Backlog(system, tolerance)
    return (RenewalLength if system.interarrival else Length)(system, tolerance)


def _with_backlog(system: System, customers: float, work: float) -> System:
    customers, work = nonnegative("initial_customers", customers), nonnegative("initial_work", work)
    if not customers.is_integer() or customers > limits.BACKLOG:
        raise InputError(
            f"initial_customers must be a whole number up to {limits.BACKLOG:,}, not {customers:g}",
            key="initial_customers",
        )
    if not customers and not work:
        raise InputError(
            "the system starts empty, so there is nothing to clear; give initial_customers or"
            " initial_work above 0",
            key="initial_customers",
        )
    loaded = replace(system, customers=int(customers), work=work)
    if loaded.has_backlog and system.interarrival:
        raise InputError(
            "a backlog needs Poisson arrivals; leave out the interarrival law", key="interarrival"
        )
    return loaded
