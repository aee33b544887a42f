"""A publisher's table as it is kept: plain, gzipped, alone in a zip archive, or saved as xlsx."""

import csv
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import TITLE_ROW_LIMIT, Sheet, parse_delimited
from edupop.foundations.files.grid import SIZE_LIMIT, Grid
from edupop.foundations.files.text import MEGABYTE, decode, read_bytes
from edupop.foundations.files.workbook import read_workbook

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"


def read_packed(path: Path, columns: Sequence[str]) -> Sheet:
    """Read a table like `read_delimited`, from plain text, gzip, zip or xlsx."""
    return parse_delimited(path, read_packed_text(path, re.escape(columns[0])), columns)


def read_packed_text(path: Path, heading: str, limit: int = SIZE_LIMIT) -> str:
    """Return a table as delimited text, from plain text, gzip, zip or xlsx.

    Of a workbook, take the sheet with a column that the pattern `heading` matches. The `limit`, in
    bytes, holds before and after unpacking.
    """
    data = read_bytes(path, limit)
    if data.startswith(ZIP) and b"xl/workbook.xml" in data:
        return _sheet_as_text(path, heading)
    if not data.startswith((GZIP, ZIP)):
        return decode(data, str(path))
    try:
        data = _unpack(path, data, limit + 1)
    except (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile) as error:
        raise EdupopError(f"{path} cannot be unpacked: {error}. It may be cut short.") from None
    if len(data) > limit:
        raise EdupopError(f"{path} unpacks to over the limit of {limit // MEGABYTE} MB.")
    return decode(data, f"The file in {path}")


def _sheet_as_text(path: Path, heading: str) -> str:
    def has_heading(grid: Grid) -> bool:
        cells = (cell for row in grid.rows[: TITLE_ROW_LIMIT + 1] for cell in row.cells)
        return any(re.fullmatch(heading, cell, re.IGNORECASE) for cell in cells)

    found = list(filter(has_heading, read_workbook(path)))
    if len(found) != 1:
        names = some(repr(grid.sheet) for grid in found) or "none"
        raise EdupopError(f"{path}: one sheet must have the table's header. Found: {names}.")
    return grid_as_text(found[0])


def grid_as_text(grid: Grid) -> str:
    """Return a sheet as CSV, with a line for each row, so that messages give the row's number."""
    rows = {row.number: row for row in grid.rows}
    width = max(len(row.cells) for row in rows.values())
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [rows[number][x].replace("\n", " ") for x in range(width)] if number in rows else []
        for number in range(1, max(rows) + 1)
    )
    return text.getvalue()


def _unpack(path: Path, data: bytes, size: int) -> bytes:
    if data.startswith(GZIP):
        with gzip.open(io.BytesIO(data)) as stream:
            return stream.read(size)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [x for x in archive.namelist() if not (x.endswith("/") or x.startswith("__MACOSX"))]
        if len(names) != 1:
            raise EdupopError(f"{path} must hold one file, but holds: {some(names)}. Unpack it.")
        with archive.open(names[0]) as member:
            return member.read(size)
