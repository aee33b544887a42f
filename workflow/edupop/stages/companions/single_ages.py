"""Single ages from five-year groups, by Sprague's formula (UN manual, chapter IV, annex I)."""

from numpy.typing import ArrayLike

from edupop.foundations.demography import single_years
from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError
from edupop.stages.companions.arguments import checked, number

__all__ = ["single_ages", "sprague_weights"]

FEWEST_GROUPS, MOST_GROUPS = 6, 40


def sprague_weights(groups: int) -> Floats:
    """Return the weights [single age, group] of values at the groups' middle ages, 2, 7, 12, ..."""
    return single_years.sprague_weights(
        int(number("groups", groups, (FEWEST_GROUPS, MOST_GROUPS), 1))
    )


def single_ages(groups: ArrayLike) -> Floats:
    """Split six or more closed five-year groups [..., group] into single ages [..., 5 x group].

    Each group keeps its total. An age that the formula would make negative gets nobody,
    and the group's other ages are scaled down.
    """
    counts = checked("groups", groups, group=None)
    if not FEWEST_GROUPS <= counts.shape[-1] <= MOST_GROUPS:
        raise EdupopError(
            f"'groups' has {counts.shape[-1]} age groups on its last axis. "
            f"Give {FEWEST_GROUPS} to {MOST_GROUPS}."
        )
    return single_years.split_groups(counts)
