"""The busy periods in which the first customer is interrupted: all, less those served straight.

A service of length x runs straight through with the chance exp(-rate x), where `rate` counts only
the arrivals that bring some work.
"""

from functools import cached_property

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.support import is_discrete
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.sums import grouped_sums, range_sums
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.derived.curves import Curves, service_curves

_FEW_KINKS = 64
_FADED = 400.0  # rate * x beyond which no moment has any share left


class Interrupted:
    """Curves for times above 0. They are of a part of the customers, so they are defective."""

    def __init__(self, busy: Curves, law: Law, rate: float) -> None:
        self._busy, self._law, self._rate = busy, law, rate
        self._service = service_curves(law)

    def __call__(self, quantity: Quantity, t: Floats) -> Values:
        busy = self._busy(quantity, t)
        if quantity is Quantity.PDF:
            return _minus(busy, self._faded(quantity, t))
        if is_discrete(self._law):
            return _minus(busy, self._straight_atoms(quantity, t))
        # By parts, so that the law's atoms and the singularities of its density need no care.
        if quantity is Quantity.CCDF:
            beyond = self._integral(quantity, t, t + _FADED / self._rate).times(self._rate)
            return _minus(busy.plus(beyond), self._faded(quantity, t))
        before = self._integral(quantity, np.zeros(t.size), t).times(self._rate)
        return _minus(busy, self._faded(quantity, t).plus(before))

    def moment(self, whole: Values, order: int) -> Values:
        """From the same moment of the busy period."""
        if is_discrete(self._law):
            values = self._law.atoms()[0]
            terms = _scaled(self._atom_terms, order * np.log(values))
            return _minus(
                whole, grouped_sums(terms, np.zeros(values.size, np.intp), 1, CLOSED_FORM)
            )
        lower, upper = (
            self._integral(Quantity.CCDF, np.zeros(1), np.array([_FADED / self._rate]), power)
            for power in (order - 1, order)
        )
        return _minus(whole.plus(upper.times(self._rate)), lower.times(order))

    def _faded(self, quantity: Quantity, x: Floats) -> Values:
        return _scaled(self._service(quantity, x), -self._rate * x)

    def _integral(self, quantity: Quantity, low: Floats, high: Floats, power: int = 0) -> Values:
        def integrand(x: Floats, _: Integers) -> Values:
            return (
                _scaled(self._faded(quantity, x), power * np.log(x))
                if power
                else self._faded(quantity, x)
            )

        steps = low[:, None] + self._law.mean * 4.0 ** np.arange(6)
        kinks = np.tile([0.0, *self._law.kinks()[:_FEW_KINKS], np.inf], (low.size, 1))
        edges = np.clip(np.hstack([steps, kinks]), low[:, None], high[:, None])
        return integrate(integrand, np.sort(edges, axis=1), rtol=1e-13)

    def _straight_atoms(self, quantity: Quantity, t: Floats) -> Values:
        values = self._law.atoms()[0]
        split = np.searchsorted(values, t, side="right")
        ends = (
            (split, np.full_like(split, values.size))
            if quantity is Quantity.CCDF
            else (0 * split, split)
        )
        return range_sums(self._atom_terms, *ends, CLOSED_FORM)

    @cached_property
    def _atom_terms(self) -> Values:
        values, masses = self._law.atoms()
        return Values.from_log(np.log(masses) - self._rate * values, EPS, CLOSED_FORM)


def _scaled(values: Values, exponent: Floats) -> Values:
    error = values.relative_error + EPS * np.abs(exponent)
    return Values.from_log(values.log_value + exponent, error, CLOSED_FORM)


def _minus(whole: Values, part: Values) -> Values:
    share = np.where(part.log_value == -np.inf, 0.0, np.exp(part.log_value - whole.log_value))
    error = whole.relative_error + share * (part.relative_error + 2 * EPS)
    rest = Values.from_absolute(1 - share, error, "")
    difference = whole.times(rest.value)
    return Values(difference.value, difference.log_value, rest.relative_error, whole.route)
