"""A file and flags, read into a `Scenario`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from queuecli import limits
from queuecli.errors import InputError
from queuecli.scenarios.changes import Change, Settings, applied, read_layer, replaced_by, split_key
from queuecli.scenarios.entry import COMMAND_LINE, Entry, as_mapping, fold, spelled
from queuecli.scenarios.keys import Role, keys_of
from queuecli.scenarios.request import point_key, request_of
from queuecli.scenarios.scenario import Case, Scenario, Variant
from queuecli.scenarios.shorthand import as_settings
from queuecli.scenarios.source import is_bundled, read_source
from queuecli.scenarios.table import Line
from queuecli.scenarios.variants import (
    Axis,
    NamedCase,
    label_of,
    read_cases,
    read_sweep,
    require_few_cases,
    sweep_points,
)
from queuecli.scenarios.vocabulary import MODELS, POINT_KEYS, WAITS


def load_scenario(
    source: str | Path | None,
    *,
    command: str | None = None,
    overrides: Mapping[str, str] | None = None,
) -> Scenario:
    """Read a file, `-`, a bundled name, or with None only the overrides.

    `command` is the model command that was typed, if any. `overrides` maps dotted keys to the
    text of flags. An `InputError` gives the file, the line and the remedy.
    """
    root = Entry({}, COMMAND_LINE) if source is None else read_source(source)
    in_file = as_settings(root) or {}
    flags, swept_flags = _flag_entries(overrides or {})
    model = _model(root, in_file, flags, command)

    from_file = read_layer(model, {}, in_file)
    from_flags = read_layer(model, applied({}, from_file), flags)
    settings = _without_stale_table(applied({}, from_file + from_flags), from_flags)
    if source is not None and is_bundled(source):
        settings = _retitled(settings, from_flags)
    cases = read_cases(model, settings)
    axes = _sweep(model, settings, from_flags, swept_flags)
    require_few_cases(cases, axes, settings)

    named = ("case",) if "cases" in settings else ()
    scenario = Scenario(
        name=root.source.name,
        model=model,
        bundled=source is not None and is_bundled(source),
        root=root.holding(None),
        changes=(*from_file, *from_flags),
        settings=settings,
        variant_headers=(*named, *(".".join(axis.path) for axis in axes)),
        variants=(),
        cases=(),
        warnings=tuple(_warnings(settings, cases, from_flags, command)),
    )
    variants = _variants(scenario, cases, axes)
    return replace(scenario, variants=variants, cases=tuple(_cases(scenario, variants)))


def _flag_entries(overrides: Mapping[str, str]) -> tuple[dict[str, Entry], dict[str, Entry]]:
    """The flags that set a key, and those that sweep one."""
    flags, swept = [], []
    for key, text in overrides.items():
        entry = Entry(None if text == "null" else text, COMMAND_LINE)
        first, *rest = split_key(key)
        if fold(first) == "sweep" and rest:
            swept.append((".".join(rest), entry))
        else:
            flags.append((key, entry))
    return as_mapping(flags), as_mapping(swept)


def _model(
    root: Entry, in_file: dict[str, Entry], flags: dict[str, Entry], command: str | None
) -> str:
    given = [layer[key] for layer in (flags, in_file) if (key := spelled("model", layer))]
    if not given:
        if command is None:
            raise root.error(f"no model is named; add `model:` with one of {', '.join(MODELS)}")
        return command
    model: str = keys_of(None)["model"].kind.read(given[0], "model")
    if command in (None, model):
        return model
    if model in WAITS and command in WAITS:
        return "lifo"  # one model: whichever of the two says lifo sets the default discipline
    raise given[0].error(f"this scenario is for {model}, not {command}; run `queuecli {model}`")


def _without_stale_table(settings: Settings, flags: list[Change]) -> Settings:
    """A flag that asks for what the file's `table` fixes gets the default layout."""
    flagged = {change.path[0] for change in flags}
    if "table" not in settings or "table" in flagged:
        return settings
    sides = [*settings["table"].get("rows", ()), *settings["table"].get("columns", ())]
    lines = [line for line in sides if isinstance(line, Line)]
    fixed = {"methods"} if any(line.method for line in lines) else set()
    if any(line.quantity or line.at is not None for line in lines):
        fixed.add("quantities")
    point_axes = [axis for axis in sides if isinstance(axis, str) and axis in POINT_KEYS]
    if point_axes or "quantities" in fixed:
        fixed |= POINT_KEYS.keys() - point_axes
    if flagged.isdisjoint(fixed):
        return settings
    return {key: value for key, value in settings.items() if key != "table"}


def _retitled(settings: Settings, flags: list[Change]) -> Settings:
    """A paper's title names its parameters, so it has to say which of them the flags change."""
    inputs = [flag for flag in flags if keys_of(None)[flag.path[0]].role is Role.INPUT]
    if not inputs or any(flag.key == "title" for flag in flags):
        return settings
    changed = ", ".join(f"{flag.key} = {label_of(flag.value)}" for flag in inputs)
    return {**settings, "title": f"{settings['title']}, changed to {changed}"}


def _sweep(
    model: str, settings: Settings, flags: list[Change], swept_flags: dict[str, Entry]
) -> list[Axis]:
    """The file's axes, less those that a flag sets or sweeps, and then the flags' axes."""
    entry: Entry = settings.get("sweep", Entry({}, COMMAND_LINE))
    if (given := as_settings(entry)) is None:
        raise entry.error(f"sweep maps keys to lists, like {{rho: [0.5, 0.9]}}, not {entry.shown}")
    from_flags = read_sweep(model, settings, swept_flags)
    paths = [change.path for change in flags] + [axis.path for axis in from_flags]
    replaced = {rival for path in paths for rival in replaced_by(path)}
    kept = [axis for axis in read_sweep(model, settings, given) if axis.path not in replaced]
    return kept + from_flags


def _variants(scenario: Scenario, cases: list[NamedCase], axes: list[Axis]) -> tuple[Variant, ...]:
    points = sweep_points(axes, as_typed="table" in scenario.settings)
    swept = [".".join(axis.path) for axis in axes]
    variants = []
    for case in cases:
        # A swept `variable` decides which key holds the points.
        settings = applied(scenario.settings, [*case.changes, *points[0][1]])
        try:
            request = request_of(settings)
        except InputError as error:
            alone = replace(scenario, changes=scenario.changes + case.changes)
            raise alone.located(error) from None
        named = () if case.name is None else (case.name,)
        for labels, changes in points:
            name = ", ".join([*named, *map("{}={}".format, swept, labels)]) or None
            variants.append(Variant(name, named + labels, (*case.changes, *changes), request))
    return tuple(variants)


def _cases(scenario: Scenario, variants: tuple[Variant, ...]) -> Iterator[Case]:
    default = {"lifo": "lifo", "wait": "fifo"}.get(scenario.model)
    records = 0
    for index, variant in enumerate(variants):
        own = [change for change in variant.changes if change.path[0] == "discipline"]
        disciplines = dict.fromkeys(applied(scenario.settings, own).get("discipline", [default]))
        records += variant.request.size * len(disciplines)
        if records > limits.RECORDS:
            raise scenario.root.error(
                f"cases, methods and points multiply to more than the limit of {limits.RECORDS:,}"
                " values; ask for fewer, or split the scenario"
            )
        yield from (Case(index, discipline) for discipline in disciplines)


def _warnings(
    settings: Settings, cases: list[NamedCase], flags: list[Change], command: str | None
) -> Iterator[str]:
    """Nothing that the user gave is ignored in silence."""
    if command and "solve" in settings:
        yield f"{command} does not use the key `solve`; `queuecli solve` does"
    for flag in flags:
        paths = {*replaced_by(flag.path), flag.path[:1]}
        own = [case for case in cases if any(change.path in paths for change in case.changes)]
        if own:
            which = "every case" if len(own) == len(cases) else f"case {own[0].name!r}"
            yield f"{which} sets {flag.key} itself, so the flag does not change it there"
    in_cases = any(
        change.path[0] in ("quantities", "variable") for case in cases for change in case.changes
    )
    if "quantities" in settings and not in_cases and "table" not in settings:
        used = {point_key(quantity, settings) for quantity in settings["quantities"]}
        used |= {"counts"} if "joint-cdf" in settings["quantities"] else set()
        for key in POINT_KEYS:
            if key in settings and key not in used:
                yield f"no quantity uses {key}; add {POINT_KEYS[key].quantity} to quantities"
