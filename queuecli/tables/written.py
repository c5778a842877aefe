"""Values as decimal text, whose last digit sets a tolerance and whose exponent has no limit."""

import math
import sys
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from queuecli.measured.numerals import POINT, plain_numeral, tidy
from queuecli.tables.record import Record

NULL = "null"

_WIDE = Context(prec=40, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
_LARGEST_LOG = 1e17  # beyond which even a Decimal has no room for the exponent
_WORDS = {"inf": "inf", "infinity": "inf", "\N{INFINITY}": "inf", "nan": "nan"}


def is_null(text: str) -> bool:
    return text.strip().lower() in ("", NULL)


def parse(text: str, mark: str = POINT) -> Decimal | None:
    """The number, with the digits that it shows; None if the text is not one."""
    text = tidy(text).lstrip("'").lower()
    if word := _WORDS.get(text.lstrip("+-")):
        return Decimal(f"-{word}" if text.startswith("-") else word)
    digits = text.removesuffix("%").rstrip()
    # A spreadsheet leaves as text, point and all, a number that is too small for it.
    numeral = plain_numeral(digits, mark) or plain_numeral(digits, POINT)
    if numeral is None:
        return None
    return Decimal(numeral, _WIDE).scaleb(-2 if text.endswith("%") else 0, _WIDE)


def is_beyond_doubles(record: Record) -> bool:
    """Whether the logarithm holds a value that the double has lost."""
    if record.value is None or record.log_value is None:
        return False
    lost = abs(record.value) < sys.float_info.min or math.isinf(record.value)
    return lost and 700 < abs(record.log_value) < _LARGEST_LOG


def computed_value(record: Record) -> Decimal:
    assert record.value is not None
    if is_beyond_doubles(record):
        assert record.log_value is not None
        return _WIDE.exp(Decimal(record.log_value)).copy_sign(Decimal(record.value))
    return Decimal(record.value)


def in_e_notation(record: Record | None) -> str:
    """Seventeen digits, which name one double and leave no room for a looser reading."""
    if record is None or record.value is None:
        return NULL
    return f"{computed_value(record) if is_beyond_doubles(record) else record.value + 0.0:.16e}"


def rounds_to(value: Decimal, shown: Decimal) -> bool:
    if not (value.is_finite() and shown.is_finite()):
        return value == shown
    half_unit = Decimal(5).scaleb(int(shown.as_tuple().exponent) - 1, _WIDE)
    return _WIDE.subtract(value, shown).copy_abs() <= half_unit


def relative_gap(value: Decimal, expected: Decimal) -> float:
    """Infinite where only equality will do: for an expected zero or infinity."""
    if value == expected:
        return 0.0
    if not (value.is_finite() and expected.is_finite() and expected):
        return math.inf
    return abs(float(_WIDE.divide(_WIDE.subtract(value, expected), expected)))
