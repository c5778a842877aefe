"""Records laid out in rows and columns, with the words that say what they are."""

from dataclasses import dataclass

from queuecli.tables.record import Record


@dataclass(frozen=True)
class Row:
    """A row's labels, one for each label column, and its cells; None is a cell left empty."""

    labels: tuple[str, ...]
    cells: tuple[Record | None, ...]


@dataclass(frozen=True, kw_only=True)
class Table:
    """The result of one scenario."""

    name: str  # a bundled name, or the file as the user gave it
    title: str
    citation: str | None = None
    # What was computed, in words, with the laws as they were resolved: one sentence an entry.
    description: tuple[str, ...] = ()
    label_headers: tuple[str, ...]
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    records: tuple[Record, ...]
    # The variable's letter and its name, for headings and axes: "B" and "busy period".
    symbol: str = "X"
    variable: str = "time"
    # Remarks for standard error that belong to no one record: what was read, and what to beware of.
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
