"""A law as a scenario gives it. The keys of each law are read off its constructor."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from queuecli.laws.catalog import LAWS, law_class
from queuecli.scenarios.entry import Entry, spelled
from queuecli.scenarios.kinds import Choice, Fields, File, Flag, Kind, ListOf, Number, Schema, Text
from queuecli.scenarios.shorthand import as_settings

LawSpec = Mapping[str, Any]  # `type`, and the parameters that were given

_TYPE = Choice("law", LAWS)
_SCALES = {
    "mean",
    "rate",
    "rates",
    "scale",
    "low",
    "high",
    "minimum",
    "values",
    "generator",
    "file",
}


@dataclass(frozen=True)
class LawKind(Kind):
    weighted: bool = False  # a mixture's component

    def read(self, entry: Entry, name: str) -> dict[str, Any]:
        given = as_settings(entry, first="type")
        if given is None:
            raise entry.error(
                f"{name} must be a law, such as {{type: gamma, shape: 2}} or gamma:shape=2,mean=1,"
                f" not {entry.shown}"
            )
        if (type_key := spelled("type", given)) is None:
            raise entry.error(f"{name} lacks its type; add `type:` with one of {', '.join(LAWS)}")
        law = _TYPE.read(given[type_key], f"{name}.type")
        if law == "pareto" and any(spelled(key, given) for key in ("mean", "scale")):
            raise entry.error(
                "pareto takes `minimum`, since its ccdf is (minimum/x)^shape; the law that starts"
                " at 0 and takes `mean` or `scale` is lomax"
            )
        return self._fields(law).read(entry.holding(given), name)

    def member(self, step: str, current: Any, name: str) -> tuple[str, Kind]:
        own = [current["type"]] if current else []
        # Another case or a sweep may change the type, so any law's parameter will do here.
        for law in [*own, *LAWS]:
            if spelled(step, self._fields(law).members):
                return self._fields(law).member(step, current, name)
        return self._fields([*own, "gamma"][0]).member(step, current, name)

    def schema(self) -> Schema:
        return {"$ref": "#/$defs/component" if self.weighted else "#/$defs/law"}

    def definition(self) -> Schema:
        """What `schema` refers to. Editors complete the parameters once the type is there."""
        by_type = [
            {"if": {"properties": {"type": {"const": law}}}, "then": self._fields(law).schema()}
            for law in LAWS
        ]
        typed = {"properties": {"type": _TYPE.schema()}, "required": ["type"], "allOf": by_type}
        short = {"type": "string", "pattern": f"^({'|'.join(LAWS)})(:|$)"}
        return {"anyOf": [{"type": "object", **typed}, short]}

    def _fields(self, law: str) -> Fields:
        members = {"type": _TYPE, **parameter_kinds(law), "shift": Number(0)}
        if self.weighted:
            return Fields({**members, "weight": Number(0)}, required=("weight",))
        return Fields(members)


@cache
def parameter_kinds(law: str) -> dict[str, Kind]:
    if law == "mixture":
        return {"components": ListOf(LawKind(weighted=True))}
    _, *parameters = inspect.signature(law_class(law).__init__).parameters.values()
    return {parameter.name: _kind_of(parameter) for parameter in parameters}


def _kind_of(parameter: inspect.Parameter) -> Kind:
    annotation = str(parameter.annotation)
    if parameter.name == "file":
        return File()
    if annotation.count("Sequence") > 1 and parameter.name != "values":
        return ListOf(ListOf(Number()))
    if "Sequence" in annotation or parameter.name == "values":
        return ListOf(Number())
    if "str" in annotation:
        return Text()
    return Flag() if "bool" in annotation else Number()


def has_scale(spec: LawSpec) -> bool:
    """Whether the law says how long its durations are, or only what shape they have."""
    return (
        not _SCALES.isdisjoint(spec)
        or bool(spec.get("shift"))
        or (spec.get("type") == "lognormal" and "mu" in spec)
        or any(map(has_scale, spec.get("components", ())))
    )
