"""Files are written whole or not at all, and never over an input."""

import os
import re
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from queuecli import limits
from queuecli.errors import InputError, QueueError

_STORED_SUFFIXES = (".printed.csv", ".reference.csv", ".errata.yaml")
_DESCRIPTOR_FOLDERS = (Path("/dev"), Path("/dev/fd"))
_NAMED_FILE = re.compile(r"""(?:file|expected)["']?\s*[:=] *["']?([^"',}#\r\n]+)""", re.IGNORECASE)
_STOPPING_SIGNALS = [number for number in signal.Signals if number.name in ("SIGTERM", "SIGHUP")]


def check_destination(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse, before any work, a file that cannot or must not be written."""
    if path.is_dir():
        raise InputError(f"{path} is a folder; give the name of a file")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if not path.is_file():
        return
    if path.resolve().name.endswith(_STORED_SUFFIXES):
        raise InputError(f"{path} holds a paper's stored values; write to another file")
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path} is an input of this command; write to another file")
    if not os.access(path, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")


def named_in(broken: Path) -> list[Path]:
    """A guess at the files of a scenario that does not load, so that no output replaces them."""
    with suppress(OSError, ValueError):
        if broken.is_file() and broken.stat().st_size <= limits.SCENARIO_BYTES:
            # Without its zero bytes, UTF-16 reads well enough for this.
            text = broken.read_bytes().replace(b"\0", b"").decode(errors="replace")
            named = [broken.parent / name.strip() for name in _NAMED_FILE.findall(text)]
            return [path for path in named if os.path.isfile(path)]  # noqa: PTH113 (never raises)
    return []


def write_text(path: Path, pieces: Iterable[str]) -> None:
    write_bytes(path, (piece.encode(errors="backslashreplace") for piece in pieces))


def write_bytes(path: Path, pieces: Iterable[bytes]) -> None:
    try:
        if _is_stream(path):
            with path.open("ab") as stream:
                stream.writelines(pieces)
        else:
            _replace(path.resolve(), pieces)
    except BrokenPipeError:
        return
    except OSError as error:
        raise QueueError(f"cannot write {path}: {error.strerror}") from None


def _is_stream(path: Path) -> bool:
    """A pipe, a device or an open descriptor is written into, since it cannot be replaced."""
    return path.exists() and (not path.is_file() or path.parent in _DESCRIPTOR_FOLDERS)


def _replace(path: Path, pieces: Iterable[bytes]) -> None:
    draft = path.with_name(f".queuecli-{os.urandom(6).hex()}.tmp")
    with _removed_afterwards(draft):
        with draft.open("xb") as stream:
            stream.writelines(pieces)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)


@contextmanager
def _removed_afterwards(draft: Path) -> Iterator[None]:
    """Even if a signal ends the process, which would skip a `finally`."""

    def remove_and_stop(number: int, frame: object) -> None:
        draft.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    may_handle = threading.current_thread() is threading.main_thread()
    fatal = [n for n in _STOPPING_SIGNALS if may_handle and signal.getsignal(n) is signal.SIG_DFL]
    try:
        for number in fatal:
            signal.signal(number, remove_and_stop)
        yield
    finally:
        draft.unlink(missing_ok=True)
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
