"""The `table` key: what goes in the rows, and what in the columns."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from queuecli.errors import unknown
from queuecli.scenarios.entry import Entry, shorten, spelled
from queuecli.scenarios.kinds import Choice, Fields, Kind, ListOf, Number, Schema, Text
from queuecli.scenarios.request import Method, MethodKind
from queuecli.scenarios.shorthand import as_settings
from queuecli.scenarios.vocabulary import POINT_KEYS

AXES = ("cases", "disciplines", "methods", "quantities", *POINT_KEYS)


class Line(NamedTuple):
    """One row or column that the scenario spells out."""

    entry: Entry
    label: tuple[str, ...] = ()
    quantity: str | None = None
    at: float | None = None
    customers: float | None = None  # the joint cdf's `count`
    method: Method | None = None
    relative_to: Method | None = None
    parameter: str | None = None
    case: str | None = None


class Labels(Kind):
    """One text, or a list with one for each label column. Commas do not split a text."""

    def read(self, entry: Entry, name: str) -> tuple[str, ...]:
        items = entry.content if isinstance(entry.content, list) else [entry]
        return tuple(Text().read(item, name) for item in items)

    def schema(self) -> Schema:
        return ListOf(Text()).schema()


class LineKind(Kind):
    """An axis by name, or a line. A bare quantity, method or point is short for a line."""

    def __init__(self, quantity: Choice, method: MethodKind) -> None:
        self._short = {"quantity": quantity.names, "method": method.names.names}
        members: Mapping[str, Kind] = {
            "label": Labels(),
            "quantity": quantity,
            "at": Number(0, infinite=True),
            "count": Number(0, whole=True),
            "method": method,
            "relative_to": method,
            "parameter": Text(),
            "case": Text(),
        }
        self._fields = Fields(members)

    def read(self, entry: Entry, name: str) -> str | Line:
        if isinstance(entry.content, str) and as_settings(entry) is None:
            plural = re.sub(r"y$", "ie", entry.content.strip().lower()) + "s"
            if axis := spelled(entry.content, AXES) or spelled(plural, AXES):
                return axis
            return self._line(entry.holding({self._short_for(entry, entry.content): entry}), name)
        return self._line(entry, name)

    def _short_for(self, entry: Entry, text: str) -> str:
        if not text[:1].isalpha():
            return "at"
        for key, names in self._short.items():
            if spelled(text, names):
                return key
        known = [*AXES, *self._short["quantity"], *self._short["method"]]
        raise entry.error(unknown("row or column", shorten(text), known))

    def _line(self, entry: Entry, name: str) -> Line:
        given: dict[str, Any] = self._fields.read(entry, name)
        if not given.keys() - {"label"}:
            raise entry.error(f"each of {name} needs a quantity, at, method, parameter or case")
        if "parameter" in given and given.keys() - {"label", "parameter", "case"}:
            raise entry.error("parameter goes only with label and case; remove the rest")
        return Line(entry, customers=given.pop("count", None), **given)

    def schema(self) -> Schema:
        names = [*AXES, *self._short["quantity"], *self._short["method"]]
        return {"anyOf": [{"enum": names}, Number(0).schema(), self._fields.schema()]}


def table_kind(quantity: Choice, method: MethodKind) -> Fields:
    side = ListOf(LineKind(quantity, method))
    return Fields({"headers": Labels(), "rows": side, "columns": side})
