"""Turning a source's figures, whose ages and levels may overlap, into blocks that do not."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES, Flags, Floats
from edupop.stages.harmonise.observations import Observation

FIRST_AGE, OPEN_AGE = AGES[ADULTS][0], AGES[-1]
SINGLE_AGES = np.arange(FIRST_AGE, OPEN_AGE + 1)
NOT_STATED = frozenset(EDUCATION)
ROUNDING = 0.005  # of a total, by which its parts may exceed it
# Shares have to be weighted by the UN's population before one is taken from another. The error in
# those weights would swamp a remainder that is a smaller part of the whole than this.
SMALLEST_REMAINDER = 1 / 3

Figures = Mapping[frozenset[str], float]


@dataclass(frozen=True)
class Block:
    """Counts by set of levels for some sexes and ages. No other block has any of them."""

    first: Observation
    cells: Flags  # [sex, single age from 15]
    figures: Figures
    is_remainder: bool = False

    @property
    def total(self) -> float:
        """Return the number of people in the block."""
        return sum(self.figures.values())


def span(figure: Observation) -> tuple[int, int | None]:
    """Return a figure's first age and the first age after it, with all from 100 as one group."""
    if figure.age_from >= OPEN_AGE:
        return OPEN_AGE, None
    return figure.age_from, figure.age_to and min(figure.age_to, OPEN_AGE)


def disjoint_blocks(observations: Sequence[Observation], weights: Floats) -> list[Block]:
    """Return a block for each finest age interval, and for what a wider one has beyond them.

    An interval that starts below 15, or that cuts across a finer one, is not used. Shares become
    counts by `weights`, a population [sex, single age].
    """
    grouped: dict[tuple[str, int, int | None], list[Observation]] = defaultdict(list)
    for figure in observations:
        if figure.age_from >= FIRST_AGE:
            grouped[figure.sex, *span(figure)].append(figure)
    are_shares = any(figure.unit == "share" for figure in observations)
    blocks = [_block(figures, weights if are_shares else None) for figures in grouped.values()]

    chosen: list[Block] = []
    covered = np.zeros(weights.shape, dtype=bool)
    for block in sorted(blocks, key=lambda block: int(block.cells.sum())):
        rest = block.cells & ~covered
        if not rest.any():
            continue
        if (block.cells & covered).any():
            parts = [part for part in chosen if (part.cells & block.cells).any()]
            is_small = weights[rest].sum() < SMALLEST_REMAINDER * weights[block.cells].sum()
            remainder = None if are_shares and is_small else _remainder(block, parts, are_shares)
            if remainder is None:
                continue
            block = replace(block, cells=rest, figures=remainder, is_remainder=True)
        chosen.append(block)
        covered |= rest
    return chosen


def _block(figures: list[Observation], weights: Floats | None) -> Block:
    start, end = span(figures[0])
    sexes = [figures[0].sex in (sex, "both") for sex in SEXES]
    cells = np.outer(sexes, (start <= SINGLE_AGES) & ((end or np.inf) > SINGLE_AGES))
    counts = totals_by_levels(figures)
    total = sum(counts.values())
    scale = weights[cells].sum() / total if weights is not None and total else 1.0
    return Block(figures[0], cells, {levels: scale * x for levels, x in counts.items()})


def totals_by_levels(figures: Sequence[Observation]) -> Figures:
    """Return the sum of the figures for each set of levels. Refuse a negative or missing one."""
    totals: dict[frozenset[str], float] = defaultdict(float)
    for figure in figures:
        if not 0 <= figure.value < np.inf:
            raise figure.error(f"{figure.value} is not a count or a share.")
        totals[frozenset(figure.categories)] += figure.value
    return totals


def _remainder(whole: Block, parts: Sequence[Block], are_shares: bool) -> Figures | None:
    if any(
        (part.cells & ~whole.cells).any() or part.figures.keys() - whole.figures.keys()
        for part in parts
    ):
        return None
    left = {
        levels: count - sum(part.figures.get(levels, 0.0) for part in parts)
        for levels, count in whole.figures.items()
    }
    if min(left.values()) < -ROUNDING * whole.total:
        if are_shares:
            return None
        levels = min(left, key=left.__getitem__)
        raise whole.first.error(
            f"the count for {' or '.join(sorted(levels, key=EDUCATION.index))} is "
            f"{whole.figures[levels]:,.0f}, but the ages within it add up to "
            f"{whole.figures[levels] - left[levels]:,.0f}."
        )
    return {levels: max(count, 0.0) for levels, count in left.items()}


def disjoint_levels(block: Block, donor: Floats) -> tuple[Figures, bool]:
    """Return counts that cover each level once, and whether the `donor` shares [6] were needed.

    A figure whose levels all have finer figures, such as "not stated", is shared out in proportion
    to those. One that only partly overlaps others goes to the levels that they leave short of the
    donor's shares.
    """
    figures = dict(block.figures)
    absent = NOT_STATED.difference(*(levels for levels in figures if levels != NOT_STATED))
    if absent and figures.keys() != {NOT_STATED}:
        raise block.first.error(
            f"no figure covers {min(absent, key=EDUCATION.index)!r}. If the source merges it with "
            "another level, map that label to both."
        )
    if sum(map(len, figures)) == len(EDUCATION):
        return figures, False
    for levels in sorted(figures, key=len, reverse=True):
        others = [other for other in figures if other not in (levels, NOT_STATED)]
        if figures[levels] == 0 and len(levels) > 1 and levels <= frozenset().union(*others):
            del figures[levels]
    for levels in sorted(figures, key=len):
        finer = [other for other in figures if other < levels]
        stated = sum(figures[other] for other in finer)
        if frozenset().union(*finer) == levels and (stated or levels == NOT_STATED):
            extra = figures.pop(levels)
            figures |= {x: figures[x] * (1 + extra / stated) for x in finer if stated}
    if sum(map(len, figures)) == len(EDUCATION):
        return figures, False

    counts = np.zeros(len(EDUCATION))
    for levels in sorted(figures, key=len):
        among = np.array([level in levels for level in EDUCATION])
        wanted = (counts[among].sum() + figures[levels]) * donor[among] / donor[among].sum()
        short = np.maximum(wanted - counts[among], 0)
        counts[among] += figures[levels] * short / max(short.sum(), 1e-300)
    return {frozenset([level]): x for level, x in zip(EDUCATION, counts, strict=True)}, True
