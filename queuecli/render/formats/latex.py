"""LaTeX to be input into a document that loads booktabs. It needs no other package."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from queuecli.render.batch import Batch, Options
from queuecli.render.document import Cell, Grid, Line, side_by_side
from queuecli.render.sections import sections
from queuecli.render.text import printable

# A tabular breaks neither across pages nor at the margin, so a large grid becomes several.
_LINES_A_PAGE = 40
_CHARACTERS_A_LINE = 82
_COLUMN_GAP = 3

_SCIENTIFIC = re.compile(r"(<?-?\d+\.?\d*)(?:[eE]([+-]?\d+))?")
_QUOTED = re.compile(r'"([^"]*)"')
_SPECIALS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    # In braces, these cannot be taken for an argument of the line break or rule before them.
    **{character: "{" + character + "}" for character in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "\N{LEFT DOUBLE QUOTATION MARK}": "{``}",
    "\N{RIGHT DOUBLE QUOTATION MARK}": "''",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{LESS-THAN OR EQUAL TO}": r"$\le$",
    "\N{GREATER-THAN OR EQUAL TO}": r"$\ge$",
}
_GREEK = re.compile(r"GREEK SMALL LETTER (?!OMICRON)([A-Z]+)")
# What pdfLaTeX sets from UTF-8 in its default font encoding, beyond ASCII.
_SAFE_ACCENTS = frozenset("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327")
_SAFE_SYMBOLS = frozenset("ßæÆøØœŒłŁ°±µ§£€")


def write(batch: Batch, options: Options) -> Iterator[str]:
    yield "% Needs \\usepackage{booktabs}\n"
    for section in sections(batch, options):
        yield f"\n\\bigskip\\noindent\\textbf{{{_escaped(section.title)}}}\\par\\nopagebreak\n"
        yield from section.body(_paragraph, _grid)


def _grid(grid: Grid) -> Iterator[str]:
    if grid.caption:
        yield _paragraph(grid.caption)
    for block in _blocks(grid):
        for start in range(0, len(grid.lines), _LINES_A_PAGE):
            yield from _tabular(grid, grid.lines[start : start + _LINES_A_PAGE], block)


def _blocks(grid: Grid) -> list[list[int]]:
    """The indices of the columns that fit side by side."""

    def width(header: str, sizes: Iterable[int]) -> int:
        return max([len(header), *sizes]) + _COLUMN_GAP

    taken = sum(
        width(header, (len(line.labels[index]) for line in grid.lines))
        for index, header in enumerate(grid.label_headers)
    )
    widths = [
        width(header, (_printed_size(line.cells[index]) for line in grid.lines))
        for index, header in enumerate(grid.columns)
    ]
    return side_by_side(widths, _CHARACTERS_A_LINE - taken)


def _printed_size(cell: Cell) -> int:
    """In digit widths: marks are set small, and a power of ten is longer than its e-notation."""
    return len(cell.text) + len(cell.mark) // 2 + 3 * ("e" in cell.text.lower())


def _tabular(grid: Grid, lines: Sequence[Line], block: Sequence[int]) -> Iterator[str]:
    alignment = "l" * len(grid.label_headers) + "r" * len(block)
    headers = [*grid.label_headers, *(grid.columns[index] for index in block)]
    yield f"\\begin{{center}}\\footnotesize\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n"
    yield " & ".join(map(_escaped, headers)) + " \\\\\n\\midrule\n"
    for line in lines:
        entries = [*map(_escaped, line.labels), *(_cell(line.cells[index]) for index in block)]
        yield " & ".join(entries) + " \\\\\n"
    yield "\\bottomrule\n\\end{tabular}\n\\end{center}\n"


def _cell(cell: Cell) -> str:
    if number := _SCIENTIFIC.fullmatch(cell.text):
        power = rf" \times 10^{{{int(number[2])}}}" if number[2] else ""
        text = f"${number[1]}{power}$"
    else:
        text = r"$\infty$" if cell.text == "inf" else _escaped(cell.text)
    return text + (rf"\textsuperscript{{{_escaped(cell.mark)}}}" if cell.mark else "")


def _paragraph(text: str) -> str:
    return f"\\noindent{{\\small {_escaped(text)}\\par}}\n"


def _escaped(text: str) -> str:
    escaped = "".join(map(_character, _QUOTED.sub("\u201c\\1\u201d", printable(text))))
    # After a rule, booktabs would read an opening parenthesis as its trimming option.
    return "{}" + escaped if escaped.startswith("(") else escaped


def _character(character: str) -> str:
    """A character that the default fonts lack would stop LaTeX, so its code point is shown."""
    if character.isascii() or character in _SPECIALS:
        return _SPECIALS.get(character, character)
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return "$\\" + greek[1].lower().replace("lamda", "lambda") + "$"
    parts = unicodedata.normalize("NFD", character)
    accented = parts[0].isascii() and parts[1:] in _SAFE_ACCENTS
    if character in _SAFE_SYMBOLS or (accented and ord(character) < 0x180):
        return character
    return f"{{[}}U+{ord(character):04X}{{]}}"
