"""The list of commands, and the one place where failures become exit statuses."""

import os
import sys
from collections.abc import Sequence

import click

from queuecli import __version__
from queuecli.cli import console
from queuecli.cli.command import write_examples
from queuecli.cli.commands.catalog import list_command, show
from queuecli.cli.commands.check import check
from queuecli.cli.commands.fit import fit
from queuecli.cli.commands.models import MODEL_COMMANDS
from queuecli.cli.commands.report import report
from queuecli.cli.commands.reproduce import reproduce
from queuecli.cli.commands.setup import COMPLETION_VARIABLE, completion, schema
from queuecli.cli.commands.solve import solve
from queuecli.cli.status import Exit

_COMMANDS: dict[str, Sequence[click.Command]] = {
    "Models": MODEL_COMMANDS,
    "Decisions": (solve, fit),
    "Tables and checks": (reproduce, check, report, list_command, show),
    "Set-up": (schema, completion),
}
_EXAMPLES = (
    "wait --service lognormal:scv=4 --rho 0.8",
    "busy-period --table 1",
    "reproduce",
    "wait -h",
)


class _Program(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for heading, commands in _COMMANDS.items():
            with formatter.section(heading):
                formatter.write_dl(
                    [(f"{c.name:{width}}", c.get_short_help_str(formatter.width)) for c in commands]
                )

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(_EXAMPLES, formatter)


@click.group(
    cls=_Program,
    commands=[command for commands in _COMMANDS.values() for command in commands],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, "--version", "-V", message="queuecli %(version)s")
def program() -> None:
    """Busy periods, waits and last departures of queues, far into the tail, each value with its
    error.

    Exit status: 0 fine, 1 a diff found differences, 2 bad input or any other failure, 3 see
    --strict.
    """


def run(arguments: list[str]) -> int:
    console.prepare()
    try:
        return _dispatch(arguments)
    except click.exceptions.Exit as done:
        return done.exit_code
    except BrokenPipeError:
        console.silence(sys.stdout)
        return Exit.OK
    except click.exceptions.NoArgsIsHelpError as bare:
        console.write([bare.format_message(), "\n"], sys.stderr)
    except click.UsageError as misuse:
        command = misuse.ctx.command_path if misuse.ctx else "queuecli"
        console.error(f"{misuse.format_message().rstrip('.')} (see '{command} -h')")
    except Exception as failure:
        console.error(console.explain(failure))
    return Exit.CANNOT_RUN


def _dispatch(arguments: list[str]) -> int:
    if instruction := os.environ.get(COMPLETION_VARIABLE):
        from click.shell_completion import shell_complete

        failed = shell_complete(program, {}, "queuecli", COMPLETION_VARIABLE, instruction)
        return Exit.CANNOT_RUN if failed else Exit.OK
    with program.make_context("queuecli", arguments) as context:
        return program.invoke(context) or Exit.OK
