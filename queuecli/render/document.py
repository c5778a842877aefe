"""Titles, grids and footnotes: what the formats for people draw, each in its own markup.

All text here is raw. A format escapes it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from queuecli.tables.record import Record
from queuecli.tables.verdict import Verdict

MISS_MARK = "*"
_OVERFLOW_MARK = "[+]"
_MOST_NOTES = 20


class Cell(NamedTuple):
    """A number as text, the marks of its footnotes, and its verdict if that should stand out."""

    text: str
    mark: str = ""
    verdict: Verdict | None = None


class Line(NamedTuple):
    labels: tuple[str, ...]
    cells: tuple[Cell, ...]


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Columns of labels, then columns of numbers."""

    caption: str | None = None
    label_headers: tuple[str, ...]
    columns: tuple[str, ...]
    lines: list[Line]


@dataclass
class Footnotes:
    """Hands out a mark for each distinct note, and lists them as (mark, text)."""

    _marks: dict[str, str] = field(default_factory=dict)
    _numbered: int = 0

    def mark(self, text: str, symbol: str | None = None) -> str:
        """The note's number, or `symbol`, which several notes may share."""
        if text not in self._marks:
            if len(self._marks) >= _MOST_NOTES and symbol in (None, *self._marks.values()):
                more = "more notes are in the csv (with --long) and json formats"
                self._marks[more] = _OVERFLOW_MARK
                return symbol or _OVERFLOW_MARK
            self._numbered += symbol is None
            self._marks[text] = symbol or f"[{self._numbered}]"
        return self._marks[text]

    def mark_record(self, record: Record) -> str:
        if not record.converged:
            why = f": {record.note}" if record.note else ""
            return self.mark(f"misses the tolerance{why}", MISS_MARK)
        return self.mark(record.note) if record.note else ""

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return ((mark, text) for text, mark in self._marks.items())


@dataclass(frozen=True, kw_only=True)
class Section:
    """Shown in this order: title, opening paragraphs, grids, footnotes, closing paragraphs."""

    title: str
    opening: tuple[str, ...] = ()
    grids: tuple[Grid, ...] = ()
    footnotes: Footnotes = field(default_factory=Footnotes)
    closing: tuple[str, ...] = ()

    def body(
        self, paragraph: Callable[[str], str], draw: Callable[[Grid], Iterable[str]]
    ) -> Iterator[str]:
        """All below the title, for a format that sets footnotes as plain paragraphs."""
        yield from map(paragraph, self.opening)
        for grid in self.grids:
            yield from draw(grid)
        yield from (paragraph(f"{mark} {text}") for mark, text in self.footnotes)
        yield from map(paragraph, self.closing)


def side_by_side(widths: Sequence[int], room: int) -> list[list[int]]:
    """Runs of columns, by index, that fit the room. One that fits nowhere is left to overflow."""
    runs: list[list[int]] = [[]]
    used = 0
    for index, width in enumerate(widths):
        if runs[-1] and used + width > room:
            runs.append([])
            used = 0
        runs[-1].append(index)
        used += width
    return runs
