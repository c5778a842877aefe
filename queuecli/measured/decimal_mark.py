"""Whether 1,234 is about one or about a thousand, settled from the file or not at all."""

import re

from queuecli.errors import InputError
from queuecli.measured.cells import Kind
from queuecli.measured.numerals import COMMA, POINT, evident_mark, possible_marks
from queuecli.measured.sheet import Sheet
from queuecli.measured.wording import quoted

_HUNDREDS = re.compile(r"\s*\d{3}\s*")


def points_are_decimal(sheet: Sheet, index: int) -> bool:
    """Whether the first lines give no reason to suspect that 1.234 means 1234."""
    cells = sheet.head_cells(index)
    if mark := evident_mark(cells) or _mark_of_other_columns(sheet, index):
        return mark == POINT
    # Semicolons go with decimal commas, and 987 beside 1.234 looks like grouping.
    return sheet.delimiter == "," or not (
        sheet.delimiter == ";" or any(map(_HUNDREDS.fullmatch, cells))
    )


def find_mark(sheet: Sheet, index: int) -> str:
    """The column's decimal mark, from as many of its rows as it takes."""
    doubts: dict[str, tuple[int, str]] = {}
    for line, cells in sheet.rows():
        cell = cells[index]
        if (POINT in cell or COMMA in cell) and (marks := possible_marks(cell)):
            if len(marks) == 1:
                return marks[0]
            doubts.setdefault(COMMA if COMMA in cell else POINT, (line, cell))
    if not doubts or (COMMA not in doubts and points_are_decimal(sheet, index)):
        return POINT
    if mark := _mark_of_other_columns(sheet, index):
        return mark
    line, cell = doubts.get(COMMA) or doubts[POINT]
    raise InputError(
        f"{sheet.name}, line {line}: {quoted(cell)} may have three decimals or a thousands "
        "separator, and no other cell settles it; set decimal to point or comma",
        key="decimal",
    )


def _mark_of_other_columns(sheet: Sheet, index: int) -> str | None:
    """Only a decimal mark that is there counts: 10.200.100.150 may be an address."""
    marks = {
        evident_mark(cell for cell in sheet.head_cells(other) if cell.count(POINT) < 2)
        for other in sheet.columns_of(Kind.NUMBER)
        if other != index
    } - {None}
    return marks.pop() if len(marks) == 1 else None
