"""The form in which one variable is handed to another that is built on it."""

from collections.abc import Callable
from typing import Literal, Protocol

import numpy as np

from queuecli.numerics.arrays import Floats
from queuecli.numerics.values import Values

Kind = Literal["ccdf", "cdf", "pdf"]
Curve = Callable[[Floats], Values]


class Curves(Protocol):
    """A variable at flat arrays of times that are finite and above 0. A `Solver` is one."""

    def ccdf(self, t: Floats) -> Values: ...

    def cdf(self, t: Floats) -> Values: ...

    def pdf(self, t: Floats) -> Values: ...


def from_zero(curve: Curve, t: Floats, at_zero: Callable[[], Values]) -> Values:
    """A curve at times that may include 0, where it takes the single value given."""
    later = t > 0
    if later.all():
        return curve(t)
    values = repeated(at_zero(), t.size)
    return values.replaced(later, curve(t[later])) if later.any() else values


def repeated(single: Values, size: int) -> Values:
    return single[np.zeros(size, dtype=np.intp)]


def exactly(value: float) -> Values:
    return Values.from_relative(value, 0.0, "closed-form")
