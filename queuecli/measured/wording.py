"""Phrases that the readers' messages share."""

from collections.abc import Sequence

_SHOWN_CHARACTERS = 40
_SHOWN_ITEMS = 12


def quoted(text: str) -> str:
    """A user's text, cut short and with its control characters escaped."""
    text = text.strip()
    return repr(text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(items: Sequence[str]) -> str:
    return ", ".join(items[:_SHOWN_ITEMS]) + (", ..." if len(items) > _SHOWN_ITEMS else "")


class Tally:
    """How often something occurred, and on which lines it first did."""

    KEPT = 5

    def __init__(self) -> None:
        self.count = 0
        self.lines: list[int] = []

    def add(self, line: int) -> None:
        self.count += 1
        if self.count <= self.KEPT:
            self.lines.append(line)

    def __bool__(self) -> bool:
        return self.count > 0

    def describe(self, noun: str, relation: str = "") -> str:
        """As in "2 empty cells (lines 4, 9)"."""
        lines = ", ".join(map(str, self.lines)) + (", ..." if self.count > self.KEPT else "")
        return f"{counted(self.count, noun)} ({relation}line{'s' * (self.count > 1)} {lines})"
