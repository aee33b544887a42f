"""Head counts for a pension system, after Scherbov, Keyfitz, Lutz, Prinz and Wils (1990).

A population is [..., sex, 21], women first, at ages 0-4 to 100+.
"""

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.dimensions import AGES, Floats
from edupop.stages.companions.arguments import checked, number
from edupop.stages.indicators.ages import aged, ratio

WORKING_AGE = 20


def pension_ratio(population: ArrayLike, *, women: float, men: float) -> Floats:
    """People from 20 up to their sex's pension age, per person above it. NaN if there is none."""
    return ratio(*_head_counts(population, women, men))


def net_contribution(population: ArrayLike, *, women: float, men: float) -> Floats:
    """Each region's share of those of working age, less its share of those of pension age.

    Regions are on the axis before sex, and the result is [..., region].
    """
    people = checked("population", population, region=None, sex=2, age=len(AGES))
    working, retired = (
        ratio(x, x.sum(axis=-1, keepdims=True)) for x in _head_counts(people, women, men)
    )
    return working - retired


def _head_counts(population: ArrayLike, women: float, men: float) -> tuple[Floats, Floats]:
    people, bounds = (
        checked("population", population, sex=2, age=len(AGES)),
        (WORKING_AGE, AGES[-1]),
    )
    ages = np.array([number("women", women, bounds), number("men", men, bounds)])
    return aged(people, WORKING_AGE, ages).sum(axis=-1), aged(people, ages).sum(axis=-1)
