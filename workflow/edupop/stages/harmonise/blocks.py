"""Removing the overlaps between a source's ages, and between its levels (KC et al. 2013, 2.5).

A block holds the observations of one survey, sex and age interval. A cell is one sex and single
year of age. Afterwards each cell belongs to at most one block, which counts each level once.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES, Flags, Floats, Labels
from edupop.stages.harmonise.observations import (
    SURVEY,
    age_limits,
    error_at,
    level_sets,
    numbered,
    sum_by_set,
)

FIRST_AGE, OPEN_AGE = AGES[ADULTS][0], AGES[-1]
SINGLE_AGES = np.arange(FIRST_AGE, OPEN_AGE + 1)
ROUNDING = 0.005  # of a total, by which its parts may exceed it
# Shares have to be weighted by the UN's population before one is taken from another. The error in
# those weights would swamp a remainder that is a smaller part of the whole than this.
SMALLEST_REMAINDER = 1 / 3
# "Schooled, at a level that is not known" counts as "not stated" up to this part of the people.
FEW = 0.01
NOT_STATED = -1  # its place among the sets of levels


@dataclass(frozen=True)
class Blocks:
    """The blocks of some observations. Surveys and blocks are numbered as they first appear."""

    number: Labels  # [observation]: its block
    sets: Flags  # [set, education]: the sets of levels that the source's labels stand for
    first: pd.DataFrame  # each block's first observation, with its `age_from` and `age_to`
    survey: Labels  # [block]
    is_share: Flags  # [block]
    is_observed: Flags  # [block, education]: whether the level has an observed figure of its own
    has_set: Flags  # [block, set]: whether there is a figure, which may be zero
    values: Floats  # [block, set]: the figures as given
    cells: Flags  # [block, sex, single age from 15]: the cells for which the block is used
    counts: Floats  # [block, set]: the people in those cells
    is_remainder: Flags  # [block]: whether narrower blocks have been taken from it

    @property
    def is_used(self) -> Flags:
        """Return which blocks have any cells, [block]."""
        return self.cells.sum(axis=(1, 2)) > 0


def blocks_of(observations: pd.DataFrame, weights: Floats | None = None) -> Blocks:
    """Return the blocks, of which the narrowest are used whole, and wider ones for what is left.

    An interval that starts below 15, or that cuts across a narrower one, is not used. Shares become
    counts by `weights`, a population [survey, sex, single age from 15], which is even by default.
    """
    _check(observations)
    start, end = age_limits(observations["ages"])
    end = np.where((start >= OPEN_AGE) | np.isinf(end), np.inf, np.minimum(end, OPEN_AGE))
    rows = observations.assign(age_from=np.minimum(start, OPEN_AGE), age_to=end)
    number, firsts = numbered(rows, [*SURVEY, "sex", "age_from", "age_to"])
    first = rows.iloc[firsts]
    survey = numbered(first, SURVEY)[0]
    which, sets = level_sets(rows["categories"])
    by_set = partial(sum_by_set, number, which, sets)
    values = by_set(rows["value"])
    is_own, is_shared = _own_or_shared(rows, sets[which], values.sum(axis=1)[number])
    cells = cells_of(first, SINGLE_AGES)
    cells[first["age_from"] < FIRST_AGE] = False
    people = np.where(cells, 1.0 if weights is None else weights[survey], 0.0)
    is_share = np.bincount(survey, first["unit"] == "share")[survey] > 0
    weighted = shares_of(values, 0) * people.sum(axis=(1, 2))[:, None]
    blocks = Blocks(
        number,
        sets,
        first,
        survey,
        is_share,
        is_observed=(by_set(is_own) @ sets > 0) & (by_set(is_shared) @ sets == 0),
        has_set=by_set(1) > 0,
        values=values,
        cells=cells,
        counts=np.where(is_share[:, None], weighted, values),
        is_remainder=np.zeros_like(is_share),
    )
    _keep_remainders(blocks, people)
    return blocks


def _own_or_shared(rows: pd.DataFrame, levels: Flags, total: Floats) -> tuple[Flags, Flags]:
    """Return which figures observe one level, and which hold people whose level is in doubt.

    `levels` are those of each figure, [figure, education], and `total` is the sum of its block.
    """
    size, is_observed = levels.sum(axis=1), (rows["method"] == "observed").to_numpy()
    is_any_schooling = levels[:, 1:].all(axis=1)
    has_people = rows["value"].to_numpy() > FEW * total * is_any_schooling
    is_shared = np.where(size == 1, ~is_observed, has_people & (size < len(EDUCATION)))
    return (size == 1) & is_observed, is_shared


def _check(observations: pd.DataFrame) -> None:
    value = observations["value"]
    for row in np.flatnonzero(~value.between(0, np.inf, inclusive="left")):
        raise error_at(observations.iloc[row], f"{value.iloc[row]:g} is not a count or a share.")
    for row in np.flatnonzero(~observations["sex"].isin([*SEXES, "both"])):
        raise error_at(observations.iloc[row], "the sex must be female, male or both.")


def cells_of(groups: pd.DataFrame, ages: Labels) -> Flags:
    """Return the cells [group, sex, age] of rows that have a `sex`, `age_from` and `age_to`."""
    has_sex = np.stack([groups["sex"].isin([sex, "both"]) for sex in SEXES], axis=1)
    start, end = (groups[name].to_numpy()[:, None] for name in ("age_from", "age_to"))
    return has_sex[:, :, None] & ((start <= ages) & (ages < end))[:, None]


def count_own_cells(cells: Flags, survey: Labels) -> Labels:
    """Return how many of each group's cells [group, sex, age] no narrower group of its survey has.

    Of two groups that are as wide, the earlier counts as the narrower.
    """
    group, cell = np.divmod(np.flatnonzero(cells), width := cells.shape[1] * cells.shape[2])
    cell += survey[group] * width
    rank = np.bincount(group)[group] * len(cells) + group
    narrowest = np.full(cell.max(initial=0) + 1, rank.max(initial=0))
    np.minimum.at(narrowest, cell, rank)
    return np.bincount(group[rank == narrowest[cell]], minlength=len(cells))


def _keep_remainders(blocks: Blocks, people: Floats) -> None:
    """Cut each block that overlaps narrower ones to what those leave, or else to no cells.

    This changes the arrays of `blocks`. `people` are the weights of their cells, [block, sex, age].
    """
    cells, counts, size = blocks.cells, blocks.counts, blocks.cells.sum(axis=(1, 2))
    wide = np.flatnonzero(count_own_cells(cells, blocks.survey) < size)
    wide = wide[np.argsort(size[wide], kind="stable")]
    in_survey = blocks.first.groupby(blocks.survey).indices
    wholes, cells[wide] = cells[wide], False
    for block, whole in zip(wide, wholes, strict=True):
        others = in_survey[blocks.survey[block]]
        parts = others[(cells[others] & whole).any(axis=(1, 2))]
        taken = cells[parts].any(axis=0)
        rest, left = whole & ~taken, counts[block] - counts[parts].sum(axis=0)
        other_labels = (blocks.has_set[parts] & ~blocks.has_set[block]).any()
        if not rest.any() or (taken & ~whole).any() or other_labels:
            continue
        is_negative = left.min() < -ROUNDING * counts[block].sum()
        is_small = people[block, rest].sum() < SMALLEST_REMAINDER * people[block].sum()
        if blocks.is_share[block] and (is_negative or is_small):
            continue
        if is_negative:
            levels, count = np.array(EDUCATION)[blocks.sets[left.argmin()]], counts[block]
            raise error_at(
                blocks.first.iloc[block],
                f"the count for {' or '.join(levels)} is {count[left.argmin()]:,.0f}, but the ages "
                f"within it add up to {count[left.argmin()] - left.min():,.0f}.",
            )
        cells[block], counts[block] = rest, np.maximum(left, 0)
        blocks.is_remainder[block] = parts.size > 0


@dataclass(frozen=True)
class Margins:
    """Each block's people in sets of levels that do not overlap."""

    merged: Flags  # [block, education, education]: whether the two levels are in one set
    shares: Floats  # [block, education]: the share of the set that holds the level
    people: Floats  # [block]
    is_stated: Flags  # [block]: whether it is used, and has any figure besides "not stated"
    is_exact: Flags  # [block]: whether the source's figures alone give all six levels


def margins_of(blocks: Blocks, donor: Floats) -> Margins:
    """Return counts that cover each level once. `donor` is the donor's people, [block, education].

    A figure whose levels all have finer figures, such as "not stated", is shared out in proportion
    to those. One that only partly overlaps others goes to the levels that they leave short of the
    donor's shares.
    """
    sets, size = blocks.sets, blocks.sets.sum(axis=1)
    is_stated = blocks.is_used & blocks.has_set[:, :NOT_STATED].any(axis=1)
    has_set, counts = blocks.has_set & is_stated[:, None], blocks.counts * is_stated[:, None]
    covered = has_set[:, :NOT_STATED] @ sets[:NOT_STATED]
    for block, level in np.argwhere(is_stated[:, None] & ~covered):
        raise error_at(
            blocks.first.iloc[block],
            f"no figure covers {EDUCATION[level]!r}. If the source merges it with another level, "
            "map that label to both.",
        )

    # An empty label is dropped if others cover its levels.
    several = np.flatnonzero(size > 1)
    for one in several[np.argsort(-size[several], kind="stable")]:
        others = (size < len(EDUCATION)) & (np.arange(len(sets)) != one)
        is_needless = ((has_set & others) @ sets)[:, sets[one]].all(axis=1)
        has_set[is_needless & (counts[:, one] == 0), one] = False
    # A label is shared out if finer ones cover its levels.
    for one in several:
        finer = has_set & (sets <= sets[one]).all(axis=1) & (size < size[one])
        stated = counts * finer
        is_shared = ((finer @ sets) == sets[one]).all(axis=1)
        is_shared &= stated.any(axis=1) | sets[one].all()
        counts += (is_shared * counts[:, one])[:, None] * shares_of(stated, 0)
        has_set[is_shared, one], counts[is_shared, one] = False, 0

    # Where labels still overlap, the donor helps to divide all of them into single levels.
    overlap = has_set @ size > len(EDUCATION)
    by_level = counts[overlap, : len(EDUCATION)]
    for one in several:
        count, among = counts[overlap, one, None], sets[one]
        total = by_level[:, among].sum(axis=1, keepdims=True) + count
        short = total * shares_of(donor[overlap][:, among]) - by_level[:, among]
        by_level[:, among] += count * shares_of(np.maximum(short, 0), 0)
    counts[overlap], has_set[overlap] = 0, size == 1
    counts[overlap, : len(EDUCATION)] = by_level

    holder = (has_set[:, :, None] & sets).argmax(axis=1)
    return Margins(
        merged=holder[:, :, None] == holder[:, None],
        shares=np.take_along_axis(shares_of(counts, 0), holder, axis=1),
        people=counts.sum(axis=1),
        is_stated=is_stated,
        is_exact=has_set[:, : len(EDUCATION)].all(axis=1) & ~overlap,
    )
