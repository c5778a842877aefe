"""Lists and mappings on one line, as flags give them: `1,10` and `gamma:shape=0.5,mean=2`."""

import re
from collections.abc import Callable

from queuecli import limits
from queuecli.scenarios.document import parse_yaml
from queuecli.scenarios.entry import COMMAND_LINE, Entry, as_mapping
from queuecli.scenarios.numbers import split_number

_SETTING = re.compile(r"\s*([A-Za-z][\w -]*)=(.*)", re.DOTALL)


def as_list(entry: Entry) -> list[Entry]:
    """A list's items; one value is a list of one."""
    entry = _unbracketed(entry)
    if isinstance(entry.content, list):
        return entry.content
    if not isinstance(entry.content, str):
        return [entry]
    text = entry.content.strip()
    if ";" in text:
        items = text.split(";")
    elif re.match(r"[-+.\d]", text):
        items = _numbers(entry, text)
    else:
        items = _grouped(text, starts=lambda piece: not _SETTING.match(piece) and _is_name(piece))
    if len(items) > limits.SCENARIO_NODES:
        raise entry.error(f"this list passes the limit of {limits.SCENARIO_NODES:,} values")
    return [entry.holding(item.strip()) for item in items if item.strip()]


def as_settings(entry: Entry, first: str | None = None) -> dict[str, Entry] | None:
    """A mapping's members, or None if this is no mapping.

    With `first`, text may start with the value of that key: `gamma` or `gamma:shape=2`.
    """
    entry = _unbracketed(entry)
    if not isinstance(entry.content, str):
        return entry.content if isinstance(entry.content, dict) else None
    text, pairs = entry.content, []
    if first and text.strip() and not _SETTING.match(text):
        name, _, text = text.partition(":")
        pairs.append((first, entry.holding(name)))
    for piece in _grouped(text, starts=_SETTING.match) if text.strip() else []:
        if not (setting := _SETTING.match(piece)):
            return None
        pairs.append((setting[1].strip(), entry.holding(setting[2].strip())))
    return as_mapping(pairs) if pairs else None


def _unbracketed(entry: Entry) -> Entry:
    """A flag may also hold YAML in brackets."""
    text = entry.content
    if entry.source is COMMAND_LINE and isinstance(text, str) and text.lstrip()[:1] in ("[", "{"):
        return parse_yaml(text, COMMAND_LINE)
    return entry


def _is_name(piece: str) -> bool:
    return piece.lstrip()[:1].isalpha()


def _grouped(text: str, starts: Callable[[str], object]) -> list[str]:
    """Split at the commas outside brackets, but only before a piece that `starts` a new item."""
    groups: list[list[str]] = []
    depth = 0
    for piece in text.rstrip(", ").split(","):
        if not groups or (depth <= 0 and starts(piece)):
            groups.append([])
        groups[-1].append(piece)
        depth += piece.count("[") + piece.count("{") - piece.count("]") - piece.count("}")
    return [",".join(group) for group in groups]


def _numbers(entry: Entry, text: str) -> list[str]:
    parts = re.split(r"(,\s*|\s+,?\s*)", re.sub(r"(?<=\d) (?=%)|(?<=\d) ?(?=/)|(?<=/) ", "", text))
    items, tight = parts[::2], [separator == "," for separator in parts[1::2]]
    if any(re.match(r"0\d\d$", item) for item in items[1:]) and "," not in text:
        return [text]  # 1 000
    # In a file, a bare `0,5` is as likely one number as two.
    wary = entry.source is not COMMAND_LINE and len(items) == 2
    if doubt := split_number(items, tight, wary=wary):
        raise entry.error(doubt)
    return items
