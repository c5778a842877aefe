"""`queuecli solve`."""

from typing import Any

import click

from queuecli.cli.arguments import complete_scenario
from queuecli.cli.command import Command
from queuecli.cli.compute import comparison_flags, compute
from queuecli.cli.output_flags import jobs_flag, output_flags, strict_flag
from queuecli.cli.scenario_flags import scenario_flags, sweep_flag, take_overrides
from queuecli.cli.status import Exit

_EXAMPLE = (
    "solve --model wait --service lognormal:mean=0.02,scv=2 --for arrival_rate "
    "--quantity quantile --at 0.99 --target 0.25"
)


@click.command(
    cls=Command,
    short_help="The largest load, or slowest service, that meets a target.",
    examples=(
        _EXAMPLE,
        "solve --model busy-period --service exponential --arrival-rate 2 --for service.mean "
        "--quantity ccdf --at 10 --target 0.001",
    ),
)
@click.argument("source", metavar="[SCENARIO]", required=False, shell_complete=complete_scenario)
@scenario_flags(
    *("solve.for", "solve.quantity", "solve.at", "solve.target", "model", "service"),
    *("rho", "arrival_rate", "one_minus_rho", "interarrival", "discipline", "variable"),
    *("given_wait", "initial_customers", "initial_work", "horizon", "rates"),
    *("times", "counts", "probabilities", "tail_probabilities", "orders", "quantities"),
    *("methods", "tolerance", "bootstrap", "seed", "title", "servers"),
)
@sweep_flag()
@output_flags(diffs=True)
@strict_flag()
@comparison_flags()
@jobs_flag()
def solve(source: str | None, **arguments: Any) -> Exit:
    """Find the value of one key at which a quantile, a tail probability or a mean meets a target,
    and show the result there. If no value does, show the nearest and exit 2.

    The SCENARIO holds the model and its `solve` key. Flags override it, or stand in for it; with
    flags alone, the model is wait unless --model says otherwise.
    """
    overrides = take_overrides(arguments)
    if source is None:
        if not overrides:
            raise click.UsageError(f"give a scenario or flags, as in: queuecli {_EXAMPLE}")
        overrides = {"model": "wait", **overrides}
    return compute(None, [source] if source else [], overrides, **arguments)
