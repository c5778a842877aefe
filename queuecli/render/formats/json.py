"""Strict JSON, one record or verdict a line: an infinity is a string, and NaN is null."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from queuecli.render.batch import Batch, Options
from queuecli.tables.record import Record
from queuecli.tables.verdict import CellVerdict, Diff, Verdict

SCHEMA = 1
_COUNTS = {
    "match": Verdict.MATCH,
    "errata": Verdict.ERRATUM,
    "reference_only": Verdict.REFERENCE_ONLY,
    "differ": Verdict.DIFFERS,
}
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def write(batch: Batch, options: Options) -> Iterator[str]:
    if batch.compared:
        return _document("tables", map(_diff, batch.diffs), batch)
    records = (record for table in batch.tables for record in table.records)
    return _document("records", _records(records), batch)


def _document(name: str, items: Iterable[str], batch: Batch) -> Iterator[str]:
    yield f'{{"schema": {SCHEMA}, "{name}": ['
    for index, item in enumerate(items):
        yield (",\n  " if index else "\n  ") + item
    failures = [failure._asdict() for failure in batch.failures]
    yield f'\n], "failures": {_encode(failures)}}}\n' if failures else "\n]}\n"


def _records(records: Iterable[Record]) -> Iterator[str]:
    """Neighbours share their first three fields, which are therefore encoded once."""
    previous, opening = None, ""
    for record in records:
        identity = (record.scenario, record.case, id(record.parameters))
        if identity != previous:
            previous = identity
            shared = dict(zip(Record._fields[:3], record[:3], strict=True))
            opening = _encode(_strict(shared))[:-1]
        own = dict(zip(Record._fields[3:], map(_strict, record[3:]), strict=True))
        yield f"{opening}, {_encode(own)[1:]}"


def _diff(diff: Diff) -> str:
    counts = {name: diff.count(verdict) for name, verdict in _COUNTS.items()}
    opening = _encode({"name": diff.table.name, "cells": len(diff.cells), **counts})[:-1]
    details = ",".join(
        f"\n    {_encode(_detail(cell))}"
        for cell in diff.cells
        if cell.verdict in (Verdict.ERRATUM, Verdict.DIFFERS)
    )
    return f'{opening}, "details": [{details}]}}'


def _detail(cell: CellVerdict) -> dict[str, object]:
    return {
        "row": cell.row,
        "column": cell.column,
        "verdict": cell.verdict.value,
        "printed": cell.printed,
        "reference": cell.reference,
        "computed": _strict(cell.computed.value) if cell.computed else None,
        "gap": _strict(cell.gap),
        "reason": cell.reason,
    }


def _strict(value: Any) -> object:
    if isinstance(value, float):
        if math.isfinite(value):
            return value
        return None if math.isnan(value) else "inf" if value > 0 else "-inf"
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return _strict(value.tolist()) if hasattr(value, "tolist") else str(value)
