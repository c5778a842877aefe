"""Finds the value of one key at which a result meets a target, and shows the results there."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from queuecli.errors import InputError, QueueError, UndefinedError
from queuecli.estimate import Estimate
from queuecli.scenarios.changes import applied, value_at
from queuecli.scenarios.request import EXACT, NO_POINTS, Request
from queuecli.scenarios.scenario import Case, Scenario
from queuecli.studies.building import Builder
from queuecli.studies.evaluation import Result, evaluate_case
from queuecli.studies.factors import question_label
from queuecli.studies.goal import Goal, goal_of
from queuecli.studies.run import Progress, each_case, orders_of, table_of
from queuecli.studies.search import Search
from queuecli.studies.series import BOOTSTRAP_ENDS, Order, Series
from queuecli.studies.solution_interval import add_solution_interval
from queuecli.tables.record import Record
from queuecli.tables.table import Table

_SLOPE_STEP = 1e-5  # relative: wide enough to rise above the error of the values
_SAME = 1e-6  # relative: values this close are equally near the target
_ROUGH = 1e-3  # a value with a larger relative error must at least be clear of the target
_TIMES = ("mean", "scale", "shift", "minimum", "high", "horizon", "initial_work", "time")


class Solution(NamedTuple):
    table: Table
    shortfall: str | None  # says which target cannot be reached; the table has the nearest


def solve_scenario(
    scenario: Scenario, *, jobs: int = 1, progress: Progress | None = None
) -> Solution:
    """Solves each case on its own. Where a result jumps, the solution is on the side that meets."""
    goal = goal_of(scenario)
    scenario = _showing(scenario, goal)
    methods = (EXACT, *BOOTSTRAP_ENDS) if goal.method == EXACT else (goal.method,)
    solved = {Series(goal.key, method) for method in methods}
    orders = [
        {
            series: at
            for series, at in order.items()
            if series.quantity != goal.key or series in solved
        }
        for order in orders_of(scenario)
    ]
    builder = Builder(scenario.model)
    solve = partial(_solve_case, scenario, builder, goal, orders)
    outcomes = each_case(scenario, builder, solve, jobs=jobs, progress=progress, bootstraps=2)
    table = table_of(scenario, orders, [result for result, _ in outcomes])
    aim = f"{question_label(goal.quantity, goal.at, table.symbol)} = {goal.target:.10g}"
    title = scenario.title or f"The {goal.key} that gives {aim}"
    description = (*table.description, f"Solved for {goal.key}, with the target {aim}.")
    table = replace(
        table, title=title, description=description if scenario.title else table.description
    )
    missed = [nearest for _, nearest in outcomes if nearest]
    others = f" (and in {len(missed) - 1} more cases)" if len(missed) > 1 else ""
    return Solution(table, f"no {goal.key} gives {aim}{missed[0]}{others}" if missed else None)


def _solve_case(
    scenario: Scenario, builder: Builder, goal: Goal, orders: Sequence[Order], index: int
) -> tuple[Result, str | None]:
    case = scenario.cases[index]
    result, shortfall = _CaseSolver(scenario, builder, case, goal).solve(orders[index])
    if Series(goal.key, BOOTSTRAP_ENDS[0]) in result.series:
        add_solution_interval(result, builder, scenario.settings_of(case), goal)
    return result, shortfall


def _showing(scenario: Scenario, goal: Goal) -> Scenario:
    """The scenario, asking first for the key and the target's value, in the default layout."""

    def extended(request: Request) -> Request:
        asked = list(request.points.get(goal.quantity, ()))
        points = {goal.key: NO_POINTS, **({} if asked else {goal.quantity: ()}), **request.points}
        points[goal.quantity] = asked if goal.at in asked else [goal.at, *asked]
        return Request(points, tuple(dict.fromkeys([goal.method, *request.methods])))

    longer = {id(request): extended(request) for request in scenario.requests}
    return replace(
        scenario,
        settings={key: value for key, value in scenario.settings.items() if key != "table"},
        variants=tuple(v._replace(request=longer[id(v.request)]) for v in scenario.variants),
    )


class _CaseSolver:
    def __init__(self, scenario: Scenario, builder: Builder, case: Case, goal: Goal) -> None:
        self._scenario, self._builder, self._case, self._goal = scenario, builder, case, goal
        self._settings = scenario.settings_of(case)
        self._found: dict[float, Estimate] = {}
        self._refusals: list[QueueError] = []
        self._tolerance = 0.0

    def solve(self, order: Order) -> tuple[Result, str | None]:
        """The case's records, and the end of the message if the target is out of reach."""
        goal = self._goal
        applied(self._settings, [goal.setting(1)])  # a key without its parent is refused here
        search = Search(self._gap, whole=goal.kind.whole, signed=self._is_signed())
        start = self._start(search)
        bracket = search.crossing(start)
        solution = bracket[0] if bracket else self._nearest(start)
        result = evaluate_case(
            self._scenario, self._builder, self._case, order, goal.setting(solution)
        )
        records = result.series[Series(goal.key, goal.method)]
        record = records[0]._replace(value=solution, log_value=_log(solution), note=None)
        if bracket:
            records[0] = self._with_error(record, *bracket)
            return result, None
        records[0] = record._replace(note="the target cannot be reached, and this comes nearest")
        if self._gap(solution) == 0:
            records[0] = record._replace(note="the result is the same at other values too")
            return result, None
        return result, self._shortfall(solution)

    def _is_signed(self) -> bool:
        *parent, name = self._goal.path
        law = value_at(self._settings, [*parent, "type"])
        return (law, name) in (("lognormal", "mu"), ("gig", "p"))

    def _start(self, search: Search) -> float:
        try:
            start = search.valid_near(self._guess())
        except InputError as error:
            raise self._scenario.located(error, self._case) from None
        if start is not None:
            return start
        refusal = self._refusals[0] if self._refusals else "its value is too rough to compare"
        if isinstance(refusal, InputError):
            raise self._scenario.located(refusal, self._case)
        raise self._goal.entry.error(
            f"no {self._goal.key} gives a {self._goal.quantity}: {refusal}"
        )

    def _guess(self) -> float:
        """The value given, or one of the right size in the scenario's unit of time."""
        path, settings = self._goal.path, self._settings
        self._builder.notes(settings)  # a fault in a file is reported now, not at every trial
        if path[0] == "service" and "file" not in settings["service"]:
            mean = 0.5 / (settings.get("arrival_rate") or 0.5)
        else:
            mean = self._builder.service(settings).mean
        if (given := value_at(settings, path)) and math.isfinite(given):
            return float(given)
        mean = mean if 0 < mean < math.inf else 1.0
        guesses = {"rho": 0.5, "one_minus_rho": 0.5, "arrival_rate": 0.5 / mean, "rate": 1 / mean}
        return mean if path[-1] in _TIMES else guesses.get(path[-1], 1.0)

    def _gap(self, setting: float) -> float | None:
        goal = self._goal
        if setting not in self._found:
            if not goal.kind.allows(setting):
                return None
            try:
                self._found[setting] = self._estimate(setting)
            except (InputError, UndefinedError) as refusal:
                self._refusals.append(refusal)
                return None
        found = self._found[setting]
        rough = found.error is not None and found.error > _ROUGH * abs(found.value)
        if rough and found.error is not None and found.error >= abs(found.value - goal.target):
            return None
        return goal.gap(float(found.value), float(found.log_value))

    def _estimate(self, setting: float) -> Estimate:
        goal = self._goal
        settings = applied(self._settings, [goal.setting(setting)])
        exact = self._builder.distribution(settings, self._builder.service(settings))
        self._tolerance = exact.tolerance
        if goal.method == EXACT:
            return exact.evaluate(goal.quantity, goal.at)
        approximation = exact.approximation(goal.method.name, **dict(goal.method.settings))
        return approximation.evaluate(goal.quantity, goal.at)

    def _nearest(self, start: float) -> float:
        """The value nearest the target; of several as near, the least extreme."""
        gaps = {x: abs(gap) for x in self._found if (gap := self._gap(x)) is not None}
        best = min(gaps, key=lambda x: (gaps[x], abs(float(self._found[x]) - self._goal.target)))
        value = float(self._found[best])
        as_near = [x for x in gaps if math.isclose(float(self._found[x]), value, rel_tol=_SAME)]
        return min(as_near, key=lambda x: abs(x - start))

    def _shortfall(self, nearest: float) -> str:
        names = (self._scenario.variants[self._case.variant].name, self._case.discipline)
        where = (
            f" in case {', '.join(filter(None, names))}" if len(self._scenario.cases) > 1 else ""
        )
        side = "meets" if (self._gap(nearest) or 0) < 0 else "misses"
        return (
            f"{where}: every value tried {side} the target; the nearest is"
            f" {float(self._found[nearest]):.6g}, at {self._goal.key} = {nearest:.10g}"
        )

    def _with_error(self, record: Record, met: float, missed: float) -> Record:
        """The solution's error is the bracket, plus the value's error over its slope."""
        found, beyond = self._found[met], float(self._found.get(missed, math.nan))
        value, value_error = float(found), float(found.error or 0)
        jumps = not abs(beyond - value) <= max(4 * value_error, 1e-6 * abs(value))
        if self._goal.kind.whole:
            error = 0.0
            note = f"the last whole number that meets the target; {missed} gives {beyond:.6g}"
        elif jumps and value:
            error = max(abs(met - missed), self._tolerance * abs(met) / 2)
            note = f"the result jumps past the target here, from {value:.6g} to {beyond:.6g}"
        else:
            error, note = abs(met - missed) + self._shift_by(value_error, met, missed), None
        record = record._replace(note=note, route="root-search")
        if found.error is None:
            return record
        relative = error / abs(met) if met else error
        converged = relative <= self._tolerance
        if not converged:
            note = (
                "the result changes too little here, beside its error, to fix the solution better"
            )
        return record._replace(error=error, relative_error=relative, converged=converged, note=note)

    def _shift_by(self, value_error: float, met: float, missed: float) -> float:
        """How far the solution moves if the value is off by its error."""
        step = math.copysign(_SLOPE_STEP * (abs(met) or 1), met - missed)
        for side in (step, -step):
            if value_error and self._gap(met + side) is not None:
                rise = abs(float(self._found[met + side]) - float(self._found[met]))
                if rise:
                    return 2 * value_error * abs(step) / rise
        return self._tolerance * abs(met) / 2 if value_error else 0.0


def _log(value: float) -> float:
    return math.log(abs(value)) if value else -math.inf
