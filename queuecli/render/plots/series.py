"""Finds what is worth plotting among a table's records, as series of points."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from queuecli.render.numbers import has_a_digit
from queuecli.render.plots.axis import Number
from queuecli.tables.record import Record
from queuecli.tables.table import Table

# The quantities with points, the most telling first: their axes' labels, by the variable's letter.
_CURVES = {
    "ccdf": ("t", "P({0} > t)"),
    "logccdf": ("t", "P({0} > t)"),
    "cdf": ("t", "P({0} <= t)"),
    "pdf": ("t", "density of {0}"),
    "pmf": ("t", "P({0} = t)"),
    "emptiness": ("t", "P(empty at t)"),
    "joint-cdf": ("t", "joint cdf"),
    "iccdf": ("t", "P({0} > t)"),
    "quantile": ("t", "P({0} > t)"),
    "moment": ("order k", "E[{0}^k]"),
}
# More cases than this are drawn against their parameter, rather than as a curve each.
MOST_CASES = 10
_NOT_INPUTS = ("method.", "of", "relative_to")
_LOADS = ("rho", "arrival_rate", "one_minus_rho")

Point = tuple[Number, Number]


class Series(NamedTuple):
    """Points by (group, method); a group is a case, or whatever else tells curves apart."""

    x_label: str
    y_label: str
    points: Mapping[tuple[str, str], list[Point]]


def series_of(table: Table) -> Series | None:
    records = [r for r in table.records if has_a_digit(r) and r.method != "parameter"]
    by_point = _against_points(table, records)
    if by_point and len({group for group, _ in by_point.points}) <= MOST_CASES:
        return by_point
    return _against_parameter(table, records) or by_point


def _against_points(table: Table, records: Sequence[Record]) -> Series | None:
    for quantity, (x_label, y_label) in _CURVES.items():
        chosen = [r for r in records if r.quantity == quantity and r.at is not None]
        if len({record.at for record in chosen}) > 1:
            name = _case_namer(chosen)
            points = defaultdict(list)
            for record in chosen:
                points[name(record), _method(record)].append(_point(record))
            x_label = f"{table.variable}, t" if x_label == "t" else x_label
            return Series(x_label, y_label.format(table.symbol), points)
    return None


def _against_parameter(table: Table, records: Sequence[Record]) -> Series | None:
    """For a sweep: the first quantity with points, or else the first, as its parameter varies."""
    keys = _varying(records)
    numeric = [key for key in keys if all(_is_number(r.parameters.get(key)) for r in records)]
    if not numeric:
        return None
    key = max(numeric, key=lambda key: _rank(key, records))
    quantity = next((r for r in records if r.at is not None), records[0]).quantity
    chosen = [record for record in records if record.quantity == quantity]
    others = _independent(key, keys, chosen)
    several = len({record.at for record in chosen}) > 1
    points = defaultdict(list)
    for record in chosen:
        names = [_setting(other, record) for other in others] + [f"at {record.at}"] * several
        x = Number.of(float(str(record.parameters[key])))
        points[", ".join(names), _method(record)].append((x, _value(record)))
    at = "" if several or chosen[0].at is None else f" at {chosen[0].at:g}"
    return Series(key, f"{table.variable}: {quantity}{at}", points)


def _rank(key: str, records: Sequence[Record]) -> tuple[bool, int, bool]:
    """A key that the cases are named by beats one that only follows from it."""
    distinct = {round(float(str(record.parameters[key])), 12) for record in records}
    return key in (records[0].case or ""), len(distinct), key == _LOADS[0]


def _independent(first: str, keys: Sequence[str], records: Sequence[Record]) -> list[str]:
    """The fewest further keys, roughly, that tell apart the cases which share `first`."""
    cases = _cases(records)
    kept, distinct = [first], len({str(case.get(first)) for case in cases})
    for key in sorted(keys, key=lambda key: (key not in (records[0].case or ""), key in _LOADS)):
        more = len({tuple(str(case.get(k)) for k in (*kept, key)) for case in cases})
        if more > distinct:
            kept, distinct = [*kept, key], more
    return kept[1:]


def _case_namer(records: Sequence[Record]) -> Callable[[Record], str]:
    keys = _varying(records)
    unnamed = [key for key in keys if key == "count"]

    def name(record: Record) -> str:
        parts = [_setting(key, record) for key in (unnamed if record.case else keys)]
        return ", ".join([record.case, *parts] if record.case else parts)

    return name


def _cases(records: Sequence[Record]) -> list[Mapping[str, object]]:
    return list({id(record.parameters): record.parameters for record in records}.values())


def _varying(records: Sequence[Record]) -> list[str]:
    cases = _cases(records)
    keys = dict.fromkeys(key for case in cases for key in case if not key.startswith(_NOT_INPUTS))
    return [key for key in keys if any(case.get(key) != cases[0].get(key) for case in cases)]


def _method(record: Record) -> str:
    if record.method == "exact":
        return record.method
    settings = [_setting(key, record) for key in record.parameters if key.startswith("method.")]
    return " ".join([record.method, *(text.removeprefix("method.") for text in settings)])


def _setting(key: str, record: Record) -> str:
    value = record.parameters.get(key)
    return f"{key}={value:g}" if _is_number(value) else f"{key}={value}".removeprefix("discipline=")


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _point(record: Record) -> Point:
    """Quantiles and logarithms become points of the tail that they describe."""
    at, value = record.at or 0.0, record.value or 0.0
    if record.quantity in ("quantile", "iccdf"):
        return _value(record), Number.of(at if record.quantity == "iccdf" else 1 - at)
    if record.quantity == "logccdf":
        return Number.of(at), Number(math.exp(min(value, 700)), value / math.log(10))
    return Number.of(at), _value(record)


def _value(record: Record) -> Number:
    value, log = record.value or 0.0, record.log_value
    if value < 0 or log is None or not math.isfinite(log):
        return Number.of(value)
    return Number(value, log / math.log(10))
