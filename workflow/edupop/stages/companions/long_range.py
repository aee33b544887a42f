"""Projections over centuries, in which fertility moves to a target and stays there.

After Basten, Lutz and Scherbov (2013) and O'Neill, Scherbov and Lutz (1999).
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.demography.step import Migration
from edupop.foundations.dimensions import Floats
from edupop.stages.companions.age_sex import LONGEST_RUN, Run, Start, mid_periods, project
from edupop.stages.companions.arguments import TFR, checked, common_shape
from edupop.stages.companions.longevity import (
    GAIN_PER_YEAR,
    rising_life_expectancy,
    with_older_ages,
)

__all__ = ["linear_path", "long_range"]

CENTRAL_CAP = 100.0  # the highest life expectancy in the paper's central scenario


def linear_path(
    first: ArrayLike, target: ArrayLike, reached_after: ArrayLike, years: int
) -> Floats:
    """Return TFRs [..., period] on a straight line from `first` to `target`, and level after it."""
    first, target = checked("first", first, TFR), checked("target", target, TFR)
    length = checked("reached_after", reached_after, (0, LONGEST_RUN))
    common_shape(first=first.shape, target=target.shape, reached_after=length.shape)
    done = mid_periods(years) / np.maximum(length[..., None], mid_periods(years))
    return first[..., None] + done * (target - first)[..., None]


def long_range(
    start: Start,
    target: ArrayLike,
    reached_after: ArrayLike,
    years: int,
    cap: float = CENTRAL_CAP,
    gain_per_year: float = GAIN_PER_YEAR,
    migration: Sequence[Migration] = (),
) -> Run:
    """Project as the TFR moves to `target` in `reached_after` years, and e0 rises to `cap`.

    Ages run to 150+. `target` and `reached_after` broadcast against the populations, so a grid of
    them gives the effect of the timing of fertility decline.
    """
    start = with_older_ages(start)
    tfr = linear_path(start.tfr, target, reached_after, years)
    mx = rising_life_expectancy(start, years, cap, gain_per_year)
    flows = [on_ages(rates, start.population.shape[-1]) for rates in migration]
    return project(start, tfr, mx, migration=flows)


def on_ages(migration: Migration, ages: int) -> Migration:
    """Extend migration rates to this many age groups. Nobody in the added ones moves."""
    added = ((0, 0), (0, 0), (0, ages - migration.emigration_rate.shape[-1]))
    rates = (np.pad(x, added) for x in (migration.emigration_rate, migration.immigration_rate))
    return Migration(
        next(rates), next(rates), migration.convergence, balance_by_age=migration.balance_by_age
    )
