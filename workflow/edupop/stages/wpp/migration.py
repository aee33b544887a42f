"""Net migrants by sex and by age at the end of each period, whatever the revision gives."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import AGES, Floats
from edupop.pipeline.overlay import PATCHED
from edupop.stages.wpp.figures import YEARS, Figures, labelled

# By age at the start. Among the old, a residual is mostly the difference between two life tables.
RESIDUAL_AGES = slice(0, 14)  # 0-69
YOUNG_ADULTS = slice(3, 8)  # 15-39
# Five-year arithmetic follows most of the UN's cohorts to within a few per cent. A cohort that
# strays further has migrants at the wrong ages.
LARGEST_DRIFT = 0.05
# By age at the end. From 90, two life tables alone can differ by more.
IS_STEERED = np.array([5 <= age < 90 for age in AGES])


def with_net_migration(figures: Figures) -> Figures:
    """Add net migrants by age, where the revision has none, from its projected population.

    A cohort's migrants are its size at the end of a period less its survivors. What they leave of
    the published total goes to young adults, in proportion to their numbers.
    """
    if "net_migration" in figures:
        return figures
    people = figures["population"].values
    start, end = people[:, :-1], people[:, 1:]
    survivors = start * life_table(figures["mx"].values).survival_ratio[..., 1:]
    cohorts = np.zeros_like(start)
    cohorts[..., RESIDUAL_AGES] = (end[..., 1:] - survivors[..., :-1])[..., RESIDUAL_AGES]
    if "total_migration" in figures:
        rest = figures["total_migration"].values - cohorts.sum(axis=(2, 3))
        young = np.maximum(start[..., YOUNG_ADULTS], 1e-9)
        cohorts[..., YOUNG_ADULTS] += (rest / young.sum(axis=(2, 3)))[..., None, None] * young
    return figures | {"net_migration": labelled(np.roll(cohorts, 1, axis=-1), "derived")}


def in_proportion(net: Floats, size: Floats) -> Floats:
    """Return net migrants for cohorts that are `size` times the UN's, with emigrants in scale.

    Were the same number to leave, a small error in a large cohort of guest workers would become a
    large error in the few who stay.
    """
    return np.where(net < 0, net * size, net)


def with_steered_migration(figures: Figures, base_year: int) -> Figures:
    """Change the net migrants of any cohort that they would take too far from the UN's own.

    Each cohort is followed from the base year or its birth. The UN projects single years of age, so
    its migrants in five-year groups can fall to a neighbouring cohort. No change is larger than all
    the country's migrants of the period, or any fault in the files would turn into migration.
    A cohort is left alone once a patch has touched it, since steering would undo the patch.
    """
    un, given = figures["population"].values, figures["net_migration"]
    survival = life_table(figures["mx"].values).survival_ratio
    net, first = given.values.copy(), YEARS.index(base_year)
    patched = {x: figures[x].method == PATCHED for x in ("population", "net_migration", "mx")}
    people, is_own = un[:, first], patched["population"][:, first]
    for period in range(first, net.shape[1]):
        # From here on, ages are those at the period's end.
        flows, aim = given.values[:, period], un[:, period + 1]
        alive = _older(people * survival[:, period, :, 1:])
        size = _older(ratio_or_zero(people, un[:, period]))
        is_own = _older(is_own) | patched["mx"][:, period].any(axis=-1, keepdims=True)
        is_own |= patched["population"][:, period + 1] | patched["net_migration"][:, period]
        most = np.abs(flows).sum(axis=(1, 2), keepdims=True) * (IS_STEERED & ~is_own)
        end = alive + in_proportion(flows, size)
        change = np.clip(end, (1 - LARGEST_DRIFT) * aim, (1 + LARGEST_DRIFT) * aim) - end
        change = np.clip(change, -most, most)
        needed = in_proportion(end + change - alive, ratio_or_zero(np.ones_like(size), size))
        np.copyto(net[:, period], needed, where=change != 0)
        people = np.where(IS_STEERED, end + change, aim)
    changed = np.abs(net - given.values) > 0
    return figures | {"net_migration": labelled(net, given.method, changed)}


def _older(cohorts: NDArray[Any]) -> NDArray[Any]:
    """Move values [..., age] up one age group, with zero for those born in the period."""
    return np.concatenate([np.zeros_like(cohorts[..., :1]), cohorts[..., :-1]], axis=-1)
