"""An axis with its ticks. Every plotter draws positions on it, so all agree on the scales."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

_TICKS = 6
_LOG_DECADES = 1.5  # the least span that a logarithmic axis is worth


class Number(NamedTuple):
    """A value with its decimal logarithm, which outlives underflow; None if it is not positive."""

    value: float
    log10: float | None

    @staticmethod
    def of(value: float) -> "Number":
        return Number(value, math.log10(value) if value > 0 else None)


@dataclass(frozen=True)
class Axis:
    """`low`, `high` and the ticks' places are positions: logarithms, if the axis is `log`."""

    label: str
    log: bool
    low: float
    high: float
    ticks: list[tuple[float, str]]

    def position(self, number: Number) -> float | None:
        return _position(number, self.log)

    def share(self, position: float) -> float:
        """How far along the axis a position is, from 0 to 1."""
        return (position - self.low) / (self.high - self.low)


def axis_for(label: str, numbers: Sequence[Number]) -> Axis:
    log = _suits_logarithms(numbers)
    positions = [p for number in numbers if (p := _position(number, log)) is not None]
    low, high = min(positions, default=0.0), max(positions, default=1.0)
    margin = 0.03 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1.0
    low, high = low - margin, high + margin
    return Axis(label, log, low, high, (_log_ticks if log else _plain_ticks)(low, high))


def _plain_ticks(low: float, high: float) -> list[tuple[float, str]]:
    places = _multiples(_round_step((high - low) / _TICKS), low, high)
    return [(place, f"{place:.10g}") for place in places]


def _log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Powers of ten; over a few decades, three times each of them too."""
    step = max(round(_round_step((high - low) / _TICKS)), 1)
    ticks = [(place, _power_text(1, place)) for place in _multiples(step, low, high)]
    if high - low < _TICKS / 2:
        shift = math.log10(3)
        ticks += [(p + shift, _power_text(3, p)) for p in _multiples(1, low - shift, high - shift)]
    return sorted(ticks)


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _suits_logarithms(numbers: Sequence[Number]) -> bool:
    """Whether the numbers are positive, span decades, and would crowd the foot of a plain axis."""
    logs = [number.log10 for number in numbers if number.log10 is not None]
    if len(logs) < max(2, len(numbers) / 2):
        return False
    span, top = max(logs) - min(logs), max(logs)
    evenly_spread = top - median(logs) < math.log10(2.5) and len(logs) > 2 and abs(top) < 300
    return span >= _LOG_DECADES and not evenly_spread


def _position(number: Number, log: bool) -> float | None:
    position = number.log10 if log else number.value
    return position if position is not None and abs(position) < 1e300 else None


def _round_step(rough: float) -> float:
    decade = 10.0 ** math.floor(math.log10(rough))
    return next(step * decade for step in (1, 2, 5, 10) if 1.4 * step * decade >= rough)


def _power_text(digit: int, exponent: float) -> str:
    return f"{digit * 10.0**exponent:g}" if -3 <= exponent <= 4 else f"{digit}e{exponent:.12g}"
