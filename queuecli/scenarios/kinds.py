"""The kinds of value that a key can take. Each reads an entry and gives its own JSON Schema."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from queuecli.errors import InputError, unknown
from queuecli.scenarios.entry import Entry, fold, shorten, spelled
from queuecli.scenarios.numbers import parse_number
from queuecli.scenarios.shorthand import as_list, as_settings

Schema = dict[str, Any]
_LONGEST_TEXT = 4096
_TRUTHS = {"true": True, "yes": True, "on": True, "1": True}
_TRUTHS |= {"false": False, "no": False, "off": False, "0": False}


class Kind(ABC):
    @abstractmethod
    def read(self, entry: Entry, name: str) -> Any:
        """The value in plain Python types. `name` is what messages call it."""

    @abstractmethod
    def schema(self) -> Schema: ...

    def member(self, step: str, current: Any, name: str) -> "tuple[str, Kind]":
        """For a dotted key: the spelling and the kind of one part of the value `current`."""
        raise InputError(f"{name} has no part {shorten(step)!r}; set {name} itself")


@dataclass(frozen=True)
class Number(Kind):
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False
    infinite: bool = False  # whether `inf` is allowed

    def read(self, entry: Entry, name: str) -> float:
        if not isinstance(entry.content, str):
            raise entry.error(f"{name} must be one number, not {entry.shown}")
        try:
            number = parse_number(entry.content)
        except InputError as error:
            raise entry.error(f"{name} must be a number, not {entry.shown}; {error}") from None
        if not self.allows(number):
            raise entry.error(f"{name} must be {self._rule(number)}, not {entry.shown}")
        return int(number) if self.whole else number

    def allows(self, number: float) -> bool:
        if math.isinf(number):
            return self.infinite
        return self.low <= number <= self.high and (not self.whole or number % 1 == 0)

    def _rule(self, number: float) -> str:
        if self.high < math.inf:
            bounds = f"from {self.low:,} to {self.high:,}"
            if self.high == 1 and 1 < number <= 100:
                bounds += f" (such as {number / 100:.10g} or {number:.10g}%)"
        else:
            bounds = "finite" if math.isinf(number) else f"{self.low:,} or more"
        return f"a whole number, {bounds}" if self.whole else bounds

    def schema(self) -> Schema:
        # To a YAML 1.1 reader, 1e-8 is text just as 75% and 3/4 are.
        typed = r"^[-+]?[\d.][-+\d.eE_/ ]*%?$" + (r"|^\.?inf$" if self.infinite else "")
        bounds = {"minimum": self.low, "maximum": self.high}
        return {
            "type": ["integer" if self.whole else "number", "string"],
            "pattern": typed,
            **{rule: bound for rule, bound in bounds.items() if math.isfinite(bound)},
        }


class Flag(Kind):
    def read(self, entry: Entry, name: str) -> bool:
        if not isinstance(entry.content, str) or fold(entry.content) not in _TRUTHS:
            raise entry.error(f"{name} must be true or false, not {entry.shown}")
        return _TRUTHS[fold(entry.content)]

    def schema(self) -> Schema:
        return {"type": "boolean"}


class Text(Kind):
    def read(self, entry: Entry, name: str) -> str:
        if not isinstance(entry.content, str):
            raise entry.error(f"{name} must be text, not {entry.shown}; put quotes around it")
        if len(entry.content) > _LONGEST_TEXT:
            raise entry.error(f"{name} is longer than {_LONGEST_TEXT:,} characters; shorten it")
        # A flag in another encoding arrives with surrogates, which no output can hold.
        text = entry.content.encode(errors="replace").decode()
        return text if text.isspace() else text.strip()  # a delimiter may be a tab

    def schema(self) -> Schema:
        return {"type": ["string", "number"]}


class File(Kind):
    def read(self, entry: Entry, name: str) -> Path:
        text = entry.content
        if not isinstance(text, str) or not text.strip() or "\0" in text or len(text) > 1024:
            raise entry.error(f"{name} must be the name of a file, not {entry.shown}")
        file = Path(text.strip())
        try:
            if "\\" in text and not (entry.source.folder / file).exists():
                file = Path(text.strip().replace("\\", "/"))  # written on Windows
            return entry.source.folder / file.expanduser()
        except (OSError, RuntimeError, ValueError) as error:
            raise entry.error(f"{name} cannot be {entry.shown}: {error}") from None

    def schema(self) -> Schema:
        return {"type": "string"}


@dataclass(frozen=True)
class Choice(Kind):
    noun: str
    names: Collection[str]

    def read(self, entry: Entry, name: str) -> str:
        if not isinstance(entry.content, str) or not entry.content.strip():
            raise entry.error(f"{name} must be one of {', '.join(self.names)}, not {entry.shown}")
        if (found := spelled(entry.content, self.names)) is None:
            raise entry.error(unknown(self.noun, shorten(entry.content), self.names))
        return found

    def schema(self) -> Schema:
        return {"enum": list(self.names)}


@dataclass(frozen=True)
class ListOf(Kind):
    item: Kind

    def read(self, entry: Entry, name: str) -> list[Any]:
        if not (items := as_list(entry)):
            raise entry.error(f"{name} is empty; give at least one value, or remove the key")
        return [self.item.read(item, name) for item in items]

    def member(self, step: str, current: Any, name: str) -> tuple[str, Kind]:
        size = len(current) if isinstance(current, list) else 0
        if not size:
            raise InputError(f"{name} is not given as a list, so it has no item {shorten(step)!r}")
        if not (step.isdecimal() and len(step) < 10 and int(step) < size):
            raise InputError(f"the items of {name} are numbered 0 to {size - 1}, not {step!r:.60}")
        return str(int(step)), self.item

    def schema(self) -> Schema:
        item = self.item.schema()
        return {"anyOf": [{"type": "array", "items": item, "minItems": 1}, item]}


@dataclass(frozen=True)
class Fields(Kind):
    """A mapping with known keys. Plain text stands for the value of the key `first`, if any."""

    members: Mapping[str, Kind]
    required: tuple[str, ...] = ()
    first: str | None = None

    def read(self, entry: Entry, name: str) -> dict[str, Any]:
        given = as_settings(entry, self.first)
        if given is None:
            keys = ", ".join(self.members)
            raise entry.error(f"{name} must be a mapping with keys {keys}, not {entry.shown}")
        values = {}
        for step, value in given.items():
            try:
                key, kind = self.member(step, None, name)
            except InputError as error:
                raise value.error(error) from None
            if value.content is not None:
                values[key] = kind.read(value, f"{name}.{key}")
        if missing := [key for key in self.required if key not in values]:
            raise entry.error(f"{name} lacks {' and '.join(missing)}; add it")
        return values

    def member(self, step: str, current: Any, name: str) -> tuple[str, Kind]:
        if (key := spelled(step, self.members)) is None:
            if ":" in step or "=" in step:
                raise InputError(f"write {shorten(step)!r} as `key: value`, with the space")
            raise unknown(f"{name} key", shorten(step), self.members)
        return key, self.members[key]

    def schema(self) -> Schema:
        mapping = {
            "type": "object",
            "properties": {key: kind.schema() for key, kind in self.members.items()},
            "required": list(self.required),
            "additionalProperties": False,
        }
        return {"anyOf": [mapping, self.members[self.first].schema()]} if self.first else mapping
