"""Single ages from five-year groups, by Sprague's formula (UN manual, chapter IV, annex I)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.dimensions import STEP, Floats
from edupop.foundations.errors import EdupopError
from edupop.stages.companions.arguments import checked, number

FEWEST_GROUPS, MOST_GROUPS = 6, 40
_FIFTH_DIFFERENCE = np.array([-1, 5, -10, 10, -5, 1])


def sprague_weights(groups: int) -> Floats:
    """Return the weights [single age, group] of values at the groups' middle ages, 2, 7, 12, ...

    Each age lies on the quartic through five neighbouring points. Away from the ends, Sprague's
    term in the fifth difference joins these curves smoothly.
    """
    groups = int(number("groups", groups, (FEWEST_GROUPS, MOST_GROUPS), 1))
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


def single_ages(groups: ArrayLike) -> Floats:
    """Split six or more closed five-year groups [..., group] into single ages [..., 5 x group].

    Each group keeps its total. Where uneven groups would give an age fewer than no people, it gets
    none, and the group's other ages are scaled down.
    """
    counts = checked("groups", groups, group=None)
    if not FEWEST_GROUPS <= counts.shape[-1] <= MOST_GROUPS:
        raise EdupopError(
            f"'groups' has {counts.shape[-1]} age groups on its last axis. "
            f"Give {FEWEST_GROUPS} to {MOST_GROUPS}."
        )
    curve = np.maximum(counts @ sprague_weights(counts.shape[-1]).T, 0).reshape(*counts.shape, STEP)
    total = curve.sum(axis=-1, keepdims=True)  # at least the middle age's, which is the group's own
    shares = np.divide(curve, total, out=np.zeros_like(curve), where=total > 0)
    return (counts[..., None] * shares).reshape(*counts.shape[:-1], -1)
