"""Click commands whose help groups the options and ends with examples."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

Function = TypeVar("Function", bound=Callable[..., Any])


class Option(click.Option):
    def __init__(self, *args: Any, heading: str = "Options", **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.heading = heading


class Command(click.Command):
    def __init__(self, *args: Any, examples: Sequence[str], **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.examples = examples

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (entry := parameter.get_help_record(ctx)):
                groups.setdefault(getattr(parameter, "heading", "Options"), []).append(entry)
        for heading, entries in groups.items():
            with formatter.section(heading):
                formatter.write_dl(entries, col_max=26)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(self.examples, formatter)


def write_examples(examples: Sequence[str], formatter: click.HelpFormatter) -> None:
    """A long example continues on the next line as the shell would read it."""
    with formatter.section("Examples"):
        for example in examples:
            start, *options = example.split(" --")
            lines = [f"  queuecli {start}"]
            for option in options:
                if len(f"{lines[-1]} --{option} \\") > formatter.width:
                    lines[-1] += " \\"
                    lines.append("   ")
                lines[-1] += f" --{option}"
            formatter.write("\n".join(lines) + "\n")


def stacked(*decorators: Callable[[Function], Function]) -> Callable[[Function], Function]:
    """Several decorators as one, listed as they would be above a function."""

    def decorate(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate
