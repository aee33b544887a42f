"""Eurostat's tables of attainment, as bulk TSV (a column for each year) or SDMX-CSV."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

from pydantic import Field

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.delimited import Sheet, parse_delimited
from edupop.foundations.files.numbers import MISSING
from edupop.foundations.files.packed import read_packed_text
from edupop.stages.harmonise.mappings.source import CodedMapping, Kind
from edupop.stages.harmonise.observations import Observation, Unit
from edupop.stages.harmonise.readers.codebook import Codebook, Levels, uncovered
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.selection import CountryYear, countries_in, select, years_in

PACKED_HEADER = re.compile(r"\w{1,30}(,\w{1,30}){1,20}\\time(_period)?", re.IGNORECASE)
FLAGGED = re.compile(r"(.*[\d:])\s*([a-z]{0,5})", re.IGNORECASE)
AGGREGATE = re.compile(r"(EU|EA|EEA|EFTA)(\d.*|_.*)?|DE_TOT")
NO_DIMENSIONS = {"dataflow", "last_update", "structure", "structure_id", "obs_flag", "conf_status"}
SEXES = {"F": "female", "M": "male", "T": "both"}
# The unit of each code, and what turns its figures into shares or persons
UNITS: dict[str, tuple[Unit, float]] = {
    "PC": ("share", 0.01),
    **dict.fromkeys(("NR", "PER"), ("persons", 1)),
    **dict.fromkeys(("THS", "THS_PER"), ("persons", 1000)),
}
TOLERANCE = 0.01  # of the total
ROUNDING = 500  # persons; surveys round to hundreds, and censuses perturb small cells

_Ages = tuple[int, int | None]


class EurostatMapping(CodedMapping):
    layout: str = "eurostat"
    kind: Kind = "survey"
    where: dict[str, str] = Field(default_factory=dict)  # the code to keep of other dimensions

    DEFAULTS: ClassVar = {
        "NED": ("no_education",),
        "ED0": ("no_education", "incomplete_primary"),
        "ED0-2": EDUCATION[:4],
        "ED1": ("primary",),
        "ED2": ("lower_secondary",),
        "ED3": ("upper_secondary",),
        "ED3_4": ("upper_secondary", "post_secondary"),
        **dict.fromkeys(("ED4", "ED5", "ED6", "ED7", "ED8", "ED5_6", "ED5-8"), ("post_secondary",)),
        **dict.fromkeys(("NRP", "UNK"), EDUCATION),
        # Sums and parts of the codes above, and children
        **dict.fromkeys(("ED3-8", "ED3_4GEN", "ED3_4VOC", "ED34_44", "ED35_45", "NAP"), ()),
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
        sheet, year_columns = _read_sheet(path)
        sheet = _one_series_each(sheet, year_columns, mapping, context)
        years = [] if year_columns else years_in(sheet, "time_period")
        for iso3, series in _series(sheet, mapping, context):
            for column in year_columns:
                cells[iso3, int(column)].append((series, column))
            if years:
                cells[iso3, years[series.row]].append((series, "obs_value"))

    def observe(iso3: str, year: int) -> list[Observation]:
        blocks: dict[tuple[str, _Ages], list[_Cell]] = defaultdict(list)
        for series, column in cells[iso3, year]:
            blocks[series.sex, series.ages].append((series, column))
        return [x for block in blocks.values() for x in _observations(block, (iso3, year), context)]

    return select(cells, observe, paths, mapping, context)


def _read_sheet(path: Path) -> tuple[Sheet, list[str]]:
    """Return the table with a column for each dimension, and the columns that are years."""
    text = read_packed_text(path, f"geo|{PACKED_HEADER.pattern}")
    if not (match := PACKED_HEADER.search(text[:20_000])):
        return parse_delimited(path, text, ("sex", "age", "geo", "time_period", "obs_value")), []
    sheet = parse_delimited(path, text, [match[0]])
    dimensions = match[0].lower().partition("\\")[0].split(",")
    years = [name for name in sheet.header if name != match[0].lower() and re.search(r"\d", name)]
    for name in years:
        if not re.fullmatch(r"(19|20)\d\d", name) or years.count(name) > 1:
            raise EdupopError(f"{path}: the column {name!r} is not a year, or is there twice.")
    rows = []
    for row, cells in enumerate(sheet.only([match[0], *years]).rows):
        codes = [code.strip() for code in cells[0].split(",")]
        if len(codes) != len(dimensions):
            raise sheet.error(row, match[0], f"{cells[0]!r} must hold {len(dimensions)} codes.")
        rows.append([*codes, *cells[1:]])
    return replace(sheet, header=(*dimensions, *years), rows=rows), years


def _education_column(sheet: Sheet) -> str:
    return next((name for name in sheet.header if name.startswith("isced")), "isced11")


def _one_series_each(
    sheet: Sheet, years: list[str], mapping: EurostatMapping, context: Context
) -> Sheet:
    """Keep national rows, and one code of each other dimension: the mapping's or the total."""
    where = {name.lower(): code.upper() for name, code in mapping.where.items()}
    own = ("sex", "age", "geo", _education_column(sheet))
    for name in (*own, "unit", *where):
        if not sheet.has(name):
            raise EdupopError(
                f"{sheet.path} has no dimension {name!r}. Found: {some(sheet.header)}."
            )
    for name in sheet.header:
        if name in {*own, *years, *NO_DIMENSIONS, "", "time_period", "obs_value"} - set(where):
            continue
        codes = [code.upper() for code in sheet.text(name)]
        held = set(codes)
        total = codes[0] if len(held) == 1 else "POP" if "POP" in held else "TOTAL"
        if (keep := where.get(name, total)) not in held:
            raise EdupopError(
                f"{sheet.path}, dimension {name!r}: no row has {keep!r}. Set 'where.{name}' in "
                f"{context.mapping_file}. {suggest(keep, held)}"
            )
        sheet = sheet.select([row for row, code in enumerate(codes) if code == keep])
    places = [code.upper() for code in sheet.text("geo")]
    held = set(places)
    # A region's code starts with its country's.
    national = {x for x in held if not (AGGREGATE.fullmatch(x) or (len(x) > 2 and x[:2] in held))}
    return sheet.select([row for row, code in enumerate(places) if code in national])


def _series(
    sheet: Sheet, mapping: EurostatMapping, context: Context
) -> Iterator[tuple[str, _Series]]:
    codebook, column = Codebook.of(mapping, context), _education_column(sheet)
    countries, sexes = countries_in(sheet, "geo", context.countries), sheet.labels("sex", SEXES)
    columns = (countries, sexes, sheet.text(column), sheet.labels("unit", UNITS))
    for row, (iso3, sex, code, unit) in enumerate(zip(*columns, strict=True)):
        code = code.upper()
        levels = None if code == "TOTAL" else codebook.levels(code, sheet.place(row, column))
        if iso3 and levels != () and (ages := _ages(sheet, row)):
            yield iso3, _Series(sheet, row, sex, ages, code, levels, unit)


def _ages(sheet: Sheet, row: int) -> _Ages | None:
    """Return a row's age interval, or None for all ages together, children and unknown ages."""
    code = sheet.cell(row, "age").upper()
    if match := re.fullmatch(r"Y(\d{1,3})(?:-(\d{1,3}))?", code):
        return int(match[1]), int(match[2] or match[1]) + 1
    if match := re.fullmatch(r"Y_GE(\d{1,3})", code):
        return int(match[1]), None
    # Y_OPEN starts at an age that differs by country, and that the table does not give.
    if re.fullmatch(r"TOTAL|UNK|NRP|Y_OPEN|Y_L[TE]\d+", code):
        return None
    raise sheet.error(row, "age", f"{code!r} is not an age code such as Y25-34 or Y_GE65.")


def _figure(series: _Series, column: str) -> tuple[float | None, str]:
    """Return a cell's share or persons (None if it is not given), and its flags."""
    sheet, text = series.sheet, series.sheet.cell(series.row, column)
    number, flags = match.groups() if (match := FLAGGED.fullmatch(text)) else (text, "")
    if number == ":" or number.casefold() in MISSING:
        return None, ""
    if (value := sheet.number(series.row, column, number)) < 0:
        raise sheet.error(series.row, column, f"{text!r} is negative.")
    if sheet.has("obs_flag"):
        flags = sheet.cell(series.row, "obs_flag")
    return value * series.unit[1], flags.lower()


def _observations(block: list[_Cell], key: CountryYear, context: Context) -> list[Observation]:
    """Return the figures of one sex and age group, or none if a level is missing or suppressed."""
    first, column = block[0]
    unit, scale = first.unit
    group = (context.source, *key, first.sex, *first.ages)
    total = 1.0 if unit == "share" else None
    found, seen, complete = [], dict[str, str](), True
    for series, column in block:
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
