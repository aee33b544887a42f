"""The one projection step, for all countries at once (KC et al. 2013, 4.2-4.8).

A population is [country, sex, age, education] in persons. Under 15, education is the mother's.
The age-sex projection is the same step with one level of education and no attainment. There may be
any number of levels, and ages may go on past 100.

The step keeps its inputs' order in memory. It is fastest with countries side by side, as
`np.asfortranarray` puts them, because NumPy's inner loops then run along the longest axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.dimensions import FEMALE, FERTILE, LEARNING, STEP, Floats


@dataclass(frozen=True)
class Migration:
    """Bi-regional rates per five years, [country, sex, age at the start of the period]."""

    emigration_rate: Floats  # of the country's own people
    immigration_rate: Floats  # of the people in the rest of the world
    convergence: float = 0.0  # at 1, a country's two flows are equal
    origin_education: bool = False  # immigrants resemble the world's emigrants, not their hosts
    balance_by_age: bool = True  # otherwise the world's flows balance for each sex, over all ages


@dataclass(frozen=True)
class PeriodRates:
    """All the rates of one five-year period."""

    survival_ratio: Floats  # [country, sex, 1 + age, education]: births, then each starting age
    asfr: Floats  # [country, 7 ages, education], births per woman per year
    sex_ratio_at_birth: Floats  # [country], boys per girl
    migration: Migration
    attainment: Floats | None = None  # [country, sex, 4 ages, education], shares at the end


@dataclass(frozen=True)
class Outcome:
    """The population at the end of a period, and the period's events in persons."""

    population: Floats
    women: Floats  # [country, 7 ages, education], the mean of start and end
    births: Floats  # [country, sex, mother's education]
    deaths: Floats  # [country, sex]
    immigrants: Floats  # [country, sex, age at the start]
    emigrants: Floats


def step(population: Floats, rates: PeriodRates) -> Outcome:
    """Project a population five years ahead: survive, migrate, progress and give birth."""
    # Survive
    survivors = population * rates.survival_ratio[:, :, 1:]
    people, alive = _total(population), _total(survivors)

    # Migrate
    immigrants, emigrants = _flows(people, alive, rates.migration)
    residents = _settle(survivors, alive, immigrants, emigrants, rates.migration.origin_education)

    # Grow older, and progress through education
    result = np.empty_like(residents)
    result[:, :, 1:] = residents[:, :, :-1]
    result[:, :, -1] += residents[:, :, -1]
    if rates.attainment is not None:
        result[:, :, LEARNING] = _progress(result[:, :, LEARNING], rates.attainment)

    # Give birth
    women = (population[:, FEMALE, FERTILE] + result[:, FEMALE, FERTILE]) / 2
    girls = STEP * (rates.asfr * women).sum(axis=1) / (1 + rates.sex_ratio_at_birth[:, None])
    births = np.stack([girls, girls * rates.sex_ratio_at_birth[:, None]], axis=1)
    result[:, :, 0] = births * rates.survival_ratio[:, :, 0]

    deaths = (people - alive).sum(axis=2) + (births - result[:, :, 0]).sum(axis=2)
    return Outcome(result, women, births, deaths, immigrants, emigrants)


def project(population: Floats, periods: Sequence[PeriodRates]) -> list[Outcome]:
    """Project a population through successive periods, and return the outcome of each."""
    outcomes = []
    for rates in periods:
        outcomes.append(step(population, rates))
        population = outcomes[-1].population
    return outcomes


def populations(base: Floats, outcomes: Sequence[Outcome]) -> Floats:
    """Return the population from the base year on, [country, year, sex, age, education]."""
    return np.stack([base, *(outcome.population for outcome in outcomes)], axis=1)


def _flows(people: Floats, alive: Floats, rates: Migration) -> tuple[Floats, Floats]:
    """Return the immigrants and emigrants [country, sex, age], who balance over the world."""
    emigrants = np.minimum(rates.emigration_rate * people, alive)
    drawn = rates.immigration_rate * (people.sum(axis=0) - people)
    world = (0,) if rates.balance_by_age else (0, 2)
    places = drawn.sum(axis=world, keepdims=True)
    emigrants *= places > 0  # nobody leaves if no country takes them in
    immigrants = drawn * ratio_or_zero(emigrants.sum(axis=world, keepdims=True), places)

    net = immigrants - emigrants
    emigrants = np.minimum(emigrants + rates.convergence * net / 2, alive)
    return np.maximum(emigrants + (1 - rates.convergence) * net, 0), emigrants


def _settle(
    survivors: Floats, alive: Floats, immigrants: Floats, emigrants: Floats, origin_education: bool
) -> Floats:
    """Return the residents by education after migration.

    Immigrants resemble their hosts. With `origin_education`, or where they find nobody of their
    sex and age, they resemble the world's emigrants.
    """
    residents = survivors * (1 - ratio_or_zero(emigrants, alive))[..., None]
    arriving = ratio_or_zero(survivors, alive[..., None])
    like_emigrants = (alive <= 0) | origin_education
    if (like_emigrants & (immigrants > 0)).any():
        leaving = (survivors - residents).sum(axis=0)
        # At an age at which some arrive and nobody leaves, they resemble the world's people.
        leaving = np.where(_total(leaving)[..., None] > 0, leaving, survivors.sum(axis=0))
        np.copyto(arriving, shares_of(leaving), where=like_emigrants[..., None])
    arriving *= immigrants[..., None]
    residents += arriving
    return residents


def _progress(cohorts: Floats, targets: Floats) -> Floats:
    """Raise ages 15-34 to their target shares. Nobody moves down."""
    reached = at_least(shares_of(cohorts))
    reached[:, :, 0] = 0  # those who have just turned 15 still carry their mother's level
    return _total(cohorts)[..., None] * from_at_least(np.maximum(reached, at_least(targets)))


def _total(population: Floats) -> Floats:
    return np.einsum("...e->...", population)  # several times faster than sum() on a short axis


def ratio_or_zero(part: Floats, whole: Floats) -> Floats:
    """Return `part` over `whole`, or zero where `whole` is not positive."""
    return part / np.where(whole > 0, whole, np.inf)
