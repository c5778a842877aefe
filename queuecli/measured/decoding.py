"""Text from bytes, in whichever encoding an editor or a spreadsheet chose."""

import codecs

from queuecli.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_BINARY_FORMATS = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"\x1f\x8b": "a gzip archive",
    b"PAR1": "a Parquet file",
    b"%PDF": "a PDF file",
    b"\x93NUMPY": "a NumPy array",
}
WINDOWS_FALLBACK = "queuecli-windows-1252"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# As an error handler, the fallback needs no second pass when a stray byte comes late in a file.
codecs.register_error(WINDOWS_FALLBACK, _as_windows_1252)


def detect_encoding(start: bytes, name: str) -> tuple[str, str]:
    """The codec and the error handler for a file that begins with these bytes."""
    for signature, kind in _BINARY_FORMATS.items():
        if start.startswith(signature):
            raise InputError(f"{name} is {kind}, not text; save or unpack it as plain text first")
    marked = (codec for mark, codec in _BYTE_ORDER_MARKS.items() if start.startswith(mark))
    codec = next(marked, None) or _unmarked_codec(start)
    errors = WINDOWS_FALLBACK if codec.startswith("utf-8") else "replace"
    if "\0" in start.decode(codec, errors):
        raise InputError(f"{name} holds binary data, not text; save it as plain text in UTF-8")
    return codec, errors


def _unmarked_codec(start: bytes) -> str:
    """Without a mark, UTF-16 shows in the zero half of every ASCII character."""
    for codec, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return codec
    return "utf-8"


def decode(data: bytes, name: str) -> str:
    """The text of a whole file, without its byte-order mark and with plain newlines."""
    text = data.decode(*detect_encoding(data, name))
    return text.replace("\r\n", "\n").replace("\r", "\n")
