"""Reading a user's figures, and laying them over a series.

Patches to the UN's revision, own figures, experts' judgments and the tables of a scenario are all
read by `read_entries`. `lay_over` puts figures in the place of a series' own, before the rates by
education are derived or in a scenario. A life expectancy then becomes death rates through
`demography.death_rates`.
"""

import math
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from edupop.foundations.dimensions import EDUCATION, STEP, Flags, Floats
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.delimited import Sheet, fold_column, parse_delimited, read_delimited
from edupop.foundations.files.frames import grid_as_text
from edupop.foundations.files.grid import is_workbook, read_workbook
from edupop.foundations.files.numbers import COUNT_CAUSE, MISSING, has_true_decimals, reads_two_ways

PATCHED = "patched"  # the method of a cell of the UN's revision that a user has corrected
BOTH, ALL_LEVELS = "both", "all"
KEYS = ("year", "sex", "age", "education")  # the columns by which a figure may differ
MOST_ROWS = 100_000  # of a table: single ages by sex for every country are half as many
WRONG_UNIT = 200  # a count that is this many times off the UN's is not in persons

_SEXES = {
    "": "",
    **dict.fromkeys(("female", "females", "women", "f"), "female"),
    **dict.fromkeys(("male", "males", "men", "m"), "male"),
    **dict.fromkeys((BOTH, "both sexes", "total", "all"), BOTH),
}
_LEVELS = {x: x for x in ("", ALL_LEVELS, *EDUCATION)} | {"post-secondary": EDUCATION[-1]}
_YEARS = re.compile(r"(\d{1,4})(?: ?[-\u2013] ?(\d{4}))?")
_WHOLE_NUMBER = re.compile(r"\d{1,4}([.,]\d+)?(e\+?0?\d)?", re.IGNORECASE)
_NOTE_HEADING = re.compile(
    r"note|remark|comment|source|reason|reference|citation|descri|explan|memo"
    r"|merkung|quelle|remarque|nota|observa[cç]|fuente|fonte"
)


@dataclass(frozen=True)
class Kind:
    """A kind of figure, such as the TFR: its range, and the KEYS that its rows may have."""

    low: float
    high: float
    needs: tuple[str, ...] = ()
    allows: tuple[str, ...] = ()
    counts_people: bool = False
    of_periods: bool = True  # so that its year may be written 2030-2035
    may_be_empty: bool = False


@dataclass(frozen=True)
class Entry:
    """A row of a user's table. A key that the row leaves empty is "", or 0 for the year."""

    area: str  # as it is written
    figure: str
    year: int
    sex: str
    age: str  # as it is written
    education: str
    value: float  # NaN where the row has none
    default: float  # the value with which `edupop init` filled the row, or NaN
    line: str  # such as "line 7", or "sheet 'Fertility', row 7"
    sheet: Sheet
    row: int

    def place(self, column: str) -> str:
        """Return the file, line and column of one of the row's cells, for messages."""
        return self.sheet.place(self.row, column)

    def error(self, column: str, cause: str) -> EdupopError:
        """Return an error that names one of the row's cells."""
        return self.sheet.error(self.row, column, cause)


def lay_over(
    series: Floats, years: Sequence[int], figures: Floats, dates: Sequence[int]
) -> tuple[Floats, Flags]:
    """Return `series` [area, year, ...] with the figures in place, and flags for the new cells.

    `figures` [area, date, ...] hold in the rising `dates`, and a NaN stands for the series' own
    value. From one date to the next the result is a straight line, unless both figures are NaN.
    Before the first date and after the last, the series stays as it is.
    """
    year, date = np.array(years), np.array(dates)
    is_given = ~np.isnan(figures)
    own = series[:, np.searchsorted(year, date).clip(max=len(year) - 1)]
    knots = np.where(is_given, figures, own)
    before = (np.searchsorted(date, year, side="right") - 1).clip(min=0)
    after = np.searchsorted(date, year).clip(max=len(date) - 1)
    along_years = (-1, *[1] * (series.ndim - 2))
    part = ((year - date[before]) / np.maximum(date[after] - date[before], 1)).reshape(along_years)
    line = knots[:, before] + part * (knots[:, after] - knots[:, before])
    inside = ((date[0] <= year) & (year <= date[-1])).reshape(along_years)
    is_new = inside & (is_given[:, before] | is_given[:, after])
    return np.where(is_new, line, series), is_new


def read_entries(
    path: Path, kinds: Mapping[str, Kind], headings: Mapping[str, str] | None = None
) -> list[Entry]:
    """Read and check a table of figures of these kinds, from text or the sheets of a workbook.

    Its columns are `area`, `value` and the KEYS. With several kinds, `figure` names each row's, and
    there may be a `default`. Any other column must be a note, since it may be a misspelt key.
    A layout with names of its own gives them as `headings`, and may have any further columns.
    """
    columns = ("area", *KEYS, "value", *(("figure", "default") if len(kinds) > 1 else ()))
    heading = {x: x for x in columns} | dict(headings or {})
    optional = {"default", *(x for x in KEYS if not all(x in y.needs for y in kinds.values()))}
    needed = [name for column, name in heading.items() if column not in optional]
    entries: list[Entry] = []
    for title, sheet in _sheets(path, needed, heading.values(), kinds):
        if len(sheet.lines) > MOST_ROWS:
            raise EdupopError(f"{sheet.path} has {len(sheet.lines):,} rows, over {MOST_ROWS:,}.")
        for name in filter(None, sheet.header):
            if name in heading.values():
                if sheet.header.count(name) > 1:
                    raise EdupopError(f"{sheet.path}: two columns are named {name!r}.")
            elif not (headings or _NOTE_HEADING.search(name)):
                raise EdupopError(
                    f"{sheet.path}: the column {name!r} is unknown. {suggest(name, columns)} "
                    "A column that is not to be read needs 'note' in its name."
                )
        entries += _entries(sheet, title, kinds, heading)
    return entries


def refuse_repeats(keyed: Iterable[tuple[Hashable, Entry]]) -> None:
    """Refuse two entries with the same key."""
    seen: dict[Hashable, Entry] = {}
    for key, entry in keyed:
        if (first := seen.setdefault(key, entry)) is not entry:
            here, there = (f"{x.sheet.path}, line {x.sheet.lines[x.row]}" for x in (entry, first))
            raise EdupopError(f"{here}: this {entry.figure} is also in {there}. Keep one.")


def _sheets(
    path: Path, needed: Sequence[str], known: Iterable[str], figures: Iterable[str]
) -> Iterator[tuple[str, Sheet]]:
    """Yield each table and its title.

    A workbook's sheet that names two of the columns, or one of the figures, is taken for a table
    even if headings are missing. So it is refused, and not skipped as a sheet of notes.
    """
    if not is_workbook(path):
        yield "", read_delimited(path, needed)
        return
    known, figures, found = set(known), set(figures), False
    for grid in read_workbook(path):
        rows = ([*map(fold_column, row.cells)] for row in grid.rows)
        if any(len(known.intersection(x)) > 1 or figures.intersection(x[1:]) for x in rows):
            found, place = True, Path(f"{path}, sheet {grid.sheet!r}")
            yield grid.sheet, parse_delimited(place, grid_as_text(grid), needed)
    if not found:
        raise EdupopError(f"{path} has no sheet with the columns {', '.join(needed)}.")


def _entries(
    sheet: Sheet, title: str, kinds: Mapping[str, Kind], heading: Mapping[str, str]
) -> Iterator[Entry]:
    def cells(column: str, known: Mapping[str, str] | None = None, absent: str = "") -> list[str]:
        if column not in heading or not sheet.has(name := heading[column]):
            return [absent] * len(sheet.lines)
        return sheet.labels(name, known) if known else sheet.text(name)

    names = cells("figure", {x: x for x in kinds}, absent=next(iter(kinds)))
    keys = {key: list(map(_without_decimals, cells(key))) for key in ("year", "age")}
    keys |= {"sex": cells("sex", _SEXES), "education": cells("education", _LEVELS)}
    values, defaults = _numbers(sheet, [kinds[x] for x in names], heading["value"])
    for row, (area, name, value) in enumerate(zip(cells("area"), names, values, strict=True)):
        kind = kinds[name]
        for key in KEYS:
            is_stated = keys[key][row] not in ("", BOTH, ALL_LEVELS)
            if key in kind.needs and not is_stated:
                raise sheet.error(row, heading[key], f"{name} needs its {key}.")
            if is_stated and key not in (*kind.needs, *kind.allows):
                other = f"{name}_by_{key}"
                advice = f"Use the figure {other}." if other in kinds else "Leave the cell empty."
                raise sheet.error(row, heading[key], f"{name} does not differ by {key}. {advice}")
        if math.isnan(value) and not kind.may_be_empty:
            raise sheet.error(row, heading["value"], "the number is missing.")
        if value < kind.low or value > kind.high:
            cause = f"{name} lies from {kind.low:g} to {kind.high:g}, not at {value:g}."
            raise sheet.error(row, heading["value"], cause)
        year, sex, age, level = (keys[key][row] for key in KEYS)
        start = _year(year, kind, sheet.place(row, heading["year"])) if year else 0
        line = f"sheet {title!r}, row {sheet.lines[row]}" if title else f"line {sheet.lines[row]}"
        yield Entry(area, name, start, sex, age, level, value, defaults[row], line, sheet, row)


def _numbers(sheet: Sheet, kinds: Sequence[Kind], heading: str) -> list[list[float]]:
    """Return each row's value, and each row's default. An empty cell is NaN."""
    sheet.refuse_spilled_decimals(heading)
    columns = [x for x in (heading, "default") if sheet.has(x)]
    sheet = sheet.only(columns)  # so that no note has a say in the decimal mark
    counts = (x for x, kind in zip(sheet.text(heading), kinds, strict=True) if kind.counts_people)
    counts_are_whole = not any(map(has_true_decimals, counts))
    found = [[math.nan] * len(kinds), [math.nan] * len(kinds)]
    for column, values in zip(columns, found, strict=False):
        for row, (text, kind) in enumerate(zip(sheet.text(column), kinds, strict=True)):
            if text.casefold() not in MISSING:
                values[row] = sheet.number(row, column, text, max(kind.high, -kind.low))
                has_decimals = reads_two_ways(text) and abs(values[row]) < 1000
                if kind.counts_people and counts_are_whole and has_decimals:
                    raise sheet.error(row, column, f"{text!r} {COUNT_CAUSE}")
    return found


def _without_decimals(text: str) -> str:
    """Return a year or an age that a program has written as 20.0 or 2.0E+01 as plain digits."""
    if _WHOLE_NUMBER.fullmatch(text) and (number := float(text.replace(",", "."))).is_integer():
        return str(int(number))
    return text


def _year(text: str, kind: Kind, place: str) -> int:
    """Return a year, or the first year of a period."""
    if not (found := _YEARS.fullmatch(text)):
        raise EdupopError(f"{place}: {text!r} is not like 2030 or 2030-2035.")
    year = int(found[1])
    if found[2] and not kind.of_periods:
        raise EdupopError(f"{place}: this figure holds in one year, not in {text!r}.")
    if found[2] and (year % STEP or int(found[2]) - year not in (STEP - 1, STEP)):
        raise EdupopError(
            f"{place}: {text!r} is not one of the periods, such as 2030-2035. Give single years."
        )
    return year
