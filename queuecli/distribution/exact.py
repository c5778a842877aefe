"""The exact distribution of a nonnegative variable: what every model returns."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from queuecli.distribution.approximation import Approximation, Formulas
from queuecli.distribution.points import as_orders, as_probabilities, as_times
from queuecli.distribution.publish import publish
from queuecli.errors import InputError, UndefinedError, unknown
from queuecli.estimate import Estimate
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.values import Values


class Distribution(ABC):
    """Tails, quantiles and moments, each an `Estimate` shaped like the points asked for.

    A model supplies the hooks that start with an underscore. They get flat arrays of checked,
    finite points, and run with NumPy's warnings off.
    """

    symbol: str  # the variable's letter, as in P(B > t)
    variable: str  # its name, as in "busy period"

    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance

    def ccdf(self, t: ArrayLike) -> Estimate:
        """P(X > t)."""
        times = as_times(t)
        return self._publish(self._at(times, self._ccdf, 0.0), times.shape, probability=True)

    def cdf(self, t: ArrayLike) -> Estimate:
        """P(X <= t), which keeps its digits when it is small."""
        times = as_times(t)
        return self._publish(self._at(times, self._cdf, 1.0), times.shape, probability=True)

    def logccdf(self, t: ArrayLike) -> Estimate:
        """The natural logarithm of P(X > t), which still answers where that underflows."""
        times = as_times(t)
        tail = self._at(times, self._ccdf, 0.0)
        # Near 1 the logarithm's digits are those of the cdf.
        near_one = np.flatnonzero(tail.value > 0.9)
        head = self._at(times.ravel()[near_one], self._cdf, 1.0)
        sizes = _minus_log(tail).improved(near_one, _minus_log_complement(head))
        size = self._publish(sizes, times.shape)
        return replace(size, value=0.0 - size.value)

    def pdf(self, t: ArrayLike) -> Estimate:
        """The density, atoms left out; at 0 and at a jump, its limit from the right."""
        times = as_times(t)
        return self._publish(self._at(times, self._pdf, 0.0), times.shape)

    def quantile(self, p: ArrayLike) -> Estimate:
        """The least t with P(X <= t) >= p."""
        levels = as_probabilities(p)
        with np.errstate(all="ignore"):
            return self._publish(self._quantile(levels.ravel(), 1 - levels.ravel()), levels.shape)

    def iccdf(self, q: ArrayLike) -> Estimate:
        """The least t with P(X > t) <= q: the quantile for levels too near 1 for a double."""
        levels = as_probabilities(q, "tail_probabilities")
        with np.errstate(all="ignore"):
            return self._publish(self._quantile(1 - levels.ravel(), levels.ravel()), levels.shape)

    def moment(self, order: ArrayLike) -> Estimate:
        """E[X^order]; inf if it diverges."""
        orders = as_orders(order)
        with np.errstate(all="ignore"):
            moments = [self._moment(int(n)) if n else Values.exact(1.0) for n in orders.flat]
        return self._publish(Values.concatenate(moments), orders.shape)

    def mean(self) -> Estimate:
        return self.moment(1)

    def variance(self) -> Estimate:
        with np.errstate(all="ignore"):
            return self._publish(self._variance(), ())

    def approximation(self, name: str, **settings: float) -> Approximation:
        """A method other than `exact`, by name. Outside its assumptions: `UndefinedError`."""
        methods = self._approximations()
        if name not in methods:
            raise unknown("method", name, methods, key="methods")
        try:
            inspect.signature(methods[name]).bind(**settings)
        except TypeError as error:
            raise InputError(f"method {name}: {error}", key="methods") from None
        with np.errstate(all="ignore"):
            return Approximation(name, methods[name](**settings))

    def evaluate(self, quantity: str, at: ArrayLike | None = None) -> Estimate:
        """A quantity by its name in a scenario, at its points if it has any."""
        quantities = self._quantities()
        if quantity not in quantities:
            raise unknown("quantity", quantity, quantities, key="quantities")
        compute = quantities[quantity]
        points = () if at is None else (at,)
        try:
            inspect.signature(compute).bind(*points)
        except TypeError:
            needs = "needs points" if at is None else "takes no points"
            raise InputError(f"{quantity} {needs}", key="quantities") from None
        return compute(*points)

    @abstractmethod
    def parameters(self) -> dict[str, object]:
        """The inputs as they were resolved, by dotted scenario key."""

    @abstractmethod
    def describe(self) -> str:
        """The variable and its queue, in words."""

    def __repr__(self) -> str:
        return f"<{self.describe()}>"

    @abstractmethod
    def _ccdf(self, t: Floats) -> Values: ...

    @abstractmethod
    def _moment(self, order: int) -> Values:
        """One value, for an order of 1 or more."""

    @abstractmethod
    def _time_scale(self) -> float:
        """A finite, typical size of the variable, from which the search for a quantile starts."""

    def _cdf(self, t: Floats) -> Values:
        return self._ccdf(t).complement()

    def _pdf(self, t: Floats) -> Values:
        raise UndefinedError(f"the {self.variable} has no density")

    def _quantile(self, below: Floats, above: Floats) -> Values:
        """From the levels p and 1 - p, of which the smaller is exact."""
        return find_quantiles(self._cdf, self._ccdf, below, above, self._time_scale())

    def _variance(self) -> Values:
        mean, second = self._moment(1), self._moment(2)
        if np.isinf(second.log_value[0]):
            return second
        share = np.exp(2 * mean.log_value - second.log_value)
        error = second.relative_error + share * (2 * mean.relative_error + 4 * EPS)
        rest = Values.from_absolute(1 - share, error, "")
        return second.times(rest.value).widened(rest.relative_error)

    def _approximations(self) -> Mapping[str, Callable[..., Formulas]]:
        """The methods beside `exact`; each takes its settings by keyword."""
        return {}

    def _quantities(self) -> dict[str, Callable[..., Estimate]]:
        """A model with quantities of its own extends this table."""
        return {
            "ccdf": self.ccdf,
            "cdf": self.cdf,
            "logccdf": self.logccdf,
            "pdf": self.pdf,
            "quantile": self.quantile,
            "iccdf": self.iccdf,
            "moment": self.moment,
            "mean": self.mean,
            "variance": self.variance,
        }

    def _publish(
        self, values: Values, shape: tuple[int, ...], *, probability: bool = False
    ) -> Estimate:
        return publish(values, shape, self.tolerance, probability=probability)

    @staticmethod
    def _at(times: Floats, function: Callable[[Floats], Values], at_infinity: float) -> Values:
        flat = times.ravel()
        finite = np.isfinite(flat)
        with np.errstate(all="ignore"):
            if flat.size and finite.all():
                return function(flat)
            limit = Values.exact(np.full(flat.size, at_infinity))
            return limit.replaced(finite, function(flat[finite])) if finite.any() else limit


def _minus_log(tail: Values) -> Values:
    """-log of a probability, whose relative error becomes an absolute one."""
    size = np.maximum(-tail.log_value, 0.0)
    error = tail.relative_error
    with np.errstate(all="ignore"):
        # Beyond 1e15 the error is the rounding of the logarithm itself, and may exceed 1.
        spread = np.where(error < 1e-10 * size, error, -np.log1p(-np.minimum(error, 1.0)))
        relative = np.where(spread == 0, 0.0, spread / size)
        return Values(size, np.log(size), relative, tail.route)


def _minus_log_complement(head: Values) -> Values:
    """-log(1 - p) for a small probability p."""
    p = np.minimum(head.value, 0.5)
    with np.errstate(all="ignore"):
        return head.times(np.where(p > 0, -np.log1p(-p) / p, 1.0)).widened(p * head.relative_error)
