"""A delimited file as people save it: its columns, its rows, and an account of all it skips."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from queuecli.errors import InputError, unknown
from queuecli.measured.cells import Kind, name_key, without_unit
from queuecli.measured.delimiters import delimiter_named, find_delimiter
from queuecli.measured.header import column_kinds, find_top
from queuecli.measured.source import Row, Source, is_blank, split_rows
from queuecli.measured.wording import Tally, counted, listed, quoted

Column = str | int | None  # a name, a number counted from 1, or left to be found

_HEAD_LINES = 200  # enough to get past any title
_TOTAL = re.compile(
    r"\b(?:(?P<sure>(?:grand |sub)?totals?|summe|gesamt)|sum|average|avg|mean|median)\b:?",
    re.IGNORECASE,
)
_TOTAL_LINES = 5  # at the end of a file, where one that has totals shows some


class Sheet:
    """The layout of a file, found from its first lines. `columns` are those the caller wants."""

    def __init__(
        self,
        path: str | Path,
        columns: Sequence[Column],
        *,
        delimiter: str | None,
        mark: str | None,
    ) -> None:
        self.source = Source(path)
        self.name = self.source.name
        lines = self.source.head(_HEAD_LINES)
        numbers = [_position(column) for column in columns]
        if delimiter is None:
            several = len(columns) > 1 or any(number for number in numbers)
            self.delimiter = find_delimiter(lines, self.name, mark=mark, several_columns=several)
        else:
            self.delimiter = delimiter_named(delimiter)
        rows = [row for row in split_rows(lines, self.delimiter, self.name) if not is_blank(row[1])]
        names = [str(c) for c, at in zip(columns, numbers, strict=True) if c and at is None]
        top = find_top(rows, column_kinds(rows), names)
        self.head = rows[top.first_data :]
        if not self.head:
            raise InputError(f"{self.name} has no rows of values", key="file")
        self.kinds = column_kinds(self.head)
        self.first_line = self.head[0][0]
        self.header = [] if top.header is None else [cell.strip() for cell in rows[top.header][1]]
        if self.delimiter == " " and self.header[:1] == ["#"]:  # as numpy.savetxt writes it
            del self.header[0]
        usual_width = Counter(len(cells) for _, cells in self.head).most_common(1)[0][0]
        self.width = len(self.header) or usual_width
        self._above = [row for at, row in enumerate(rows[: top.first_data]) if at != top.header]
        self._skipped: dict[str, Tally] = {}
        self._multiline = Tally()

    def label(self, index: int) -> str:
        named = index < len(self.header) and self.header[index]
        return quoted(self.header[index]) if named else str(index + 1)

    def head_cells(self, index: int) -> list[str]:
        return [cells[index] for _, cells in self.head if index < len(cells)]

    def columns_of(self, kind: Kind) -> list[int]:
        return [
            index for index, found in self.kinds.items() if found is kind and index < self.width
        ]

    def unseen_columns(self) -> list[int]:
        """Those with a name, but no content in the first lines of a longer file."""
        if self.source.line_count <= _HEAD_LINES:
            return []
        named = (index for index, name in enumerate(self.header) if name)
        return [index for index in named if is_blank(self.head_cells(index))]

    def find(self, column: str | int, key: str) -> int:
        """The position of a column. A name that is a number is tried as a name first."""
        names, wanted = list(enumerate(self.header)), name_key(str(column))
        found = (
            [index for index, name in names if name == column]
            or [index for index, name in names if name_key(name) == wanted]
            or [index for index, name in names if name_key(without_unit(name)) == wanted]
        )
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{self.name} has several columns named {quoted(str(column))}; set {key} to the "
                f"number of one: {listed([str(index + 1) for index in found])}",
                key=key,
            )
        position = _position(column)
        if position is not None and 0 <= position < self.width:
            return position
        if position is not None or not self.header:
            raise InputError(
                f"{self.name} has {counted(self.width, 'column')}"
                f"{'' if self.header else ' and no header'}, so no column {quoted(str(column))}; "
                f"set {key} to a number from 1 to {self.width}",
                key=key,
            )
        known = [quoted(name)[1:-1] for name in self.header if name]
        raise InputError(f"{self.name}: {unknown('column', column, known)}", key=key)

    def only(self, candidates: list[int], what: str, key: str) -> int:
        """The one column that could be meant. Several are listed, never chosen among."""
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            labels = listed([self.label(index) for index in candidates])
            problem = f"several columns of {what}: {labels}"
        else:
            self._check_width(*self.head[0])
            problem = f"no column of {what} among {listed([*map(self.label, range(self.width))])}"
        raise InputError(f"{self.name} has {problem}; set {key} to the one to use", key=key)

    def rows(self) -> Iterator[Row]:
        """The rows of values, each at least as wide as the header."""
        empty, totals, repeats, self._multiline = Tally(), Tally(), Tally(), Tally()
        self._skipped = {"empty row": empty, "summary row": totals, "repeated header": repeats}
        may_have_totals = self.may_have_totals()
        last_line, previous = self.source.line_count, self.first_line - 1
        for line, cells in self.source.rows(self.delimiter, self.first_line):
            if line > previous + 1:
                self._multiline.add(previous)
            previous = line
            if is_blank(cells):
                if line < last_line:
                    empty.add(line)
            elif cells == self.header:
                repeats.add(line)
            elif may_have_totals and self._is_total(cells):
                totals.add(line)
            else:
                if len(cells) != self.width:
                    self._check_width(line, cells)
                    cells += [""] * (self.width - len(cells))
                yield line, cells

    def may_have_totals(self) -> bool:
        return any(map(_TOTAL.search, self.source.tail.rstrip().splitlines()[-_TOTAL_LINES:]))

    def remarks(self) -> list[str]:
        """What was not read as values; complete once `rows` has run to its end."""
        parts = [tally.describe(noun) for noun, tally in self._skipped.items() if tally]
        if self._above:
            line, cells = self._above[0]
            parts.insert(
                0,
                f"{counted(len(self._above), 'line')} of headings "
                f"(line {line}: {quoted(' '.join(cells))})",
            )
        remarks = [f"{self.name}: skipped {', '.join(parts)}"] if parts else []
        if self._multiline:
            remarks.append(
                f"{self.name}: quotes carry {self._multiline.describe('row')} over several lines"
            )
        return remarks

    def _is_total(self, cells: list[str]) -> bool:
        """A job may be named "sum" or "mean", but then other rows bear that label too."""
        index, label = next((at, cell) for at, cell in enumerate(cells) if cell.strip())
        if not (found := _TOTAL.fullmatch(label.strip())):
            return False
        others = (row for _, row in self.head if row != cells)
        return bool(found["sure"]) or not any(row[index : index + 1] == [label] for row in others)

    def _check_width(self, line: int, cells: list[str]) -> None:
        if not is_blank(cells[self.width :]):
            raise InputError(
                f"{self.name}, line {line}: {counted(len(cells), 'cell')}, but the file has "
                f"{counted(self.width, 'column')}; put quotes around a cell that holds the "
                "delimiter, or set delimiter"
            )


def _position(column: Column) -> int | None:
    """The index of a column that is given by its number."""
    return int(str(column)) - 1 if re.fullmatch(r"\s*-?[0-9]{1,9}\s*", str(column)) else None
