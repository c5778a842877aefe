"""Times so short that a second arrival is out of the question, and a line would overflow."""

from collections.abc import Callable

import numpy as np

from queuecli.numerics.arrays import EPS, SMALLEST_NORMAL, Floats
from queuecli.numerics.values import Values
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable

_SHORT = 1e-18  # means of the law, and of the time between Poisson events
_ROUNDINGS = 16


class FirstInstants(Route):
    """The busy period is then its first service, and a delay the rest of the one in progress."""

    name = "first-instants"

    @classmethod
    def serves(cls, queue: Queue, variable: Variable) -> bool:
        return not queue.law.kinks().size

    def ccdf(self, t: Floats) -> Values:
        return self._where_short(t, self._ccdf)

    def pdf(self, t: Floats) -> Values:
        return self._where_short(t, self._pdf)

    def cdf(self, t: Floats) -> Values:
        return self._where_short(t, self._cdf)

    def _where_short(self, t: Floats, function: Callable[[Floats], Values]) -> Values:
        short = t / self.queue.law.mean * max(self.queue.load, 1.0) < _SHORT
        found = Values.unknown(t.size)
        # A law whose transform is fitted or inverted does not know its own ccdf closely enough.
        if not short.any() or self.queue.law.transform_error(np.ones(1, dtype=complex)).any():
            return found
        return found.replaced(short, function(t[short]))

    def _ccdf(self, t: Floats) -> Values:
        if self.variable is Variable.BUSY_PERIOD:
            return self._rounded(t, self.queue.law.ccdf(t))
        return self._rounded(t, np.ones(t.size))

    def _pdf(self, t: Floats) -> Values:
        law = self.queue.law
        if self.variable is Variable.BUSY_PERIOD:
            return self._rounded(t, law.pdf(t))
        return self._rounded(t, law.ccdf(t)).times(self._rate)

    def _cdf(self, t: Floats) -> Values:
        law = self.queue.law
        if self.variable is Variable.BUSY_PERIOD:
            return self._rounded(t, law.cdf(t))
        # The density is the law's ccdf, which has fallen by no more than this.
        start, end = law.ccdf(np.zeros(1)), law.ccdf(t)
        return self._rounded(t, end).times(t).times(self._rate).widened((start - end) / end)

    @property
    def _rate(self) -> float:
        """The density of a delay, or of the GI/M/1 busy period, over the law's ccdf."""
        queue = self.queue
        factors = {Variable.FIFO_DELAY: queue.slack, Variable.GIM1_BUSY_PERIOD: queue.load}
        return factors.get(self.variable, 1.0) / queue.law.mean

    def _rounded(self, t: Floats, values: Floats) -> Values:
        law = self.queue.law
        # The law sees t over its scale, which has few digits once it is subnormal.
        coarse = np.where(values == 1, 0.0, EPS * SMALLEST_NORMAL * law.mean / t * _ROUNDINGS)
        sizes = np.abs(np.log(np.maximum(values, SMALLEST_NORMAL))) + np.abs(np.log(t))
        error = (
            values * (EPS * (_ROUNDINGS + 2 * sizes) + coarse) + EPS * SMALLEST_NORMAL * _ROUNDINGS
        )
        return Values.from_absolute(values, error, self.name)
