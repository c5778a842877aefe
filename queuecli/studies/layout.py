"""The layout of a scenario without a `table` key, and the filling of any layout with records."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from queuecli import limits
from queuecli.scenarios.request import EXACT, Point, point_key
from queuecli.scenarios.scenario import Case, Scenario
from queuecli.scenarios.vocabulary import QUANTITIES
from queuecli.studies import factors
from queuecli.studies.evaluation import Result
from queuecli.studies.factors import Factor, Layout, headings_of
from queuecli.studies.series import PARAMETER, Order, Series
from queuecli.tables.record import Record
from queuecli.tables.table import Row

_MOST_COLUMNS = 6  # beyond this, a dimension goes down the page
_LARGEST_SPARSE_GRID = 10_000


def default_layout(scenario: Scenario, symbol: str) -> Layout:
    """Points go down and methods across. Cases go across too, while they are few."""
    variants, disciplines = factors.variants(scenario), factors.disciplines(scenario)
    methods = factors.methods(scenario)
    if _mostly_empty(scenario):
        return Layout([factors.own_questions(scenario, symbol)], _labelled([disciplines, methods]))
    asked = factors.asked_of_any(scenario)
    every_question = factors.questions(asked, symbol)
    if key := shared_point_key(scenario, asked):
        down = factors.points(key, next(iter(asked.values())))
        curves = [factors.quantities(asked, symbol, key)]
    else:
        down, curves = every_question, []
    across = [*curves, disciplines, methods]
    width = _size(across)

    if len(variants) == 1:
        shown = [factors.silent(variants)] if len(scenario.variant_headers) == 0 else [variants]
        return Layout([*shown, down], _labelled(across))
    if len(variants) <= len(down) and len(variants) * width <= _MOST_COLUMNS:
        return Layout([down], _labelled([variants, *across]))
    if len(down) * width <= _MOST_COLUMNS or len(down) == 1:
        return Layout(
            [variants], [every_question, *_labelled([disciplines, methods], any_label=True)]
        )
    return Layout([variants, down], _labelled(across))


def _mostly_empty(scenario: Scenario) -> bool:
    """Whether the cases have so many points of their own that a common grid would be huge."""
    lists = {id(each): each for request in scenario.requests for each in request.points.values()}
    cells = len(scenario.variants) * sum(map(len, lists.values()))
    return len(lists) > len(scenario.requests[0].points) and cells > _LARGEST_SPARSE_GRID


def shared_point_key(scenario: Scenario, asked: Mapping[str, Any]) -> str | None:
    """The key whose points all the quantities share, so that each is a curve over it."""
    settings = scenario.settings_of(scenario.cases[0])
    keys = {point_key(quantity, settings) for quantity in asked}
    first, *others = asked.values()
    same = all(values is first or values == first for values in others)
    return keys.pop() if len(keys) == 1 and same and "joint-cdf" not in asked else None


def _labelled(columns: list[Factor], any_label: bool = False) -> list[Factor]:
    """Only what varies is named in a column's title; if nothing does, the first that has a name."""
    keep = [len(factor) > 1 for factor in columns]
    if not any(keep) and not any_label:
        keep[next(index for index, factor in enumerate(columns) if factor.headers)] = True
    return [f if kept else factors.silent(f) for f, kept in zip(columns, keep, strict=True)]


def _size(side: Sequence[Factor]) -> int:
    return math.prod(map(len, side))


def require_few_cells(scenario: Scenario, layout: Layout) -> None:
    if _size(layout.rows) * _size(layout.columns) > limits.RECORDS:
        raise scenario.entry_of("table").error(
            f"the table would have more than the limit of {limits.RECORDS:,} cells;"
            " ask for fewer, or split the scenario"
        )


def address(coordinates: Mapping[str, Any]) -> tuple[Series, Point]:
    """The series and the point of the cell with these coordinates."""
    if parameter := coordinates.get("parameter"):
        return Series(parameter, PARAMETER), None
    quantity = coordinates["quantity"]
    series = Series(quantity, coordinates.get("method", EXACT), coordinates.get("comparison"))
    if quantity not in QUANTITIES or QUANTITIES[quantity].points is None:
        return series, None
    if quantity == "joint-cdf" and "customers" in coordinates:
        return series, (coordinates["customers"], coordinates.get("at", math.nan))
    return series, coordinates.get("at")


def filled_rows(
    scenario: Scenario, layout: Layout, orders: Sequence[Order], results: Sequence[Result]
) -> Iterator[Row]:
    """A cell that its case does not ask for stays empty."""
    by_case = {case: index for index, case in enumerate(scenario.cases)}
    by_case |= {Case(case.variant, None): index for case, index in by_case.items()}
    indexed: dict[tuple[int, Series], dict[Point, Record]] = {}

    def cell(coordinates: Mapping[str, Any]) -> Record | None:
        index = by_case.get(Case(coordinates.get("variant", 0), coordinates.get("discipline")))
        series, point = address(coordinates)
        if index is None or series not in orders[index]:
            return None
        points, records = orders[index][series], results[index].series[series]
        if len(records) == 1:
            return records[0] if point in points else None
        if (index, series) not in indexed:
            indexed[index, series] = dict(zip(points, records, strict=True))
        return indexed[index, series].get(point)

    columns = [heading.coordinates for heading in headings_of(layout.columns)]
    for row in headings_of(layout.rows):
        cells = tuple([cell({**row.coordinates, **column}) for column in columns])
        if any(cells):
            yield Row(row.labels, cells)
