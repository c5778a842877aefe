"""A diff as a section of a document: stored and computed values side by side."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from queuecli.measured.wording import counted
from queuecli.render.batch import Batch, Options
from queuecli.render.document import Cell, Footnotes, Grid, Line, Section
from queuecli.render.numbers import shown
from queuecli.render.table_section import provenance, value_grid
from queuecli.tables import written
from queuecli.tables.verdict import CellVerdict, Diff, Verdict

_MOST_DIFFERENCES = 200
# Enough to see a gap of 1e-9, the smallest that counts as a difference.
_DIFFERENCE_DIGITS = 11


def diff_section(diff: Diff, options: Options) -> Section:
    table, footnotes = diff.table, Footnotes()
    errata = [cell for cell in diff.cells if cell.verdict is Verdict.ERRATUM]
    differences = [cell for cell in diff.cells if cell.verdict is Verdict.DIFFERS]
    grids = []
    if options.values:
        highlights = {(cell.row, cell.column): cell.verdict for cell in errata + differences}
        grids.append(value_grid(table, options, footnotes, highlights))
    grids += _errata_grids(diff, errata, options, footnotes)
    grids += _difference_grids(diff, differences, max(options.digits, _DIFFERENCE_DIGITS))
    return Section(
        title=table.title,
        opening=table.description if options.values else (),
        grids=tuple(grids),
        footnotes=footnotes,
        closing=(*provenance(table), f"{table.name}: {tally(diff)}."),
    )


def summary_section(batch: Batch) -> Section:
    """The counts of each table, and their totals."""
    lines = [
        Line((diff.table.name,), (Cell(f"{len(diff.cells):,}"), *_count_cells(diff)))
        for diff in batch.diffs
    ]
    columns = ("cells", "match", "errata", "reference only", "differ")
    return Section(
        title="Summary",
        grids=(Grid(label_headers=("table",), columns=columns, lines=lines),) if lines else (),
        closing=(
            *(f"Could not run: {failure.name}" for failure in batch.failures),
            f"{counted(len(batch.diffs), 'table')}: {tally(batch)}.",
        ),
    )


def tally(counts: Diff | Batch) -> str:
    parts = [
        counted(counts.count(Verdict.MATCH), "match", "matches"),
        counted(counts.count(Verdict.ERRATUM), "erratum", "errata"),
        counted(counts.count(Verdict.DIFFERS), "difference"),
    ]
    unprinted = counts.count(Verdict.REFERENCE_ONLY)
    return ", ".join(parts) + (f"; {unprinted:,} reference only" if unprinted else "")


def _count_cells(diff: Diff) -> list[Cell]:
    counts = {verdict: diff.count(verdict) for verdict in Verdict}
    return [
        Cell(f"{count:,}", verdict=verdict if count and verdict is Verdict.DIFFERS else None)
        for verdict, count in counts.items()
    ]


def _errata_grids(
    diff: Diff, errata: Sequence[CellVerdict], options: Options, footnotes: Footnotes
) -> list[Grid]:
    """A grid for each reason that covers several cells, and one for the rest, with footnotes."""
    sharing = Counter(cell.reason for cell in errata)
    groups: dict[str | None, list[Line]] = defaultdict(list)
    for cell in errata:
        alone = sharing[cell.reason] == 1 and len(errata) > 1
        computed = _computed(cell, options.digits, footnotes if alone else None)
        line = Line(_place(diff, cell), (Cell(cell.printed or ""), computed))
        groups[None if alone else cell.reason].append(line)
    return [
        Grid(
            caption=counted(len(lines), "erratum", "errata") + (f": {reason}" if reason else ""),
            label_headers=(*diff.table.label_headers, "column"),
            columns=("printed", "computed"),
            lines=lines,
        )
        for reason, lines in sorted(groups.items(), key=lambda group: group[0] is None)
    ]


def _difference_grids(diff: Diff, differences: Sequence[CellVerdict], digits: int) -> list[Grid]:
    """A grid for each reason, beside the stored value that the reason is about."""
    groups: dict[str | None, list[CellVerdict]] = defaultdict(list)
    for cell in differences:
        groups[cell.reason].append(cell)
    published = any(cell.reference is not None for cell in diff.cells)
    grids = []
    for reason, cells in groups.items():
        measured = any(cell.gap is not None for cell in cells)
        stored = ("reference" if measured else "printed") if published else "expected"
        lines = [
            _difference_line(diff, cell, stored, digits, measured)
            for cell in cells[:_MOST_DIFFERENCES]
        ]
        caption = f"{counted(len(cells), 'difference')}: {reason}"
        if len(lines) < len(cells):
            caption += f" (the first {len(lines)} are shown; csv and json list them all)"
        headers = (*diff.table.label_headers, "column")
        columns = (stored, "computed") + ("off by",) * measured
        grids.append(Grid(caption=caption, label_headers=headers, columns=columns, lines=lines))
    return grids


def _difference_line(
    diff: Diff, cell: CellVerdict, stored: str, digits: int, with_gap: bool
) -> Line:
    text = cell.reference if stored == "reference" else cell.printed
    values = (Cell(_trimmed(text or "", digits)), _computed(cell, digits, None))
    gap = Cell("" if cell.gap is None else f"{cell.gap:.0e}")
    return Line(_place(diff, cell), (*values, gap) if with_gap else values)


def _trimmed(stored: str, digits: int) -> str:
    """A stored value at full precision, in the same notation as the computed one beside it."""
    number = written.parse(stored)
    if number is None or len(number.as_tuple().digits) <= digits:
        return stored
    return (
        f"{float(number):#.{digits}g}"
        if abs(number.adjusted()) < 300
        else f"{number:.{digits - 1}e}"
    )


def _place(diff: Diff, cell: CellVerdict) -> tuple[str, ...]:
    """A cell's labels and column. A row that only the stored file has may have other labels."""
    size = len(diff.table.label_headers)
    return (*(cell.row + ("",) * size)[:size], cell.column)


def _computed(cell: CellVerdict, digits: int, footnotes: Footnotes | None) -> Cell:
    """With `footnotes`, the cell's reason becomes one of them."""
    mark = footnotes.mark(cell.reason) if footnotes and cell.reason else ""
    return Cell(shown(cell.computed, digits) if cell.computed else "", mark, cell.verdict)
