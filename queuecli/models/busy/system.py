"""The queue whose busy period is asked about, with its arrivals and what it holds at the start."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from queuecli.errors import InputError, UndefinedError
from queuecli.laws.checks import at_most_one
from queuecli.laws.law import Law
from queuecli.models.inputs import law_parameters, queue_parameters
from queuecli.routes.queue import Queue, require_stable, stable_queue

# The parameters that stay as they are when a law is stretched to another mean.
_UNITLESS = {"type", "shape", "scv", "sigma", "r", "probabilities", "initial", "p", "b"}
_PROBES = np.array([1e-9, 1e-3, 0.3, 3.0, 100.0], dtype=complex)


@dataclass(frozen=True, kw_only=True)
class System:
    """`queue` holds the service law and the load, also where the arrivals are not Poisson."""

    queue: Queue
    interarrival: Law | None = None  # None for Poisson arrivals
    stretch: float = 1.0  # the mean interarrival time, over the mean of that law as given
    customers: int = 1
    work: float = 0.0

    @property
    def has_backlog(self) -> bool:
        return self.customers != 1 or self.work > 0

    def poisson(self, purpose: str) -> Queue:
        if self.interarrival is not None:
            raise UndefinedError(f"{purpose} needs Poisson arrivals")
        return self.queue

    def plain(self, purpose: str) -> Queue:
        """The M/G/1 queue, where a single arrival starts the busy period."""
        if self.has_backlog:
            raise UndefinedError(f"{purpose} is for a busy period that starts with one customer")
        return self.poisson(purpose)

    @cached_property
    def dual(self) -> Queue:
        """GI/M/1 with the roles of arrivals and services exchanged."""
        queue = self.queue
        if self.interarrival is None or not is_exponential(queue.law):
            raise UndefinedError(
                "with an interarrival law, exact values need exponential service; for other"
                " service there is the method kraemer-langenbach-belz"
            )
        return Queue(
            self.interarrival, 1 / queue.load, -queue.slack / queue.load, queue.slack_error
        )

    def parameters(self) -> dict[str, object]:
        resolved = queue_parameters(self.queue)
        if self.interarrival is not None:
            resolved |= {
                key: value
                for key, value in law_parameters("interarrival", self.interarrival).items()
                if self.stretch == 1 or key.partition(".")[2] in _UNITLESS
            }
            resolved["interarrival.mean"] = self.interarrival.mean * self.stretch
        if self.has_backlog:
            resolved |= {"initial_customers": self.customers, "initial_work": self.work}
        return resolved

    def describe(self) -> str:
        queue = self.queue
        if self.interarrival is None:
            kind, arrivals = "an M/G/1", f"arrival rate {queue.arrival_rate:.10g}"
        else:
            kind = "a GI/M/1" if is_exponential(queue.law) else "a GI/G/1"
            arrivals = f"interarrival times {self.interarrival.describe()}"
            if self.stretch != 1:
                arrivals += f" stretched to mean {self.interarrival.mean * self.stretch:.10g}"
        words = f"{kind} queue at rho {queue.load:.10g}, with {arrivals}"
        words += f" and service {queue.law.describe()}"
        if not self.has_backlog:
            return words
        present = [f"{self.customers:,} customer{'s' * (self.customers > 1)}"] * (
            self.customers > 0
        )
        present += [f"work {self.work:.10g}"] * (self.work > 0)
        return f"{words}, starting with {' and '.join(present)}"


def is_exponential(law: Law) -> bool:
    """By its transform, so that a gamma law of shape 1 or a single phase counts too."""
    if law.kinks().size:
        return False
    with np.errstate(all="ignore"):
        remainder, noise = law.transform(_PROBES).remainder, law.transform_error(_PROBES)
    expected = _PROBES**2 / (1 + _PROBES)
    return bool(np.all(np.abs(remainder - expected) <= 1e-14 * expected.real + 4 * noise))


def renewal_system(service: Law, interarrival: Law, **load: float | None) -> System:
    """A law of mean 1 is stretched to the load, if one is given; else its mean sets the load."""
    if math.isinf(interarrival.mean):
        raise InputError("the interarrival law needs a finite mean", key="interarrival")
    given = at_most_one(**load)
    if given is None:
        if math.isinf(service.mean):
            raise InputError("the service law needs a finite mean", key="service")
        rho: Fraction = service.exact_mean / interarrival.exact_mean
        require_stable(rho, "interarrival")
        slack_error = (service.mean_error + interarrival.mean_error) / float(1 - rho)
        queue, stretch = Queue(service, float(rho), float(1 - rho), slack_error), 1.0
    elif math.isclose(interarrival.mean, 1, rel_tol=1e-12):
        queue = stable_queue(service, **load)
        stretch = service.mean / (queue.load * interarrival.mean)
    else:
        raise InputError(
            f"the interarrival law's mean of {interarrival.mean:g} already sets the load; leave"
            f" out {given}, or leave out that law's scale",
            key=given,
        )
    if is_exponential(interarrival):
        return System(queue=queue)
    return System(queue=queue, interarrival=interarrival, stretch=stretch)
