"""A progress bar on standard error, for a terminal only and for long work only."""

import sys
import time
from typing import TYPE_CHECKING, Self

from queuecli.render.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.7
_REDRAW_SECONDS = 0.1


class ProgressBar:
    """Call it with the steps done and the steps in all. It leaves nothing on the screen."""

    def __init__(self, label: str) -> None:
        self._label = printable(label)
        self._bar: Progress | None = None
        self._wanted = sys.stderr.isatty()
        self._next_draw = time.monotonic() + _QUIET_SECONDS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar:
            self._bar.stop()

    def __call__(self, done: int, total: int) -> None:
        if not self._wanted or time.monotonic() < self._next_draw:
            return
        if self._bar is None:
            self._bar = self._new_bar()
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], completed=done, total=total, refresh=True)
        self._next_draw = time.monotonic() + _REDRAW_SECONDS

    def _new_bar(self) -> "Progress":
        from rich import progress
        from rich.console import Console

        bar = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,  # its thread would be unsafe in a process that forks workers
            redirect_stdout=False,
        )
        bar.add_task(self._label)
        return bar
