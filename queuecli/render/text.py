"""Plain text that cannot act on whatever shows it."""

import textwrap

from queuecli.tables import labels


def printable(text: str, encoding: str = "utf-8") -> str:
    """One line, in which control characters and those that `encoding` lacks are spelt out."""
    if text.isascii() and text.isprintable():
        return text
    return labels.printable(text).encode(encoding, "backslashreplace").decode(encoding)


def can_encode(text: str, encoding: str) -> bool:
    return text.encode(encoding, "replace").decode(encoding) == text


def display_width(text: str) -> int:
    """The terminal columns that printable text takes."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def wrapped(text: str, width: int, lead: str = "") -> str:
    """Lines hanging under `lead`. No word is broken, so paths and numbers can still be copied."""
    return textwrap.fill(
        text,
        width,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def painted(text: str, style: str | None) -> str:
    """Text in a rich style such as "bold red", as terminal escape codes."""
    if not style:
        return text
    from rich.color import ColorSystem
    from rich.style import Style

    return Style.parse(style).render(text, color_system=ColorSystem.EIGHT_BIT)
