"""A verdict for every cell that a table or its stored values have."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from queuecli.errors import InputError
from queuecli.measured.wording import Tally, quoted
from queuecli.tables.errata import cell_key, read_errata
from queuecli.tables.record import Record
from queuecli.tables.rules import Ruling, judge_expected, judge_published
from queuecli.tables.stored import Place, Stored, read_stored
from queuecli.tables.table import Table
from queuecli.tables.verdict import CellVerdict, Diff, Verdict
from queuecli.tables.written import is_null, parse

_TELLING_DIGITS = 3


def diff_expected(table: Table, path: Path, rtol: float | None) -> Diff:
    """Against a user's CSV."""
    stored = read_stored(path, table)
    cells, coarse = [], Tally()
    for place, record in _cells(table):
        if place not in stored.entries:
            cells.append(_verdict(place, _missing(stored, place), record))
            continue
        expected, entry = _number(stored, place), stored.entries[place]
        ruling = judge_expected(record, expected, rtol)
        if rtol is None and _is_coarse(expected):
            coarse.add(entry.line)
        cells.append(_verdict(place, ruling, record, printed=entry.text or None))
    cells += [_verdict(at, _extra(stored, at), printed=entry.text) for at, entry in stored.extras]
    warning = (
        f"{stored.name} shows fewer than three digits in {coarse.describe('cell')}, which is a "
        "weak check; give more digits, or set rtol"
    )
    return Diff(table=table, cells=tuple(cells), warnings=(warning,) if coarse else ())


def diff_published(
    table: Table, reference_path: Path, printed_path: Path, errata_path: Path, rtol: float | None
) -> Diff:
    """Against a paper's table. It may have no printed values, and no errata."""
    references = read_stored(reference_path, table)
    prints = read_stored(printed_path, table) if printed_path.exists() else None
    files = [references, prints] if prints else [references]
    errata = read_errata(errata_path)
    cells = []
    for place, record in _cells(table):
        printed, reference = _text(prints, place), _text(references, place)
        if lacking := [stored for stored in files if place not in stored.entries]:
            ruling = _missing(lacking[0], place)
        else:
            ruling = judge_published(
                record,
                _number(references, place),
                printed=parse(printed, prints.mark) if prints and printed else None,
                is_printed=printed is not None,
                erratum=errata.get(cell_key(place.row, place.column)) if errata else None,
                rtol=rtol,
            )
        cells.append(_verdict(place, ruling, record, printed, reference))
    cells += _published_extras(references, prints)
    if strays := errata and errata.keys() - {cell_key(cell.row, cell.column) for cell in cells}:
        stray = " / ".join(map(str, next(key for key in errata if key in strays)))
        ruling = Ruling(Verdict.DIFFERS, f"{errata_path.name} lists a cell that no table has")
        cells.append(_verdict(Place((), stray, None, None), ruling))
    return Diff(table=table, cells=tuple(cells))


def _cells(table: Table) -> Iterator[tuple[Place, Record | None]]:
    for row_index, row in enumerate(table.rows):
        for index, (column, record) in enumerate(zip(table.columns, row.cells, strict=True)):
            yield Place(row.labels, column, row_index, index), record


def _published_extras(references: Stored, prints: Stored | None) -> list[CellVerdict]:
    printed = {place: entry.text for place, entry in prints.extras} if prints else {}
    cells = [
        _verdict(place, _extra(references, place), None, printed.pop(place, None), entry.text)
        for place, entry in references.extras
    ]
    if prints:
        cells += [_verdict(at, _extra(prints, at), printed=text) for at, text in printed.items()]
    return cells


def _verdict(
    place: Place,
    ruling: Ruling,
    record: Record | None = None,
    printed: str | None = None,
    reference: str | None = None,
) -> CellVerdict:
    return CellVerdict(
        row=place.row,
        column=place.column,
        verdict=ruling.verdict,
        computed=record,
        printed=printed,
        reference=reference,
        reason=ruling.reason,
        gap=ruling.gap,
    )


def _missing(stored: Stored, place: Place) -> Ruling:
    part = "row" if place.column_index in stored.columns_found else "column"
    return Ruling(Verdict.DIFFERS, f"this {part} is missing from {Path(stored.name).name}")


def _extra(stored: Stored, place: Place) -> Ruling:
    part = "column" if place.column_index is None else "row"
    return Ruling(Verdict.DIFFERS, f"this {part} is in {Path(stored.name).name}, but not computed")


def _text(stored: Stored | None, place: Place) -> str | None:
    entry = stored.entries.get(place) if stored else None
    return entry.text if entry and entry.text else None


def _number(stored: Stored, place: Place) -> Decimal | None:
    text, line = stored.entries[place]
    if is_null(text):
        return None
    number = parse(text, stored.mark)
    if number is None:
        raise InputError(
            f"{stored.name}, line {line}: {quoted(text)} in column {quoted(place.column)} is not "
            "a number; write a number, inf, or null for a value that does not exist"
        )
    return number


def _is_coarse(expected: Decimal | None) -> bool:
    if expected is None or not expected.is_finite() or not expected:
        return False
    return len(expected.as_tuple().digits) < _TELLING_DIGITS
