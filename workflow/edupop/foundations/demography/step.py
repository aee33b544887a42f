"""The one projection step, for all countries at once (KC et al. 2013, 4.2-4.8).

A population is [country, sex, age, education] in persons. Under 15, education is the mother's.
The age-sex projection is the same step with one level of education and no attainment. There may be
any number of levels, and ages may go on past 100.

The step works in Fortran order, which puts the countries side by side in memory. NumPy's inner
loops then run along the longest axis, and are several times faster than along six levels.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.dimensions import FEMALE, FERTILE, LEARNING, SEXES, STEP, Flags, Floats

__all__ = ["Migration", "Outcome", "PeriodRates", "populations", "project", "step"]

LARGEST_FURTHER_LOSS = 0.9  # the share of a cohort that further migration can take in one period
_EMPTY = 1e-200  # persons. A smaller cohort counts as empty, since dividing by it could overflow.


@dataclass(frozen=True)
class Migration:
    """Bi-regional rates per five years, [country, sex, age at the start of the period]."""

    emigration_rate: Floats  # of the country's own people
    immigration_rate: Floats  # of the people in the rest of the world
    convergence: float = 0.0  # at 1, a country's two flows are equal
    origin_education: bool = False  # immigrants resemble the world's emigrants, not their hosts
    balance_by_age: bool = True  # otherwise the world's flows balance for each sex, over all ages
    further_rate: Floats | None = None  # net migrants per survivor, on top of the two flows
    closed: Flags | bool = False  # [country], where a scenario has stopped both flows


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
    if population.shape[1] != len(SEXES) or population.shape[2] < FERTILE.stop:
        raise ValueError(f"A population has two sexes and ages to 49, not {population.shape}.")
    start = np.asfortranarray(population, dtype=float)
    survival_ratio = np.asfortranarray(rates.survival_ratio)

    # Survive
    survivors = start * survival_ratio[:, :, 1:]
    people, alive = start.sum(axis=-1), survivors.sum(axis=-1)

    # Migrate
    immigrants, emigrants = _migrants(people, alive, rates.migration)
    residents = _settle(survivors, alive, immigrants, emigrants, rates.migration.origin_education)

    # Grow five years older, and progress through education
    end = np.empty_like(start)
    end[:, :, 1:] = residents[:, :, :-1]
    end[:, :, -1] += residents[:, :, -1]
    if rates.attainment is not None:
        end[:, :, LEARNING] = _progress(end[:, :, LEARNING], rates.attainment)

    # Give birth
    women = (start[:, FEMALE, FERTILE] + end[:, FEMALE, FERTILE]) / 2
    boys_per_girl = np.reshape(rates.sex_ratio_at_birth, (-1, 1))
    girls = STEP * (rates.asfr * women).sum(axis=1) / (1 + boys_per_girl)
    births = np.stack([girls, girls * boys_per_girl], axis=1)
    end[:, :, 0] = births * survival_ratio[:, :, 0]

    deaths = (people - alive).sum(axis=2) + (births - end[:, :, 0]).sum(axis=2)
    return Outcome(end, women, births, deaths, immigrants, emigrants)


def project(population: Floats, periods: Sequence[PeriodRates]) -> list[Outcome]:
    """Project a population through successive periods, and return the outcome of each."""
    outcomes = []
    for rates in periods:
        outcomes.append(step(population, rates))
        population = outcomes[-1].population
    return outcomes


def populations(base: Floats, outcomes: Sequence[Outcome]) -> Floats:
    """Return the population from the base year on, [country, year, sex, age, education]."""
    dates = np.empty((len(base), 1 + len(outcomes), *base.shape[1:]), order="F")
    return np.stack([base, *(outcome.population for outcome in outcomes)], axis=1, out=dates)


def ratio_or_zero(part: Floats, whole: Floats) -> Floats:
    """Return `part` over `whole`, or zero where `whole` is not positive."""
    return part / np.where(whole > 0, whole, np.inf)


def _migrants(people: Floats, alive: Floats, rates: Migration) -> tuple[Floats, Floats]:
    """Return the immigrants and emigrants [country, sex, age], who balance over the world.

    `people` are the cohorts at the start of the period, and `alive` their survivors.
    """
    emigrants = np.minimum(np.asfortranarray(rates.emigration_rate) * people, alive)
    pull = np.asfortranarray(rates.immigration_rate) * (people.sum(axis=0) - people)

    # The world's emigrants are shared out in proportion to each country's pull.
    world = (0,) if rates.balance_by_age else (0, 2)
    total_pull = pull.sum(axis=world, keepdims=True)
    emigrants *= np.sign(total_pull)  # nobody leaves if no country takes them in
    immigrants = pull * ratio_or_zero(emigrants.sum(axis=world, keepdims=True), total_pull)

    if rates.convergence:  # a country's two flows move towards their mean
        net = immigrants - emigrants
        emigrants = np.minimum(emigrants + rates.convergence * net / 2, alive)
        immigrants = np.maximum(emigrants + (1 - rates.convergence) * net, 0)
    if rates.further_rate is not None:
        gains, losses = _further_migrants(rates.further_rate * alive, alive - emigrants)
        immigrants, emigrants = immigrants + gains, emigrants + losses
    return immigrants, emigrants


def _further_migrants(net: Floats, stayers: Floats) -> tuple[Floats, Floats]:
    """Return the countries' gains and losses [country, sex, age] for these `net` migrants.

    The world's gains and losses of each cohort are scaled to meet at their geometric mean.
    """
    gains = net.clip(0, np.inf)
    losses = gains - net
    world_gain, world_loss = gains.sum(axis=0), losses.sum(axis=0)
    world_loss = np.where(np.minimum(world_gain, world_loss) < _EMPTY, np.inf, world_loss)
    losses = np.minimum(losses * np.sqrt(world_gain / world_loss), LARGEST_FURTHER_LOSS * stayers)
    return gains * ratio_or_zero(losses.sum(axis=0), world_gain), losses


def _settle(
    survivors: Floats, alive: Floats, immigrants: Floats, emigrants: Floats, origin_education: bool
) -> Floats:
    """Return the residents [country, sex, age, education] after migration (4.8).

    Emigrants have the education of the cohort that they leave, and immigrants that of the cohort
    that they join. With `origin_education`, or where that cohort is empty, immigrants have the
    education of the world's emigrants instead.
    """
    hosts = np.where(alive > _EMPTY, alive, np.inf)
    like_emigrants = immigrants * (origin_education | (alive <= _EMPTY))
    leaving, arriving = emigrants / hosts, (immigrants - like_emigrants) / hosts
    residents = survivors * (1 - leaving + arriving)[..., None]
    if like_emigrants.any():
        # At an age at which some arrive and nobody leaves, they resemble the world's people.
        of_world = shares_of(survivors.sum(axis=0))
        of_emigrants = shares_of(np.einsum("csae,csa->sae", survivors, leaving), of_world)
        residents += np.multiply(like_emigrants[..., None], of_emigrants, order="F")
    return residents


def _progress(cohorts: Floats, targets: Floats) -> Floats:
    """Raise the cohorts aged 15-34 to their target shares by level. Nobody moves down."""
    size = cohorts.sum(axis=-1)
    reached = at_least(cohorts)
    reached[:, :, 0] = 0  # those who have just turned 15 still carry their mother's level
    wanted = at_least(np.asfortranarray(targets) * size[..., None])
    return from_at_least(np.maximum(reached, wanted), size)
