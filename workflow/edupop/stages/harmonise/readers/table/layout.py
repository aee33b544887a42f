"""Where the table stands in a grid: its header, its columns, and the rows that hold figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile, pairwise

from edupop.foundations.errors import EdupopError
from edupop.foundations.files import numbers
from edupop.foundations.files.grid import Grid, Row, fold
from edupop.stages.harmonise.mappings.table import Table
from edupop.stages.harmonise.readers.table.header import (
    HEADER_ROW_LIMIT,
    TITLE_ROW_LIMIT,
    find_figures,
    find_headings,
    find_names,
    known_headings,
    wrapped,
)
from edupop.stages.harmonise.readers.table.labels import DIMENSIONS, IGNORED, Labels

_POSITION = re.compile(r"column ([1-9]\d{0,3})")
_FIGURE = re.compile(r"[+\u2212-]?[.,]?\d[\d\s.,'\u2019]*(e[+-]?\d+)? ?%?", re.IGNORECASE)
_GAPS = numbers.MISSING | {"-", "--", ".", ":", "x", "*", "**", "n.a.", "c", "s", "z"}


def is_gap(text: str) -> bool:
    """Return whether a cell is empty, or holds a usual sign for a figure that is not given."""
    return fold(text) in _GAPS


def is_figure(text: str) -> bool:
    """Return whether a cell looks like a number or a percentage."""
    return _FIGURE.fullmatch(numbers.unmarked(text)) is not None


def column_names(table: Table) -> list[str]:
    """Return every column that the mapping names."""
    named = [name for name in table.columns.model_dump().values() if name]
    return list(dict.fromkeys([*named, *table.where, *table.without, *table.sum_over]))


@dataclass(frozen=True)
class Layout:
    grid: Grid
    top: int  # how many rows there are down to the one that completes the header's names
    margin: int  # the first column in use
    position: dict[str, int]  # of each named column
    label_columns: Sequence[int]
    figure_columns: Sequence[int]
    # Each column of sex, age or education from left to right, with None if it holds several
    dimensions: dict[int, str | None]

    @cached_property
    def names(self) -> frozenset[tuple[int, str]]:
        """Return each named column with its folded name."""
        return frozenset((column, fold(name)) for name, column in self.position.items())

    def unnamed_columns(self) -> list[int]:
        """Return the columns that the mapping does not name, and that hold none of the figures."""
        rows = self.grid.rows
        used = {x for x in self.figure_columns if any(is_figure(row[x]) for row in rows)}
        used.update(self.label_columns)
        return [x for x in range(self.margin, max(len(row.cells) for row in rows)) if x not in used]

    def figures(self, row: Row) -> list[str]:
        """Return a row's filled cells in the columns of figures."""
        return [row[column] for column in self.figure_columns if row[column]]


@dataclass
class Block:
    """A header, and the rows down to the next one."""

    header: Sequence[Row]
    rows: list[tuple[Row, bool]] = field(default_factory=list)  # true for figures, false for titles


def locate(grid: Grid, labels: Labels) -> Layout:
    """Find the named columns by their text, so that no row number matters."""
    table, top = labels.table, grid.rows[:TITLE_ROW_LIMIT]
    if not top:
        raise EdupopError(f"{grid.place()} is empty.")
    names = column_names(table)
    fullest = max(reversed(grid.rows), key=lambda row: len(row.cells) - row.cells.count(""))
    margin = next(column for column, cell in enumerate(fullest.cells) if cell)
    numbered = {name: _POSITION.fullmatch(fold(name)) for name in names}
    position = {name: margin + int(match[1]) - 1 for name, match in numbered.items() if match}
    if worded := [name for name in names if name not in position]:
        anchor, found = find_names(grid, top, worded)
        position |= found
    elif table.columns.value:  # a long table needs no header
        anchor = -1
        if not any(is_figure(row[position[table.columns.value]]) for row in top):
            raise EdupopError(f"{grid.place()}: {table.columns.value} holds no figures.")
    else:
        anchor = find_headings(grid, top, labels)

    label_columns = sorted({position[name] for name in names if name != table.columns.value})
    if table.columns.value:
        figure_columns = [position[table.columns.value]]
    else:
        figure_columns = find_figures(grid, anchor, label_columns, labels)
    own = sorted((position[x], name) for name in DIMENSIONS if (x := getattr(table.columns, name)))
    dimensions: dict[int, str | None] = {}
    for column, name in own:
        dimensions[column] = None if column in dimensions else name
    return Layout(grid, anchor + 1, margin, position, label_columns, figure_columns, dimensions)


def blocks(layout: Layout, labels: Labels) -> Iterator[Block]:
    """Yield the grid in blocks, cut where a header comes again. Titles and notes stay in order."""
    rows = layout.grid.rows
    anchor = [fold(cell) for cell in layout.figures(rows[max(layout.top - 1, 0)])]
    block, waiting = None, list(rows[: layout.top])
    in_header = True
    for row in rows[layout.top :]:
        if _repeats_header(row, anchor, layout, labels):
            in_header = True
        elif in_header and _numbers_the_columns(row, layout, labels):
            continue
        elif _holds_figures(row, layout, labels, in_header):
            if block is None or in_header:
                if block:
                    yield block
                block = Block(_header(waiting, layout, labels))
            block.rows += [(title, False) for title in waiting] + [(row, True)]
            waiting, in_header = [], False
            continue
        waiting.append(row)
    if block:
        yield block
    for row in waiting[-1:]:
        is_ignored = IGNORED in (labels.part(text) for each in waiting for text in each.cells)
        if block and any(_known_labels(row, layout, labels)) and not is_ignored:
            raise EdupopError(
                f"{layout.grid.place(row.number)}: {row.cells[-1]!r:.80} is followed by no "
                "figures. The file may be cut short."
            )


def _names_a_column(row: Row, layout: Layout) -> bool:
    return not layout.names.isdisjoint(enumerate(map(fold, row.cells)))


def _repeats_header(row: Row, anchor: list[str], layout: Layout, labels: Labels) -> bool:
    if _names_a_column(row, layout):
        return True
    if _has_last_label(row, layout, labels) or len(cells := layout.figures(row)) < 2:
        return False
    if [fold(cell) for cell in cells] == anchor:
        return True
    return not any(map(is_figure, cells)) and known_headings(cells, labels) > 1


def _numbers_the_columns(row: Row, layout: Layout, labels: Labels) -> bool:
    """Return whether a row only numbers the columns, as (1), (2), (3) or a, b, 1, 2 do."""
    texts = [cell.strip("()-") for cell in row.cells if cell]
    if not _has_last_label(row, layout, labels):
        texts = list(dropwhile(lambda text: len(text) == 1 and text.isalpha(), texts))
    return len(texts) > 2 and texts == [str(n + 1) for n in range(len(texts))]


def _known_labels(row: Row, layout: Layout, labels: Labels) -> list[bool]:
    """Return whether each column of sex, age or education alone has a known label in the row."""
    return [
        bool(name and (text := row[column]) and labels.find(name, text))
        for column, name in layout.dimensions.items()
    ]


def _has_last_label(row: Row, layout: Layout, labels: Labels) -> bool:
    column, name = next(reversed(layout.dimensions.items()), (0, None))
    return bool(name and (text := row[column]) and labels.find(name, text))


def _holds_figures(row: Row, layout: Layout, labels: Labels, in_header: bool) -> bool:
    if in_header and layout.label_columns and not any(row[i] for i in layout.label_columns):
        return False  # a further row of headings, which may be years or single ages
    if _has_last_label(row, layout, labels) or (
        any(_known_labels(row, layout, labels)) and all(row[i] for i in layout.label_columns)
    ):
        return True  # even if its figures are missing, which must not pass unnoticed
    cells = layout.figures(row)
    figures = "|".join(filter(is_figure, cells))
    if len(layout.figure_columns) > 3 and re.fullmatch(r"(19|20)\d\d", figures):
        return False  # a note that ends in ', 2006'
    signs = (*labels.table.zero, *labels.table.suppressed)
    return any(is_figure(cell) or is_gap(cell) or cell in signs for cell in cells)


def _header(rows: Sequence[Row], layout: Layout, labels: Labels) -> list[Row]:
    """Return the rows of headings among those that stand above a block's figures."""
    header: list[Row] = []
    named = [row.number for row in rows if _names_a_column(row, layout)]
    for row in reversed(rows):
        cells = layout.figures(row)
        alone = sum(map(bool, row.cells)) == 1
        known = known_headings(cells, labels)
        if row.number in named[-HEADER_ROW_LIMIT:] or (known and not alone):
            header.append(row)
        elif cells and not known and not any(row.cells[: layout.margin + 1]):
            header.append(row)  # a caption over several columns, or one line of a long label
        elif cells and not alone and (not header or wrapped(row, header[-1], labels)):
            header.append(row)
        elif header and not (named and named[-1] < row.number):
            break
    while len(header) > 1 and sum(map(bool, header[-1].cells)) == 1:
        header.pop()  # a centred title
    return header[:HEADER_ROW_LIMIT][::-1]


def is_ignored(block: Block, part: str, layout: Layout, labels: Labels) -> bool:
    """Return whether `parts` ignores all of a block's rows. `part` is the one above the block."""
    for row, has_figures in block.rows:
        is_header = row in block.header
        for column, text in enumerate(row.cells):
            if not (is_header and column in layout.figure_columns):
                part = labels.part(text) or part
        if has_figures and part != IGNORED:
            return False
    return True


def refuse_empty_education(block: Block, layout: Layout, table: Table) -> None:
    """Refuse a block whose column of education labels holds nothing."""
    rows = [row for row, has_figures in block.rows if has_figures]
    if (name := table.columns.education) and not any(row[layout.position[name]] for row in rows):
        raise EdupopError(
            f"{layout.grid.place(rows[0].number)}: the education column {name!r} is empty in this "
            "row and all that follow. An empty label does not mean no schooling."
        )


def filled_down(
    block: Block, columns: Sequence[int]
) -> Iterator[tuple[Row, dict[int, str] | None]]:
    """Yield each row with its labels, or with None if it is a title.

    An empty cell repeats the label above only in a column that never repeats one itself, and only
    beside a label further right. Elsewhere it is a gap in the data.
    """
    rows = [row for row, figures in block.rows if figures]
    grouped = [i for i in columns if not any(a[i] and a[i] == b[i] for a, b in pairwise(rows))]
    above = dict.fromkeys(columns, "")
    for row, figures in block.rows:
        texts = {column: row[column] for column in columns}
        for column in grouped:
            if texts[column] and texts[column] != above[column]:
                break
            if any(texts[right] for right in columns if right > column):
                texts[column] = above[column]
        if figures or (any(texts.values()) and row not in block.header):
            above = texts
        yield row, texts if figures else None
