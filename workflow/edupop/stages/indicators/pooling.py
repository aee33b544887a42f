"""Death rates of several groups together: pool deaths and exposures, then build one life table.

Averaging life expectancies is wrong where people move between groups (Andreev, Lutz and Scherbov
1989), and the pooled figure need not lie between those of the groups.
"""

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, on_life_table_ages
from edupop.foundations.dimensions import Floats

NOBODY = 1e-9  # persons. As a floor on exposures, it gives empty groups equal weight.


def exposures(people: Floats, table: LifeTable) -> Floats:
    """People [..., 21] on the life table's ages [..., 22]. The table splits 0-4 into 0 and 1-4."""
    young = table.person_years[..., :2]
    people = np.maximum(people, NOBODY) * np.ones_like(young[..., :1])  # on the axes of both
    spread = on_life_table_ages(people)
    spread[..., :2] *= young / (young[..., :1] + young[..., 1:])
    return spread


def pooled_death_rates(mx: Floats, exposure: Floats, axis: int | tuple[int, ...]) -> Floats:
    """All deaths over all exposure, summed along `axis`. The two arrays have the same shape."""
    return (mx * exposure).sum(axis=axis) / exposure.sum(axis=axis)


def at_dates(rates: Floats, axis: int) -> Floats:
    """Rates of n periods as rates at their n + 1 bounds: the mean of the adjoining periods.

    The first and the last date have one adjoining period, and take its rates.
    """
    periods = np.arange(rates.shape[axis])
    before, after = np.append(0, periods), np.append(periods, periods[-1])
    return (rates.take(before, axis) + rates.take(after, axis)) / 2
