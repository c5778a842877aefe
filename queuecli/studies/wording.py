"""The words around a table: its title, what was computed, and the remarks."""

from collections.abc import Iterable, Sequence

from queuecli.scenarios.request import EXACT, point_key
from queuecli.scenarios.scenario import Scenario
from queuecli.scenarios.vocabulary import QUANTITIES
from queuecli.studies.evaluation import Result
from queuecli.studies.factors import curve_label
from queuecli.studies.series import BOOTSTRAP_ENDS, PARAMETER, Order

_MOST_DESCRIPTIONS = 5
_MOST_REMARKS = 12


def variable_of(results: Sequence[Result]) -> tuple[str, str]:
    """The letter and the name that the cases share; plain ones if they differ."""
    found = list(dict.fromkeys(result.variable for result in results if result.variable))
    symbols, names = (list(dict.fromkeys(each[part] for each in found)) for part in (0, 1))
    symbol = symbols[0] if len(symbols) == 1 else "X"
    return symbol, names[0] if len(names) == 1 else " and ".join(names) or "time"


def subject(scenario: Scenario, orders: Sequence[Order], symbol: str) -> str | None:
    """What every cell shares and so no heading need say: "P(B > t) by heavy-traffic"."""
    distinct = {id(order): order for order in orders}.values()
    every = [series for order in distinct for series in order if series.method != PARAMETER]
    quantities = {series.quantity for series in every}
    methods = {series.method for series in every} - set(BOOTSTRAP_ENDS)
    words = []
    if len(quantities) == 1 and (quantity := quantities.pop()) in QUANTITIES:
        key = point_key(quantity, scenario.settings_of(scenario.cases[0]))
        words.append(curve_label(quantity, symbol, key))
    if len(methods) == 1 and (method := methods.pop()) != EXACT:
        words.append(f"by the method {method.label}")
    return " ".join(words) or None


def title(variable: str, subject: str | None) -> str:
    start = variable[:1].upper() + variable[1:]
    if subject is None:
        return start
    return f"{start} {subject}" if subject.startswith("by ") else f"{start}: {subject}"


def description(
    scenario: Scenario, results: Sequence[Result], subject: str | None, columns: Sequence[str]
) -> tuple[str, ...]:
    """Each case's queue in words; of many cases, or of a sweep over numbers, the first."""
    sentences: dict[str, str | None] = {}
    swept = _swept_numbers(scenario)
    first_of_kind: dict[tuple[str, ...], tuple[int, Result]] = {}
    other_disciplines: dict[str | None, None] = {}
    for case, result in zip(scenario.cases, results, strict=True):
        if not result.description:
            continue
        variant = scenario.variants[case.variant]
        labels = zip(scenario.variant_headers, variant.labels, strict=True)
        kind = tuple(label for header, label in labels if header not in swept)
        described, first = first_of_kind.setdefault(kind, (case.variant, result))
        if described != case.variant:
            continue
        if first is not result and first.queue == result.queue:
            other_disciplines[case.discipline] = None
        else:
            sentences.setdefault(result.description, variant.name)
    lines = [_sentence(text, name) for text, name in sentences.items()]
    if len(lines) > _MOST_DESCRIPTIONS and len(scenario.variants) > 1:
        lines = [f"One of the {len(scenario.cases):,} cases, {lines[0]}"]
    elif swept:
        lines.append(f"The sweep goes on to other values of {' and '.join(swept)}.")
    if other_disciplines:
        lines.append(f"The same is shown under {', '.join(map(str, other_disciplines))}.")
    if scenario.title and subject and tuple(columns) != (subject,):
        lines.append(f"The values are {subject}.")
    return tuple(lines)


def _swept_numbers(scenario: Scenario) -> list[str]:
    """The keys of the sweep that take several numbers."""
    first, last = scenario.variants[0], scenario.variants[-1]
    numbers = {change.key for change in first.changes if type(change.value) in (int, float)}
    ends = zip(scenario.variant_headers, first.labels, last.labels, strict=True)
    return [key for key, start, end in ends if key in numbers and start != end]


def _sentence(text: str, case: str | None) -> str:
    text = text[:1].upper() + text[1:].rstrip(".") + "."
    return text if case is None else f"{case}: {text}"


def notes(results: Sequence[Result]) -> tuple[str, ...]:
    return tuple(_each_once(text for result in results for text in result.notes))


def warnings(scenario: Scenario, results: Sequence[Result]) -> tuple[str, ...]:
    remarks = _each_once(text for result in results for text in result.warnings)
    if scenario.settings.get("relative_errors") and not any(
        series.comparison for result in results for series in result.series
    ):
        remarks.append("relative errors are those of approximations; name some in `methods`")
    return (*scenario.warnings, *remarks)


def _each_once(texts: Iterable[str]) -> list[str]:
    """A remark that many cases make is said once."""
    remarks = list(dict.fromkeys(texts))
    if (excess := len(remarks) - _MOST_REMARKS) > 0:
        remarks[_MOST_REMARKS:] = [f"{excess:,} more such remarks are left out"]
    return remarks
