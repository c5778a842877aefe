"""Markdown with pipe tables, as GitHub and most documentation tools read it."""

import re
from collections.abc import Iterable, Iterator

from queuecli.render.batch import Batch, Options
from queuecli.render.document import Cell, Grid
from queuecli.render.sections import sections
from queuecli.render.text import printable

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
# An underscore inside a word is plain; a colon before slashes, like "www.", would make a link.
_ACTIVE = re.compile(r"[&<>\\`*\[\]|$~#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_LIST_MARKER = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))")


def write(batch: Batch, options: Options) -> Iterator[str]:
    for index, section in enumerate(sections(batch, options)):
        yield "\n" * bool(index) + f"## {_escaped(section.title)}\n"
        yield from section.body(_paragraph, _grid)


def _grid(grid: Grid) -> Iterator[str]:
    if grid.caption:
        yield _paragraph(grid.caption)
    yield "\n" + _row(map(_escaped, grid.label_headers + grid.columns))
    yield _row([":---"] * len(grid.label_headers) + ["---:"] * len(grid.columns))
    for line in grid.lines:
        yield _row([*map(_escaped, line.labels), *map(_cell, line.cells)])


def _row(entries: Iterable[str]) -> str:
    return f"| {' | '.join(entries)} |\n"


def _cell(cell: Cell) -> str:
    text = _escaped(f"{cell.text} {cell.mark}".strip())
    return f"**{text}**" if cell.verdict and text else text


def _paragraph(text: str) -> str:
    return "\n" + _LIST_MARKER.sub(r"\1\\", _escaped(text).strip()) + "\n"


def _escaped(text: str) -> str:
    return _ACTIVE.sub(lambda match: _ENTITIES.get(match[0], "\\" + match[0]), printable(text))
