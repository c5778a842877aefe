"""The form in which one variable is handed to another that is built on it."""

from collections.abc import Callable

import numpy as np

from queuecli.laws.law import Law
from queuecli.laws.support import is_discrete, known_by_transform
from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Flags, Floats
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.solver import Solver

_LAW_ERROR = 8 * EPS
# Absolute, of the curves of a smooth law that is known by its transform.
_INVERTED_ERROR, _INVERTED_DENSITY_ERROR = 1e-12, 1e-10
_SLOPE_STEP = 1e-6
# Below this logarithm its own rounding costs the value its digits, whatever the method.
_LOG_ONLY = -1e6


# A variable at a flat array of finite times, in the user's unit.
Curves = Callable[[Quantity, Floats], Values]


def solved(solver: Solver) -> Curves:
    """A basic variable, for times above 0."""
    curves = {Quantity.CCDF: solver.ccdf, Quantity.CDF: solver.cdf, Quantity.PDF: solver.pdf}
    return lambda quantity, t: curves[quantity](t)


def service_curves(law: Law) -> Curves:
    def curves(quantity: Quantity, t: Floats) -> Values:
        if quantity is Quantity.PDF:
            return _service_density(law, t)
        logs = law.logccdf(t) if quantity is Quantity.CCDF else np.log(law.cdf(t))
        return Values.from_log(logs, _LAW_ERROR * (1 + np.abs(logs)), CLOSED_FORM)

    def inverted(quantity: Quantity, t: Floats) -> Values:
        if quantity is Quantity.PDF:
            density = law.pdf(t)
            error = _INVERTED_DENSITY_ERROR * (density + 1 / law.mean)
            return Values.from_absolute(density, error, CLOSED_FORM)
        chances = law.ccdf(t) if quantity is Quantity.CCDF else law.cdf(t)
        return Values.from_absolute(chances, _INVERTED_ERROR, CLOSED_FORM)

    return inverted if known_by_transform(law) else curves


def best_of(*methods: Curves, goal: float) -> Curves:
    """Each method gets the points that those before it left with a relative error above `goal`."""

    def curves(quantity: Quantity, t: Floats) -> Values:
        best = methods[0](quantity, t)
        for method in methods[1:]:
            only_log = (best.log_value < _LOG_ONLY) & (best.relative_error < 1)
            pending = np.flatnonzero((best.relative_error > goal) & ~only_log)
            if pending.size:
                best = best.improved(pending, method(quantity, t[pending]))
        return best

    return curves


def from_zero(later: Curves, density: Callable[[], Values], *, atom: float = 0.0) -> Curves:
    """Curves for times above 0, extended to 0 by the atom and the density there."""

    def curves(quantity: Quantity, t: Floats) -> Values:
        if t.all():
            return later(quantity, t)
        if quantity is Quantity.PDF:
            start = density()
        else:
            start = Values.from_relative(atom, EPS, CLOSED_FORM)
            start = start if quantity is Quantity.CDF else start.complement()
        return _with_the_rest(start, later, quantity, t, t > 0)

    return curves


def not_before(least: float, later: Curves) -> Curves:
    """The curves of a variable that is never below `least`, where they are then exact."""

    def curves(quantity: Quantity, t: Floats) -> Values:
        # `least` may be a sum of decimals, and a little above the time that stands for it.
        reached = t >= least * (1 - 4 * EPS)
        return _with_the_rest(
            Values.exact(float(quantity is Quantity.CCDF)), later, quantity, t, reached
        )

    return curves


def _with_the_rest(
    single: Values, later: Curves, quantity: Quantity, t: Floats, rest: Flags
) -> Values:
    values = single[np.zeros(t.size, dtype=np.intp)]
    return values.replaced(rest, later(quantity, t[rest])) if rest.any() else values


def _service_density(law: Law, t: Floats) -> Values:
    """Where the density underflows, it is the tail times the slope of the tail's logarithm."""
    density = law.pdf(t)
    values = Values.from_relative(density, _LAW_ERROR * (1 + np.abs(np.log(density))), CLOSED_FORM)
    far = (density < SMALLEST_NORMAL) & (t > law.mean)
    if not far.any() or is_discrete(law):
        return values
    before, at, after = (law.logccdf(t[far] * (1 + k * _SLOPE_STEP)) for k in (-1, 0, 1))
    logs = at + np.log((before - after) / (2 * _SLOPE_STEP * t[far]))
    ended = (after == -np.inf) | (before == after)
    slope_error = EPS * (np.abs(at) / (before - after) + 8 * np.abs(at)) + _SLOPE_STEP**2
    sloped = Values.from_log(np.where(ended, -np.inf, logs), slope_error, CLOSED_FORM)
    return values.replaced(far, sloped)
