"""The time T after the horizon at which the last customer leaves: P(T <= x) = exp(-M(x)), (2.5)."""

import math
from functools import cached_property

import numpy as np

from queuecli.errors import UndefinedError
from queuecli.laws.law import Law
from queuecli.laws.support import known_by_transform
from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.quantiles import find_quantiles
from queuecli.numerics.values import CLOSED_FORM, Values
from queuecli.routes.departures.areas import typical_size
from queuecli.routes.departures.broken_line import BrokenLine
from queuecli.routes.departures.remaining import Remaining, in_batches

# First breakpoints, in typical service times. They reach far enough that one pass mostly suffices.
_LIGHT_GRID = 2.0 ** np.arange(-4, 8.5, 0.5)
_POWER_GRID = 2.0 ** np.arange(-4, 72)
# Around the mean, so that a narrow peak cannot hide where the variance's weight vanishes.
_NEAR_THE_MEAN = 1 + np.append(0.0, np.outer([-1, 1], 32.0 ** -np.arange(1, 7)))
_TERMS_PER_MOMENT = 1e8
_TERMS_PER_PANEL = 25
_FEWEST_PANELS, _MOST_PANELS = 400, 100_000
# Among kinks that have no panels of their own, errors cancel and their sum far overstates them.
_SMOOTH_RTOL, _ROUGH_RTOL = 1e-12, 2e-9
_LEAST_COST = 16  # in terms, of any point: it caps the points in one batch


class Latest:
    """T, given M, the ages at which the arrivals change, and the youngest age of any arrival."""

    def __init__(self, law: Law, remaining: Remaining, jumps: Floats, youngest: float) -> None:
        self._law, self._remaining = law, remaining
        self._is_steady = math.inf in jumps[-1:]
        self._kinks = np.append(0.0, law.kinks())
        self._jumps = jumps[jumps < self._kinks[-1]]  # the older ones put no kink after 0
        self.scale = typical_size(law)
        bounded = youngest == math.inf or law.logccdf(self._kinks[-1:])[0] == -np.inf
        self._top = max(float(self._kinks[-1]) - youngest, 0.0) if bounded else math.inf
        self._moments: dict[int, Values] = {}

    def remaining(self, x: Floats) -> Values:
        return in_batches(self._remaining.mean, x, _LEAST_COST)

    def cdf(self, x: Floats) -> Values:
        return _nobody(self.remaining(x))

    def ccdf(self, x: Floats) -> Values:
        return _somebody(self.remaining(x))

    def pdf(self, x: Floats) -> Values:
        cdf, decline = self.cdf(x), in_batches(self._remaining.decline, x, _LEAST_COST)
        error = cdf.relative_error + decline.relative_error
        return Values.from_log(cdf.log_value + decline.log_value, error, decline.route[0])

    def quantile(self, below: Floats, above: Floats) -> Values:
        found = find_quantiles(self.cdf, self.ccdf, below, above, self.scale)
        top = Values.from_relative(self._top, EPS, CLOSED_FORM)
        return found.replaced(above == 0, top)

    def moment(self, order: int) -> Values:
        if order not in self._moments:
            self._moments[order] = self._moment_about(0.0, order)
        return self._moments[order]

    def variance(self) -> Values:
        """Integrated about the mean, since T can be nearly constant."""
        mean = self.moment(1)
        if not 0 < mean.value[0] < math.inf:
            return self.moment(2)
        variance = self._moment_about(float(mean.value[0]), 2)
        return variance.widened(np.exp(2 * np.log(mean.error) - variance.log_value))

    def _moment_about(self, centre: float, order: int) -> Values:
        """E |T - centre|^order, from the cdf below the centre and the ccdf above it."""
        if known_by_transform(self._law):
            raise UndefinedError(
                "the moments need the far tail of the service, which its transform does not give;"
                " ask for quantiles, or name the law"
            )
        if self._top == 0 or self._diverges(order):
            return Values.exact(self._top)
        near_centre = centre * _NEAR_THE_MEAN
        if self._broken_line is not None:
            return self._broken_line.moment_about(centre, order, near_centre)

        def integrand(x: Floats, _: Integers) -> Values:
            left, before = self.remaining(x), x < centre
            chance = _somebody(left).replaced(before, _nobody(left[before]))
            weight = (order - 1) * np.log(np.abs(x - centre)) if order > 1 else 0.0
            return Values.from_log(chance.log_value + weight, chance.relative_error, "")

        kinks = self._known_kinks
        grid = self.scale * (_POWER_GRID if self._law.power_tail() else _LIGHT_GRID)
        marks = np.concatenate([[0.0], grid, near_centre, [] if kinks is None else kinks])
        edges = np.append(np.unique(marks[marks < self._top]), self._top)
        splits = int(np.clip(self._affordable_panels, _FEWEST_PANELS, _MOST_PANELS)) // 4
        rtol = _ROUGH_RTOL if kinks is None else _SMOOTH_RTOL
        return integrate(integrand, edges, rtol=rtol, max_splits=splits).times(order)

    def _diverges(self, order: int) -> bool:
        """T has the moments of the service time, or one fewer in the steady state."""
        needed = order + self._is_steady
        if tail := self._law.power_tail():
            return tail.decay <= needed
        return self._law.mean == math.inf or self._law.log_unit_moment(needed) == math.inf

    @property
    def _affordable_panels(self) -> float:
        return _TERMS_PER_MOMENT / _TERMS_PER_PANEL / self._remaining.cost

    @cached_property
    def _known_kinks(self) -> Floats | None:
        """Where M is not smooth; None if there are too many such points to give each a panel."""
        if self._kinks.size * self._jumps.size > min(self._affordable_panels, _MOST_PANELS):
            return None
        times = np.subtract.outer(self._kinks, self._jumps).ravel()
        later: Floats = times[times > 0]
        return later

    @cached_property
    def _broken_line(self) -> BrokenLine | None:
        line = self._remaining.broken_line()
        if line is None or line.relative_error < _SMOOTH_RTOL or self._known_kinks is None:
            return line
        return None


def _nobody(mean: Values) -> Values:
    """The chance that a Poisson number with this mean is 0."""
    route = mean.route[0] if mean.route.size else ""
    return Values.from_log(-mean.value, mean.error, route)


def _somebody(mean: Values) -> Values:
    """The chance that it is not."""
    size = mean.value
    tiny = size < EPS
    logs = np.where(size > 1, np.log1p(-np.exp(-size)), np.log(-np.expm1(-size)))
    least = size * (1 - mean.relative_error)  # where, within its error, the mean matters most
    sensitivity = np.where(least > EPS, np.nan_to_num(least / np.expm1(least)), 1.0)
    return Values.from_log(
        np.where(tiny, mean.log_value, logs), sensitivity * mean.relative_error, mean.route[0]
    )
