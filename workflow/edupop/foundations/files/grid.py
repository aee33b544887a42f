"""A text file or a workbook's sheet as rows of text cells, wherever a table may stand in them.

Text may be delimited, aligned with spaces, or drawn with bars and rules. A workbook may be xlsx or
xls. A merged cell counts once, as in a saved CSV.
"""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.numbers import RAISED
from edupop.foundations.files.text import (
    MEGABYTE,
    XLS_START,
    ZIP_START,
    opened,
    read_bytes,
    read_text,
)

SIZE_LIMIT = 50 * MEGABYTE
UNPACKED_LIMIT = 100 * MEGABYTE  # of a workbook
CELL_LIMIT = 5_000_000
ROW_LIMIT = 500_000
COLUMN_LIMIT = 5_000
SPACES = "spaces"  # as a separator: two or more of them
SEPARATORS = ",\t;|"
_SAMPLE = 200_000  # characters from which the separator is judged
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as typed in East Asia
_RAISE = str.maketrans(unicodedata.normalize("NFKC", RAISED), RAISED)
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\ufeff\u0307", "")
    | {"_": " ", "\u0131": "i"}
)
_WHOLE_NUMBER = re.compile(r"\d{1,15}([.,]00?)?|\d([.,]\d{1,15})?e\+\d\d?")
_BOXES = str.maketrans(
    dict.fromkeys(map(chr, range(0x2500, 0x2580)), "+")
    | dict.fromkeys("─━═", "-")
    | dict.fromkeys("│┃║", "|")
)
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_RAISED_RUN = re.compile(
    rb"""(vertAlign val=["']su\w+script["'][^<>]*>(?:<[^<>]*>|\s){1,20}?<(?:\w+:)?t\b[^<>]*>)"""
    rb"([^<>&]*)(?=</)"
)

Records = Iterator[list[str]]  # the cells of each row


@lru_cache(maxsize=65_536)
def fold(text: str) -> str:
    """Return a label without what saving or retyping changes: case, spacing, dashes and so on.

    A whole number is spelled plainly, so that 020, 20.0 and 2.0E+01 are all 20.
    """
    text = unicodedata.normalize("NFC", text).translate(FULL_WIDTH).casefold().translate(_PLAIN)
    plain = re.sub(r"(?<=[^\W\d])\.$", "", " ".join(text.split()))
    if _WHOLE_NUMBER.fullmatch(plain) and (number := float(plain.replace(",", "."))).is_integer():
        return str(int(number))
    return plain


def matches(text: str, patterns: Iterable[str]) -> str | None:
    """Return the first pattern that fits the text, or None. Only * is special."""
    for pattern in patterns:
        if fnmatchcase(fold(text), re.sub(r"([\[?])", r"[\1]", fold(pattern))):
            return pattern
    return None


class StoredNumber(str):
    """A cell that its file holds as a number, so that its point is surely a decimal point."""


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it
    cells: Sequence[str]  # stripped, and without the empty ones at the end

    def __getitem__(self, column: int) -> str:
        try:
            return self.cells[column]
        except IndexError:
            return ""


@dataclass(frozen=True)
class CellGrid:
    """The rows of a text file or of one sheet."""

    path: Path
    sheet: str  # empty for a text file
    rows: Sequence[Row]  # without the empty ones
    is_ruled: bool = False  # drawn with bars, so that a heading is repeated in each of its columns

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """Return the file and sheet, and any row number and column letter, for messages."""
        place = f"{self.path}, sheet {self.sheet!r}" if self.sheet else str(self.path)
        if row is not None:
            place += f", row {row}"
        return place if column is None else f"{place}, column {column_letters(column)}"


def column_letters(column: int) -> str:
    """Return a column's name in a spreadsheet: A for 0, AA for 26."""
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def collect_rows(path: Path, records: Iterable[list[str]]) -> list[Row]:
    """Number the records, drop the empty ones, and stop at the size limits."""
    rows: list[Row] = []
    count = 0
    for number, cells in enumerate(records, start=1):
        count += len(cells)
        if count > CELL_LIMIT or len(rows) >= ROW_LIMIT or any(cells[COLUMN_LIMIT:]):
            raise EdupopError(
                f"{path}, row {number}: the table is over the limit of {ROW_LIMIT:,} rows, "
                f"{COLUMN_LIMIT:,} columns or {CELL_LIMIT:,} cells. Save only the part you need."
            )
        if number > 4 * ROW_LIMIT:
            raise EdupopError(f"{path} is over the limit of {ROW_LIMIT:,} rows.")
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
    return rows


def read_text_grid(path: Path, expected: Collection[str], separator: str | None = None) -> CellGrid:
    """Read a text file with `parse_grid`."""
    return parse_grid(path, read_text(path, SIZE_LIMIT), expected, separator)


def parse_grid(path: Path, text: str, expected: Collection[str], separator: str | None) -> CellGrid:
    """Cut the text of `path` into cells. The `expected` labels help to find the separator."""
    if separator in (None, "|") and _is_ruled(text):
        if text.count("\n") > ROW_LIMIT or text.count("|") > CELL_LIMIT:
            raise EdupopError(
                f"{path} is over the limit of {ROW_LIMIT:,} rows or {CELL_LIMIT:,} cells."
            )
        return CellGrid(path, "", collect_rows(path, _ruled_records(text)), is_ruled=True)
    separator = separator or find_separator(text[:_SAMPLE], expected) or "\t"
    return CellGrid(path, "", collect_rows(path, _delimited_records(path, text, separator)))


def find_separator(sample: str, expected: Collection[str]) -> str | None:
    """Return the separator that sets most `expected` labels apart, or None if none cuts a row.

    Among equals it is the one that cuts most rows to one length. A comma loses any further tie,
    since it may be a decimal mark.
    """
    labels = {fold(label) for label in expected}
    fits = {separator: _fit(sample, separator, labels) for separator in SEPARATORS}
    best = max(fits, key=lambda separator: (fits[separator], separator != ","))
    return best if any(fits[best]) else None


def _fit(sample: str, separator: str, labels: Collection[str]) -> tuple[int, int]:
    """Count the labels that the separator sets apart, and the rows that it cuts to one length."""
    try:
        records = list(islice(split_rows(sample, separator), 300))
    except csv.Error:
        return 0, 0
    cut = [cells for cells in records if len(cells) > 1]
    found = {fold(cell) for cells in cut for cell in cells if not cell.isdigit()}
    lengths = Counter(map(len, cut))
    return sum(label in found for label in labels), max(lengths.values(), default=0)


def split_rows(text: str, separator: str) -> Records:
    """Yield the cells of each row of delimited text."""
    if separator == SPACES:
        return (re.split(r"\s{2,}|\t", line.strip()) for line in text.split("\n"))
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _delimited_records(path: Path, text: str, separator: str) -> Records:
    number = 0
    try:
        # An unclosed quote swallows the rest of the file, and with it this last line.
        for cells in split_rows(f"{text}\n\x1a", separator):
            if cells == ["\x1a"]:
                return
            if cells and cells[-1].endswith("\n\x1a"):
                break
            number += 1
            yield list(map(str.strip, cells))
    except csv.Error:
        pass
    raise EdupopError(
        f"{path}, row {number + 1}: a quote is not closed, or a cell is over the limit of "
        f"{csv.field_size_limit():,} characters."
    )


def _is_ruled(text: str) -> bool:
    """Return whether the text opens with a table that has both rules and bars."""
    lines = [line.translate(_BOXES) for line in text[:_SAMPLE].split("\n")[:200]]
    return any(map(_is_rule, lines)) and sum(bool(re.search(r"\d *\|", x)) for x in lines) > 1


def _is_rule(text: str) -> bool:
    return bool(re.fullmatch(r"[-=_+:| ]{3,}", text) and re.search(r"---|===|___", text))


def _ruled_records(text: str) -> list[list[str]]:
    """Return each line's cells, without the rules.

    A heading that spans columns has fewer bars than the lines below it. It is repeated in each.
    """
    records: list[list[str]] = []
    columns: list[int] = []
    for line in reversed(text.translate(_BOXES).split("\n")):
        if _is_rule(line):
            records.append([])
            continue
        bars = [match.start() for match in re.finditer(r"\|", line)]
        if bars and not set(bars) < set(columns):
            columns = bars
        index = {position: n for n, position in enumerate(columns)} if bars else {}
        edges = [-1, *(index[position] for position in bars)]
        cells = [cell.strip().strip('"') for cell in line.split("|")]
        has_figures = any(cell[:1].isdigit() for cell in cells)
        cells = ["" if _is_rule(cell) and not has_figures else cell for cell in cells]
        record: list[str] = []
        for cell, (left, right) in zip(cells, pairwise(edges), strict=False):
            is_title = len(record) <= line.lstrip().startswith("|")  # it starts in the first column
            record += [cell, *["" if is_title else cell] * (right - left - 1)]
        records.append(record + cells[-1:])
    return records[::-1]


def is_workbook(path: Path) -> bool:
    """Return whether a file is a workbook by its first bytes: downloads are often misnamed."""
    with opened(path) as stream:
        return stream.read(4) in (ZIP_START, XLS_START)


def read_workbook(path: Path, sheets: Sequence[str] = ()) -> list[CellGrid]:
    """Read the named sheets, or else all. In a name, * stands for any text."""
    data = read_bytes(path, SIZE_LIMIT)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which hold no figures
            held = _xls_sheets(data) if data.startswith(XLS_START) else _xlsx_sheets(path, data)
            chosen = []
            for name in sheets:
                if not (titles := [title for title in held if matches(title, [name])]):
                    known = some(map(repr, held))
                    raise EdupopError(f"{path} has no sheet {name!r}. Its sheets: {known}.")
                chosen += titles
            return [
                CellGrid(path, x, collect_rows(path, held[x]))
                for x in dict.fromkeys(chosen or held)
            ]
    except EdupopError:
        raise
    except Exception as error:  # both libraries pass on whatever their parsers raise
        raise EdupopError(
            f"{path} is damaged, has a password, or is not an Excel workbook ({error}). "
            "Save it as xlsx or CSV."
        ) from None


def cell_text(value: object, number_format: str = "") -> str:
    """Return the value of a workbook's cell as text."""
    if value is None:
        return ""
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if number_format.endswith("%"):
        return StoredNumber(f"{100 * value:.15g}%")
    return StoredNumber(f"{value:.15g}")


def _raised(text: str) -> str:
    """Return text that a workbook sets above or below the line, in raised characters."""
    return (text.lower() if len(text.strip()) == 1 else text).translate(_RAISE)


def _xlsx_sheets(path: Path, data: bytes) -> dict[str, Records]:
    import openpyxl  # slow to import, and most files are text

    data = _prepared(path, data)

    @cache
    def book(with_results: bool) -> Any:
        loaded = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=with_results)
        for sheet in loaded.worksheets:
            sheet.reset_dimensions()  # some programs declare a wrong size
        return loaded

    def results(title: str) -> Iterator[tuple[int, Any]]:
        yield from enumerate(book(True)[title].iter_rows())  # parsed only up to the last formula

    def records(sheet: Any) -> Records:
        computed = results(sheet.title)
        for index, cells in enumerate(sheet.iter_rows()):
            if formulas := [cell for cell in cells if cell.data_type == "f"]:
                cells = next(row for position, row in computed if position == index)
            for formula in formulas:
                if (saved := cells[formula.column - 1]).value is None and saved.data_type == "n":
                    raise EdupopError(
                        f"{path}, sheet {sheet.title!r}, cell {formula.coordinate}: the formula "
                        f"{formula.value!r:.80} has no saved result. Open the workbook in a "
                        "spreadsheet program and save it again."
                    )
            yield [cell_text(cell.value, cell.number_format) for cell in cells]

    return {sheet.title: records(sheet) for sheet in book(False).worksheets}


def _prepared(path: Path, data: bytes) -> bytes:
    """Return the archive with raised text as raised characters, and without empty rows.

    openpyxl would join a footnote's mark to the digits before it, and would walk through a
    million rows to reach an empty one that has only a height.
    """
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as prepared:
        # zipfile never yields more than the size that a member declares.
        if (size := sum(member.file_size for member in archive.infolist())) > UNPACKED_LIMIT:
            raise EdupopError(
                f"{path} unpacks to {size:,} bytes, over the limit of "
                f"{UNPACKED_LIMIT // MEGABYTE} MB. Save only the part you need."
            )
        for name in dict.fromkeys(archive.namelist()):
            content = _EMPTY_ROW.sub(b"", archive.read(name))
            content = _RAISED_RUN.sub(lambda x: x[1] + _raised(x[2].decode()).encode(), content)
            prepared.writestr(name, content)
    return copy.getvalue()


def _xls_sheets(data: bytes) -> dict[str, Records]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def text(sheet: Any, row: int, column: int) -> str:
        cell = sheet.cell(row, column)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_DATE:
            return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        value: Any = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        fonts = sheet.rich_text_runlist_map.get((row, column), [])  # by the position of each change
        for (start, font), (end, _) in pairwise([*fonts, (len(str(value)), None)]):
            if book.font_list[font].escapement:
                value = value[:start] + _raised(value[start:end]) + value[end:]
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return cell_text(value, style.format_str if style else "")

    def records(sheet: Any) -> Records:
        for row in range(sheet.nrows):
            yield [text(sheet, row, column) for column in range(sheet.row_len(row))]

    return {sheet.name: records(sheet) for sheet in book.sheets()}
