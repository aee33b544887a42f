"""What a mapping tells every reader: which countries and years to take, and what codes mean."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from edupop.foundations.area_names import CountryNames
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import Sheet
from edupop.stages.harmonise.mapping import CodedMapping, SourceMapping
from edupop.stages.harmonise.observations import in_nearest_year
from edupop.stages.harmonise.schooling import SchoolSystems

Levels = tuple[str, ...]  # of EDUCATION, from lowest to highest
YEARS = range(1800, 2101)


@dataclass(frozen=True)
class Context:
    """What a reader is given besides its files and its mapping."""

    source: str  # the mapping file's name without .yaml
    mapping_file: str  # its path, for messages
    countries: CountryNames
    schools: SchoolSystems | None = None  # given if the mapping `needs_school_systems`
    # A file with many years gives each country's nearest to this one. With None it gives all.
    near_year: int | None = None
    workdir: Path = Path()  # whose config/ adds to edupop's own


def chosen_country(mapping: SourceMapping, context: Context) -> str | None:
    """Return the iso3 of the mapping's `country`, or None if it names none."""
    if mapping.country is None:
        return None
    return context.countries.require(mapping.country, f"{context.mapping_file}, key 'country'")


def wanted(
    rows: pd.DataFrame, paths: Iterable[object], mapping: SourceMapping, context: Context
) -> pd.DataFrame:
    """Return the rows whose `iso3` and `year` are the mapping's. Refuse files that have none."""
    country = chosen_country(mapping, context)
    of_country = rows[rows["iso3"] == country] if country else rows
    found = of_country[of_country["year"] == mapping.year] if mapping.year else of_country
    if found.empty:
        years, countries = sorted(set(of_country["year"])), sorted(set(rows["iso3"]))
        held = f"Countries held: {some(countries) or 'none of those in countries.csv'}"
        raise EdupopError(
            f"{some(paths, 3)}: no usable figures for {country or 'any country'} in "
            f"{mapping.year or 'any year'}. {f'Years held: {some(years, 30)}' if years else held}."
        )
    return found


def nearest(rows: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Return the rows of each country's year nearest to `near_year`, sorted by country and year.

    Of two years as near, the earlier is taken. With no `near_year`, all years are kept.
    """
    if context.near_year is not None:
        rows = rows[in_nearest_year(rows, context.near_year)]
    return rows.sort_values(["iso3", "year"])


def countries_in(sheet: Sheet, column: str, countries: CountryNames) -> list[str | None]:
    """Return each row's iso3, or None where the area is left out."""
    names = sheet.text(column)
    return [countries.find(name, sheet.place(row, column)) for row, name in enumerate(names)]


def years_in(sheet: Sheet, column: str) -> list[int]:
    """Return a column as calendar years. Refuse any outside `YEARS`."""
    years = sheet.integers(column)
    for row, year in enumerate(years):
        if year not in YEARS:
            raise sheet.error(row, column, f"{year} is not a year.")
    return years


def fold_code(text: str) -> str:
    """Return a label in lower case with plain punctuation, or a code without leading zeros."""
    text = " ".join(re.sub("[\u2010-\u2015]", "-", text).replace("\u2019", "'").casefold().split())
    return text.lstrip("0") or "0" if text.isdigit() else text


@dataclass(frozen=True)
class Codebook:
    """The levels of education that each of a source's codes or labels stands for."""

    known: dict[str, Levels]  # by folded code; no levels if the code is ignored
    mapping_file: str

    @classmethod
    def of(cls, mapping: CodedMapping, context: Context) -> "Codebook":
        """Return the layout's default codes, with the mapping's own on top."""
        ignored = dict.fromkeys(mapping.ignored, ())
        layers = (mapping.default_categories, mapping.categories, ignored)
        known = {fold_code(code): in_order(x) for layer in layers for code, x in layer.items()}
        return cls(known, context.mapping_file)

    def __contains__(self, code: str) -> bool:
        return fold_code(code) in self.known

    def levels(self, code: str, place: str) -> Levels:
        """Return a code's levels, or none if it is ignored. Refuse a code that is not mapped."""
        if code not in self:
            raise EdupopError(
                f"{place}: {code!r} is not mapped to a level of education. "
                f"List it under 'categories' or 'ignored' in {self.mapping_file}."
            )
        return self.known[fold_code(code)]


def in_order(levels: Collection[str]) -> Levels:
    """Return the levels from lowest to highest, each once."""
    return tuple(level for level in EDUCATION if level in levels)


def is_stated(levels: Levels) -> bool:
    """Return whether a label says anything of education. A label of all six levels does not."""
    return len(set(levels)) < len(EDUCATION)


def require_every_level(labels: Iterable[Levels], origin: str, remedy: str = "") -> None:
    """Refuse a mapping whose labels leave a level of education uncovered."""
    if absent := uncovered(labels):
        raise EdupopError(f"{origin}: no label in 'categories' covers {some(absent)}.{remedy}")


def uncovered(labels: Iterable[Levels]) -> Levels:
    """Return the levels that no label covers, "not stated" aside."""
    covered = {level for levels in labels if is_stated(levels) for level in levels}
    return tuple(level for level in EDUCATION if level not in covered)
