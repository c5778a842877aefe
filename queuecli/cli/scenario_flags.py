"""Flags that set a scenario's keys. Their text goes to the scenario reader unparsed."""

from collections.abc import Callable
from typing import Any, NamedTuple

import click

from queuecli.cli.command import Function, Option, stacked


class Flag(NamedTuple):
    metavar: str | None  # None for a switch
    help: str | None  # None hides the flag
    name: str | None = None  # where it is not the key's


_LIST = "LIST"
FLAGS = {
    "model": Flag("NAME", "The model's command, such as wait or busy-period."),
    "service": Flag("LAW", "Such as gamma:shape=0.5,mean=2 or samples:file=jobs.csv,column=time."),
    "rho": Flag("X", "The load: arrival rate times mean service time."),
    "arrival_rate": Flag("X", "Arrivals in a unit of time."),
    "one_minus_rho": Flag("X", "1 - rho, for a load very near 1."),
    "interarrival": Flag("LAW", "Times between arrivals, if they are not Poisson."),
    "variable": Flag("NAME", "The variable to compute, from those named above."),
    "discipline": Flag(_LIST, "fifo, lifo, random, preemptive-lifo."),
    "given_wait": Flag(None, "Count only the customers who have to wait."),
    "initial_customers": Flag("N", "Customers present at the start."),
    "initial_work": Flag("X", "Work present at the start."),
    "horizon": Flag("X", "How long arrivals last; inf for the steady state."),
    "rates": Flag("SPEC", "Arrival counts: file=counts.csv,time_column=time,count_column=n."),
    "times": Flag(_LIST, "Times t for P(X > t), such as 1,10."),
    "counts": Flag(_LIST, "Counts n for P(N > n)."),
    "probabilities": Flag(_LIST, "Levels of quantiles, such as 0.5,0.99."),
    "tail_probabilities": Flag(_LIST, "Quantiles by their tail, such as 1e-12."),
    "orders": Flag(_LIST, "Orders of moments."),
    "quantities": Flag(_LIST, "What to compute, such as cdf,pdf,mean."),
    "methods": Flag(_LIST, "exact, and approximations by name."),
    "relative_errors": Flag(None, "Show each approximation's error relative to exact."),
    "tolerance": Flag("X", "The relative error above which a value is marked."),
    "bootstrap": Flag("N", "Resample measured times N times, for an interval."),
    "seed": Flag("N", "The seed of --bootstrap."),
    "title": Flag("TEXT", "The table's title."),
    "rtol": Flag("X", "In a diff, pass a cell within this relative error."),
    "servers": Flag("N", None),  # so that the reader can say why there is no such key
    "solve.for": Flag("KEY", "The key to solve for, such as rho or service.mean.", "for"),
    "solve.quantity": Flag("NAME", "What must meet the target: quantile, ccdf, mean.", "quantity"),
    "solve.at": Flag("X", "That quantity's probability or time.", "at"),
    "solve.target": Flag("X", "The value that it must have.", "target"),
}


def scenario_flags(*keys: str) -> Callable[[Function], Function]:
    """The flags of these keys, and --set for any other."""
    return stacked(
        *map(key_flag, keys),
        _pair_flag("set", "KEY=VALUE", "Set any key, such as service.shape=2."),
    )


def key_flag(key: str) -> Callable[[Function], Function]:
    metavar, help_text, name = FLAGS[key]
    return click.option(
        "--" + (name or key).replace("_", "-"),
        _parameter(key),
        cls=Option,
        heading="Scenario",
        metavar=metavar,
        help=help_text,
        hidden=help_text is None,
        is_flag=None if metavar else True,  # False would make the value optional
        multiple=metavar is not None,
    )


def sweep_flag() -> Callable[[Function], Function]:
    return _pair_flag("sweep", "KEY=LIST", "Run a case for each value, such as rho=0.5,0.9.")


def take_overrides(arguments: dict[str, Any]) -> dict[str, str]:
    """Remove the scenario flags from a command's arguments, and give their text by dotted key."""
    overrides = {}
    for key, flag in FLAGS.items():
        given = arguments.pop(_parameter(key), None)
        if given is True:
            overrides[key] = "true"
        elif given:
            overrides[key] = ",".join(given) if flag.metavar == _LIST else given[-1]
    for name, prefix in (("set", ""), ("sweep", "sweep.")):
        for pair in arguments.pop(_parameter(name), ()):
            key, equals, value = pair.partition("=")
            if not equals or not key.strip():
                raise click.UsageError(f"--{name} takes KEY=VALUE, such as rho=0.5, not {pair!r}")
            overrides[prefix + key.strip()] = value
    return overrides


def _pair_flag(name: str, metavar: str, help_text: str) -> Callable[[Function], Function]:
    return click.option(
        f"--{name}",
        _parameter(name),
        cls=Option,
        heading="Scenario",
        metavar=metavar,
        multiple=True,
        help=help_text,
    )


def _parameter(key: str) -> str:
    return "key_" + key.replace(".", "_")
