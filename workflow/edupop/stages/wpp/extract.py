"""The bundled extract: WPP 2024 for every tenth year, completed from WPP 2022.

Its figures of WPP 2022 are also the reference for checking a revision that has no checksums.
"""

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
from edupop.foundations.geography import Areas, Geography
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp import layouts
from edupop.stages.wpp.annual import MOTHERS, at_15_to_49
from edupop.stages.wpp.figures import YEARS, Revision, Series
from edupop.stages.wpp.panel import Column, FileKind, Measure, Panel

DECADES = tuple(range(2000, END_YEAR + 1, 10))
BASE_DECADE = DECADES.index(2010)
OLDER_YEARS, OLDER_PERIODS = (2005, 2010), range(2005, END_YEAR, STEP)  # those of WPP 2022

PEOPLE = Measure("populations", SEXES, AGES)
DEATH_RATES = Measure("death rates", SEXES, LIFE_TABLE_AGES)
THOUSANDS = Measure("populations of both sexes", ages=AGES)
BIRTH_RATES = Measure("fertility rates", ages=AGES[MOTHERS])  # per thousand women


def _read(files: Mapping[str, Path], geography: Geography, areas: Areas) -> Panel:
    """Read those of the extract's files that `files` has. Each has a column for each age."""
    panel, measures = Panel(geography, areas), (PEOPLE, DEATH_RATES, THOUSANDS, BIRTH_RATES)
    for name, measure in zip(layouts.FILES["extract"], measures, strict=True):
        if name in files:
            columns = [Column(str(age), measure, age=age) for age in measure.ages]
            time = "period_start" if measure == BIRTH_RATES else "year"
            sex = "sex" if measure.sexes == SEXES else ""
            panel.read([files[name]], [FileKind("*", columns, "m49", time, sex=sex)])
    return panel


def read_extract(files: Mapping[str, Path], catalog: Catalog, areas: Areas) -> Revision:
    """Read the extract, interpolate between its decades, and fill the countries that it lacks."""
    panel, geography = _read(files, catalog.geography, areas), catalog.geography
    years, periods = catalog["wpp/population"].axes["year"], catalog.input_periods
    # WPP 2022 has all areas. The two files of WPP 2024 lack some, and must lack the same ones.
    all_codes, codes = panel.codes(), panel.areas_with(PEOPLE, DEATH_RATES)
    older, newer = panel.membership(all_codes), panel.membership(codes)
    by_area, mx = (panel.at(measure, DECADES, codes) for measure in (PEOPLE, DEATH_RATES))
    for area, decade, sex, age in np.argwhere(mx == 0):
        raise EdupopError(
            f"{panel.path(DEATH_RATES, 0)}, area {codes[area]}, {DECADES[decade]}, {SEXES[sex]}, "
            f"age {LIFE_TABLE_AGES[age]}: a death rate must be above zero."
        )
    population = _population(panel, years)

    known, people = newer.covered, newer.total(by_area)
    mx = newer.mean(mx, on_life_table_ages(by_area))
    mx, _ = geography.borrow(mx, on_life_table_ages(people), known)
    midpoints, derived = np.array(periods) + STEP / 2, np.where(known, "derived", "imputed")
    period_mx = np.exp(_between_decades(np.log(mx), midpoints))
    death_rates = Series(period_mx, np.where(known, "interpolated", "imputed"))
    e0 = Series(life_table(period_mx).ex[..., 0], derived)

    rates = at_15_to_49(panel.at(BIRTH_RATES, periods, all_codes)[:, :, 0] / 1000)
    mothers = panel.at(THOUSANDS, years[-1:], all_codes)[:, :, 0, FERTILE]
    asfr = Series(older.mean(rates, mothers), np.where(older.merged, "merged", "derived"))
    # Boys per girl at birth follow from those aged 0-4 and their survival.
    births = people[..., 0] / life_table(mx).survival_ratio[..., 0]
    sex_ratio = births[..., MALE] / np.maximum(births[..., FEMALE], 1e-9)
    sex_ratio, _ = geography.borrow(sex_ratio, births[..., FEMALE], known)
    return Revision(
        population=population,
        death_rates=death_rates,
        life_expectancy=e0,
        fertility=asfr,
        sex_ratio_at_birth=Series(_between_decades(sex_ratio, midpoints), derived),
        past_population=replace(population, times=years),
        past_death_rates=Series(period_mx[:, :1], death_rates.method, periods[:1]),
        past_fertility=Series(STEP * asfr.values[:, :1].sum(axis=-1), asfr.method, periods[:1]),
        past_life_expectancy=Series(e0.values[:, :1], e0.method, periods[:1]),
    )


def _population(panel: Panel, years: Sequence[int]) -> Series:
    """Return WPP 2024's population, or else WPP 2022's, split by sex as the neighbours' is.

    WPP 2022 has the year between two decades, and gives each age group's change from it to 2010.
    """
    all_codes, codes = panel.codes(), panel.areas_with(PEOPLE)
    older, newer = panel.membership(all_codes), panel.membership(codes)
    by_area, in_newer = panel.at(PEOPLE, DECADES, codes), np.isin(all_codes, codes)
    people = _between_decades(newer.total(by_area), np.array(years))
    total = people.sum(axis=2, keepdims=True)
    split = np.where(total > 0, people / np.maximum(total, 1e-9), 0.5)
    split, _ = panel.geography.borrow(split, total, newer.covered)

    thousands = panel.at(THOUSANDS, years, all_codes)[:, :, 0]
    change = (thousands + 0.5) / (thousands[:, -1:] + 0.5)  # the halves soften the rounding
    both_sexes = newer.total(by_area[:, BASE_DECADE].sum(axis=1)[:, None] * change[in_newer])
    both_sexes += 1000 * older.total(thousands * ~in_newer[:, None, None])
    imputed = older.members[:, ~in_newer].sum(axis=1) > 0
    method = np.select([imputed, newer.merged], ["imputed", "merged"], "published")
    derived = (np.array(years) != DECADES[BASE_DECADE]) & ~imputed[:, None]
    return Series(both_sexes[:, :, None] * split, np.where(derived, "derived", method[:, None]))


def _between_decades(values: Floats, years: Floats) -> Floats:
    """Interpolate [country, decade, ...] to [country, year, ...]."""
    before = ((years - DECADES[0]) // 10).astype(int)
    fraction = ((years - DECADES[0]) % 10 / 10).reshape(-1, *[1] * (values.ndim - 2))
    return values[:, before] * (1 - fraction) + values[:, before + 1] * fraction


def read_reference(
    files: Mapping[str, Path], geography: Geography, areas: Areas
) -> dict[str, Floats]:
    """Return WPP 2022's total `population` and `tfr`, [country, time], or NaN where it has none."""
    panel = _read(files, geography, areas)
    codes = panel.areas_with(THOUSANDS, BIRTH_RATES)
    countries, series = panel.membership(codes), {}
    people = 1000 * countries.total(panel.at(THOUSANDS, OLDER_YEARS, codes))
    births = STEP / 1000 * countries.mean(panel.at(BIRTH_RATES, OLDER_PERIODS, codes), np.ones(1))
    for name, times, values in (
        ("population", OLDER_YEARS, people),
        ("tfr", OLDER_PERIODS, births),
    ):
        series[name] = np.full((len(geography.iso3), len(YEARS)), np.nan)
        cells = np.ix_(countries.covered, np.isin(YEARS, times))
        series[name][cells] = values[countries.covered].sum(axis=(2, 3))
    return series
