"""`queuecli report`."""

import sys
from pathlib import Path

import click

from queuecli import __version__
from queuecli.cli import console
from queuecli.cli.arguments import complete_scenario, scenarios_in
from queuecli.cli.command import Command
from queuecli.cli.output_flags import FILE, digits_flag, jobs_flag, strict_flag
from queuecli.cli.status import Exit


@click.command(
    cls=Command,
    short_help="One HTML page of tables, diffs, errata and plots.",
    examples=("report", "report blanc-2002 --output blanc.html", "report burst.yaml scenarios/"),
)
@click.argument("sources", metavar="[SCENARIO]...", nargs=-1, shell_complete=complete_scenario)
@click.option(
    "--output",
    "-o",
    "path",
    type=FILE,
    metavar="FILE",
    help="The page; - for standard output. Default: report.html, or standard output if piped.",
)
@click.option("--title", metavar="TEXT", default="queuecli report", help="The page's title.")
@jobs_flag()
@digits_flag(default=6)
@strict_flag()
def report(
    sources: tuple[str, ...], path: Path | None, title: str, jobs: int, digits: int, strict: bool
) -> Exit:
    """Write one page that needs no other file: each table with its errata marked and explained, a
    plot, the citation, and the versions used.

    A SCENARIO is a YAML file, a folder of them, a bundled paper or a bundled name. The default is
    all the bundled tables.
    """
    from queuecli import bundled
    from queuecli.cli import files
    from queuecli.cli.output import Output
    from queuecli.cli.runner import Runner
    from queuecli.render.report.page import page

    default = Path("report.html") if sys.stdout.isatty() else None
    runner, output = Runner(), Output(path=path or default, digits=digits, strict=strict)
    runner.load([name for source in sources for name in _expanded(source)] or bundled.names())
    if output.path:
        files.check_destination(output.path, runner.inputs())
    batch = runner.run(jobs, compare=None)
    pieces = page(batch, title=title, digits=digits, version=__version__)
    if batch.tables and output.path:
        files.write_text(output.path, pieces)
        console.note(f"wrote {output.path}")
    elif batch.tables:
        console.write(pieces)
    return output.conclude(batch)


def _expanded(source: str) -> list[str]:
    from queuecli import bundled

    if Path(source).is_dir():
        return scenarios_in(Path(source))
    tables = [name for name in bundled.names() if name.startswith(source.rstrip("/") + "/")]
    return tables or [source]
