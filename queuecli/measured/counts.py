"""Arrival counts per step of time, from two columns of a file."""

import math
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from queuecli.errors import InputError
from queuecli.measured.cells import Kind
from queuecli.measured.decimal_mark import find_mark
from queuecli.measured.numerals import COMMA, POINT, mark_named, plain_numeral, tidy
from queuecli.measured.sheet import Column, Sheet
from queuecli.measured.steps import to_steps
from queuecli.measured.timestamps import elapsed_seconds, read_stamp
from queuecli.measured.units import SECONDS, seconds
from queuecli.measured.wording import Tally, counted, quoted

Cells = list[tuple[int, str]]  # with their lines

# Plain numbers in these ranges are likely to be dates of 1980 to 2060 in disguise.
_DISGUISES = {
    (29_000, 59_000): "spreadsheet dates, in days",
    (3e11, 3e12): "milliseconds since 1970",
}


class Counts(NamedTuple):
    pieces: NDArray[np.float64]  # rows of start, end and rate, in order of time
    remarks: tuple[str, ...]


def read_counts(
    path: str | Path,
    time_column: Column = None,
    count_column: Column = None,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    step: float | None = None,
) -> Counts:
    """Each row counts the arrivals in the step that starts at its time.

    Timestamps become seconds from the first. Plain numbers stay in the file's own unit.
    """
    if step is not None and not 0 < step < math.inf:
        raise InputError(f"step must be a finite number above 0, not {step:g}", key="step")
    mark = mark_named(decimal)
    sheet = Sheet(path, [time_column, count_column], delimiter=delimiter, mark=mark)
    time_at, count_at = _choose_columns(sheet, time_column, count_column)
    rows = [(line, tidy(cells[time_at]), tidy(cells[count_at])) for line, cells in sheet.rows()]
    skipped = sheet.remarks()
    if not rows:
        raise InputError(f"{sheet.name} has no rows of values", key="file")
    count_cells = [(line, text) for line, _, text in rows]
    counts, empty = _counts(count_cells, mark or find_mark(sheet, count_at), sheet.name)
    time_cells = [(line, text) for line, text, _ in rows]
    times, in_seconds = _times(sheet, time_at, time_cells, mark, date_order)
    lines = np.array([line for line, _, _ in rows], dtype=np.int64)
    with np.errstate(all="ignore"):
        origin = times.min() if in_seconds else min(times.min(), 0)
        steps = to_steps(times - origin, counts, lines, step, sheet.name)
        total = float(counts.sum())

    notes = [_unit_note(times, in_seconds), *steps.notes]
    if empty:
        notes.append(f"{empty.describe('empty count')} taken as no arrivals")
    summary = (
        f"{sheet.name}, columns {sheet.label(time_at)} and {sheet.label(count_at)}: read "
        f"{total:,.10g} arrivals in {counted(len(rows), 'step')} of {steps.step:.10g}"
        + (" seconds" if in_seconds else "")
    )
    return Counts(steps.pieces, (summary, *skipped, *(f"{sheet.name}: {note}" for note in notes)))


def _choose_columns(sheet: Sheet, time_column: Column, count_column: Column) -> tuple[int, int]:
    if sheet.width < 2:
        raise InputError(
            f"{sheet.name} has one column, but needs a time and a count on each row; "
            "add the other, or set delimiter"
        )
    time_at = None if time_column is None else sheet.find(time_column, "time_column")
    count_at = None if count_column is None else sheet.find(count_column, "count_column")
    numbers = sheet.columns_of(Kind.NUMBER)
    if time_at is None:
        others = [index for index in numbers if index != count_at]
        clocks = [index for index in others if ":" in "".join(sheet.head_cells(index))]
        rising = [index for index in others if _rises(sheet.head_cells(index))]
        candidates = sheet.columns_of(Kind.DATE) + clocks or rising or others
        time_at = sheet.only(candidates, "times", "time_column")
    if count_at is None:
        count_at = sheet.only([at for at in numbers if at != time_at], "counts", "count_column")
    if time_at == count_at:
        raise InputError("time_column and count_column name the same column", key="count_column")
    return time_at, count_at


def _rises(cells: list[str]) -> bool:
    numerals = [plain_numeral(tidy(c), POINT) or plain_numeral(tidy(c), COMMA) for c in cells]
    return all(a < b for a, b in pairwise(float(numeral) for numeral in numerals if numeral))


def _counts(cells: Cells, mark: str, name: str) -> tuple[NDArray[np.float64], Tally]:
    counts, empty = [], Tally()
    for line, text in cells:
        count = float(plain_numeral(text or "0", mark) or math.nan)
        if not 0 <= count < math.inf:
            raise InputError(
                f"{name}, line {line}: {quoted(text)} is not a count of 0 or more; "
                "correct the cell, or empty it to have no arrivals in that step"
            )
        if not text:
            empty.add(line)
        counts.append(count)
    if not any(counts):
        raise InputError(
            f"{name} counts no arrivals at all; check count_column", key="count_column"
        )
    return np.array(counts), empty


def _times(
    sheet: Sheet, index: int, cells: Cells, mark: str | None, date_order: str | None
) -> tuple[NDArray[np.float64], bool]:
    """The times, and whether they are seconds."""
    # A clock that passes 24 hours counts elapsed time; one that does not tells the time of day.
    if sheet.kinds.get(index) is Kind.DATE or all(read_stamp(*cell) for cell in cells):
        stamps = [read_stamp(line, text) or _refuse(sheet, line, text) for line, text in cells]
        return np.array(elapsed_seconds(stamps, sheet.name, date_order)), True
    mark = mark or find_mark(sheet, index)
    has_units = seconds(cells[-1][1], mark, SECONDS["h"]) is not None
    times = []
    for line, text in cells:
        time = (
            seconds(text, mark, SECONDS["h"])
            if has_units and text != "0"
            else plain_numeral(text, mark)
        )
        times.append(_refuse(sheet, line, text) if time is None else float(time))
    return np.array(times), has_units


def _refuse(sheet: Sheet, line: int, text: str) -> NoReturn:
    raise InputError(
        f"{sheet.name}, line {line}: {quoted(text)} is not a time like the others; write every "
        "time as a number, or every one as a timestamp like 2024-01-31 14:05:00"
    )


def _unit_note(times: NDArray[np.float64], in_seconds: bool) -> str:
    if in_seconds:
        return "the times were read as seconds, so give service times in seconds"
    looks = (
        what for (low, high), what in _DISGUISES.items() if low < times.min() <= times.max() < high
    )
    hint = next((f", and look like {what}" for what in looks), "")
    return f"the times are plain numbers{hint}; give service times in their unit"
