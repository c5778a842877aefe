"""Phrases that the readers' messages share."""

from collections.abc import Sequence

_SHOWN_CHARACTERS = 40


def quoted(text: str) -> str:
    """A user's text, cut short and with its control characters escaped."""
    text = text.strip()
    return repr(text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "...")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], most: int = 12) -> str:
    return ", ".join(items[:most]) + (", ..." if len(items) > most else "")


class Tally:
    """How often something occurred, and on which lines it first did."""

    KEPT = 5

    def __init__(self) -> None:
        self.count = 0
        self.lines: list[int] = []

    def add(self, line: int) -> None:
        self.count += 1
        if len(self.lines) <= self.KEPT and line not in self.lines:
            self.lines.append(line)

    def __bool__(self) -> bool:
        return self.count > 0

    def describe(self, noun: str, relation: str = "") -> str:
        """As in "2 empty cells (lines 4, 9)"."""
        lines = listed([str(line) for line in self.lines], self.KEPT)
        return f"{counted(self.count, noun)} ({relation}line{'s' * (len(self.lines) > 1)} {lines})"
