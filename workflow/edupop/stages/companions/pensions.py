"""Head counts for a pension system, after Scherbov, Keyfitz, Lutz, Prinz and Wils (1990).

A population is [..., sex, 21], women first, at ages 0-4 to 100+.
"""

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.dimensions import AGES, Floats
from edupop.stages.companions.arguments import checked, number
from edupop.stages.indicators.ages import aged, ratio

__all__ = ["net_contribution", "pension_ratio"]

WORKING_AGE = 20


def pension_ratio(population: ArrayLike, *, women: float, men: float) -> Floats:
    """Return people from 20 to their sex's pension age, per person above it. NaN if none is."""
    return ratio(*_head_counts(population, women, men))


def net_contribution(population: ArrayLike, *, women: float, men: float) -> Floats:
    """Return each region's share of those of working age, less its share of those of pension age.

    Regions are on the axis before sex, and the result is [..., region].
    """
    people = checked("population", population, region=None, sex=2, age=len(AGES))
    counts = _head_counts(people, women, men)
    working, retired = (ratio(x, x.sum(axis=-1, keepdims=True)) for x in counts)
    return working - retired


def _head_counts(population: ArrayLike, women: float, men: float) -> tuple[Floats, Floats]:
    people = checked("population", population, sex=2, age=len(AGES))
    bounds = (WORKING_AGE, AGES[-1])
    ages = np.array([number("women", women, bounds), number("men", men, bounds)])
    return aged(people, WORKING_AGE, ages).sum(axis=-1), aged(people, ages).sum(axis=-1)
