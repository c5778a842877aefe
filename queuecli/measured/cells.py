"""What a cell appears to hold, which is how a file's header and columns are told apart."""

import re
from enum import Enum, auto

from queuecli.measured.numerals import is_numeral, tidy
from queuecli.measured.units import SECONDS, is_duration

_LONGEST_VALUE = 80  # characters
_DATE = re.compile(
    r"(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[-. ]+[a-z]{3,9}[-., ]+\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?,? \d{4}|\d{8}(?=t))([ t,].*)?|\d\d?:\d\d(:\d\d)? ?[ap]m"
)
_FAILED_VALUE = re.compile(
    r"n/?a|nan|null|none|-?inf(inity)?|#[a-z/0]+[!?]|#n/a|[-?]+|\W*\d[^a-z]*.?"
)
_BRACKETED = re.compile(r"[(\[]\D.*[)\]]")


class Kind(Enum):
    BLANK = auto()
    NUMBER = auto()  # or a duration
    DATE = auto()
    FAILED = auto()  # where a value was meant to be: n/a, #DIV/0!, 1..5
    TEXT = auto()


def kind_of(cell: str) -> Kind:
    text = tidy(cell).lower()
    if not text:
        return Kind.BLANK
    if len(text) > _LONGEST_VALUE:
        return Kind.TEXT
    if is_numeral(text) or is_duration(text):
        return Kind.NUMBER
    if _DATE.fullmatch(text):
        return Kind.DATE
    return Kind.FAILED if _FAILED_VALUE.fullmatch(text) else Kind.TEXT


def is_unit(cell: str) -> bool:
    """Whether the cell could be part of a row of units under the header."""
    text = tidy(cell).lower()
    return text in SECONDS or bool(_BRACKETED.fullmatch(text))


def without_unit(name: str) -> str:
    """The name "runtime (s)" as "runtime"."""
    return _BRACKETED.sub("", name)


def name_key(name: str) -> str:
    """What two spellings of a column's name have in common."""
    return re.sub(r"[\s_-]+", "", tidy(name).casefold().removeprefix("#"))
