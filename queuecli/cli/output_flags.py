"""Flags that say where results go and how they look. `Output` takes them by name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from queuecli.cli.command import Function, Option, stacked
from queuecli.render.formats import FORMATS

FILE = click.Path(path_type=Path, readable=False)
_MOST_JOBS = 1024
_DIGITS = 10

_option = partial(click.option, cls=Option, heading="Output")


def output_flags(
    *, diffs: bool, digits: int = _DIGITS, output_help: str = "Write to FILE, whole or not at all."
) -> Callable[[Function], Function]:
    names = [name for name, known in FORMATS.items() if diffs or not known.diffs_only]
    return stacked(
        _option(
            "--format",
            "format_name",
            type=click.Choice(names, case_sensitive=False),
            metavar="NAME",
            help=f"{', '.join(names)}. Default: by the suffix of --output, or else table.",
        ),
        _option("--output", "-o", "path", type=FILE, metavar="FILE", help=output_help),
        digits_flag(digits),
        _option("--long", is_flag=True, help="One value a row, with its error and route."),
    )


def digits_flag(default: int) -> Callable[[Function], Function]:
    return _option(
        "--digits",
        type=click.IntRange(1, 17),
        default=default,
        metavar="N",
        help=f"The most digits to show; {default} by default.",
    )


def strict_flag() -> Callable[[Function], Function]:
    return _option("--strict", is_flag=True, help="Exit 3 if a value misses the tolerance.")


def values_flag() -> Callable[[Function], Function]:
    return _option(
        "--values/--no-values", default=None, help="Show every computed value beside the diff."
    )


def plot_flags() -> Callable[[Function], Function]:
    return stacked(
        _option("--plot", is_flag=True, help="Draw the curves in the terminal."),
        _option("--plot-file", type=FILE, metavar="FILE", help="Draw them as PNG, SVG or PDF."),
    )


def jobs_flag() -> Callable[[Function], Function]:
    return click.option(
        "--jobs",
        "-j",
        type=click.IntRange(1, _MOST_JOBS),
        default=1,
        metavar="N",
        help="Spread the cases over N processes.",
    )
