"""`queuecli fit`."""

import sys
from pathlib import Path
from typing import Any

import click

from queuecli.cli import console
from queuecli.cli.command import Command
from queuecli.cli.output_flags import FILE, output_flags
from queuecli.cli.status import Exit


@click.command(
    cls=Command,
    short_help="Which law describes measured durations, and how well.",
    examples=("fit jobs.csv --column runtime",),
)
@click.argument("file", type=FILE)
@output_flags(diffs=False, digits=4)
@click.option("--column", metavar="NAME", help="The column of durations, if there are several.")
@click.option("--delimiter", metavar="TEXT", help="What separates cells, if that is ambiguous.")
@click.option(
    "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, if ambiguous."
)
@click.option("--unit", metavar="UNIT", help="The unit of bare numbers, such as ms.")
def fit(
    file: Path,
    column: str | None,
    delimiter: str | None,
    decimal: str | None,
    unit: str | None,
    **looks: Any,
) -> Exit:
    """Fit gamma, lognormal, Weibull, Lomax and hyperexponential laws to the durations in FILE
    (- for standard input). Rank them, show how each matches the upper quantiles, and print the
    best as a `service:` line for a scenario.
    """
    from queuecli.cli.output import Output
    from queuecli.render.batch import Batch
    from queuecli.studies.fit import fit_file

    output = Output(**looks)
    output.check([Path("/dev/stdin") if file == Path("-") else file], compared=False)
    result = fit_file(file, column, delimiter=delimiter, decimal=decimal, unit=unit)
    status = output.deliver(Batch([result.table]))
    stream = sys.stderr if output.fills_stdout_with_markup else sys.stdout
    console.write([f"\n{result.service_line}\n"], stream)
    return status
