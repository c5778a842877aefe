"""Where a file's title ends, which row names its columns, and where its values start."""

import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from queuecli.measured.cells import Kind, is_unit, kind_of, name_key
from queuecli.measured.source import Row

_VALUES = (Kind.NUMBER, Kind.DATE)
_TITLE_ROWS = 10
_LONE_NUMBER = re.compile(r"(?<!\S)\d[\d.,]*(?!\S)")


class Top(NamedTuple):
    """Positions among the rows that are not blank."""

    header: int | None
    first_data: int


def column_kinds(rows: list[Row]) -> dict[int, Kind]:
    """The columns that hold mostly numbers or mostly dates, by position."""
    seen: dict[int, Counter[Kind]] = {}
    for _, cells in rows:
        for index, kind in enumerate(map(kind_of, cells)):
            # Text above a column's first value is its name, or a title.
            if kind in _VALUES or (kind is Kind.TEXT and index in seen):
                seen.setdefault(index, Counter())[kind] += 1
    commonest = {index: seen[index].most_common(1)[0][0] for index in sorted(seen)}
    return {index: kind for index, kind in commonest.items() if kind in _VALUES}


def find_top(rows: list[Row], kinds: dict[int, Kind], names: Collection[str]) -> Top:
    """The header is the row that has a name asked for, or else the last text above the values."""
    if rows and _is_pandas_numbering(rows[0][1]):
        return Top(0, 1)
    values = next((at for at, (_, cells) in enumerate(rows) if _is_data(cells, kinds)), len(rows))
    wanted = set(map(name_key, names))
    named = [at for at, (_, cells) in enumerate(rows) if wanted & set(map(name_key, cells))]
    header = _last_heading(rows[:values], kinds)
    if header is None:
        header = _heading_after_gap(rows[:_TITLE_ROWS], kinds)
    elif len(rows[header][1]) == 1 < min(len(cells) for _, cells in rows[values:] or rows):
        header = None  # one cell above rows of several is a title
    if named and header not in named:
        header = max((at for at in named if at < values), default=named[0])
    if header is None:
        spoilt = (at for at in range(values) if _has_value(rows[at][1], kinds))
        return Top(None, next(spoilt, values))
    has_units = header + 1 < len(rows) and _is_units(rows[header + 1][1], kinds)
    return Top(header, header + 1 + has_units)


def _kinds_in(cells: list[str], kinds: dict[int, Kind]) -> list[Kind]:
    return [kind_of(cells[index]) if index < len(cells) else Kind.BLANK for index in kinds]


def _is_data(cells: list[str], kinds: dict[int, Kind]) -> bool:
    pairs = zip(_kinds_in(cells, kinds), kinds.values(), strict=True)
    fits = [found in (usual, Kind.FAILED) for found, usual in pairs if found is not Kind.BLANK]
    return bool(fits) and all(fits)


def _is_pandas_numbering(cells: list[str]) -> bool:
    """The header that pandas gives to unnamed columns beside its index."""
    return cells == ["", *map(str, range(len(cells) - 1))]


def _has_value(cells: list[str], kinds: dict[int, Kind]) -> bool:
    return any(kind in _VALUES for kind in _kinds_in(cells, kinds))


def _is_units(cells: list[str], kinds: dict[int, Kind]) -> bool:
    if _has_value(cells, kinds):
        return False
    only_dashes = set("".join(cells)) <= set("- ")
    return only_dashes or any(is_unit(cell) for index, cell in enumerate(cells) if index in kinds)


def _last_heading(above: list[Row], kinds: dict[int, Kind]) -> int | None:
    """The last of the rows that name the most columns of values."""
    scores = [
        0 if _has_value(cells, kinds) else _kinds_in(cells, kinds).count(Kind.TEXT)
        for _, cells in above
    ]
    best = max(scores, default=0)
    if not kinds and above:
        return 0
    if not best or 2 * best < len(kinds):
        return None
    at = max(at for at, score in enumerate(scores) if score == best)
    # Right under the header, units or a spoilt value like "about 12" also look like names.
    while at and scores[at - 1] == best and above[at - 1][0] + 1 == above[at][0]:
        cells = above[at][1]
        typed = " ".join(cell for index, cell in enumerate(cells) if index in kinds)
        if not (_is_units(cells, kinds) or _LONE_NUMBER.search(typed)):
            break
        at -= 1
    return at


def _heading_after_gap(rows: list[Row], kinds: dict[int, Kind]) -> int | None:
    """A title like "March, 2024" passes for values, but an empty line sets it off."""
    for at in range(1, len(rows) - 1):
        (previous_line, _), (line, cells) = rows[at - 1 : at + 1]
        if line > previous_line + 1 and set(_kinds_in(cells, kinds)) == {Kind.TEXT}:
            return at
    return None
