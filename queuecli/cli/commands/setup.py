"""`queuecli schema` and `queuecli completion`: what editors and shells need to know."""

import click

from queuecli.cli import console
from queuecli.cli.command import Command

COMPLETION_VARIABLE = "_QUEUECLI_COMPLETE"


@click.command(cls=Command, examples=("schema > scenario.schema.json",))
def schema() -> None:
    """Print the JSON Schema of a scenario, for editors."""
    import json

    from queuecli.scenarios.schema import json_schema

    console.write([json.dumps(json_schema(), indent=2), "\n"])


@click.command(
    cls=Command,
    examples=(
        "completion bash >> ~/.bashrc",
        "completion zsh >> ~/.zshrc",
        "completion fish > ~/.config/fish/completions/queuecli.fish",
    ),
)
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that completes commands in a shell."""
    from click.shell_completion import BashComplete, FishComplete, ZshComplete

    script = {"bash": BashComplete, "zsh": ZshComplete, "fish": FishComplete}[shell]
    program = context.find_root().command
    console.write([script(program, {}, "queuecli", COMPLETION_VARIABLE).source(), "\n"])
