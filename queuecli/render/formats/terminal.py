"""Aligned text. Laid out here, since rich's tables crop digits and are slow on many rows."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from queuecli.render.batch import Batch, Options
from queuecli.render.document import Cell, Grid, Section, side_by_side
from queuecli.render.sections import sections
from queuecli.render.text import can_encode, display_width, painted, printable, wrapped
from queuecli.tables.verdict import Verdict

_GAP = "  "
_RULE = "\N{BOX DRAWINGS LIGHT HORIZONTAL}"
_COLORS = {Verdict.ERRATUM: "yellow", Verdict.DIFFERS: "bold red"}
_WHOLE_PART = re.compile(r"[<+-]?[\d,]*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|inf|")


class _Column(NamedTuple):
    """A header and entries, all padded to the same width."""

    width: int
    header: str
    entries: list[str]


def write(batch: Batch, options: Options) -> Iterator[str]:
    for index, section in enumerate(sections(batch, options)):
        if index:
            yield "\n\n"
        yield from write_section(section, options)


def write_section(section: Section, options: Options) -> Iterator[str]:
    def paragraph(text: str, lead: str = "", style: str | None = None) -> str:
        lines = wrapped(printable(text, options.encoding), options.width, lead)
        return painted(lines, style if options.color else None) + "\n"

    yield paragraph(section.title, style="bold")
    yield from map(paragraph, section.opening)
    for grid in section.grids:
        yield "\n"
        if grid.caption:
            yield paragraph(grid.caption)
        yield from _grid(grid, options)
    ending = [paragraph(text, f"{mark} ") for mark, text in section.footnotes]
    ending += map(paragraph, section.closing)
    if section.grids and ending:
        yield "\n"
    yield from ending


def _grid(grid: Grid, options: Options) -> Iterator[str]:
    labels = [
        _label_column(header, [line.labels[index] for line in grid.lines], options)
        for index, header in enumerate(grid.label_headers)
    ]
    numbers = [
        _number_column(header, [line.cells[index] for line in grid.lines], options)
        for index, header in enumerate(grid.columns)
    ]
    rule = _RULE if can_encode(_RULE, options.encoding) else "-"
    room = options.width + len(_GAP) - sum(column.width + len(_GAP) for column in labels)
    blocks = side_by_side([column.width + len(_GAP) for column in numbers], room)
    for index, block in enumerate(blocks):
        columns = labels + [numbers[place] for place in block]
        header = _GAP.join(column.header for column in columns).rstrip()
        yield "\n" * bool(index) + painted(header, "bold" if options.color else None) + "\n"
        yield _GAP.join(rule * column.width for column in columns) + "\n"
        for entries in zip(*(column.entries for column in columns), strict=True):
            yield _GAP.join(entries).rstrip() + "\n"


def _label_column(header: str, labels: Sequence[str], options: Options) -> _Column:
    if all(map(_NUMBER.fullmatch, labels)):
        return _number_column(header, [Cell(label) for label in labels], options)
    header, *texts = (printable(text, options.encoding) for text in (header, *labels))
    width = max(map(display_width, (header, *texts)))
    return _Column(width, _padded(header, width), [_padded(text, width) for text in texts])


def _number_column(header: str, cells: Sequence[Cell], options: Options) -> _Column:
    """Numbers with their decimal points in line, each followed by its marks."""
    header = printable(header, options.encoding)
    texts = [printable(cell.text, options.encoding) for cell in cells]
    wholes = [_whole_part(text) for text in texts]
    point = max(wholes, default=0)
    texts = [
        " " * (point - whole) + text + (f" {cell.mark}" if cell.mark else "")
        for whole, text, cell in zip(wholes, texts, cells, strict=True)
    ]
    body = max(map(display_width, texts), default=0)
    width = max(body, display_width(header))
    margin = " " * (width - body)
    entries = [margin + _padded(text, body) for text in texts]
    if options.color:
        entries = [
            painted(entry, _COLORS.get(cell.verdict)) if cell.verdict else entry
            for entry, cell in zip(entries, cells, strict=True)
        ]
    return _Column(width, " " * (width - display_width(header)) + header, entries)


def _whole_part(text: str) -> int:
    """The characters before the decimal point. A word starts where the units are."""
    match = _WHOLE_PART.match(text)
    return (match.end() if match else 0) or 1


def _padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))
