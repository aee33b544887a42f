"""A file's bytes and its text, whether the file is plain, gzipped or inside a zip archive.

A member of an archive is read where it is, by a path such as `a.zip/b.csv`.
"""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, cast

from edupop.foundations.errors import EdupopError

MEGABYTE = 1_000_000
GZIP_START, ZIP_START, XLS_START = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NOT_TEXT = {
    ZIP_START: "an Excel workbook or a zip archive",
    XLS_START: "an Excel workbook",
    GZIP_START: "a gzip archive",
}


def read_text(path: Path, limit: int, encoding: str | None = None) -> str:
    """Return the text of a file of at most `limit` bytes, decoded by `decode`."""
    return decode(read_bytes(path, limit), str(path), encoding)


def decode(data: bytes, origin: str, encoding: str | None = None) -> str:
    """Return bytes as text whose lines end in LF. `origin` names the file in messages.

    chardet detects the encoding. `encoding` overrides it, unless the bytes are Unicode.
    """
    import chardet  # slow to import, and some commands read no text

    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise EdupopError(f"{origin} is {kind}, not text. Save or unpack it as plain text.")
    era = chardet.EncodingEra.MODERN_WEB  # or Windows text may pass for that of old Macs or DOS
    found = chardet.detect(_sample(data), prefer_superset=True, encoding_era=era)["encoding"] or ""
    try:
        text = data.decode(found if found.lower().startswith("utf") else encoding or found)
    except (UnicodeError, LookupError):
        text = None
    if text is None or "\0" in text:
        raise EdupopError(f"{origin} is damaged, or in an unknown encoding. Save it as UTF-8 text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _sample(data: bytes) -> bytes:
    """Return the distinct cells that are not ASCII, since a table's digits mislead chardet."""
    if b"\0" in data:  # UTF-16 or UTF-32, which cannot be cut at single bytes
        return data
    lines = islice((line for line in io.BytesIO(data) if not line.isascii()), 2000)
    cells = re.split(rb'[\t\r\n,;"]', b"".join(lines))
    return b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))


def read_bytes(path: Path, limit: int) -> bytes:
    """Return all that `opened` yields. Refuse more than `limit` bytes, packed or unpacked."""
    with opened(path) as stream:
        if stored_in(path) == path and (size := path.stat().st_size) > limit:
            raise EdupopError(
                f"{path} has {size:,} bytes, over the limit of {limit // MEGABYTE} MB for "
                "this kind of file. Check that it is the right file."
            )
        data = stream.read(limit + 1)
    if len(data) > limit:
        raise EdupopError(f"{path} unpacks to over the limit of {limit // MEGABYTE} MB.")
    return data


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """Yield the content of a file or of an archive's member, unpacked if it is gzipped."""
    with _naming_faults(path), ExitStack() as stack:
        stream: IO[bytes]
        if (holder := stored_in(path)) != path:
            archive = stack.enter_context(zipfile.ZipFile(holder))
            stream = stack.enter_context(archive.open(_members(archive, holder)[path]))
        elif path.exists() and not path.is_file():
            raise EdupopError(f"{path} is not a file.")
        else:
            stream = stack.enter_context(path.open("rb"))
        is_gzipped = stream.read(len(GZIP_START)) == GZIP_START
        stream.seek(0)
        yield cast(IO[bytes], gzip.GzipFile(fileobj=stream)) if is_gzipped else stream


def stored_in(path: Path) -> Path:
    """Return the file on disk that holds a path: its zip archive, or else the path itself."""
    return next(filter(Path.is_file, path.parents), path)


def members_of(archive: Path) -> list[Path]:
    """Return the paths of the visible files in a zip archive."""
    with _naming_faults(archive), zipfile.ZipFile(archive) as opened_archive:
        return sorted(_members(opened_archive, archive))


def with_members(paths: Iterable[Path]) -> list[Path]:
    """Return the paths, with each .zip file replaced by its visible files."""
    return [x for y in paths for x in (members_of(y) if y.suffix.lower() == ".zip" else [y])]


def crc(path: Path) -> int:
    """Return the CRC-32 of a file's unpacked content, which zip and gzip store with it."""
    with _naming_faults(path):
        if (holder := stored_in(path)) != path:
            with zipfile.ZipFile(holder) as archive:
                return _members(archive, holder)[path].CRC
        with path.open("rb") as stream:
            if (start := stream.read(len(GZIP_START))) == GZIP_START:
                stream.seek(-8, 2)
                return int.from_bytes(stream.read(4), "little")
            found = zlib.crc32(start)
            while block := stream.read(MEGABYTE):
                found = zlib.crc32(block, found)
            return found


def _members(archive: zipfile.ZipFile, path: Path) -> dict[Path, zipfile.ZipInfo]:
    names = {x: PurePosixPath(x.filename.replace("\\", "/").lstrip("/")) for x in archive.filelist}
    return {
        path / name: member
        for member, name in names.items()
        if not (member.is_dir() or any(x.startswith((".", "~$", "__MACOSX")) for x in name.parts))
    }


@contextmanager
def _naming_faults(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        if isinstance(error, OSError) and error.strerror:
            raise EdupopError(f"{path} cannot be read: {error.strerror}.") from None
        raise EdupopError(f"{path} cannot be unpacked: {error}. It may be cut short.") from None
