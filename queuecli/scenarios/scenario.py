"""A scenario that has been read and checked."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from queuecli.errors import InputError
from queuecli.scenarios.changes import Change, Settings, applied, origin
from queuecli.scenarios.entry import Entry
from queuecli.scenarios.request import Request


class Variant(NamedTuple):
    """One of `cases`, at one point of `sweep`."""

    name: str | None  # as its records carry it
    labels: tuple[str, ...]  # one for each of the scenario's `variant_headers`
    changes: tuple[Change, ...]
    request: Request


class Case(NamedTuple):
    """One distribution to compute: a variant under one discipline."""

    variant: int
    discipline: str | None


@dataclass(frozen=True, kw_only=True)
class Scenario:
    name: str  # a bundled name, or the file as the user gave it
    model: str
    bundled: bool
    root: Entry  # the place of what is missing
    changes: tuple[Change, ...]  # of the file and the flags
    settings: Settings  # what those changes come to
    variant_headers: tuple[str, ...]
    variants: tuple[Variant, ...]
    cases: tuple[Case, ...]
    warnings: tuple[str, ...] = ()

    @property
    def title(self) -> str | None:
        return self.settings.get("title")

    @property
    def citation(self) -> str | None:
        return self.settings.get("citation")

    @property
    def expected(self) -> Path | None:
        return self.settings.get("expected")

    @property
    def rtol(self) -> float | None:
        return self.settings.get("rtol")

    @property
    def goal(self) -> dict[str, Any] | None:
        return self.settings.get("solve")

    @property
    def files(self) -> tuple[Path, ...]:
        """The data files that any case reads."""
        own = {id(change): change for variant in self.variants for change in variant.changes}
        inputs = [change for change in (*self.changes, *own.values()) if change.key != "expected"]
        return tuple(dict.fromkeys(_files_in([change.value for change in inputs])))

    @property
    def requests(self) -> list[Request]:
        """The variants' requests, each once: the points of a sweep share theirs."""
        return list({id(variant.request): variant.request for variant in self.variants}.values())

    def settings_of(self, case: Case) -> Settings:
        settings = applied(self.settings, self.variants[case.variant].changes)
        return {**settings, "discipline": case.discipline} if case.discipline else settings

    def entry_of(self, key: str | None, case: Case | None = None) -> Entry:
        """Where a dotted key is given, for one case if the case sets it."""
        own = self.variants[case.variant].changes if case else ()
        return (origin(self.changes + own, key) if key else None) or self.root

    def located(self, error: InputError, case: Case | None = None) -> InputError:
        """The same kind of error, with the file, the line and the case in its message."""
        name = self.variants[case.variant].name if case else None
        of_case = "" if name is None else f"in case {name!r}, "
        return type(error)(f"{self.entry_of(error.key, case).place}: {of_case}{error}")


def _files_in(value: object) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _files_in(part)
