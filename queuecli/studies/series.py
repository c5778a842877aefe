"""A series is one quantity by one method: the unit in which values are computed and looked up."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from queuecli.distribution.approximation import Approximation
from queuecli.distribution.exact import Distribution
from queuecli.estimate import Estimate
from queuecli.scenarios.changes import Settings
from queuecli.scenarios.request import EXACT, Method, Points, Request
from queuecli.tables.record import Record

PARAMETER = Method("parameter")  # its quantities are the dotted keys of inputs
BOOTSTRAP_ENDS = (Method("bootstrap-2.5%"), Method("bootstrap-97.5%"))
_LARGEST_EXPONENT = 709.0


class Comparison(NamedTuple):
    """A division by another method's value."""

    quantity: str  # that of the record it gives: "ratio", or "relative-error" for the ratio less 1
    base: Method


RELATIVE_ERROR = Comparison("relative-error", EXACT)


class Series(NamedTuple):
    quantity: str
    method: Method
    comparison: Comparison | None = None


Order = Mapping[Series, Points]


def order_of(request: Request, settings: Settings) -> Order:
    """The series that a scenario without a `table` key computes."""
    readings: list[tuple[Method, Comparison | None]] = []
    for method in request.methods:
        readings.append((method, None))
        readings += companions(method, settings)
    return {
        Series(quantity, *reading): points
        for reading in readings
        for quantity, points in request.points.items()
    }


def companions(method: Method, settings: Settings) -> list[tuple[Method, Comparison | None]]:
    """What `bootstrap` and `relative_errors` show beside a method's values."""
    if method == EXACT:
        return [(end, None) for end in BOOTSTRAP_ENDS if settings.get("bootstrap")]
    return [(method, RELATIVE_ERROR)] if settings.get("relative_errors") else []


def estimate(
    source: Distribution | Approximation, quantity: str, points: Sequence[Any]
) -> Estimate:
    """A quantity at all its points in one call."""
    if points[0] is None:
        return source.evaluate(quantity)
    if not isinstance(points[0], tuple):
        return source.evaluate(quantity, points)
    # The joint cdf comes as a grid of counts by times, from which the pairs are picked.
    axes, places = zip(
        *(np.unique(axis, return_inverse=True) for axis in np.transpose(points)), strict=True
    )
    grid = source.evaluate(quantity, axes)
    picked: dict[str, Any] = {
        name: part if part is None else part[places] for name, part in vars(grid).items()
    }
    return Estimate(**picked)


def compared(
    record: Record, base: Record, comparison: Comparison, parameters: Mapping[str, object]
) -> Record:
    """The record that compares two others; it says why if there is no such number."""
    value, note = _ratio(record, base), None
    if value is None:
        note = record.note if record.value is None else base.note if base.value is None else None
        note = note or f"a ratio needs a value of {base.method} that is finite and not 0"
    elif not base.converged:
        note = f"the value of {base.method} that this is relative to missed the tolerance"
    if value is not None and comparison.quantity == RELATIVE_ERROR.quantity:
        value -= 1
    return Record(
        scenario=record.scenario,
        case=record.case,
        parameters=parameters,
        quantity=comparison.quantity,
        at=record.at,
        method=record.method,
        value=value,
        note=note,
    )


def _ratio(record: Record, base: Record) -> float | None:
    if record.value is None or base.value is None or base.log_value is None:
        return None
    if not math.isfinite(base.log_value) or record.log_value is None:
        return None
    if all(1e-300 < abs(value) < math.inf for value in (record.value, base.value)):
        return record.value / base.value
    # The logarithms keep values that underflow or overflow.
    exponent = record.log_value - base.log_value
    size = math.exp(exponent) if exponent < _LARGEST_EXPONENT else math.inf
    return -size if (record.value < 0) != (base.value < 0) else size
