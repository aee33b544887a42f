"""Choosing countries and years from files that hold many."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import Sheet
from edupop.foundations.geography.country_names import CountryNames
from edupop.stages.harmonise.mappings.source import SourceMapping
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers.context import Context

CountryYear = tuple[str, int]
YEARS = range(1800, 2101)


def chosen_country(mapping: SourceMapping, context: Context) -> str | None:
    """Return the iso3 of the mapping's `country`, or None if it names none."""
    if mapping.country is None:
        return None
    return context.countries.require(mapping.country, f"{context.mapping_file}, key 'country'")


def countries_in(sheet: Sheet, column: str, countries: CountryNames) -> list[str | None]:
    """Return each row's iso3, or None where the area is left out."""
    found: dict[str, str | None] = {}
    for row, name in enumerate(names := sheet.text(column)):
        if name not in found:
            found[name] = countries.find(name, sheet.place(row, column))
    return [found[name] for name in names]


def years_in(sheet: Sheet, column: str) -> list[int]:
    """Return a column as calendar years. Refuse any outside `YEARS`."""
    years = sheet.integers(column)
    for row, year in enumerate(years):
        if year not in YEARS:
            raise sheet.error(row, column, f"{year} is not a year.")
    return years


def keys_in(sheet: Sheet, context: Context) -> dict[int, CountryYear]:
    """Return the columns `country` and `year` by row, without the areas that are left out."""
    countries, years = countries_in(sheet, "country", context.countries), years_in(sheet, "year")
    return {row: (iso3, years[row]) for row, iso3 in enumerate(countries) if iso3}


def select(
    held: Iterable[CountryYear],
    observe: Callable[[str, int], list[Observation]],
    paths: Sequence[Path],
    mapping: SourceMapping,
    context: Context,
) -> list[Observation]:
    """Return the observations of the mapping's country and year, or of each one's nearest year.

    `observe` gives nothing for a year that is not usable. Of two as near, the earlier is taken.
    """
    held, country, near = sorted(held), chosen_country(mapping, context), context.near_year
    wanted = [key for key in held if country in (None, key[0]) and mapping.year in (None, key[1])]
    observations: list[Observation] = []
    done: set[str] = set()
    for iso3, year in sorted(wanted, key=lambda key: (key[0], abs(key[1] - (near or 0)))):
        if iso3 not in done and (found := observe(iso3, year)):
            observations += found
            if near is not None:
                done.add(iso3)
    if not observations:
        years = sorted({year for iso3, year in held if country in (None, iso3)})
        if wanted:
            cause = "Every sex and age group lacks a level, or its levels do not add up."
        elif years:
            cause = f"Years held: {some(years, 30)}."
        else:
            cause = f"Countries held: {some(dict(held)) or 'none of those in countries.csv'}."
        raise EdupopError(
            f"{some(paths, 3)}: no usable figures for {country or 'any country'} in "
            f"{mapping.year or 'any year'}. {cause}"
        )
    return observations
