"""Death rates past age 100, and for life expectancies above any yet observed.

The papers print no age patterns. Here the logit of the death rate rises in a straight line at the
oldest ages, and falls by the same amount at every age as life expectancy rises.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from edupop.foundations.demography.life_table import life_table, solve_for_e0
from edupop.foundations.dimensions import STEP, Flags, Floats
from edupop.stages.companions.age_sex import Start, mid_periods
from edupop.stages.companions.arguments import (
    checked,
    checked_death_rates,
    common_shape,
    number,
    refuse,
)

__all__ = ["rising_life_expectancy", "with_life_expectancy", "with_older_ages"]

OLDEST_AGE = 150
E0_RANGE = (20.0, 130.0)
E0_TOLERANCE = 1e-6  # years
GAIN_PER_YEAR = 0.2  # of life expectancy (Basten et al. 2013)
FITTED_GROUPS = 4  # the last closed ones: 80-99 in a table that ends at 100+
SLOPES = (0.08, 0.14)  # logits per year of age; a flatter fit would leave many alive at 150
_HIGHEST_RATE = 0.99  # a logit needs a rate below one


def with_older_ages(start: Start, oldest: int = OLDEST_AGE) -> Start:
    """Return `start` with its open age group divided into five-year groups up to `oldest`+."""
    ages = start.population.shape[-1]
    added = int(number("oldest", oldest, (STEP * (ages - 1), 200), STEP)) // STEP - ages + 1
    if not added:
        return start
    last = _logit(start.mx[..., -1 - FITTED_GROUPS : -1])
    centred = np.arange(FITTED_GROUPS) - (FITTED_GROUPS - 1) / 2
    slope = np.clip(last @ centred / (centred @ centred), STEP * SLOPES[0], STEP * SLOPES[1])
    older = expit(last[..., -1:] + slope[..., None] * np.arange(1, added + 2))
    mx = np.concatenate([start.mx[..., :-1], older], axis=-1)
    years = life_table(mx).person_years[..., ages:]
    divided = start.population[..., -1:] * years / years.sum(axis=-1, keepdims=True)
    population = np.concatenate([start.population[..., :-1], divided], axis=-1)
    return Start(population, mx, start.asfr, start.sex_ratio_at_birth)


def with_life_expectancy(mx: ArrayLike, e0: ArrayLike) -> Floats:
    """Return abridged death rates [..., age], with logits shifted to give life expectancy `e0`."""
    logits, wanted = _logit(checked_death_rates("mx", mx, age=None)), checked("e0", e0, E0_RANGE)
    wanted = np.broadcast_to(wanted, common_shape(mx=logits.shape[:-1], e0=wanted.shape))
    logits = np.broadcast_to(logits, (*wanted.shape, logits.shape[-1]))

    def e0_of(shift: Floats, tables: Flags) -> Floats:
        return life_table(expit(logits[tables] - shift[:, None])).e0

    rates = expit(logits - solve_for_e0(e0_of, wanted, bounds=(-120, 120), slope=12)[..., None])
    unmet = ~(np.abs(life_table(rates).e0 - wanted) < E0_TOLERANCE)
    refuse("e0", wanted, unmet, "These death rates cannot be moved to that life expectancy.")
    return rates


def rising_life_expectancy(
    start: Start, years: int, cap: float, gain_per_year: float = GAIN_PER_YEAR
) -> Floats:
    """Return death rates [..., period, sex, age] under which life expectancy rises to `cap`.

    A life expectancy that starts above the cap stays where it is.
    """
    now = life_table(start.mx).ex[..., None, :, 0]
    gained = number("gain_per_year", gain_per_year, (0, 1)) * mid_periods(years)[:, None]
    e0 = np.minimum(now + gained, np.maximum(number("cap", cap, E0_RANGE), now))
    return with_life_expectancy(start.mx[..., None, :, :], e0)


def _logit(mx: Floats) -> Floats:
    return logit(np.where(mx < 1, mx, _HIGHEST_RATE))
