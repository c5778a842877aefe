"""The `solve` key, checked: which input to vary, and which value is to meet which target."""

import math
from typing import NamedTuple

from queuecli.scenarios.changes import Change, KeyPath, resolve, value_at
from queuecli.scenarios.entry import Entry
from queuecli.scenarios.keys import Role, keys_of
from queuecli.scenarios.kinds import Number
from queuecli.scenarios.request import Method
from queuecli.scenarios.scenario import Scenario
from queuecli.scenarios.vocabulary import QUANTITIES

# A target for one of these is a floor; for any other quantity it is a ceiling.
_THE_MORE_THE_BETTER = ("cdf", "p-zero", "emptiness")
_PROBABILITIES = ("ccdf", "pmf", *_THE_MORE_THE_BETTER)


class Goal(NamedTuple):
    path: KeyPath
    kind: Number
    entry: Entry
    quantity: str
    at: float | None
    method: Method
    target: float

    @property
    def key(self) -> str:
        return ".".join(self.path)

    def setting(self, value: float) -> Change:
        return Change(self.path, value, self.entry)

    def gap(self, value: float, log_value: float) -> float:
        """0 or less where the target is met. In logarithms, a tail is nearly straight."""
        if self.target > 0 and value >= 0:
            excess = log_value - math.log(self.target)
            # Near the target the value has digits that its logarithm has lost.
            excess = math.log1p((value - self.target) / self.target) if abs(excess) < 1 else excess
        else:
            excess = value - self.target
        bounded = min(max(excess, -1e6), 1e6)
        return -bounded if self.quantity in _THE_MORE_THE_BETTER else bounded


def goal_of(scenario: Scenario) -> Goal:
    given, entry = scenario.goal or {}, scenario.entry_of("solve")
    if missing := [key for key in ("for", "target") if key not in given]:
        raise entry.error(
            f"solve lacks {' and '.join(map(repr, missing))}; write it like"
            " `solve: {for: arrival_rate, quantity: quantile, at: 0.99, target: 0.25}`,"
            " or give the flags of those names"
        )
    quantity, at, target = given.get("quantity", "quantile"), given.get("at"), given["target"]
    _check_value(scenario, quantity, at, target)
    path, kind = _unknown(scenario, given["for"])
    method = given.get("method", scenario.variants[0].request.methods[0])
    return Goal(path, kind, scenario.entry_of("solve.for"), quantity, at, method, target)


def _check_value(scenario: Scenario, quantity: str, at: float | None, target: float) -> None:
    points, entry = QUANTITIES[quantity].points, scenario.entry_of("solve.at")
    if quantity == "joint-cdf":
        raise entry.error("solve takes a quantity with one point; choose another than joint-cdf")
    if points and at is None:
        raise entry.error(f"solve needs `at`: which of the {points} its {quantity} is taken at")
    if at is not None and not points:
        raise entry.error(f"{quantity} has no point; remove `at` from solve")
    if at is not None and at > 1 and points in ("probabilities", "tail_probabilities"):
        raise entry.error(f"`at` is a probability here, such as 0.99 or 99%, not {at:g}")
    if quantity in _PROBABILITIES and not 0 <= target <= 1:
        raise scenario.entry_of("solve.target").error(
            f"a target for {quantity} is a probability, from 0 to 1, not {target:g}"
        )


def _unknown(scenario: Scenario, key: str) -> tuple[KeyPath, Number]:
    entry, settings = scenario.entry_of("solve.for"), scenario.settings_of(scenario.cases[0])
    path, kind = resolve(scenario.model, settings, key, entry)
    name = ".".join(path)
    if not isinstance(kind, Number) or keys_of(scenario.model)[path[0]].role is not Role.INPUT:
        raise entry.error(
            f"{name} is not one number of the model; solve for a key like arrival_rate or"
            " service.mean"
        )
    if name in scenario.variant_headers:
        raise entry.error(f"{name} is swept, so it cannot be solved for too; remove it from sweep")
    is_phase_count = path[-1] == "shape" and value_at(settings, [*path[:-1], "type"]) == "erlang"
    return path, Number(1, whole=True) if is_phase_count else kind
