"""A record's value as text: no digit that its error does not support, and no underflow."""

import math
import sys
from decimal import Context, Decimal

from queuecli.tables.record import Record

MISSING = "n/a"
UNKNOWN = "?"
DOUBLE_DIGITS = 17

_EPS = sys.float_info.epsilon
# Past this size a logarithm, held in a double, fixes no digit of the number itself.
_LARGEST_LOG = 1e15
_DECIMALS = Context(prec=40)
_LOG_TEN = _DECIMALS.ln(10)


def shown(record: Record, digits: int) -> str:
    """At most `digits` digits. With none supported, an upper bound or a question mark."""
    value = record.value
    if value is None or math.isnan(value):
        return MISSING
    relative = record.relative_error or 0.0
    if (log := _log_beyond_range(record)) is not None:
        return _shown_from_log(_sign(record), log, relative, digits)
    if relative == math.inf:
        return UNKNOWN
    if value == 0 or math.isinf(value):
        return f"{value + 0.0:g}"
    supported = _supported_digits(math.log10(abs(value)), relative)
    if supported < 1:
        return _bound(math.log(value), relative) if value > 0 else UNKNOWN
    count = min(digits, supported)
    short = f"{value:.{count}g}"
    # Trailing zeros say how far a value is known; a round number, like a mean of 4, needs none.
    if count == digits and abs(float(short) - value) <= 8 * _EPS * abs(value):
        return short
    return f"{value:#.{count}g}".rstrip(".").replace(".e", "e")


def in_full(record: Record | None) -> str:
    """Every digit, for a program to read. Empty where there is no value, or nothing is known."""
    if record is None or record.value is None or record.relative_error == math.inf:
        return ""
    log = _log_beyond_range(record)
    if log is not None and abs(log) < _LARGEST_LOG:
        return _sign(record) + _scientific(log, DOUBLE_DIGITS)
    return "" if math.isnan(record.value) else repr(float(record.value))


def has_a_digit(record: Record) -> bool:
    return record.value is not None and (record.relative_error or 0.0) < 0.5


def _log_beyond_range(record: Record) -> float | None:
    """The logarithm of a value that a double holds coarsely, or not at all."""
    log, size = record.log_value, abs(record.value or 0.0)
    if log is None or sys.float_info.min <= size < math.inf or not math.isfinite(log):
        return None
    return log


def _sign(record: Record) -> str:
    negative = record.quantity == "logccdf" or (record.value or 0.0) < 0
    return "-" if negative else ""


def _supported_digits(log10: float, relative_error: float) -> int:
    """The digits down to the last one whose half unit is at least the error."""
    if relative_error <= 0:
        return DOUBLE_DIGITS
    return math.floor(1 - log10 % 1 - math.log10(2) - math.log10(relative_error))


def _shown_from_log(sign: str, log: float, relative_error: float, digits: int) -> str:
    if relative_error == math.inf:
        return UNKNOWN
    if abs(log) >= _LARGEST_LOG:
        return f"{sign}exp({log:.3g})"
    relative_error = max(relative_error, _EPS * abs(log))
    supported = _supported_digits(math.log10(_split(log)[0]), relative_error)
    if supported < 1:
        return UNKNOWN if sign else _bound(log, relative_error)
    return sign + _scientific(log, min(digits, supported))


def _bound(log: float, relative_error: float) -> str:
    """The value plus its error, rounded up to one digit."""
    mantissa, exponent = _split(log + math.log1p(relative_error))
    digit = math.ceil(mantissa)
    return f"<1e{exponent + 1:+03d}" if digit >= 10 else f"<{digit}e{exponent:+03d}"


def _scientific(log: float, digits: int) -> str:
    mantissa, exponent = _split(log)
    rounded, _, carry = f"{mantissa:.{digits - 1}e}".partition("e")
    return f"{rounded}e{exponent + int(carry):+03d}"


def _split(log: float) -> tuple[float, int]:
    """The mantissa and decimal exponent of exp(log), reduced in decimals to keep its digits."""
    exponent = math.floor(_DECIMALS.divide(Decimal(log), _LOG_TEN))
    return math.exp(_DECIMALS.fma(-exponent, _LOG_TEN, Decimal(log))), exponent
