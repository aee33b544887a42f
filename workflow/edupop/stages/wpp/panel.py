"""Reading a revision's files, of any layout, into arrays by area, time, sex and age.

A `FileKind` says where a kind of file keeps its keys and values. Text, workbooks and R data all
become DataFrames, and `Panel` stores their cells and refuses any that is repeated or missing.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from edupop.foundations.dimensions import END_YEAR, SEXES, STEP, Flags, Floats
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import (
    TITLE_ROW_LIMIT,
    Sheet,
    find_header,
    parse_delimited,
    read_delimited,
)
from edupop.foundations.files.grid import SIZE_LIMIT, fold, split_rows
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.files.text import MEGABYTE, decode, opened, read_bytes
from edupop.foundations.geography import Areas, Geography
from edupop.stages.wpp.figures import PERIODS, YEARS, Membership
from edupop.stages.wpp.layouts import named

VARIANTS = ("estimates", "medium", "medium variant")
UNPACKED_LIMIT = 5000 * MEGABYTE
WORKBOOK_LIMIT = 500 * MEGABYTE
LINE_LIMIT = 100_000  # characters
PIECE_ROWS = 50_000  # a download is read in pieces, since some are too large to hold as text
_MENTIONS_VARIANT = re.compile("estimates|medium", re.IGNORECASE)

Integers = NDArray[np.int64]
Lines = Iterator[tuple[int, str]]  # with their numbers


@dataclass(frozen=True)
class Measure:
    """Something that a revision's files give for each area and time."""

    name: str
    sexes: Sequence[str] = ("",)
    ages: Sequence[int] = (0,)
    unit: float = 1.0  # what a file's 1 stands for
    signed: bool = False


@dataclass(frozen=True)
class Column:
    """A column of values, with those of its keys that no key column of the file gives."""

    name: str
    measure: Measure
    sex: str = ""
    age: int = 0


@dataclass(frozen=True)
class FileKind:
    """A kind of file: the pattern of its name, its columns of values, and its key columns."""

    pattern: str
    columns: Sequence[Column]
    area: str
    time: str = ""  # without it, the file has a column like `columns[0]` for each year or period
    age: str = ""
    sex: str = ""
    variants: bool = False  # whether it has the column Variant, as the UN's downloads do
    fifth_years: bool = False  # whether the years between them are passed over
    year_end: bool = False  # whether a year stands for 31 December, which is the next 1 January

    @property
    def keys(self) -> list[str]:
        """The names of the key columns."""
        return [name for name in (self.area, self.time, self.age, self.sex) if name]


class Panel:
    """An array [area, time, sex, age] for each measure, and the file that gave each cell."""

    def __init__(self, geography: Geography, areas: Areas, step: int = STEP) -> None:
        self.geography, self.areas = geography, areas
        self.times = range(YEARS[0], END_YEAR + 1, step)
        self._iso3 = {code: iso3 for code, iso3 in areas.mapping(geography).items() if iso3}
        self._codes = np.array(sorted(self._iso3))
        self._paths: list[Path] = []
        self._values: dict[Measure, Floats] = {}
        self._origins: dict[Measure, NDArray[np.int16]] = {}  # an index into _paths, or -1

    def __contains__(self, measure: Measure) -> bool:
        return measure in self._values

    def read(self, paths: Sequence[Path], kinds: Sequence[FileKind]) -> None:
        """Store the files of these kinds, in that order. Of two values, the later counts."""
        files = [(path, kind) for kind in kinds for path in named(paths, kind.pattern)]
        # Most of the time for R data goes to decompression, which two threads can share.
        with ThreadPoolExecutor(2) as pool:
            frames = {x: pool.submit(_r_data, x, kind) for x, kind in files if _is_r_data(x)}
            for path, kind in files:
                self._paths.append(path)
                if path in frames:
                    table = frames.pop(path).result()
                    self._store(f"{path}, row", kind, table[self._in_countries(table[kind.area])])
                else:
                    for sheet in _sheets(path, kind):
                        self._store(f"{sheet.path}, line", kind, self._parse(sheet, kind))

    def _in_countries(self, codes: Any) -> Flags:
        """Return whether each area belongs to a country. Refuse a code that is not mapped."""
        self.areas.countries(pd.unique(codes).tolist(), self.geography, self._paths[-1])
        return np.isin(codes, self._codes)

    def _parse(self, sheet: Sheet, kind: FileKind) -> pd.DataFrame:
        """Return the keys and values of a sheet's rows on countries, indexed by their lines."""
        codes = np.array(sheet.integers(kind.area))
        wanted = self._in_countries(codes)
        if kind.sex:
            wanted &= [sex.lower() != "total" for sex in sheet.text(kind.sex)]
        if kind.fifth_years:
            wanted &= [year.endswith(("0", "5")) for year in sheet.text(kind.time)]
        times = [] if kind.time else [name for name in sheet.header if name[:1].isdigit()]
        if not (kind.time or (times and wanted.any())):
            raise EdupopError(f"{sheet.path} has no figures for any country. It may be truncated.")
        sheet = sheet.select(np.flatnonzero(wanted).tolist())
        keys = {name: sheet.text(name) for name in kind.keys} | {kind.area: codes[wanted]}
        names = times or [column.name for column in kind.columns]
        values = {name: sheet.numbers(name, allow_missing=True) for name in names}
        return pd.DataFrame(keys | values, index=list(sheet.lines))

    def _store(self, place: str, kind: FileKind, table: pd.DataFrame) -> None:
        """Store a table's cells. `place` is what stands before a row's number in messages."""
        columns = kind.columns
        if not kind.time:
            columns = [
                Column(x, columns[0].measure, columns[0].sex) for x in table.columns.drop(kind.keys)
            ]
        for measure in dict.fromkeys(column.measure for column in columns):
            self._put(place, kind, table, [x for x in columns if x.measure == measure])

    def _put(self, place: str, kind: FileKind, table: pd.DataFrame, columns: list[Column]) -> None:
        """Store the columns of one measure. Refuse an unknown key, or a repeated or bad value."""
        measure, found = columns[0].measure, table[[x.name for x in columns]].to_numpy(dtype=float)

        def positions(key: str, by_column: list[Any], position: Callable[[str], int]) -> Integers:
            """Return the positions on one axis: [row, 1] from a key column, or else [column]."""
            codes, labels = (
                pd.factorize(table[key], use_na_sentinel=False) if key else (None, by_column)
            )
            known = np.zeros(len(labels), dtype=np.int64)
            for index, label in enumerate(labels):
                try:
                    known[index] = position(str(label).strip())
                except ValueError as error:
                    row = table.index[np.argmax(codes == index)]
                    name = key or columns[index].name
                    raise EdupopError(f"{place} {row}, column {name!r}: {error}") from None
            return known if codes is None else known[codes, None]

        area = np.searchsorted(self._codes, table[kind.area])[:, None]
        time = positions(kind.time, [x.name for x in columns], lambda x: self._time(x, kind))
        sex = positions(kind.sex, [x.sex for x in columns], lambda x: _sex(x, measure.sexes))
        age = positions(kind.age, [x.age for x in columns], lambda x: age_position(x, measure.ages))
        values, origins = self._arrays(measure)
        inside, file = np.broadcast_to(time >= 0, found.shape), len(self._paths) - 1
        cells = np.ravel_multi_index((area, time, sex, age), values.shape, mode="clip")
        cells, given = np.broadcast_to(cells, found.shape)[inside], found[inside]

        def fault(faulty: Flags, cause: str) -> EdupopError:
            row, column = np.argwhere(inside)[faulty.argmax()]
            name = columns[column].name
            return EdupopError(f"{place} {table.index[row]}, column {name!r}: {cause}")

        if (twice := pd.Index(cells).duplicated() | (origins.take(cells) == file)).any():
            code = self._codes[cells[twice][0] // values[0].size]
            raise fault(twice, f"area {code} has this cell twice. Keep one.")
        if (bad := np.isinf(given) | ((given < 0) & (not measure.signed))).any():
            raise fault(bad, f"{given[bad][0]:g} is negative or infinite.")
        counts = ~np.isnan(given) | np.isnan(values.take(cells))  # an empty cell replaces no value
        values.put(cells[counts], measure.unit * given[counts])
        origins.put(cells[counts], file)

    def _arrays(self, measure: Measure) -> tuple[Floats, NDArray[np.int16]]:
        if measure not in self:
            size = (len(self._codes), len(self.times), len(measure.sexes), len(measure.ages))
            self._values[measure] = np.full(size, np.nan)
            self._origins[measure] = np.full(size, -1, dtype=np.int16)
        return self._values[measure], self._origins[measure]

    def _time(self, label: str, kind: FileKind) -> int:
        """Return a year's or a period's position, or -1 outside 1950-2100."""
        found = re.fullmatch(r"(\d{4})(?:\.0)?(?:[-\u2013](\d{4}))?", label)
        if not found or int(found[1]) % self.times.step or (found[2] and self.times.step == 1):
            wanted = "year" if self.times.step == 1 else "five-year time"
            raise ValueError(f"{label!r} is not a {wanted}.")
        if found[2] and int(found[2]) != int(found[1]) + STEP:
            raise ValueError(f"{label!r} is not a period of five years.")
        year = int(found[1]) + kind.year_end
        return self.times.index(year) if year in self.times else -1

    def areas_with(self, *measures: Measure) -> list[int]:
        """Return the codes of the areas that have a row of any of these measures."""
        seen = np.any([self._origins[x].max(axis=(1, 2, 3)) >= 0 for x in measures], axis=0)
        return self._codes[seen].tolist()

    def codes(self) -> list[int]:
        """Return the areas that some file has. Refuse them unless they make up all countries."""
        codes = self.areas_with(*self._origins)
        self.areas.require_whole(codes, self.geography, self._paths[0].parent)
        return codes

    def membership(self, codes: Sequence[int]) -> Membership:
        """Return which of these areas make up each country."""
        return Membership(np.array(self.geography.iso3)[:, None] == [self._iso3[x] for x in codes])

    def given(self, measure: Measure, codes: Sequence[int]) -> Floats:
        """Return [area, time, sex, age] for these areas, with NaN where no file has the cell."""
        if measure not in self:
            size = (len(codes), len(self.times), len(measure.sexes), len(measure.ages))
            return np.full(size, np.nan)
        return self._values[measure][np.searchsorted(self._codes, codes)]

    def at(self, measure: Measure, times: Sequence[int], codes: Sequence[int]) -> Floats:
        """Return [area, time, sex, age] for these areas and times. Refuse a missing value."""
        values, wanted = self.given(measure, codes), np.isin(self.times, times)
        self._refuse_holes(measure, codes, np.isnan(values) & wanted[:, None, None])
        return values[:, wanted]

    def take(
        self,
        measure: Measure,
        start: int,
        end: int,
        ages: slice = slice(None),
        tail: int = 0,
        codes: Sequence[int] = (),
    ) -> Floats:
        """Return [area, time, sex, age] up to the time `end`, for `codes` or else for all areas.

        A series may begin as late as `start`, with NaN before it, and must then have no hole at the
        `ages`. An area may lack the last `tail` of those ages, if it does so at all times from
        `start` and the file has not lost their rows.
        """
        codes, times = codes or self.codes(), self.times.index(end) + 1
        values = self.given(measure, codes)[:, :times]
        wanted = np.zeros(len(measure.ages), dtype=bool)
        wanted[ages] = True
        empty, first = np.isnan(values) & wanted, self.times.index(start)
        listed = self._arrays(measure)[1][np.searchsorted(self._codes, codes), :times] >= 0
        closed = np.ones_like(empty[:, :1, :, 0])
        for age in np.flatnonzero(wanted)[::-1][:tail]:
            no_row_lost = listed[..., age] | ~listed[..., age].any(axis=0)
            closed &= (empty[..., age] & no_row_lost)[:, first:].all(axis=1, keepdims=True)
            empty[..., age] &= ~closed
        needed = np.logical_or.accumulate(~empty.any(axis=-1, keepdims=True), axis=1)
        needed[:, first:] = True
        self._refuse_holes(measure, codes, empty & needed)
        return values

    def path(self, measure: Measure, time: int, sex: int = 0) -> Path:
        """Return the file that gives the measure at this position, or the nearest before it."""
        origins = self._origins[measure]
        latest = [*origins[:, time::-1, sex].max(axis=(0, 2)), origins.max()]
        return self._paths[next((file for file in latest if file >= 0), 0)]

    def require_positive(self, measure: Measure, rates: Floats) -> None:
        """Refuse a zero in `rates` [area, period, sex, age]."""
        for area, period, sex, age in np.argwhere(rates == 0):
            raise EdupopError(
                f"{self.path(measure, self.times.index(PERIODS[period]), sex)}, area "
                f"{self.codes()[area]}, period from {PERIODS[period]}, {SEXES[sex]}, age "
                f"{measure.ages[age]}: {measure.name} must be above zero. A sheet that is saved as "
                "CSV loses the decimals that it does not show."
            )

    def _refuse_holes(self, measure: Measure, codes: Sequence[int], holes: Flags) -> None:
        """Name the first of the `holes` [area, time, sex, age], and how much is lost with it."""
        if not holes.any():
            return
        area, time, sex, age = np.argwhere(holes)[0]
        path, origins = self.path(measure, time, sex), self._origins[measure][:, time, sex]
        origins = origins[np.searchsorted(self._codes, codes)]
        names = [f"{self._iso3[code]} (area {code})" for code in codes]
        if (origins < 0).all():
            raise EdupopError(
                f"{path.parent}: no file has the {measure.name} of {self.times[time]}, which "
                f"should follow those in {path.name}. A file may be absent or truncated."
            )
        if (origins[area] < 0).all():
            absent = [name for name, row in zip(names, origins, strict=True) if (row < 0).all()]
            raise EdupopError(
                f"{path} has no rows for {some(absent)} in {self.times[time]}, which other files "
                "have. The file may be truncated."
            )
        keys = [names[area], str(self.times[time]), *filter(None, [measure.sexes[sex]])]
        keys += [f"age {measure.ages[age]}"] * (len(measure.ages) > 1)
        if origins[area, age] < 0:
            raise EdupopError(f"{path} has no row for {', '.join(keys)}. It may be truncated.")
        raise EdupopError(f"{path}, {', '.join(keys)}: the number is missing.")


def age_position(label: str, ages: Sequence[int]) -> int:
    """Return the position of a label such as 5, 5-9 or 100+ among the groups' lower bounds."""
    found = re.fullmatch(r"(\d{1,3})(?:\.0)?(?:\+|\s*[-\u2013]\s*(\d{1,3}))?", label)
    if found and int(found[1]) in ages:
        position = ages.index(int(found[1]))
        if not found[2] or int(found[2]) + 1 == [*ages, ages[-1] + STEP][position + 1]:
            return position
    raise ValueError(
        f"the age {label!r} is not one of the groups that start at {some(ages, 4)}. "
        "If a spreadsheet made a date of it, fetch the file again."
    )


def _sex(label: str, sexes: Sequence[str]) -> int:
    if label.lower() not in sexes:
        raise ValueError(f"the sex {label!r} is neither {' nor '.join(SEXES)}.")
    return sexes.index(label.lower())


def area_codes(path: Path, kind: FileKind) -> frozenset[int]:
    """Return the codes of all the areas in a file."""
    if _is_r_data(path):
        return frozenset(_r_data(path, kind)[kind.area].tolist())
    return frozenset(code for sheet in _sheets(path, kind) for code in sheet.integers(kind.area))


def _is_r_data(path: Path) -> bool:
    return path.suffix.lower() == ".rda"


def _r_data(path: Path, kind: FileKind) -> pd.DataFrame:
    """Return the keys and values of an R data frame, indexed by row from 1."""
    frame = read_data_frame(path, Path(kind.pattern).stem)
    names = [column.name for column in kind.columns]
    if absent := [name for name in (*kind.keys, *names) if name not in frame]:
        raise EdupopError(f"{path} has no column {some(absent)}.")
    if text := [name for name in (kind.area, *names) if frame[name].dtype != float]:
        raise EdupopError(f"{path}: the column {some(text)} holds text, not numbers.")
    frame[kind.area] = frame[kind.area].fillna(-1).astype(np.int64)
    return frame[[*kind.keys, *names]].set_axis(range(1, len(frame) + 1))


def _sheets(path: Path, kind: FileKind) -> Iterator[Sheet]:
    """Yield a file's table, or a download's rows of the estimates and medium variant in pieces."""
    columns = [*kind.keys, *(column.name for column in kind.columns if kind.time)]
    if not kind.variants:
        yield read_delimited(path, columns)
        return
    columns, found = ["Variant", *columns], False
    is_workbook = path.suffix.lower() == ".xlsx"
    for sheet in (
        _workbook_pieces(path, columns) if is_workbook else _pieces(path, _lines(path), columns)
    ):
        if wanted := [row for row, x in enumerate(sheet.text("Variant")) if fold(x) in VARIANTS]:
            found = True
            yield sheet.select(wanted).only(columns)
    if not found:
        raise EdupopError(f"{path} has no rows whose Variant is Estimates or Medium.")


def _pieces(path: Path, lines: Lines, columns: Sequence[str]) -> Iterator[Sheet]:
    top = list(islice(lines, TITLE_ROW_LIMIT + 1))
    start, _ = find_header(path, [line for _, line in top], columns)
    header_number, header = top[start]
    commas = len(next(split_rows(header, ","))) - 1
    body = chain(top[start + 1 :], lines)
    # Most of a bulk file is other variants, whose lines are not worth parsing.
    rows = ((number, line) for number, line in body if _MENTIONS_VARIANT.search(line))
    while piece := list(islice(rows, PIECE_ROWS)):
        text = "\n".join([header, *(_without_bare_commas(line, commas) for _, line in piece)])
        line_numbers = [header_number, *(number for number, _ in piece)]
        yield parse_delimited(path, text, columns, line_numbers)


def _without_bare_commas(line: str, commas: int) -> str:
    """Drop the comma from a name such as China, Macao SAR that was saved without quotes."""
    if commas > 1 and '"' not in line and line.count(",") > commas:
        return re.sub(r",(?= [^\W\d])", "", line)
    return line


def _lines(path: Path) -> Lines:
    with opened(path) as stream:
        start = stream.read(SIZE_LIMIT + 1)
        if len(start) <= SIZE_LIMIT:
            lines: Iterable[str] = decode(start, str(path)).split("\n")
        else:  # a file this large has not been through a spreadsheet, and so is still UTF-8
            stream.seek(0)
            text = io.TextIOWrapper(stream, encoding="utf-8-sig", errors="replace")
            lines = iter(lambda: text.readline(LINE_LIMIT), "")
        size = 0
        for number, line in enumerate(lines, start=1):
            size += len(line)
            if size > UNPACKED_LIMIT or len(line) >= LINE_LIMIT:
                raise EdupopError(
                    f"{path} is over the limit of {UNPACKED_LIMIT // MEGABYTE} MB of text, or "
                    f"of {LINE_LIMIT:,} characters in a line."
                )
            yield number, line.rstrip("\n")


def _workbook_pieces(path: Path, columns: Sequence[str]) -> Iterator[Sheet]:
    import openpyxl  # slow to import, and few revisions come as workbooks

    data = io.BytesIO(read_bytes(path, WORKBOOK_LIMIT))
    try:
        with zipfile.ZipFile(data) as archive:
            if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT:
                raise EdupopError(f"{path} unpacks to over {UNPACKED_LIMIT // MEGABYTE} MB.")
        with warnings.catch_warnings(action="ignore"):  # about styles, which hold no figures
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
        sheets = [x for x in book.worksheets if _MENTIONS_VARIANT.match(x.title.strip())]
        if not sheets:
            raise EdupopError(
                f"{path} has no sheet named Estimates or Medium variant: {some(book.sheetnames)}."
            )
        for sheet in sheets:
            place = Path(f"{path}, sheet {sheet.title!r}")
            yield from _pieces(place, _sheet_lines(sheet, columns), columns)
        book.close()
    except EdupopError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise EdupopError(f"{path} is cut short, damaged or not a workbook ({error}).") from None


def _sheet_lines(sheet: Any, columns: Sequence[str]) -> Lines:
    """Yield a worksheet's rows as tab-separated text, of only `columns` from the header on."""
    sheet.reset_dimensions()  # some programs declare a wrong size
    positions: list[int] = []
    for number, row in enumerate(sheet.iter_rows(values_only=True), start=1):
        if not positions:
            header = [fold(str(cell)) for cell in row]
            if all(fold(name) in header for name in columns):
                positions = [header.index(fold(name)) for name in columns]
        cells = [row[x] if x < len(row) else None for x in positions] or row
        yield number, "\t".join("" if x is None else " ".join(str(x).split()) for x in cells)
