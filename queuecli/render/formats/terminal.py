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
# A header such as "P(B > t), exact" has parts; a comma in parentheses is within a part.
_BETWEEN_PARTS = re.compile(r", (?![^(]*\))")
_MOST_HEADER_LINES = 3
_WHOLE_PART = re.compile(r"[<+-]?[\d,]*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|inf|")


class _Column(NamedTuple):
    """The lines of a header and the entries, all padded to the same width."""

    width: int
    header: list[str]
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
    room = options.width + len(_GAP) - sum(column.width + len(_GAP) for column in labels)
    numbers, blocks = _fitted(grid, room, options)
    rule = _RULE if can_encode(_RULE, options.encoding) else "-"
    for index, block in enumerate(blocks):
        columns = labels + [numbers[place] for place in block]
        yield "\n" * bool(index)
        for header in _header_lines(columns):
            yield painted(header, "bold" if options.color else None) + "\n"
        yield _GAP.join(rule * column.width for column in columns) + "\n"
        for entries in zip(*(column.entries for column in columns), strict=True):
            yield _GAP.join(entries).rstrip() + "\n"


def _fitted(grid: Grid, room: int, options: Options) -> tuple[list[_Column], list[list[int]]]:
    """The columns of numbers and their blocks. Headers take several lines if that saves a block."""
    bodies = [
        _number_body([line.cells[index] for line in grid.lines], options)
        for index in range(len(grid.columns))
    ]
    headers = [printable(header, options.encoding) for header in grid.columns]

    def blocks_under(lines: Sequence[list[str]]) -> list[list[int]]:
        return side_by_side([width + len(_GAP) for width in map(_width, lines, bodies)], room)

    whole = [[header] for header in headers]
    stacked = [_BETWEEN_PARTS.split(header, maxsplit=_MOST_HEADER_LINES - 1) for header in headers]
    chosen = min(whole, stacked, key=lambda lines: len(blocks_under(lines)))
    return list(map(_headed, chosen, bodies)), blocks_under(chosen)


def _header_lines(columns: Sequence[_Column]) -> Iterator[str]:
    """Shorter headers stand at the foot, next to the rule."""
    height = max(len(column.header) for column in columns)
    padded = [[" " * c.width] * (height - len(c.header)) + c.header for c in columns]
    return (_GAP.join(parts).rstrip() for parts in zip(*padded, strict=True))


def _label_column(header: str, labels: Sequence[str], options: Options) -> _Column:
    if all(map(_NUMBER.fullmatch, labels)):
        body = _number_body([Cell(label) for label in labels], options)
        return _headed([printable(header, options.encoding)], body)
    header, *texts = (printable(text, options.encoding) for text in (header, *labels))
    width = max(map(display_width, (header, *texts)))
    return _Column(width, [_padded(header, width)], [_padded(text, width) for text in texts])


def _number_body(cells: Sequence[Cell], options: Options) -> _Column:
    """Numbers with their decimal points in line, each followed by its marks."""
    texts = [printable(cell.text, options.encoding) for cell in cells]
    wholes = [_whole_part(text) for text in texts]
    point = max(wholes, default=0)
    texts = [
        " " * (point - whole) + text + (f" {cell.mark}" if cell.mark else "")
        for whole, text, cell in zip(wholes, texts, cells, strict=True)
    ]
    width = max(map(display_width, texts), default=0)
    entries = [_padded(text, width) for text in texts]
    if options.color:
        entries = [
            painted(entry, _COLORS.get(cell.verdict)) if cell.verdict else entry
            for entry, cell in zip(entries, cells, strict=True)
        ]
    return _Column(width, [], entries)


def _width(header: Sequence[str], body: _Column) -> int:
    return max(body.width, *map(display_width, header))


def _headed(header: Sequence[str], body: _Column) -> _Column:
    """The header above the numbers, both flush right."""
    width = _width(header, body)
    margin = " " * (width - body.width)
    lines = [" " * (width - display_width(line)) + line for line in header]
    return _Column(width, lines, [margin + entry for entry in body.entries])


def _whole_part(text: str) -> int:
    """The characters before the decimal point. A word starts where the units are."""
    match = _WHOLE_PART.match(text)
    return (match.end() if match else 0) or 1


def _padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))
