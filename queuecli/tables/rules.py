"""The verdict on one cell. No rule has an absolute tolerance, which would pass any far tail."""

import math
import sys
from decimal import Decimal
from typing import NamedTuple

from queuecli.tables.record import Record
from queuecli.tables.verdict import Verdict
from queuecli.tables.written import computed_value, is_beyond_doubles, relative_gap, rounds_to

DEFAULT_RTOL = 1e-9


class Ruling(NamedTuple):
    verdict: Verdict
    reason: str | None = None
    gap: float | None = None


def judge_expected(record: Record | None, expected: Decimal | None, rtol: float | None) -> Ruling:
    """Against a user's value, or None for a null."""
    if record is None or record.value is None or expected is None or math.isnan(record.value):
        return _absence(record, expected) or Ruling(Verdict.MATCH)
    if rtol is None and expected and rounds_to(computed_value(record), expected):
        return Ruling(Verdict.MATCH)
    tolerance = max(DEFAULT_RTOL, _own_error(record)) if rtol is None else rtol
    return _distance(record, expected, tolerance, "expected") or Ruling(Verdict.MATCH)


def judge_published(
    record: Record | None,
    reference: Decimal | None,
    *,
    printed: Decimal | None,
    is_printed: bool,
    erratum: str | None,
    rtol: float | None,
) -> Ruling:
    """Against a reference value, and then the paper's digits; None where those are no number."""
    if record is None or record.value is None or reference is None or math.isnan(record.value):
        difference, matches = _absence(record, reference), False
    else:
        underflows = record.value == 0 and float(reference) == 0
        tolerance = DEFAULT_RTOL if rtol is None else rtol
        difference = None if underflows else _distance(record, reference, tolerance, "reference")
        matches = printed is not None and rounds_to(computed_value(record), printed)
    if difference:
        return difference
    if erratum is not None and (matches or not is_printed):
        fact = "it matches" if matches else "nothing is printed there"
        return Ruling(Verdict.DIFFERS, f"listed as an erratum, but {fact}")
    if erratum is not None:
        return Ruling(Verdict.ERRATUM, erratum)
    if not is_printed:
        return Ruling(Verdict.REFERENCE_ONLY)
    if matches:
        return Ruling(Verdict.MATCH)
    return Ruling(Verdict.DIFFERS, "does not round to the printed digits, and is not an erratum")


def _absence(record: Record | None, stored: Decimal | None) -> Ruling | None:
    """The difference where a side has no number; there is none if both are null."""
    if record is None or record.value is None:
        note = f": {record.note}" if record and record.note else ""
        return None if stored is None else Ruling(Verdict.DIFFERS, f"no value was computed{note}")
    is_nan = math.isnan(record.value)
    return Ruling(Verdict.DIFFERS, "the computed value is NaN" if is_nan else "no value is stored")


def _distance(record: Record, stored: Decimal, tolerance: float, noun: str) -> Ruling | None:
    """The difference between two numbers, if they are too far apart."""
    # A spreadsheet turns what a double cannot hold into the 0 that the double is.
    if stored in (0, math.inf, -math.inf) and record.value == stored:
        return None
    if is_beyond_doubles(record):
        tolerance += 4 * sys.float_info.epsilon * abs(record.log_value or 0.0)
    elif record.value == float(stored) and math.isfinite(stored):
        return None  # seventeen digits name a double without being equal to it
    gap = relative_gap(computed_value(record), stored)
    if gap <= tolerance:
        return None
    reason = f"too far from the {noun} value" if stored else "a zero matches only zero"
    return Ruling(Verdict.DIFFERS, reason, gap if math.isfinite(gap) else None)


def _own_error(record: Record) -> float:
    """An error with no bound says that the value is unknown, not that any value will do."""
    error = record.relative_error
    if error is None and record.error and record.value:
        error = record.error / abs(record.value)
    return error if error is not None and math.isfinite(error) else 0.0
