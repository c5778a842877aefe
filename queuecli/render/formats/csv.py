"""CSV at full precision: tables as laid out, one record a row, or one verdict a row."""

import math
from collections.abc import Iterable, Iterator, Mapping

from queuecli.render.batch import Batch, Options
from queuecli.render.numbers import in_full
from queuecli.tables.labels import csv_field
from queuecli.tables.record import Record
from queuecli.tables.table import Table
from queuecli.tables.verdict import Diff

_VERDICT_FIELDS = (
    "table",
    "row",
    "column",
    "verdict",
    "printed",
    "reference",
    "computed",
    "gap",
    "reason",
)
_RECORD_FIELDS = tuple(name for name in Record._fields if name != "parameters")


def write(batch: Batch, options: Options) -> Iterator[str]:
    if batch.compared:
        rows = _verdict_rows(batch.diffs)
    elif options.long:
        rows = _record_rows([record for table in batch.tables for record in table.records])
    else:
        rows = _table_rows(batch.tables)
    return (",".join(row) + "\n" for row in rows)


def _table_rows(tables: list[Table]) -> Iterator[Iterable[str]]:
    for index, table in enumerate(tables):
        if index:
            yield ()
        if len(tables) > 1:
            yield (csv_field(table.name),)
        yield map(csv_field, (*table.label_headers, *table.columns))
        for row in table.rows:
            yield (*map(csv_field, row.labels), *map(in_full, row.cells))


def _record_rows(records: list[Record]) -> Iterator[Iterable[str]]:
    """The fields of the JSON record, then a column for each parameter that any record has."""
    shared = {id(record.parameters): record.parameters for record in records}
    keys = list(dict.fromkeys(key for parameters in shared.values() for key in parameters))
    yield (*_RECORD_FIELDS, *map(csv_field, keys))
    current: Mapping[str, object] | None = None
    inputs: list[str] = []
    for record in records:
        if record.parameters is not current:
            current = record.parameters
            inputs = [_field(current.get(key)) for key in keys]
        fields = [
            in_full(record) if name == "value" else _field(getattr(record, name))
            for name in _RECORD_FIELDS
        ]
        yield fields + inputs


def _verdict_rows(diffs: list[Diff]) -> Iterator[Iterable[str]]:
    yield _VERDICT_FIELDS
    for diff in diffs:
        for cell in diff.cells:
            place = (diff.table.name, " / ".join(cell.row), cell.column, cell.verdict.value)
            stored = (cell.printed, cell.reference)
            found = (in_full(cell.computed), _field(cell.gap), _field(cell.reason))
            yield (*map(_field, place + stored), *found)


def _field(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value))
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, tuple):
        value = list(value)
    return "" if value is None else csv_field(str(value))
