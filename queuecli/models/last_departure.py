"""The last departure from unlimited servers after arrivals stop (Goldberg and Whitt, 2007)."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from queuecli.approximations.item_by_item import item_by_item
from queuecli.approximations.last_departure import ExtremeValues
from queuecli.distribution.approximation import Formulas
from queuecli.distribution.exact import Distribution
from queuecli.distribution.points import as_probabilities
from queuecli.errors import OverloadError
from queuecli.estimate import Estimate
from queuecli.laws.from_scipy import as_law
from queuecli.laws.law import Law
from queuecli.models.arrivals import resolve_arrivals
from queuecli.models.inputs import law_parameters, resolve_tolerance
from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values
from queuecli.routes.departures.choice import remaining
from queuecli.routes.departures.inspection import Group
from queuecli.routes.departures.latest import Latest
from queuecli.routes.departures.rate_curve import RateCurve
from queuecli.routes.departures.remaining import Arrivals


def last_departure(
    service: object,
    *,
    arrival_rate: float | None = None,
    horizon: float | None = None,
    rates: Iterable[Any] | Callable[[Any], Any] | None = None,
    inspection: Iterable[Mapping[str, Any]] | None = None,
    tolerance: float | None = None,
) -> Distribution:
    """The time from the end of Poisson arrivals until the last customer leaves; 0 if all have.

    Every customer is served at once. Give the arrivals in one of three ways:

    - `arrival_rate`, which holds from time 0 to `horizon` (inf for the steady state);
    - `rates`: pieces (start, end, rate), which may overlap or leave gaps; or a function of time
      on [0, horizon];
    - `inspection`: groups of `items` that `servers` inspect in `time` each, and refer to this
      queue with a `probability`, or with their own `probabilities`.

    With pieces or groups, `horizon` is their last end unless a later one is given.
    """
    law = as_law(service)
    arrivals, groups = resolve_arrivals(arrival_rate, horizon, rates, inspection)
    if arrivals.horizon == math.inf == law.mean:
        raise OverloadError(
            f"{law.describe()} has no finite mean, so customers pile up and there is no steady"
            " state; give a finite horizon",
            key="horizon",
        )
    return LastDeparture(law, arrivals, groups, resolve_tolerance(tolerance))


class LastDeparture(Distribution):
    symbol = "T"
    variable = "time to the last departure"

    def __init__(self, law: Law, arrivals: Arrivals, groups: list[Group], tolerance: float) -> None:
        super().__init__(tolerance)
        self._law, self._arrivals, self._groups = law, arrivals, groups
        with np.errstate(all="ignore"):
            self._latest = Latest(law, remaining(law, arrivals), arrivals.jumps, arrivals.youngest)
        self._limits = ExtremeValues(law, arrivals, self._nu)

    def nu(self) -> Estimate:
        """The mean number in service at the horizon, (2.2)."""
        return self._constant(self._nu)

    def p_zero(self) -> Estimate:
        """The chance that nobody is."""
        return self.cdf(0.0)

    def xi(self) -> Estimate:
        """The weight of the tail of T: (3.3) or (3.15), or in the steady state (4.5) or (4.14)."""
        return self._constant(self._limits.xi)

    def gamma_tau(self) -> Estimate:
        """xi / nu: the weight of the tail of a remaining service time, (3.2)."""
        return self._constant(lambda: self._limits.per_customer(self._limits.xi()))

    def matching_time(self, p: ArrayLike) -> Estimate:
        """The horizon at which the transient and steady-state quantiles agree, (4.33)."""
        levels = as_probabilities(p)
        with np.errstate(all="ignore"):
            return self._publish(self._limits.matching_time(levels.ravel()), levels.shape)

    def parameters(self) -> dict[str, object]:
        arrivals = self._arrivals
        rate = {"arrival_rate": arrivals.constant_rate} if self._is_constant() else {}
        return {**rate, "horizon": arrivals.horizon, **law_parameters("service", self._law)}

    def describe(self) -> str:
        arrivals, service = self._describe_arrivals(), self._law.describe()
        return f"Unlimited servers after {arrivals}; the service is {service}"

    def _describe_arrivals(self) -> str:
        arrivals = self._arrivals
        until = (
            "in the steady state"
            if arrivals.horizon == math.inf
            else (f"until time {arrivals.horizon:.10g}")
        )
        if self._is_constant():
            return f"arrivals at rate {arrivals.constant_rate:.10g} {until}"
        if self._groups:
            items = sum(group.items for group in self._groups)
            referrals = f"{arrivals.total:.6g} referrals expected"
            return f"the inspection of {items:,} items {until} ({referrals})"
        rate = "varying" if isinstance(arrivals, RateCurve) else "piecewise constant"
        return f"arrivals at a {rate} rate {until} ({arrivals.total:.6g} expected)"

    def _is_constant(self) -> bool:
        """Whether `arrival_rate` and `horizon` say all about the arrivals."""
        arrivals = self._arrivals
        steady = arrivals.constant_rate is not None and arrivals.jumps[-1] == arrivals.horizon
        return steady and not self._groups

    def _nu(self) -> Values:
        return self._latest.remaining(np.zeros(1))

    def _constant(self, compute: Callable[[], Values]) -> Estimate:
        with np.errstate(all="ignore"):
            return self._publish(compute(), ())

    def _ccdf(self, t: Floats) -> Values:
        return self._latest.ccdf(t)

    def _cdf(self, t: Floats) -> Values:
        return self._latest.cdf(t)

    def _pdf(self, t: Floats) -> Values:
        return self._latest.pdf(t)

    def _quantile(self, below: Floats, above: Floats) -> Values:
        return self._latest.quantile(below, above)

    def _moment(self, order: int) -> Values:
        return self._latest.moment(order)

    def _variance(self) -> Values:
        return self._latest.variance()

    def _time_scale(self) -> float:
        return self._latest.scale

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        return {
            "transient": self._limits.transient,
            "steady-state": self._limits.steady_state,
            "two-moment": self._limits.two_moment,
            "two-moment-fine": self._limits.two_moment_fine,
            "between": self._limits.between,
            "minimum": self._limits.minimum,
            "item-by-item": lambda: item_by_item(self._law, self._groups, self._arrivals.horizon),
        }

    def _quantities(self) -> dict[str, Callable[..., Estimate]]:
        return super()._quantities() | {
            "nu": self.nu,
            "p-zero": self.p_zero,
            "gamma-tau": self.gamma_tau,
            "xi": self.xi,
            "matching-time": self.matching_time,
        }
