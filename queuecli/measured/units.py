"""Durations that carry their unit, such as 120ms, 1h30m and 00:01:23, as seconds.

The arithmetic is decimal, so that 120.3ms is the very double that 0.1203 is.
"""

import re
from decimal import Decimal

from queuecli.errors import unknown
from queuecli.measured.numerals import COMMA, POINT, plain_numeral, tidy

_SPELLINGS = {
    "ns nsec nanosecond": "1e-9",
    "us \N{GREEK SMALL LETTER MU}s usec microsecond": "1e-6",
    "ms msec millisecond": "1e-3",
    "s sec second": "1",
    "min m minute": "60",
    "h hr hour": "3600",
    "d day": "86400",
}
SECONDS = {
    name + plural: Decimal(size)
    for names, size in _SPELLINGS.items()
    for name in names.split()
    for plural in (("", "s") if len(name) > 2 or name == "hr" else ("",))
}
_MINUTE, _HOUR, _DAY = SECONDS["min"], SECONDS["h"], SECONDS["d"]

_TERM = re.compile(r"([\d.,][\d.,' ]{0,40}(?:e[-+]?\d{1,3})?) ?([^\W\d]+)[ ,]*")
_ISO_8601 = re.compile(r"p(\d+d)?t(.+)")
# Days come first as Python, pandas, Slurm and .NET write them.
_CLOCK = re.compile(
    r"(?:(?P<days>\d{1,9})(?: days?,? |[-.](?=\d+:\d+:)))?"
    r"(?P<fields>\d{1,9}(?::[0-5]?\d){1,2})(?:[.,](?P<fraction>\d+))?",
    re.ASCII,
)


class UnclearClockError(ValueError):
    """A time like 1:30, which may be minutes and seconds or hours and minutes."""


def unit_named(name: str | None) -> Decimal | None:
    """The seconds in the unit that the `unit` setting names."""
    if name is None:
        return None
    word = tidy(str(name)).lower()
    if word not in SECONDS:
        raise unknown("unit", name, (names.split()[0] for names in _SPELLINGS), key="unit")
    return SECONDS[word]


def seconds(text: str, mark: str, unit: Decimal | None = None) -> Decimal | None:
    """The seconds in tidy text, or None. `unit` is that of the first field in a time like 1:30."""
    size = text.lower().removeprefix("-")
    value = _clock_seconds(size, unit) if ":" in size else _sum_of_terms(size, mark)
    return -value if value and text.startswith("-") else value


def is_duration(text: str) -> bool:
    return any(seconds(text, mark, _MINUTE) is not None for mark in (POINT, COMMA))


def _clock_seconds(text: str, unit: Decimal | None) -> Decimal | None:
    clock = _CLOCK.fullmatch(text)
    if clock is None:
        return None
    fields = [int(field) for field in clock["fields"].split(":")]
    if len(fields) == 2 and not clock["fraction"]:
        if clock["days"] or unit == _HOUR:
            fields.append(0)
        elif unit != _MINUTE:
            raise UnclearClockError
    whole = sum(field * 60**place for place, field in enumerate(reversed(fields)))
    return int(clock["days"] or 0) * _DAY + Decimal(f"{whole}.{clock['fraction'] or 0}")


def _sum_of_terms(text: str, mark: str) -> Decimal | None:
    if iso := _ISO_8601.fullmatch(text):
        text = (iso[1] or "") + iso[2]
    total, position = Decimal(0), 0
    while term := _TERM.match(text, position):
        numeral = plain_numeral(term[1].rstrip(), mark)
        if numeral is None or term[2] not in SECONDS:
            return None
        total += Decimal(numeral) * SECONDS[term[2]]
        position = term.end()
    return total if 0 < position == len(text) else None
