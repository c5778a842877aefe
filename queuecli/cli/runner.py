"""Loads and runs several scenarios, so that a bad one does not stop the others."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from queuecli import limits
from queuecli.cli import console
from queuecli.errors import InputError
from queuecli.render.batch import Batch, Failure
from queuecli.render.progress import ProgressBar
from queuecli.scenarios.load import load_scenario
from queuecli.scenarios.scenario import Scenario
from queuecli.studies.run import run_scenario
from queuecli.tables.table import Table
from queuecli.tables.verdict import Diff

_STANDARD_INPUT = Path("/dev/stdin")
_NAMED_FILE = re.compile(r"""(?:file|expected)["']?\s*[:=] *["']?([^"',}#\r\n]+)""", re.IGNORECASE)


@dataclass
class Runner:
    batch: Batch = field(default_factory=Batch)
    scenarios: list[Scenario] = field(default_factory=list)
    _sources: list[Path] = field(default_factory=list)

    def load(
        self,
        sources: Sequence[str | None],
        command: str | None = None,
        overrides: Mapping[str, str] | None = None,
    ) -> None:
        """A source is a file, "-", a bundled name, or None for flags alone."""
        for source in sources:
            if source:
                self._sources.append(_STANDARD_INPUT if source == "-" else Path(source))
            loaded = len(self.scenarios)
            with self._recording_failure(source):
                self.scenarios.append(load_scenario(source, command=command, overrides=overrides))
            if source and len(self.scenarios) == loaded:
                self._sources += _files_named_in(Path(source))

    def inputs(self, *, with_expected: bool = True) -> list[Path]:
        """The files that these scenarios read."""
        paths = self._sources + [path for scenario in self.scenarios for path in scenario.files]
        if with_expected:
            paths += [Path(str(s.expected)) for s in self.scenarios if s.expected]
        return paths

    def run(self, jobs: int, *, compare: bool | None = False) -> Batch:
        """With `compare` None, compare just the scenarios that have stored values."""
        self.batch.compared = bool(compare)
        for scenario in self.scenarios:
            with self._recording_failure(scenario.name):
                if compare and not scenario.expected:
                    raise InputError(
                        "there are no stored values to compare with; save some with "
                        "--save-expected FILE, and name that file in the scenario's `expected` key"
                    )
                with ProgressBar(scenario.name) as progress:
                    table = run_scenario(scenario, jobs=jobs, progress=progress)
                if compare is not False and scenario.expected:
                    self.batch.diffs.append(_compared(table, scenario))
                self.batch.tables.append(table)
        return self.batch

    @contextmanager
    def _recording_failure(self, name: str | None) -> Iterator[None]:
        try:
            yield
        except Exception as failure:
            message = console.explain(failure)
            if name and self._sources and name != "-" and name not in message:
                message = f"{name}: {message}"
            self.batch.failures.append(Failure(name or "flags", message))


def _files_named_in(broken: Path) -> list[Path]:
    """A guess at the files of a scenario that does not load, so that no output replaces them."""
    with suppress(OSError, ValueError):
        if broken.is_file() and broken.stat().st_size <= limits.SCENARIO_BYTES:
            # Without its zero bytes, UTF-16 reads well enough for this.
            text = broken.read_bytes().replace(b"\0", b"").decode(errors="replace")
            named = [broken.parent / name.strip() for name in _NAMED_FILE.findall(text)]
            return [path for path in named if os.path.isfile(path)]  # noqa: PTH113 (never raises)
    return []


def _compared(table: Table, scenario: Scenario) -> Diff:
    from queuecli.studies.check import diff_table

    return diff_table(table, Path(str(scenario.expected)), rtol=scenario.rtol)
