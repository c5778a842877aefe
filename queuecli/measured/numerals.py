"""Numbers written with a decimal point or a decimal comma, and with or without thousands marks."""

import re
import unicodedata
from collections.abc import Iterable

from queuecli.errors import unknown

POINT, COMMA = ".", ","
_MARKS = {"point": POINT, "comma": COMMA}
_LOOKALIKES = str.maketrans({"\N{MINUS SIGN}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"})


def _numeral_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = (
        rf"[1-9]\d{{0,2}}(?P<group>[{thousands} '_])\d{{3}}(?:(?P=group)\d{{3}})*"
        rf"|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"  # lakhs and crores: 12,34,567
        r"|\d+"
    )
    digits = rf"(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eE][-+]?\d+)?", re.ASCII)


_NUMERALS = {POINT: _numeral_pattern(POINT, COMMA), COMMA: _numeral_pattern(COMMA, POINT)}
_TO_PLAIN = {POINT: str.maketrans("", "", ", '_"), COMMA: str.maketrans(",", ".", ". '_")}
_MARKED_DIGITS = re.compile(r"[\d.,]*[.,][\d.,]*(?:[eE][-+]?\d+)?")


def mark_named(name: str | None) -> str | None:
    """The decimal mark that the `decimal` setting names."""
    if name is None or name in _MARKS.values():
        return name
    word = str(name).strip().lower()
    if word in ("dot", "period"):
        return POINT
    if word not in _MARKS:
        raise unknown("decimal mark", name, _MARKS, key="decimal")
    return _MARKS[word]


def tidy(cell: str) -> str:
    """The cell with plain digits, spaces and signs in place of their typographic forms."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES)
    return cell.strip()


def plain_numeral(text: str, mark: str) -> str | None:
    """Tidy text as Python writes numbers; None if it is no number under this decimal mark."""
    return text.translate(_TO_PLAIN[mark]) if _NUMERALS[mark].fullmatch(text) else None


def is_numeral(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _NUMERALS.values())


def possible_marks(cell: str) -> list[str]:
    """The decimal marks under which the cell's digits make sense; none if it shows no mark."""
    text = tidy(cell)
    found = _MARKED_DIGITS.search(text)
    if found is None:
        return []
    if ":" in text[: found.start()]:  # the seconds of a clock have no thousands
        return [mark for mark in _NUMERALS if mark in found[0]]
    numeral = text if is_numeral(text) else found[0]
    return [mark for mark, pattern in _NUMERALS.items() if pattern.fullmatch(numeral)]


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark, from the first cell that can be read in only one way."""
    for cell in cells:
        if len(marks := possible_marks(cell)) == 1:
            return marks[0]
    return None
