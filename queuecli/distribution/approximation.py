"""A paper's approximation: a named set of formulas, which need not make up a distribution."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from queuecli.distribution.points import as_counts, as_orders, as_probabilities, as_times
from queuecli.errors import UndefinedError
from queuecli.estimate import Estimate
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.values import Values

Curve = Callable[[Floats], Floats]
_T = TypeVar("_T")


@dataclass(frozen=True, kw_only=True)
class Formulas:
    """What an approximation supplies, on flat arrays. Any of them may raise `UndefinedError`.

    A positive tail or density is best given by its logarithm, which outlives underflow. The cdf
    follows from the tail, and the mean from the moments, unless they are given.
    """

    logccdf: Curve | None = None
    ccdf: Curve | None = None
    cdf: Curve | None = None
    logpdf: Curve | None = None
    pdf: Curve | None = None
    pmf: Curve | None = None
    # From the levels p and 1 - p, both given so that neither has to be formed by subtraction.
    quantile: Callable[[Floats, Floats], Floats] | None = None
    moment: Callable[[int], float] | None = None
    # Numbers by name: "mean", "variance", and a model's own, such as "beta" or "xi".
    constants: Mapping[str, Callable[[], float]] = field(default_factory=dict)
    # A model's own curves by name, such as "emptiness".
    curves: Mapping[str, Curve] = field(default_factory=dict)
    # The absolute error by quantity, for the few methods whose paper bounds it.
    errors: Mapping[str, Curve] = field(default_factory=dict)
    # Said of every value: a caveat.
    note: str | None = None


def falling_tail(logccdf: Curve, scale: float) -> Formulas:
    """A tail that falls from t = 0, perhaps from above 1, and so has quantiles too."""

    def ccdf(t: Floats) -> Values:
        return Values.from_log(np.minimum(logccdf(t), 0.0), EPS, "")

    def quantile(below: Floats, above: Floats) -> Floats:
        return find_quantiles(lambda t: ccdf(t).complement(), ccdf, below, above, scale).value

    return Formulas(logccdf=logccdf, quantile=quantile)


class Approximation:
    """Values without errors, and not clipped. What it lacks raises `UndefinedError`."""

    def __init__(self, name: str, formulas: Formulas) -> None:
        self.name = name
        self._formulas = formulas

    def ccdf(self, t: ArrayLike) -> Estimate:
        given = self._formulas
        return self._curve("ccdf", given.ccdf, given.logccdf, as_times(t), top=1.0)

    def cdf(self, t: ArrayLike) -> Estimate:
        given = self._formulas
        if given.cdf:
            return self._curve("cdf", given.cdf, None, as_times(t), top=1.0)
        self._supplied("cdf", given.ccdf or given.logccdf)
        tail = self.ccdf(t)
        with np.errstate(all="ignore"):
            values = np.where(tail.value > 0, -np.expm1(tail.log_value), 1 - tail.value)
        return self._estimate(values, top=1.0)

    def logccdf(self, t: ArrayLike) -> Estimate:
        tail = self.ccdf(t)
        if np.any(tail.value < 0):
            raise UndefinedError(f"{self.name} is negative here, so it has no logarithm")
        return self._estimate(np.asarray(tail.log_value), bottom=-np.inf, top=0.0)

    def pdf(self, t: ArrayLike) -> Estimate:
        return self._curve("pdf", self._formulas.pdf, self._formulas.logpdf, as_times(t))

    def pmf(self, n: ArrayLike) -> Estimate:
        return self._curve("pmf", self._formulas.pmf, None, as_counts(n), top=1.0)

    def quantile(self, p: ArrayLike) -> Estimate:
        quantile = self._supplied("quantile", self._formulas.quantile)
        return self._curve("quantile", lambda p: quantile(p, 1 - p), None, as_probabilities(p))

    def iccdf(self, q: ArrayLike) -> Estimate:
        quantile = self._supplied("iccdf", self._formulas.quantile)
        levels = as_probabilities(q, "tail_probabilities")
        return self._curve("iccdf", lambda q: quantile(1 - q, q), None, levels)

    def moment(self, order: ArrayLike) -> Estimate:
        moment = self._supplied("moment", self._formulas.moment)

        def moments(orders: Floats) -> Floats:
            return np.array([moment(int(n)) if n else 1.0 for n in orders])

        return self._curve("moment", moments, None, as_orders(order))

    def mean(self) -> Estimate:
        if self._formulas.moment and "mean" not in self._formulas.constants:
            return self.moment(1)
        return self._constant("mean")

    def variance(self) -> Estimate:
        if self._formulas.moment and "variance" not in self._formulas.constants:
            mean, second = self.moment([1, 2]).value
            return self._estimate(np.asarray(second - mean**2 if second < np.inf else second))
        return self._constant("variance")

    def evaluate(self, quantity: str, at: ArrayLike | None = None) -> Estimate:
        """A quantity by its name in a scenario."""
        if at is None:
            summaries = {"mean": self.mean, "variance": self.variance}
            return summaries[quantity]() if quantity in summaries else self._constant(quantity)
        curves: dict[str, Callable[[ArrayLike], Estimate]] = {
            "ccdf": self.ccdf,
            "cdf": self.cdf,
            "logccdf": self.logccdf,
            "pdf": self.pdf,
            "pmf": self.pmf,
            "quantile": self.quantile,
            "iccdf": self.iccdf,
            "moment": self.moment,
        }
        if quantity in curves:
            return curves[quantity](at)
        return self._curve(quantity, self._formulas.curves.get(quantity), None, as_times(at))

    def __repr__(self) -> str:
        return f"<approximation {self.name}>"

    def _supplied(self, quantity: str, formula: _T | None) -> _T:
        if formula is None:
            raise UndefinedError(f"{self.name} has no formula for {quantity}")
        return formula

    def _constant(self, quantity: str) -> Estimate:
        formula = self._supplied(quantity, self._formulas.constants.get(quantity))
        with np.errstate(all="ignore"):
            return self._estimate(np.asarray(formula(), dtype=float))

    def _curve(
        self,
        quantity: str,
        plain: Curve | None,
        logarithm: Curve | None,
        points: Floats,
        top: float = np.inf,
    ) -> Estimate:
        formula = self._supplied(quantity, logarithm or plain)
        with np.errstate(all="ignore"):
            found = formula(points.ravel()).reshape(points.shape)
            if logarithm:
                return self._estimate(np.asarray(np.exp(found)), logs=found, top=top)
            estimate = self._estimate(found, top=top)
            if quantity not in self._formulas.errors:
                return estimate
            error = self._formulas.errors[quantity](points.ravel()).reshape(points.shape)
            relative = np.where(error == 0, 0.0, error / np.abs(found))
        return replace(estimate, error=error[()], relative_error=relative[()])

    def _estimate(
        self, values: Floats, *, logs: Floats | None = None, bottom: float = 0, top: float = np.inf
    ) -> Estimate:
        if np.isnan(values).any():
            raise UndefinedError(f"the formula of {self.name} has no value here")
        with np.errstate(divide="ignore"):
            logs = np.asarray(np.log(np.abs(values))) if logs is None else logs
        notes = np.full(values.shape, self._formulas.note, dtype=object)
        notes[(values < bottom) | (values > top)] = (
            "the approximation is negative here, and is not clipped"
            if top == np.inf
            else "the approximation is outside [0, 1] here, and is not clipped"
        )
        return Estimate(
            value=values[()],
            error=None,
            log_value=logs[()],
            relative_error=None,
            converged=np.ones(values.shape, dtype=bool)[()],
            routes=np.full(values.shape, self.name, dtype=object)[()],
            notes=notes[()],
        )
