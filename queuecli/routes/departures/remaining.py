"""M(x): the mean number of customers still in service x after the horizon.

By (2.1) of Goldberg and Whitt (2007) it is the integral over ages u of rate(u) P(S > x + u). The
number itself is Poisson, so the last departure has the cdf exp(-M(x)).
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from queuecli.numerics.arrays import Floats, Integers
from queuecli.numerics.sums import grouped_sums
from queuecli.numerics.values import Values
from queuecli.routes.departures.broken_line import BrokenLine
from queuecli.routes.departures.pieces import Pieces
from queuecli.routes.departures.rate_curve import RateCurve

Arrivals = Pieces | RateCurve

_TERMS_AT_ONCE = 200_000  # caps the memory of the arrays of points by terms
MEASURE_COST = 500  # the values of a function that a search through a measure takes


class Remaining(ABC):
    """M and its rate of decline, at flat arrays of finite times."""

    cost: int  # about how many terms one point takes

    @abstractmethod
    def mean(self, x: Floats) -> Values: ...

    @abstractmethod
    def decline(self, x: Floats) -> Values:
        """Minus the slope of M, from the right: the rate of departures."""

    def broken_line(self) -> BrokenLine | None:
        """M as a whole, if it is straight between kinks that are few enough to list."""
        return None


def in_batches(function: Callable[[Floats], Values], x: Floats, cost: int) -> Values:
    size = max(_TERMS_AT_ONCE // cost, 1)
    return Values.concatenate([function(x[i : i + size]) for i in range(0, x.size, size)])


def sum_of_terms(term: Callable[[Floats, Integers], Values], x: Floats, count: int) -> Values:
    """At each point, the sum of `count` terms, given as a function of points and their indices."""
    if count == 1:
        return term(x, np.zeros(x.size, dtype=np.intp))

    def sums(x: Floats) -> Values:
        point, index = np.divmod(np.arange(x.size * count), count)
        terms = term(x[point], index)
        return grouped_sums(terms, point, x.size, terms.route[0])

    return in_batches(sums, x, count)


class Nobody(Remaining):
    cost = 1

    def mean(self, x: Floats) -> Values:
        return Values.exact(np.zeros(x.size))

    decline = mean
