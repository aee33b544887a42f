"""Each country's school ages and enrolment ratios in the base year, and where they come from."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from edupop.foundations.dimensions import AGES, EDUCATION, FINAL_AGE, SEXES, STEP, Floats, Labels
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography.countries import Geography
from edupop.foundations.geography.country_names import CountryNames
from edupop.pipeline.catalog import Catalog
from edupop.stages.companions.settings import CYCLES, LEVELS, MOST_RATIO, RATIO_FILES
from edupop.stages.harmonise.schooling import load_school_systems

USUAL_CYCLES = (6, 6, 3, 3)  # the entry age, and the years of each level below tertiary
FURTHEST = 15  # years between the base year and a figure that may stand for it
# For each level: the age group that attends it, and the education that stands for having attended.
STAND_INS = (
    (10, "incomplete_primary"),
    (10, "lower_secondary"),
    (15, "upper_secondary"),
    (20, "post_secondary"),
)


@dataclass(frozen=True)
class SchoolStatistics:
    cycles: Floats  # [country, 4], as CYCLES
    cycles_method: Labels  # [country]
    ratios: Floats  # [country, sex, level], gross, per person
    ratios_method: Labels


def from_unesco(
    paths: Mapping[str, Path], countries: CountryNames, people: Floats, catalog: Catalog
) -> SchoolStatistics:
    """Take UNESCO's figures nearest the base year. Fill gaps from neighbours, by `people`."""
    geography, year = catalog.geography, catalog.base_year
    series = load_school_systems(paths, countries).series
    cycles = np.array(
        [[_nearest(series.get((x, iso3), {}), year)[0] for x in CYCLES] for iso3 in geography.iso3]
    )
    by_year = [[read_ratios(paths[x], x, countries) for x in names] for names in RATIO_FILES]
    found = [
        [[_nearest(level.get(iso3, {}), year) for level in sex] for sex in by_year]
        for iso3 in geography.iso3
    ]
    ratios, distance = np.moveaxis(np.array(found), -1, 0)
    return SchoolStatistics(
        _filled(cycles, people, geography).round(),
        np.where(np.isnan(cycles).any(axis=1), "imputed", "observed"),
        _filled(ratios, people, geography),
        np.select([np.isnan(ratios), distance > 0], ["imputed", "nearest_year"], "observed"),
    )


def from_attainment(population: Floats) -> SchoolStatistics:
    """Model the ratios from the projection by education, where there are no school statistics.

    A level's ratio is the share of its base-year age group that will have reached it by 30-34.
    `population` is [country, year, sex, age, education], with the six levels of adults.
    """
    ratios = np.empty((len(population), len(SEXES), len(LEVELS)))
    for level, (age, education) in enumerate(STAND_INS):
        cohort = population[:, (FINAL_AGE - age) // STEP, :, AGES.index(FINAL_AGE)]
        reached = cohort[..., EDUCATION.index(education) :].sum(axis=-1)
        ratios[..., level] = reached / np.maximum(cohort.sum(axis=-1), 1e-9)
    return SchoolStatistics(
        np.tile(np.array(USUAL_CYCLES, dtype=float), (len(population), 1)),
        np.full(len(population), "assumed"),
        ratios,
        np.full(ratios.shape, "modelled"),
    )


def read_ratios(path: Path, name: str, countries: CountryNames) -> dict[str, dict[int, float]]:
    """Read gross ratios per person by country and year, from the file `name` of RATIO_FILES."""
    column = name.removesuffix(".csv")
    sheet = read_delimited(path, ("country", "year", column))
    areas, years = sheet.text("country"), sheet.integers("year")
    sheet.require_unique("year", zip(map(str.casefold, areas), years, strict=True))
    series: dict[str, dict[int, float]] = {}
    for row, percent in enumerate(sheet.numbers(column, allow_missing=True)):
        if percent < 0 or percent > 100 * MOST_RATIO:
            cause = f"{percent:g} is not 0 to {100 * MOST_RATIO:g} per cent."
            raise sheet.error(row, column, cause)
        if (iso3 := countries.find(areas[row], sheet.place(row, "country"))) and percent >= 0:
            series.setdefault(iso3, {})[years[row]] = percent / 100
    return series


def _nearest(by_year: Mapping[int, float], year: int) -> tuple[float, float]:
    """Return the nearest figure and its distance in years, or NaN. A tie takes the earlier."""
    near = sorted((abs(known - year), known) for known in by_year if abs(known - year) <= FURTHEST)
    return (by_year[near[0][1]], near[0][0]) if near else (np.nan, np.nan)


def _filled(values: Floats, people: Floats, geography: Geography) -> Floats:
    columns = values.reshape(len(values), -1).T
    filled = [geography.borrow(column, people, ~np.isnan(column))[0] for column in columns]
    return np.stack(filled, axis=-1).reshape(values.shape)
