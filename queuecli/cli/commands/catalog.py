"""`queuecli list` and `queuecli show`."""

import sys

import click

from queuecli.cli import console
from queuecli.cli.arguments import complete_name
from queuecli.cli.command import Command
from queuecli.render.text import wrapped


@click.command("list", cls=Command, examples=("list", "list | grep blanc"))
def list_command() -> None:
    """List the bundled scenarios, with their models and titles."""
    from queuecli import bundled

    entries = [(name, *bundled.summary(name)) for name in bundled.names(in_text=True)]
    names, models = (max(len(entry[index]) for entry in entries) for index in (0, 1))
    lines = [f"{name:{names}}  {model:{models}}  {title}\n" for name, model, title in entries]
    # A pipe gets one line a scenario, however long, for grep and cut.
    if sys.stdout.isatty() and max(map(len, lines)) > console.width():
        lines = [
            f"{name:{names}}  {model}\n{wrapped(title, console.width(), '    ')}\n"
            for name, model, title in entries
        ]
    console.write(lines)


@click.command(cls=Command, examples=("show abate-whitt-1995/table1 > mine.yaml",))
@click.argument("name", shell_complete=complete_name)
def show(name: str) -> None:
    """Print a bundled scenario, as a start for your own."""
    from queuecli import bundled

    console.write([bundled.scenario_text(name)])
