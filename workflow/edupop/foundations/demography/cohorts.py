"""Moving a population's attainment forward or back in time, along cohort lines (2.6).

Shares are [population, sex, age from 15, education]. Migrants have the composition of the people
whom they leave or join (4.8), so only deaths and schooling change a cohort's shares.
"""

from collections.abc import Callable

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.differential_mortality import (
    MortalitySettings,
    life_tables_by_education,
)
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.probit import probit, shifted
from edupop.foundations.demography.step import Migration, PeriodRates, step
from edupop.foundations.dimensions import ADULTS, AGES, FERTILE, FINAL_AGE, LEARNING, Floats

__all__ = ["backward", "differential_survival", "equal_survival", "forward"]

FINAL = AGES[ADULTS].index(FINAL_AGE)  # the index of ages 30-34 among the adult ages
TREND_COHORTS = 4  # the gain between cohorts is averaged from those aged 50-54 to 30-34
Survival = Callable[[Floats], tuple[Floats, Floats]]


def differential_survival(mx: Floats, settings: MortalitySettings) -> Survival:
    """Return a function from shares to a stationary population and its survival ratios by level.

    `mx` holds the period's death rates, [population, sex, 22].
    """
    alive = np.cumprod(life_table(mx).survival_ratio[..., :-1], axis=-1)[..., None]

    def survival(shares: Floats) -> tuple[Floats, Floats]:
        people = alive * _with_children(shares)
        table, _ = life_tables_by_education(mx, people, settings)
        return people, table.survival_ratio.swapaxes(2, 3)

    return survival


def equal_survival(shares: Floats) -> tuple[Floats, Floats]:
    """Return a population with these shares, and survival ratios of one at every level."""
    people = _with_children(shares)
    return people, np.ones((*people.shape[:2], len(AGES) + 1, people.shape[-1]))


def forward(shares: Floats, survival: Survival = equal_survival) -> Floats:
    """Return the shares five years later. Ages 15-34 rise at the pace of the cohorts before."""
    reached = at_least(shares)
    young = reached[:, :, : FINAL + 1]
    targets = from_at_least(shifted(young, _pace(reached)))
    people, survival_ratio = survival(shares)
    none = np.zeros(people.shape[:3])
    no_births = np.zeros_like(people[:, 0, FERTILE])
    rates = PeriodRates(survival_ratio, no_births, none[:, 0, 0], Migration(none, none), targets)
    return shares_of(step(people, rates).population[:, :, ADULTS])


def backward(shares: Floats, survival: Survival = equal_survival) -> Floats:
    """Return the shares five years earlier, by undoing deaths and the schooling of the young."""
    reached = at_least(shares)
    pace = _pace(reached)
    earlier = np.concatenate([shares[:, :, 1:], shares[:, :, -1:]], axis=2)
    for _ in range(2):  # twice, since survival depends a little on the earlier shares themselves
        ratio = survival(earlier)[1][:, :, ADULTS.start + 1 : -1]
        earlier[:, :, :-1] = shares_of(shares[:, :, 1:] / ratio)
        earlier[:, :, -1:] = from_at_least(shifted(at_least(earlier[:, :, -2:-1]), -pace))
    next_age = shifted(reached[:, :, 1 : FINAL + 1], pace)
    so_far = np.minimum(reached[:, :, :FINAL] / np.maximum(next_age, 1e-12), 1)
    earlier[:, :, :FINAL] = from_at_least(at_least(earlier[:, :, :FINAL]) * so_far)
    return earlier


def _pace(reached: Floats) -> Floats:
    """Return the probits gained from one cohort to the next, [population, sex, 1, 5 levels]."""
    gain = probit(reached[:, :, FINAL]) - probit(reached[:, :, FINAL + TREND_COHORTS])
    return np.maximum(gain / TREND_COHORTS, 0)[:, :, None]


def _with_children(shares: Floats) -> Floats:
    """Prepend the ages under 15. Their levels are never read, so any will do."""
    return np.concatenate([shares[:, :, : LEARNING.start], shares], axis=2)
