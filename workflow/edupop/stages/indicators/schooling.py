"""Attainment shares and mean years of schooling.

`population` is [..., 21 ages, 6 levels]. Years of schooling add up over countries and sexes:

    years = years_by_level(durations)[:, :, None]  # [country, year, 1, age, education]
    mean_years_schooling(population, years, 25)  # [country, year, sex]
    school_years(population, years, 25).sum(axis=0) / adults(population, 25).sum(axis=0)  # world

`tabulation.by_year_and_age` gives an edition's durations, from its table schooling/durations.
"""

import numpy as np

from edupop.foundations.dimensions import AGES, Floats
from edupop.stages.indicators.ages import ratio

__all__ = ["adults", "attainment_shares", "mean_years_schooling", "school_years", "years_by_level"]

# Primary, lower and upper secondary, where a country's own are not known. This is edupop's
# assumption, as are the two below.
ASSUMED_DURATIONS = (6.0, 3.0, 3.0)
POST_SECONDARY_YEARS = 4.0
PART_OF_PRIMARY = 0.5  # that those with incomplete primary education have attended


def years_by_level(durations: Floats, post_secondary: float = POST_SECONDARY_YEARS) -> Floats:
    """Return the years of schooling of each level, [..., 6], from the three cycles [..., 3]."""
    ends = np.cumsum(durations, axis=-1)
    started = ends[..., :1] * [0, PART_OF_PRIMARY]
    return np.concatenate([started, ends, ends[..., -1:] + post_secondary], axis=-1)


def adults(population: Floats, from_age: int) -> Floats:
    """Return the number of people of that age or more."""
    return np.einsum("...ae->...", population[..., AGES.index(from_age) :, :])


def attainment_shares(population: Floats, from_age: int) -> Floats:
    """Return each level's share of those of that age or more, [..., 6]."""
    by_level = np.einsum("...ae->...e", population[..., AGES.index(from_age) :, :])
    return ratio(by_level, by_level.sum(axis=-1, keepdims=True))


def school_years(population: Floats, years: Floats, from_age: int) -> Floats:
    """Return the total years of schooling of those of that age or more.

    `years` is [6], or [..., 21 or 1, 6] with leading axes that broadcast against the population's.
    """
    older = slice(AGES.index(from_age), None)
    years = np.broadcast_to(years, (*years.shape[:-2], *population.shape[-2:]))
    return np.einsum("...ae,...ae->...", population[..., older, :], years[..., older, :])


def mean_years_schooling(population: Floats, years: Floats, from_age: int = 25) -> Floats:
    """Return the mean years of schooling from that age. `years` is as for `school_years`."""
    return ratio(school_years(population, years, from_age), adults(population, from_age))
