"""Which character separates a file's cells."""

import re
from itertools import groupby

from queuecli.errors import InputError, unknown
from queuecli.measured.cells import Kind, kind_of
from queuecli.measured.numerals import COMMA, is_numeral
from queuecli.measured.source import NO_DELIMITER, is_blank, split_rows
from queuecli.measured.wording import quoted

# In order of preference: a comma or a space may also be part of a number.
DELIMITERS = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "comma": ",",
    "space": " ",
    "none": NO_DELIMITER,
}
_EXCEL_HINT = re.compile(r'"?sep=([\t;|,])"?\s*', re.IGNORECASE)


def delimiter_named(name: str) -> str:
    word = str(name).lower().replace("\\t", "tab")
    if word in DELIMITERS.values():
        return word
    if word not in DELIMITERS:
        raise unknown("delimiter", name, DELIMITERS, key="delimiter")
    return DELIMITERS[word]


def find_delimiter(head: list[str], name: str, *, mark: str | None, several_columns: bool) -> str:
    """The delimiter that splits the longest run of the first lines."""
    if head and (hint := _EXCEL_HINT.fullmatch(head[0])):
        return hint[1]
    runs = {delimiter: _run_length(head, delimiter, name) for delimiter in "\t;|,"}
    best = max(runs, key=runs.__getitem__)
    lines = [line.strip() for line in head if not is_blank([line])]
    if not runs[best]:
        spaced = sum(" " in line and all(map(is_numeral, line.split())) for line in lines)
        best = " " if 2 * spaced >= len(lines) else NO_DELIMITER
    if best in ", " and not several_columns and _is_inside_numbers(lines, best, name, mark):
        return NO_DELIMITER
    return best


def _run_length(head: list[str], delimiter: str, name: str) -> int:
    """The longest run of rows with several cells; 0 if it is no more than a title could be."""
    rows = split_rows(head, delimiter, name)
    split = [len(cells) > 1 for _, cells in rows if not is_blank(cells)]
    longest = max((len(list(run)) for several, run in groupby(split) if several), default=0)
    return longest if 2 * sum(split) > len(split) or (longest > 1 and split[-1]) else 0


def _is_inside_numbers(lines: list[str], delimiter: str, name: str, mark: str | None) -> bool:
    """Whether lines like 1,5 are one number each, and not two cells."""
    whole = [kind_of(line) is Kind.NUMBER for line in lines]
    if not any(whole):
        return False
    first = whole.index(True)
    if 2 * sum(whole) <= len(lines) - first:
        return False

    def width(line: str) -> int:
        return len(line.split(None if delimiter == " " else delimiter))

    widths = {width(line) for line, is_number in zip(lines, whole, strict=True) if is_number}
    if first and width(lines[first - 1]) == 1:
        return True
    if mark == COMMA or 1 in widths:
        return not first or len(widths) > 1 or mark == COMMA
    if first or not all(whole):
        return False
    if len(widths) > 1:
        return True
    word = "comma" if delimiter == "," else "space"
    raise InputError(
        f"{name} has no header, and {quoted(lines[0])} may be one number or several cells; "
        f"set delimiter to none for one number, or to {word} for several",
        key="delimiter",
    )
