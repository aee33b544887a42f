"""Quantiles over draws, some of which may lie beyond what can be measured."""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.stages.probabilistic.settings import INDICATORS

# Where people live very long, 15 years are still left at 100, and the median person has more
# years left than anyone had in the base year. Such draws have no value, but they do have a rank.
# Leaving them out would narrow the intervals.
_RANK_OF_MISSING = {
    "old_age_threshold": np.inf,
    "prospective_proportion_old": -np.inf,
    "prospective_old_age_dependency_ratio": -np.inf,
    "prospective_median_age": -np.inf,
}


def ranked(values: Floats) -> Floats:
    """[indicator, year, draw], with infinities for the missing values whose rank is known."""
    fill = np.array([_RANK_OF_MISSING.get(name, np.nan) for name in INDICATORS])
    return np.where(np.isnan(values), fill[:, None, None], values)


def quantiles(values: Floats, levels: Sequence[float]) -> Floats:
    """Along the last axis, as by `np.quantile`. One that falls among infinite draws is NaN.

    Sorting once is several times faster than that function.
    """
    if not (draws := values.shape[-1]):
        return np.full((*values.shape[:-1], len(levels)), np.nan)
    ordered, position = np.sort(values), np.array(levels) * (draws - 1)
    low, high = (ordered[..., side(position).astype(int)] for side in (np.floor, np.ceil))
    known = np.isfinite(low) & np.isfinite(high) & ~np.isnan(ordered[..., -1:])
    low, high = np.where(known, low, np.nan), np.where(known, high, np.nan)
    return low + position % 1 * (high - low)
