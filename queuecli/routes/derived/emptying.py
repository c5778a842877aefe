"""The time until an M/G/1 queue empties, from a backlog or from its steady state."""

import numpy as np
from scipy.special import expm1, log1p

from queuecli.errors import UndefinedError
from queuecli.laws.law import Law, Transform
from queuecli.laws.support import chance_of_zero
from queuecli.numerics.arrays import EPS, Complexes
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.curves import Curves, from_zero, service_curves, solved
from queuecli.routes.derived.passage import Passage, Walk, power_roundings
from queuecli.routes.derived.roughness import Roughness
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver

_WIDEST = 600.0  # |z| at which a transform is still within a double's range
_LEAST_TRANSFORM = 1e-290


def backlog_passage(
    queue: Queue, rough: Roughness, customers: int, work: float, beyond: float
) -> Passage:
    """At the time `beyond` + `work`, the first being the time spent on customers."""
    mean = queue.law.mean
    work, beyond = work / mean, beyond / mean
    t = work + beyond

    def walk(z: Complexes) -> Walk:
        g = queue.law.transform(z)
        phi = queue.phi(z, g)
        log_services = customers * log_transform(z, g) if customers else 0 * z
        # t phi - work z, in the form that cancels less.
        near = np.abs(z) < 1
        gain = np.where(near, t * phi, beyond * z)
        loss = np.where(near, work * z, queue.load * t * g.complement)
        size = np.abs(gain) + np.abs(loss) + np.abs(log_services)
        sensitivity = queue.load * t + customers / np.abs(g.value) + 2 / np.abs(phi)
        slope_scale = np.abs(g.slope) + work * np.abs(g.value) if customers else 1.0
        return Walk(
            psi=phi,
            psi_slope=queue.phi_slope(g),
            log_start=log_services - work * z,
            start_mean=work - (customers * g.slope / g.value if customers else 0 * z),
            exponent=gain - loss + log_services,
            roundings=power_roundings(queue.law, z, size, sensitivity, slope_scale),
        )

    services = customers + queue.load * t
    return Passage(
        t=t,
        mean=(customers + work) / queue.slack,
        walk=walk,
        strip=search_strip(queue, services, beyond),
        span=rough.span / mean,
        revivals=rough.revivals(services),
        effort=rough.effort,
    )


def steady_passage(queue: Queue, rough: Roughness, t: float) -> Passage:
    """From the work found at a busy moment, whose transform is (1 - rho) (1 - g) / phi.

    On a lattice the time to empty is rounded up to it, which leaves its cdf there unchanged.
    """
    t, span = t / queue.law.mean, rough.span / queue.law.mean

    def walk(z: Complexes) -> Walk:
        g = queue.law.transform(z)
        phi, slope = queue.phi(z, g), queue.phi_slope(g)
        summing = span / expm1(span * phi) if span else 1 / phi
        start = queue.slack * g.complement * summing
        start_mean = g.slope / g.complement + (summing + span) * slope
        # The start's mean is the difference of two terms near 1 / z.
        size = np.abs(t * phi) + 1 / np.abs(z)
        noise = power_roundings(queue.law, z, size, queue.load * t + 2 / np.abs(z * phi))
        return Walk(phi, slope, np.log(start), start_mean, t * phi, noise, start)

    services = 1 + queue.load * t
    return Passage(
        t=t,
        mean=_second_moment(queue.law) / (2 * queue.slack**2),
        walk=walk,
        strip=search_strip(queue, services, t),
        span=span,
        revivals=rough.revivals(services),
        effort=rough.effort,
    )


def _second_moment(law: Law) -> float:
    """In means. It only picks the side from which to integrate, so a guess will do."""
    try:
        return law.unit_moment(2)
    except UndefinedError:
        return 2.0


def length_curves(queue: Queue) -> Curves:
    """Of an ordinary busy period, which at 0 are those of one service."""
    law, later = queue.law, solved(Solver(queue, Variable.BUSY_PERIOD))
    return from_zero(
        later, lambda: service_curves(law)(Quantity.PDF, np.zeros(1)), atom=chance_of_zero(law)
    )


def emptying_spread(queue: Queue, customers: int, work: float) -> float:
    """The variance of the time to clear a backlog, times (1 - rho)^3 / E[S]^2."""
    law = queue.law
    per_work = queue.load * (1 + law.scv) * work / law.mean if work else 0.0
    return per_work + ((law.scv + queue.load) * customers if customers else 0.0)


def emptying_variance(queue: Queue, customers: int, work: float) -> Values:
    law, spread = queue.law, emptying_spread(queue, customers, work)
    error = 16 * EPS + 3 * queue.slack_error
    variance = Values.from_relative(spread / queue.slack**3, error, CLOSED_FORM)
    return variance.times(law.mean).times(law.mean)


def log_transform(z: Complexes, g: Transform) -> Complexes:
    """log g to a small relative error, as its multiples need; NaN where a real g underflows."""
    logs = np.where(np.abs(g.complement) < 0.5, log1p(-g.complement), np.log(g.value))
    return np.where((z.imag == 0) & (g.value.real < _LEAST_TRANSFORM), np.nan, logs)


def search_strip(queue: Queue, services: float, time: float) -> tuple[float, float]:
    """It reaches the saddle of the left tail, where that many services must fit in the time."""
    squeeze = 1e4 * (services + 1) / time if time else 0.0
    return -min(queue.law.decay_rate, _WIDEST), min(_WIDEST + squeeze, 1e300)
