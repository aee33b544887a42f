"""Step 2 of reading a national table: give each figure its sex, age and education.

A label may stand beside the figure, in the headings above it, in a section's row or a title further
up, or in the name of the sheet or file.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.grid import CellGrid, Row, fold
from edupop.stages.harmonise.readers.table_labels import (
    AGE,
    DIMENSIONS,
    EDUCATION,
    IGNORED,
    SEX,
    TOTALS,
    UNKNOWN_AGE,
    Interval,
    Meaning,
    Vocabulary,
    age_text,
    is_total,
)
from edupop.stages.harmonise.readers.table_layout import Stretch, TableLayout, is_figure

PIECE_LIMIT = 16  # of the headings above one column

Part = tuple[
    str, ...
]  # what is added up: a label for each column of `sum_over`, then one of `parts`
_Nesting = dict[int, list[str]]  # the dimensions whose labels stand in each column, outermost first


@dataclass(slots=True)
class TableFigure:
    """One figure of a table, with its labels and its place."""

    sex: str
    age: Interval
    education: str  # the mapping's label, or ALL_LEVELS
    part: Part
    text: str  # as it is written
    grid: CellGrid
    row: Row
    column: int
    wider: tuple[str, ...]  # the labels in unnamed columns, if there is a `sum_over`
    section: str  # the last title above
    value: float | None = None  # in the table's unit, once it is read. None for a gap.

    @property
    def key(self) -> tuple[str, Interval, str, Part]:
        """Return the figure's labels, which no other figure should share."""
        return self.sex, self.age, self.education, self.part

    @property
    def place(self) -> str:
        """Return the file, row and column, for messages."""
        return self.grid.place(self.row.number, self.column)

    @property
    def row_place(self) -> str:
        """Return the file and row, for messages."""
        return self.grid.place(self.row.number)

    @property
    def group(self) -> str:
        """Return the sex and age, for messages."""
        return f"sex {self.sex}, age {age_text(self.age)}"


@dataclass(frozen=True)
class Heading:
    """What the headings above one column of figures say."""

    meanings: dict[str, Meaning]  # by dimension
    part: str | None = None
    pieces: Sequence[str] = ()  # the headings' texts, from the top down
    unused: Sequence[str] = ()  # those of the pieces that give no label


Headings = dict[int, Heading]  # by column


class RowReader:
    """Follows the labels down a grid. A title or a section's label holds until the next."""

    def __init__(self, layout: TableLayout) -> None:
        self.layout, self.own = layout, layout.dimensions
        self.vocabulary, self.keys = layout.vocabulary, layout.vocabulary.keys
        placed = [*self.vocabulary.fixed, *(name for names in self.own.values() for name in names)]
        self.elsewhere = [name for name in DIMENSIONS if name not in placed]
        self.filters = [
            (name, layout.position[name], set(map(fold, values)), keeps)
            for filters, keeps in ((self.keys.where, True), (self.keys.without, False))
            for name, values in filters.items()
        ]
        self.nestings: dict[tuple[str, ...], _Nesting] = {}
        self.sex_has_sections = False

        # The labels that hold at the current row
        self.current: dict[str, Meaning] = dict(self.vocabulary.fixed)
        self.part = self.section = ""
        self.parent = ""  # the last education label that was not indented below another
        self.wider = dict.fromkeys(layout.unnamed_columns() if self.keys.sum_over else (), "")

        # For checks and for the account
        self.seen: dict[str, dict[str, str]] = defaultdict(dict)  # the labels in `where` columns
        self.figure_rows: list[Row] = []
        self.grand_totals: list[str] = []
        self.of_unknown_age = 0

    def figures(self) -> Iterator[TableFigure]:
        """Yield each figure that the mapping keeps, with its labels."""
        grid = self.layout.grid
        for name in (grid.path.stem, grid.sheet):
            # A file called f.csv need not be about women.
            self._read_title(name, [SEX] if SEX in self.elsewhere and len(name) > 1 else [])
        for piece in self.vocabulary.split(grid.sheet):
            # Nor need a sheet called 15 be about that age.
            if not piece.isdigit() or piece in self.keys.ages:
                self._read_title(piece, self.elsewhere if len(piece) > 1 else [])
        loose: list[str] = []  # the dimensions that neither a column nor the headings give
        for stretch in self.layout.stretches():
            self.figure_rows += stretch.figure_rows
            try:
                headings = _read_headings(stretch, self.layout, self.elsewhere)
                above = {name for heading in headings.values() for name in heading.meanings}
                loose = [name for name in self.elsewhere if name not in above]
                self._refuse_empty_education(stretch.figure_rows)
            except EdupopError:
                if not self._is_ignored(stretch):
                    raise
                headings = {}
            yield from self._figures_in(stretch, headings, loose)

    def _figures_in(
        self, stretch: Stretch, headings: Headings, loose: list[str]
    ) -> Iterator[TableFigure]:
        grid, nesting = self.layout.grid, self._nesting(loose)
        summed_columns = [self.layout.position[name] for name in self.keys.sum_over]
        width = max((len(row.cells) for row in stretch.header), default=0)
        for row, texts in _filled_down(stretch, self.layout.label_columns):
            if texts is None:
                self._read_titles(row, stretch, nesting, loose)
                continue
            if 0 < width < len(row.cells) and self.keys.columns.value and self.part != IGNORED:
                raise _under_no_heading(grid.place(row.number), row.cells[-1])
            for column, above in self.wider.items():
                self.wider[column] = row[column] or above
            if self._is_grand_total(row, texts):
                if self.part != IGNORED:
                    self.grand_totals += filter(is_figure, (row[column] for column in headings))
                continue
            if not self._is_wanted(texts) or not self._read_labels(row, texts, nesting):
                continue
            summed = [fold(texts[column]) for column in summed_columns]
            around = tuple(self.wider.values()), self.section
            for column, heading in headings.items():
                found, part = self.current | heading.meanings, heading.part or self.part
                if part == IGNORED or IGNORED in found.values():
                    continue
                if UNKNOWN_AGE in found.values():
                    self.of_unknown_age += is_figure(row[column])
                    continue
                if len(found) < len(DIMENSIONS):
                    raise self._unplaced(row, column, found, heading)
                labels = found[SEX], found[AGE], found[EDUCATION], (*summed, part)
                yield TableFigure(*labels, row[column], grid, row, column, *around)

    def _refuse_empty_education(self, rows: Sequence[Row]) -> None:
        name = self.keys.columns.education
        if name and not any(row[self.layout.position[name]] for row in rows):
            raise EdupopError(
                f"{self.layout.grid.place(rows[0].number)}: the education column {name!r} is empty "
                "in this row and all that follow. An empty label does not mean no schooling."
            )

    def _is_ignored(self, stretch: Stretch) -> bool:
        """Return whether `parts` ignores all of a stretch's figures."""
        part = self.part
        for row, has_figures in stretch.rows:
            skipped = self.layout.figure_columns if row in stretch.header else ()
            for column, text in enumerate(row.cells):
                if column not in skipped:
                    part = self.vocabulary.part(text) or part
            if has_figures and part != IGNORED:
                return False
        return True

    def _nesting(self, loose: list[str]) -> _Nesting:
        """Return the dimensions in each column. The `loose` ones may share the first column.

        Where a column has several, the dimension with the fewest labels makes the sections.
        """
        if tuple(loose) in self.nestings:
            return self.nestings[tuple(loose)]
        nesting = self.nestings[tuple(loose)] = dict(self.own)
        for column, own in nesting.items():
            names = own + loose if column == min(nesting) else own
            if len(names) == 1:
                continue
            found = [self._classify(row[column], names) for row in self.layout.grid.rows]
            counts = Counter(name for name, _ in filter(None, found))
            nesting[column] = sorted(names, key=lambda x: (counts[x], DIMENSIONS.index(x)))
            # Rows above the first section are totals. With only one sex to be seen, they may
            # instead be the other sex, under a label that is not known.
            self.current |= {name: TOTALS[name] for name in counts if name != SEX}
            if {(SEX, "female"), (SEX, "male")} <= set(found):
                self.current[SEX], self.sex_has_sections = TOTALS[SEX], True
        return nesting

    def _classify(self, text: str, names: Sequence[str]) -> tuple[str, Meaning] | None:
        """Return which of the dimensions `names` a label belongs to, and its meaning."""
        for name in (EDUCATION, SEX, AGE):
            if name in names and (meaning := self.vocabulary.find(name, text)):
                return name, meaning
        return None

    def _read_titles(self, row: Row, stretch: Stretch, nesting: _Nesting, loose: list[str]) -> None:
        """Note the labels in a row without figures: a title, a section's label or a header."""
        is_header = row in stretch.header
        self.section = self.section if is_header else " ".join(row.cells)
        for column, text in enumerate(row.cells):
            if not text or (is_header and column in self.layout.figure_columns):
                continue
            if EDUCATION in self.own.get(column, ()):
                self.parent = text
            names = loose if is_header else nesting.get(column, loose)
            if is_total(text) and names and not is_header and not self.vocabulary.part(text):
                self.current[names[0]] = TOTALS[names[0]]
            elif not (is_header and text.isdigit()):
                self._read_title(text, names)

    def _read_title(self, text: str, names: Sequence[str]) -> None:
        """Note the part, or the label of one of the dimensions `names`, that a title gives."""
        if part := self.vocabulary.part(text):
            self.part = part
        elif found := self._classify(text, names):
            self.current[found[0]] = found[1]
            return
        if (
            SEX in names
            and not self.sex_has_sections
            and (sexes := self.vocabulary.sex_in_title(text))
        ):
            self.current.pop(SEX, None)
            if len(sexes) == 1:
                self.current[SEX] = sexes.pop()

    def _is_grand_total(self, row: Row, texts: dict[int, str]) -> bool:
        """Return whether a row sums those above: 'Total', with the other labels left empty."""
        if all(map(texts.get, self.own)):
            return False
        return any(map(is_total, row.cells)) and all(map(is_total, filter(None, texts.values())))

    def _is_wanted(self, texts: dict[int, str]) -> bool:
        """Return whether `where` and `without` keep a row."""
        wanted = True
        for name, column, values, keeps in self.filters:
            self.seen[name][key := fold(texts[column])] = texts[column]
            wanted &= (key in values) == keeps
        return wanted

    def _read_labels(self, row: Row, texts: dict[int, str], nesting: _Nesting) -> bool:
        """Note a row's labels. Return False if one is unknown in a row that is ignored anyway."""
        unknown = []
        for column, names in nesting.items():
            text, inner = texts[column], names
            if EDUCATION in self.own[column]:
                text = self._whole_label(text, texts)
            if found := self._classify(text, names):
                self.current[found[0]] = found[1]
                inner = names[names.index(found[0]) + 1 :]
            elif is_total(text) and not (self.vocabulary.part(text) and self.part in ("", IGNORED)):
                inner = names[-1:]
            elif part := self.vocabulary.part(text):
                self.part = part
            else:
                unknown.append((column, names[-1], text))
                inner = names[-1:]
            self.current |= {name: TOTALS[name] for name in inner}
        if unknown and {IGNORED, UNKNOWN_AGE}.isdisjoint((self.part, *self.current.values())):
            column, name, text = unknown[0]
            name = name if name in self.own[column] else self.own[column][-1]
            place = self.layout.grid.place(row.number, column)
            raise self.vocabulary.unknown(place, name, text)
        return not unknown

    def _whole_label(self, text: str, texts: dict[int, str]) -> str:
        """Join an education label to its `detail`, or to the label that it is indented below."""
        if detail := self.keys.columns.detail:
            return f"{text} {texts[self.layout.position[detail]]}".strip()
        nested = f"{self.parent} {text}"
        is_listed = self.vocabulary.is_listed
        if text and is_listed(EDUCATION, nested) and not is_listed(EDUCATION, text):
            return nested
        self.parent = text
        return text

    def _unplaced(
        self, row: Row, column: int, found: dict[str, Meaning], heading: Heading
    ) -> EdupopError:
        name = next(name for name in reversed(DIMENSIONS) if name not in found)
        remedy = {
            "sex": "add its label to 'sexes', or set 'sex: both' if the table has no sexes",
            "age": "add its label to 'ages', or set 'age: 25+' if the table has one interval",
            "education": "add its label to 'categories'",
        }[name]
        under = f" under {some(map(repr, heading.pieces))}" if heading.pieces else ""
        return EdupopError(
            f"{self.layout.grid.place(row.number, column)}: no column, heading or title gives the "
            f"{name} of {row[column]!r}{under}. In {self.vocabulary.mapping_file}, name its "
            f"column in 'columns', {remedy}."
        )


def _filled_down(
    stretch: Stretch, columns: Sequence[int]
) -> Iterator[tuple[Row, dict[int, str] | None]]:
    """Yield each row with its labels, or with None if it is a title.

    An empty cell repeats the label above only in a column that never repeats one itself, and only
    beside a label further right. Elsewhere it is a gap in the data.
    """
    rows = stretch.figure_rows
    grouped = [i for i in columns if not any(a[i] and a[i] == b[i] for a, b in pairwise(rows))]
    above = dict.fromkeys(columns, "")
    for row, figures in stretch.rows:
        texts = {column: row[column] for column in columns}
        for column in () if all(texts.values()) else grouped:
            if texts[column] and texts[column] != above[column]:
                break
            if any(texts[right] for right in columns if right > column):
                texts[column] = above[column]
        if figures or (any(texts.values()) and row not in stretch.header):
            above = texts
        yield row, texts if figures else None


def _under_no_heading(place: str, text: str) -> EdupopError:
    return EdupopError(
        f"{place}: {text!r} stands under no heading. Put quotes around any cell that holds the "
        "separator."
    )


def _read_headings(stretch: Stretch, layout: TableLayout, dimensions: Sequence[str]) -> Headings:
    """Return the heading of each column to read. All give the same ones of `dimensions`."""
    vocabulary, grid = layout.vocabulary, layout.grid
    if vocabulary.keys.columns.value:
        return {layout.figure_columns[0]: Heading({})}
    last_row = stretch.header[-1].number if stretch.header else None
    headings = {
        column: _interpret(
            pieces[-PIECE_LIMIT:], vocabulary, dimensions, grid.place(last_row, column)
        )
        for column, pieces in _pieces(stretch.header, layout).items()
    }
    present = [x for x in dimensions if any(x in heading.meanings for heading in headings.values())]
    kept = {}
    for column, heading in headings.items():
        if IGNORED in (heading.part, *heading.meanings.values()):
            continue
        first = next((row for row in stretch.figure_rows if is_figure(row[column])), None)
        if first is None and len(heading.meanings) < max(len(present), 1):
            continue  # notes, or the labels again in another language
        if first and not heading.pieces:
            raise _under_no_heading(grid.place(first.number, column), first[column])
        for dimension in (x for x in present if x not in heading.meanings):
            if not any(map(is_total, heading.pieces)):
                text = _own_text(heading, headings)
                raise vocabulary.unknown(grid.place(last_row, column), dimension, text)
            heading.meanings[dimension] = TOTALS[dimension]
        kept[column] = heading
    for dimension in (x for x in (EDUCATION, AGE) if x in present):
        for column in _partly_known(kept, headings, dimension):
            text = " ".join(kept[column].pieces)
            raise vocabulary.unknown(grid.place(last_row, column), dimension, text)
    return kept


def _pieces(header: Sequence[Row], layout: TableLayout) -> dict[int, list[str]]:
    """Return each column's headings. An empty cell repeats the one to its left, as if merged."""
    found, left = {}, [""] * len(header)
    for column in layout.figure_columns:
        cells = [row[column] for row in header]
        if cells[1:] and fold(cells[-1]) == "-":  # in a row of units, a column without a unit
            cells[-1] = ""
        lowest = max((depth for depth, cell in enumerate(cells) if cell), default=0)
        for depth in range(lowest):
            if cells[depth] and cells[depth] != left[depth]:
                break
            # Between rules, what stands to the left may be the first line of a longer label.
            if not layout.grid.is_ruled or layout.vocabulary.count_headings([left[depth]]):
                cells[depth] = left[depth]
        # A merged cell that was filled in repeats its text downwards.
        texts = [cell for cell, above in zip(cells, ["", *cells], strict=False) if cell != above]
        found[column] = [piece for text in texts for piece in layout.vocabulary.split(text)]
        left = cells if any(cells) else left
    return found


def _interpret(
    pieces: list[str], vocabulary: Vocabulary, dimensions: Sequence[str], place: str
) -> Heading:
    """Give each dimension a run of the pieces, so that as many pieces as possible are explained.

    Among equal readings, the one that uses the lowest pieces wins.
    """
    part = None
    if named := [piece for piece in pieces if vocabulary.part(piece)]:
        piece = min(named, key=is_total)
        part, pieces = vocabulary.part(piece), list(pieces)
        pieces.remove(piece)
    runs = {
        range(start, end): " ".join(pieces[start:end])
        for start, end in combinations(range(len(pieces) + 1), 2)
    }
    educations = (vocabulary.find(EDUCATION, text) for text in runs.values())
    if EDUCATION not in dimensions and IGNORED in educations:
        return Heading({}, IGNORED)

    def fits(run: range, dimension: str) -> bool:
        # In 'Total' above '15-19', the total is of another dimension.
        borrows = dimension == AGE and len(run) > 1 and any(is_total(pieces[i]) for i in run)
        return not borrows and vocabulary.find(dimension, runs[run]) is not None

    options = [[range(0), *(run for run in runs if fits(run, x))] for x in dimensions]

    def merit(choice: tuple[range, ...]) -> tuple[int, ...]:
        used = [index for run in choice for index in run]
        # 'Persons' may be the unit, above or below a sex.
        both = sum(vocabulary.find("sex", runs[run]) == "both" for run in choice if run)
        explained = len(used) if len(set(used)) == len(used) else -1
        return explained, sum(map(bool, choice)), -both, sum(used)

    def meanings_of(choice: tuple[range, ...]) -> dict[str, Meaning]:
        chosen = zip(dimensions, choice, strict=True)
        return {name: vocabulary.find(name, runs[run]) for name, run in chosen if run}

    best = max(product(*options), key=merit)
    meanings = meanings_of(best)
    for other in (x for x in product(*options) if set(x) == set(best)):
        if meanings_of(other).keys() == meanings.keys() and meanings_of(other) != meanings:
            raise EdupopError(
                f"{place}: the headings {some(map(repr, pieces))} are ambiguous: each may be the "
                f"{' or the '.join(meanings)}. Write the sexes and the ages out in words."
            )
    unused = [piece for i, piece in enumerate(pieces) if not any(i in run for run in best)]
    return Heading(meanings, part, pieces or named, unused)


def _own_text(heading: Heading, headings: Headings) -> str:
    """Return the unexplained pieces, without a caption that stands over every column."""
    others = [other.pieces for other in headings.values() if other.pieces]
    own = [piece for piece in heading.unused if not all(piece in pieces for pieces in others)]
    return " ".join(own or heading.unused or heading.pieces)


def _partly_known(kept: Headings, headings: Headings, dimension: str) -> Iterator[int]:
    """Yield each column whose heading has unexplained text that goes with one label only.

    Such text is part of the label: 'Below' above 'primary' is no caption.
    """
    seen_with = defaultdict(set)
    for heading in headings.values():
        for piece in heading.unused:
            seen_with[fold(piece)].add(heading.meanings.get(dimension))
    if len({heading.meanings[dimension] for heading in kept.values()}) < 2:
        return
    for column, heading in kept.items():
        if any(len(seen_with[fold(x)]) == 1 and not is_total(x) for x in heading.unused):
            yield column
