"""Hands each point to the first route that can settle it."""

from collections.abc import Callable, Iterator

import numpy as np

from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.values import Values
from queuecli.routes import general, heavy, kinked, light
from queuecli.routes.queue import Queue
from queuecli.routes.route import Route, Variable

ROUTES = (*kinked.ROUTES, *light.ROUTES, *heavy.ROUTES, *general.ROUTES)

# Points per call to a route. It caps the memory of their arrays of points by nodes.
_BATCH = 2048
# One minus the ccdf serves as the cdf while its relative error stays below this.
_COMPLEMENT_IS_ENOUGH = 2e-11


class Solver:
    """One basic variable of one queue, at times that are finite and above 0."""

    def __init__(self, queue: Queue, variable: Variable) -> None:
        self.queue = queue
        self.variable = variable
        self._built: dict[type[Route], Route] = {}

    def ccdf(self, t: Floats) -> Values:
        return self._solve(t, lambda route, times: route.ccdf(times))

    def pdf(self, t: Floats) -> Values:
        return self._solve(t, lambda route, times: route.pdf(times))

    def cdf(self, t: Floats) -> Values:
        cdf = self.ccdf(t).complement()
        # Where the cdf is large, a direct route would do no better than the ccdf's did.
        small = np.flatnonzero((cdf.relative_error > _COMPLEMENT_IS_ENOUGH) & (cdf.value < 0.5))
        if not small.size:
            return cdf
        return cdf.improved(small, self._solve(t[small], lambda route, times: route.cdf(times)))

    def _solve(self, t: Floats, ask: Callable[[Route, Floats], Values]) -> Values:
        with np.errstate(all="ignore"):
            best = Values.concatenate(
                [self._batch(t[i : i + _BATCH], ask) for i in range(0, t.size, _BATCH)]
            )
        if not self.queue.slack_error:
            return best
        # A decay rate goes as the square of the slack.
        return best.widened(self.queue.slack_error * (4 + 2 * np.abs(best.log_value)))

    def _batch(self, t: Floats, ask: Callable[[Route, Floats], Values]) -> Values:
        best = Values.unknown(t.size)
        pending = np.arange(t.size)
        for route in self._routes():
            found = ask(route, t[pending])
            # No route can beat the rounding of a large logarithm.
            goal = route.settled + 64 * EPS * np.abs(found.log_value)
            unsettled = found.relative_error > goal
            if pending.size == t.size and not unsettled.any():
                return found
            best = best.improved(pending, found)
            pending = pending[unsettled]
            if not pending.size:
                break
        return best

    def _routes(self) -> Iterator[Route]:
        for kind in ROUTES:
            if kind not in self._built and kind.serves(self.queue, self.variable):
                self._built[kind] = kind(self.queue, self.variable)
            if kind in self._built:
                yield self._built[kind]
