"""The number served by the lattice rule (4) of Blanc (2002), with his bounds on its error.

`kendall` applies it to the generating function, whose root is found at each node. `substitution`
applies it to his explicit coefficients. `digits` is his g: aliasing adds about 10^-digits.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from queuecli.distribution.approximation import Formulas
from queuecli.errors import InputError, UndefinedError
from queuecli.laws.checks import positive
from queuecli.laws.law import Transform
from queuecli.numerics.arrays import EPS, Complexes, Floats
from queuecli.routes.derived.gim1_moments import idle_root
from queuecli.routes.derived.served import excess_slope
from queuecli.routes.queue import Queue

DIGITS = 8.0
_MOST_DIGITS = 20
_LARGEST_COUNT = 1_000_000  # the rule takes one node a customer
_MOST_NEWTON_STEPS = 100

# For a count n: which coefficient of which function, and a bound on that function's coefficients.
Coefficient = tuple[int, Callable[[Complexes], Complexes], float]


def substitution(queue: Queue, digits: float) -> Formulas:
    """M/G/1: (15)-(21)."""
    rho, slack = queue.load, queue.slack
    k1 = (rho + rho**2 * queue.law.unit_moment(2) / (2 * slack)) / slack

    def pmf(n: int) -> Coefficient:
        return n - 1, lambda w: _arrivals(queue, w).value ** n / n, 1 / n

    def ccdf(n: int) -> Coefficient:
        def function(w: Complexes) -> Complexes:
            gap, g = 1 - w, _arrivals(queue, w)
            # The derivative of (1 - w) b / (b - w) is (b (1 - b) - w (1 - w) b') / (b - w)^2.
            rise = g.complement * (gap - g.complement) + w * (
                rho * gap * g.remainder_slope - g.remainder
            )
            return rise / (slack * gap + g.remainder) ** 2 * g.value**n / n

        return n - 1, function, k1 / n

    return _by_rule(pmf, ccdf, digits)


def gim1_substitution(dual: Queue, digits: float) -> Formulas:
    """GI/M/1: (26)-(29), on the circle shrunk by the root c."""
    root, c = idle_root(dual)
    idle = root / dual.load
    k3 = c * (1 + dual.load * dual.law.transform(np.array([root + 0j])).slope[0].real) / idle

    def pmf(n: int) -> Coefficient:
        if n == 1:
            return 0, lambda w: _arrivals(dual, w).complement, 0.0

        def function(w: Complexes) -> Complexes:
            g = _arrivals(dual, c * w)
            return c * excess_slope(dual, 1 - c * w, g) * (g.value / c) ** (n - 1) / (n - 1)

        return n - 2, function, k3 / (n - 1)

    def ccdf(n: int) -> Coefficient:
        def function(w: Complexes) -> Complexes:
            return c * (_arrivals(dual, c * w).value / c) ** n / (n * (1 - c * w) ** 2)

        return n - 1, function, c / (n * idle**2)

    return _by_rule(pmf, ccdf, digits)


def kendall(queue: Queue, digits: float) -> Formulas:
    """M/G/1: (12) and (19)."""
    return _by_rule(
        lambda n: (n, lambda z: _root(queue, z), 1.0),
        lambda n: (n, lambda z: (1 - _root(queue, z)) / (1 - z), 1.0),
        digits,
    )


def gim1_kendall(dual: Queue, digits: float) -> Formulas:
    """GI/M/1: (22) and (28)."""
    return _by_rule(
        lambda n: (n, lambda z: 1 - (1 - z) / (1 - _root(dual, z)), 1.0),
        lambda n: (n, lambda z: 1 / (1 - _root(dual, z)), 1.0),
        digits,
    )


def _arrivals(queue: Queue, w: Complexes) -> Transform:
    return queue.law.transform(queue.load * (1 - w))


def _root(queue: Queue, z: Complexes) -> Complexes:
    """The root of w = z b(w) in the unit disc. A Newton step that would leave it is not taken."""
    w = np.zeros_like(z)
    for _ in range(_MOST_NEWTON_STEPS):
        g = _arrivals(queue, w)
        newton = w - (w - z * g.value) / (1 + z * queue.load * g.slope)
        w, before = np.where(np.abs(newton) < 1, newton, z * g.value), w
        if np.abs(w - before).max() < 1e-11:
            return w
    raise UndefinedError("the functional equation's root was not found at every node")


def _by_rule(
    pmf: Callable[[int], Coefficient], ccdf: Callable[[int], Coefficient], digits: float
) -> Formulas:
    if positive("digits", digits) > _MOST_DIGITS:
        raise InputError(f"digits must be at most {_MOST_DIGITS}, not {digits:g}", key="methods")

    def curves(form: Callable[[int], Coefficient], at_zero: float) -> list[Callable[..., Floats]]:
        @cache
        def at(n: float) -> tuple[float, float]:
            if n > _LARGEST_COUNT:
                raise UndefinedError(f"the lattice rule is for counts up to {_LARGEST_COUNT:,}")
            return _lattice_rule(*form(int(n)), digits) if n else (at_zero, 0.0)

        return [lambda n, i=i: np.array([at(k)[i] for k in np.floor(n)]) for i in (0, 1)]

    (chance, chance_error), (tail, tail_error) = curves(pmf, 0.0), curves(ccdf, 1.0)
    return Formulas(pmf=chance, ccdf=tail, errors={"pmf": chance_error, "ccdf": tail_error})


def _lattice_rule(
    m: int, function: Callable[[Complexes], Complexes], bound: float, digits: float
) -> tuple[float, float]:
    """The coefficient of w^m; and his bound on the aliasing, with an allowance for rounding."""
    if m == 0:
        value = float(function(np.zeros(1, dtype=complex))[0].real)
        return value, 64 * EPS * value
    j = np.arange(m + 1)
    values = function(np.exp((1j * np.pi * j - digits / 2 * np.log(10)) / m))
    weights = (-1.0) ** j * np.where((j == 0) | (j == m), 0.5, 1.0) * 10 ** (digits / 2) / m
    rounding = 4 * EPS * (m + 8) * np.abs(values * weights).sum()
    return float(values.real @ weights), bound / (10**digits - 1) + rounding
