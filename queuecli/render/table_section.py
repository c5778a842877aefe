"""A table as a section of a document."""

import math
import re
from collections import Counter
from collections.abc import Mapping

from queuecli.render.batch import Options
from queuecli.render.document import Cell, Footnotes, Grid, Line, Section
from queuecli.render.numbers import shown
from queuecli.tables.record import Record
from queuecli.tables.table import Table
from queuecli.tables.verdict import Verdict

# Verdicts that should stand out, by row labels and column.
Highlights = Mapping[tuple[tuple[str, ...], str], Verdict]

_HIGHLIGHTS = {
    Verdict.ERRATUM: ("e", "an erratum: the paper's figure is not as computed"),
    Verdict.DIFFERS: ("!", "differs from the stored value"),
}
# Values such as these are statistics or ratios, of which a few digits say all there is to say.
_ROUGH_DIGITS = 4
_LONG_LABEL = 13
_DECIMAL = re.compile(r"\d\.\d+e[+-]\d+|\d+\.\d+")


def table_section(table: Table, options: Options) -> Section:
    footnotes = Footnotes()
    return Section(
        title=table.title,
        opening=table.description,
        grids=(value_grid(table, options, footnotes, {}),),
        footnotes=footnotes,
        closing=provenance(table),
    )


def value_grid(
    table: Table, options: Options, footnotes: Footnotes, highlights: Highlights
) -> Grid:
    def cell(labels: tuple[str, ...], column: str, record: Record | None) -> Cell:
        if record is None:
            return Cell("")
        mark = footnotes.mark_record(record)
        if verdict := highlights.get((labels, column)):
            symbol, meaning = _HIGHLIGHTS[verdict]
            mark += footnotes.mark(meaning, f"[{symbol}]")
        return Cell(shown(record, _digits(record, options)), mark, verdict)

    if options.long:
        lines = [
            Line(
                (*_short(row.labels), column, record.route or ""),
                (cell(row.labels, column, record), Cell(_error_text(record.relative_error))),
            )
            for row in table.rows
            for column, record in zip(table.columns, row.cells, strict=True)
            if record is not None
        ]
        headers = (*table.label_headers, "column", "route")
        return Grid(label_headers=headers, columns=("value", "rel. error"), lines=lines)
    lines = [
        Line(
            _short(row.labels),
            tuple([cell(row.labels, *pair) for pair in zip(table.columns, row.cells, strict=True)]),
        )
        for row in table.rows
    ]
    return Grid(label_headers=table.label_headers, columns=table.columns, lines=lines)


def provenance(table: Table) -> tuple[str, ...]:
    """How good the exact values are, which routes made them, and the citation."""
    exact = [record for record in table.records if record.relative_error is not None]
    remarks = []
    if exact:
        worst = max(record.relative_error or 0.0 for record in exact)
        routes = Counter(record.route for record in exact if record.route)
        named = ", ".join(route for route, _ in routes.most_common())
        by = f" Route{'s' * (len(routes) > 1)}: {named}." if routes else ""
        remarks.append(f"Largest estimated relative error: {_error_text(worst)}.{by}")
    if table.citation:
        remarks.append(f"Source: {table.citation}")
    return tuple(remarks)


def _short(labels: tuple[str, ...]) -> tuple[str, ...]:
    return tuple([_rounded(label) if len(label) > _LONG_LABEL else label for label in labels])


def _rounded(label: str) -> str:
    """A computed point such as 0.120679264063933, unless it would pass for a round number."""
    if not _DECIMAL.fullmatch(label):
        return label
    short = f"{float(label):.{Options.digits}g}"
    return label if float(short) == float(f"{float(label):.6g}") else short


def _digits(record: Record, options: Options) -> int:
    rough = record.quantity == "relative-error" or record.method.startswith("bootstrap")
    return min(options.digits, _ROUGH_DIGITS) if rough else options.digits


def _error_text(error: float | None) -> str:
    if error is None:
        return ""
    return "unknown" if math.isinf(error) else f"{error:.0e}" if error else "0"
