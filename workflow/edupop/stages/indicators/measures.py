"""The formula of every indicator, for scenarios and draws alike. definitions.py has the labels.

A formula takes the counts `c`: the people and rates of countries and groups of countries. It
returns [area, year or period, sex], or no last axis if it exists for both sexes together only.

A group's rate is the sum of its countries' events over the sum of their exposures, and never an
average of their rates. Arrays are fastest in Fortran order, which these functions keep.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import AGES, EDUCATION, FEMALE, FERTILE, MALE, STEP, Floats
from edupop.stages.indicators import ageing
from edupop.stages.indicators.ageing import ADULT_AGE, NOBODY, OLD_AGE
from edupop.stages.indicators.ages import aged, median_age, ratio, value_at
from edupop.stages.indicators.definitions import ATTAINMENT_AGES, FOUR_CATEGORIES, GAP_LEVELS
from edupop.stages.indicators.settings import IndicatorSettings, profile_by_age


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


StockFormula = Callable[[Stocks], Floats]
Formula = Callable[[Counts], Floats]
_LEVELS = {level: slice(index, index + 1) for index, level in enumerate(EDUCATION)}


def _per_working_age(c: Stocks, low: float, high: float = np.inf) -> Floats:
    """Return the people from age `low` up to `high` per person aged 15-64."""
    return ratio(aged(c.everyone, low, high), aged(c.everyone, 15, 65))


def _adults_with(levels: slice, c: Stocks) -> Floats:
    return c.adults[15][..., levels].sum(axis=-1)


def _share_with(levels: slice, age: int, c: Stocks) -> Floats:
    return c.attainment[age][..., levels].sum(axis=-1)


def _mean_years_schooling(age: int, c: Stocks) -> Floats:
    return ratio(c.school_years[age], c.adults[age].sum(axis=-1))


def _men_less_women(formula: StockFormula, c: Stocks) -> Floats:
    by_sex = formula(c)
    return by_sex[..., MALE] - by_sex[..., FEMALE]


def _attainment(age: int) -> Iterator[tuple[str, StockFormula]]:
    """Yield the names and formulas of the indicators of education from this age on."""
    years = partial(_mean_years_schooling, age)
    yield f"mean_years_schooling_{age}plus", years
    yield f"gender_gap_mean_years_schooling_{age}plus", partial(_men_less_women, years)
    for name, levels in _LEVELS.items():
        yield f"share_{age}plus_{name}", partial(_share_with, levels, age)
    for name, levels in FOUR_CATEGORIES.items():
        yield f"share4_{age}plus_{name}", partial(_share_with, levels, age)
    for name, levels in GAP_LEVELS.items():
        share = partial(_share_with, levels, age)
        yield f"gender_gap_{age}plus_{name}", partial(_men_less_women, share)


# These need no rates, and so serve the reconstructed past too.
STOCK_FORMULAS: dict[str, StockFormula] = {
    "population": lambda c: c.total,
    "population_0_14": lambda c: aged(c.people, 0, 15),
    "population_15_64": lambda c: aged(c.people, 15, 65),
    "population_65plus": lambda c: aged(c.people, 65),
    "population_80plus": lambda c: aged(c.people, 80),
    "share_60plus": lambda c: ratio(aged(c.people, 60), c.total),  # only the draws report it
    "median_age": lambda c: c.median_age,
    "sex_ratio": lambda c: ratio(c.total[..., MALE], c.total[..., FEMALE]),
    "total_dependency_ratio": lambda c: _per_working_age(c, 0, 15) + _per_working_age(c, 65),
    "youth_dependency_ratio": lambda c: _per_working_age(c, 0, 15),
    "old_age_dependency_ratio": lambda c: _per_working_age(c, 65),
    **{f"population_{name}": partial(_adults_with, level) for name, level in _LEVELS.items()},
    **{name: formula for age in ATTAINMENT_AGES for name, formula in _attainment(age)},
}


def _mean_age_childbearing(c: Counts) -> Floats:
    middle_ages = np.array(AGES[FERTILE]) + STEP / 2
    return ratio((c.asfr * middle_ages).sum(axis=-1), c.asfr.sum(axis=-1))


def _crude_rate(event: str, c: Counts) -> Floats:
    """Return the events of both sexes per 1,000 person-years."""
    person_years = STEP * (c.total[:, :-1, -1] + c.total[:, 1:, -1]) / 2
    return ratio(c.events[event][..., -1], person_years / 1000)


def _growth_rate(c: Counts) -> Floats:
    total = c.total[..., -1]
    return 100 * np.diff(np.log(np.where(total > 0, total, np.nan))) / STEP


def _prospective_ratio(c: Counts) -> Floats:
    return ageing.old_age_dependency_ratio(c.everyone, c.threshold[..., -1])


def _alpha_age_death_rate(c: Counts) -> Floats:
    return ageing.alpha_age(OLD_AGE, ageing.vitality(c.base_table), ageing.vitality(c.table))


def _disability_ratio(c: Counts) -> Floats:
    free = c.people * ageing.disability_free_share(c.table, np.arange(3) == FEMALE)
    return ageing.disability_dependency_ratio(c.everyone, free[:, :, FEMALE] + free[:, :, MALE])


def _share_of_voters(c: Counts, pension_age: Floats | float) -> Floats:
    return ageing.pensioners_share_of_voters(c.everyone, pension_age, c.settings.voting_age)


def _economic_dependency_ratio(c: Counts) -> Floats:
    if not (rates := c.settings.age_profiles.participation):
        return np.full(c.everyone.shape[:-1], np.nan)
    by_sex = np.array([profile_by_age(rates.female), profile_by_age(rates.male)])
    return ageing.economic_dependency_ratio(c.everyone, (c.people[:, :, :-1] * by_sex).sum(axis=2))


def _support_ratio(c: Counts) -> Floats:
    profiles = c.settings.age_profiles
    if not (profiles.labour_income and profiles.consumption):
        return np.full(c.everyone.shape[:-1], np.nan)
    income, consumption = map(profile_by_age, (profiles.labour_income, profiles.consumption))
    return ageing.support_ratio(c.everyone, np.array(income), np.array(consumption))


FORMULAS: dict[str, Formula] = {
    **STOCK_FORMULAS,
    "tfr": lambda c: STEP * c.asfr.sum(axis=-1),
    "mean_age_childbearing": _mean_age_childbearing,
    "e0": lambda c: c.period_table.e0,
    "e15": lambda c: value_at(c.period_table.ex, 15),
    "e65": lambda c: value_at(c.period_table.ex, 65),
    "births": lambda c: c.events["births"],
    "deaths": lambda c: c.events["deaths"],
    "net_migration": lambda c: c.events["net_migration"],
    "crude_birth_rate": partial(_crude_rate, "births"),
    "crude_death_rate": partial(_crude_rate, "deaths"),
    "net_migration_rate": partial(_crude_rate, "net_migration"),
    "growth_rate": _growth_rate,
    "old_age_threshold": lambda c: c.threshold,
    "period_old_age_threshold": lambda c: ageing.old_age_threshold(c.period_table),
    "prospective_proportion_old": lambda c: ratio(aged(c.people, c.threshold), c.total),
    "old_age_dependency_ratio_20_64": lambda c: ageing.old_age_dependency_ratio(c.everyone),
    "prospective_old_age_dependency_ratio": _prospective_ratio,
    "prospective_median_age": lambda c: ageing.alpha_age(c.median_age, c.table.ex, c.base_table.ex),
    "remaining_years_at_median_age": lambda c: value_at(c.table.ex, c.median_age),
    "average_remaining_years": lambda c: ageing.average_remaining_years(c.people, c.table),
    "alpha_age_life_expectancy": lambda c: ageing.alpha_age(OLD_AGE, c.base_table.ex, c.table.ex),
    "alpha_age_death_rate": _alpha_age_death_rate,
    "equitable_pension_age": lambda c: c.equitable_age,
    "pension_cost_ratio": lambda c: ageing.old_age_dependency_ratio(
        c.everyone, c.equitable_age[..., -1]
    ),
    "health_care_cost_ratio": lambda c: ageing.health_care_cost_ratio(c.people, c.table)[..., -1],
    "adult_disability_dependency_ratio": _disability_ratio,
    "pensioners_share_of_voters": lambda c: _share_of_voters(c, c.settings.pension_age),
    "pensioners_share_of_voters_equitable": lambda c: _share_of_voters(c, c.equitable_age[..., -1]),
    "economic_dependency_ratio": _economic_dependency_ratio,
    "support_ratio": _support_ratio,
}


def _prospective_ratio_of_level(c: Counts) -> Floats:
    """Return the ratio, or NaN where a level is dying out and under one adult is not yet old."""
    younger = aged(c.everyone, ADULT_AGE, c.threshold[..., -1])
    return np.where(younger >= 1, _prospective_ratio(c), np.nan)


# On the counts of one level of education, these give the indicators NAME_LEVEL.
_BY_LEVEL = ("tfr", "mean_age_childbearing", "e0", "e15", "old_age_threshold")
LEVEL_FORMULAS: dict[str, Formula] = {
    **{name: FORMULAS[name] for name in _BY_LEVEL},
    "prospective_old_age_dependency_ratio": _prospective_ratio_of_level,
}
