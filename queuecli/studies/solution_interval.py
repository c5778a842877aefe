"""The bootstrap interval of a solved key: the target is solved for again on each resample."""

import math

import numpy as np

from queuecli.errors import QueueError
from queuecli.laws.law import Law
from queuecli.numerics.arrays import Floats
from queuecli.scenarios.changes import Settings, applied
from queuecli.scenarios.request import EXACT
from queuecli.studies.building import Builder
from queuecli.studies.evaluation import Result
from queuecli.studies.goal import Goal
from queuecli.studies.search import Search
from queuecli.studies.series import BOOTSTRAP_ENDS, Series

_WIDTH = 1e-4  # relative; the ends of an interval are shown to four digits


def add_solution_interval(result: Result, builder: Builder, settings: Settings, goal: Goal) -> None:
    solution = result.series[Series(goal.key, EXACT)][0].value
    assert solution is not None
    ends, note = [math.nan, math.nan], "a key of the law that is resampled has no interval"
    if goal.path[0] != "service":
        found = builder.interval(
            applied(settings, [goal.setting(solution)]),
            lambda service: _solved(builder, settings, goal, service, solution),
        )
        ends, note = [float(end[0]) for end in found], "too many resamples cannot meet the target"
    for method, end in zip(BOOTSTRAP_ENDS, ends, strict=True):
        records = result.series[Series(goal.key, method)]
        value = None if math.isnan(end) else end
        records[0] = records[0]._replace(value=value, note=note if value is None else None)


def _solved(builder: Builder, settings: Settings, goal: Goal, service: Law, near: float) -> Floats:
    def gap(setting: float) -> float | None:
        try:
            distribution = builder.distribution(applied(settings, [goal.setting(setting)]), service)
            found = distribution.evaluate(goal.quantity, goal.at)
        except QueueError:
            return None
        return goal.gap(float(found.value), float(found.log_value))

    search = Search(gap, whole=goal.kind.whole, width=_WIDTH)
    start = search.valid_near(near)
    bracket = None if start is None else search.crossing(start)
    return np.array([bracket[0] if bracket else math.nan])
