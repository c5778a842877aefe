"""Loads and runs several scenarios, so that a bad one does not stop the others."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from queuecli import bundled
from queuecli.cli import console, files
from queuecli.errors import InputError
from queuecli.render.batch import Batch, Failure
from queuecli.render.progress import ProgressBar
from queuecli.scenarios.load import load_scenario
from queuecli.scenarios.scenario import Scenario
from queuecli.studies.run import run_scenario
from queuecli.tables.table import Table
from queuecli.tables.verdict import Diff

_STANDARD_INPUT = Path("/dev/stdin")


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
                self._sources += files.named_in(Path(source))

    def inputs(self, *, with_expected: bool = True) -> list[Path]:
        """The files that these scenarios read."""
        paths = self._sources + [path for scenario in self.scenarios for path in scenario.files]
        if with_expected:
            paths += [s.expected for s in self.scenarios if s.expected]
        return paths

    def run(self, jobs: int, *, compare: bool | None = False, solve: bool | None = None) -> Batch:
        """None leaves a choice to each scenario, by whether it has `expected`, or `solve`."""
        self.batch.compared = bool(compare)
        for scenario in self.scenarios:
            with self._recording_failure(scenario.name):
                if compare and not scenario.expected:
                    raise InputError(
                        "there are no stored values to compare with; save some with "
                        "--save-expected FILE, and name that file in the scenario's `expected` key"
                    )
                table = self._table(scenario, jobs, bool(scenario.goal) if solve is None else solve)
                if compare is not False and scenario.expected:
                    self.batch.diffs.append(_compared(table, scenario))
                self.batch.tables.append(table)
        return self.batch

    def _table(self, scenario: Scenario, jobs: int, solve: bool) -> Table:
        with ProgressBar(scenario.name) as progress:
            if not solve:
                return run_scenario(scenario, jobs=jobs, progress=progress)
            from queuecli.studies.solve import solve_scenario

            table, shortfall = solve_scenario(scenario, jobs=jobs, progress=progress)
        if shortfall:
            self._record(scenario.name, shortfall)
        return table

    @contextmanager
    def _recording_failure(self, name: str | None) -> Iterator[None]:
        try:
            yield
        except Exception as failure:
            self._record(name, console.explain(failure))

    def _record(self, name: str | None, message: str) -> None:
        if name and self._sources and name != "-" and name not in message:
            message = f"{name}: {message}"
        self.batch.failures.append(Failure(name or "flags", message))


def _compared(table: Table, scenario: Scenario) -> Diff:
    from queuecli.studies.check import diff_table

    assert scenario.expected
    return diff_table(table, bundled.stored_values(scenario.expected), rtol=scenario.rtol)
