"""The labels along each array axis. Ages are lower bounds, and the last group is open."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Labels = NDArray[Any]

STEP = 5
END_YEAR = 2100

SEXES = ("female", "male")
FEMALE, MALE = 0, 1

UNDER_15 = "under_15"
EDUCATION = (
    "no_education",
    "incomplete_primary",
    "primary",
    "lower_secondary",
    "upper_secondary",
    "post_secondary",
)
POPULATION_EDUCATION = (UNDER_15, *EDUCATION)

AGES = tuple(range(0, 101, STEP))
LIFE_TABLE_AGES = (0, 1, *AGES[1:])

CHILDREN = slice(0, 3)  # 0-14
ADULTS = slice(3, None)  # 15+
LEARNING = slice(3, 7)  # 15-34, the ages at which people move up a level
FERTILE = slice(3, 10)  # 15-49
FINAL_AGE = 30  # attainment at 30-34 is a cohort's final attainment


def round_year(year: int) -> int:
    """Return the nearest year that ends in 0 or 5 (KC et al. 2013, 2.6)."""
    return STEP * round(year / STEP)
