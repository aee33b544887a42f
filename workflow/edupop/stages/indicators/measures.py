"""Each family of indicators from an area's counts.

A measure is [area, year or period, sex], or has no last axis if it is for both sexes alone.
"""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FEMALE,
    FERTILE,
    LIFE_TABLE_AGES,
    MALE,
    STEP,
    Floats,
)
from edupop.stages.indicators import ageing
from edupop.stages.indicators.ages import aged, median_age, ratio, value_at
from edupop.stages.indicators.counts import Counts
from edupop.stages.indicators.definitions import (
    ATTAINMENT_AGES,
    BROAD_AGES,
    FOUR_CATEGORIES,
    GAP_LEVELS,
)
from edupop.stages.indicators.pooling import at_dates
from edupop.stages.indicators.schooling import attainment_shares
from edupop.stages.indicators.settings import AgeProfiles, IndicatorSettings, profile_by_age

Measures = Iterator[tuple[str, Floats]]
BOTH_SEXES = 2
_AREAS_AT_ONCE = 12  # so that their life tables stay in the processor's cache


def measure(counts: Counts, settings: IndicatorSettings) -> dict[str, Floats]:
    starts = range(0, len(counts.areas), _AREAS_AT_ONCE)
    parts = [_measure(counts.part(slice(x, x + _AREAS_AT_ONCE)), settings) for x in starts]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _measure(counts: Counts, settings: IndicatorSettings) -> dict[str, Floats]:
    people = np.einsum("...e->...", counts.population)
    mx = counts.deaths_a_year.sum(axis=3) / counts.exposure.sum(axis=3)
    mx_by_level = counts.deaths_a_year / counts.exposure
    dated = life_table(at_dates(mx, axis=1))
    families = (
        _structure(people),
        _attainment(counts, people),
        _fertility(counts.births_by_mother, counts.women_years),
        _mortality(life_table(mx), life_table(mx_by_level)),
        _change(counts, people[:, :, BOTH_SEXES].sum(axis=-1)),
        _prospective(people, dated),
        _ageing_by_level(counts.population, life_table(at_dates(mx_by_level, axis=1))),
        _burdens(people, dated, settings),
        _economic(people, settings.age_profiles),
    )
    return {name: values for family in families for name, values in family}


def _by_level(name: str, values: Floats) -> Measures:
    return ((f"{name}_{level}", values[..., index]) for index, level in enumerate(EDUCATION))


def _structure(people: Floats) -> Measures:
    total = people.sum(axis=-1)
    broad = {name: aged(people, *bounds) for name, bounds in BROAD_AGES.items()}
    young, working, old = (broad[x][..., BOTH_SEXES] for x in ("0_14", "15_64", "65plus"))
    yield "population", total
    yield from ((f"population_{name}", values) for name, values in broad.items())
    yield "median_age", median_age(people)
    yield "sex_ratio", ratio(total[..., MALE], total[..., FEMALE])
    yield "total_dependency_ratio", ratio(young + old, working)
    yield "youth_dependency_ratio", ratio(young, working)
    yield "old_age_dependency_ratio", ratio(old, working)


def _attainment(counts: Counts, people: Floats) -> Measures:
    def gap(values: Floats) -> Floats:
        return values[..., MALE] - values[..., FEMALE]

    for age in ATTAINMENT_AGES:
        shares = attainment_shares(counts.population, age)
        years = ratio(aged(counts.school_years, age), aged(people, age))
        yield f"mean_years_schooling_{age}plus", years
        yield f"gender_gap_mean_years_schooling_{age}plus", gap(years)
        yield from _by_level(f"share_{age}plus", shares)
        for name, levels in FOUR_CATEGORIES.items():
            yield f"share4_{age}plus_{name}", shares[..., levels].sum(axis=-1)
        for name, levels in GAP_LEVELS.items():
            yield f"gender_gap_{age}plus_{name}", gap(shares[..., levels].sum(axis=-1))


def _fertility(births: Floats, women_years: Floats) -> Measures:
    def tfr(asfr: Floats) -> Floats:
        return STEP * asfr.sum(axis=-1)

    def mean_age(asfr: Floats) -> Floats:
        middle = np.array(AGES[FERTILE]) + STEP / 2
        return ratio((asfr * middle).sum(axis=-1), asfr.sum(axis=-1))

    for name, summary in (("tfr", tfr), ("mean_age_childbearing", mean_age)):
        yield name, summary(births.sum(axis=-1) / women_years.sum(axis=-1))
        yield from _by_level(name, summary((births / women_years).swapaxes(-1, -2)))


def _mortality(table: LifeTable, by_level: LifeTable) -> Measures:
    yield from ((f"e{age}", table.ex[..., LIFE_TABLE_AGES.index(age)]) for age in (0, 15, 65))
    yield from _by_level("e15", by_level.ex[..., LIFE_TABLE_AGES.index(15)])


def _change(counts: Counts, total: Floats) -> Measures:
    thousand_years = STEP * (total[:, :-1] + total[:, 1:]) / 2 / 1000
    for name, rate, events in (
        ("births", "crude_birth_rate", counts.births),
        ("deaths", "crude_death_rate", counts.deaths),
        ("net_migration", "net_migration_rate", counts.net_migration),
    ):
        yield name, events
        yield rate, ratio(events[..., BOTH_SEXES], thousand_years)
    yield "growth_rate", 100 * np.diff(np.log(np.where(total > 0, total, np.nan))) / STEP


def _in_base_year(table: LifeTable) -> LifeTable:
    return LifeTable(table.lx[:, :1], table.person_years[:, :1])


def _prospective(people: Floats, table: LifeTable) -> Measures:
    base, threshold = _in_base_year(table), ageing.old_age_threshold(table)
    yield "old_age_threshold", threshold
    yield "prospective_proportion_old", ageing.proportion_old(people, threshold)
    for name, age in (
        ("old_age_dependency_ratio_20_64", ageing.OLD_AGE),
        ("prospective_old_age_dependency_ratio", threshold[..., BOTH_SEXES]),
    ):
        yield name, ageing.old_age_dependency_ratio(people[:, :, BOTH_SEXES], age)
    yield "prospective_median_age", ageing.prospective_median_age(people, table, base)
    yield "remaining_years_at_median_age", value_at(table.ex, median_age(people))
    yield "average_remaining_years", ageing.average_remaining_years(people, table)
    yield "alpha_age_life_expectancy", ageing.alpha_age(ageing.OLD_AGE, base.ex, table.ex)
    health = (ageing.vitality(x) for x in (base, table))
    yield "alpha_age_death_rate", ageing.alpha_age(ageing.OLD_AGE, *health)


def _ageing_by_level(population: Floats, tables: LifeTable) -> Measures:
    threshold = ageing.old_age_threshold(tables)
    people = population[:, :, BOTH_SEXES].swapaxes(-1, -2)
    ratios = ageing.old_age_dependency_ratio(people, threshold[:, :, BOTH_SEXES])
    yield from _by_level("old_age_threshold", threshold)
    # A level that is dying out can have old people and less than one person below the threshold.
    some = aged(people, ageing.ADULT_AGE, threshold[:, :, BOTH_SEXES]) >= 1
    yield from _by_level("prospective_old_age_dependency_ratio", np.where(some, ratios, np.nan))


def _burdens(people: Floats, table: LifeTable, settings: IndicatorSettings) -> Measures:
    everyone, fixed = people[:, :, BOTH_SEXES], settings.pension_age
    by_sex = ageing.equitable_pension_age(table, _in_base_year(table), fixed)
    equitable = by_sex[..., BOTH_SEXES]
    yield "equitable_pension_age", by_sex
    yield "pension_cost_ratio", ageing.old_age_dependency_ratio(everyone, equitable)
    yield "health_care_cost_ratio", ageing.health_care_cost_ratio(people, table)[..., BOTH_SEXES]
    free = people * ageing.disability_free_share(table, np.arange(3) == FEMALE)
    able = free[:, :, FEMALE] + free[:, :, MALE]
    yield "adult_disability_dependency_ratio", ageing.disability_dependency_ratio(everyone, able)
    for suffix, age in (("", fixed), ("_equitable", equitable)):
        share = ageing.pensioners_share_of_voters(everyone, age, settings.voting_age)
        yield f"pensioners_share_of_voters{suffix}", share


def _economic(people: Floats, profiles: AgeProfiles) -> Measures:
    everyone = people[:, :, BOTH_SEXES]
    if rates := profiles.participation:
        by_sex = np.array([profile_by_age(rates.female), profile_by_age(rates.male)])
        workers = (people[:, :, :BOTH_SEXES] * by_sex).sum(axis=2)
        yield "economic_dependency_ratio", ageing.economic_dependency_ratio(everyone, workers)
    if profiles.labour_income and profiles.consumption:
        weights = (profiles.labour_income, profiles.consumption)
        income, consumption = (np.array(profile_by_age(x)) for x in weights)
        yield "support_ratio", ageing.support_ratio(everyone, income, consumption)
