"""The layout that a scenario's `table` key spells out, and the values that it calls for."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from queuecli.errors import unknown
from queuecli.scenarios.request import EXACT, Point, point_key
from queuecli.scenarios.scenario import Scenario
from queuecli.scenarios.shorthand import as_list
from queuecli.scenarios.table import Line
from queuecli.scenarios.variants import label_of
from queuecli.scenarios.vocabulary import POINT_KEYS, QUANTITIES
from queuecli.studies import factors
from queuecli.studies.factors import Factor, Heading, Layout, headings_of
from queuecli.studies.layout import address, shared_point_key
from queuecli.studies.series import BOOTSTRAP_ENDS, Comparison, Order, Series

Side = Sequence[str | Line]
_SIDES = ("rows", "columns")
_LINE_FIELDS = {"quantity": "quantity", "at": "at", "method": "method", "cases": "case"}


def custom_layout(scenario: Scenario, symbol: str) -> Layout:
    return _Planner(scenario, symbol).layout()


def orders_of_layout(scenario: Scenario, layout: Layout) -> list[Order]:
    """Each case's series and points in the cells, with those that they divide by or resample."""
    # By the variant that a line names; under None, what all the cases compute.
    wanted: dict[int | None, dict[Series, dict[Point, None]]] = {}
    factors_of_values = filter(_bears_on_values, [*layout.rows, *layout.columns])
    for heading in headings_of(list(factors_of_values)):
        series, point = _checked_address(scenario, heading.coordinates)
        order = wanted.setdefault(heading.coordinates.get("variant"), {})
        for each in [*_sources(series), series]:
            order.setdefault(each, {})[point] = None
    orders = {
        variant: {series: list(points) for series, points in order.items()}
        for variant, order in wanted.items()
    }
    return [orders.get(case.variant) or orders.get(None, {}) for case in scenario.cases]


def _sources(series: Series) -> list[Series]:
    if series.comparison:
        return [Series(series.quantity, each) for each in (series.method, series.comparison.base)]
    return [Series(series.quantity, EXACT)] if series.method in BOOTSTRAP_ENDS else []


def _bears_on_values(factor: Factor) -> bool:
    """Whether it is more than a list of cases or disciplines, all of which compute the same."""
    return bool(next(iter(factor)).coordinates.keys() - {"variant", "discipline"})


def _checked_address(scenario: Scenario, coordinates: Any) -> tuple[Series, Point]:
    entry = coordinates.get("entry") or scenario.entry_of("table")
    quantity = coordinates.get("parameter") or coordinates.get("quantity")
    if quantity is None:
        raise entry.error("this line has no quantity, though others have; add `quantity`")
    series, point = address(coordinates)
    if quantity in QUANTITIES and QUANTITIES[quantity].points and coordinates.get("at") is None:
        raise entry.error(f"{quantity} needs a point in this table; add `at`")
    if quantity == "joint-cdf" and not isinstance(point, tuple):
        raise entry.error("joint-cdf needs a number of customers as well as a time; add `count`")
    return series, point


class _Planner:
    """Takes the factors that the key names, and adds those that it leaves out."""

    def __init__(self, scenario: Scenario, symbol: str) -> None:
        self._scenario, self._symbol = scenario, symbol
        self._table = scenario.settings["table"]
        self._settings = scenario.settings_of(scenario.cases[0])
        self._asked = factors.asked_of_any(scenario)
        parts = [*self._table.get("rows", ()), *self._table.get("columns", ())]
        self._axes = [part for part in parts if isinstance(part, str)]
        self._lines = [part for part in parts if isinstance(part, Line)]
        self._point_axis = next((axis for axis in self._axes if axis in POINT_KEYS), None)
        self._fixes = {each for side in _SIDES for each in _fixed_by(self._table.get(side, ()))}

    def layout(self) -> Layout:
        given_rows, given_columns = self._table.get("rows", ()), self._table.get("columns", ())
        self._refuse_overlap(given_rows, given_columns)
        rows, columns = self._side(given_rows), self._side(given_columns)
        down, across = self._left_out()
        if given_rows and not given_columns:
            down, across = [], down + across
        elif given_columns and not given_rows:
            down, across = down + across, []
        rows = [*map(self._shown_if_needed, down), *rows]
        columns += map(self._shown_if_needed, across)
        return Layout(self._with_headers(rows), columns)

    def _refuse_overlap(self, rows: Side, columns: Side) -> None:
        """A row and a column may repeat a setting, but no cell can have two."""
        for coordinate in sorted(self._fixes):
            axes = sum(coordinate in _fixed_by([axis]) for axis in self._axes)
            down, across = (_values_of(coordinate, side) for side in (rows, columns))
            if axes + bool(down or across) > 1 or (down and across and len(down | across) > 1):
                raise self._scenario.entry_of("table").error(
                    f"the table sets {coordinate} in two places; keep it in the rows or the columns"
                )

    def _side(self, side: Side) -> list[Factor]:
        lines = [part for part in side if isinstance(part, Line)]
        firsts = [part for part in side if isinstance(part, str) or part is lines[0]]
        return [
            self._axis(part) if isinstance(part, str) else self._listed(lines) for part in firsts
        ]

    def _axis(self, name: str) -> Factor:
        if name in POINT_KEYS:
            return self._points(name)
        if name == "quantities":
            return self._quantities()
        make = {"cases": factors.variants, "disciplines": factors.disciplines}
        return make.get(name, factors.methods)(self._scenario)

    def _points(self, key: str) -> Factor:
        if key not in self._scenario.settings:
            raise self._scenario.entry_of("table").error(f"the table needs points; add `{key}`")
        values = self._scenario.settings[key]
        if not isinstance(values, list):
            return factors.points(key, values)
        typed = as_list(self._scenario.entry_of(key)) if self._given_whole(key) else []
        texts = {value: label_of(value, entry) for value, entry in zip(values, typed, strict=False)}
        return factors.points(key, values, texts)

    def _given_whole(self, key: str) -> bool:
        return all(len(c.path) == 1 for c in self._scenario.changes if c.path[0] == key)

    def _quantities(self) -> Factor:
        if "at" not in self._fixes:
            return factors.questions(self._asked, self._symbol)
        key = self._point_axis
        fitting = [
            quantity
            for quantity in self._asked
            if (own := point_key(quantity, self._settings))
            and own == (key or own)
            and (own in self._settings or "quantities" in self._settings)
        ]
        return factors.quantities(
            fitting or [POINT_KEYS[key or "times"].quantity], self._symbol, key
        )

    def _listed(self, lines: list[Line]) -> Factor:
        if (bare := [line for line in lines if line.case is None]) and len(bare) < len(lines):
            raise bare[0].entry.error("this line has no case, though others have; add `case`")
        # Where some lines name a method, the others take the opposite side's, or else the first.
        with_methods = any(line.method for line in lines)
        opposite = all(_values_of("method", self._table.get(side, ())) for side in _SIDES)
        default = self._scenario.variants[0].request.methods[0]
        default_here = default if with_methods and not opposite else None
        headings = [self._heading(line, default_here) for line in lines]
        width = max(len(heading.labels) for heading in headings)
        headings = [h._replace(labels=h.labels + ("",) * (width - len(h.labels))) for h in headings]
        if with_methods:
            headings = factors.with_companions(self._scenario, headings)
        fixed = _fixed_by(lines) | {"quantity" for line in lines if line.parameter}
        header = next((name for name in ("quantity", "at", "method") if name in fixed), "method")
        return factors.listed((header, *(f"label {n}" for n in range(2, width + 1))), headings)

    def _heading(self, line: Line, default: Any) -> Heading:
        coordinates = {
            "entry": line.entry,
            "variant": self._variant(line),
            "quantity": line.quantity,
            "parameter": line.parameter,
            "at": line.at,
            "customers": line.customers,
            "method": line.method or default,
            "comparison": line.relative_to and Comparison("ratio", line.relative_to),
        }
        labels = line.label or (self._default_label(line),)
        given = {name: value for name, value in coordinates.items() if value is not None}
        return Heading(labels, ", ".join(labels), given)

    @cached_property
    def _variants(self) -> dict[str, int]:
        return {each.name: index for index, each in enumerate(self._scenario.variants) if each.name}

    def _variant(self, line: Line) -> int | None:
        if line.case is None:
            return None
        if line.case not in self._variants:
            raise line.entry.error(unknown("case", line.case, list(self._variants)[:20]))
        return self._variants[line.case]

    def _default_label(self, line: Line) -> str:
        if line.quantity:
            at = line.at if QUANTITIES[line.quantity].points else None
            point = at if at is None or line.customers is None else (line.customers, at)
            what = factors.question_label(line.quantity, point, self._symbol)
        else:
            what = line.parameter or ("" if line.at is None else label_of(line.at))
        label = ", ".join(filter(None, [line.case, what, line.method and line.method.label]))
        return f"{label} / {line.relative_to.label}" if line.relative_to else label

    def _left_out(self) -> tuple[list[Factor], list[Factor]]:
        """The factors that neither side names: those that go best down, and across."""
        down = [] if "cases" in self._fixes else [factors.variants(self._scenario)]
        across = []
        if "quantity" not in self._fixes and "at" in self._fixes:
            across.append(self._quantities())
        elif "quantity" not in self._fixes:
            if key := shared_point_key(self._scenario, self._asked):
                down.append(self._points_of(key))
                across.append(factors.quantities(self._asked, self._symbol, key))
            else:
                down.append(self._quantities())
        elif "at" not in self._fixes:
            keys = (point_key(line.quantity or "", self._settings) for line in self._lines)
            down += [self._points(key) for key in list(filter(None, keys))[:1]]
        if "disciplines" not in self._axes:
            across.append(factors.disciplines(self._scenario))
        if "method" not in self._fixes:
            across.append(factors.methods(self._scenario))
        return down, across

    def _points_of(self, key: str) -> Factor:
        if key in self._scenario.settings:
            return self._points(key)
        return factors.points(key, next(iter(self._asked.values())))

    @staticmethod
    def _shown_if_needed(factor: Factor) -> Factor:
        needed = len(factor) > 1 or "at" in next(iter(factor)).coordinates
        return factor if needed else factors.silent(factor)

    def _with_headers(self, rows: list[Factor]) -> list[Factor]:
        own = [header for factor in rows for header in factor.headers]
        headers = list(self._table.get("headers", own))
        if len(headers) != len(own):
            raise self._scenario.entry_of("table.headers").error(
                f"the rows have {len(own)} label columns ({', '.join(own) or 'none'}), but headers"
                f" names {len(headers)}; give one header for each"
            )
        names = iter(headers)
        return [replace(f, headers=tuple(next(names) for _ in f.headers)) for f in rows]


def _fixed_by(parts: Side) -> set[str]:
    """The coordinates that these axes and lines set."""
    of_axis = {"methods": "method", "quantities": "quantity", **dict.fromkeys(POINT_KEYS, "at")}
    fixed = set()
    for part in parts:
        if isinstance(part, str):
            fixed.add(of_axis.get(part, part))
        else:
            fixed |= {coordinate for coordinate in _LINE_FIELDS if _values_of(coordinate, [part])}
    # An input stands in for the quantity of its own cells, whatever the other side says.
    only_inputs = parts and all(isinstance(part, Line) and part.parameter for part in parts)
    return fixed | {"quantity"} if only_inputs else fixed


def _values_of(coordinate: str, side: Side) -> set[object]:
    """What the lines of one side set a coordinate to."""
    field = _LINE_FIELDS.get(coordinate)
    return {getattr(part, field) for part in side if field and isinstance(part, Line)} - {None}
