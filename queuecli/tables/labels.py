"""A label as a CSV file holds it, and how to know it again after a spreadsheet has saved it."""

import math
import re

from queuecli.measured.numerals import POINT, plain_numeral, tidy

LabelKey = str | float

_SIGNED_NUMBER = re.compile(r"[+-]((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|inf)")
# A spreadsheet's general format keeps six digits or more.
_SPREADSHEET_ROUNDING = 1e-5


def printable(text: str) -> str:
    """One line, with its control characters spelt out."""
    return text if text.isprintable() else "".join(map(_spelt_out, text))


def _spelt_out(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character.isspace() else character.encode("unicode_escape").decode()


def csv_field(text: str) -> str:
    """Quoted if need be. An apostrophe keeps a spreadsheet from running it as a formula."""
    text = printable(text)
    if text.lstrip().startswith(("=", "+", "-", "@")) and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def label_key(label: str, mark: str = POINT) -> LabelKey:
    """A number by its value; words whatever their case, spaces, hyphens and underscores."""
    text = tidy(printable(label)).lstrip("' ")
    digits = text.removesuffix("%").rstrip()
    numeral = plain_numeral(digits, mark) or plain_numeral(digits, POINT)
    if numeral is None:
        return re.sub(r"(?<=\w)[ _-]+", " ", text.casefold())
    return float(numeral) / (100 if text.endswith("%") else 1)


def nearly_same(first: LabelKey, second: LabelKey) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=_SPREADSHEET_ROUNDING)
    return first == second
