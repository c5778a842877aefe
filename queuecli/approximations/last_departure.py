"""The approximations of Goldberg and Whitt (2007), which hold when many are in service."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from queuecli.approximations.extremes import Extreme, Frechet, Gumbel, log_level
from queuecli.distribution.approximation import Formulas
from queuecli.errors import UndefinedError
from queuecli.laws.checks import nonnegative, positive
from queuecli.laws.exponential import Exponential
from queuecli.laws.law import Law
from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Floats
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.departures.areas import typical_size
from queuecli.routes.departures.choice import remaining
from queuecli.routes.departures.remaining import Arrivals


class _ServiceTail(NamedTuple):
    is_power: bool
    weight: Values  # the paper's gamma
    decay: float  # its alpha or eta


class ExtremeValues:
    """Each method returns its formulas, or says which of its assumptions does not hold."""

    def __init__(self, law: Law, arrivals: Arrivals, nu: Callable[[], Values]) -> None:
        self._law, self._arrivals, self._nu = law, arrivals, nu

    def transient(self) -> Formulas:
        return self._formulas(self._transient(), self._transient_xi(), self._nu)

    def steady_state(self) -> Formulas:
        steady_nu = Values.from_relative(self._rate("steady-state") * self._law.mean, EPS, "")
        return self._formulas(self._steady(), self._steady_xi(), lambda: steady_nu)

    def two_moment(self, *, mean: float | None = None, scv: float | None = None) -> Formulas:
        """(4.8) to (4.10), from the law's mean and scv unless others are given."""
        mean, spread = self._two_moments("two-moment", mean, scv)
        return self._two_moment_form("two-moment", mean, spread, -math.log(spread))

    def two_moment_fine(self, *, mean: float | None = None, scv: float | None = None) -> Formulas:
        """The same with the weights of (4.9) as they stand, before they are simplified."""
        mean, spread = self._two_moments("two-moment-fine", mean, scv)
        log_weight = math.log((1 + 1 / spread) / (2 * spread)) if spread >= 1 else 1 / spread - 1
        return self._two_moment_form("two-moment-fine", mean, spread, log_weight)

    def between(self, *, b: float) -> Formulas:
        """(4.38), for a quantile near b times the horizon."""
        ratio = positive("b", b)
        steady = self._steady_power("between")
        share = -np.expm1(-steady.decay * math.log1p(1 / ratio))
        limit = Frechet(steady.log_xi + np.log(share), steady.decay)
        return Formulas(quantile=limit.quantile, constants=_in_service(self._nu))

    def minimum(self) -> Formulas:
        """The smaller of the transient and the steady-state figure, section 4.5."""
        self._rate("minimum")
        if self._arrivals.horizon == math.inf:
            return self.steady_state()
        if self._law.mean == math.inf:
            return self.transient()
        first, second = self._transient(), self._steady()
        return Formulas(
            logccdf=lambda x: np.minimum(first.logccdf(x), second.logccdf(x)),
            quantile=lambda p, q: np.minimum(first.quantile(p, q), second.quantile(p, q)),
            moment=lambda order: min(first.moment(order), second.moment(order)),
            constants={"variance": lambda: min(first.variance(), second.variance())}
            | _in_service(self._nu),
        )

    def matching_time(self, levels: Floats) -> Values:
        steady = self._steady_power("matching-time")
        logs = (steady.log_xi - log_level(levels, 1 - levels)) / steady.decay
        error = self._steady_xi().relative_error / steady.decay + 4 * EPS * (1 + np.abs(logs))
        return Values.from_log(logs - math.log(steady.decay), error, CLOSED_FORM)

    def xi(self) -> Values:
        steady = self._arrivals.horizon == math.inf
        return self._steady_xi() if steady else self._transient_xi()

    def per_customer(self, xi: Values, nu: Values | None = None) -> Values:
        nu = self._nu() if nu is None else nu
        if nu.log_value[0] == -np.inf:
            raise UndefinedError("nobody is in service at the horizon, so gamma-tau has no value")
        error = xi.relative_error + nu.relative_error + EPS * np.abs(nu.log_value)
        return Values.from_log(xi.log_value - nu.log_value, error, xi.route[0])

    @cached_property
    def _tail(self) -> _ServiceTail:
        law = self._law
        power = law.power_tail()
        tail = power or law.exponential_tail()
        if tail is None:
            raise UndefinedError(
                f"this needs a service ccdf that ends like a constant times exp(-eta x) or"
                f" x^-alpha, and that of {law.describe()} does not"
            )
        if SMALLEST_NORMAL <= tail.weight < math.inf:
            weight = Values.from_relative(tail.weight, 32 * EPS, CLOSED_FORM)
        else:  # beyond a double, as scale^shape can be, so read off the ccdf far out
            far = np.array([typical_size(law) * (1e30 if power else 1e4)])
            fall = tail.decay * (np.log(far) if power else far)
            weight = Values.from_log(law.logccdf(far) + fall, 8 * EPS * abs(fall), CLOSED_FORM)
        return _ServiceTail(power is not None, weight, tail.decay)

    def _transient_xi(self) -> Values:
        """(3.3) and (3.15)."""
        tail, arrivals = self._tail, self._arrivals
        if not tail.is_power:
            discounted = remaining(Exponential(rate=tail.decay), arrivals).mean(np.zeros(1))
            logs = discounted.log_value + tail.weight.log_value
            error = discounted.relative_error + tail.weight.relative_error
            return Values.from_log(logs, error, discounted.route[0])
        if arrivals.horizon == math.inf:
            raise UndefinedError("with a power tail, transient needs a finite horizon")
        return tail.weight.times(arrivals.total).widened(arrivals.total_error)

    def _steady_xi(self) -> Values:
        """(4.5) and (4.14)."""
        tail = self._tail
        if self._law.mean == math.inf:
            raise UndefinedError("there is no steady state, since the service has no finite mean")
        return tail.weight.times(self._rate("steady-state") / (tail.decay - tail.is_power))

    def _transient(self) -> Extreme:
        log_xi = float(self._transient_xi().log_value[0])
        if log_xi == -math.inf:
            raise UndefinedError("nobody arrives, so there is no extreme value to approximate")
        return (Frechet if self._tail.is_power else Gumbel)(log_xi, self._tail.decay)

    def _steady(self) -> Extreme:
        log_xi, tail = float(self._steady_xi().log_value[0]), self._tail
        return Frechet(log_xi, tail.decay - 1) if tail.is_power else Gumbel(log_xi, tail.decay)

    def _steady_power(self, name: str) -> Extreme:
        self._rate(name)
        if self._law.power_tail() is None:
            raise UndefinedError(f"{name} needs a power tail, and {self._law.describe()} has none")
        return self._steady()

    def _rate(self, name: str) -> float:
        rate = self._arrivals.constant_rate
        if rate is None:
            raise UndefinedError(f"{name} needs a constant arrival rate up to the horizon")
        return rate

    def _two_moments(self, name: str, mean: float | None, scv: float | None) -> tuple[float, float]:
        """The mean, and the factor by which the tail's time constant exceeds it, (4.8)."""
        mean = self._law.mean if mean is None else positive("mean", mean)
        if scv is not None:
            scv = nonnegative("scv", scv)
        elif self._law.mean < math.inf:
            scv = self._law.scv
        if scv is None or not 0 < scv * mean < math.inf:
            raise UndefinedError(f"{name} needs a service variance that is finite and above 0")
        return mean, scv if scv >= 1 else math.sqrt(scv)

    def _two_moment_form(
        self, name: str, mean: float, spread: float, log_weight: float
    ) -> Formulas:
        log_xi = math.log(self._rate(name)) + math.log(mean * spread) + log_weight
        return Gumbel(log_xi, 1 / (mean * spread)).formulas(_in_service(self._nu))

    def _formulas(self, limit: Extreme, xi: Values, nu: Callable[[], Values]) -> Formulas:
        per_customer = {"gamma-tau": lambda: float(self.per_customer(xi, nu()).value[0])}
        return limit.formulas(per_customer | _in_service(nu))


def _in_service(nu: Callable[[], Values]) -> dict[str, Callable[[], float]]:
    """The facts at the horizon, which no extreme-value limit changes."""
    return {"nu": lambda: float(nu().value[0]), "p-zero": lambda: math.exp(-nu().value[0])}
