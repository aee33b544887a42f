"""A publisher's table as a DataFrame of text cells, in which each row knows its place.

The file may be plain, gzipped, alone in a zip archive, or saved as xlsx. Text columns are
categorical, so that a code or a number is translated once however often it occurs.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.delimited import TITLE_ROW_LIMIT, Sheet, find_header, parse_delimited
from edupop.foundations.files.grid import SIZE_LIMIT, CellGrid, fold, read_workbook
from edupop.foundations.files.text import ZIP_START, decode, members_of, read_bytes

# The columns that say where a row stands. `noun` is "line", or "record" in a file without lines.
PLACE = ["path", "noun", "line", "separator"]
ENDING = 10_000  # characters at the end of a file, in which to look for closing notes


def read_rows(
    paths: Sequence[Path], columns: Sequence[str], optional: str = "", limit: int = SIZE_LIMIT
) -> pd.DataFrame:
    """Read files of at most `limit` bytes into one frame, each as `parse_rows` does."""
    texts = ((path, read_packed_text(path, re.escape(columns[0]), limit)) for path in paths)
    return joined(parse_rows(path, text, columns, optional) for path, text in texts)


def parse_rows(
    path: Path, text: str, columns: Sequence[str], optional: str = "", before: int = 0
) -> pd.DataFrame:
    """Return `columns`, those whose lower-case names match the pattern `optional`, and `PLACE`.

    Title rows, empty rows and closing notes are skipped. If the text is a later piece of the file
    under a copy of its header, `before` is the number of lines that were left out.
    """
    top = text.split("\n", TITLE_ROW_LIMIT + 1)[: TITLE_ROW_LIMIT + 1]
    start, separator = find_header(path, top, columns)
    # pandas cannot tell a closing note or a row that was cut short from a row of the table.
    end = len(text.rstrip(f"{separator} \n"))
    cut = max(text.rfind("\n", 0, max(end - ENDING, 0)), len("\n".join(top[: start + 1])))
    first = before + text.count("\n", 0, cut) + 1
    lines = range(first, first + text.count("\n", cut) + 1)
    ending = parse_delimited(path, top[start] + text[cut:], columns, lines)
    try:
        cells = pd.read_csv(
            io.BytesIO(text.encode().split(b"\n", start)[-1]),
            sep=separator,
            header=None,
            names=range(max(top[start].count(separator), *map(len, ending.rows)) + 1),
            nrows=ending.lines[-1] - before - start,
            dtype=object,
            na_filter=False,
            skipinitialspace=True,
            skip_blank_lines=False,
        )[1:]
    except pd.errors.ParserError as error:
        raise EdupopError(f"{path} is not a table: {error}".strip()) from None
    cells.index += before + start + 1
    for line in cells.index[(cells.iloc[:, len(ending.header) :] != "").any(axis=1)]:
        raise EdupopError(f"{path}, line {line} has more cells than the header has headings.")
    names = {fold(name): name for name in columns}
    header = [names.get(fold(name), name) for name in ending.header]
    kept = (name for name in header if name in columns or (name and re.fullmatch(optional, name)))
    cells = pd.DataFrame({name: mapped(cells[header.index(name)], str.strip) for name in kept})
    cells = cells[(cells != "").any(axis=1)]
    return placed(cells, path, "line", cells.index, separator)


def placed(
    cells: pd.DataFrame, path: Path, noun: str, lines: Any = None, separator: str = ","
) -> pd.DataFrame:
    """Return cells with the columns of `PLACE`. By default the rows are numbered from 1."""
    lines = range(1, len(cells) + 1) if lines is None else lines
    return cells.assign(path=str(path), noun=noun, line=lines, separator=separator)


def joined(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Return the rows of several files as one frame. A column that a file lacks is empty text."""
    parts = list(frames)
    names = dict.fromkeys(name for part in parts for name in part)
    filled = (part.assign(**{name: "" for name in names if name not in part}) for part in parts)
    return compact(pd.concat(filled, ignore_index=True))


def compact(rows: pd.DataFrame) -> pd.DataFrame:
    """Return a frame with its text as categoricals."""
    texts = [name for name, dtype in rows.dtypes.items() if dtype in ("str", object)]
    return rows.assign(**{name: rows[name].astype("category") for name in texts})


def place(row: Any) -> str:
    """Return a row's file and line, for messages."""
    return f"{row['path']}, {row['noun']} {row['line']}"


def refuse(rows: pd.DataFrame, faulty: Any, column: str, cause: str) -> None:
    """Raise an error that names the cell of the first row that is `faulty`, if there is one."""
    for position in np.flatnonzero(faulty):
        cell = (row := rows.iloc[position])[column]
        text = f"{cell!r:.80}" if isinstance(cell, str) else f"{cell:g}".replace("nan", "a blank")
        raise EdupopError(f"{place(row)}, column {column!r}: {text} {cause}")


def mapped(cells: pd.Series, meaning: Callable[[Any], Any]) -> pd.Series:
    """Return the `meaning` of each cell, which is worked out once for each distinct cell."""
    positions, distinct = pd.factorize(cells, use_na_sentinel=False)
    meanings = pd.Series([meaning(cell) for cell in distinct.to_numpy()])
    if len(meanings) and meanings.dtype in ("str", object):
        meanings = meanings.astype("category")
    return meanings.take(positions).set_axis(cells.index)


def translated(rows: pd.DataFrame, column: str, meaning: Callable[[str, str], Any]) -> pd.Series:
    """Return a column as `mapped` does. `meaning` also gets the cell's place, for its errors."""
    firsts = rows.loc[~rows[column].duplicated(), [column, *PLACE]].to_dict("records")
    places = {row[column]: f"{place(row)}, column {column!r}" for row in firsts}
    return mapped(rows[column], lambda text: meaning(text, places[text]))


def coded(rows: pd.DataFrame, column: str, known: Mapping[str, Any]) -> pd.Series:
    """Return what `known` gives each of a column's cells, in any letter case. Refuse other text."""
    folded = {fold(text): meaning for text, meaning in known.items()}

    def look_up(text: str, where: str) -> Any:
        if fold(text) not in folded:
            raise EdupopError(f"{where}: {text!r} is not known. {suggest(text, known)}")
        return folded[fold(text)]

    return translated(rows, column, look_up)


def numbers(rows: pd.DataFrame, column: str, largest: float = np.inf) -> pd.Series:
    """Return a column as numbers, NaN where missing. Each file has its own decimal mark.

    If no value can exceed `largest`, that may settle whether 2,125 is over two thousand.
    """
    if pd.api.types.is_numeric_dtype(rows[column]):
        return rows[column]
    values = pd.Series(np.nan, rows.index)
    for (path, separator), part in rows[[column, *PLACE]].groupby(["path", "separator"]):
        firsts = part.drop_duplicates(column)
        texts = firsts[column].astype(str)
        if separator != ";" and texts.str.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?|").all():
            distinct = pd.to_numeric(texts).to_numpy(float)
        else:
            cells, lines = [(text,) for text in texts.tolist()], firsts["line"].tolist()
            sheet = Sheet(Path(path), separator, (column.lower(),), cells, lines)
            distinct = sheet.numbers(column, allow_missing=True, largest=largest)
        values[part.index] = distinct[pd.factorize(part[column])[0]]
    return values


def read_packed(path: Path, columns: Sequence[str]) -> Sheet:
    """Read a table like `read_delimited`, from plain text, gzip, zip or xlsx."""
    return parse_delimited(path, read_packed_text(path, re.escape(columns[0])), columns)


def read_packed_text(path: Path, heading: str, limit: int = SIZE_LIMIT) -> str:
    """Return a table as delimited text, from plain text, gzip, zip or xlsx.

    Of a workbook, take the sheet with a column that the pattern `heading` matches. The `limit`, in
    bytes, holds before and after unpacking.
    """
    data = read_bytes(path, limit)
    if data.startswith(ZIP_START):
        if b"xl/workbook.xml" in data:
            return _sheet_as_text(path, heading)
        if len(members := members_of(path)) != 1:
            names = some(member.name for member in members)
            raise EdupopError(f"{path} must hold one file, but holds: {names}. Unpack it.")
        data = read_bytes(members[0], limit)
    return decode(data, str(path))


def _sheet_as_text(path: Path, heading: str) -> str:
    def has_heading(grid: CellGrid) -> bool:
        cells = (cell for row in grid.rows[: TITLE_ROW_LIMIT + 1] for cell in row.cells)
        return any(re.fullmatch(heading, cell, re.IGNORECASE) for cell in cells)

    found = list(filter(has_heading, read_workbook(path)))
    if len(found) != 1:
        names = some(repr(grid.sheet) for grid in found) or "none"
        raise EdupopError(f"{path}: one sheet must have the table's header. Found: {names}.")
    return grid_as_text(found[0])


def grid_as_text(grid: CellGrid) -> str:
    """Return a sheet as CSV, with a line for each row, so that messages give the row's number."""
    rows = {row.number: row for row in grid.rows}
    width = max(len(row.cells) for row in rows.values())
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [rows[number][x].replace("\n", " ") for x in range(width)] if number in rows else []
        for number in range(1, max(rows) + 1)
    )
    return text.getvalue()
