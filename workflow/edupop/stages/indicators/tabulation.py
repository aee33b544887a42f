"""The stage's two tables: a projection's indicators, and the years that each cycle of school took.

The table of indicators has the columns area, year, sex, indicator and value.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from edupop.foundations.area_names import CountryNames, regions
from edupop.foundations.dimensions import AGES, EDUCATION, STEP, Floats, Labels
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import population_array, shape, to_arrays, to_frame
from edupop.stages.harmonise.mapping import SCHOOL_FILES
from edupop.stages.harmonise.schooling import USUAL_ENTRY_AGE, load_school_systems
from edupop.stages.indicators.ageing import exposures
from edupop.stages.indicators.ages import aged
from edupop.stages.indicators.definitions import ATTAINMENT_AGES, INDICATORS, WITH_BOTH
from edupop.stages.indicators.measures import (
    FORMULAS,
    LEVEL_FORMULAS,
    STOCK_FORMULAS,
    Counts,
    Grouping,
    Stocks,
    count_births,
    with_both_sexes,
)
from edupop.stages.indicators.schooling import school_years, years_by_level
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.tables import CYCLES, DURATIONS

if TYPE_CHECKING:  # reading results needs this module, and should not wait for SciPy's import
    from edupop.stages.project.scenario import Projection


def indicator_table(
    projection: "Projection",
    durations: pd.DataFrame,
    groups: Mapping[str, Sequence[str]],
    settings: IndicatorSettings,
    catalog: Catalog,
) -> pd.DataFrame:
    """Return the indicators of countries, regions, the world and `groups`. A NaN has no row."""
    areas = Grouping.of(catalog.geography.iso3, {**regions(catalog.geography), **groups})
    years = years_by_level(by_year_and_age(durations, catalog), settings.post_secondary_years)
    return _rows(_measure(projection, years, areas, settings), areas, catalog.years)


def stock_table(
    population: pd.DataFrame,
    durations: pd.DataFrame,
    groups: Mapping[str, Sequence[str]],
    settings: IndicatorSettings,
    catalog: Catalog,
) -> pd.DataFrame:
    """Return the indicators that need no rates, for a table of population alone."""
    areas = Grouping.of(catalog.geography.iso3, {**regions(catalog.geography), **groups})
    dates = sorted(population["year"].unique())
    mothers = np.eye(len(EDUCATION))[0]  # any will do, since these count all children together
    people = population_array(population, catalog.population_axes(dates), mothers)
    cycles = by_year_and_age(durations, catalog, dates)
    stocks = _stocks(people, years_by_level(cycles, settings.post_secondary_years), areas)
    values = {name: STOCK_FORMULAS[name](stocks) for name in INDICATORS if name in STOCK_FORMULAS}
    return _rows(values, areas, dates)


def _stocks(population: Floats, years: Floats, areas: Grouping) -> Stocks:
    """Count a population [country, year, sex, age, education].

    `years` are the years of school of each level, [country, year, age, education].
    """

    def add_up(counts: Floats) -> Floats:
        return with_both_sexes(areas.add_up(counts))

    years = np.asfortranarray(years)[:, :, None]
    return Stocks(
        add_up(population.sum(axis=-1)),
        {age: add_up(aged(population.swapaxes(3, 4), age)) for age in ATTAINMENT_AGES},
        {age: add_up(school_years(population, years, age)) for age in ATTAINMENT_AGES},
    )


def _measure(
    projection: "Projection", years: Floats, areas: Grouping, settings: IndicatorSettings
) -> dict[str, Floats]:
    """Return every indicator of a projection, in the order of INDICATORS."""

    def add_up(counts: Floats) -> Floats:
        return with_both_sexes(areas.add_up(counts))

    def by_period(name: str) -> Floats:
        return np.stack([getattr(outcome, name) for outcome in projection.outcomes], axis=1)

    # Events and exposures have education last, as the population has.
    population, tables = projection.population, projection.life_tables
    asfr = np.stack([rates.asfr for rates in projection.periods], axis=1)
    births, women_years = map(areas.add_up, count_births(by_period("women"), asfr))
    exposure = exposures((population[:, :-1] + population[:, 1:]).swapaxes(3, 4) / 2, tables)
    deaths = add_up((exposure * tables.mx).swapaxes(3, 4))
    exposure = add_up(exposure.swapaxes(3, 4))

    values: dict[str, Floats] = {}
    for index, level in enumerate(EDUCATION):
        own = np.s_[..., index]
        rates = births[own] / women_years[own], deaths[own] / exposure[own]
        counts = Counts(add_up(population[own]), {}, {}, *rates)
        values |= {f"{name}_{level}": formula(counts) for name, formula in LEVEL_FORMULAS.items()}

    stocks = _stocks(population, years, areas)
    counts = Counts(
        stocks.people,
        stocks.adults,
        stocks.school_years,
        asfr=births.sum(axis=-1) / women_years.sum(axis=-1),
        mx=deaths.sum(axis=-1) / exposure.sum(axis=-1),
        events={
            "births": add_up(by_period("births").sum(axis=-1)),
            "deaths": add_up(by_period("deaths")),
            "net_migration": add_up((by_period("immigrants") - by_period("emigrants")).sum(-1)),
        },
        settings=settings,
    )
    return {name: values[name] if name in values else FORMULAS[name](counts) for name in INDICATORS}


def _rows(values: Mapping[str, Floats], areas: Grouping, years: Sequence[int]) -> pd.DataFrame:
    """Return the indicators' `values` [area, year or period, sex] as a table."""
    axes = {"indicator": list(values), "area": areas.names, "sex": WITH_BOTH}
    cells = np.full((*shape(axes), len(years)), np.nan)
    for block, (name, found) in zip(cells, values.items(), strict=True):
        if INDICATORS[name].by_sex:
            block[..., : found.shape[1]] = found.swapaxes(1, 2)
        else:
            block[:, -1, : found.shape[1]] = found
    frame = to_frame({**axes, "year": years}, value=cells)
    known = frame.take(np.flatnonzero(~np.isnan(cells))).reset_index(drop=True)
    return known[["area", "year", "sex", "indicator", "value"]]


def tabulate_durations(
    paths: Mapping[str, Path], countries: CountryNames, assumed: Sequence[float], catalog: Catalog
) -> pd.DataFrame:
    """Return each cohort's durations: UNESCO's where `paths` has them, and else `assumed`."""
    known = load_school_systems(paths, countries).series if SCHOOL_FILES[0] in paths else {}
    axes = catalog[DURATIONS].axes
    middle = np.array(axes["born"]) + STEP // 2
    usual_entry = middle + USUAL_ENTRY_AGE
    durations = np.tile(np.array(assumed, dtype=float), (len(axes["iso3"]), len(middle), 1))
    method = np.full(durations.shape[:2], "assumed", dtype=object)
    for index, iso3 in enumerate(axes["iso3"]):
        series = [known.get((quantity, iso3), {}) for quantity in ("entry_age", *CYCLES)]
        if all(series):
            # This is `SchoolSystems.attended` for all cohorts at once, which is much faster.
            entry_year = middle + _nearest(series[0], usual_entry)
            durations[index] = np.transpose([_nearest(x, entry_year) for x in series[1:]])
            within = (usual_entry >= min(map(min, series))) & (usual_entry <= max(map(max, series)))
            method[index] = np.where(within, "published", "extrapolated")
    columns = dict(zip(CYCLES, np.moveaxis(durations, -1, 0), strict=True))
    return to_frame(axes, **columns, method=method)


def _nearest(by_year: Mapping[int, int], wanted: Labels) -> Labels:
    """Return the value of the nearest year to each that is wanted, the earlier one in a tie."""
    years, values = np.transpose(sorted(by_year.items()))
    return values[np.abs(years - wanted[:, None]).argmin(axis=1)]


def by_year_and_age(table: pd.DataFrame, catalog: Catalog, years: Sequence[int] = ()) -> Floats:
    """Return the table schooling/durations as years of school, [country, year, age, cycle].

    The default years are the projection's. Cohorts before the table's first take its durations.
    """
    axes = catalog[DURATIONS].axes
    by_cohort = np.stack(list(to_arrays(table, CYCLES, axes).values()), axis=-1)
    born = np.subtract.outer(years or catalog.years, AGES) - STEP
    return by_cohort[:, np.searchsorted(axes["born"], born)]
