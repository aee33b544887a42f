"""A plain table with one header row, which is found by the columns that the caller needs."""

import csv
import io
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files import numbers
from edupop.foundations.files.grid import SIZE_LIMIT, find_separator, split_rows
from edupop.foundations.files.text import read_text

TITLE_ROW_LIMIT = 50
NOTE_COLUMNS = ("note", "notes", "comment", "comments", "remark", "remarks", "source", "reason")
_NOTE = re.compile(
    r"[©*#†]|\(\w\)|\d\) |(copyright|sources?|(foot)?notes?|last updated?|data extracted"
    r"|extracted on|special values?|available flags|quelle|fuente|fonte)\b",
    re.IGNORECASE,
)
_AMBIGUOUS = (
    "is ambiguous: the mark may set off decimals or thousands. "
    "Save the file without thousands separators and with decimal points."
)

Label = TypeVar("Label")


@lru_cache(maxsize=4096)
def fold_column(text: str) -> str:
    """Return a column name or label in lower case, with underscores for spaces."""
    return "_".join(text.replace("\u2013", "-").casefold().split())


@dataclass(frozen=True)
class Sheet:
    """A table of text cells. Column names and labels match in any letter case."""

    path: Path
    separator: str
    header: tuple[str, ...]
    rows: Sequence[Sequence[str]]
    lines: Sequence[int]

    def place(self, row: int, column: str) -> str:
        """Return the file, line and column of a cell, for messages."""
        return f"{self.path}, line {self.lines[row]}, column {column!r}"

    def error(self, row: int, column: str, cause: str) -> EdupopError:
        """Return an error that names the cell and the cause."""
        return EdupopError(f"{self.place(row, column)}: {cause}")

    def select(self, rows: Sequence[int]) -> "Sheet":
        """Return a sheet of these rows."""
        lines = [self.lines[row] for row in rows]
        return replace(self, rows=[self.rows[row] for row in rows], lines=lines)

    def only(self, columns: Sequence[str]) -> "Sheet":
        """Return a sheet of these columns, so that only they decide the decimal mark."""
        rows = list(zip(*map(self.text, columns), strict=True))
        return replace(self, header=tuple(map(fold_column, columns)), rows=rows)

    def has(self, column: str) -> bool:
        """Return whether the header names the column."""
        return fold_column(column) in self.header

    def cell(self, row: int, column: str) -> str:
        """Return the text of one cell."""
        return self.rows[row][self.header.index(fold_column(column))]

    def text(self, column: str) -> list[str]:
        """Return the text of a column's cells."""
        position = self.header.index(fold_column(column))
        return [row[position] for row in self.rows]

    def labels(self, column: str, known: Mapping[str, Label]) -> list[Label]:
        """Return the value that `known` gives each of a column's cells. Refuse any other text."""
        folded = {fold_column(text): label for text, label in known.items()}
        cells = self.text(column)
        for row, cell in enumerate(cells):
            if fold_column(cell) not in folded:
                raise self.error(row, column, f"{cell!r} is not known. {suggest(cell, known)}")
        return [folded[fold_column(cell)] for cell in cells]

    def numbers(
        self, column: str, *, allow_missing: bool = False, largest: float = np.inf
    ) -> Floats:
        """Return a column as numbers, with NaN for an empty cell if that is allowed.

        If no value can exceed `largest`, that may settle whether 2,125 is over two thousand.
        """
        self.refuse_spilled_decimals(column)
        return self._numbers(column, allow_missing, largest)

    def people(self, column: str) -> Floats:
        """Return a column of counts of people. Refuse 250.000, unless others prove it a decimal."""
        values, texts = self.numbers(column), self.text(column)
        if not any(map(numbers.has_true_decimals, texts)):
            for row in np.flatnonzero(np.abs(values) < 1000).tolist():
                if numbers.reads_two_ways(texts[row]):
                    raise self.error(row, column, f"{texts[row]!r} {numbers.COUNT_CAUSE}")
        return values

    def _numbers(self, column: str, allow_missing: bool, largest: float) -> Floats:
        values = np.full(len(self.rows), np.nan)
        for row, cell in enumerate(self.text(column)):
            if cell.casefold() not in numbers.MISSING:
                values[row] = self.number(row, column, cell, largest)
            elif not allow_missing:
                raise self.error(row, column, "the number is missing.")
        return values

    def refuse_spilled_decimals(self, column: str) -> None:
        """Refuse 2,4 under `value,note`, where a decimal comma has passed for a separator."""
        *_, before, last = ("", *self.header)
        if self.separator != "," or before != fold_column(column) or last not in NOTE_COLUMNS:
            return
        for row, pair in enumerate(
            map(",".join, zip(self.text(column), self.text(last), strict=True))
        ):
            if re.fullmatch(r"[+-]?\d+,(?!(19|20)\d\d$)\d+", pair):
                raise self.error(
                    row,
                    column,
                    f"{pair!r} looks like one number, whose decimal comma has put its end under "
                    f"{last!r}. Write it with a decimal point and no other mark.",
                )

    def integers(self, column: str) -> list[int]:
        """Return a column as whole numbers. Refuse 250.000, unless other cells settle its mark."""
        values = self._numbers(column, False, np.inf)
        for row, cell in enumerate(self.text(column)):
            if "." in cell and numbers.reads_two_ways(cell) and self._decimal_mark is None:
                raise self.error(row, column, f"{cell!r} {_AMBIGUOUS}")
        for row in np.flatnonzero((values != np.round(values)) | (np.abs(values) > 1e15)).tolist():
            raise self.error(row, column, f"{values[row]} is not a whole number in range.")
        return [int(value) for value in values]

    def require_unique(self, column: str, keys: Iterable[Hashable]) -> None:
        """Refuse two rows with the same key. `keys` has one for each row."""
        first: dict[Hashable, int] = {}
        for row, key in enumerate(keys):
            if first.setdefault(key, row) != row:
                earlier = self.lines[first[key]]
                raise self.error(row, column, f"{key} is also on line {earlier}. Keep one.")

    def number(self, row: int, column: str, cell: str, largest: float = np.inf) -> float:
        """Parse `cell`, the text at this row and column, with the sheet's decimal mark."""
        if len(cell) < 16 and cell.isascii() and cell.isdigit():
            return float(cell)
        mark = self._decimal_mark
        if mark is None and numbers.reads_two_ways(cell):
            point, group = ",." if "," in cell else ".,"
            mark = point if abs(numbers.parse(cell, group) or 0) > largest else None
        if mark is None and numbers.reads_two_ways(cell) and ("," in cell or self.separator == ";"):
            cause = _AMBIGUOUS
        elif (value := numbers.parse(cell, mark or ".")) is not None:
            return value
        elif numbers.proven_mark(cell):
            cause = f"does not use the decimal mark {mark!r} of earlier cells."
        else:
            cause = "is not a number."
        raise self.error(row, column, f"{cell!r} {cause}")

    @cached_property
    def _decimal_mark(self) -> str | None:
        """Return the decimal mark of the first cell that can be read in one way only."""
        cells = (cell for row in self.rows for cell in row if "." in cell or "," in cell)
        return next(filter(None, map(numbers.proven_mark, cells)), None)


def read_delimited(path: Path, columns: Sequence[str]) -> Sheet:
    """Read the table whose header names `columns`, skipping title rows and empty rows."""
    return parse_delimited(path, read_text(path, SIZE_LIMIT), columns)


def parse_delimited(
    path: Path, text: str, columns: Sequence[str], line_numbers: Sequence[int] = ()
) -> Sheet:
    """Parse text from `path` like `read_delimited`. For an excerpt, give its `line_numbers`."""
    lines = text.split("\n")
    start, separator = find_header(path, lines, columns)
    line_numbers = (line_numbers or range(1, len(lines) + 1))[start:]
    body = io.StringIO("\n".join(lines[start:]))
    reader = csv.reader(body, delimiter=separator, skipinitialspace=True)

    def fault(cause: str, line: int = 0) -> EdupopError:
        return EdupopError(f"{path}, line {line or line_numbers[reader.line_num - 1]}: {cause}")

    header = [fold_column(cell) for cell in next(reader)]
    while not header[-1]:
        header.pop()
    for column in columns:
        if header.count(fold_column(column)) > 1:
            raise fault(f"two columns are named {column!r}.")
    rows, row_lines = [], []
    try:
        for raw in reader:
            if any(cells := list(map(str.strip, raw))):
                rows.append(cells)
                row_lines.append(line_numbers[reader.line_num - 1])
    except csv.Error as error:
        raise fault(f"{error}. Look for an unclosed quote.") from None
    end = _end_of_table(rows, len(header), text.endswith("\n"))
    del rows[end:], row_lines[end:]
    for cells, line in zip(rows, row_lines, strict=True):
        if len(cells) < len(header) or any(cells[len(header) :]):
            cause = (
                "The file may be cut short, or the line may be a note to remove."
                if len(cells) < len(header)
                else f"Put quotes around any cell that holds {separator!r}"
                + (", such as a number with a decimal comma." if separator == "," else ".")
            )
            raise fault(f"found {len(cells)} cells under a header of {len(header)}. {cause}", line)
    if not rows:
        raise EdupopError(f"{path} has a header and no rows. The file may be cut short.")
    return Sheet(path, separator, tuple(header), rows, row_lines)


def _end_of_table(rows: Sequence[Sequence[str]], width: int, is_closed: bool) -> int:
    """Return how many rows stand above the closing notes, such as a source or a copyright.

    A note fills few cells. The first note starts with a usual word or sign, or is a lone sentence.
    A sentence counts only if the file ends in a line break (`is_closed`), since otherwise it may
    be a row that was cut short.
    """
    end = len(rows)
    for index in reversed(range(len(rows))):
        filled = [cell for cell in rows[index] if cell]
        if len(filled) >= min(width, max(3, width // 2)) or "\n" in "".join(filled):
            break
        is_sentence = is_closed and len(rows[index]) == 1 and len(filled[0].split()) > 2
        if is_sentence or _NOTE.match(filled[0]):
            end = index
    return end


def find_header(path: Path, lines: Sequence[str], columns: Sequence[str]) -> tuple[int, str]:
    """Return the index of the first line that names all `columns`, and its separator."""
    fewest = list(columns)
    for index, line in enumerate(lines[: TITLE_ROW_LIMIT + 1]):
        if len(line) > csv.field_size_limit():
            continue
        # Each line is judged alone, so that a title has no say in the separator.
        separator = find_separator(line, columns) or ","
        found = {fold_column(cell) for cell in next(split_rows(line, separator), [])}
        if not (absent := [column for column in columns if fold_column(column) not in found]):
            return index, separator
        fewest = min(fewest, absent, key=len)
    raise EdupopError(
        f"{path}: no header in the first {TITLE_ROW_LIMIT} lines has the columns needed. "
        f"Not found: {some(fewest)}. Cells may be separated by commas, tabs, semicolons or bars."
    )
