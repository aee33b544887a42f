"""The death rates that give a life expectancy, along a series of life tables (3.3).

Every national life expectancy becomes a life table here, whether it comes from the report, a model,
a patch, a user's own figures or a scenario.
"""

import numpy as np

from edupop.foundations.demography.life_table import HALVINGS, life_table, solve_for_e0
from edupop.foundations.dimensions import Flags, Floats, Labels

TREND_PERIODS = 6  # the tables at either end whose pace of decline is carried on
SLOWEST_DECLINE = 0.02  # of log death rates per period, so that every age improves
REACH = 200  # periods beyond either end that the search may go
E0_TOLERANCE = 1e-3  # years


def death_rates_for(e0: Floats, series: Floats) -> tuple[Floats, Flags]:
    """Return death rates [country, period, sex, age] with life expectancy `e0`, and flags.

    The tables in `series` [country, any periods, sex, age] make a path of log death rates, which
    goes on in a straight line past both ends. The result is the point on that path with the life
    expectancy wanted. The flags [country, period, sex] mark the points past an end.
    """
    path = np.log(_never_worsening(series))
    last = path.shape[1] - 1
    span = min(TREND_PERIODS, last)
    early = np.minimum((path[:, span] - path[:, 0]) / span, -SLOWEST_DECLINE)
    late = np.minimum((path[:, last] - path[:, last - span]) / span, -SLOWEST_DECLINE)
    countries, _, sexes = np.meshgrid(*map(np.arange, e0.shape), indexing="ij")

    def rates_at(position: Floats, country: Labels, sex: Labels) -> Floats:
        inside = np.clip(position, 0, last)
        before = np.minimum(inside.astype(int), last - 1)
        fraction, outside = (inside - before)[..., None], (position - inside)[..., None]
        between = (1 - fraction) * path[country, before, sex]
        between += fraction * path[country, before + 1, sex]
        pace = np.where(outside < 0, early[country, sex], late[country, sex])
        return np.exp(np.clip(between + outside * pace, -16, 1))

    def e0_of(position: Floats, cells: Flags) -> Floats:
        return life_table(rates_at(position, countries[cells], sexes[cells])).ex[:, 0]

    # No slope is given: between two nearly equal tables, life expectancy can rise and fall again.
    position = solve_for_e0(e0_of, e0, bounds=(-REACH, last + REACH))
    precision = (last + 2 * REACH) / 2**HALVINGS
    return rates_at(position, countries, sexes), (position < 0) | (position - precision > last)


def misses(mx: Floats, e0: Floats) -> Flags:
    """Return which death rates [..., age] fail to give their life expectancy `e0` [...]."""
    return ~(np.abs(life_table(mx).e0 - e0) <= E0_TOLERANCE)


def _never_worsening(rates: Floats) -> Floats:
    """Replace each table whose life expectancy is below an earlier one's by the best before it."""
    e0 = life_table(rates).ex[..., 0]
    periods = np.arange(rates.shape[1])[:, None]
    best = np.where(e0 >= np.maximum.accumulate(e0, axis=1), periods, 0)
    return np.take_along_axis(rates, np.maximum.accumulate(best, axis=1)[..., None], axis=1)
