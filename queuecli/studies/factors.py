"""The dimensions of a table. Its rows, like its columns, are a product of these factors."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from queuecli.scenarios.numbers import format_number, percentage
from queuecli.scenarios.request import EXACT, Method, Point, Points
from queuecli.scenarios.scenario import Scenario
from queuecli.scenarios.vocabulary import POINT_KEYS, QUANTITIES
from queuecli.studies.series import Comparison, companions


class Heading(NamedTuple):
    labels: tuple[str, ...]  # as a row: one for each of its factor's headers
    title: str  # as a column
    # Some of: variant, discipline, quantity, at, customers, method, comparison.
    coordinates: Mapping[str, Any]


@dataclass(frozen=True)
class Factor:
    """Headings are made one at a time, since there may be a million of them."""

    headers: tuple[str, ...]
    items: Points | Collection[Any]
    heading: Callable[[Any], Heading]

    def __iter__(self) -> Iterator[Heading]:
        return map(self.heading, self.items)

    def __len__(self) -> int:
        return len(self.items)


class Layout(NamedTuple):
    rows: Sequence[Factor]
    columns: Sequence[Factor]


def listed(headers: tuple[str, ...], headings: Sequence[Heading]) -> Factor:
    return Factor(headers, headings, lambda heading: heading)


def silent(factor: Factor) -> Factor:
    """A factor with one item, fixing its coordinates without a label."""
    return listed((), [Heading((), "", heading.coordinates) for heading in factor])


def named(label: str, **coordinates: Any) -> Heading:
    return Heading((label,), label, coordinates)


def headings_of(factors: Sequence[Factor]) -> Iterator[Heading]:
    """Every combination, the last factor varying fastest."""
    if not factors:
        yield Heading((), "", {})
        return
    *outer, last = factors
    for start in headings_of(outer):
        for end in last:
            yield _joined(start, end)


def _joined(start: Heading, end: Heading) -> Heading:
    title = f"{start.title}, {end.title}" if start.title and end.title else start.title or end.title
    return Heading(start.labels + end.labels, title, {**start.coordinates, **end.coordinates})


def variants(scenario: Scenario) -> Factor:
    def heading(index: int) -> Heading:
        variant = scenario.variants[index]
        return Heading(variant.labels, variant.name or "", {"variant": index})

    return Factor(scenario.variant_headers, range(len(scenario.variants)), heading)


def disciplines(scenario: Scenario) -> Factor:
    """Empty of labels unless some case lists several."""
    if len(scenario.cases) == len(scenario.variants):
        return listed((), [Heading((), "", {})])
    names = dict.fromkeys(case.discipline for case in scenario.cases)
    return listed(("discipline",), [named(str(name), discipline=name) for name in names])


def methods(scenario: Scenario) -> Factor:
    found = dict.fromkeys(method for request in scenario.requests for method in request.methods)
    headings = [named(method.label, method=method) for method in found]
    return listed(("method",), with_companions(scenario, headings))


def with_companions(scenario: Scenario, headings: Iterable[Heading]) -> list[Heading]:
    """Puts relative errors and bootstrap intervals, where asked for, beside their methods."""
    found = []
    for heading in headings:
        found.append(heading)
        method = heading.coordinates.get("method", EXACT)
        if not (heading.coordinates.get("parameter") or heading.coordinates.get("comparison")):
            found += [_companion(heading, *each) for each in companions(method, scenario.settings)]
    return found


def _companion(heading: Heading, method: Method, comparison: Comparison | None) -> Heading:
    addition = "rel. error" if comparison else method.name

    def label(text: str) -> str:
        return addition if text == EXACT.name else f"{text} {addition}".strip()

    labels = (*heading.labels[:-1], *map(label, heading.labels[-1:]))
    coordinates = {**heading.coordinates, "method": method, "comparison": comparison}
    return Heading(labels, label(heading.title), coordinates)


def points(key: str, values: Points, texts: Mapping[Any, str] | None = None) -> Factor:
    """The points of one key, labelled by their `texts` if those are given."""
    letter = POINT_KEYS[key].letter

    def heading(point: float) -> Heading:
        text = texts[point] if texts else format_number(point)
        return Heading((text,), f"{letter}={text}", {"at": point})

    return Factor(({"probabilities": "probability"}.get(key, letter),), values, heading)


def quantities(names: Iterable[str], symbol: str, key: str | None) -> Factor:
    """Quantities whose points, those of `key`, are another factor's."""
    headings = [named(curve_label(name, symbol, key), quantity=name) for name in names]
    return listed(("quantity",), headings)


def questions(asked: Mapping[str, Points], symbol: str) -> Factor:
    """Each quantity at each of its points."""

    def heading(question: tuple[str, Point]) -> Heading:
        quantity, point = question
        return named(question_label(quantity, point, symbol), quantity=quantity, at=point)

    return Factor(("quantity",), _Nested(asked), heading)


def own_questions(scenario: Scenario, symbol: str) -> Factor:
    """Each variant with just the quantities and points that it asks for."""
    outer = variants(scenario)
    inner = [questions(variant.request.points, symbol) for variant in scenario.variants]
    return Factor(
        (*outer.headers, "quantity"),
        _Nested(dict(enumerate(inner))),
        lambda pair: _joined(outer.heading(pair[0]), pair[1]),
    )


@dataclass(frozen=True)
class _Nested:
    """Each key of a mapping, paired with each of its items."""

    items: Mapping[Any, Any]

    def __iter__(self) -> Iterator[Any]:
        return ((key, item) for key, items in self.items.items() for item in items)

    def __len__(self) -> int:
        return sum(map(len, self.items.values()))


def curve_label(quantity: str, symbol: str, key: str | None) -> str:
    """A quantity at any point: P(B > t)."""
    if quantity == "quantile" or quantity not in QUANTITIES:
        return quantity
    letter = POINT_KEYS[key or QUANTITIES[quantity].points or "times"].letter
    return QUANTITIES[quantity].label.format(X=symbol, at=letter, count="n")


def question_label(quantity: str, point: Point, symbol: str) -> str:
    """A quantity at one point: P(B > 10), or 99% point."""
    if point is None:
        return curve_label(quantity, symbol, None)
    count, at = point if isinstance(point, tuple) else (0, point)
    text = percentage(at) if QUANTITIES[quantity].points == "probabilities" else format_number(at)
    return QUANTITIES[quantity].label.format(X=symbol, at=text, count=format_number(count))


def asked_of_any(scenario: Scenario) -> dict[str, Points]:
    """Each quantity with the points that any case asks for, in their order."""
    lists: dict[str, dict[int, Points]] = {}
    for request in scenario.requests:
        for quantity, values in request.points.items():
            lists.setdefault(quantity, {})[id(values)] = values
    return {quantity: _union(list(each.values())) for quantity, each in lists.items()}


def _union(lists: list[Points]) -> Points:
    if len(lists) == 1:
        return lists[0]
    return list(dict.fromkeys(point for values in lists for point in values))
