"""The outcome of comparing a table with its stored values."""

from dataclasses import dataclass
from enum import StrEnum

from queuecli.tables.record import Record
from queuecli.tables.table import Table


class Verdict(StrEnum):
    MATCH = "match"
    ERRATUM = "erratum"
    REFERENCE_ONLY = "reference_only"
    DIFFERS = "differs"


@dataclass(frozen=True, kw_only=True)
class CellVerdict:
    """One cell. A row or column that only one side has gives a differing cell for each place."""

    row: tuple[str, ...]
    column: str
    verdict: Verdict
    computed: Record | None
    printed: str | None  # as the paper prints it, or as the user's file has it
    reference: str | None  # the full-precision value of a bundled table
    reason: str | None = None  # of an erratum, or why the cell differs
    gap: float | None = None  # relative, where the distance from the stored value is the reason


@dataclass(frozen=True, kw_only=True)
class Diff:
    table: Table
    cells: tuple[CellVerdict, ...]
    warnings: tuple[str, ...] = ()

    def count(self, verdict: Verdict) -> int:
        return sum(cell.verdict is verdict for cell in self.cells)
