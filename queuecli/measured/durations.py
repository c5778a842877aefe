"""Measured durations from one column of a file."""

import math
import time
from array import array
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from queuecli.errors import InputError
from queuecli.measured.cells import Kind
from queuecli.measured.clean import read_clean_column
from queuecli.measured.decimal_mark import find_mark, points_are_decimal
from queuecli.measured.numerals import COMMA, POINT, evident_mark, mark_named, plain_numeral, tidy
from queuecli.measured.sheet import Column, Sheet
from queuecli.measured.units import UnclearClockError, seconds, unit_named
from queuecli.measured.wording import Tally, counted, quoted

# A file written this few seconds ago may be written again without its time changing.
_CLOCK_GRAIN = 2.0


class Durations(NamedTuple):
    values: NDArray[np.float64]  # in the file's order, and read-only
    column: str  # its name, or its number if the file has no header
    remarks: tuple[str, ...]


def read_durations(
    path: str | Path,
    column: Column = None,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    unit: str | None = None,
) -> Durations:
    """The durations, with remarks on what was read, converted and skipped.

    Plain numbers stay in the file's own unit, unless `unit` names it; all else becomes seconds.
    """
    return _read(str(path), _version(Path(path)), column, delimiter, decimal, unit)


def summarize(values: NDArray[np.float64]) -> str:
    largest = float(values.max())
    shares = values / largest  # whose squares cannot overflow
    mean = float(shares.mean())
    shares -= mean
    scv = float(np.square(shares, out=shares).mean()) / mean**2
    return (
        f"{counted(values.size, 'value')} with mean {mean * largest:.6g}, scv {scv:.4g} "
        f"and largest {largest:.6g}"
    )


def _version(path: Path) -> object:
    """What changes when the file does, so that the cases of a sweep can share one reading."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return object()
    if time.time() - status.st_mtime < _CLOCK_GRAIN:
        return object()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(maxsize=2)
def _read(
    path: str,
    version: object,
    column: Column,
    delimiter: str | None,
    decimal: str | None,
    unit: str | None,
) -> Durations:
    mark, unit_seconds = mark_named(decimal), unit_named(unit)
    sheet = Sheet(path, [column], delimiter=delimiter, mark=mark)
    index = _only_column(sheet) if column is None else sheet.find(column, "column")
    mark = mark or evident_mark(sheet.head_cells(index))
    values = _clean_values(sheet, index, mark, unit_seconds)
    notes = [] if unit_seconds in (None, 1) else [f"converted from {unit} to seconds"]
    if values is None:
        mark = mark or find_mark(sheet, index)
        reader = _CellReader(sheet, mark, unit_seconds)
        values = reader.read(index)
        notes = reader.notes() + notes
    if mark == COMMA:
        notes.append("numbers were read with a decimal comma")
    if not values.any():
        content = "only zeros" if values.size else "no values"
        raise InputError(f"{sheet.name}: column {sheet.label(index)} has {content}", key="column")
    values.flags.writeable = False
    remarks = (
        f"{sheet.name}, column {sheet.label(index)}: read {summarize(values)}",
        *sheet.remarks(),
        *(f"{sheet.name}: {note}" for note in notes),
    )
    return Durations(values, (sheet.header and sheet.header[index]) or str(index + 1), remarks)


def _only_column(sheet: Sheet) -> int:
    if sheet.width == 1:
        return 0
    candidates = sorted(sheet.columns_of(Kind.NUMBER) + sheet.unseen_columns())
    return sheet.only(candidates, "numbers", "column")


def _clean_values(
    sheet: Sheet, index: int, mark: str | None, unit: Decimal | None
) -> NDArray[np.float64] | None:
    if (values := read_clean_column(sheet, index, mark or POINT)) is None:
        return None
    if mark is None and not points_are_decimal(sheet, index):
        has_points = POINT in "".join(sheet.head_cells(index))
        if has_points or (values != np.rint(values)).any():
            return None
    if unit is None:
        return values
    with np.errstate(over="ignore"):
        values = values * float(unit) if unit >= 1 else values / float(1 / unit)
    return values if np.isfinite(values).all() else None


class _CellReader:
    """The path for any file: cell by cell, with every oddity traced to its line."""

    def __init__(self, sheet: Sheet, mark: str, unit: Decimal | None) -> None:
        self.sheet, self.mark, self.unit = sheet, mark, unit
        self.empty, self.bad = Tally(), Tally()
        self.first_problem = ""
        self.first_with_unit: tuple[int, str] | None = None
        self.first_without_unit: tuple[int, str] | None = None

    def read(self, index: int) -> NDArray[np.float64]:
        values = array("d")
        for line, cells in self.sheet.rows():
            text = tidy(cells[index])
            if not text:
                self.empty.add(line)
            elif 0 <= (value := self._value(line, text)) < math.inf:
                values.append(value)
            else:
                self._reject(line, text, value)
        if self.bad:
            others = f"; there are {self.bad.describe('such cell')}" if self.bad.count > 1 else ""
            raise InputError(
                f"{self.sheet.name}, line {self.bad.lines[0]}: {self.first_problem}{others}; "
                "correct the cell, or empty it to leave it out"
            )
        self._check_units()
        return np.abs(np.frombuffer(values))  # which turns -0 into 0

    def notes(self) -> list[str]:
        notes = [f"skipped {self.empty.describe('empty cell')}"] if self.empty else []
        if self.first_with_unit:
            example = quoted(self.first_with_unit[1])
            notes.append(f"durations like {example} were read as seconds, so all times are seconds")
        return notes

    def _value(self, line: int, text: str) -> float:
        """NaN for a cell that cannot be read. The first two tests only spare a slow pattern."""
        if text.isascii() and text.replace(self.mark, "", 1).isdigit():
            numeral: str | None = text.replace(COMMA, POINT)
        elif text[-1].isalpha() or ":" in text:
            numeral = None
        else:
            numeral = plain_numeral(text, self.mark)
        if numeral is None:
            return self._seconds(line, text)
        value = float(numeral)
        if value and not self.first_without_unit:
            self.first_without_unit = line, text
        if self.unit is None or not 0 < value < math.inf:
            return value
        return float(Decimal(numeral) * self.unit)

    def _seconds(self, line: int, text: str) -> float:
        try:
            value = seconds(text, self.mark, self.unit)
        except UnclearClockError:
            raise InputError(
                f"{self.sheet.name}, line {line}: {quoted(text)} may be minutes and seconds, or "
                "hours and minutes; set unit to min or h, the unit of its first field",
                key="unit",
            ) from None
        if value is None:
            return math.nan
        self.first_with_unit = self.first_with_unit or (line, text)
        return float(value)

    def _reject(self, line: int, text: str, value: float) -> None:
        if not self.bad:
            other_mark = POINT if self.mark == COMMA else COMMA
            if value < 0:
                problem = "is negative, which no duration is"
            elif value == math.inf:
                problem = "is too large a number"
            elif plain_numeral(text, other_mark):
                problem = f"does not have the column's decimal mark, {self.mark!r}"
            else:
                problem = "is not a number or a duration"
            self.first_problem = f"{quoted(text)} {problem}"
        self.bad.add(line)

    def _check_units(self) -> None:
        if self.unit is None and self.first_with_unit and self.first_without_unit:
            line, text = self.first_without_unit
            raise InputError(
                f"{self.sheet.name}, line {line}: {quoted(text)} has no unit, while line "
                f"{self.first_with_unit[0]} has {quoted(self.first_with_unit[1])}; set unit to "
                "that of the plain numbers, such as s or ms",
                key="unit",
            )
