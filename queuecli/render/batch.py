"""What a format is given: the outcome of a command, and the user's wishes for its looks."""

from dataclasses import dataclass, field
from typing import NamedTuple

from queuecli.tables.table import Table
from queuecli.tables.verdict import Diff, Verdict


class Failure(NamedTuple):
    """A scenario that could not be run."""

    name: str
    message: str


@dataclass
class Batch:
    """The tables of one command; if they were `compared` with stored values, their diffs too."""

    tables: list[Table] = field(default_factory=list)
    diffs: list[Diff] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    compared: bool = False

    def count(self, verdict: Verdict) -> int:
        return sum(diff.count(verdict) for diff in self.diffs)


@dataclass(frozen=True, kw_only=True)
class Options:
    digits: int = 10  # the most significant digits that a format for people shows
    long: bool = False  # one value a row, with its error and route
    values: bool = True  # whether a diff shows its whole table, or only the cells that stand out
    width: int = 80
    color: bool = False
    encoding: str = "utf-8"
