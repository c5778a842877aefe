"""Files are written whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from queuecli.errors import InputError, QueueError

_STORED_SUFFIXES = (".printed.csv", ".reference.csv", ".errata.yaml")
_DESCRIPTOR_FOLDERS = (Path("/dev"), Path("/dev/fd"))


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
    try:
        with draft.open("xb") as stream:
            stream.writelines(pieces)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
