"""The number of customers served in a busy period."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cached_property, partial

import numpy as np

from queuecli.approximations import blanc_counts
from queuecli.distribution.approximation import Formulas
from queuecli.errors import UndefinedError
from queuecli.models.busy.length import LENGTH_METHODS
from queuecli.models.busy.model import BusyModel, each_once, needing
from queuecli.models.moments import moment_values, served_term
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.power_series import wide_decimals
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.numerics.whole_quantiles import find_whole_quantiles
from queuecli.routes.derived.gim1_moments import idle_root, served_moment
from queuecli.routes.derived.passage import Passage
from queuecli.routes.derived.served import gim1_served_ccdf, gim1_served_pmf, served_passage
from queuecli.routes.heavy.cut_and_ray import CutAndRay
from queuecli.routes.route import Variable

_ENOUGH = 1e-11


class _Count(BusyModel):
    symbol = "N"
    variable = "number served"

    def describe(self) -> str:
        return f"the number N served in a busy period of {self._system.describe()}"

    @abstractmethod
    def _exceeds(self, n: float) -> Values: ...

    @abstractmethod
    def _at_most(self, n: float) -> Values: ...

    @abstractmethod
    def _equals(self, n: float) -> Values: ...

    def _ccdf(self, t: Floats) -> Values:
        return self._conditioned(each_once(self._exceeds, np.floor(t)))

    def _cdf(self, t: Floats) -> Values:
        return self._conditioned(each_once(self._at_most, np.floor(t)))

    def _pmf(self, n: Floats) -> Values:
        return self._conditioned(each_once(self._equals, n))

    def _pdf(self, t: Floats) -> Values:
        raise UndefinedError("a count has no density; ask for its pmf")

    def _quantile(self, below: Floats, above: Floats) -> Values:
        start = max(self._system.customers, 1)
        return find_whole_quantiles(self._cdf, self._ccdf, below, above, start)

    def _conditioned(self, found: Values) -> Values:
        """A decay rate goes as the square of 1 - rho."""
        return found.widened((self._system.queue.slack_error + EPS) * 2 * np.abs(found.log_value))


class Served(_Count):
    """M/G/1. Customers present at the start are counted; initial work is no customer."""

    @property
    def _first_arrivals(self) -> float:
        return self._system.queue.arrival_rate * self._system.work

    def _passage(self, n: float) -> Passage:
        return served_passage(self._system.queue, n, self._system.customers, self._first_arrivals)

    def _exceeds(self, n: float) -> Values:
        if n < self._system.customers:
            return Values.exact(1.0)
        if n == 0:
            return Values.from_relative(-math.expm1(-self._first_arrivals), 4 * EPS, CLOSED_FORM)
        return self._or_by_cut(self._passage(n).ccdf(), CutAndRay.ccdf, n)

    def _at_most(self, n: float) -> Values:
        return self._passage(n).cdf() if n > self._system.customers else self._equals(n)

    def _equals(self, n: float) -> Values:
        if n < self._system.customers:
            return Values.exact(0.0)
        if n == 0:
            return Values.from_log(-self._first_arrivals, 2 * EPS, CLOSED_FORM)
        return self._or_by_cut(self._passage(n).density(), CutAndRay.pdf, n)

    def _or_by_cut(
        self, found: Values, part: Callable[[CutAndRay, Floats], Values], n: float
    ) -> Values:
        """The circle cannot pass a heavy tail's branch point, so far out it loses digits."""
        if found.relative_error[0] <= _ENOUGH or self._cut is None:
            return found
        return found.improved(np.arange(1), part(self._cut, np.array([n])))

    @cached_property
    def _cut(self) -> CutAndRay | None:
        asked = self._system.queue, Variable.NUMBER_SERVED
        return (
            CutAndRay(*asked) if not self._system.has_backlog and CutAndRay.serves(*asked) else None
        )

    def _moment(self, order: int) -> Values:
        system = self._system
        with wide_decimals():
            term = served_term(system.queue, system.customers, Decimal(self._first_arrivals), order)
            return moment_values(system.queue, term, order, 1.0)

    def _variance(self) -> Values:
        queue, first = self._system.queue, self._first_arrivals
        per_service = queue.load + queue.load**2 * queue.law.scv
        variance = (self._system.customers + first) * per_service / queue.slack + first
        error = 16 * EPS + 3 * queue.slack_error
        return Values.from_relative(variance / queue.slack**2, error, CLOSED_FORM)

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def method(rule: Callable[..., Formulas], digits: float = blanc_counts.DIGITS) -> Formulas:
            return rule(self._system.plain("Blanc's lattice rule"), digits)

        return {
            **needing("the variable length", LENGTH_METHODS),
            "kendall": partial(method, blanc_counts.kendall),
            "substitution": partial(method, blanc_counts.substitution),
        }


class RenewalServed(_Count):
    """GI/M/1."""

    def _exceeds(self, n: float) -> Values:
        dual = self._system.dual
        return gim1_served_ccdf(dual, n) if n else Values.exact(1.0)

    def _at_most(self, n: float) -> Values:
        return self._exceeds(n).complement() if n > 1 else self._equals(n)

    def _equals(self, n: float) -> Values:
        dual = self._system.dual
        if n > 1:
            return gim1_served_pmf(dual, n)
        alone = dual.law.transform(np.array([dual.load + 0j])).complement.real
        return Values.from_relative(n * alone, 64 * EPS, CLOSED_FORM)

    def _moment(self, order: int) -> Values:
        return served_moment(self._system.dual, order)

    def _variance(self) -> Values:
        """From the slope at 1 of the ccdf's generating function, without a subtraction."""
        dual = self._system.dual
        root, busy = idle_root(dual)
        g = dual.law.transform(np.array([root + 0j]))
        rise = dual.phi_slope(g).real if root < 1 else 1 + dual.load * g.slope.real
        variance = busy * (2 / rise - 1) * (dual.load / root) ** 2
        return Values.from_relative(variance, 64 * EPS * (2 + root), CLOSED_FORM)

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        def method(rule: Callable[..., Formulas], digits: float = blanc_counts.DIGITS) -> Formulas:
            return rule(self._system.dual, digits)

        return {
            **needing("the variable length", LENGTH_METHODS),
            "kendall": partial(method, blanc_counts.gim1_kendall),
            "substitution": partial(method, blanc_counts.gim1_substitution),
        }
