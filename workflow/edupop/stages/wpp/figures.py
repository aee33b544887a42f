"""A revision's figures from 1950 to 2100, whatever its layout, and the tables cut from them.

Net migrants are by sex and by age at the end of each period, whatever the revision gives.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from edupop.foundations.demography.life_table import life_table, on_life_table_ages
from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import (
    AGES,
    END_YEAR,
    FEMALE,
    FERTILE,
    STEP,
    Flags,
    Floats,
    Labels,
)
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.overlay import PATCHED
from edupop.pipeline.tables import to_frame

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


# By age at the start. Among the old, a residual is mostly the difference between two life tables.
RESIDUAL_AGES = slice(0, 14)  # 0-69
YOUNG_ADULTS = slice(3, 8)  # 15-39
# Five-year arithmetic follows most of the UN's cohorts to within a few per cent. A cohort that
# strays further has migrants at the wrong ages.
LARGEST_DRIFT = 0.05
# By age at the end. From 90, two life tables alone can differ by more.
IS_STEERED = np.array([5 <= age < 90 for age in AGES])


def with_net_migration(figures: Figures) -> Figures:
    """Add net migrants by age, where the revision has none, from its projected population.

    A cohort's migrants are its size at the end of a period less its survivors. What they leave of
    the published total goes to young adults, in proportion to their numbers.
    """
    if "net_migration" in figures:
        return figures
    people = figures["population"].values
    start, end = people[:, :-1], people[:, 1:]
    survivors = start * life_table(figures["mx"].values).survival_ratio[..., 1:]
    cohorts = np.zeros_like(start)
    cohorts[..., RESIDUAL_AGES] = (end[..., 1:] - survivors[..., :-1])[..., RESIDUAL_AGES]
    if "total_migration" in figures:
        rest = figures["total_migration"].values - cohorts.sum(axis=(2, 3))
        young = np.maximum(start[..., YOUNG_ADULTS], 1e-9)
        cohorts[..., YOUNG_ADULTS] += (rest / young.sum(axis=(2, 3)))[..., None, None] * young
    return figures | {"net_migration": labelled(np.roll(cohorts, 1, axis=-1), "derived")}


def in_proportion(net: Floats, size: Floats) -> Floats:
    """Return net migrants for cohorts that are `size` times the UN's, with emigrants in scale.

    Were the same number to leave, a small error in a large cohort of guest workers would become a
    large error in the few who stay.
    """
    return np.where(net < 0, net * size, net)


def with_steered_migration(figures: Figures, base_year: int) -> Figures:
    """Change the net migrants of any cohort that they would take too far from the UN's own.

    Each cohort is followed from the base year or its birth. The UN projects single years of age, so
    its migrants in five-year groups can fall to a neighbouring cohort. No change is larger than all
    the country's migrants of the period, or any fault in the files would turn into migration.
    A cohort is left alone once a patch has touched it, since steering would undo the patch.
    """
    un, given = figures["population"].values, figures["net_migration"]
    survival = life_table(figures["mx"].values).survival_ratio
    net, first = given.values.copy(), YEARS.index(base_year)
    patched = {x: figures[x].method == PATCHED for x in ("population", "net_migration", "mx")}
    people, is_own = un[:, first], patched["population"][:, first]
    for period in range(first, net.shape[1]):
        # From here on, ages are those at the period's end.
        flows, aim = given.values[:, period], un[:, period + 1]
        alive = _older(people * survival[:, period, :, 1:])
        size = _older(ratio_or_zero(people, un[:, period]))
        is_own = _older(is_own) | patched["mx"][:, period].any(axis=-1, keepdims=True)
        is_own |= patched["population"][:, period + 1] | patched["net_migration"][:, period]
        most = np.abs(flows).sum(axis=(1, 2), keepdims=True) * (IS_STEERED & ~is_own)
        end = alive + in_proportion(flows, size)
        change = np.clip(end, (1 - LARGEST_DRIFT) * aim, (1 + LARGEST_DRIFT) * aim) - end
        change = np.clip(change, -most, most)
        needed = in_proportion(end + change - alive, ratio_or_zero(np.ones_like(size), size))
        np.copyto(net[:, period], needed, where=change != 0)
        people = np.where(IS_STEERED, end + change, aim)
    changed = np.abs(net - given.values) > 0
    return figures | {"net_migration": labelled(net, given.method, changed)}


def _older(cohorts: NDArray[Any]) -> NDArray[Any]:
    """Move values [..., age] up one age group, with zero for those born in the period."""
    return np.concatenate([np.zeros_like(cohorts[..., :1]), cohorts[..., :-1]], axis=-1)
