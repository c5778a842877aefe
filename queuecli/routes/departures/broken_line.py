"""Moments of the last departure when M is straight between its kinks, as for a discrete law.

Measured durations and a rate of many pieces give M millions of kinks, too rough for adaptive
quadrature. One sweep from the right gives M at them all, and each stretch is then easy.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from queuecli.numerics.arrays import EPS, Floats, Integers
from queuecli.numerics.gauss import gauss_rule
from queuecli.numerics.quadrature import integrate
from queuecli.numerics.sums import grouped_sums
from queuecli.numerics.values import Values

MOST_KINKS = 12_000_000  # some 500 MB while they are sorted

# Three Gauss points give 15 digits where the integrand's logarithm changes by less than this.
_GENTLE = 0.02
_SATURATED = 750.0  # exp(-M) is 0 beyond this
_PROBES = 64
_STRETCHES_AT_ONCE = 100_000


@dataclass(frozen=True)
class BrokenLine:
    """M runs from `first` to `last` between each two edges, and is 0 beyond the last edge."""

    edges: Floats
    first: Floats
    last: Floats
    relative_error: float

    @staticmethod
    def from_drops(times: Floats, drops: Floats) -> "BrokenLine":
        """M falls by each drop at its time, and is level between."""
        edges, levels = _summed_from_the_right(times, drops)
        return BrokenLine(edges, levels, levels, EPS * (32 + np.sqrt(levels.size)))

    @staticmethod
    def from_bends(times: Floats, bends: Floats, exact: Callable[[Floats], Values]) -> "BrokenLine":
        """M's slope rises by each bend at its time.

        Bends of both signs cancel, so the error is measured against M itself, midway along
        stretches spread from the last to the first.
        """
        edges, falls = _summed_from_the_right(times, bends)
        falls *= np.diff(edges)
        heights = np.append(np.cumsum(np.maximum(falls, 0.0)[::-1])[::-1], 0.0)
        probes = falls.size - np.geomspace(1, falls.size, _PROBES).astype(np.intp)
        x = (edges[probes] + edges[probes + 1]) / 2
        truth = exact(x)
        misfit = np.abs(np.interp(x, edges, heights) - truth.value) + truth.error
        error = np.divide(misfit, truth.value, out=np.zeros(x.size), where=truth.value > 0).max()
        return BrokenLine(edges, heights[:-1], heights[1:], 4 * float(error))

    def moment_about(self, centre: float, order: int, marks: Floats) -> Values:
        """E |T - centre|^order. `marks` are breakpoints around the centre, which is among them."""
        count = self.first.size
        parts = [
            self._share(np.arange(i, min(i + _STRETCHES_AT_ONCE, count)), centre, order, marks)
            for i in range(0, count, _STRETCHES_AT_ONCE)
        ]
        terms = Values.concatenate(parts)
        total = grouped_sums(terms, np.zeros(terms.value.size, dtype=np.intp), 1, "quadrature")
        return total.times(order)

    def _share(self, stretch: Integers, centre: float, order: int, marks: Floats) -> Values:
        low, high = self.edges[stretch], self.edges[stretch + 1]
        last = self.last[stretch]
        fall = self.first[stretch] - last
        gentle = ((fall < _GENTLE) | (last > _SATURATED)) & ((high <= centre) | (low >= centre))
        if order > 2:
            gentle &= order * (high - low) < _GENTLE * low

        def integrand(x: Floats, row: Integers) -> Values:
            rows = steep[row]
            mean = last[rows] + fall[rows] * ((high[rows] - x) / (high[rows] - low[rows]))
            logs = np.where(x < centre, -mean, np.log(-np.expm1(-mean)))
            weight = (order - 1) * np.log(np.abs(x - centre)) if order > 1 else 0.0
            sensitivity = np.where(x < centre, np.maximum(mean, 1.0), 1.0)
            return Values.from_log(logs + weight, sensitivity * self.relative_error, "")

        steep = np.flatnonzero(~gentle & (high > low))
        ends = low[steep, None], high[steep, None]
        edges = np.hstack([ends[0], np.clip(np.sort(marks), *ends), ends[1]])
        plain = self._by_gauss(stretch[gentle], centre, order)
        return Values.concatenate([integrate(integrand, edges), plain])

    def _by_gauss(self, stretch: Integers, centre: float, order: int) -> Values:
        low, first = self.edges[stretch], self.first[stretch]
        width, fall = self.edges[stretch + 1] - low, first - self.last[stretch]
        unit, before = self.edges[-1], low < centre
        total = error = 0.0
        for node, weight in zip(*gauss_rule(3), strict=True):
            mean = first - node * fall
            chance = np.where(before, np.exp(-mean), -np.expm1(-mean))
            distance = np.abs(low + node * width - centre) / unit
            terms = weight * width * chance * distance ** (order - 1)
            total += terms.sum()
            error += terms @ np.where(before, np.maximum(mean, 1.0), 1.0)
        scaled = Values.from_absolute(total, error * (self.relative_error + order * EPS), "")
        logs = scaled.log_value + (order - 1) * np.log(unit)
        return Values.from_log(logs, scaled.relative_error, "")


def _summed_from_the_right(times: Floats, amounts: Floats) -> tuple[Floats, Floats]:
    """0 and the times above it, in order; and for each gap, the sum of the amounts beyond it."""
    later = times > 0
    times, amounts = times[later], amounts[later]
    order = np.argsort(times)
    return np.append(0.0, times[order]), np.cumsum(amounts[order[::-1]])[::-1]
