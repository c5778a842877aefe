"""A text file that can be read more than once, and is never held in memory unless it is a pipe."""

import csv
import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import BinaryIO, TextIO

import numpy as np

from queuecli import limits
from queuecli.errors import InputError
from queuecli.measured.decoding import detect_encoding

Row = tuple[int, list[str]]  # the line on which it starts, and its cells

NO_DELIMITER = "\x1f"  # the unit separator, which leaves a line of text whole
_BLOCK_BYTES = 1 << 20
_TAIL_BYTES = 4096


class Source:
    """A file, or standard input for `-`, checked to be text of no more rows than the limit."""

    def __init__(self, path: str | Path) -> None:
        self.name = "standard input" if str(path) == "-" else str(path)
        self.path = Path(path)
        self.piped: bytes | None = None
        self._breaks = 0
        self._tail = b""
        try:
            if str(path) == "-":
                self.piped = b"".join(self._blocks(sys.stdin.buffer))
            else:
                self._scan_file()
        except OSError as error:
            raise InputError(f"cannot read {self.name}: {error.strerror}", key="file") from None

    @property
    def tail(self) -> str:
        """The last lines, of which only the ASCII characters can be relied on."""
        return self._tail.replace(b"\0", b"").decode("latin-1")

    @property
    def line_count(self) -> int:
        """The lines up to the last that is not blank; about right if line ends are mixed."""
        blank = self.tail[len(self.tail.rstrip()) :]
        return self._breaks + 1 - max(blank.count("\n"), blank.count("\r"))

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        with self.path.open("rb") if self.piped is None else io.BytesIO(self.piped) as stream:
            yield io.TextIOWrapper(stream, self.codec, self._errors)

    def head(self, count: int) -> list[str]:
        with self.open() as text:
            return list(islice(text, count))

    def rows(self, delimiter: str, first_line: int = 1) -> Iterator[Row]:
        """Every row from a line on. Quotes must pair up, or one could swallow the rows below."""
        with self.open() as text:
            lines = islice(text, first_line - 1, None)
            yield from split_rows(lines, delimiter, self.name, first_line, strict=True)

    def _scan_file(self) -> None:
        if "\0" in self.name:
            raise InputError(f"{self.name!r} is not the name of a file", key="file")
        with self.path.open("rb") as stream:
            if self.path.is_file():
                for _ in self._blocks(stream):
                    pass
            else:
                self.piped = b"".join(self._blocks(stream))

    def _blocks(self, stream: BinaryIO) -> Iterator[bytes]:
        """The bytes, with lines counted as they pass, so that too many are refused at once."""
        block = stream.read(_BLOCK_BYTES)
        if not block:
            raise InputError(f"{self.name} is empty", key="file")
        self.codec, self._errors = detect_encoding(block[:_TAIL_BYTES], self.name)
        while block:
            line_end = "\n" if b"\n" in block else "\r"
            breaks = int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(line_end)))
            self._breaks += breaks
            if not breaks and len(block) == _BLOCK_BYTES:
                raise InputError(f"{self.name} has a line of over 1 MB; put one row on each line")
            if self._breaks > limits.SAMPLE_ROWS + 1:
                raise InputError(
                    f"{self.name} has more than {limits.SAMPLE_ROWS:,} rows; "
                    "give a random sample of them"
                )
            self._tail = (self._tail + block[-_TAIL_BYTES:])[-_TAIL_BYTES:]
            yield block
            block = stream.read(_BLOCK_BYTES)


def split_rows(
    lines: Iterable[str], delimiter: str, name: str, first_line: int = 1, *, strict: bool = False
) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = first_line
    try:
        for cells in reader:
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error:
        raise InputError(
            f'{name}, line {line}: a cell is far too long, or its quote (") is not closed where '
            "the cell ends; close the quote, and double any quote inside the cell"
        ) from None


def is_blank(cells: list[str]) -> bool:
    """A row with nothing in it, or the fence around a table that was copied from Markdown."""
    text = "".join(cells).strip()
    return not text or (text.startswith("```") and len(cells) == 1)
