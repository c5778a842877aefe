"""The fast path: a column of plain numbers, read by NumPy's parser."""

import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from queuecli.measured.numerals import COMMA, POINT
from queuecli.measured.sheet import Sheet


def read_clean_column(sheet: Sheet, index: int, mark: str) -> NDArray[np.float64] | None:
    """The column, if every line holds a number of 0 or more and there is nothing to report."""
    source = sheet.source
    ends_in_quote = source.tail.rstrip().rpartition("\n")[2].count('"') % 2
    if ends_in_quote or mark == sheet.delimiter or sheet.may_have_totals():
        return None
    try:
        values = _load(sheet, index, mark)
    except (ValueError, OSError):
        return None
    if values.size != source.line_count - sheet.first_line + 1 or not values.size:
        return None
    return values if 0 <= values.min() <= values.max() < np.inf else None


def _load(sheet: Sheet, index: int, mark: str) -> NDArray[np.float64]:
    source = sheet.source
    if mark == POINT and source.piped is None and source.codec == "utf-8":
        # NumPy is quickest on a file that it opens itself.
        return _parse(source.path.absolute(), sheet, index, "S1")
    with source.open() as text:
        # A point among decimal commas groups thousands, and must not pass for a decimal one.
        swapped = (line.replace(POINT, "?").replace(COMMA, POINT) for line in text)
        return _parse(text if mark == POINT else swapped, sheet, index, "U1")


def _parse(
    lines: Path | Iterable[str], sheet: Sheet, index: int, one_character: str
) -> NDArray[np.float64]:
    # With a field for every column, NumPy checks the width of each row.
    fields = [(str(at), "f8" if at == index else one_character) for at in range(sheet.width)]
    with warnings.catch_warnings(action="ignore"):
        rows = np.loadtxt(
            lines,
            dtype=fields,
            comments=None,
            delimiter=None if sheet.delimiter == " " else sheet.delimiter,
            quotechar='"',
            skiprows=sheet.first_line - 1,
            encoding="latin-1",  # takes any byte, and agrees with UTF-8 on all that makes a number
            ndmin=1,
        )
    return np.ascontiguousarray(rows[str(index)], dtype=np.float64)
