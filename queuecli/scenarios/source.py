"""Finds a scenario's text: in a file, on standard input, or among the bundled ones."""

import sys
from difflib import get_close_matches
from pathlib import Path

from queuecli import bundled, limits
from queuecli.errors import InputError
from queuecli.measured.decoding import decode
from queuecli.scenarios.document import parse_yaml
from queuecli.scenarios.entry import Entry, Source, shorten


def is_bundled(source: str | Path) -> bool:
    """A file of the same name comes first."""
    named = isinstance(source, str) and source in bundled.names(in_text=True)
    return named and not Path(source).is_file()


def read_source(source: str | Path) -> Entry:
    """The scenario's top-level mapping."""
    if source == "-":
        origin, data = Source("standard input", Path()), _standard_input()
    else:
        file = bundled.path(str(source)) if is_bundled(source) else Path(source)
        origin, data = Source(str(source), file.parent), _file(file)
    if len(data) > limits.SCENARIO_BYTES:
        raise InputError(
            f"{origin.name} is past the limit of {limits.SCENARIO_BYTES:,} bytes for a scenario;"
            " write long lists as ranges, and keep measured data in a CSV file"
        )
    root = parse_yaml(decode(data, origin.name), origin)
    if not isinstance(root.content, dict):
        raise root.error(
            "a scenario is lines of `key: value`, with a space after the colon,"
            f" but this is {root.shown}"
        )
    return root._replace(line=None)


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("standard input is closed; name a scenario file instead of -")
    return sys.stdin.buffer.read(limits.SCENARIO_BYTES + 1)


def _file(file: Path) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(limits.SCENARIO_BYTES + 1)
    except FileNotFoundError:
        nearest = get_close_matches(str(file), bundled.names(in_text=True), n=1)
        hint = (
            f"did you mean {nearest[0]}?" if nearest else "`queuecli list` shows the bundled ones"
        )
        raise InputError(f"{file}: no such file or bundled scenario; {hint}") from None
    except IsADirectoryError:
        raise InputError(f"{file} is a folder; name a scenario file in it") from None
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"cannot read {shorten(str(file), 200)}: {reason}") from None
