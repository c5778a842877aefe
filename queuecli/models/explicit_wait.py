"""The M/G/1 FIFO wait in closed form, and the laws behind it (Abate and Whitt, 1999)."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from functools import partial, reduce

import numpy as np
from numpy.typing import ArrayLike

from queuecli.approximations import explicit_wait as asymptotes
from queuecli.approximations.explicit_wait import Laws
from queuecli.distribution.approximation import Formulas
from queuecli.distribution.exact import Distribution
from queuecli.distribution.points import as_times
from queuecli.errors import InputError, UndefinedError, unknown
from queuecli.estimate import Estimate
from queuecli.laws.emig import Emig
from queuecli.laws.from_scipy import as_law
from queuecli.laws.law import Law
from queuecli.models.inputs import law_parameters, queue_parameters, resolve_tolerance
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.departures.areas import areas_of, law_ccdf
from queuecli.routes.departures.choice import HasComponents
from queuecli.routes.departures.remaining import in_batches
from queuecli.routes.emig_wait import EmigWait
from queuecli.routes.queue import Queue, stable_queue

VARIABLES = ("wait", "service", "excess")

_AREA_COST = 25  # values of the ccdf


def explicit_wait(
    service: object,
    *,
    rho: float | None = None,
    arrival_rate: float | None = None,
    one_minus_rho: float | None = None,
    variable: str = "wait",
    tolerance: float | None = None,
) -> Distribution:
    """The steady-state FIFO wait when the service is `Emig`, or a mixture of such laws.

    `variable` may instead be "service", for that law itself, or "excess", for what remains of a
    service in progress. Those need no load, and take damped laws too.
    """
    if variable not in VARIABLES:
        raise unknown("variable", variable, VARIABLES, key="variable")
    law = as_law(service)
    laws = list(_emig_laws(law, 1.0))
    queue = None
    if variable == "wait" or any(load is not None for load in (rho, arrival_rate, one_minus_rho)):
        queue = stable_queue(law, rho=rho, arrival_rate=arrival_rate, one_minus_rho=one_minus_rho)
    if queue is None or variable != "wait":
        kind = ServiceTime if variable == "service" else ExcessTime
        return kind(law, laws, queue, resolve_tolerance(tolerance))
    if any(part.damped for _, part in laws):
        raise InputError(
            "the closed form of the wait does not hold for a damped law; use the wait command"
            " (waiting_time in Python), or set variable to service or excess",
            key="service",
        )
    return ExplicitWait(laws, queue, resolve_tolerance(tolerance))


def _emig_laws(law: Law, weight: float) -> Iterator[tuple[float, Emig]]:
    """The laws mixed, with their weights."""
    if isinstance(law, Emig):
        yield weight, law
    elif isinstance(law, HasComponents):
        for share, part in zip(law.weights, law.components, strict=True):
            yield from _emig_laws(part, weight * float(share))
    else:
        raise InputError(
            f"explicit-wait needs an emig service law or a mixture of them, not {law.describe()};"
            " the wait command (waiting_time in Python) takes any law",
            key="service",
        )


class _MixedExponentials(Distribution):
    """A variable whose ccdf is a continuous mixture of exponentials, as in section 4."""

    key: str  # its `variable` in a scenario

    def __init__(self, law: Law, laws: Laws, queue: Queue | None, tolerance: float) -> None:
        super().__init__(tolerance)
        self._law, self._laws, self._load = law, laws, queue

    def rate_density(self, rate: ArrayLike) -> Estimate:
        """The density of the rates mixed: the ccdf is its integral times exp(-rate t), (4.3)."""
        rates = as_times(rate)
        return self._publish(self._at(rates, self._rate_values, 0.0), rates.shape)

    def mixing_density(self, mean: ArrayLike) -> Estimate:
        """The density of their means: the ccdf is its integral times exp(-t / mean), (4.1)."""

        def values(means: Floats) -> Values:
            if not means.all():
                raise UndefinedError("the means that are mixed are above 0, so ask above 0")
            rates = self._rate_values(1 / means)
            return Values.from_log(
                rates.log_value - 2 * np.log(means), rates.relative_error, CLOSED_FORM
            )

        means = as_times(mean)
        return self._publish(self._at(means, values, 0.0), means.shape)

    def parameters(self) -> dict[str, object]:
        given = queue_parameters(self._load) if self._load else law_parameters("service", self._law)
        return {**given, "variable": self.key}

    @abstractmethod
    def _rate_density(self, rate: Floats) -> Floats: ...

    def _rate_values(self, rate: Floats) -> Values:
        # A damped law's density starts like a square root, which magnifies the rate's rounding.
        edges = [1 / np.abs(rate * law.scale - 1) for _, law in self._laws if law.damped]
        return Values.from_relative(self._rate_density(rate), EPS * sum(edges, 32.0), CLOSED_FORM)

    def _quantities(self) -> dict[str, Callable[..., Estimate]]:
        own = {"mixing-density": self.mixing_density, "rate-density": self.rate_density}
        return super()._quantities() | own


class ExplicitWait(_MixedExponentials):
    symbol = "W"
    variable = key = "wait"

    def __init__(self, laws: Laws, queue: Queue, tolerance: float) -> None:
        super().__init__(queue.law, laws, queue, tolerance)
        self._queue, self._wait = queue, EmigWait(queue, laws)

    def describe(self) -> str:
        queue = self._queue
        return (
            f"M/G/1 FIFO wait in closed form at rho {queue.load:.10g}, with arrival rate"
            f" {queue.arrival_rate:.10g} and {self._law.describe()} service"
        )

    def _ccdf(self, t: Floats) -> Values:
        return self._wait.ccdf(t)

    def _cdf(self, t: Floats) -> Values:
        return self._wait.cdf(t)

    def _pdf(self, t: Floats) -> Values:
        return self._wait.pdf(t)

    def _rate_density(self, rate: Floats) -> Floats:
        return self._wait.rate_density(rate)

    def _moment(self, order: int) -> Values:
        return Values.exact(math.inf)

    def _time_scale(self) -> float:
        return max(self._wait.tail_terms()[0], self._law.mean)

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def large_time(*, terms: float = 1) -> Formulas:
            reach, correction = self._wait.tail_terms()
            if asymptotes.as_terms(terms) > 2:
                raise UndefinedError("the paper expands the wait to two terms only")
            return (
                asymptotes.one_term(reach) if terms == 1 else asymptotes.two_term(reach, correction)
            )

        return {
            "inversion": lambda: asymptotes.inversion(self._queue),
            "one-term": lambda: large_time(terms=1),
            "two-term": lambda: large_time(terms=2),
            "heavy-traffic": lambda: asymptotes.heavy_traffic(self._wait.tail_terms()[0]),
            "small-time": lambda: asymptotes.wait_small_time(self._queue),
            "large-time": large_time,
        }


class ServiceTime(_MixedExponentials):
    symbol = "S"
    variable, key = "service time", "service"

    def describe(self) -> str:
        return f"{self.variable.capitalize()} of the {self._law.describe()} law"

    def _ccdf(self, t: Floats) -> Values:
        return law_ccdf(self._law, t)

    def _cdf(self, t: Floats) -> Values:
        return Values.from_relative(self._law.cdf(t), 64 * EPS, CLOSED_FORM)

    def _pdf(self, t: Floats) -> Values:
        logs = [law.logpdf(t) + math.log(weight) for weight, law in self._laws]
        total = reduce(np.logaddexp, logs)
        return Values.from_log(total, EPS * (64 + 4 * np.abs(total)), CLOSED_FORM)

    def _rate_density(self, rate: Floats) -> Floats:
        return reduce(np.add, (weight * law.rate_density(rate) for weight, law in self._laws))

    def _moment(self, order: int) -> Values:
        unit, scale = self._law.log_unit_moment(order), order * math.log(self._law.mean)
        return Values.from_log(unit + scale, EPS * (order + 2 * unit + abs(scale)), CLOSED_FORM)

    def _time_scale(self) -> float:
        return self._law.mean

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def large_time(*, terms: float = 1) -> Formulas:
            return asymptotes.large_time(self._laws, self._excess_mean, asymptotes.as_terms(terms))

        def for_the_wait(name: str) -> Formulas:
            raise UndefinedError(f"{name} is for the wait, not for the {self.variable}")

        return {
            "inversion": partial(for_the_wait, "inversion"),
            "one-term": lambda: large_time(terms=1),
            "two-term": lambda: large_time(terms=2),
            "heavy-traffic": partial(for_the_wait, "heavy-traffic"),
            "small-time": lambda: asymptotes.small_time(self._laws, self._excess_mean),
            "large-time": large_time,
        }

    @property
    def _excess_mean(self) -> float | None:
        return self._law.mean if self.key == "excess" else None


class ExcessTime(ServiceTime):
    """Its density is the service ccdf over the mean service time, (2.2)."""

    symbol = "Se"
    variable, key = "excess service time", "excess"

    def _ccdf(self, t: Floats) -> Values:
        tail = in_batches(lambda t: self._share_of_work(t, np.full(t.size, np.inf)), t, _AREA_COST)
        return tail.replaced(t == 0, Values.exact(1.0))

    def _cdf(self, t: Floats) -> Values:
        return in_batches(lambda t: self._share_of_work(np.zeros(t.size), t), t, _AREA_COST)

    def _pdf(self, t: Floats) -> Values:
        return super()._ccdf(t).times(1 / self._law.mean)

    def _rate_density(self, rate: Floats) -> Floats:
        at_zero = 0.0 if all(law.damped for _, law in self._laws) else math.inf
        return np.where(rate > 0, super()._rate_density(rate) / (rate * self._law.mean), at_zero)

    def _moment(self, order: int) -> Values:
        return super()._moment(order + 1).times(1 / ((order + 1) * self._law.mean))

    def _share_of_work(self, start: Floats, width: Floats) -> Values:
        return areas_of(self._law)(start, width).times(1 / self._law.mean)
