"""`queuecli check`."""

from pathlib import Path
from typing import Any

import click

from queuecli.cli import console
from queuecli.cli.arguments import complete_scenario, scenarios_in
from queuecli.cli.command import Command
from queuecli.cli.output_flags import jobs_flag, output_flags, strict_flag, values_flag
from queuecli.cli.scenario_flags import scenario_flags, take_overrides
from queuecli.cli.status import Exit
from queuecli.errors import InputError


@click.command(
    cls=Command,
    short_help="Compare your own scenarios with their expected values.",
    examples=("check scenarios/", "check burst.yaml --rtol 1e-6 --format junit --output check.xml"),
)
@click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, shell_complete=complete_scenario
)
@scenario_flags("rtol")
@output_flags(diffs=True)
@values_flag()
@strict_flag()
@jobs_flag()
def check(paths: tuple[str, ...], jobs: int, **arguments: Any) -> Exit:
    """Run scenarios, and compare each with the CSV file that its `expected` key names. Exit 1 if
    a cell differs.

    A PATH is a scenario, or a folder that is searched for them. Make a baseline with a model
    command's --save-expected.
    """
    overrides = take_overrides(arguments)

    from queuecli.cli.output import Output
    from queuecli.cli.runner import Runner

    runner, output = Runner(), Output(**arguments)
    unchecked = []
    for path in paths:
        is_folder, start = Path(path).is_dir(), len(runner.scenarios)
        runner.load(scenarios_in(Path(path)) if is_folder else [path], overrides=overrides)
        if is_folder:
            unchecked += [found for found in runner.scenarios[start:] if not found.expected]
    output.check(runner.inputs(), compared=True)
    for scenario in unchecked:
        console.warn(f"{scenario.name} has no `expected` key, so it is not checked")
    skipped = set(map(id, unchecked))
    runner.scenarios = [scenario for scenario in runner.scenarios if id(scenario) not in skipped]
    if not runner.scenarios and not runner.batch.failures:
        raise InputError("nothing was checked; give a scenario an `expected` key")
    return output.deliver(runner.run(jobs, compare=True))
