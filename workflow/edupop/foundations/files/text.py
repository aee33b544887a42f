"""Text files in the encodings that editors and spreadsheets save."""

import codecs
from collections.abc import Sequence
from pathlib import Path

from edupop.foundations.errors import EdupopError

MEGABYTE = 1_000_000
_WESTERN = ("cp1252", "latin-1")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "an Excel workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "a gzip archive",
}


def read_bytes(path: Path, limit: int) -> bytes:
    """Return a file's content. Refuse one of more than `limit` bytes."""
    try:
        if path.exists() and not path.is_file():
            raise EdupopError(f"{path} is not a file.")
        with path.open("rb") as stream:
            size = path.stat().st_size
            if size > limit:
                raise EdupopError(
                    f"{path} has {size:,} bytes, over the limit of {limit // MEGABYTE} MB for "
                    "this kind of file. Check that it is the right file."
                )
            return stream.read()
    except OSError as error:
        raise EdupopError(f"{path} cannot be read: {error.strerror}.") from None


def read_text(path: Path, limit: int, legacy: Sequence[str] = _WESTERN) -> str:
    """Read a file as Unicode, or else in the first of `legacy` that fits. Lines end in LF."""
    return decode(read_bytes(path, limit), str(path), legacy)


def decode(data: bytes, origin: str, legacy: Sequence[str] = _WESTERN) -> str:
    """Decode bytes like `read_text`. `origin` names the file in messages."""
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise EdupopError(f"{origin} is {kind}, not text. Save or unpack it as plain text.")
    for encoding in _encodings(data, legacy):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise EdupopError(f"{origin} is damaged, or in an unknown encoding. Save it as UTF-8 text.")


def _encodings(data: bytes, legacy: Sequence[str]) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # With no byte-order mark, UTF-16 shows as a zero beside each Latin letter.
    if data[1:4:2] == b"\0\0":
        return ("utf-16-le",)
    if data[0:4:2] == b"\0\0":
        return ("utf-16-be",)
    return ("utf-8", *legacy)
