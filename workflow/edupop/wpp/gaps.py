"""Filling what a revision leaves out."""

import numpy as np

from edupop.demography.life_table import life_table
from edupop.dimensions import Flags, Floats

_HALVINGS = 30
_LARGEST_POWER = 2.0


def fill_early_death_rates(mx: Floats, e0: Floats) -> tuple[Floats, Flags]:
    """Complete [area, period, sex, age], and say which tables [area, period, sex] were filled.

    WPP 2010 has life expectancies from 1950, but many countries' life tables only from 1995. The
    next table's rates are raised to the power that meets `e0`, which changes the low rates of the
    young by a larger factor than those of the old.
    """
    absent = np.isnan(mx.sum(axis=-1))
    mx = mx.copy()
    for period in reversed(range(mx.shape[1] - 1)):
        mx[:, period] = np.where(absent[:, period, :, None], mx[:, period + 1], mx[:, period])
    pattern, wanted = mx[absent], e0[absent][:, None]
    low, high = np.zeros_like(wanted), np.full_like(wanted, _LARGEST_POWER)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        short = life_table(pattern**middle).ex[:, :1] < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    mx[absent] = pattern**high
    return mx, absent
