"""Measures of population ageing, after Sanderson and Scherbov. docs/tables.md cites each.

`people` is [..., 21] by five-year age. A life table is [..., 22], of the same date, with leading
axes that broadcast against those of `people`. A measure that does not exist is NaN.

    table = life_table(pooled_death_rates(mx, exposures(people_by_sex, tables_by_sex), axis=-2))
    prospective_old_age_dependency_ratio(people_by_sex.sum(axis=-2), table)
"""

import numpy as np

from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES, STEP, Floats
from edupop.stages.indicators.ages import Age, age_at, aged, median_age, ratio, value_at

__all__ = [
    "alpha_age",
    "average_remaining_years",
    "disability_dependency_ratio",
    "disability_free_share",
    "economic_dependency_ratio",
    "equitable_pension_age",
    "health_care_cost_ratio",
    "life_course_ratio",
    "old_age_dependency_ratio",
    "old_age_threshold",
    "pensioners_share_of_voters",
    "proportion_old",
    "prospective_median_age",
    "prospective_old_age_dependency_ratio",
    "support_ratio",
    "vitality",
]

ADULT_AGE = 20.0  # the papers' ratios start here, not at 15
OLD_AGE = 65.0
YEARS_LEFT_WHEN_OLD = 15.0
VOTING_AGE = 18.0
HEALTH_CARE_FROM = 50
NOBODY = 1e-9  # persons. As a floor on exposures, it gives empty groups equal weight.

# The logit of the part of remaining life that is free of disability (Sanderson and Scherbov 2010,
# supplement). The last two are Italy's terms, which the authors use outside their survey.
_INTERCEPT, _AGE_SQUARED, _FEMALE = 2.06, -0.000226, -0.299
_ITALY, _ITALY_FEMALE = 0.389, 0.0268
_LAST_DISABILITY_AGE = 85


def exposures(people: Floats, table: LifeTable) -> Floats:
    """Return people [..., 21] on the life table's 22 ages. The table splits 0-4 into 0 and 1-4."""
    young = table.person_years[..., :2]
    leading = np.broadcast_shapes(people.shape[:-1], young.shape[:-1])
    spread = np.empty((*leading, 1 + people.shape[-1]), order="F")
    people.clip(NOBODY, np.inf, out=spread[..., 1:])
    spread[..., :2] = spread[..., 1:2] * young / (young[..., :1] + young[..., 1:])
    return spread


def pooled_death_rates(mx: Floats, exposure: Floats, axis: int | tuple[int, ...]) -> Floats:
    """Return deaths over exposure, each summed along `axis`. Both arrays have the same shape.

    A life table of these rates is right for the groups together. Averaging their life expectancies
    is wrong where people move between groups (Andreev, Lutz and Scherbov 1989).
    """
    return (mx * exposure).sum(axis=axis) / exposure.sum(axis=axis)


def at_dates(rates: Floats, axis: int) -> Floats:
    """Return the rates of n periods at their n + 1 bounds, as the mean of the adjoining periods.

    The first and the last date have one adjoining period, and take its rates.
    """
    by_period = np.moveaxis(rates, axis, 0)
    dated = np.empty_like(by_period, shape=(len(by_period) + 1, *by_period.shape[1:]))
    dated[0], dated[-1] = by_period[0], by_period[-1]
    np.add(by_period[:-1], by_period[1:], out=dated[1:-1])
    dated[1:-1] /= 2
    return np.moveaxis(dated, 0, axis)


def old_age_dependency_ratio(people: Floats, old_from: Age = OLD_AGE) -> Floats:
    """Return the people aged `old_from` or more per person aged from 20 up to `old_from`."""
    return ratio(aged(people, old_from), aged(people, ADULT_AGE, old_from))


def proportion_old(people: Floats, old_from: Age = OLD_AGE) -> Floats:
    """Return the share of all people who are aged `old_from` or more."""
    return ratio(aged(people, old_from), aged(people, 0))


def old_age_threshold(table: LifeTable) -> Floats:
    """Return the age at which remaining life expectancy is 15 years."""
    return age_at(table.ex, YEARS_LEFT_WHEN_OLD)


def prospective_old_age_dependency_ratio(people: Floats, table: LifeTable) -> Floats:
    """Return the people above the old-age threshold per person aged from 20 up to the threshold."""
    return old_age_dependency_ratio(people, old_age_threshold(table))


def alpha_age(age: Age, characteristic: Floats, in_other: Floats) -> Floats:
    """Return the age at which `in_other` falls to the level that `characteristic` has at `age`."""
    return age_at(in_other, value_at(characteristic, age))


def prospective_median_age(people: Floats, table: LifeTable, reference: LifeTable) -> Floats:
    """Return the age in `reference` with as many years left as the median age has in `table`."""
    return alpha_age(median_age(people), table.ex, reference.ex)


def vitality(table: LifeTable) -> Floats:
    """Return minus the logarithm of the death rate at each exact age, a measure of health."""
    logs = np.log(table.mx)
    between_groups = (logs[..., :-1] + logs[..., 1:]) / 2
    return -np.concatenate([logs[..., :1], between_groups], axis=-1)


def life_course_ratio(table: LifeTable) -> Floats:
    """Return T(a) / T(20), [..., 22]: the part of adult person-years lived above each age."""
    above = table.ex * table.lx
    return above / above[..., LIFE_TABLE_AGES.index(int(ADULT_AGE)), None]


def equitable_pension_age(table: LifeTable, reference: LifeTable, age: Age = OLD_AGE) -> Floats:
    """Return the age that keeps years on pension per year of work as at `age` in `reference`."""
    return alpha_age(age, life_course_ratio(reference), life_course_ratio(table))


def average_remaining_years(people: Floats, table: LifeTable) -> Floats:
    """Return the mean life expectancy of the living, taken at the middle of each closed group."""
    exposure, ex = exposures(people, table), table.ex
    closed = np.einsum("...a,...a->...", exposure[..., :-1], ex[..., :-1] + ex[..., 1:]) / 2
    return ratio(closed + exposure[..., -1] * ex[..., -1], people.sum(axis=-1))


def disability_free_share(table: LifeTable, female: Floats | bool) -> Floats:
    """Return the share of each age without severe limits on activity, [..., 21]: 1 under 20."""
    ages = np.arange(ADULT_AGE, _LAST_DISABILITY_AGE + 1, STEP)
    first = LIFE_TABLE_AGES.index(int(ADULT_AGE))
    above = (table.ex * table.lx)[..., first : first + len(ages)]
    sex = (_FEMALE + _ITALY_FEMALE) * np.asarray(female)[..., None]
    free = above / (1 + np.exp(-(_INTERCEPT + _ITALY + _AGE_SQUARED * ages**2 + sex)))
    share = np.diff(free, append=0.0) / np.diff(above, append=0.0)
    by_age = share[..., np.clip(np.arange(len(AGES)) - (first - 1), 0, len(ages) - 1)]
    return np.where(np.array(AGES) < ADULT_AGE, 1.0, np.clip(by_age, 0, 1))


def disability_dependency_ratio(people: Floats, free_of_disability: Floats) -> Floats:
    """Return the adults with a disability per adult without. Both arguments are counts by age."""
    return ratio(aged(people - free_of_disability, ADULT_AGE), aged(free_of_disability, ADULT_AGE))


def health_care_cost_ratio(people: Floats, table: LifeTable) -> Floats:
    """Return those aged 50 or more who will die within five years, per person aged 20 or more."""
    dying = people * (1 - table.survival_ratio[..., 1:])
    return ratio(aged(dying, HEALTH_CARE_FROM), aged(people, ADULT_AGE))


def pensioners_share_of_voters(
    people: Floats, pension_age: Age = OLD_AGE, voting_age: Age = VOTING_AGE
) -> Floats:
    """Return the share of those of voting age who have reached the pension age."""
    return ratio(aged(people, pension_age), aged(people, voting_age))


def economic_dependency_ratio(people: Floats, workers: Floats) -> Floats:
    """Return adults outside the labour force per worker of any age. Both are counts by age."""
    return ratio(aged(people - workers, ADULT_AGE), aged(workers, 0))


def support_ratio(people: Floats, labour_income: Floats, consumption: Floats) -> Floats:
    """Return effective producers per effective consumer. Profiles [21] are set to 1 at 30-49."""
    prime = slice(AGES.index(30), AGES.index(50))
    producers, consumers = (people @ (x / x[prime].mean()) for x in (labour_income, consumption))
    return ratio(producers, consumers)
