"""Dates and times of day as seconds. The order of day and month is never guessed."""

import re
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from queuecli.errors import InputError, unknown
from queuecli.measured.wording import quoted

DATE_ORDERS = ("dmy", "mdy", "ymd")
DAY = 86_400

_MONTHS = "january february march april may june july august september october november december"
_STAMP = re.compile(
    r"(?:(?P<date>\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d"
    r"|\d\d?[-. /]+[a-z]{3,9}[-., /]+(?:\d{4}|\d\d)|[a-z]{3,9}\.? \d\d?,? \d{4})(?:$|[ t,:]+))?"
    r"(?:(?P<hour>\d\d?):?(?P<minute>[0-5]\d)(?::?(?P<second>(?:[0-5]\d|60)(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|gmt)?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>\d\d?):?(?P<zone_minute>[0-5]\d)?)?(?: utc)?)?",
    re.ASCII,
)


class Stamp(NamedTuple):
    line: int
    text: str
    date: str | None  # as written, since its reading may depend on the other rows
    seconds: float  # since that date's midnight, in UTC if it has a zone
    has_zone: bool


def read_stamp(line: int, text: str) -> Stamp | None:
    found = _STAMP.fullmatch(text.lower())
    if found is None or not (found["date"] or ":" in text):
        return None
    hour = int(found["hour"] or 0)
    if hour > (12 if found["half"] else 24):
        return None
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "pm")
    offset = 60 * int(found["zone_hour"] or 0) + int(found["zone_minute"] or 0)
    minutes = 60 * hour + int(found["minute"] or 0) - (-offset if found["sign"] == "-" else offset)
    seconds = 60 * minutes + float((found["second"] or "0").replace(",", "."))
    return Stamp(line, text, found["date"], seconds, bool(found["zone"] or found["sign"]))


def elapsed_seconds(stamps: list[Stamp], name: str, date_order: str | None) -> list[float]:
    """The seconds from the first stamp to each."""
    first = stamps[0]
    for stamp in stamps:
        if (stamp.has_zone, bool(stamp.date)) != (first.has_zone, bool(first.date)):
            part = "time zone" if stamp.has_zone != first.has_zone else "date"
            raise InputError(
                f"{name}, line {stamp.line}: of {quoted(stamp.text)} and {quoted(first.text)} on "
                f"line {first.line}, only one has a {part}; write all the times alike"
            )
    days = _days(stamps, name, date_order) if first.date else _midnights_passed(stamps)
    return [
        (day - days[0]) * DAY + (stamp.seconds - first.seconds)
        for day, stamp in zip(days, stamps, strict=True)
    ]


def _midnights_passed(stamps: list[Stamp]) -> list[int]:
    """Times of day alone go on past midnight where the clock falls back by over half a day."""
    days = [0]
    for earlier, later in pairwise(stamps):
        days.append(days[-1] + (earlier.seconds - later.seconds > DAY / 2))
    return days


def _days(stamps: list[Stamp], name: str, date_order: str | None) -> list[int]:
    """Day numbers, under the one order of the fields in which every date exists."""
    if date_order is not None and str(date_order).lower() not in DATE_ORDERS:
        raise unknown("date order", date_order, DATE_ORDERS, key="date_order")
    orders = DATE_ORDERS if date_order is None else [date_order.lower()]
    readings: dict[str, dict[str | None, int]] = {order: {} for order in orders}
    firsts = {stamp.date: stamp for stamp in reversed(stamps)}
    in_file_order = sorted(firsts.values())
    for stamp in in_file_order:
        days = {order: day for order in readings if (day := _day_number(stamp.date or "", order))}
        if not days:
            raise InputError(
                f"{name}, line {stamp.line}: {quoted(stamp.text)} is no date in the order "
                f"{' or '.join(readings)}; correct it, or set date_order"
            )
        readings = {order: readings[order] for order in days}
        for order, day in days.items():
            readings[order][stamp.date] = day
    for stamp in in_file_order:
        if len({reading[stamp.date] for reading in readings.values()}) > 1:
            raise InputError(
                f"{name}, line {stamp.line}: the day and the month in {quoted(stamp.text)} could "
                "be swapped, and no other row settles it; "
                f"set date_order to {' or '.join(readings)}",
                key="date_order",
            )
    reading = next(iter(readings.values()))
    return [reading[stamp.date] for stamp in stamps]


def _day_number(text: str, order: str) -> int | None:
    fields = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.split(r"[-/., ]+", text)
    if len(fields[0]) == 4 and fields[0].isdigit():
        order = "ymd"
    elif fields[0].isalpha() or fields[1].isalpha():
        order = "mdy" if fields[0].isalpha() else "dmy"
    year, month, day = (fields[order.index(part)] for part in "ymd")
    if month.isalpha():
        numbers = (n for n, name in enumerate(_MONTHS.split(), 1) if name.startswith(month))
        month = str(next(numbers, 0))
    try:
        return date(int(year) + 2000 * (len(year) <= 2), int(month), int(day)).toordinal()
    except ValueError:
        return None
