"""Eurostat's tables of attainment, from its surveys and its censuses."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path
from typing import ClassVar

from pydantic import Field

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import some
from edupop.foundations.files.delimited import Sheet
from edupop.foundations.files.numbers import MISSING, TRIMMED_CAUSE, trimmed_count
from edupop.stages.harmonise.account import ACCOUNT, describe
from edupop.stages.harmonise.mappings.source import CodedMapping, Kind
from edupop.stages.harmonise.observations import Observation, Unit
from edupop.stages.harmonise.readers.codebook import Codebook, Levels, in_order, uncovered
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.eurostat_files import (
    education_column,
    one_series_each,
    read_sheet,
)
from edupop.stages.harmonise.readers.selection import CountryYear, countries_in, select, years_in
from edupop.stages.harmonise.readers.table.ages import parse_age, settled

# Flags follow a figure, and after them may stand a mark of confidentiality, as in ': @C'.
FLAGGED = re.compile(r"(.*[\d:])\s*([a-z]{0,5}(?:\s*[@|][a-z]{1,3})?)", re.IGNORECASE)
SEXES = {"F": "female", "M": "male", "T": "both", "TOTAL": "both"}
# The unit of each code, and what turns its figures into shares or persons
UNITS: dict[str, tuple[Unit, float]] = {
    "PC": ("share", 0.01),
    **dict.fromkeys(("NR", "PER"), ("persons", 1)),
    **dict.fromkeys(("THS", "THS_PER"), ("persons", 1000)),
}
TOLERANCE = 0.01  # of the total
ROUNDING = 500  # persons; surveys round to hundreds, and censuses perturb small cells

_Ages = tuple[int, int | None]
_OPEN: _Ages = (-1, None)  # Y_OPEN, until a country's other ages show where it starts
_ISCED = (EDUCATION[:2], *((x,) for x in EDUCATION[2:]), *[EDUCATION[5:]] * 4)  # levels 0 to 8


class EurostatMapping(CodedMapping):
    layout: str = "eurostat"
    kind: Kind = "survey"
    where: dict[str, str] = Field(default_factory=dict)  # the code to keep of other dimensions

    DEFAULTS: ClassVar = {
        **dict.fromkeys(("NED", "NONE"), ("no_education",)),
        **{f"ED{n}": levels for n, levels in enumerate(_ISCED)},
        **{
            f"ED{first}{mark}{last}": in_order(sum(_ISCED[first : last + 1], ()))
            for first, last in combinations(range(len(_ISCED)), 2)
            for mark in "-_"
        },
        **dict.fromkeys(("NRP", "UNK"), EDUCATION),
        # Sums and parts of the codes above, and children
        **dict.fromkeys(
            ("ED3-8", "ED3_4GEN", "ED3_4VOC", "ED3_4UNK", "ED34_44", "ED35_45", "NAP"), ()
        ),
    }


@dataclass(frozen=True)
class _Series:
    """A row of a file: one code of education for a country, sex and age group."""

    sheet: Sheet
    row: int
    sex: str
    ages: _Ages
    code: str
    levels: Levels | None  # None for the total
    unit: tuple[Unit, float]


_Cell = tuple[_Series, str]  # with its column


def read(paths: Sequence[Path], mapping: EurostatMapping, context: Context) -> list[Observation]:
    """Read the shares or counts by sex and age of the chosen countries and years."""
    cells: dict[CountryYear, list[_Cell]] = defaultdict(list)
    for path in paths:
        sheet, year_columns = read_sheet(path)
        sheet = one_series_each(sheet, year_columns, mapping.where, context.mapping_file)
        years = [] if year_columns else years_in(sheet, "time_period")
        for iso3, series in _series(sheet, mapping, context):
            for column in year_columns:
                cells[iso3, int(column)].append((series, column))
            if years:
                cells[iso3, years[series.row]].append((series, "obs_value"))

    def observe(iso3: str, year: int) -> list[Observation]:
        _refuse_trimmed(cells[iso3, year])
        blocks = _by_sex_and_age(cells[iso3, year])
        found = {x: _observations(block, (iso3, year), context) for x, block in blocks.items()}
        # Tables list every age for every country and year, whether or not there are figures.
        lost = [(x[0], *x[1]) for x in blocks if not found[x] and any(map(_is_given, blocks[x]))]
        if lost and any(found.values()):
            ACCOUNT.info(f"{iso3} {year}: left out, as a level is missing: {describe(lost)}.")
        return [figure for figures in found.values() for figure in figures]

    return select(cells, observe, paths, mapping, context)


def _by_sex_and_age(cells: Sequence[_Cell]) -> dict[tuple[str, _Ages], list[_Cell]]:
    """Group one country's cells of a year. Y_OPEN starts after the last closed group given."""
    ages = {series.ages for series, _ in cells}
    moved = settled(ages - {_OPEN})
    if _OPEN in ages:
        given = {moved.get(x[0].ages, x[0].ages) for x in cells if _is_given(x)}
        start = max((end for _, end in given if end), default=None)
        if start is None or (start, None) in given:  # it cannot be placed, or is there already
            cells = [cell for cell in cells if cell[0].ages != _OPEN]
        else:
            cells = [cell for cell in cells if cell[0].ages != (start, None)]
            moved[_OPEN] = (start, None)
    blocks = defaultdict(list)
    for series, column in cells:
        series = replace(series, ages=moved[series.ages]) if series.ages in moved else series
        blocks[series.sex, series.ages].append((series, column))
    return blocks


def _is_given(cell: _Cell) -> bool:
    """Return whether a cell has a figure, or a flag that says that one is hidden."""
    value, flags = _figure(*cell)
    return value is not None or flags not in ("", "z")  # z is "not applicable"


def _refuse_trimmed(cells: Sequence[_Cell]) -> None:
    counts = {x.sheet.cell(x.row, y): (x, y) for x, y in cells if x.unit == UNITS["NR"]}
    if text := trimmed_count(counts):
        series, column = counts[text]
        raise series.sheet.error(series.row, column, f"{text!r} {TRIMMED_CAUSE}")


def _series(
    sheet: Sheet, mapping: EurostatMapping, context: Context
) -> Iterator[tuple[str, _Series]]:
    codebook, column = Codebook.of(mapping, context), education_column(sheet)
    # Some census tables have no unit.
    units = sheet.labels("unit", UNITS) if sheet.has("unit") else [UNITS["NR"]] * len(sheet.rows)
    countries, sexes = countries_in(sheet, "geo", context.countries), sheet.labels("sex", SEXES)
    columns = (countries, sexes, sheet.text(column), units)
    for row, (iso3, sex, code, unit) in enumerate(zip(*columns, strict=True)):
        code = code.upper()
        levels = None if code == "TOTAL" else codebook.levels(code, sheet.place(row, column))
        if iso3 and levels != () and (ages := _ages(sheet, row)):
            yield iso3, _Series(sheet, row, sex, ages, code, levels, unit)


def _ages(sheet: Sheet, row: int) -> _Ages | None:
    """Return a row's age interval, or None for all ages together, children and unknown ages."""
    code = sheet.cell(row, "age").upper()
    if code in ("TOTAL", "UNK", "NRP", "Y_OPEN"):
        return _OPEN if code == "Y_OPEN" else None
    if re.fullmatch(r"Y_L[TE]\d+", code):
        return None
    if not code.isdigit() and (ages := parse_age(code)):  # a bare number may be a group's
        return ages if ages[0] or not code.startswith("LESS") else None
    raise sheet.error(row, "age", f"{code!r} is not an age code such as Y25-34 or Y_GE65.")


def _figure(series: _Series, column: str) -> tuple[float | None, str]:
    """Return a cell's share or persons (None if it is not given), and its flags."""
    sheet, text = series.sheet, series.sheet.cell(series.row, column)
    number, flags = match.groups() if (match := FLAGGED.fullmatch(text)) else (text, "")
    if sheet.has("obs_flag"):
        flags = sheet.cell(series.row, "obs_flag")
    if number == ":" or number.casefold() in MISSING:
        status = sheet.cell(series.row, "conf_status") if sheet.has("conf_status") else ""
        return None, (flags or status).lower()
    if (value := sheet.number(series.row, column, number)) < 0:
        raise sheet.error(series.row, column, f"{text!r} is negative.")
    return value * series.unit[1], flags.lower()


def _without_sums(block: list[_Cell]) -> list[_Cell]:
    """Drop a code such as ED5-8 where each of its levels has a figure of its own."""
    cells = {series.code: (series, column) for series, column in block}

    def is_sum(code: str) -> bool:
        match = re.fullmatch(r"ED(\d)[-_](\d)", code)
        parts = [f"ED{n}" for n in range(int(match[1]), int(match[2]) + 1)] if match else []
        return bool(parts) and all(x in cells and _figure(*cells[x])[0] is not None for x in parts)

    return [cell for cell in block if not is_sum(cell[0].code)]


def _observations(block: list[_Cell], key: CountryYear, context: Context) -> list[Observation]:
    """Return the figures of one sex and age group, or none if a level is missing or suppressed."""
    first, column = block[0]
    unit, scale = first.unit
    group = (context.source, *key, first.sex, *first.ages)
    total = 1.0 if unit == "share" else None
    found, seen, complete = [], dict[str, str](), True
    for series, column in _without_sums(block):
        place = series.sheet.path.name, f"line {series.sheet.lines[series.row]}"
        if series.code in seen:
            cause = f"{series.code} of this sex and age is also in {seen[series.code]}. Keep one."
            raise series.sheet.error(series.row, column, cause)
        seen[series.code] = ", ".join(place)
        value, flags = _figure(series, column)
        if series.levels is None:
            total = total if value is None else value
        elif value is not None:
            label = f"{series.code} (flag {flags})" if flags else series.code
            found.append(Observation(*group, series.levels, value, unit=unit).at(*place, label))
        elif series.levels != EDUCATION:
            return []
        else:
            complete = False  # "no response" is often too small to publish
    if uncovered([x.categories for x in found]) == ("incomplete_primary",):
        # The census of 2011 has no code between no education and completed primary.
        found = [
            replace(x, categories=EDUCATION[:2]) if x.categories == EDUCATION[:1] else x
            for x in found
        ]
    if uncovered([observation.categories for observation in found]):
        return []
    added = sum(observation.value for observation in found)
    slack = ROUNDING if unit == "persons" else 0
    if total is None or abs(added - total) <= TOLERANCE * total + slack:
        return found
    if not complete:
        return []
    cause = (
        f"the levels of {key[0]} {key[1]}, {first.sex}, from age {first.ages[0]} add up to "
        f"{added / scale:,.1f}, not {total / scale:,.1f}. If some of {some(seen)} overlap, list "
        f"them under 'ignored' in {context.mapping_file}."
    )
    raise first.sheet.error(first.row, column, cause)
