"""The account of what became of each figure of a source, which `edupop harmonise` prints.

Readers log their part of it to `ACCOUNT`.
"""

import io
import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import ADULTS, AGES, SEXES, STEP, Flags, Floats
from edupop.foundations.errors import some
from edupop.stages.harmonise.blocks import FIRST_AGE, OPEN_AGE, ROUNDING, Blocks, blocks_of
from edupop.stages.harmonise.observations import age_interval, error_at

if TYPE_CHECKING:  # SciPy is slow to import, and the readers do not need it
    from edupop.stages.harmonise.fit import Attainment

ACCOUNT = logging.getLogger("edupop.account")

USED = "used"
SUMS = "shown to be sums of others"
MEANS = "shares that lie between those of their parts, which are used"
CHILDREN = "of ages under 15, which are not used"
DIFFERENT = "NOT USED: they differ from their parts, which are used"
COVERED = "not used: other groups, which cut across them, cover all their ages"
WITH_CHILDREN = "NOT USED: they include ages under 15"
ACROSS = "NOT USED: they cut across other groups, or leave too little beyond them"

Group = tuple[str, int, int | None]  # sex, first age, and first age after it


@contextmanager
def collected() -> Iterator[io.StringIO]:
    """Collect all that the readers log, and yield it as text. Otherwise only warnings show."""
    handler, level = logging.StreamHandler(text := io.StringIO()), ACCOUNT.level
    ACCOUNT.addHandler(handler)
    ACCOUNT.setLevel(logging.INFO)
    try:
        yield text
    finally:
        ACCOUNT.removeHandler(handler)
        ACCOUNT.setLevel(level)


def fates(observations: pd.DataFrame, weights: Floats | None = None) -> pd.Series:
    """Return what becomes of each observation, such as `USED`. `weights` are as in `blocks_of`."""
    blocks = blocks_of(observations, weights)
    fate = np.where(blocks.first["age_to"] <= FIRST_AGE, CHILDREN, USED).astype(object)
    is_unused = (fate == USED) & ~blocks.is_used
    spans = blocks.first[["sex", "age_from", "age_to"]].itertuples(index=False)
    groups = [(sex, start, None if end == np.inf else int(end)) for sex, start, end in spans]
    for survey in blocks.first.groupby(blocks.survey).indices.values():
        own = {groups[block]: block for block in survey}
        for block in survey[is_unused[survey]]:
            fate[block] = _why_unused(blocks, groups[block], own)
    return pd.Series(fate[blocks.number], observations.index)


def _why_unused(blocks: Blocks, group: Group, survey: dict[Group, int]) -> str:
    """Return the fate of a group that is not used. `survey` has the block of each group."""
    block, cells = survey[group], _cells(group)
    parts = finest(x for x in survey if x != group and (_cells(x) <= cells).all())
    adults, is_share = cells[:, FIRST_AGE:], blocks.is_share[block]
    is_whole = sum(_cells(x)[:, FIRST_AGE:].sum() for x in parts) == adults.sum()
    if parts and (is_whole or not is_share):
        own, others = blocks.values[block], blocks.values[[survey[x] for x in parts]]
        low, high = (others.min(axis=0), others.max(axis=0)) if is_share else [sum(others)] * 2
        agrees = np.abs(own - np.clip(own, low, high)) <= ROUNDING * own.sum()
        if agrees[blocks.has_set[block]].all():
            return MEANS if is_share else SUMS
    if group[1] < FIRST_AGE:
        return WITH_CHILDREN
    if is_whole:
        return DIFFERENT
    return ACROSS if (adults > blocks.cells[list(survey.values())].any(axis=0)).any() else COVERED


def refuse_lost_ages(observations: pd.DataFrame, mapping_file: str) -> None:
    """Refuse counts that cut across other ages, if no other figure has some of their people."""
    counts = observations[observations["unit"] != "share"]
    for row in np.flatnonzero(fates(counts) == ACROSS):
        raise error_at(
            counts.iloc[row],
            "these ages cut across another group, so that some of their people would be lost. "
            f"Correct the label, or say in 'ages' of {mapping_file} what it means or that it is "
            "ignored.",
        )


def finest(groups: Iterable[Group]) -> list[Group]:
    """Return the narrowest of the groups that do not overlap each other."""
    chosen, taken = [], np.zeros((len(SEXES), OPEN_AGE + 1), dtype=bool)
    for group in sorted(groups, key=lambda group: np.count_nonzero(_cells(group))):
        if not (taken & _cells(group)).any():
            chosen.append(group)
            taken |= _cells(group)
    return chosen


@cache
def _cells(group: Group) -> Flags:
    """Return the sexes and ages of a group, [sex, single age from 0]."""
    (sex, start, end), ages = group, np.arange(OPEN_AGE + 1)
    has_age = (min(start, OPEN_AGE) <= ages) & ((end or np.inf) > ages)
    return np.outer([sex in (each, "both") for each in SEXES], has_age)


def lines(observations: pd.DataFrame, weights: Floats, fitted: "Attainment") -> Iterator[str]:
    """Yield for each survey the fates of its figures, and the ages that its donor had to supply."""
    rows = observations.assign(fate=fates(observations, weights))
    sizes = rows.groupby(["iso3", "year", "fate", "sex", "ages"], sort=False).size()
    found: dict[tuple[str, int], dict[str, list[Group]]] = defaultdict(lambda: defaultdict(list))
    for (iso3, year, fate, sex, ages), size in zip(sizes.index, sizes, strict=True):
        found[iso3, year][fate] += [(sex, *age_interval(ages))] * size

    described = zip(found.items(), fitted.method, fitted.surveys["donor"], strict=True)
    for ((iso3, year), by_fate), methods, donor in described:
        yield f"{iso3} {year}: {sum(map(len, by_fate.values())):,} figures by sex, age and label"
        for fate, groups in sorted(by_fate.items(), key=lambda x: x[0] != USED):
            yield f"{len(groups):>9,} {fate} ({describe(groups, joined=fate in (USED, CHILDREN))})"
        for method in ("extrapolated", "imputed"):
            cells = [(SEXES[x], AGES[ADULTS][y]) for x, y in np.argwhere(methods[..., 0] == method)]
            if ages := describe((x, y, y + STEP if y < OPEN_AGE else None) for x, y in cells):
                yield f"{'':9} {method}, with {donor}: {ages}"


def describe(groups: Iterable[Group], *, joined: bool = True) -> str:
    """Return sexes and ages as in 'female 15-24, 65+; male 65+'. Neighbours may be `joined`."""
    runs: dict[str, list[tuple[int, int | None]]] = defaultdict(list)
    for sex, start, end in sorted(set(groups), key=lambda x: (x[0], x[1], x[2] or np.inf)):
        if joined and runs[sex] and (last := runs[sex][-1][1] or np.inf) >= start:
            start, before = runs[sex].pop()
            end = end if (end or np.inf) > last else before
        runs[sex].append((start, end))
    texts = {
        sex: [f"{a}+" if b is None else f"{a}-{b - 1}" if b > a + 1 else f"{a}" for a, b in ages]
        for sex, ages in runs.items()
    }
    return "; ".join(f"{sex} {some(ages, 6)}" for sex, ages in texts.items())
