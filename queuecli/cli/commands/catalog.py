"""`queuecli list` and `queuecli show`."""

import click

from queuecli.cli import console
from queuecli.cli.arguments import complete_name
from queuecli.cli.command import Command
from queuecli.render.text import wrapped


@click.command("list", cls=Command, examples=("list", "list | grep blanc"))
def list_command() -> None:
    """List the bundled scenarios, with their models and titles."""
    from queuecli import bundled

    names = bundled.names(in_text=True)
    column, width = max(map(len, names)), console.width()
    for name in names:
        model, title = bundled.summary(name)
        console.write([f"{name:{column}}  {model}\n", wrapped(title, width, "    "), "\n"])


@click.command(cls=Command, examples=("show abate-whitt-1995/table1 > mine.yaml",))
@click.argument("name", shell_complete=complete_name)
def show(name: str) -> None:
    """Print a bundled scenario, as a start for your own."""
    from queuecli import bundled

    console.write([bundled.scenario_text(name)])
