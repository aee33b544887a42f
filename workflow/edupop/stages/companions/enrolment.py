"""Students from enrolment ratios (UN manual, chapter IV). [1] is the manual's equation 1.

Dates are independent: nobody is followed from grade to grade. Axes marked `...` hold any of dates,
sexes and areas, and broadcast against each other.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.dimensions import STEP, Floats
from edupop.foundations.errors import EdupopError
from edupop.stages.companions.arguments import (
    SHARE,
    checked,
    checked_shares,
    common_shape,
    number,
    refuse,
)
from edupop.stages.companions.settings import MOST_RATIO
from edupop.stages.indicators.ages import ratio

__all__ = [
    "by_place_of_school",
    "by_school_type",
    "change",
    "growth_rate",
    "school_age_population",
    "sex_ratio",
    "structure",
    "students",
]


def school_age_population(
    population: ArrayLike, first_ages: ArrayLike, last_ages: ArrayLike, youngest: int = 0
) -> Floats:
    """Sum people [..., single age], from age `youngest`, to school levels [..., level] [1].

    `first_ages` and `last_ages` are [..., level], and both ages belong to the level.
    """
    people = checked("population", population, age=None)
    ages = number("youngest", youngest, multiple_of=1) + np.arange(people.shape[-1])
    first = checked("first_ages", first_ages, (ages[0], ages[-1]), level=None)
    last = checked("last_ages", last_ages, (ages[0], ages[-1]), level=first.shape[-1])
    common_shape(
        population=people.shape[:-1], first_ages=first.shape[:-1], last_ages=last.shape[:-1]
    )
    for name, age in (("first_ages", first), ("last_ages", last)):
        refuse(name, age, age % 1 != 0, "Give a whole number.")
    refuse("last_ages", last, last < first, "A level cannot end before it begins.")
    inside = (first[..., None] <= ages) & (ages <= last[..., None])
    return (people[..., None, :] * inside).sum(axis=-1)


def students(school_age: ArrayLike, ratios: ArrayLike) -> Floats:
    """Return students of any age, from a level's school-age population and gross ratio [2, 22]."""
    people, gross = checked("school_age", school_age), checked("ratios", ratios, (0, MOST_RATIO))
    common_shape(school_age=people.shape, ratios=gross.shape)
    return people * gross


def by_school_type(students: ArrayLike, shares: ArrayLike) -> Floats:
    """Divide students by `shares` [..., type], as between public and private schools [15]."""
    counts, parts = checked("students", students), checked_shares("shares", shares, type=None)
    common_shape(students=counts.shape, shares=parts.shape[:-1])
    return counts[..., None] * parts


def by_place_of_school(
    urban: ArrayLike, rural: ArrayLike, in_urban_schools: ArrayLike
) -> tuple[Floats, Floats]:
    """Return students in urban and in rural schools, from students by residence [23-25].

    `in_urban_schools` is the share of rural residents whose school is urban.
    """
    town, country = checked("urban", urban), checked("rural", rural)
    share = checked("in_urban_schools", in_urban_schools, SHARE)
    common_shape(urban=town.shape, rural=country.shape, in_urban_schools=share.shape)
    return town + share * country, (1 - share) * country


def change(counts: ArrayLike, axis: int = 0) -> Floats:
    """Return the change from each date on `axis` to the next [6-8, 17, 18]."""
    return np.diff(_along("counts", counts, axis), axis=axis)


def growth_rate(counts: ArrayLike, axis: int = 0, interval: float = STEP) -> Floats:
    """Return growth in per cent a year between dates on `axis`, or NaN beside a zero [12-14]."""
    found = _along("counts", counts, axis)
    logs = np.log(np.where(found > 0, found, np.nan))
    return 100 * np.diff(logs, axis=axis) / number("interval", interval, (0.01, math.inf))


def structure(counts: ArrayLike, axis: int = -1) -> Floats:
    """Return each count's share along `axis`, or NaN if there is nobody [9, 19, 26-33]."""
    found = _along("counts", counts, axis)
    return ratio(found, found.sum(axis=axis, keepdims=True))


def sex_ratio(males: ArrayLike, females: ArrayLike) -> Floats:
    """Return males per 100 females, or NaN if there are no females [10, 11]."""
    boys, girls = checked("males", males), checked("females", females)
    common_shape(males=boys.shape, females=girls.shape)
    return 100 * ratio(boys, girls)


def _along(name: str, counts: ArrayLike, axis: int) -> Floats:
    found = checked(name, counts)
    if axis not in range(-found.ndim, found.ndim):
        raise EdupopError(f"'{name}' has shape {found.shape}, and so no axis {axis}.")
    return found
