"""Lists of numbers, written out or given as {from, to, count, spacing}."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from queuecli import limits
from queuecli.scenarios.entry import Entry
from queuecli.scenarios.kinds import Choice, Fields, Kind, ListOf, Number, Schema
from queuecli.scenarios.shorthand import as_settings

DEFAULT_COUNT = 50


@dataclass(frozen=True)
class Range:
    """Its numbers are made on first use, so that the limits can be checked on its length."""

    start: float
    stop: float
    count: int
    logarithmic: bool
    whole: bool

    @cached_property
    def _numbers(self) -> list[float]:
        space = np.geomspace if self.logarithmic else np.linspace
        numbers: list[float] = space(self.start, self.stop, self.count).tolist()
        if self.whole:
            return list(dict.fromkeys(map(round, numbers)))
        # Inner points are rounded to 15 digits, so that 0.1 to 0.5 gives the 0.3 that one types.
        low, high = sorted((self.start, self.stop))
        numbers[1:-1] = [min(max(float(f"{x:.15g}"), low), high) for x in numbers[1:-1]]
        return numbers

    def __iter__(self) -> Iterator[float]:
        return iter(self._numbers)

    def __len__(self) -> int:
        """At most this many: whole numbers that round alike are given once."""
        return self.count


@dataclass(frozen=True)
class Numbers(Kind):
    item: Number

    def read(self, entry: Entry, name: str) -> list[float] | Range:
        if as_settings(entry) is None:
            return ListOf(self.item).read(entry, name)
        given = self._range().read(entry, name)
        start, stop, whole = given["from"], given["to"], self.item.whole
        count = given.get("count", abs(stop - start) + 1 if whole else DEFAULT_COUNT)
        logarithmic = given.get("spacing", "linear") != "linear"
        if count > limits.POINTS:
            raise entry.error(f"{name} passes the limit of {limits.POINTS:,} points; give a count")
        if logarithmic and min(start, stop) <= 0:
            raise entry.error(f"with log spacing, {name} must start and end above 0")
        if abs(stop - start) == np.inf:
            raise entry.error(f"{name} spans more than a double can hold; narrow it")
        return Range(float(start), float(stop), count, logarithmic, whole)

    def member(self, step: str, current: Any, name: str) -> tuple[str, Kind]:
        return ListOf(self.item).member(step, current, name)

    def schema(self) -> Schema:
        return {"anyOf": [*ListOf(self.item).schema()["anyOf"], self._range().schema()]}

    def _range(self) -> Fields:
        end = Number(self.item.low, self.item.high, self.item.whole)
        members = {
            "from": end,
            "to": end,
            "count": Number(1, limits.POINTS, whole=True),
            "spacing": Choice("spacing", ("linear", "log", "logarithmic")),
        }
        return Fields(members, required=("from", "to"))
