"""Step 1 of reading a national table: find it in its file.

`find_tables` reads the file into a grid, and finds the header and the columns by their text, so
that no row number matters. `TableLayout.stretches` then tells rows of figures from headers, titles
and notes.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile, pairwise, product, repeat, takewhile
from pathlib import Path

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files import numbers
from edupop.foundations.files.cube import (
    Cube,
    Dimension,
    is_json,
    is_pc_axis,
    parse_json_stat,
    parse_pc_axis,
)
from edupop.foundations.files.grid import (
    SIZE_LIMIT,
    CellGrid,
    Row,
    fold,
    is_workbook,
    parse_grid,
    read_workbook,
)
from edupop.foundations.files.text import read_text
from edupop.stages.harmonise.readers.table_labels import (
    AGE,
    DIMENSIONS,
    EDUCATION,
    IGNORED,
    Vocabulary,
    is_total,
    parse_age,
)

TITLE_ROW_LIMIT = 100
HEADER_ROW_LIMIT = 12
_POSITION = re.compile(r"column ([1-9]\d{0,3})")
_FIGURE = re.compile(r"[+\u2212-]?[.,]?\d[\d\s.,'\u2019]*(e[+-]?\d+)? ?%?", re.IGNORECASE)
_GAPS = numbers.MISSING | {"-", "--", ":", "x", "*", "**", "n.a.", "c", "s", "z"}


def is_gap(text: str) -> bool:
    """Return whether a cell is empty, or holds a usual sign for a figure that is not given."""
    return fold(text) in _GAPS or not text.strip(".")


def is_figure(text: str) -> bool:
    """Return whether a cell looks like a number or a percentage."""
    return text.isdecimal() or _FIGURE.fullmatch(numbers.unmarked(text)) is not None


@dataclass
class Stretch:
    """A header, and the rows down to the next header."""

    header: Sequence[Row]
    rows: list[tuple[Row, bool]] = field(default_factory=list)  # true for figures, false for titles

    @cached_property
    def figure_rows(self) -> list[Row]:
        """Return the rows that hold figures."""
        return [row for row, has_figures in self.rows if has_figures]


class TableLayout:
    """Where the header, the columns of labels and the columns of figures stand in a grid."""

    def __init__(self, grid: CellGrid, vocabulary: Vocabulary) -> None:
        if not grid.rows:
            raise EdupopError(f"{grid.place()} is empty.")
        self.grid, self.vocabulary = grid, vocabulary
        names, columns = vocabulary.keys.column_names, vocabulary.keys.columns
        self.width = max(len(row.cells) for row in grid.rows)
        fullest = max(reversed(grid.rows), key=lambda row: len(row.cells) - row.cells.count(""))
        self.margin = next(n for n, cell in enumerate(fullest.cells) if cell)  # first column in use
        self.position = {
            name: self.margin + int(match[1]) - 1
            for name in names
            if (match := _POSITION.fullmatch(fold(name)))
        }
        top = grid.rows[:TITLE_ROW_LIMIT]
        # The index of the row that completes the header. A long table needs no header.
        self.anchor = -1
        if worded := [name for name in names if name not in self.position]:
            self.anchor, found = self._find_names(top, worded)
            self.position |= found
        elif not columns.value:
            self.anchor = self._find_headings(top)
        elif not any(is_figure(row[self.position[columns.value]]) for row in top):
            raise EdupopError(f"{grid.place()}: {columns.value} holds no figures.")
        self.names = {(column, fold(name)) for name, column in self.position.items()}
        self.label_columns = sorted({self.position[x] for x in names if x != columns.value})
        self.figure_columns = (
            [self.position[columns.value]] if columns.value else self._find_figures()
        )
        # The dimensions that the mapping places in each column, from left to right
        self.dimensions: dict[int, list[str]] = {}
        named = [(self.position[x], name) for name in DIMENSIONS if (x := getattr(columns, name))]
        for column, name in sorted(named, key=lambda pair: pair[0]):
            self.dimensions.setdefault(column, []).append(name)
        self._last_column = max(self.dimensions, default=-1)

    def _find_names(self, top: Sequence[Row], names: Sequence[str]) -> tuple[int, dict[str, int]]:
        """Find the names in the fewest adjacent rows. Return the last row, and their columns."""
        folded = [[fold(cell) for cell in row.cells] for row in top]
        for depth in range(1, HEADER_ROW_LIMIT + 1):
            for last in range(len(top)):
                rows = folded[max(0, last - depth + 1) : last + 1]
                if not all(any(fold(name) in cells for cells in rows) for name in names):
                    continue
                position = {}
                for name in names:
                    found = {n for cells in rows for n, x in enumerate(cells) if x == fold(name)}
                    if len(found) > 1:
                        raise EdupopError(
                            f"{self.grid.place(top[last].number)}: two columns are named {name!r}. "
                            "Rename one, or give the position, as in 'column 2'."
                        )
                    position[name] = found.pop()
                return last, position
        absent = [name for name in names if not any(fold(name) in cells for cells in folded)]
        fits = [(sum(fold(x) in cells for x in names), sum(map(bool, cells))) for cells in folded]
        nearest = top[fits.index(max(fits))]
        raise EdupopError(
            f"{self.grid.place()}: no header in the first {TITLE_ROW_LIMIT} rows has the column "
            f"{some(map(repr, absent or names))}. Row {nearest.number} holds "
            f"{some(f'{cell!r:.60}' for cell in nearest.cells if cell)}. If these cells look "
            "wrong, set 'separator' or 'encoding'."
        )

    def _find_headings(self, top: Sequence[Row]) -> int:
        """Return the first row with two known headings, which may run on from the row above."""
        for index, row in enumerate(top):
            if self.vocabulary.count_headings(row.cells) > 1:
                return index
        for index, (upper, lower) in enumerate(pairwise(top), start=1):
            if self._wrapped(upper, lower) + self.vocabulary.count_headings(lower.cells) > 1:
                return index
        raise EdupopError(
            f"{self.grid.place()}: none of the first {TITLE_ROW_LIMIT} rows has two headings that "
            f"{self.vocabulary.mapping_file} knows. Check 'columns' and 'categories'."
        )

    def _wrapped(self, upper: Row, lower: Row) -> int:
        """Count the columns in which an education label runs on from one row into the next."""
        return sum(map(self.vocabulary.runs_on, upper.cells, lower.cells))

    def _find_figures(self) -> list[int]:
        """Return the columns of figures: the runs between named columns with known headings."""
        rows, anchor, named = self.grid.rows, self.anchor, self.label_columns
        below = rows[anchor + 1 : anchor + HEADER_ROW_LIMIT]
        header = [
            *rows[max(0, anchor - 2) : anchor + 1],
            *takewhile(lambda row: not any(row[column] for column in named), below),
        ]
        runs = [range(a + 1, b) for a, b in pairwise([-1, *named, self.width]) if a + 1 < b]
        count = self.vocabulary.count_headings
        known = [run for run in runs if count(row[n] for row in header for n in run) > 1]
        return [column for run in known or runs[-1:] for column in run]

    def unnamed_columns(self) -> list[int]:
        """Return the columns that the mapping does not name, and that hold none of the figures."""
        used = {n for n in self.figure_columns if any(is_figure(row[n]) for row in self.grid.rows)}
        return sorted(set(range(self.margin, self.width)) - used - set(self.label_columns))

    def figures(self, row: Row) -> list[str]:
        """Return a row's filled cells in the columns of figures."""
        return [text for column in self.figure_columns if (text := row[column])]

    def stretches(self) -> Iterator[Stretch]:
        """Yield the grid in stretches, cut wherever a header is repeated."""
        rows = self.grid.rows
        headings = [fold(cell) for cell in self.figures(rows[max(self.anchor, 0)])]
        stretch, titles, in_header = None, list(rows[: self.anchor + 1]), True
        for row in rows[self.anchor + 1 :]:
            has_label = self._has_label(row, self._last_column)
            if not has_label and (self._names_a_column(row) or self._repeats(row, headings)):
                in_header = True
            elif in_header and _numbers_the_columns(row, has_label):
                continue
            elif has_label or self._holds_figures(row, in_header):
                if stretch is None or in_header:
                    if stretch:
                        yield stretch
                    stretch = Stretch(self._header_among(titles))
                stretch.rows += zip(titles, repeat(False))
                stretch.rows.append((row, True))
                titles, in_header = [], False
                continue
            titles.append(row)
        if stretch is None:
            return
        yield stretch
        is_ignored = IGNORED in (self.vocabulary.part(x) for row in titles for x in row.cells)
        if titles and not is_ignored and self._has_any_label(last := titles[-1]):
            raise EdupopError(
                f"{self.grid.place(last.number)}: {last.cells[-1]!r:.80} is followed by no "
                "figures. The file may be cut short."
            )

    def _names_a_column(self, row: Row) -> bool:
        return any(fold(row[column]) == name for column, name in self.names)

    def _repeats(self, row: Row, headings: list[str]) -> bool:
        """Return whether a row has the first header's `headings` again, or other known ones."""
        if len(cells := self.figures(row)) < 2:
            return False
        if [fold(cell) for cell in cells] == headings:
            return True
        return not any(map(is_figure, cells)) and self.vocabulary.count_headings(cells) > 1

    def _has_label(self, row: Row, column: int) -> bool:
        """Return whether a column that holds just one dimension has a known label in the row."""
        if len(names := self.dimensions.get(column, [])) != 1 or not (text := row[column]):
            return False
        return bool(self.vocabulary.find(names[0], text)) and (column, fold(text)) not in self.names

    def _has_any_label(self, row: Row) -> bool:
        return any(self._has_label(row, column) for column in self.dimensions)

    def _holds_figures(self, row: Row, in_header: bool) -> bool:
        """Return whether a row holds figures although its innermost label is not a known one."""
        labels = [row[column] for column in self.label_columns]
        if in_header and labels and not any(labels):
            return False  # a further row of headings, which may be years or single ages
        if all(labels) and self._has_any_label(row):
            return True  # even if its figures are missing, which must not pass unnoticed
        cells = self.figures(row)
        figures = "|".join(filter(is_figure, cells))
        if len(self.figure_columns) > 3 and re.fullmatch(r"(19|20)\d\d", figures):
            return False  # a note that ends in ', 2006'
        signs = (*self.vocabulary.keys.zero, *self.vocabulary.keys.suppressed)
        return bool(figures) or any(is_gap(cell) or cell in signs for cell in cells)

    def _header_among(self, rows: Sequence[Row]) -> list[Row]:
        """Return the rows of headings among those that stand above a stretch's figures."""
        header: list[Row] = []
        named = [row.number for row in rows if self._names_a_column(row)]
        for row in reversed(rows):
            cells = self.figures(row)
            alone = sum(map(bool, row.cells)) == 1
            known = self.vocabulary.count_headings(cells)
            if row.number in named[-HEADER_ROW_LIMIT:] or (known and not alone):
                header.append(row)
            elif cells and not known and not any(row.cells[: self.margin + 1]):
                header.append(row)  # a caption over several columns, or one line of a long label
            elif cells and not alone and (not header or self._wrapped(row, header[-1])):
                header.append(row)
            elif header and not (named and named[-1] < row.number):
                break
        while len(header) > 1 and sum(map(bool, header[-1].cells)) == 1:
            header.pop()  # a centred title
        return header[:HEADER_ROW_LIMIT][::-1]


def _numbers_the_columns(row: Row, has_label: bool) -> bool:
    """Return whether a row only numbers the columns, as (1), (2), (3) or a, b, 1, 2 do."""
    texts = [cell.strip("()-") for cell in row.cells if cell]
    if not has_label:
        texts = list(dropwhile(lambda text: len(text) == 1 and text.isalpha(), texts))
    return len(texts) > 2 and texts == [str(n + 1) for n in range(len(texts))]


def find_tables(path: Path, vocabulary: Vocabulary) -> list[TableLayout]:
    """Find the table in a text file, in each named sheet, or in the one sheet with its header."""
    keys = vocabulary.keys
    if not is_workbook(path):
        text = read_text(path, SIZE_LIMIT, keys.encoding)
        if is_json(text) or (path.suffix.lower() == ".json" and '"dimension"' in text):
            return [_lay_out(parse_json_stat(path, text), vocabulary)]
        if is_pc_axis(text):
            return [_lay_out(parse_pc_axis(path, text), vocabulary)]
        filters = [value for values in keys.where.values() for value in values]
        expected = [*keys.column_names, *keys.categories, *keys.sexes, *keys.ages, *filters]
        return [TableLayout(parse_grid(path, text, expected, keys.separator), vocabulary)]
    layouts, faults = [], []
    for grid in read_workbook(path, keys.sheet):
        try:
            layouts.append(TableLayout(grid, vocabulary))
        except EdupopError as fault:
            faults.append((len(grid.rows), fault))
    if faults and (keys.sheet or not layouts):
        raise max(faults, key=lambda fault: fault[0])[1]
    if len(layouts) > 1 and not keys.sheet:
        sheets = some(repr(layout.grid.sheet) for layout in layouts)
        raise EdupopError(f"{path}: the sheets {sheets} all fit the mapping. Choose with 'sheet'.")
    return layouts


def _lay_out(cube: Cube, vocabulary: Vocabulary) -> TableLayout:
    """Make a table of a PC-Axis or JSON-stat cube, choosing labels or codes for each variable.

    Sex and age go down the side even if the mapping does not name them, since their codes could
    not be told from those of education among the headings.
    """
    keys, wanted = vocabulary.keys, set(map(fold, vocabulary.keys.column_names))
    names = [max(x.names, key=lambda name: fold(name) in wanted) for x in cube.dimensions]
    named = {n for n, name in enumerate(names) if fold(name) in wanted}
    given = {fold(column): x for x in DIMENSIONS if (column := getattr(keys.columns, x))}
    roles = {n: given[fold(name)] for n, name in enumerate(names) if fold(name) in given}
    roles |= _recognise(cube, named, vocabulary)
    found = {x: names[n] for n, x in roles.items() if x != EDUCATION and n not in named}
    keys = keys.model_copy(update={"columns": keys.columns.model_copy(update=found)})
    labels = [_spelling(x, roles.get(n), vocabulary) for n, x in enumerate(cube.dimensions)]
    down = {
        n: x for n, x in enumerate(names) if keys.columns.value or n in named or x in found.values()
    }
    grid = cube.grid(labels, down, keys.columns.value or "value", (*keys.zero, *keys.suppressed))
    return TableLayout(grid, Vocabulary(keys, vocabulary.mapping_file))


def _recognise(cube: Cube, named: set[int], vocabulary: Vocabulary) -> dict[int, str]:
    """Return which of the variables that are not `named` give the sex, age and education."""
    columns, fits = vocabulary.keys.columns, {}
    wanted = [x for x in DIMENSIONS if not getattr(columns, x) and x not in vocabulary.fixed]
    for n, role in product(sorted(set(range(len(cube.dimensions))) - named), wanted):
        variable = cube.dimensions[n]
        texts = [x for x in _spelling(variable, role, vocabulary) if not is_total(x)]
        known = sum(bool(vocabulary.find(role, text)) for text in texts)
        # Words prove more than numbers, which many variables have. 'Persons' may be the unit.
        words = (text for text in variable.spellings[0] if not text.isdigit())
        in_words = sum(vocabulary.find(role, text) not in (None, "both") for text in words)
        if 2 * known > len(texts):
            fits[n, role] = in_words, known, -len(texts)
    roles = {}
    while fits:
        n, role = best = max(fits, key=fits.__getitem__)
        rivals = [pair for pair in fits if pair != best and (pair[0] == n or pair[1] == role)]
        if fits[best] in map(fits.get, rivals):
            raise EdupopError(
                f"{cube.path}: the codes of {cube.dimensions[n].names[0]!r} do not show whether it "
                f"gives the {role}. Name the variables of sex, age and education in 'columns'."
            )
        roles[n] = role
        fits = {pair: fit for pair, fit in fits.items() if pair != best and pair not in rivals}
    return roles


def _spelling(variable: Dimension, role: str | None, vocabulary: Vocabulary) -> Sequence[str]:
    """Return a variable's labels in the language, or as the codes, of which most are known."""
    keys, names = vocabulary.keys, set(map(fold, variable.names))
    filters = (*keys.where.items(), *keys.without.items())
    chosen = {fold(value) for name, values in filters if fold(name) in names for value in values}
    is_free = role is None and names.isdisjoint(map(fold, keys.column_names))

    def is_known(text: str) -> bool:
        if is_free:  # among the headings, and so a part or something to ignore
            return bool(vocabulary.part(text)) or vocabulary.find(EDUCATION, text) == IGNORED
        return bool(role and (vocabulary.find(role, text) or is_total(text)))

    def fit(texts: Sequence[str]) -> tuple[int, ...]:
        listed = sum(vocabulary.is_listed(role, text) for text in texts) if role else 0
        return sum(fold(text) in chosen for text in texts), sum(map(is_known, texts)), listed

    spellings = variable.spellings
    if role == AGE and variable.has_codes:
        # A code such as 21 may number the ages or their groups, unless the mapping explains it.
        ages = (parse_age(code) for code in spellings[-1] if not vocabulary.is_listed(AGE, code))
        if any(age and age[1] == age[0] + 1 for age in ages):
            spellings = spellings[:-1]
    return max(spellings, key=fit)
