"""Counts and curves at fractional ages.

`people` is [..., 21] by five-year age, and a curve is [..., 22] at the life table's exact ages.
Both are linear between those ages. An age or a level broadcasts against the leading axes.
Large arrays are fastest in Fortran order.
"""

import numpy as np

from edupop.foundations.demography.life_table import cumulative
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES, STEP, Floats, Labels

__all__ = ["age_at", "aged", "median_age", "ratio", "value_at"]

Age = Floats | float
_EXACT_AGES = np.array(LIFE_TABLE_AGES, dtype=float)
_GROUPS = np.array(AGES) / STEP


def ratio(part: Floats, whole: Floats) -> Floats:
    """Return `part / whole`, or NaN where the whole is not above zero."""
    return part / np.where(whole > 0, whole, np.nan)


def aged(people: Floats, low: Age, high: Age = np.inf) -> Floats:
    """Return the number from exact age `low` up to `high`. The open group is five years wide."""

    def part_below(age: Age) -> Floats:
        return np.subtract(np.divide(age, STEP)[..., None], _GROUPS, order="F").clip(0, 1)

    return np.einsum("...a,...a->...", people, part_below(high) - part_below(low))


def median_age(people: Floats) -> Floats:
    """Return the age that half of the people are below, or NaN if there is nobody."""
    reached = cumulative(people)
    half = reached[..., -1] / 2
    group = (reached < half[..., None]).sum(axis=-1, dtype=np.int8).astype(int)
    return STEP * (group + 1 - ratio(_pick(reached, group) - half, _pick(people, group)))


def value_at(curve: Floats, age: Age) -> Floats:
    """Return the curve's value at an age, or NaN outside ages 0 to 100."""
    age = np.asarray(age, dtype=float)
    left = np.clip(np.searchsorted(_EXACT_AGES, age, side="right") - 1, 0, len(_EXACT_AGES) - 2)
    part = (age - _EXACT_AGES[left]) / (_EXACT_AGES[left + 1] - _EXACT_AGES[left])
    part = np.where((part >= 0) & (part <= 1), part, np.nan)
    return _pick(curve, left) * (1 - part) + _pick(curve, left + 1) * part


def age_at(curve: Floats, level: Age) -> Floats:
    """Return the highest age at which the curve falls through a level, or NaN if it never does.

    Remaining life expectancy can rise in infancy, so the curve may pass the level twice.
    """
    level = np.asarray(level, dtype=float)
    reaches = np.greater_equal(curve, level[..., None], order="F")
    falls = reaches[..., :-1] & ~reaches[..., 1:]
    left = (falls * np.arange(falls.shape[-1], dtype=np.int8)).max(axis=-1).astype(int)
    above, below = _pick(curve, left), _pick(curve, left + 1)
    part = (above - level) / np.where((above >= level) & (below < level), above - below, np.nan)
    return _EXACT_AGES[left] + part * (_EXACT_AGES[left + 1] - _EXACT_AGES[left])


def _pick(values: Floats, index: Labels) -> Floats:
    """Return the value at `index` along the last axis. The leading axes broadcast."""
    rows = np.arange(values.size // values.shape[-1]).reshape(values.shape[:-1], order="F")
    return values.ravel("F")[rows + rows.size * index]
