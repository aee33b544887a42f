"""Net migrants by sex and by age at the end of each period, whatever the revision gives."""

import numpy as np

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import Floats
from edupop.stages.wpp.figures import Figures, labelled

# By age at the start. Among the old, a residual is mostly the difference between two life tables.
RESIDUAL_AGES = slice(0, 14)  # 0-69
YOUNG_ADULTS = slice(3, 8)  # 15-39


def by_age_at_end(on_moving: Floats) -> Floats:
    """Turn migrants [..., age] by age on moving into age at the period's end: half move up."""
    at_end = on_moving / 2
    at_end[..., 1:] += on_moving[..., :-1] / 2
    at_end[..., -1] += on_moving[..., -1] / 2
    return at_end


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
