"""A piece of input as it was typed, with the place where it stands."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from queuecli.errors import InputError

_IGNORED_IN_NAMES = re.compile(r"[-_\s\u2010-\u2015\u2018\u2019\u201c\u201d]")


@lru_cache(maxsize=1024)
def fold(name: str) -> str:
    """What the spellings of a name share: Arrival-Rate and arrival_rate fold alike."""
    return _IGNORED_IN_NAMES.sub("", unicodedata.normalize("NFKC", name)).lower()


def spelled(name: str, known: Iterable[str]) -> str | None:
    """The known name of which `name` is a spelling."""
    folded = fold(name)
    return next((choice for choice in known if fold(choice) == folded), None)


class Source(NamedTuple):
    name: str
    folder: Path  # the files that it names are relative to this


COMMAND_LINE = Source("command line", Path())


class Entry(NamedTuple):
    """Text, a list, a mapping, or None for `null`.

    Numbers stay text until their key reads them, so YAML 1.1 never gets to take 010 for 8.
    The line of a mapping's value is that of its key.
    """

    content: "str | list[Entry] | dict[str, Entry] | None"
    source: Source
    line: int | None = None

    @property
    def place(self) -> str:
        return self.source.name + (f", line {self.line}" if self.line else "")

    @property
    def shown(self) -> str:
        """The content in a few words, for a message."""
        if isinstance(self.content, str):
            return repr(shorten(self.content)) if self.content.strip() else "nothing"
        if self.content is None:
            return "null"
        return "a list" if isinstance(self.content, list) else "a mapping"

    def holding(self, content: "str | list[Entry] | dict[str, Entry] | None") -> "Entry":
        """Other content at the same place."""
        return Entry(content, self.source, self.line)

    def error(self, message: object) -> InputError:
        return InputError(f"{self.place}: {message}")

    def find(self, path: Iterable[str]) -> "Entry":
        """The entry at a path below this one, or the last one on the way that exists."""
        found = self
        for step in path:
            inner = found.content
            if isinstance(inner, dict) and (key := spelled(step, inner)) is not None:
                found = inner[key]
            elif isinstance(inner, list) and step.isdecimal() and int(step) < len(inner):
                found = inner[int(step)]
            else:
                break
        return found


def as_mapping(pairs: Iterable[tuple[str, Entry]]) -> dict[str, Entry]:
    """A mapping in which no key, however it is spelled, comes twice."""
    mapping: dict[str, Entry] = {}
    seen: dict[str, Entry] = {}
    for key, entry in pairs:
        if (first := seen.get(fold(key))) is not None:
            lines = f", on lines {first.line} and {entry.line}" if first.line != entry.line else ""
            raise entry.error(f"{shorten(key)!r} is given twice{lines}; keep one")
        mapping[key] = seen[fold(key)] = entry
    return mapping


def shorten(text: str, width: int = 60) -> str:
    return text if len(text) <= width else f"{text[: width - 3]}..."
