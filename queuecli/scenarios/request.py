"""What a scenario asks of each case: quantities at their points, by each method."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple, Protocol

from queuecli.errors import InputError
from queuecli.scenarios.entry import Entry
from queuecli.scenarios.kinds import Choice, Fields, Kind, Number, Schema
from queuecli.scenarios.numbers import format_number
from queuecli.scenarios.shorthand import as_settings
from queuecli.scenarios.vocabulary import METHOD_SETTINGS, METHODS, POINT_KEYS, QUANTITIES

DEFAULT_PROBABILITIES = (0.5, 0.9, 0.99, 0.999)

# None for a quantity without points, and (count, time) for the joint cdf.
Point = float | tuple[float, float] | None


class Points(Protocol):
    def __iter__(self) -> Iterator[Point]: ...
    def __len__(self) -> int: ...


NO_POINTS: Points = (None,)


@dataclass(frozen=True)
class _Pairs:
    counts: Any
    times: Any

    def __iter__(self) -> Iterator[Point]:
        return product(self.counts, self.times)

    def __len__(self) -> int:
        return len(self.counts) * len(self.times)


class Method(NamedTuple):
    name: str
    settings: tuple[tuple[str, float], ...] = ()

    @property
    def label(self) -> str:
        settings = ", ".join(f"{key}={format_number(value)}" for key, value in self.settings)
        return f"{self.name} ({settings})" if settings else self.name


EXACT = Method("exact")


class MethodKind(Kind):
    """A name, or a mapping with `name` and the method's settings."""

    def __init__(self, model: str | None) -> None:
        known = [name for name, models in METHODS.items() if model in (*models, None)]
        self.names = Choice("method", known)

    def read(self, entry: Entry, name: str) -> Method:
        given = entry.holding(as_settings(entry, first="name") or {"name": entry})
        method = self.names.read(given.find(["name"]), name)
        settings = self._fields(METHOD_SETTINGS.get(method, ())).read(given, method)
        return Method(settings.pop("name"), tuple(settings.items()))

    def schema(self) -> Schema:
        return self._fields(sum(METHOD_SETTINGS.values(), ())).schema()

    def _fields(self, settings: tuple[str, ...]) -> Fields:
        numbers = {key: Number(0, whole=key in ("digits", "terms")) for key in settings}
        return Fields({"name": self.names, **numbers}, required=("name",), first="name")


class Request(NamedTuple):
    points: Mapping[str, Points]  # by quantity
    methods: tuple[Method, ...]

    @property
    def size(self) -> int:
        return len(self.methods) * sum(map(len, self.points.values()))


def request_of(settings: Mapping[str, Any]) -> Request:
    listed = [POINT_KEYS[key].quantity for key in settings if key in POINT_KEYS]
    quantities = settings.get("quantities") or listed or ["mean", "variance", "quantile"]
    if "counts" in settings and "quantities" not in settings and not counts_customers(settings):
        raise InputError(
            "counts are numbers of customers: add `variable: number-served`, or use times",
            key="counts",
        )
    points = {quantity: _points(quantity, settings) for quantity in quantities}
    return Request(points, methods_of(settings))


def methods_of(settings: Mapping[str, Any]) -> tuple[Method, ...]:
    methods = settings.get("methods", [EXACT])
    needs_exact = settings.get("relative_errors") or settings.get("bootstrap")
    return tuple(
        dict.fromkeys([EXACT, *methods] if needs_exact and EXACT not in methods else methods)
    )


def counts_customers(settings: Mapping[str, Any]) -> bool:
    return settings.get("variable") == "number-served"


def point_key(quantity: str, settings: Mapping[str, Any]) -> str | None:
    """The key that holds a quantity's points. For a count, `counts` stands for `times`."""
    key = QUANTITIES[quantity].points if quantity in QUANTITIES else None
    if quantity in ("ccdf", "cdf", "logccdf", "pmf") and counts_customers(settings):
        return "times" if "times" in settings and "counts" not in settings else "counts"
    return key


def _points(quantity: str, settings: Mapping[str, Any]) -> Points:
    key = point_key(quantity, settings)
    if key is None:
        return NO_POINTS
    if key == "probabilities" and key not in settings:
        return DEFAULT_PROBABILITIES
    for needed in (key, "counts") if quantity == "joint-cdf" else (key,):
        if needed not in settings:
            raise InputError(f"{quantity} needs points; add `{needed}`", key="quantities")
    points: Points = settings[key]
    return _Pairs(settings["counts"], points) if quantity == "joint-cdf" else points
