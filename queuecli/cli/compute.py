"""What the model commands and `solve` share: compute, then compare or store, then show."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from queuecli.cli.command import Function, stacked
from queuecli.cli.output_flags import FILE
from queuecli.cli.scenario_flags import key_flag
from queuecli.cli.status import Exit


def comparison_flags() -> Callable[[Function], Function]:
    return stacked(
        click.option("--diff", is_flag=True, help="Compare with the scenario's stored values."),
        click.option("--expected", type=FILE, metavar="FILE", help="Compare with this CSV file."),
        key_flag("rtol"),
        click.option("--save-expected", type=FILE, metavar="FILE", help="Store a baseline."),
    )


def compute(
    model: str | None,
    sources: Sequence[str],
    overrides: dict[str, str],
    *,
    diff: bool,
    expected: Path | None,
    save_expected: Path | None,
    jobs: int,
    **looks: Any,
) -> Exit:
    """`model` is the command that was typed, or None for `solve`."""
    if len(sources) > 1 and (expected or save_expected):
        raise click.UsageError("--expected and --save-expected take one scenario at a time")
    compare = diff or expected is not None
    if "rtol" in overrides and not compare:
        raise click.UsageError("--rtol is for a comparison; add --diff or --expected FILE")
    if expected:
        overrides["expected"] = str(expected)

    from queuecli.cli import files
    from queuecli.cli.output import Output
    from queuecli.cli.runner import Runner

    runner, output = Runner(), Output(values=True, **looks)
    runner.load(sources or [None], model, overrides)
    output.check(runner.inputs(), compared=compare, also=save_expected)
    if save_expected:
        files.check_destination(save_expected, runner.inputs(with_expected=compare))
    batch = runner.run(jobs, compare=compare, solve=model is None)
    if save_expected and batch.tables and not batch.failures:
        from queuecli.studies.check import baseline_text

        files.write_text(save_expected, [baseline_text(batch.tables[0], save_expected)])
    return output.deliver(batch)
