"""Text files as publishers pack them: plain, gzipped, or alone in a zip archive."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

from edupop.errors import EdupopError, some
from edupop.files.text import MEGABYTE, read_bytes, read_text

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"


def read_packed_text(path: Path, limit: int) -> str:
    """As `read_text`. The limit holds before and after unpacking."""
    data = read_bytes(path, limit)
    if not data.startswith((GZIP, ZIP)):
        return read_text(path, limit)
    try:
        data = _unpack(path, data, limit + 1)
    except (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile) as error:
        raise EdupopError(f"{path} cannot be unpacked: {error}. It may be cut short.") from None
    if len(data) > limit:
        raise EdupopError(f"{path} unpacks to over the limit of {limit // MEGABYTE} MB.")
    with TemporaryDirectory() as folder:
        unpacked = Path(folder, "unpacked")
        unpacked.write_bytes(data)
        try:
            return read_text(unpacked, limit)
        except EdupopError as error:
            raise EdupopError(str(error).replace(str(unpacked), f"The file in {path}")) from None


def _unpack(path: Path, data: bytes, size: int) -> bytes:
    if data.startswith(GZIP):
        with gzip.open(io.BytesIO(data)) as stream:
            return stream.read(size)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [x for x in archive.namelist() if not (x.endswith("/") or x.startswith("__MACOSX"))]
        if "xl/workbook.xml" in names:
            raise EdupopError(f"{path} is an Excel workbook. Save the sheet as CSV.")
        if len(names) != 1:
            raise EdupopError(f"{path} must hold one file, but holds: {some(names)}. Unpack it.")
        with archive.open(names[0]) as member:
            return member.read(size)
