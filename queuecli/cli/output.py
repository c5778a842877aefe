"""Sends a batch where the flags say, and decides the exit status."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from queuecli.cli import console, files
from queuecli.cli.remarks import remark_on, remark_on_values
from queuecli.cli.status import Exit
from queuecli.errors import InputError
from queuecli.render import plots
from queuecli.render.batch import Batch, Options
from queuecli.render.formats import FORMATS, Format
from queuecli.tables.verdict import Verdict

if TYPE_CHECKING:
    from queuecli.render.plots.chart import Chart

_NO_CURVE = "there is no curve to plot; ask for two or more times, or sweep a key"


@dataclass(kw_only=True)
class Output:
    format_name: str | None = None
    path: Path | None = None
    digits: int = Options.digits
    long: bool = False
    values: bool | None = None
    strict: bool = False
    plot: bool = False
    plot_file: Path | None = None

    def __post_init__(self) -> None:
        if self.path in (Path("-"), Path("/dev/stdout")):
            self.path = None

    @property
    def format(self) -> Format:
        if self.format_name:
            return FORMATS[self.format_name]
        suffix = self.path.suffix.lower() if self.path else None
        return next((f for f in FORMATS.values() if f.suffix == suffix), FORMATS["table"])

    @property
    def fills_stdout_with_markup(self) -> bool:
        """Whether anything more on standard output would spoil it for a program."""
        return self.path is None and self.format is not FORMATS["table"]

    def check(self, inputs: Sequence[Path], *, compared: bool, also: Path | None = None) -> None:
        """Refuse before any work what would fail after it. `also` is a further file to write."""
        if self.format.diffs_only and not compared:
            raise InputError("junit reports a diff; add --diff, or choose another --format")
        destinations = [path for path in (self.path, self.plot_file) if path]
        for path in destinations:
            files.check_destination(path, inputs)
        destinations += [also] if also else []
        if len({path.resolve() for path in destinations}) < len(destinations):
            raise InputError("two outputs would go to the same file; give each its own")
        plots.check_available(in_terminal=self.plot, file=self.plot_file)

    def options(self, stream: TextIO | None = None) -> Options:
        """For a stream; or for a file, whose bytes depend on no terminal."""
        options = Options(digits=self.digits, long=self.long, values=bool(self.values))
        if stream is None:
            return options
        encoding = stream.encoding or options.encoding
        color = console.wants_color(stream)
        return replace(options, width=console.width(), color=color, encoding=encoding)

    def deliver(self, batch: Batch) -> Exit:
        charts = self._charts(batch)
        # JUnit is read for its errors too, so it is written even if nothing ran.
        if batch.tables or self.format.diffs_only:
            self._write(batch)
        if self.format is FORMATS["csv"] and not self.long:
            remark_on_values(batch)
        status = self.conclude(batch)
        if charts:
            self._draw(charts)
        return status

    def conclude(self, batch: Batch) -> Exit:
        """Print the warnings and errors, and give the status that they call for."""
        missed = remark_on(batch)
        if batch.failures:
            return Exit.CANNOT_RUN
        if batch.count(Verdict.DIFFERS):
            return Exit.DIFFERS
        return Exit.INACCURATE if missed and self.strict else Exit.OK

    def _write(self, batch: Batch) -> None:
        if self.path:
            files.write_text(self.path, self.format.write(batch, self.options()))
        else:
            console.write(self.format.write(batch, self.options(sys.stdout)))

    def _charts(self, batch: Batch) -> list["Chart"]:
        """With nothing to draw, a terminal can do without; a file that was asked for cannot."""
        if not batch.tables or not (self.plot or self.plot_file):
            return []
        from queuecli.render.plots.chart import chart_of

        charts = [chart for table in batch.tables if (chart := chart_of(table))]
        if not charts and self.plot_file:
            raise InputError(_NO_CURVE)
        if not charts:
            console.warn(_NO_CURVE)
        return charts

    def _draw(self, charts: Sequence["Chart"]) -> None:
        if self.plot:
            from queuecli.render.plots.terminal import draw

            stream = sys.stderr if self.fills_stdout_with_markup else sys.stdout
            console.write((f"\n{draw(chart, self.options(stream))}" for chart in charts), stream)
        if self.plot_file:
            from queuecli.render.plots.picture import picture

            files.write_bytes(self.plot_file, [picture(charts, self.plot_file.suffix)])
