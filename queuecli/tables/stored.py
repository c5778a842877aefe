"""A CSV file of stored values, lined up with the table that it describes."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from queuecli.errors import InputError
from queuecli.measured.numerals import COMMA, POINT, evident_mark
from queuecli.measured.source import Row, Source, is_blank, split_rows
from queuecli.measured.wording import listed, quoted
from queuecli.tables.labels import LabelKey, label_key, nearly_same
from queuecli.tables.table import Table

Key = tuple[LabelKey, ...]

_HEAD_LINES = 50


class Place(NamedTuple):
    """A cell by its labels, and by its position in the table unless only a file has it."""

    row: tuple[str, ...]
    column: str
    row_index: int | None
    column_index: int | None


class Entry(NamedTuple):
    text: str
    line: int


@dataclass(frozen=True)
class Stored:
    name: str
    mark: str  # the decimal mark
    entries: dict[Place, Entry]  # of the table's own cells
    extras: list[tuple[Place, Entry]]  # in rows or columns that the table lacks
    columns_found: set[int]


def read_stored(path: Path, table: Table) -> Stored:
    """Rows are found by their labels and columns by name, so that their order is free."""
    source = Source(path)
    aliases = _aliases(table)
    delimiter, first_line = _find_header(source, table, aliases)
    (_, header), *body = (row for row in source.rows(delimiter, first_line) if not is_blank(row[1]))
    header, body = _squared(header, body)
    header = [aliases.get(_key([name]), name) for name in header]
    label_at, value_at = _split_columns(header, table)
    mark = _decimal_mark([cells[at] for _, cells in body for at in value_at], delimiter)

    columns = _pair(
        [_key([header[at]], mark) for at in value_at], [_key([c]) for c in table.columns]
    )
    labels = [tuple(cells[at].strip() for at in label_at) for _, cells in body]
    rows = _pair([_key(row, mark) for row in labels], [_key(row.labels) for row in table.rows])
    stored = Stored(source.name, mark, {}, [], {at for at in columns if at is not None})
    for (line, cells), own_labels, row in zip(body, labels, rows, strict=True):
        for at, column in zip(value_at, columns, strict=True):
            place = Place(
                own_labels if row is None else table.rows[row].labels,
                header[at].strip() if column is None else table.columns[column],
                row,
                column,
            )
            entry = Entry(cells[at].strip(), line)
            if row is None or column is None:
                stored.extras.append((place, entry))
            else:
                stored.entries[place] = entry
    return stored


def _key(labels: Sequence[str], mark: str = POINT) -> Key:
    return tuple(label_key(label, mark) for label in labels)


def _aliases(table: Table) -> dict[Key, str]:
    """Columns by the names that a scenario uses: "P(W > t)" may be headed `ccdf` or `exact`.

    A quantity or a method names a column if it is in all of that column's cells, and in no other.
    """
    holders: defaultdict[str, set[int]] = defaultdict(set)
    mixed: set[str] = set()
    for index in range(len(table.columns)):
        records = [record for row in table.rows if (record := row.cells[index])]
        for names in ({r.quantity for r in records}, {r.method for r in records}):
            mixed |= names if len(names) > 1 else set()
            for name in names:
                holders[name].add(index)
    taken = {_key([name]) for name in (*table.label_headers, *table.columns)}
    return {
        _key([name]): table.columns[min(columns)]
        for name, columns in holders.items()
        if len(columns) == 1 and name not in mixed and _key([name]) not in taken
    }


def _find_header(source: Source, table: Table, aliases: Mapping[Key, str]) -> tuple[str, int]:
    """The delimiter and the line that give the most of the table's own column names."""
    names = (*table.label_headers, *table.columns)
    wanted = set(_key(names)).union(*aliases)
    head = source.head(_HEAD_LINES)
    best, found = 0, None
    for delimiter in ",;\t|":
        for line, cells in split_rows(head, delimiter, source.name):
            shared = max(len(wanted.intersection(_key(cells, mark))) for mark in (POINT, COMMA))
            if shared > best and not is_blank(cells):
                best, found = shared, (delimiter, line)
            if best >= len(names):
                break
    if found is None:
        raise InputError(
            f"{source.name} has no header like the table's, which is "
            f"{listed([*map(quoted, names)])}; --save-expected writes a file of the right shape",
            key="expected",
        )
    return found


def _squared(header: list[str], body: list[Row]) -> tuple[list[str], list[Row]]:
    """All rows at one width, without the empty columns that a spreadsheet leaves."""
    rows = [header, *(cells for _, cells in body)]
    used = sorted({at for cells in rows for at, cell in enumerate(cells) if cell.strip()})

    def kept(cells: list[str]) -> list[str]:
        return [cells[at] if at < len(cells) else "" for at in used]

    return kept(header), [(line, kept(cells)) for line, cells in body]


def _split_columns(header: list[str], table: Table) -> tuple[list[int], list[int]]:
    """The positions of the label columns and of the rest. A label column may be renamed."""
    keys = [_key([name]) for name in header]
    named = _pair([_key([name]) for name in table.label_headers], keys)
    values = {_key([name]) for name in table.columns}
    spare = (at for at in range(len(header)) if at not in named and keys[at] not in values)
    found = (next(spare, None) if at is None else at for at in named)
    label_at = [at for at in found if at is not None]
    return label_at, [at for at in range(len(header)) if at not in label_at]


def _decimal_mark(cells: list[str], delimiter: str) -> str:
    """A wrong choice here shows as differences, so the delimiter may settle what no cell does."""
    with_comma = [cell for cell in cells if COMMA in cell]
    return evident_mark(with_comma) or evident_mark(cells) or (POINT if delimiter == "," else COMMA)


def _pair(keys: list[Key], among: list[Key]) -> list[int | None]:
    """For each key, its position among the others. Repeated keys pair off in order."""
    free: defaultdict[Key, deque[int]] = defaultdict(deque)
    for position, key in enumerate(among):
        free[key].append(position)
    paired = [free[key].popleft() if free[key] else None for key in keys]
    # A label that a spreadsheet has rounded is known by the place that it keeps.
    left = {position for positions in free.values() for position in positions}
    for at, key in enumerate(keys):
        previous = paired[at - 1] if at else None
        position = at if previous is None else previous + 1
        if paired[at] is None and position in left and _nearly_same(key, among[position]):
            paired[at] = position
            left.remove(position)
    return paired


def _nearly_same(first: Key, second: Key) -> bool:
    return len(first) == len(second) and all(map(nearly_same, first, second))
