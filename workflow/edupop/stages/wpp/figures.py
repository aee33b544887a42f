"""A whole revision from 1950 to 2100, by area or by country."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from edupop.foundations.demography.life_table import on_life_table_ages
from edupop.foundations.dimensions import END_YEAR, FEMALE, FERTILE, STEP, Floats, Labels
from edupop.foundations.geography.countries import Geography
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp.panel import FIRST_YEAR, Panel
from edupop.stages.wpp.tidy import Revision, Series
from edupop.stages.wpp.wide import AreaTable

YEARS = range(FIRST_YEAR, END_YEAR + 1, STEP)
PERIODS = YEARS[:-1]

# By the name of its column in the tables: `population` [place, year, sex, age]; `mx` and
# `net_migration` [place, period, sex, age]; `e0` [place, period, sex]; `asfr` [place, period, age];
# `tfr`, `sex_ratio_at_birth` and `total_migration` [place, period]. A value is NaN before its
# series begins, and has a method of its own. A revision may lack either kind of migration.
Figures = dict[str, Series]
COUNTS = ("population", "net_migration", "total_migration")


def labelled(values: Floats, method: str | Labels = "published") -> Series:
    """Return the values as a series with a method in every cell."""
    return Series(values, np.broadcast_to(method, values.shape).astype(object))


def by_country(figures: Figures, panel: Panel, geography: Geography) -> Figures:
    """Add up the counts of each country's areas, and weight their rates by their people."""
    membership = np.array(geography.iso3)[:, None] == panel.countries()
    areas = AreaTable(Path(), tuple(panel.codes()), np.empty(0), membership.astype(float))
    people = np.nan_to_num(figures["population"].values[:, :-1])
    women = people[:, :, FEMALE, FERTILE]
    weights = {
        "mx": on_life_table_ages(people),
        "e0": people.sum(axis=-1),
        "asfr": women,
        "tfr": women.sum(axis=-1),
        "sex_ratio_at_birth": people[..., 0].sum(axis=-1),
    }
    merged = {}
    for name, series in figures.items():
        table = replace(areas, values=series.values)
        method = series.method[membership.argmax(axis=1)]
        for country in np.flatnonzero(areas.merged):
            for part in series.method[membership[country]]:
                method[country] = np.where(part == "published", method[country], part)
            method[country][method[country] == "published"] = "merged"
        values = table.total() if name in COUNTS else table.mean(weights[name])
        merged[name] = Series(values, method)
    return merged


def to_revision(figures: Figures, catalog: Catalog) -> Revision:
    """Cut the figures to the years and periods of the edition's tables."""

    def during(name: str, times: Sequence[int]) -> Series:
        index = [YEARS.index(time) for time in times]
        return Series(figures[name].values[:, index], figures[name].method[:, index], times)

    def history(name: str, last: int) -> Series:
        """Return the series from the first time that every country has it, up to `last`."""
        values = figures[name].values
        times = [x for index, x in enumerate(PERIODS) if not np.isnan(values[:, index]).any()]
        return during(name, [time for time in times if time <= last])

    periods = catalog.input_periods
    follows_un = catalog.models.get("migration") == "un"
    return Revision(
        population=during("population", periods[:2]),
        death_rates=during("mx", periods),
        life_expectancy=during("e0", periods),
        fertility=during("asfr", periods),
        sex_ratio_at_birth=during("sex_ratio_at_birth", periods),
        past_population=history("population", catalog.base_year),
        past_death_rates=history("mx", periods[0]),
        past_fertility=history("tfr", periods[0]),
        past_life_expectancy=history("e0", periods[0]),
        medium_population=during("population", catalog.years) if follows_un else None,
        net_migration=during("net_migration", catalog.periods) if follows_un else None,
    )
