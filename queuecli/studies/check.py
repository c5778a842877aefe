"""Comparing a table with stored values, and storing one as a baseline."""

import math
import os
from pathlib import Path

from queuecli.errors import InputError
from queuecli.tables.diff import diff_expected, diff_published
from queuecli.tables.labels import csv_field
from queuecli.tables.table import Table
from queuecli.tables.verdict import Diff
from queuecli.tables.written import in_e_notation

# The files of a published table, which `expected` names by their common stem.
_REFERENCE, _PRINTED, _ERRATA = ".reference.csv", ".printed.csv", ".errata.yaml"


def diff_table(table: Table, expected: Path, *, rtol: float | None = None) -> Diff:
    """Compare with a CSV file, or with the published table whose files start with that name."""
    if rtol is not None and not 0 <= rtol < math.inf:
        raise InputError(f"rtol must be a finite number of 0 or more, not {rtol:g}", key="rtol")
    reference, printed, errata = (
        Path(f"{expected}{end}") for end in (_REFERENCE, _PRINTED, _ERRATA)
    )
    if _exists(reference):
        return diff_published(table, reference, printed, errata, rtol)
    if str(expected) != "-" and not _exists(expected):
        raise InputError(
            f"there are no expected values at {expected}; create them with --save-expected, "
            "or correct the path",
            key="expected",
        )
    return diff_expected(table, expected, rtol)


def baseline_text(table: Table, destination: Path) -> str:
    """The CSV for `--save-expected`, unless the destination belongs to a published table."""
    for path in (destination, Path(os.path.realpath(destination))):
        if _is_published(path):
            raise InputError(
                f"{destination} belongs to the values of a published table, which are never "
                "overwritten; save the baseline under another name"
            )
    lines = [[*map(csv_field, table.label_headers + table.columns)]]
    lines += [[*map(csv_field, row.labels), *map(in_e_notation, row.cells)] for row in table.rows]
    return "".join(",".join(line) + "\n" for line in lines)


def _is_published(path: Path) -> bool:
    """A new table's reference values may be saved once; what a paper prints is only ever typed."""
    name = path.name.lower()
    if name.endswith((_PRINTED, _ERRATA)):
        return True
    return _exists(path if name.endswith(_REFERENCE) else Path(f"{path}{_REFERENCE}"))


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError as error:
        raise InputError(f"cannot reach {path}: {error.strerror}", key="expected") from None
