"""Settings built up in layers: the file, then the flags, then a case, then a point of a sweep."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from queuecli.errors import InputError, unknown
from queuecli.scenarios.entry import Entry, fold, shorten, spelled
from queuecli.scenarios.keys import keys_of
from queuecli.scenarios.kinds import Kind
from queuecli.scenarios.laws import LawKind
from queuecli.scenarios.shorthand import as_settings

KeyPath = tuple[str, ...]
Settings = Mapping[str, Any]

# Ways to say the same thing. A later layer's replaces an earlier layer's.
_RIVALS = (
    {"rho", "arrival_rate", "one_minus_rho", "rates", "inspection"},
    {"initial_customers", "initial_work"},
)
_INNER_RIVALS = ({"mean", "rate", "scale"}, {"shape", "scv"}, {"probability", "probabilities"})
_OTHER_NAMES = {
    "lambda": "arrival_rate",
    "rate": "arrival_rate",
    "load": "rho",
    "utilization": "rho",
    "utilisation": "rho",
    "quantiles": "probabilities",
    "percentiles": "probabilities",
    "t": "times",
    "tau": "horizon",
    "name": "title",
    "description": "title",
}


class Change(NamedTuple):
    path: KeyPath
    value: Any  # None removes the key
    entry: Entry

    @property
    def key(self) -> str:
        return ".".join(self.path)


def split_key(key: str) -> list[str]:
    """The steps of a dotted key; inspection[0].items is inspection.0.items."""
    return re.sub(r"\[(\d+)\]", r".\1", key.strip()).split(".")


def resolve(model: str, settings: Settings, key: str, entry: Entry) -> tuple[KeyPath, Kind]:
    """A dotted key as it is properly spelled, and the kind of its value."""
    first, *steps = split_key(key)
    try:
        name = _top_key(model, first)
        path, kind, current = [name], keys_of(model)[name].kind, settings.get(name)
        for step in steps:
            step, kind = kind.member(step, current, ".".join(path))
            path.append(step)
            current = value_at(current, [step])
    except InputError as error:
        raise entry.error(error) from None
    return tuple(path), kind


def _top_key(model: str, key: str) -> str:
    keys, every_key = keys_of(model), keys_of(None)
    if name := spelled(key, keys):
        return name
    if name := spelled(key, every_key):
        owners = ", ".join(every_key[name].models)
        raise InputError(f"{name} is a key of {owners}, not of {model}; remove it")
    if fold(key) in ("servers", "server", "numservers", "c"):
        servers = "unlimited servers" if model == "last-departure" else "one server only"
        raise InputError(f"{model} models {servers}, so it has no key {key!r}; remove it")
    if _OTHER_NAMES.get(fold(key)) in keys:
        raise InputError(f"unknown key {key!r}; did you mean {_OTHER_NAMES[fold(key)]!r}?")
    if fold(key) == "relativeto":
        raise InputError("relative_to belongs to a row or a column of `table`; move it there")
    if ":" in key or "=" in key:
        raise InputError(f"write {shorten(key)!r} as `key: value`, with a space after the colon")
    raise unknown("key", shorten(key), keys)


def read_layer(model: str, settings: Settings, entries: Mapping[str, Entry]) -> list[Change]:
    """The changes that one mapping makes to `settings`; a whole value comes before its parts."""
    changes: list[Change] = []
    for key in sorted(entries, key=lambda key: len(split_key(key))):
        made = list(_changes(model, settings, key, entries[key]))
        settings = applied(settings, made)
        changes += made
    refuse_rivals(changes)
    return changes


def _changes(model: str, settings: Settings, key: str, entry: Entry) -> Iterator[Change]:
    path, kind = resolve(model, settings, key, entry)
    name = ".".join(path)
    parts = as_settings(entry) if isinstance(kind, LawKind) and value_at(settings, path) else None
    if parts and not spelled("type", parts):
        # Without a type, the parameters amend the law that is already there.
        for step, part in parts.items():
            yield from _changes(model, settings, f"{name}.{step}", part)
    else:
        yield Change(path, None if entry.content is None else kind.read(entry, name), entry)


def refuse_rivals(changes: Iterable[Change]) -> None:
    seen: dict[KeyPath, Change] = {}
    for change in changes:
        if change.value is None:
            continue
        for path in replaced_by(change.path):
            if (other := seen.get(path)) is not None:
                first = f" (line {other.entry.line})" if other.entry.line else ""
                raise change.entry.error(f"give only one of {other.key}{first} and {change.key}")
        seen[change.path] = change


def replaced_by(path: KeyPath) -> list[KeyPath]:
    """The key itself and its rivals."""
    groups = _RIVALS if len(path) == 1 else _INNER_RIVALS
    rivals = next((group for group in groups if path[-1] in group), {path[-1]})
    return [(*path[:-1], rival) for rival in rivals]


def applied(settings: Settings, changes: Iterable[Change]) -> Settings:
    for change in changes:
        settings = _with(settings, change, 0)
    return settings


def _with(container: Any, change: Change, depth: int) -> Any:
    """A copy of the container with the change made; what it leaves alone is shared."""
    if depth == len(change.path):
        return change.value
    step, parent = change.path[depth], ".".join(change.path[:depth])
    if isinstance(container, list) and step.isdecimal() and int(step) < len(container):
        index = int(step)
        if (item := _with(container[index], change, depth + 1)) is None:
            raise change.entry.error(f"{change.key} cannot be null; give {parent} without it")
        return [*container[:index], item, *container[index + 1 :]]
    if container is None and parent in ("solve", "table"):
        container = {}
    if not isinstance(container, Mapping) or step.isdecimal():
        raise change.entry.error(f"there is no {parent} with a part {step}; give {parent} first")
    value = _with(container.get(step), change, depth + 1)
    if value is None:
        return {key: kept for key, kept in container.items() if key != step}
    rivals = {path[-1] for path in replaced_by(change.path[: depth + 1])} - {step}
    return {key: kept for key, kept in container.items() if key not in rivals} | {step: value}


def value_at(value: Any, path: Sequence[str]) -> Any:
    """The part of a value at a path, or None."""
    for step in path:
        if isinstance(value, list) and step.isdecimal() and int(step) < len(value):
            value = value[int(step)]
        else:
            value = value.get(step) if isinstance(value, Mapping) else None
    return value


def origin(changes: Sequence[Change], key: str) -> Entry | None:
    """Where a dotted key got its value: the entry of the last change that bears on it."""
    path = tuple(key.split("."))
    for change in reversed(changes):
        if path[: len(change.path)] == change.path:
            found: Entry = change.entry.find(path[len(change.path) :])
            return found
    return None
