"""The standard streams: results on one, remarks on the other."""

import io
import os
import shutil
import sys
from collections.abc import Iterable
from typing import TextIO

from queuecli.errors import QueueError
from queuecli.render.text import painted, printable, wrapped


def prepare() -> None:
    """Let no stream be absent, and none fail on a character that it cannot encode."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def write(pieces: Iterable[str], stream: TextIO | None = None) -> None:
    """Write to standard output by default. A reader that has left, like `head`, is no failure."""
    stream = stream or sys.stdout
    try:
        stream.writelines(pieces)
        stream.flush()
    except BrokenPipeError:
        silence(stream)
    except OSError as error:
        silence(stream)
        raise QueueError(f"cannot write the output: {error.strerror}") from None


def silence(stream: TextIO) -> None:
    """Discard what is left to write, or Python's flush at exit would complain of it."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def wants_color(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def width() -> int:
    return max(shutil.get_terminal_size().columns, 20)


def note(message: str) -> None:
    _remark("note", message, "bold")


def warn(message: str) -> None:
    _remark("warning", message, "bold yellow")


def error(message: str) -> None:
    _remark("error", message, "bold red")


def explain(failure: Exception) -> str:
    """The message for any failure, foreseen or not. QUEUECLI_DEBUG lets the latter through."""
    if isinstance(failure, QueueError):
        return str(failure)
    if isinstance(failure, MemoryError):
        return "out of memory; ask for fewer points or cases"
    if isinstance(failure, OSError) and failure.strerror:
        return f"{failure.filename}: {failure.strerror}" if failure.filename else failure.strerror
    if os.environ.get("QUEUECLI_DEBUG"):
        raise failure
    return (
        f"internal fault, not caused by your input ({type(failure).__name__}: {failure}); "
        "set QUEUECLI_DEBUG=1 to see where"
    )


def _remark(kind: str, message: str, style: str) -> None:
    """One line in a log, so that it can be searched for; wrapped on a terminal."""
    text = f"{kind}: {printable(message)}"
    if sys.stderr.isatty():
        text = wrapped(text, width())
    if wants_color(sys.stderr):
        text = painted(kind, style) + text.removeprefix(kind)
    write([text, "\n"], sys.stderr)
