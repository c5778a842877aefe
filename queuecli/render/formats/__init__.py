"""The output formats. A new one is a module here with a `write` function, and a line below."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from queuecli.render.batch import Batch, Options


class Format(NamedTuple):
    module: str
    suffix: str
    diffs_only: bool = False

    def write(self, batch: "Batch", options: "Options") -> Iterator[str]:
        """The output in pieces, so that a large one never has to be held whole."""
        pieces: Iterator[str] = import_module(f"{__name__}.{self.module}").write(batch, options)
        return pieces


FORMATS = {
    "table": Format("terminal", ".txt"),
    "csv": Format("csv", ".csv"),
    "json": Format("json", ".json"),
    "markdown": Format("markdown", ".md"),
    "latex": Format("latex", ".tex"),
    "junit": Format("junit", ".xml", diffs_only=True),
}
