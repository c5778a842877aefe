"""Integrals of a law's ccdf over ranges given by their starts and widths.

A width is never recovered from two ends, since it may be far below the rounding of its start.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Protocol, runtime_checkable

import numpy as np

from queuecli.errors import UndefinedError
from queuecli.laws.law import Law
from queuecli.laws.support import is_discrete, known_by_transform
from queuecli.numerics.arrays import EPS, Floats
from queuecli.numerics.quadrature import LAST_TAIL_START, integrate
from queuecli.numerics.quantity import Quantity
from queuecli.numerics.sums import range_sums
from queuecli.numerics.values import CLOSED_FORM, Values

# From flat arrays of starts and of widths above 0, which may be infinite if the mean is not.
Areas = Callable[[Floats, Floats], Values]

_CCDF_ERROR = 32 * EPS  # allowed to any law, besides a few roundings of its logarithm
_DECADES = np.logspace(-300, 300, 601)


@runtime_checkable
class HasArea(Protocol):
    def area(self, start: Floats, width: Floats) -> Values: ...


@runtime_checkable
class HasExponentialTerms(Protocol):
    def exponential_terms(self) -> tuple[Floats, Floats]:
        """The weights and the rates of a ccdf that is a sum of exponentials."""


def areas_of(law: Law) -> Areas:
    """The fastest way that the law allows."""
    if isinstance(law, HasArea):
        return law.area
    if isinstance(law, HasExponentialTerms):
        return partial(_exponential_areas, *law.exponential_terms())
    if is_discrete(law):
        return _Staircase(law).areas
    return partial(_integrated_areas, law)


def law_ccdf(law: Law, x: Floats) -> Values:
    if known_by_transform(law):
        raise UndefinedError(
            "with a law known only by its transform, the last departure needs a constant or"
            " piecewise rate and no shift, and has no density"
        )
    logs = law.logccdf(x)
    return Values.from_log(logs, _CCDF_ERROR + 4 * EPS * np.abs(logs), CLOSED_FORM)


def law_pdf(law: Law, x: Floats) -> Values:
    # Imported here because it loads every single-server route, which only a density justifies.
    from queuecli.routes.derived.curves import service_curves

    return service_curves(law)(Quantity.PDF, x).widened(_CCDF_ERROR)


def typical_size(law: Law) -> float:
    """The mean; without one, the first power of ten by which the ccdf has halved."""
    if law.mean < math.inf:
        return law.mean
    beyond = law.logccdf(_DECADES) > law.logccdf(np.zeros(1)) - math.log(2)
    return float(_DECADES[min(beyond.sum(), _DECADES.size - 1)])


def _exponential_areas(weights: Floats, rates: Floats, start: Floats, width: Floats) -> Values:
    slowest = rates.min()
    total, error = np.zeros(start.size), np.zeros(start.size)
    for weight, rate in zip(weights, rates, strict=True):
        lag = (rate - slowest) * start
        term = weight / rate * np.exp(-lag) * -np.expm1(-rate * width)
        total += term
        error += np.abs(term) * (EPS * (4 + np.minimum(lag, 800)))
    scaled = Values.from_absolute(total, error, "")
    decay = Values.from_log(-slowest * start, 2 * EPS * slowest * start, CLOSED_FORM)
    return decay.times(scaled.value).widened(scaled.relative_error)


def _integrated_areas(law: Law, start: Floats, width: Floats) -> Values:
    """Ranges that overlap share their work: each stretch between two ends is integrated once."""
    # An infinite range from too far out is unknown, and would spoil the others that share it.
    too_far = np.isinf(start + width) & (start > LAST_TAIL_START)
    if too_far.any():
        ended = law.logccdf(start) == -np.inf
        areas = Values.from_log(np.where(ended, -np.inf, np.nan), 0.0, "quadrature")
        return areas.replaced(~too_far, _integrated_areas(law, start[~too_far], width[~too_far]))
    end = np.maximum(start + width, np.nextafter(start, np.inf))
    edges = np.unique(np.concatenate([start, end, law.kinks(), [typical_size(law)]]))
    first, stop = np.searchsorted(edges, start), np.searchsorted(edges, end)
    opened = np.bincount(first, minlength=edges.size) - np.bincount(stop, minlength=edges.size)
    covered = np.cumsum(opened)[:-1] > 0
    limits = np.column_stack([edges[:-1], np.where(covered, edges[1:], edges[:-1])])
    stretches = integrate(lambda x, _: law_ccdf(law, x), limits, rtol=1e-13, max_splits=100)
    areas = range_sums(stretches, first, stop, "quadrature")
    return areas.times(np.where(np.isinf(end), 1.0, width / (end - start)))


class _Staircase:
    """The ccdf of a law that has only atoms, with the area under it summed once."""

    def __init__(self, law: Law) -> None:
        self._steps = np.union1d(0.0, law.atoms()[0])
        self._heights = law.ccdf(self._steps)
        # Summed from the right, with what each addition rounds off summed apart.
        strips = np.append(self._heights[:-1] * np.diff(self._steps), 0.0)[::-1]
        beyond = np.cumsum(strips)
        self._beyond = beyond[::-1].copy()
        self._rounded_off = np.cumsum(strips - np.diff(beyond, prepend=0.0))[::-1].copy()

    def areas(self, start: Floats, width: Floats) -> Values:
        steps, heights = self._steps, self._heights
        width = np.minimum(width, steps[-1])
        first = np.searchsorted(steps, start, side="right") - 1
        last = np.searchsorted(steps, start + width, side="right") - 1
        whole = np.minimum(first + 1, last)
        across = (
            heights[first] * (steps[whole] - start)
            + (self._beyond[whole] - self._beyond[last])
            + (self._rounded_off[whole] - self._rounded_off[last])
            + heights[last] * (width - (steps[last] - start))
        )
        areas = np.where(first == last, heights[first] * width, across)
        errors = _CCDF_ERROR * areas + EPS * start * (heights[first] - heights[last])
        return Values.from_absolute(areas, errors, CLOSED_FORM)
