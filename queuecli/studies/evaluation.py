"""Computes the records of one case."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np

from queuecli.distribution.approximation import Approximation
from queuecli.distribution.exact import Distribution
from queuecli.errors import InputError, OverloadError, UndefinedError, unknown
from queuecli.laws.law import Law
from queuecli.scenarios.changes import Change, Settings, applied
from queuecli.scenarios.entry import spelled
from queuecli.scenarios.request import EXACT, Method, Point, Points
from queuecli.scenarios.scenario import Case, Scenario
from queuecli.scenarios.vocabulary import QUANTITIES
from queuecli.studies.building import Builder
from queuecli.studies.resampling import interval_ends
from queuecli.studies.samples import sample_notes, sample_warnings
from queuecli.studies.series import BOOTSTRAP_ENDS, Order, Series, compared, estimate
from queuecli.tables.record import Record

# A formula without a value at one point is tried again point by point, up to this many.
_RETRIED_POINTS = 10_000
DESCRIBED_VARIANTS = 12  # a table describes no more than these in words

# The fields of a record that come before its value.
_Head = tuple[str, str | None, Mapping[str, object], str, Any, str]


@dataclass
class Result:
    """One case's records, by series and in the order of its points."""

    series: dict[Series, list[Record]] = field(default_factory=dict)
    variable: tuple[str, str] | None = None  # its letter and its name
    description: str | None = None
    queue: Mapping[str, object] | None = None  # the parameters described, but for the discipline
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    overload: InputError | None = None


def evaluate_case(
    scenario: Scenario, builder: Builder, case: Case, order: Order, *changes: Change
) -> Result:
    try:
        return _Evaluation(scenario, builder, case, changes).result(order)
    except InputError as error:
        raise scenario.located(error, case) from None


class _Evaluation:
    def __init__(
        self, scenario: Scenario, builder: Builder, case: Case, changes: Sequence[Change]
    ) -> None:
        self._scenario, self._builder = scenario, builder
        self._name = scenario.variants[case.variant].name
        self._settings = applied(scenario.settings_of(case), changes)
        self._service = builder.service(self._settings)
        self._result = Result(notes=builder.notes(self._settings))
        self._distribution: Distribution | None = None
        self._approximations: dict[Method, Approximation] = {}
        try:
            self._distribution = builder.distribution(self._settings, self._service)
        except OverloadError as error:
            self._result.overload = scenario.located(error, case)
            self._overload_note = str(error)
            self._parameters = _given_parameters(builder.inputs(self._settings), self._service)
        else:
            self._parameters = self._distribution.parameters()
            self._result.variable = self._distribution.symbol, self._distribution.variable
            if case.variant < DESCRIBED_VARIANTS:
                self._result.description = self._distribution.describe()
                self._result.queue = {**self._parameters, "discipline": None}

    def result(self, order: Order) -> Result:
        found = self._result.series = {series: [] for series in order}
        for series, points in order.items():
            if series.quantity not in QUANTITIES:
                found[series] = [self._input(series)]
            elif series.comparison is None and series.method not in BOOTSTRAP_ENDS:
                found[series] = self._records(series, list(points))
        for series, points in order.items():
            if series.comparison:
                found[series] = self._comparisons(series, points, order)
        exact = [series for series in order if series.method == EXACT and not series.comparison]
        exact = [series for series in exact if series.quantity in QUANTITIES]
        bootstrapped = bool(self._settings.get("bootstrap"))
        if bootstrapped:
            self._add_bootstrap(exact, order)
        records = [record for series in exact for record in found[series]]
        self._result.notes += tuple(sample_notes(self._service, bootstrapped=bootstrapped))
        self._result.warnings = tuple(sample_warnings(self._service, records))
        return self._result

    def _records(self, series: Series, points: list[Point]) -> list[Record]:
        if self._distribution is None:
            return self._nulls(series, points, self._overload_note)
        try:
            source = self._source(self._distribution, series.method)
        except UndefinedError as error:
            return self._nulls(series, points, str(error))
        try:
            found = estimate(source, series.quantity, points)
        except UndefinedError as error:
            if 1 < len(points) <= _RETRIED_POINTS:
                return [self._records(series, [point])[0] for point in points]
            return self._nulls(series, points, str(error))
        fields = (
            found.value,
            found.error,
            found.log_value,
            found.relative_error,
            found.converged,
            found.routes,
            found.notes,
        )
        columns = [repeat(None) if part is None else np.ravel(part).tolist() for part in fields]
        heads = self._heads(series, points)
        return [Record(*head, *rest) for head, *rest in zip(heads, *columns, strict=False)]

    def _source(self, exact: Distribution, method: Method) -> Distribution | Approximation:
        if method != EXACT and method not in self._approximations:
            self._approximations[method] = exact.approximation(method.name, **dict(method.settings))
        return self._approximations.get(method, exact)

    def _heads(self, series: Series, points: Points) -> Iterator[_Head]:
        parameters, method = self._parameters, series.method
        if method.settings:
            parameters = parameters | {f"method.{key}": value for key, value in method.settings}
        for point in points:
            own, at = parameters, point
            if isinstance(point, tuple):
                own, at = parameters | {"count": int(point[0])}, point[1]
            yield self._scenario.name, self._name, own, series.quantity, at, method.name

    def _nulls(self, series: Series, points: Points, note: str) -> list[Record]:
        return [Record(*head, None, note=note) for head in self._heads(series, points)]

    def _input(self, series: Series) -> Record:
        known = _given_parameters(self._builder.inputs(self._settings), self._service)
        known |= self._parameters
        numeric = [key for key, value in known.items() if isinstance(value, int | float)]
        if key := spelled(series.quantity, numeric):
            return Record(*next(self._heads(series, [None])), known[key])
        if self._distribution is None:
            return self._nulls(series, [None], self._overload_note)[0]
        if len(self._scenario.variants) > 1:
            return self._nulls(series, [None], f"this case has no number {series.quantity}")[0]
        raise unknown("numeric parameter", series.quantity, numeric, key="table")

    def _by_point(self, series: Series, order: Order) -> dict[Point, Record]:
        return dict(zip(order[series], self._result.series[series], strict=True))

    def _comparisons(self, series: Series, points: Points, order: Order) -> list[Record]:
        quantity, method, comparison = series
        assert comparison is not None
        values = self._by_point(Series(quantity, method), order)
        bases = self._by_point(Series(quantity, comparison.base), order)
        said = {"of": quantity, "relative_to": comparison.base.label}
        return [
            compared(values[at], bases[at], comparison, {**values[at].parameters, **said})
            for at in points
        ]

    def _add_bootstrap(self, exact: list[Series], order: Order) -> None:
        ends: list[dict[tuple[str, Point], float]] = [{}, {}]
        if self._distribution is not None and exact:
            asked = {series.quantity: list(order[series]) for series in exact}
            ends = interval_ends(self._builder, self._settings, asked)
        note = "too many resamples overload the queue or lack this value"
        for series, points in order.items():
            if series.method in BOOTSTRAP_ENDS:
                end = ends[BOOTSTRAP_ENDS.index(series.method)]
                values = [end.get((series.quantity, point), math.nan) for point in points]
                self._result.series[series] = [
                    null if math.isnan(value) else null._replace(value=value, note=None)
                    for null, value in zip(self._nulls(series, points, note), values, strict=True)
                ]


def _given_parameters(inputs: Settings, service: Law) -> dict[str, Any]:
    """The inputs by dotted key as they were given, for a case that cannot resolve them."""
    resolved = {f"service.{key}": value for key, value in service.parameters().items()}
    return dict(_flattened(inputs, "")) | resolved


def _flattened(mapping: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in mapping.items():
        if isinstance(value, list) and isinstance(value[0], Mapping):
            value = dict(enumerate(value))
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", str(value) if isinstance(value, Path) else value
