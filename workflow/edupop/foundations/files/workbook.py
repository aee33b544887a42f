"""The sheets of an xlsx workbook as grids. A merged cell counts once, as in a saved CSV."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.grid import SIZE_LIMIT, Grid, StoredNumber, collect_rows, fold
from edupop.foundations.files.text import MEGABYTE, read_bytes

UNPACKED_LIMIT = 100 * MEGABYTE


def is_workbook(path: Path) -> bool:
    """Return whether a file is xlsx by its first bytes, since downloads are often misnamed."""
    start = read_bytes(path, SIZE_LIMIT)[:4]
    if start == b"\xd0\xcf\x11\xe0":
        raise EdupopError(f"{path} is an xls or password-protected workbook. Save it as xlsx.")
    return start == b"PK\x03\x04"


def read_workbook(path: Path, sheets: Sequence[str] = ()) -> list[Grid]:
    """Read the named sheets, or else all."""
    import openpyxl  # slow to import, and most files are text

    data = read_bytes(path, SIZE_LIMIT)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which hold no figures
            _check_unpacked_size(path, data)
            formulas, results = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
                for data_only in (False, True)
            )
            titles = {fold(sheet.title): sheet.title for sheet in formulas.worksheets}
            for name in sheets:
                if fold(name) not in titles:
                    known = some(map(repr, titles.values()))
                    raise EdupopError(f"{path} has no sheet {name!r}. Its sheets: {known}.")
            return [
                Grid(path, title, collect_rows(path, _records(path, formulas[title], results)))
                for title in [titles[fold(name)] for name in sheets] or titles.values()
            ]
    except EdupopError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise EdupopError(
            f"{path} is damaged, or is not an xlsx workbook ({error}). Save it as xlsx or CSV."
        ) from None


def _check_unpacked_size(path: Path, data: bytes) -> None:
    # zipfile never yields more than the size that a member declares.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > UNPACKED_LIMIT:
        raise EdupopError(
            f"{path} unpacks to {size:,} bytes, over the limit of {UNPACKED_LIMIT // MEGABYTE} MB. "
            "Save only the part you need."
        )


def _records(path: Path, sheet: Any, results: Any) -> Iterator[list[str]]:
    computed = results[sheet.title]
    for each in (sheet, computed):
        each.reset_dimensions()  # some programs declare a wrong size
    computed_rows = enumerate(computed.iter_rows())  # parsed only as far as the last formula
    for index, cells in enumerate(sheet.iter_rows()):
        if formulas := [column for column, cell in enumerate(cells) if cell.data_type == "f"]:
            values = next(row for position, row in computed_rows if position == index)
            for column in formulas:
                if values[column].value is None and values[column].data_type == "n":
                    raise EdupopError(
                        f"{path}, sheet {sheet.title!r}, cell {cells[column].coordinate}: the "
                        f"formula {cells[column].value!r:.80} has no saved result. Open the "
                        "workbook in a spreadsheet program and save it again."
                    )
            cells = values
        yield [_text(cell) for cell in cells]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if cell.number_format.endswith("%"):
        return StoredNumber(f"{100 * value:.15g}%")
    return StoredNumber(f"{value:.15g}")
