"""A country's curve of schooling over cohorts: the shares that it predicts, and its prior.

A curve is an array [threshold, 45]. For each sex and each five-year cohort, by its age in the base
year, it holds the probit of the share who end their schooling with at least that level. Its last
three entries move the part of that share which is reached by ages 15-19, 20-24 and 25-29, in
probits from the usual timing.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import block_diag
from scipy.special import ndtr, ndtri

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.cohorts import FINAL
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    FINAL_AGE,
    SEXES,
    STEP,
    Flags,
    Floats,
    Labels,
)
from edupop.foundations.geography import Geography
from edupop.stages.base.settings import Smoothness
from edupop.stages.harmonise.blocks import FIRST_AGE
from edupop.stages.harmonise.library import COHORT_PACE

THRESHOLDS = len(EDUCATION) - 1
COHORTS = len(SEXES) * len(AGES)  # the entries of a curve before those of the timing
SIZE = COHORTS + FINAL
TIMING_RANGE = (0.01, 0.995)  # so that a country can depart from a usual timing of 0 or 1
_EDGE = 1e-7
CENTRE = 45  # the age in the base year about which a curve or an error tilts
# Round probits at ages 30-34, from which the first round of fitting starts
_START = np.array([1.5, 1.0, 0.5, 0.0, -1.0])
_TIMING_CORRELATION = 0.6  # between next ages, and next levels
_OPPOSITE = np.array([[1, -1], [-1, 1]])


def score(share: Floats) -> Floats:
    """Return the probit of a predicted share, which unlike a source's has not been rounded."""
    return ndtri(np.clip(share, _EDGE, 1 - _EDGE))


def density(probits: Floats) -> Floats:
    """Return the normal density: the change in a share for a change of one probit."""
    return np.exp(-(np.clip(probits, -5, 5) ** 2) / 2) / np.sqrt(2 * np.pi)


def final_probits(curves: Floats) -> Floats:
    """Return the cohorts of curves [..., threshold, 45] as [..., sex, cohort, threshold]."""
    cohorts = np.moveaxis(curves[..., :COHORTS], -2, -1)
    return cohorts.reshape(*curves.shape[:-2], len(SEXES), len(AGES), THRESHOLDS)


@dataclass(frozen=True)
class Parts:
    """Readings taken apart into pieces of one sex, cohort and age group. All are [piece]."""

    reading: Labels  # in rising order
    sex: Labels
    cohort: Labels  # a position in AGES
    age: Labels  # a position in AGES[ADULTS]
    weight: Floats  # which add up to one for each reading

    def of(self, readings: slice) -> "Parts":
        """Return the pieces of a run of readings, which are then numbered from zero."""
        rows = slice(*np.searchsorted(self.reading, [readings.start, readings.stop]))
        others = (self.sex, self.cohort, self.age, self.weight)
        return Parts(self.reading[rows] - readings.start, *(x[rows] for x in others))

    def sum(self, values: Floats) -> Floats:
        """Return each reading's weighted sum of `values` [piece, threshold]."""
        starts = np.flatnonzero(np.diff(self.reading, prepend=-1))
        return np.add.reduceat(self.weight[:, None] * values, starts)


def parts_of(keys: pd.DataFrame, people: Floats, base_year: int) -> Parts:
    """Return the pieces of these readings, weighted by `people` [reading, sex, age].

    A year between the multiples of five shares each age group between two cohorts. Part of an age
    group, such as 18-19, lies between its own group and the next in the same way.
    """
    starts = np.array(AGES[ADULTS])
    first = np.maximum(keys["age_from"].to_numpy()[:, None], starts)
    end = np.minimum(keys["age_to"].to_numpy()[:, None], starts + STEP)
    has_sex = np.stack([keys["sex"].isin([sex, "both"]) for sex in SEXES], axis=1)
    reading, sex, group = np.nonzero(has_sex[:, :, None] & (end > first)[:, None])
    first, end = first[reading, group], end[reading, group]
    weight = (end - first) * np.maximum(people[reading, sex, group], 1e-9)
    weight /= np.bincount(reading, weight)[reading]

    start = (first + end - STEP) / 2
    in_base_year = start + base_year - keys["year"].to_numpy()[reading]
    cohort, of_cohort = _between(in_base_year / STEP, len(AGES))
    age, of_age = _between((start - FIRST_AGE) / STEP, len(starts))
    weights = weight[:, None, None] * of_cohort[:, :, None] * of_age[:, None]
    piece, one, other = np.nonzero(weights)
    return Parts(
        reading[piece], sex[piece], cohort[piece, one], age[piece, other], weights[weights > 0]
    )


def _between(position: Floats, size: int) -> tuple[Labels, Floats]:
    """Return the two grid points around each position and their weights, [position, 2]."""
    position = np.clip(position, 0, size - 1)
    lower = np.minimum(position.astype(int), size - 2)
    return np.c_[lower, lower + 1], np.c_[lower + 1 - position, position - lower]


def _base_cells() -> Parts:
    sex, age = np.indices((len(SEXES), len(AGES[ADULTS]))).reshape(2, -1)
    return Parts(np.arange(len(sex)), sex, age + ADULTS.start, age, np.ones(len(sex)))


BASE_CELLS = _base_cells()  # each sex and adult age group of the base year


def predict(curve: Floats, parts: Parts, timing: Floats, survival: Floats) -> tuple[Floats, Floats]:
    """Return the readings' probits [reading, threshold], and their slopes [threshold, reading, 45].

    `timing` is the usual part of a final share that is reached at 15-29, [3 ages, threshold], and
    `survival` the survivors of those aged 30-34, [sex, age from 15, education]. A slope is the
    change in a reading for a change in one entry of the curve.
    """
    # Pieces of the same sex, cohort and age recur in many surveys, and are worked out once.
    ages, final = survival.shape[1], curve.T[:COHORTS]
    entry, is_young = parts.sex * len(AGES) + parts.cohort, parts.age < FINAL
    distinct, piece = np.unique(entry * ages + parts.age, return_inverse=True)
    cohort, age = np.divmod(distinct, ages)
    shares = from_at_least(ndtr(final))
    survivors = shares_of(shares[cohort] * survival[cohort // len(AGES), age])
    alive = final[cohort] + score(at_least(survivors)) - score(at_least(shares))[cohort]
    so_far = ndtri(np.clip(timing, *TIMING_RANGE)) + curve.T[COHORTS:]
    reached = ndtr(alive)
    done = np.vstack([ndtr(so_far), np.ones(THRESHOLDS)])[np.minimum(age, FINAL)]
    predicted = score(parts.sum((reached * done)[piece]))

    by_share = parts.weight[:, None] / density(predicted)[parts.reading]
    by_cohort = by_share * (done * density(alive))[piece]
    by_timing = by_share[is_young] * reached[piece[is_young]] * density(so_far)[parts.age[is_young]]
    row = SIZE * parts.reading
    cells = np.concatenate([row + entry, (row + COHORTS + parts.age)[is_young]])
    slopes = [
        np.bincount(cells, x, SIZE * len(predicted)) for x in np.vstack([by_cohort, by_timing]).T
    ]
    return predicted, np.reshape(slopes, (THRESHOLDS, len(predicted), SIZE))


def uncrossed(probits: Floats, variance: Floats, apart: float = 0.0) -> Floats:
    """Return probits [..., threshold] that never rise with the level.

    Where two thresholds cross, the one with the larger variance is moved past the other, by `apart`
    of its standard error if there is room. A well measured share thus stays as it is.
    """
    result, positions = probits.copy(), np.arange(THRESHOLDS)
    floor, ceiling = np.full(probits.shape, -np.inf), np.full(probits.shape, np.inf)
    for turn in np.moveaxis(np.argsort(variance, axis=-1)[..., None], -2, 0):
        room = np.minimum(apart * np.sqrt(variance), (ceiling - floor) / 2)
        placed = np.take_along_axis(np.clip(probits, floor + room, ceiling - room), turn, axis=-1)
        np.put_along_axis(result, turn, placed, axis=-1)
        floor = np.where(positions < turn, np.maximum(floor, placed), floor)
        ceiling = np.where(positions > turn, np.minimum(ceiling, placed), ceiling)
    return result


def starting_curve() -> Floats:
    """Return a straight curve at the world's usual pace, [threshold, 45]."""
    cohorts = _START - COHORT_PACE[:, None] * (np.array(AGES)[:, None] - FINAL_AGE)
    return np.vstack([cohorts.reshape(COHORTS, THRESHOLDS), np.zeros((FINAL, THRESHOLDS))]).T


def neighbours_curves(curves: Floats, known: Flags, geography: Geography) -> Floats:
    """Return for each country the mean curve of the others in its sub-region.

    `known` says which entries of `curves` a country can lend. The region's mean counts as one more
    neighbour, and the world's as one more in the region.
    """
    others, lent = ~np.eye(len(known), dtype=bool), known.reshape(len(known), -1).astype(float)
    flat, mean = lent * curves.reshape(lent.shape), starting_curve().ravel()
    regions = np.array([(x.region, x.subregion) for x in geography.countries]).T
    for members in (others, *(others & (names[:, None] == names) for names in regions)):
        mean = (members @ flat + mean) / (members @ lent + 1)
    return mean.reshape(curves.shape)


def precision_of(smoothness: Smoothness) -> Floats:
    """Return the inverse covariance of a curve about its neighbours', [5 * 45, 5 * 45]."""
    ages = np.array(AGES, dtype=float)
    decades = (ages - CENTRE) / 10
    shape = smoothness.slope**2 * np.outer(decades, decades)
    shape += smoothness.bend**2 * _matern(np.abs(ages[:, None] - ages) / smoothness.bend_years)
    shape += smoothness.level**2 + smoothness.cohort**2 * np.eye(len(ages))
    sexes = np.ones((len(SEXES), len(SEXES))) + (smoothness.sex / 2) ** 2 * _OPPOSITE
    cohorts = block_diag(np.kron(sexes, shape), np.zeros((FINAL, FINAL)))
    timing = block_diag(np.zeros((COHORTS, COHORTS)), _falling(FINAL, _TIMING_CORRELATION))
    covariance = np.kron(_falling(THRESHOLDS, smoothness.across_levels), cohorts)
    covariance += smoothness.timing**2 * np.kron(_falling(THRESHOLDS, _TIMING_CORRELATION), timing)
    return np.linalg.inv(covariance)


def _matern(distance: Floats) -> Floats:
    """Return the Matérn correlation of order 3/2, whose curves have a slope but may turn."""
    return (1 + np.sqrt(3) * distance) * np.exp(-np.sqrt(3) * distance)


def _falling(size: int, correlation: float) -> Floats:
    return correlation ** np.abs(np.arange(size)[:, None] - np.arange(size))
