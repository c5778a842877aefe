"""Every key of a scenario, defined once for the reader, the JSON Schema and the reference page."""

from enum import Enum
from functools import cache
from typing import Any, NamedTuple

from queuecli import limits
from queuecli.scenarios.entry import Entry, fold, spelled
from queuecli.scenarios.kinds import Choice, Fields, File, Flag, Kind, ListOf, Number, Schema, Text
from queuecli.scenarios.laws import LawKind
from queuecli.scenarios.ranges import Numbers
from queuecli.scenarios.request import MethodKind
from queuecli.scenarios.shorthand import as_settings
from queuecli.scenarios.table import table_kind
from queuecli.scenarios.vocabulary import (
    BUSY_PERIOD,
    DISCIPLINES,
    LAST_DEPARTURE,
    MODELS,
    ONE_SERVER,
    QUANTITIES,
    VARIABLES,
    WAITS,
)

DEFAULT_RESAMPLES = 200


class Role(Enum):
    INPUT = "an argument of the model; a case or a sweep can set it"
    REQUEST = "what to compute; a case can set it"
    WHOLE = "of the scenario as a whole"


class Key(NamedTuple):
    kind: Kind
    summary: str
    role: Role
    models: tuple[str, ...] = MODELS


class _Overrides(Kind):
    """`cases` and `sweep` name other keys, so they are read once those are known."""

    def __init__(self, name: str) -> None:
        self._name = name

    def read(self, entry: Entry, name: str) -> Entry:
        return entry

    def schema(self) -> Schema:
        return {"$ref": f"#/$defs/{self._name}"}


class _Resamples(Kind):
    _COUNT = Number(0, 100_000, whole=True)

    def read(self, entry: Entry, name: str) -> float:
        if isinstance(entry.content, str) and fold(entry.content).isalpha():
            return DEFAULT_RESAMPLES if Flag().read(entry, name) else 0
        return self._COUNT.read(entry, name)

    def schema(self) -> Schema:
        return {"anyOf": [Flag().schema(), self._COUNT.schema()]}


class _Rates(Kind):
    """A list of pieces, or a file of counts."""

    _PIECES = ListOf(
        Fields(
            {"start": Number(), "end": Number(), "rate": Number(0)},
            required=("start", "end", "rate"),
        )
    )
    _TEXTS = ("time_column", "count_column", "delimiter", "decimal", "date_order")
    _FILE = Fields(
        {"file": File(), **dict.fromkeys(_TEXTS, Text()), "step": Number(0)},
        required=("file",),
    )

    def read(self, entry: Entry, name: str) -> Any:
        given = as_settings(entry)
        if given is None and isinstance(entry.content, str) and "[" not in entry.content:
            return self._FILE.read(entry.holding(as_settings(entry, first="file")), name)
        if given is None or spelled("rate", given):
            return self._PIECES.read(entry, name)
        return self._FILE.read(entry, name)

    def member(self, step: str, current: Any, name: str) -> tuple[str, Kind]:
        form = self._PIECES if isinstance(current, list) else self._FILE
        return form.member(step, current, name)

    def schema(self) -> Schema:
        return {"anyOf": [self._PIECES.schema(), self._FILE.schema()]}


_PROBABILITY = Number(0, 1)
_COUNT = Number(0, whole=True)
_GROUP = Fields(
    {
        "items": Number(1, whole=True),
        "servers": Number(1, whole=True),
        "time": Number(0),
        "probability": _PROBABILITY,
        "probabilities": ListOf(_PROBABILITY),
        "start": Number(0),
    }
)


def _input_keys(model: str | None) -> dict[str, Key]:
    def key(kind: Kind, summary: str, models: tuple[str, ...] = MODELS) -> Key:
        return Key(kind, summary, Role.INPUT, models)

    variables = [name for name, models in VARIABLES.items() if model in (*models, None)]
    return {
        "service": key(LawKind(), "The law of the service time."),
        "rho": key(Number(0), "The load: arrival rate times mean service time.", ONE_SERVER),
        "arrival_rate": key(Number(0), "Arrivals per unit of time."),
        "one_minus_rho": key(Number(), "1 - rho, for a load very near 1.", ONE_SERVER),
        "interarrival": key(LawKind(), "The law of the time between arrivals.", BUSY_PERIOD),
        "variable": key(Choice("variable", variables), "The variable studied.", ONE_SERVER),
        "initial_customers": key(_COUNT, "Customers present at the start.", BUSY_PERIOD),
        "initial_work": key(Number(0), "Work present at the start.", BUSY_PERIOD),
        "discipline": key(
            ListOf(Choice("discipline", DISCIPLINES)), "The order of service, or a list.", WAITS
        ),
        "given_wait": key(Flag(), "Count only the customers who are delayed.", WAITS),
        "horizon": key(
            Number(0, infinite=True), "How long arrivals go on; inf for ever.", LAST_DEPARTURE
        ),
        "rates": key(_Rates(), "Arrival rates in pieces, or a file of counts.", LAST_DEPARTURE),
        "inspection": key(ListOf(_GROUP), "Groups inspected in two stages.", LAST_DEPARTURE),
        "tolerance": key(Number(0), "The relative error above which an exact value is marked."),
    }


def _request_keys(quantity: Choice, method: MethodKind) -> dict[str, Key]:
    def key(kind: Kind, summary: str, models: tuple[str, ...] = MODELS) -> Key:
        return Key(kind, summary, Role.REQUEST, models)

    return {
        "times": key(Numbers(Number(0, infinite=True)), "Times t, for P(X > t)."),
        "counts": key(Numbers(_COUNT), "Numbers of customers n, for P(N > n).", BUSY_PERIOD),
        "probabilities": key(Numbers(_PROBABILITY), "Levels p, for quantiles."),
        "tail_probabilities": key(Numbers(_PROBABILITY), "Levels q, for the t with P(X > t) = q."),
        "orders": key(Numbers(Number(0, limits.MOMENT_ORDER, whole=True)), "Orders of moments."),
        "quantities": key(ListOf(quantity), "What to compute, in place of the points' defaults."),
        "methods": key(ListOf(method), "How to compute it; the default is exact."),
    }


def _whole_keys(quantity: Choice, method: MethodKind) -> dict[str, Key]:
    def key(kind: Kind, summary: str) -> Key:
        return Key(kind, summary, Role.WHOLE)

    goal = {
        "for": Text(),
        "quantity": quantity,
        "at": Number(0),
        "target": Number(),
        "method": method,
    }
    return {
        "model": key(Choice("model", MODELS), "The command's name; optional under that command."),
        "title": key(Text(), "Shown above the table."),
        "citation": key(Text(), "The source, shown with the table."),
        "cases": key(_Overrides("cases"), "A list of named overrides."),
        "sweep": key(_Overrides("sweep"), "Dotted keys with lists; every combination is run."),
        "table": key(table_kind(quantity, method), "The rows and columns."),
        "relative_errors": key(Flag(), "Add each approximation's error relative to exact."),
        "bootstrap": key(_Resamples(), "Resamples for a 95% interval from measured service times."),
        "seed": key(_COUNT, "The seed of the bootstrap; the default is 0."),
        "solve": key(Fields(goal), "The key to solve for, and the target to meet."),
        "expected": key(File(), "The stored values to compare with."),
        "rtol": key(Number(0), "The relative tolerance of that comparison."),
    }


@cache
def keys_of(model: str | None) -> dict[str, Key]:
    """One model's keys, with its own quantities and methods; for None, those of all models."""
    known = [name for name, quantity in QUANTITIES.items() if model in (*quantity.models, None)]
    quantity, method = Choice("quantity", known), MethodKind(model)
    keys = _input_keys(model) | _request_keys(quantity, method) | _whole_keys(quantity, method)
    return {name: key for name, key in keys.items() if model in (*key.models, None)}
