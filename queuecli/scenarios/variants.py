"""`cases` and `sweep`, multiplied out."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from queuecli import limits
from queuecli.scenarios.changes import (
    Change,
    KeyPath,
    Settings,
    applied,
    read_layer,
    refuse_rivals,
    resolve,
)
from queuecli.scenarios.entry import COMMAND_LINE, Entry, shorten, spelled
from queuecli.scenarios.keys import Role, keys_of
from queuecli.scenarios.kinds import Kind, Number, Text
from queuecli.scenarios.numbers import PLAIN, format_number
from queuecli.scenarios.ranges import Numbers, Range
from queuecli.scenarios.shorthand import as_list, as_settings

_CASE_FORM = "a case is a mapping like {name: peak, rho: 0.9}"
_NOT_OF_A_CASE = ("label", "set", "overrides")


class NamedCase(NamedTuple):
    name: str | None
    changes: tuple[Change, ...]


class Axis(NamedTuple):
    """One key of a sweep. Listed values have an entry each; a range has only its own."""

    path: KeyPath
    values: list[Any] | Range
    entry: Entry

    def steps(self, as_typed: bool) -> list[tuple[str, Change]]:
        listed = isinstance(self.values, list)
        entries = as_list(self.entry) if listed else [self.entry] * len(self.values)
        return [
            (label_of(value, entry if as_typed else None), Change(self.path, value, entry))
            for value, entry in zip(self.values, entries, strict=False)
        ]


def read_cases(model: str, settings: Settings) -> list[NamedCase]:
    entry: Entry | None = settings.get("cases")
    if entry is None:
        return [NamedCase(None, ())]
    cases: dict[str, NamedCase] = {}
    for name, given, item in _named(entry):
        if name in cases:
            raise item.error(f"two cases are named {shorten(name)!r}; give each its own name")
        changes = read_layer(model, settings, given)
        for change in changes:
            if keys_of(model)[change.path[0]].role is Role.WHOLE:
                raise change.entry.error(f"a case cannot set {change.key}; move it to the top")
        cases[name] = NamedCase(name, tuple(changes))
    if not cases:
        raise entry.error("cases is empty; give at least one case, or remove the key")
    return list(cases.values())


def _named(entry: Entry) -> Iterator[tuple[str, dict[str, Entry], Entry]]:
    """Each case's name, overrides and place. Cases may also be a mapping by name."""
    by_name = as_settings(entry)
    items = by_name.items() if by_name else ((None, item) for item in as_list(entry))
    for number, (name, item) in enumerate(items, start=1):
        if not isinstance(item.content, dict):
            raise item.error(f"{_CASE_FORM}, not {item.shown}")
        given = dict(item.content)
        if stray := next((key for key in given if spelled(key, _NOT_OF_A_CASE)), None):
            raise given[stray].error(f"{_CASE_FORM}, with no key {stray!r}")
        if name_key := spelled("name", given):
            name = Text().read(given.pop(name_key), "a case's name")
        yield name or f"case {number}", given, item


def read_sweep(model: str, settings: Settings, entries: Mapping[str, Entry]) -> list[Axis]:
    axes = [axis for key, entry in entries.items() for axis in _axes(model, settings, key, entry)]
    refuse_rivals(Change(*axis) for axis in axes)
    return axes


def _axes(model: str, settings: Settings, key: str, entry: Entry) -> Iterator[Axis]:
    path, kind = resolve(model, settings, key, entry)
    name = ".".join(path)
    if keys_of(model)[path[0]].role is not Role.INPUT:
        raise entry.error(f"only inputs of the model can be swept; move {name} out of sweep")
    nested = entry.content if isinstance(entry.content, dict) else {}
    if nested and not isinstance(kind, Number) and not spelled("type", nested):
        for step, part in nested.items():
            yield from _axes(model, settings, f"{name}.{step}", part)
    else:
        yield Axis(path, _values(kind, entry, name), entry)


def _values(kind: Kind, entry: Entry, name: str) -> list[Any] | Range:
    if isinstance(kind, Number):
        return Numbers(kind).read(entry, name)
    if not (items := as_list(entry)):
        raise entry.error(f"the sweep of {name} is empty; give at least one value")
    return [kind.read(item, name) for item in items]


def require_few_cases(cases: list[NamedCase], axes: list[Axis], settings: Settings) -> None:
    disciplines = (len(applied(settings, case.changes).get("discipline", "-")) for case in cases)
    count = sum(disciplines) * math.prod(len(axis.values) for axis in axes)
    if count > limits.CASES:
        entry = axes[-1].entry if axes else settings.get("cases") or Entry(None, COMMAND_LINE)
        raise entry.error(
            f"this makes {min(count, 10**18):,} cases, past the limit of {limits.CASES:,};"
            " sweep fewer values, or split the scenario"
        )


def sweep_points(axes: list[Axis], as_typed: bool) -> list[tuple[tuple[str, ...], list[Change]]]:
    """Every combination, the last key varying fastest: its labels and its changes."""
    points = []
    for steps in product(*(axis.steps(as_typed) for axis in axes)):
        changes = sorted((change for _, change in steps), key=lambda change: len(change.path))
        points.append((tuple(label for label, _ in steps), changes))
    return points


def label_of(value: Any, typed: Entry | None = None) -> str:
    """A value in a few characters. A plain number keeps the digits of `typed`, as in 0.50."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        text = typed.content if typed else None
        return text if isinstance(text, str) and PLAIN.fullmatch(text) else format_number(value)
    if isinstance(value, Mapping):
        parts = (f"{key}={label_of(part)}" for key, part in value.items() if key != "type")
        return ":".join(filter(None, [value.get("type"), ",".join(parts)]))
    if isinstance(value, list):
        return label_of(value[0]) if len(value) == 1 else f"[{','.join(map(label_of, value))}]"
    return value.as_posix() if isinstance(value, Path) else str(value)
