"""The constants of the busy period's tail, Abate and Whitt (1995), (2.11)-(2.13) and (2.19)."""

import math
from dataclasses import dataclass

from queuecli.errors import UndefinedError
from queuecli.laws.law import Law
from queuecli.laws.support import known_by_transform
from queuecli.numerics.arrays import EPS
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import saddle


@dataclass(frozen=True, kw_only=True)
class TailParameters:
    """P(B > t) is close to (alpha / beta) h1(t / beta), and decays like exp(-t / tau).

    `zeta`, the root of (2.12), is in 1/time; the others are in time. `relative_error` is the
    estimated error of each.
    """

    zeta: float
    tau: float
    alpha: float
    beta: float
    relative_error: float


def tail_parameters(queue: Queue) -> TailParameters:
    point = saddle(queue)
    if point is None:
        require_known_tail(queue.law)
        cause = (
            "at this load its transform ends before the root"
            if queue.law.decay_rate
            else "its tail is heavier than any exponential"
        )
        raise UndefinedError(
            f"the equation G'(-zeta) = -1/rho has no root for this {queue.law.name} law: {cause}"
        )
    mean, beta = queue.law.mean, -0.5 / point.s
    # A root near the transform's own singularity passes its rounding on to the curvature.
    closeness = -point.z / (queue.law.decay_rate + point.z)
    return TailParameters(
        zeta=-point.z / mean,
        tau=2 * beta * mean,
        alpha=math.sqrt(beta / point.curvature) / queue.load * mean,
        beta=beta * mean,
        relative_error=32 * EPS * (2 + closeness - point.z) + 2 * queue.slack_error,
    )


def require_known_tail(law: Law) -> None:
    """For a law with no root: the reason may be that its transform is not known left of 0."""
    if not law.decay_rate and (known_by_transform(law) or law.name == "scipy"):
        raise UndefinedError(
            "this needs the transform left of 0, which a law from a transform or from SciPy does"
            " not give; use a named law, such as gamma or phase-type"
        )


def finite_unit_moment(law: Law, order: int) -> float:
    """A moment that an approximation cannot do without."""
    moment = law.unit_moment(order)
    if math.isinf(moment):
        wanted = "variance" if order == 2 else f"moment of order {order}"
        raise UndefinedError(f"it needs a finite {wanted}, which this {law.name} law lacks")
    return moment


def expanded_beta(queue: Queue, terms: int) -> float:
    """beta from the first one, two or three terms of (2.19)."""
    m2, e = finite_unit_moment(queue.law, 2), queue.slack
    bracket = 1.0
    if terms > 1:
        xi = _xi(queue.law)
        bracket += (1 - xi) * e
    if terms > 2:
        psi = finite_unit_moment(queue.law, 4) / (12 * m2**3)
        bracket += (1 - 2 * xi + 9 * xi**2 / 4 - psi) * e**2
    return queue.law.mean * m2 / e**2 / _positive(bracket, "(2.19)")


def expanded_alpha(queue: Queue, terms: int) -> float:
    """alpha from the first one or two terms of (2.20)."""
    bracket = 1 + (1 - _xi(queue.law)) * queue.slack if terms > 1 else 1.0
    return queue.law.mean * _positive(bracket, "(2.20)") / queue.slack


def _xi(law: Law) -> float:
    return finite_unit_moment(law, 3) / (3 * law.unit_moment(2) ** 2)


def _positive(bracket: float, equation: str) -> float:
    if bracket <= 0:
        raise UndefinedError(f"the expansion {equation} is negative this far from heavy traffic")
    return bracket
