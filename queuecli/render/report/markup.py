"""Sections and grids as HTML."""

import html
from collections.abc import Iterator

from queuecli.render.document import Cell, Grid, Section
from queuecli.render.text import printable


def escaped(text: str) -> str:
    """ASCII only, so that the page is right whatever stream it is written to."""
    return html.escape(printable(text)).encode("ascii", "xmlcharrefreplace").decode()


def section_html(section: Section, anchor: str, figure: str = "") -> Iterator[str]:
    yield f'<section id="{anchor}">\n<h2>{escaped(section.title)}</h2>\n'
    yield from (f"<p>{escaped(text)}</p>\n" for text in section.opening)
    yield figure
    for grid in section.grids:
        yield from grid_html(grid)
    for mark, text in section.footnotes:
        yield f'<p class="note">{escaped(mark)} {escaped(text)}</p>\n'
    yield from (f'<p class="note">{escaped(text)}</p>\n' for text in section.closing)
    yield "</section>\n"


def grid_html(grid: Grid) -> Iterator[str]:
    if grid.caption:
        yield f'<p class="caption">{escaped(grid.caption)}</p>\n'
    yield '<div class="scroll" tabindex="0"><table>\n<thead><tr>'
    yield from (f'<th class="label">{escaped(text)}</th>' for text in grid.label_headers)
    yield from (f"<th>{escaped(text)}</th>" for text in grid.columns)
    yield "</tr></thead>\n<tbody>\n"
    for line in grid.lines:
        labels = "".join(f'<td class="label">{escaped(text)}</td>' for text in line.labels)
        yield f"<tr>{labels}{''.join(map(_cell, line.cells))}</tr>\n"
    yield "</tbody></table></div>\n"


def _cell(cell: Cell) -> str:
    kind = f' class="{cell.verdict.value}"' if cell.verdict else ""
    mark = f"<sup>{escaped(cell.mark)}</sup>" if cell.mark else ""
    return f"<td{kind}>{escaped(cell.text)}{mark}</td>"
