"""Single ages and single calendar years, from a population in five-year groups and steps.

Ages are split by Sprague's formula, and years are filled in along cohort lines. Single ages run
from 0 to 100, the last open.
"""

import math

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import ADULTS, AGES, FINAL_AGE, STEP, Floats

SINGLE_AGES = tuple(range(AGES[-1] + 1))
FIRST_ADULT = AGES[ADULTS][0]
# The age by which half of those who reach a level have done so, from incomplete primary up: six
# years of primary from age 6, two cycles of three, then four. The spread is that of a logistic.
USUAL_AGES, SPREAD = np.array([7, 12, 15, 18, 22]), 1.0
_RAKES = 20
_FLOOR = 1e-6  # of a first guess at a share, so that raking can reach any cell
_FIFTH_DIFFERENCE = np.array([-1, 5, -10, 10, -5, 1])  # weights of six neighbouring groups


def sprague_weights(groups: int) -> Floats:
    """Return the weights [single age, group] of values at the groups' middle ages, 2, 7, 12, ...

    Each age lies on the quartic through five neighbouring points. Away from the ends, Sprague's
    term in the fifth difference joins these curves smoothly.
    """
    weights = np.zeros((STEP * groups, groups))
    for age, row in enumerate(weights):
        position = (age - STEP // 2) / STEP
        before = math.floor(position)
        first = min(max(before - 2, 0), groups - 5)
        points = range(first, first + 5)
        for point in points:
            row[point] = math.prod((position - x) / (point - x) for x in points if x != point)
        if 2 <= before < groups - 3:
            part = position - before
            row[first : first + 6] += _FIFTH_DIFFERENCE * part**3 * (part - 1) * (5 * part - 7) / 24
    return weights


def split_groups(counts: Floats) -> Floats:
    """Split six or more closed five-year groups [..., group] into single ages [..., 5 x group].

    Each group keeps its total. Where uneven groups would give an age fewer than no people, it gets
    none, and the group's other ages are scaled down.
    """
    curve = np.maximum(counts @ sprague_weights(counts.shape[-1]).T, 0).reshape(*counts.shape, STEP)
    return (counts[..., None] * shares_of(curve)).reshape(*counts.shape[:-1], -1)


def in_groups(single: Floats) -> Floats:
    """Return counts by single age, [..., 101], as five-year groups, [..., 21]."""
    return np.add.reduceat(single, AGES, axis=-1)


def by_single_year(people: Floats, base: int = 0, medium: Floats | None = None) -> Floats:
    """Return `people` [..., date, sex, 21 ages, level] in every year, [..., year, sex, 101, level].

    The last axis has one level, or the six levels of education. With six, all children are put in
    the first. `base` is the index of the projection's base year. Given the `medium` population,
    a scenario's single ages equal medium's for as long as their five-year groups are equal.
    """
    dates = by_single_age(people, base, medium)
    years = np.empty((*dates.shape[:-4], STEP * (dates.shape[-4] - 1) + 1, *dates.shape[-3:]))
    years[..., ::STEP, :, :, :] = dates
    for elapsed in range(1, STEP):
        found = between(dates[..., :-1, :, :, :], dates[..., 1:, :, :, :], elapsed)
        years[..., elapsed::STEP, :, :, :] = found
    return years


def by_single_age(people: Floats, base: int = 0, medium: Floats | None = None) -> Floats:
    """Return `people` at the same dates by single age. Every group and level keeps its total."""
    groups = people.sum(axis=-1)
    unborn = _unborn(groups[..., 0], (people if medium is None else medium)[..., 0, :].sum(axis=-1))
    closed = split_groups(np.concatenate([unborn, groups[..., :-1]], axis=-1))
    single = np.concatenate([closed[..., -AGES[-1] :], groups[..., -1:]], axis=-1)
    for date in range(base + 1, groups.shape[-3]):
        older = single[..., date, :, STEP:-1]
        older[...] = _along_cohorts(single[..., date - 1, :, : -STEP - 1], older)
    return single[..., None] if people.shape[-1] == 1 else _by_level(single, people)


def between(start: Floats, end: Floats, elapsed: int) -> Floats:
    """Return the population [..., 101 ages, level] 1 to 4 years after `start`. `end` is 5 after.

    Each cohort's size changes at a constant rate. Shares by education are interpolated linearly:
    along the cohort from age 30, and at a fixed age below that, where people are still at school.
    """
    part, to_come = elapsed / STEP, STEP - elapsed
    before, after = start.sum(axis=-1), end.sum(axis=-1)
    # `first` and `last` are each cohort's size at the two dates, youngest first. Cohorts that are
    # unborn at the start, or in 100+ at the end, change at the rate of their five-year group.
    old = ratio_or_zero(after[..., -1:], before[..., -STEP - 1 :].sum(axis=-1, keepdims=True))
    young = [
        x.sum(axis=-1, keepdims=True) for x in (before[..., :STEP], after[..., STEP : 2 * STEP])
    ]
    young_rate = np.where(young[0] * young[1] > 0, ratio_or_zero(*young), 1)
    first = np.concatenate([after[..., :STEP] * young_rate, before[..., :-1]], axis=-1)
    last = np.concatenate([after[..., :-1], before[..., -STEP - 1 : -1] * old], axis=-1)
    line = (1 - part) * first + part * last
    cohorts = np.where(first * last > 0, first ** (1 - part) * last**part, line)
    open_group = (1 - part) * before[..., -1:] + part * after[..., -1:]
    people = np.concatenate([cohorts[..., to_come:-elapsed], open_group], axis=-1)

    ages = np.array(SINGLE_AGES)
    moves = (ages >= FINAL_AGE) & (ages < AGES[-1])
    was = start[..., ages - elapsed * moves, :]
    will_be = end[..., np.minimum(ages + to_come * moves, AGES[-1]), :]
    # A cohort that is empty at one date takes the other's shares, and at both, those of ages 30+.
    shares = (1 - part) * shares_of(was, 0.0) + part * shares_of(will_be, 0.0)
    fallback = shares_of((start + end)[..., FINAL_AGE:, :].sum(axis=-2, keepdims=True))
    fallback = np.where(ages[:, None] < FIRST_ADULT, np.eye(start.shape[-1])[0], fallback)
    return people[..., None] * shares_of(shares, fallback)


def _unborn(youngest: Floats, medium: Floats) -> Floats:
    """Return the next two five-year cohorts to be born, the later first, [..., date, sex, 2].

    Sprague's formula is least exact in the end groups, so these go in front of ages 0-4. They stand
    to the `youngest` group [..., date, sex] as they do in `medium`. A single date has none.
    """
    dates = youngest.shape[-2]
    later = np.minimum(np.arange(dates)[:, None] + np.array([2, 1] * (dates > 1), int), dates - 1)
    return medium[..., later, :].swapaxes(-1, -2) * ratio_or_zero(youngest, medium)[..., None]


def _along_cohorts(earlier: Floats, smooth: Floats) -> Floats:
    """Return single ages as near to `smooth` as the same cohorts, five years `earlier`, allow.

    No cohort may grow while its five-year group shrinks, or shrink while it grows.
    """
    was, aim = (x.reshape(*x.shape[:-1], -1, STEP) for x in (earlier, smooth))
    total = aim.sum(axis=-1, keepdims=True)
    kept = total * shares_of(was)
    room, move = kept - was, aim - kept
    crosses = (room * move <= 0) & (np.abs(move) > np.abs(room))
    weight = np.where(crosses, ratio_or_zero(np.abs(room), np.abs(move)), 1)
    return np.maximum(kept + weight.min(axis=-1, keepdims=True) * move, 0).reshape(smooth.shape)


def _by_level(single: Floats, people: Floats) -> Floats:
    """Divide `single` [..., 101] among the levels of `people` [..., 21, level]."""
    groups, ages = people[..., ADULTS.start : -1, :], np.arange(FIRST_ADULT, AGES[-1])
    totals = single[..., ages].reshape(*groups.shape[:-1], STEP, 1)
    # A first guess, which is then raked: cohorts' final attainment is linear between the groups'
    # middle ages, and the young have reached the part `so_far` of theirs.
    so_far = 1 / (1 + np.exp((USUAL_AGES - ages[:, None] - 0.5) / SPREAD))
    final = at_least(shares_of(groups)) / so_far.reshape(-1, STEP, len(USUAL_AGES)).mean(axis=1)
    middles = ages[STEP // 2 :: STEP]
    lines = np.transpose([np.interp(ages, middles, x) for x in np.eye(len(middles))])
    guess = from_at_least(so_far * (lines @ np.minimum(final, 1))) + _FLOOR
    cells = guess.reshape(*totals.shape[:-1], -1) * totals
    for _ in range(_RAKES):
        cells *= ratio_or_zero(groups, np.einsum("...ae->...e", cells))[..., None, :]
        cells *= ratio_or_zero(totals, np.einsum("...e->...", cells)[..., None])
    cells = _meeting(cells, totals, groups[..., None, :])
    found = np.zeros((*single.shape, people.shape[-1]))
    found[..., :FIRST_ADULT, 0] = single[..., :FIRST_ADULT]
    found[..., ages, :] = cells.reshape(*single.shape[:-1], len(ages), -1)
    found[..., -1, :] = people[..., -1, :]
    return found


def _meeting(cells: Floats, by_age: Floats, by_level: Floats) -> Floats:
    """Return raked `cells` [..., age, level] that meet both margins exactly, with none negative.

    Any level's excess is taken off, and shared among the ages and levels that are then short.
    """
    cells = cells * np.minimum(ratio_or_zero(by_level, cells.sum(axis=-2, keepdims=True)), 1)
    ages = np.maximum(by_age - cells.sum(axis=-1, keepdims=True), 0)
    levels = np.maximum(by_level - cells.sum(axis=-2, keepdims=True), 0)
    return cells + levels * ratio_or_zero(ages, ages.sum(axis=-2, keepdims=True))
