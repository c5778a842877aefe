"""`queuecli reproduce`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from queuecli.cli.arguments import complete_name
from queuecli.cli.command import Command
from queuecli.cli.output_flags import jobs_flag, output_flags, plot_flags, strict_flag, values_flag
from queuecli.cli.status import Exit
from queuecli.errors import InputError
from queuecli.render.formats import FORMATS

if TYPE_CHECKING:
    from queuecli.cli.output import Output
    from queuecli.render.batch import Batch


@click.command(
    cls=Command,
    short_help="Compute the papers' tables, and account for each cell.",
    examples=(
        "reproduce",
        "reproduce abate-whitt-1995/table4",
        "reproduce blanc-2002 --format latex --output tables",
        "reproduce --format junit --output reproduce.xml",
    ),
)
@click.argument("names", metavar="[NAME]...", nargs=-1, shell_complete=complete_name)
@click.option("--in-text", is_flag=True, help="Add the figures quoted in the papers' text.")
@jobs_flag()
@output_flags(
    diffs=True,
    output_help="A folder, to get every table as a file; or a file with a format's suffix, "
    "to get the diff.",
)
@values_flag()
@plot_flags()
@strict_flag()
def reproduce(names: tuple[str, ...], in_text: bool, jobs: int, **looks: Any) -> Exit:
    """Compute the bundled tables, and compare each cell with the printed figure and with its
    reference value. Known errata are shown, and are not differences.

    A NAME is a paper or one of its tables, as `queuecli list` shows them. The default is all.
    """
    from queuecli import bundled

    selected = bundled.select(names, in_text=in_text)

    from queuecli.cli.output import Output
    from queuecli.cli.runner import Runner

    runner, output = Runner(), Output(**looks)
    if output.values is None:
        output.values = len(selected) == 1
    folder = output.path if output.path and _is_folder(output.path) else None
    printed = replace(output, path=None, format_name=None) if folder else output
    runner.load(selected)
    printed.check(runner.inputs(), compared=True)
    batch = runner.run(jobs, compare=True)
    if folder:
        _write_each(batch, folder, replace(output, path=None))
    return printed.deliver(batch)


def _is_folder(path: Path) -> bool:
    if path.exists():
        return path.is_dir()
    return path.suffix.lower() not in {known.suffix for known in FORMATS.values()}


def _write_each(batch: "Batch", folder: Path, output: "Output") -> None:
    """One file a table, as <folder>/<paper>/<table>.<suffix>."""
    from queuecli.cli import files
    from queuecli.render.batch import Batch

    chosen = output.format
    for diff in batch.diffs:
        path = folder / (diff.table.name + chosen.suffix)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {path.parent}: {error.strerror}") from None
        single = Batch([diff.table], [diff], compared=chosen.diffs_only)
        files.write_text(path, chosen.write(single, output.options()))
