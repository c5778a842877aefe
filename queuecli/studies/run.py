"""Runs a scenario: its cases are computed, and their records laid out as a table."""

import itertools
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import TypeVar

from queuecli.errors import QueueError
from queuecli.scenarios.scenario import Scenario
from queuecli.studies import wording
from queuecli.studies.building import Builder
from queuecli.studies.custom_layout import custom_layout, orders_of_layout
from queuecli.studies.evaluation import Result, evaluate_case
from queuecli.studies.factors import Layout, headings_of
from queuecli.studies.layout import default_layout, filled_rows, require_few_cells
from queuecli.studies.series import PARAMETER, Order, order_of
from queuecli.tables.table import Table

Progress = Callable[[int, int], None]  # cases or resamples: those done, and all
_T = TypeVar("_T")


def run_scenario(scenario: Scenario, *, jobs: int = 1, progress: Progress | None = None) -> Table:
    """The table is the same for any number of `jobs`, the processes that share the cases."""
    orders, builder = orders_of(scenario), Builder(scenario.model)
    compute = partial(_compute, scenario, builder, orders)
    results = each_case(scenario, builder, compute, jobs=jobs, progress=progress)
    _require_a_value(scenario, results)
    return table_of(scenario, orders, results)


def each_case(
    scenario: Scenario,
    builder: Builder,
    compute: Callable[[int], _T],
    *,
    jobs: int,
    progress: Progress | None,
    bootstraps: int = 1,
) -> list[_T]:
    """`compute` at the index of each case. With `bootstrap`, it makes that many `bootstraps`."""
    count = len(scenario.cases)
    if jobs > 1 and count > 2:
        from queuecli.studies.workers import in_processes  # multiprocessing is slow to import

        computed = in_processes(compute, count, jobs)
    else:
        computed = (compute(index) for index in range(count))
        if progress and (resamples := scenario.settings.get("bootstrap")):
            builder.on_resample, progress = _ticker(progress, count * bootstraps * resamples), None
    results = []
    with closing(computed):
        for result in computed:
            results.append(result)
            if progress:
                progress(len(results), count)
    return results


def _ticker(progress: Progress, total: int) -> Callable[[], None]:
    """Counts resamples, since a bootstrap makes even one case long."""
    done = itertools.count(1)
    return lambda: progress(next(done), total)


def _compute(scenario: Scenario, builder: Builder, orders: Sequence[Order], index: int) -> Result:
    return evaluate_case(scenario, builder, scenario.cases[index], orders[index])


def _layout(scenario: Scenario, symbol: str) -> Layout:
    return (custom_layout if "table" in scenario.settings else default_layout)(scenario, symbol)


def orders_of(scenario: Scenario) -> list[Order]:
    """What each case computes. Cases that ask for the same share one order."""
    layout = _layout(scenario, symbol="X")
    require_few_cells(scenario, layout)
    if "table" in scenario.settings:
        return orders_of_layout(scenario, layout)
    orders = {id(request): order_of(request, scenario.settings) for request in scenario.requests}
    return [orders[id(scenario.variants[case.variant].request)] for case in scenario.cases]


def _require_a_value(scenario: Scenario, results: Sequence[Result]) -> None:
    computed = [
        records
        for result in results
        for series, records in result.series.items()
        if series.method != PARAMETER
    ]
    if not computed or any(record.value is not None for records in computed for record in records):
        return
    reasons = list(dict.fromkeys(record.note for records in computed for record in records))
    raise results[0].overload or QueueError(
        f"{scenario.name}: no value can be computed: {'; '.join(map(str, reasons[:3]))}"
    )


def table_of(scenario: Scenario, orders: Sequence[Order], results: Sequence[Result]) -> Table:
    symbol, variable = wording.variable_of(results)
    layout = _layout(scenario, symbol)
    columns = tuple(heading.title or "value" for heading in headings_of(layout.columns))
    subject = wording.subject(scenario, orders, symbol)
    return Table(
        name=scenario.name,
        title=scenario.title or wording.title(variable, subject),
        citation=scenario.citation,
        description=wording.description(scenario, results, subject, columns),
        label_headers=tuple(header for factor in layout.rows for header in factor.headers),
        columns=columns,
        rows=tuple(filled_rows(scenario, layout, orders, results)),
        records=tuple(
            record for result in results for records in result.series.values() for record in records
        ),
        symbol=symbol,
        variable=variable,
        notes=wording.notes(results),
        warnings=wording.warnings(scenario, results),
    )
