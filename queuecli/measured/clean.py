"""The fast path: a column of plain numbers, read by NumPy's parser."""

import warnings

import numpy as np
from numpy.typing import NDArray

from queuecli.measured.sheet import Sheet


def read_clean_column(sheet: Sheet, index: int) -> NDArray[np.float64] | None:
    """The column, if every line holds a number of 0 or more and there is nothing to report."""
    source = sheet.source
    ends_in_quote = source.tail.rstrip().rpartition("\n")[2].count('"') % 2
    if source.piped is not None or ends_in_quote or sheet.may_have_totals():
        return None
    # With a field for every column, NumPy checks the width of each row; one byte is cheap to fill.
    fields = [(str(at), "f8" if at == index else "S1") for at in range(sheet.width)]
    try:
        with warnings.catch_warnings(action="ignore"):
            rows = np.loadtxt(
                source.path.absolute(),
                dtype=fields,
                comments=None,
                delimiter=None if sheet.delimiter == " " else sheet.delimiter,
                quotechar='"',
                skiprows=sheet.first_line - 1,
                # Latin-1 takes any byte, and agrees with UTF-8 on all that a number is made of.
                encoding="latin-1" if source.codec == "utf-8" else source.codec,
                ndmin=1,
            )
    except (ValueError, OSError):
        return None
    values = np.ascontiguousarray(rows[str(index)], dtype=np.float64)
    if values.size != source.line_count - sheet.first_line + 1 or not values.size:
        return None
    return values if 0 <= values.min() <= values.max() < np.inf else None
