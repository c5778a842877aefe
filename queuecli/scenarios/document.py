"""YAML text, turned into entries.

Only the parser's events are read. No object is ever constructed from a tag, and the limits stop
a document at the event that passes them.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import yaml

from queuecli import limits
from queuecli.errors import InputError
from queuecli.scenarios.entry import COMMAND_LINE, Entry, Source, as_mapping, fold, shorten
from queuecli.scenarios.numbers import DECIMAL_COMMA, split_number

_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_CORE_TAGS = {f"tag:yaml.org,2002:{tag}" for tag in ("str", "int", "float", "bool", "seq", "map")}
_CODE_FENCE = re.compile(r"^```(ya?ml)?$", re.MULTILINE)
_NULLS = {"null", "Null", "NULL", "~"}
_CHARACTERS_A_NODE = 64  # long text counts as several nodes, so that aliases cannot multiply it
_REMEDIES = {
    "mapping values are not allowed": "check the indentation and the space after each colon, "
    "and put quotes around text that holds a colon",
    "could not find expected ':'": "write `key: value`, with a space after the colon",
    "expected ',' or": "close the bracket, and separate its items by commas",
    "cannot start any token": "put quotes around text that starts with %, @ or `",
    "nesting depth": f"it is nested past the limit of {limits.SCENARIO_DEPTH} levels",
    "end of stream": "close the quotes",
    "escape": "inside double quotes a backslash must be doubled; use single quotes",
}


def parse_yaml(text: str, source: Source) -> Entry:
    # Text pasted from a page brings its code fences and no-break spaces along.
    text = _without_tab_indents(_CODE_FENCE.sub("", text).replace("\u00a0", " "))
    try:
        return _Reader(yaml.parse(text, Loader=_PARSER), source).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from None
    except (yaml.YAMLError, UnicodeError):
        odd = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, odd.start()) + 1 if odd else 1
        what = f"the character {odd.group()!r}" if odd else "a control character"
        raise _place(source, line).error(f"YAML does not allow {what}; remove it") from None


def _without_tab_indents(text: str) -> str:
    """Tabs are read as indentation where no line indents with spaces, since then they are clear."""
    if re.search(r"^ +[^\s#]", text, re.MULTILINE):
        return text
    return re.sub(r"^\t+", lambda tabs: "  " * len(tabs.group()), text, flags=re.MULTILINE)


def _place(source: Source, line: int) -> Entry:
    return Entry(None, source, None if source is COMMAND_LINE else line)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: Source) -> InputError:
    lines = text.rstrip("\n").split("\n")
    problem = error.problem or "it cannot be read"
    # An unclosed bracket or quote, or a key without its colon, is noticed only further on.
    starts_earlier = error.context and "block" not in error.context
    mark = error.context_mark if starts_earlier and error.context_mark else error.problem_mark
    line = min(mark.line + 1, len(lines)) if mark else 1
    noticed = min(error.problem_mark.line + 1, len(lines)) if error.problem_mark else line
    if re.match(r" *\t", lines[noticed - 1]):
        return _place(source, noticed).error("a tab indents this line; YAML needs spaces there")
    remedies = (remedy for symptom, remedy in _REMEDIES.items() if symptom in problem)
    remedy = next(remedies, "check the indentation, brackets and quotes")
    return _place(source, line).error(f"this is not valid YAML ({problem}); {remedy}")


class _Reader:
    def __init__(self, events: Iterator[Any], source: Source) -> None:
        self._events = events
        self._source = source
        self._nodes = 0
        self._deepest = 0
        # A list like [1,5] is in doubt only in a document that has decimal commas elsewhere.
        self._doubt: InputError | None = None
        self._has_decimal_commas = False
        # By name: the entry, the nodes in it, and how many levels it goes down.
        self._anchors: dict[str, tuple[Entry, int, int]] = {}

    def document(self) -> Entry:
        documents: list[Entry] = []
        for event in self._events:
            if not isinstance(event, yaml.DocumentStartEvent):
                continue
            root = self._node(next(self._events), depth=0)
            if root.content and documents:
                raise root.error("a second YAML document starts here; give each its own file")
            documents += [root] if root.content else []
        if self._doubt and self._has_decimal_commas:
            raise self._doubt
        return documents[0] if documents else Entry({}, self._source)

    def _node(self, event: Any, depth: int) -> Entry:
        here = _place(self._source, event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), here, depth)
        if event.tag is not None and event.tag not in _CORE_TAGS:
            tag = shorten(event.tag.replace("tag:yaml.org,2002:", "!!"))
            raise here.error(f"a scenario has no use for the YAML tag {tag!r}; remove or quote it")
        nodes_before, deepest_before, self._deepest = self._nodes, self._deepest, depth
        self._count(1, depth, here)
        if isinstance(event, yaml.ScalarEvent):
            self._nodes += len(event.value) // _CHARACTERS_A_NODE
            self._has_decimal_commas |= bool(DECIMAL_COMMA.fullmatch(event.value))
            entry = here.holding(None if not event.style and event.value in _NULLS else event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            entry = here.holding(self._sequence(here, depth + 1))
        else:
            entry = here.holding(self._mapping(depth + 1))
        if event.anchor:
            self._anchors[event.anchor] = entry, self._nodes - nodes_before, self._deepest - depth
        self._deepest = max(self._deepest, deepest_before)
        return entry

    def _alias(self, anchor: str, here: Entry, depth: int) -> Entry:
        if anchor not in self._anchors:
            raise here.error(
                f"*{shorten(anchor)} has no anchor that ends before it; add or quote it"
            )
        entry, nodes, levels = self._anchors[anchor]
        self._count(nodes, depth + levels, here)
        return entry

    def _count(self, nodes: int, depth: int, here: Entry) -> None:
        self._nodes += nodes
        self._deepest = max(self._deepest, depth)
        if depth > limits.SCENARIO_DEPTH:
            raise here.error(f"this is nested past the limit of {limits.SCENARIO_DEPTH} levels")
        if self._nodes > limits.SCENARIO_NODES:
            raise here.error(
                f"the scenario passes the limit of {limits.SCENARIO_NODES:,} values, aliases"
                " expanded; write long lists as ranges, {from, to, count}"
            )

    def _children(self, depth: int) -> Iterator[tuple[Entry, Any]]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield self._node(event, depth), event

    def _sequence(self, here: Entry, depth: int) -> list[Entry]:
        items, texts, spans = [], [], []
        for item, event in self._children(depth):
            plain = isinstance(event, yaml.ScalarEvent) and not event.style
            items.append(item)
            texts.append(event.value if plain else "")
            spans.append((event.start_mark.index, event.end_mark.index))
        tight = [start - end == 1 for (_, end), (start, _) in pairwise(spans)]
        if doubt := split_number(texts, tight, wary=False):
            raise here.error(doubt)
        if not self._doubt and (doubt := split_number(texts, tight, wary=True)):
            self._doubt = here.error(doubt)
        return items

    def _mapping(self, depth: int) -> dict[str, Entry]:
        pairs: list[tuple[str, Entry]] = []
        merged: dict[str, Entry] = {}
        children = self._children(depth)
        previous_end = None
        for (key, key_event), (value, value_event) in zip(children, children, strict=True):
            if not isinstance(key.content, str):
                raise key.error(f"a key must be a name, not {key.shown}")
            follows_bare_comma = key_event.start_mark.index - 1 == previous_end
            previous_end = value_event.end_mark.index if isinstance(value.content, str) else None
            if follows_bare_comma and pairs and key.content[:1].isdecimal() and value.content == "":
                # To YAML, {shape: 0,5} has a second key, 5.
                name, number = pairs.pop()
                self._has_decimal_commas = True
                pairs.append((name, number.holding(f"{number.content},{key.content}")))
            elif key.content == "<<":
                merged = _merge_sources(value) | merged
            else:
                pairs.append((key.content, key.holding(value.content)))
        own = as_mapping(pairs)
        taken = set(map(fold, own))
        return {key: value for key, value in merged.items() if fold(key) not in taken} | own


def _merge_sources(value: Entry) -> dict[str, Entry]:
    merged: dict[str, Entry] = {}
    for source in reversed(value.content if isinstance(value.content, list) else [value]):
        if not isinstance(source.content, dict):
            raise value.error(f"<< merges mappings, not {source.shown}")
        merged |= source.content
    return merged
