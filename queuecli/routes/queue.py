"""An M/G/1 queue, and the one function on which all its distributions rest."""

from dataclasses import dataclass
from fractions import Fraction

from queuecli.errors import InputError, OverloadError
from queuecli.laws.checks import exactly_one, finite, positive
from queuecli.laws.exponential_sum import require_true_law
from queuecli.laws.law import Law, Transform
from queuecli.numerics.arrays import Complexes


@dataclass(frozen=True, eq=False)
class Queue:
    """Poisson arrivals that bring work of the given law.

    `slack` is 1 - `load`, kept apart because the far tail is as sensitive to its last digits as
    to any input. `slack_error` is its relative error beyond one rounding.

    GI/M/1 is held as its dual: the law is that of the interarrival times and the load is 1/rho.
    """

    law: Law
    load: float
    slack: float
    slack_error: float = 0.0

    def __post_init__(self) -> None:
        require_true_law(self.law)

    @property
    def arrival_rate(self) -> float:
        return self.load / self.law.mean

    def phi(self, z: Complexes, g: Transform) -> Complexes:
        """z - load (1 - g(z)), in units of the law's mean. Kendall's equation is phi(z) = s."""
        return self.slack * z + self.load * g.remainder

    def phi_slope(self, g: Transform) -> Complexes:
        return self.slack + self.load * g.remainder_slope


def stable_queue(
    service: Law,
    *,
    rho: float | None = None,
    arrival_rate: float | None = None,
    one_minus_rho: float | None = None,
) -> Queue:
    """The queue with the load given in one of three ways, each worked out without rounding."""
    key = exactly_one(rho=rho, arrival_rate=arrival_rate, one_minus_rho=one_minus_rho)
    if service.mean == float("inf"):
        raise OverloadError(
            f"{service.describe()} has no finite mean, so any load is too much for one server",
            key="service",
        )
    if key == "rho":
        load = Fraction(positive(key, rho))
    elif key == "arrival_rate":
        load = Fraction(positive(key, arrival_rate)) * service.exact_mean
    else:
        load = 1 - Fraction(finite(key, one_minus_rho))
        if load <= 0:
            raise InputError(f"one_minus_rho must be below 1, not {one_minus_rho:g}", key=key)
    require_stable(load, key)
    slack_error = service.mean_error / float(1 - load) if key == "arrival_rate" else 0.0
    return Queue(service, float(load), float(1 - load), slack_error)


def require_stable(load: Fraction, key: str) -> None:
    if load >= 1:
        raise OverloadError(
            f"the load is rho = {float(min(load, Fraction(10**308))):.10g}, and the queue is stable"
            " only for rho < 1; lower the arrival rate or shorten the service",
            key=key,
        )
