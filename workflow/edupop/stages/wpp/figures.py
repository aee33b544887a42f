"""A revision's figures from 1950 to 2100, whatever its layout, and the tables cut from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.demography.life_table import on_life_table_ages
from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import END_YEAR, FEMALE, FERTILE, STEP, Flags, Floats, Labels
from edupop.pipeline.arrays import to_frame
from edupop.pipeline.catalog import Catalog

YEARS = range(1950, END_YEAR + 1, STEP)
PERIODS = YEARS[:-1]


@dataclass(frozen=True)
class Series:
    """One measure's values, and the method by which each was obtained."""

    values: Floats
    method: Labels  # on the first one or more of the values' axes
    times: Sequence[int] = ()  # the years or periods on the second axis, once it is cut to a table


# The series of each area or country, by the name of its column in the tables: `population` [place,
# year, sex, age]; `mx` and `net_migration` [place, period, sex, age]; `e0` [place, period, sex];
# `asfr` [place, period, age]; `tfr`, `sex_ratio_at_birth` and `total_migration` [place, period].
# A value is NaN before its series begins. A revision may lack either kind of migration.
Figures = dict[str, Series]


def labelled(
    values: Floats, method: str | Labels = "published", derived: Flags | bool = False
) -> Series:
    """Return the values with a method in every cell: `derived` where flagged, else `method`."""
    methods = np.broadcast_to(np.asarray(method, dtype=object), values.shape).copy()
    methods[np.broadcast_to(derived, values.shape)] = "derived"
    return Series(values, methods)


@dataclass(frozen=True)
class Membership:
    """Which of a source's areas make up each of an edition's countries."""

    members: Flags  # [country, area]

    @property
    def covered(self) -> Flags:
        """Whether the source has each country, [country]."""
        return self.members.sum(axis=1) > 0

    @property
    def merged(self) -> Flags:
        """Whether each country is made of several areas, [country]."""
        return self.members.sum(axis=1) > 1

    def total(self, values: Floats) -> Floats:
        """Sum values [area, ...] to [country, ...]."""
        return np.stack([values[areas].sum(axis=0) for areas in self.members])

    def mean(self, values: Floats, weights: Floats) -> Floats:
        """Average values [area, ...] to [country, ...]. A country without areas gets 0."""
        weights = np.broadcast_to(np.maximum(weights, 1e-9), values.shape)
        return self.total(values * weights) / np.maximum(self.total(weights), 1e-300)


def by_country(figures: Figures, areas: Membership) -> Figures:
    """Add up the counts of each country's areas, and weight their rates by their people."""
    people = np.nan_to_num(figures["population"].values[:, :-1])
    women = people[:, :, FEMALE, FERTILE]
    weights = {
        "mx": on_life_table_ages(people),
        "e0": people.sum(axis=-1),
        "asfr": women,
        "tfr": women.sum(axis=-1),
        "sex_ratio_at_birth": people[..., 0].sum(axis=-1),
    }
    countries = {}
    for name, series in figures.items():
        method = series.method[areas.members.argmax(axis=1)]
        for country in np.flatnonzero(areas.merged):
            method[country] = "merged"
            for part in series.method[areas.members[country]]:
                method[country] = np.where(part == "published", method[country], part)
        values = (
            areas.mean(series.values, weights[name])
            if name in weights
            else areas.total(series.values)
        )
        countries[name] = Series(values, method)
    return countries


@dataclass(frozen=True)
class Revision:
    """A series for each table of the stage `wpp`."""

    population: Series
    death_rates: Series
    life_expectancy: Series
    fertility: Series
    sex_ratio_at_birth: Series
    past_population: Series
    past_death_rates: Series
    past_fertility: Series
    past_life_expectancy: Series
    medium_population: Series | None = None  # these two are for `migration: un`
    net_migration: Series | None = None

    def tables(self, catalog: Catalog) -> dict[str, pd.DataFrame]:
        """Return the series as tidy tables, by name."""
        frames = {}
        for name, series in vars(self).items():
            if series is None:
                continue
            table = catalog[f"wpp/{name}"]
            (column,) = table.values
            times = dict.fromkeys(table.repeats_for, series.times)
            axes = catalog.by_country(**times) | dict(table.axes)
            method = np.expand_dims(series.method, tuple(range(series.method.ndim, len(axes))))
            frames[f"wpp/{name}"] = to_frame(axes, **{column: series.values}, method=method)
        return frames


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


def past_sizes(
    past_population: pd.DataFrame, members: Mapping[str, Sequence[str]], base_year: int
) -> dict[str, Floats]:
    """Return each area's population every five years before the base year, over the base year's.

    Multiplied by any base population, such as a user's census, they give a past without a break.
    """
    totals = past_population.pivot_table("population", "year", "iso3", "sum", observed=True)
    sizes = {x: totals.loc[:base_year, [*own]].to_numpy().sum(axis=1) for x, own in members.items()}
    return {area: ratio_or_zero(size[:-1], size[-1]) for area, size in sizes.items()}
