"""What the indicators are measured on: the people and rates of countries and groups of countries.

A group's rate is the sum of its countries' events over the sum of their exposures, and never an
average of their rates. Arrays are fastest in Fortran order, which these functions keep.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import STEP, Floats
from edupop.stages.indicators import ageing
from edupop.stages.indicators.ageing import NOBODY
from edupop.stages.indicators.ages import median_age, ratio
from edupop.stages.indicators.settings import IndicatorSettings


@dataclass(frozen=True)
class Grouping:
    """The areas that are measured: countries, followed by groups of them."""

    names: tuple[str, ...]
    membership: Floats  # [group, country], 1 for a member and 0 for any other

    @classmethod
    def of(cls, countries: Sequence[str], groups: Mapping[str, Sequence[str]]) -> "Grouping":
        """Return these countries and groups. Each group lists its members."""
        members = [set(group) for group in groups.values()]
        membership = [[country in group for country in countries] for group in members]
        matrix = np.reshape(membership, (-1, len(countries))).astype(float, order="F")
        return cls((*countries, *groups), matrix)

    def add_up(self, counts: Floats) -> Floats:
        """Return counts [country, ...] as counts [area, ...], with each group's sum."""
        by_country = np.asfortranarray(counts).T
        return np.concatenate([by_country, by_country @ self.membership.T], axis=-1).T


@dataclass(frozen=True)
class Stocks:
    """The people at each date. The sexes are female, male and both, or both alone."""

    people: Floats  # [area, year, sex, age]
    # These two are keyed by the age from which adults are counted, such as 25.
    adults: Mapping[int, Floats]  # [area, year, sex, education]
    school_years: Mapping[int, Floats]  # [area, year, sex], of all those adults together

    @property
    def everyone(self) -> Floats:
        """The people of both sexes, [area, year, age]."""
        return self.people[:, :, -1]

    @cached_property
    def total(self) -> Floats:
        """The people of all ages, [area, year, sex]."""
        return self.people.sum(axis=-1)

    @cached_property
    def median_age(self) -> Floats:
        """The median age, [area, year, sex]."""
        return median_age(self.people)

    @cached_property
    def attainment(self) -> dict[int, Floats]:
        """Each level's share of the `adults`, [area, year, sex, education]."""
        return {age: ratio(x, x.sum(axis=-1, keepdims=True)) for age, x in self.adults.items()}


@dataclass(frozen=True)
class Counts(Stocks):
    """The people at each date, and the rates and events of the periods between."""

    asfr: Floats  # [area, period, 7 ages], births per woman per year
    mx: Floats  # [area, period, sex, 22 ages], deaths per person-year
    # `births`, `deaths` and `net_migration` in five years, each [area, period, sex]
    events: Mapping[str, Floats] = field(default_factory=dict)
    settings: IndicatorSettings = field(default_factory=IndicatorSettings)

    @cached_property
    def period_table(self) -> LifeTable:
        """The life table of each period, [area, period, sex, 22]."""
        return life_table(self.mx)

    @cached_property
    def table(self) -> LifeTable:
        """The life table at each date, [area, year, sex, 22], by which ageing is measured."""
        return life_table(ageing.at_dates(self.mx, axis=1))

    @cached_property
    def base_table(self) -> LifeTable:
        """The life table of the base year, [area, 1, sex, 22]."""
        return LifeTable(self.table.lx[:, :1], self.table.person_years[:, :1])

    @cached_property
    def threshold(self) -> Floats:
        """The old-age threshold, at which 15 years of life are left, [area, year, sex]."""
        return ageing.old_age_threshold(self.table)

    @cached_property
    def equitable_age(self) -> Floats:
        """The equitable pension age, [area, year, sex]."""
        return ageing.equitable_pension_age(self.table, self.base_table, self.settings.pension_age)


def count_births(women: Floats, asfr: Floats) -> tuple[Floats, Floats]:
    """Return a period's births and its women's person-years, from the mean number of `women`."""
    women_years = STEP * women.clip(NOBODY, np.inf)
    return asfr * women_years, women_years


def with_both_sexes(counts: Floats) -> Floats:
    """Return counts [area, time, sex, ...] of females and males, followed by their sum."""
    sexes = np.empty_like(counts, shape=(*counts.shape[:2], 3, *counts.shape[3:]), order="F")
    return np.concatenate([counts, counts.sum(axis=2, keepdims=True)], axis=2, out=sexes)
