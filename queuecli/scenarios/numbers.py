"""Numbers as people type them: 1e-8, 010, 75%, 3/4, 0,75."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction

from queuecli.errors import InputError

PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_LONGEST = 400  # characters: every double can be written in fewer
_INFINITY = {"inf", "+inf", ".inf", "+.inf", "infinity", "\u221e"}
_TYPOGRAPHY = str.maketrans("\u2212\u2013", "--", "\u2018\u2019\u201c\u201d")
_DIGIT_GROUP = re.compile(r"(?<=\d)[_ '\u202f](?=\d{3}(?!\d))")
DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_AFTER_A_COMMA = re.compile(r"\d+(e-?\d+|%)?|\d{3}\.\d+")
_HINTS = {
    r".*\d:\d.*": "a clock time has no one reading, so write a plain number in your unit of time",
    r"[-+\d.,e]+ ?[a-z\u00b5\u03bc/]+": "leave out the unit, and use one unit of time throughout",
    r"[-+\d.,; ]*[,;][-+\d.,; ]*": "write one number, with a decimal point and no separators",
}


def parse_number(text: str) -> float:
    """The double nearest to what was typed. An error's message goes on from "not '...'; "."""
    if len(text) > _LONGEST:
        raise InputError("write it with fewer digits")
    if PLAIN.fullmatch(text) and 0 < abs(number := float(text)) < math.inf:
        return number
    typed = text.translate(_TYPOGRAPHY).strip().lower()
    if typed in _INFINITY:
        return math.inf
    numerator, slash, denominator = typed.removesuffix("%").partition("/")
    try:
        exact = _decimal(numerator, typed) / (_decimal(denominator, typed) if slash else 1)
        number = float(exact / 100 if typed.endswith("%") else exact)
    except ZeroDivisionError:
        raise InputError("it divides by zero") from None
    except OverflowError:
        raise InputError("the largest is about 1e308") from None
    if exact and not number:
        raise InputError("the smallest above 0 is about 1e-323")
    return number


def _decimal(part: str, typed: str) -> Fraction:
    digits = part.strip()
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        readings = f"{digits.replace(',', '.')} or {digits.replace(',', '')}"
        raise InputError(f"its comma could be a decimal comma or mark thousands: write {readings}")
    if not re.match(r"[-+]?\d*\.\d+ |[-+]?0 ", digits):  # "0.5 100" is two numbers
        digits = _DIGIT_GROUP.sub("", digits)
    if DECIMAL_COMMA.fullmatch(digits):
        digits = digits.replace(",", ".")
    if not PLAIN.fullmatch(digits):
        hints = (hint for pattern, hint in _HINTS.items() if re.fullmatch(pattern, typed))
        raise InputError(next(hints, "write it like 2.5, 1e-3, 75% or 3/4"))
    return Fraction(digits)


def split_number(items: Sequence[str], tight: Sequence[bool], *, wary: bool) -> str | None:
    """The message for a list whose commas may be decimal commas or mark thousands: [0,5, 1,5].

    `tight[i]` says that a bare comma, with no space, stands between items i and i + 1. A list
    with no spaces at all, like [1,5], is taken as it stands unless there is cause to be `wary`.
    """
    wary = wary or not all(tight)
    for left, right, is_tight in zip(items, items[1:], tight, strict=False):
        suspect = is_tight and (wary or re.match(r"0\d", right))
        if suspect and left.lstrip("+-").isdecimal() and _AFTER_A_COMMA.fullmatch(right):
            return (
                f"the comma in '{left[-20:]},{right[:20]}' may be a decimal comma or mark"
                " thousands, but in a list it separates two numbers; write decimals with a point,"
                " and put a space after every comma between numbers"
            )
    return None


def format_number(number: float) -> str:
    """The shortest text that reads back as the same double: 10, 0.25, 1e-8."""
    mantissa, _, exponent = repr(number + 0).partition("e")
    return mantissa.removesuffix(".0") + (f"e{int(exponent)}" if exponent else "")


def percentage(level: float) -> str:
    """0.999 as 99.9%, without the noise of a multiplication in binary."""
    return f"{format_number(float(100 * Fraction(repr(level))))}%"
