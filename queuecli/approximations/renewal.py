"""The GI/G/1 busy period in heavy traffic: section 3 of Abate and Whitt (1995).

`queue` gives the service law and the load; an interarrival law of None stands for Poisson.
"""

from dataclasses import replace

from queuecli.approximations.busy_period import asymptote_form, normal_form
from queuecli.approximations.tail_parameters import finite_unit_moment
from queuecli.distribution.approximation import Formulas
from queuecli.errors import UndefinedError
from queuecli.laws.law import Law
from queuecli.routes.queue import Queue


def exact_heavy_traffic_constant(interarrival: Law | None) -> float:
    """(3.2): the limit b0 of (1 - rho) E[B] / E[S], known for M/G/1 and GI/M/1."""
    return (1 + _scv(interarrival)) / 2


def heavy_traffic(queue: Queue, interarrival: Law) -> Formulas:
    """Theorem 6, (3.1), for GI/M/1."""
    constant = exact_heavy_traffic_constant(interarrival)
    return _with(normal_form(*_alpha_beta(queue, interarrival, constant)), b0=constant)


def standard_asymptotic(queue: Queue, interarrival: Law) -> Formulas:
    """(3.10), for GI/M/1: Theorem 6 when t is large too."""
    constant = exact_heavy_traffic_constant(interarrival)
    return _with(asymptote_form(*_alpha_beta(queue, interarrival, constant)), b0=constant)


def kraemer_langenbach_belz(queue: Queue, interarrival: Law | None = None) -> Formulas:
    """Theorem 6 with the constant (3.9), and the mean (3.7)."""
    ca2, cs2 = _scv(interarrival), _scv(queue.law)
    if ca2 + cs2 == 0:
        raise UndefinedError("it needs arrivals or services that vary")
    constant = 1 / _no_wait_factor(1.0, ca2, cs2)
    mean = queue.law.mean / (queue.slack * _no_wait_factor(queue.load, ca2, cs2))
    return _with(normal_form(*_alpha_beta(queue, interarrival, constant)), b0=constant, mean=mean)


def _no_wait_factor(rho: float, ca2: float, cs2: float) -> float:
    """P(no wait) / (1 - rho), by (3.7) and (3.8)."""
    if ca2 <= 1:
        h = (1 + ca2 + rho * cs2) / (1 + rho * (cs2 - 1) + rho**2 * (4 * ca2 + cs2))
    else:
        h = 4 * rho / (ca2 + rho**2 * (4 * ca2 + cs2))
    return 1 - rho * (ca2 - 1) * h


def _alpha_beta(queue: Queue, interarrival: Law | None, constant: float) -> tuple[float, float]:
    variability, mean = _scv(interarrival) + _scv(queue.law), queue.law.mean
    return constant * mean / queue.slack, variability * mean / queue.slack**2


def _scv(law: Law | None) -> float:
    return 1.0 if law is None else finite_unit_moment(law, 2) - 1


def _with(formulas: Formulas, **constants: float) -> Formulas:
    more = {name: value.__float__ for name, value in constants.items()}
    return replace(formulas, constants={**formulas.constants, **more})
