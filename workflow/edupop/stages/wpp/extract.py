"""The bundled extract: WPP 2024 for every tenth year, completed from WPP 2022."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from edupop.foundations.demography.life_table import life_table, on_life_table_ages
from edupop.foundations.dimensions import (
    AGES,
    END_YEAR,
    FEMALE,
    FERTILE,
    LIFE_TABLE_AGES,
    MALE,
    SEXES,
    STEP,
    Floats,
)
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography.places import Areas
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp.layouts import FILES
from edupop.stages.wpp.tidy import Revision, Series
from edupop.stages.wpp.wide import AreaTable, WideReader

DECADES = tuple(range(2000, END_YEAR + 1, 10))
BASE_DECADE = DECADES.index(2010)


def read_extract(files: Mapping[str, Path], catalog: Catalog, areas: Areas) -> Revision:
    """Read the extract, interpolate between its decades, and fill the countries that it lacks."""
    reader = WideReader(catalog.geography, areas, "m49")
    by_decade: dict[str, Sequence[object]] = {"year": DECADES, "sex": SEXES}
    people_file, deaths_file, both_sexes_file, fertility_file = (files[x] for x in FILES["extract"])
    years, periods = catalog["wpp/population"].axes["year"], catalog.input_periods
    both_sexes = reader.read(both_sexes_file, {"year": years}, AGES)
    by_sex = reader.read(people_file, by_decade, AGES, every_country=False)
    deaths = reader.read(deaths_file, by_decade, LIFE_TABLE_AGES, every_country=False)
    fertility = reader.read(fertility_file, {"period_start": periods}, range(10, 55, STEP))
    # A truncated WPP 2024 file must not pass for one that merely lacks some countries.
    by_sex.for_areas_of(deaths)
    deaths = replace(by_sex, path=deaths.path, values=deaths.for_areas_of(by_sex))
    for area, decade, sex, age in np.argwhere(deaths.values == 0):
        raise EdupopError(
            f"{deaths.path}, area {deaths.codes[area]}, {DECADES[decade]}, {SEXES[sex]}, "
            f"age {LIFE_TABLE_AGES[age]}: a death rate must be above zero."
        )

    known, people = by_sex.covered, by_sex.total()
    merged_rates = deaths.mean(on_life_table_ages(by_sex.values))
    death_rates, _ = catalog.geography.borrow(merged_rates, on_life_table_ages(people), known)
    midpoints = np.array(periods) + STEP / 2
    period_rates = np.exp(_between_decades(np.log(death_rates), midpoints))
    derived = np.where(known, "derived", "imputed")
    population = _population(by_sex, both_sexes, catalog)
    mx = Series(period_rates, np.where(known, "interpolated", "imputed"))
    e0 = Series(life_table(period_rates).ex[..., 0], derived)
    asfr = _fertility(replace(both_sexes, values=fertility.for_areas_of(both_sexes)), both_sexes)
    sex_ratio, before = _sex_ratio_at_birth(by_sex, death_rates, catalog), periods[:1]
    return Revision(
        population=population,
        death_rates=mx,
        life_expectancy=e0,
        fertility=asfr,
        past_population=replace(population, times=years),
        past_death_rates=Series(mx.values[:, :1], mx.method, before),
        past_fertility=Series(STEP * asfr.values[:, :1].sum(axis=-1), asfr.method, before),
        past_life_expectancy=Series(e0.values[:, :1], e0.method, before),
        sex_ratio_at_birth=Series(_between_decades(sex_ratio, midpoints), derived),
    )


def _population(by_sex: AreaTable, both_sexes: AreaTable, catalog: Catalog) -> Series:
    """Return WPP 2024's population, or else WPP 2022's, split by sex as the neighbours' is.

    WPP 2022 has the year between two decades, and gives each age group's change from it to 2010.
    """
    years = np.array(catalog["wpp/population"].axes["year"])
    people = _between_decades(by_sex.total(), years)
    total = people.sum(axis=2, keepdims=True)
    split = np.where(total > 0, people / np.maximum(total, 1e-9), 0.5)
    split, _ = catalog.geography.borrow(split, total, by_sex.covered)

    thousands = both_sexes.for_areas_of(by_sex)
    change = (thousands + 0.5) / (thousands[:, -1:] + 0.5)  # the halves soften the rounding
    newer = by_sex.total(by_sex.values[:, BASE_DECADE].sum(axis=1)[:, None] * change)
    only_older = np.array([code not in by_sex.codes for code in both_sexes.codes])
    older = 1000 * both_sexes.total(both_sexes.values * only_older[:, None, None])
    imputed = both_sexes.total(only_older.astype(float)) > 0
    method = np.select([imputed, by_sex.merged], ["imputed", "merged"], "published")
    derived = (years != DECADES[BASE_DECADE]) & ~imputed[:, None]
    by_year = np.where(derived, "derived", method[:, None])
    return Series((newer + older)[:, :, None] * split, by_year)


def _fertility(per_thousand: AreaTable, both_sexes: AreaTable) -> Series:
    """Return rates per woman. Births at 10-14 count at 15-19, and births at 50-54 at 45-49."""
    asfr = per_thousand.values[..., 1:-1] / 1000
    asfr[..., [0, -1]] += per_thousand.values[..., [0, -1]] / 1000
    by_country = replace(per_thousand, values=asfr).mean(both_sexes.values[:, -1:, FERTILE])
    return Series(by_country, np.where(per_thousand.merged, "merged", "derived"))


def _sex_ratio_at_birth(by_sex: AreaTable, death_rates: Floats, catalog: Catalog) -> Floats:
    """Return boys per girl [country, decade], from those aged 0-4 and their survival."""
    births = by_sex.total()[..., 0] / life_table(death_rates).survival_ratio[..., 0]
    girls = births[..., FEMALE]
    ratio = births[..., MALE] / np.maximum(girls, 1e-9)
    return catalog.geography.borrow(ratio, girls, by_sex.covered)[0]


def _between_decades(values: Floats, years: Floats) -> Floats:
    """Interpolate [country, decade, ...] to [country, year, ...]."""
    before = ((years - DECADES[0]) // 10).astype(int)
    fraction = ((years - DECADES[0]) % 10 / 10).reshape(-1, *[1] * (values.ndim - 2))
    return values[:, before] * (1 - fraction) + values[:, before + 1] * fraction
