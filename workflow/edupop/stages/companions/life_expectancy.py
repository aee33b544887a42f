"""Life expectancy of several groups together, and the ages that make up a gap between two.

Death rates are abridged, at ages 0, 1, 5, 10, ..., or else at `single_years` of age.
"""

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.demography.life_table import (
    Survivorship,
    life_table,
    single_year_life_table,
)
from edupop.foundations.dimensions import Floats
from edupop.stages.companions.arguments import checked, checked_death_rates, common_shape
from edupop.stages.indicators.ageing import NOBODY, pooled_death_rates

__all__ = ["gap_by_age", "pooled_life_expectancy"]


def table_of(mx: Floats, single_years: bool) -> Survivorship:
    """Return the life table of death rates [..., age], abridged or by single years."""
    return single_year_life_table(mx) if single_years else life_table(mx)


def pooled_life_expectancy(
    mx: ArrayLike, exposure: ArrayLike, *, single_years: bool = False
) -> Floats:
    """Return life expectancy [..., age] of groups together (Andreev, Lutz and Scherbov 1989).

    `mx` and `exposure` are [..., group, age]. The result can lie outside the range of the groups'
    own figures, if their death rates cross.
    """
    rates = checked_death_rates("mx", mx, group=None, age=None)
    people = checked("exposure", exposure, group=rates.shape[-2], age=rates.shape[-1])
    common_shape(mx=rates.shape, exposure=people.shape)
    return table_of(pooled_death_rates(rates, np.maximum(people, NOBODY), -2), single_years).ex


def gap_by_age(mx: ArrayLike, other_mx: ArrayLike, *, single_years: bool = False) -> Floats:
    """Return each age's part [..., age] in life expectancy under `other_mx` less that under `mx`.

    This is Andreev's decomposition, in its symmetric form. The parts add up to the gap at birth.
    """
    rates = checked_death_rates("mx", mx, age=None)
    others = checked_death_rates("other_mx", other_mx, age=rates.shape[-1])
    common_shape(mx=rates.shape, other_mx=others.shape)
    one, other = table_of(rates, single_years), table_of(others, single_years)
    from_here_on = (one.lx + other.lx) / 2 * (other.ex - one.ex)
    return -np.diff(from_here_on, append=0)
