"""The model commands. They differ only in their words and flags, so each is an entry below."""

from typing import Any, NamedTuple

import click

from queuecli.cli.arguments import complete_scenario
from queuecli.cli.command import Command, Option
from queuecli.cli.compute import comparison_flags, compute
from queuecli.cli.output_flags import jobs_flag, output_flags, plot_flags, strict_flag
from queuecli.cli.scenario_flags import scenario_flags, sweep_flag, take_overrides
from queuecli.cli.status import Exit


class _Model(NamedTuple):
    summary: str
    details: str
    keys: tuple[str, ...]
    examples: tuple[str, ...]


_LOAD = ("rho", "arrival_rate", "one_minus_rho")
_POINTS = ("times", "probabilities", "tail_probabilities", "orders", "quantities")
_METHODS = ("methods", "relative_errors", "tolerance", "bootstrap", "seed", "title", "servers")
_WAIT_KEYS = (*_LOAD, "discipline", "variable", "given_wait")
_WAIT_DETAILS = (
    "Variables: wait, response. Methods: exact, asymptotic-normal, heavy-traffic, "
    "standard-asymptotic, catalan."
)

_MODELS = {
    "wait": _Model(
        "The M/G/1 wait or response time, under four disciplines.",
        f"The default discipline is fifo. {_WAIT_DETAILS}",
        _WAIT_KEYS,
        (
            "wait --service lognormal:mean=0.2,scv=4 --arrival-rate 4 --probabilities 0.999",
            "wait --service exponential --rho 0.8 --discipline fifo,lifo --times 1,10,50",
        ),
    ),
    "lifo": _Model(
        "The M/G/1 wait under last in, first out.",
        _WAIT_DETAILS,
        _WAIT_KEYS,
        ("lifo --service gamma:shape=0.5 --rho 0.75 --times 1,10,100", "lifo --table 1 --diff"),
    ),
    "busy-period": _Model(
        "How long the server stays busy, or takes to clear a backlog.",
        "Variables: length, number-served, time-to-empty. Methods: exact, inverse-gaussian, "
        "asymptotic-normal, heavy-traffic, standard-asymptotic, refined-2, refined-3, "
        "expansion-1 to expansion-3, kraemer-langenbach-belz, kendall, substitution.",
        (*_LOAD, "interarrival", "variable", "initial_customers", "initial_work", "counts"),
        (
            "busy-period --service erlang:shape=4 --rho 0.5 --times 1,10,2000",
            "busy-period --service exponential --rho 0.8 --initial-customers 1000",
            "busy-period --table 1 --diff",
        ),
    ),
    "explicit-wait": _Model(
        "The M/G/1 FIFO wait in closed form, for long-tailed service.",
        "The service law is emig, or a mixture of them. Variables: wait, service, excess. "
        "Methods: exact, inversion, one-term, two-term, heavy-traffic.",
        (*_LOAD, "variable"),
        ("explicit-wait --service emig:mu=2 --rho 0.5 --times 1,100 --methods exact,one-term",),
    ),
    "last-departure": _Model(
        "From the end of arrivals until the last customer leaves.",
        "Every customer has a server. Methods: exact, transient, steady-state, two-moment, "
        "two-moment-fine, between, minimum, item-by-item.",
        ("arrival_rate", "horizon", "rates"),
        (
            "last-departure --service lomax:shape=4 --arrival-rate 8 --horizon 4",
            "last-departure --table 2",
        ),
    ),
}
_SCENARIOS = (
    "A SCENARIO is a YAML file, - for standard input, or a bundled name. Flags override its keys, "
    "or stand in for it. With no points asked for, the result is the mean, the variance and the "
    "50, 90, 99 and 99.9% points."
)


def _command(name: str, model: _Model) -> click.Command:
    @click.command(
        name,
        cls=Command,
        help=f"{model.summary}\n\n{_SCENARIOS}\n\n{model.details}",
        short_help=model.summary,
        examples=model.examples,
    )
    @click.argument("sources", metavar="[SCENARIO]...", nargs=-1, shell_complete=complete_scenario)
    @click.option(
        "--table",
        "numbers",
        cls=Option,
        heading="Scenario",
        type=int,
        multiple=True,
        metavar="N",
        help="Table N of the model's main paper.",
    )
    @scenario_flags("service", *model.keys, *_POINTS, *_METHODS)
    @sweep_flag()
    @output_flags(diffs=True)
    @plot_flags()
    @strict_flag()
    @comparison_flags()
    @jobs_flag()
    def command(sources: tuple[str, ...], numbers: tuple[int, ...], **arguments: Any) -> Exit:
        from queuecli import bundled

        overrides = take_overrides(arguments)
        sources += tuple(bundled.table_name(name, number) for number in numbers)
        if not sources and not overrides:
            raise click.UsageError(f"give a scenario or flags, as in: queuecli {model.examples[0]}")
        return compute(name, sources, overrides, **arguments)

    return command


MODEL_COMMANDS = [_command(name, model) for name, model in _MODELS.items()]
