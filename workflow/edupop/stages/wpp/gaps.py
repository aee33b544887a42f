"""Filling what a revision's life tables leave out."""

import numpy as np

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.solver import solve_for_e0
from edupop.foundations.dimensions import LIFE_TABLE_AGES, STEP, Flags, Floats


def fill_early_death_rates(mx: Floats, e0: Floats) -> tuple[Floats, Flags]:
    """Return death rates [area, period, sex, age] with missing tables filled, and flags for those.

    WPP 2010 has life expectancies from 1950, but many countries' life tables only from 1995.
    """
    absent = np.isnan(mx.sum(axis=-1))
    filled, patterns = absent & ~np.isnan(e0), mx.copy()
    for period in reversed(range(mx.shape[1] - 1)):
        patterns[:, period][absent[:, period]] = patterns[:, period + 1][absent[:, period]]
    mx = mx.copy()
    mx[filled] = rates_with_e0(patterns[filled], e0[filled])
    return mx, filled


def rates_with_e0(pattern: Floats, e0: Floats) -> Floats:
    """Return the death rates [table, age] raised to the power, up to 2, that gives `e0` [table].

    That changes the low rates of the young by a larger factor than those of the old.
    """

    def e0_of(power: Floats, tables: Flags) -> Floats:
        return life_table(pattern[tables] ** power[:, None]).ex[:, 0]

    return pattern ** solve_for_e0(e0_of, e0, bounds=(0, 2))[:, None]


def with_open_age_100(mx: Floats) -> tuple[Floats, Flags]:
    """Return death rates closed at 100+, and flags for those changed. WPP 2012 can reach 110+."""
    last = len(LIFE_TABLE_AGES) - 1
    years_left = np.full(mx.shape[:-1], np.nan)
    for rate in np.moveaxis(np.maximum(mx[..., last:], 1e-9), -1, 0)[::-1]:
        surviving = np.where(np.isnan(years_left), 0, np.exp(-STEP * rate))
        years_left = (1 - surviving) / rate + surviving * np.nan_to_num(years_left)
    changed = np.zeros(mx[..., : last + 1].shape, dtype=bool)
    changed[..., last] = ~np.isnan(mx[..., last + 1])
    return np.where(changed, 1 / years_left[..., None], mx[..., : last + 1]), changed
