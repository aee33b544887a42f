"""A scenario's mortality: the medium life tables by education, under a proportional hazard.

Arrays are [country, period, sex, education], and life tables have age after those.
"""

from collections.abc import Sequence

import numpy as np

from edupop.demography.life_table import LifeTable
from edupop.dimensions import Floats
from edupop.errors import EdupopError
from edupop.project.steps import changed, selected
from edupop.settings.scenarios import Step
from edupop.tables.catalog import Catalog

E0_TOLERANCE = 1e-4  # years
E0_RANGE = (10.0, 140.0)
_MOST_ROUNDS = 50


def under_hazard(table: LifeTable, ratio: Floats) -> LifeTable:
    """The tables with the force of mortality multiplied by `ratio` at every age."""
    if (ratio == 1).all():
        return table
    ages = table.lx.shape[-1] - 1
    return table.with_survival_raised_to(np.broadcast_to(ratio[..., None], (*ratio.shape, ages)))


def hazard_ratios(
    table: LifeTable, national_e0: Floats, steps: Sequence[Step], catalog: Catalog
) -> Floats:
    """The ratios to `table` that the steps lead to. `national_e0` is [country, period, sex]."""
    medium = table.person_years.sum(axis=-1)
    e0, periods = medium.copy(), np.ones(medium.shape[1], dtype=bool)
    for step in steps:
        countries, sexes, levels = selected(step, catalog)
        cells = np.ix_(countries, periods, sexes, levels)
        if step.action == "scale":
            part = LifeTable(table.lx[cells], table.person_years[cells])
            ratio = changed(ratio_for(part, e0[cells]), step, catalog.periods)
            e0[cells] = under_hazard(part, ratio).person_years.sum(axis=-1)
        else:  # the gaps between the sexes and levels that the step covers are kept
            level = e0 if step.levels else e0 - medium + national_e0[..., None]
            mean = level[cells].mean(axis=(2, 3), keepdims=True)
            e0[cells] += changed(mean, step, catalog.periods) - mean
        for country, period, *cell in np.argwhere((e0 < E0_RANGE[0]) | (e0 > E0_RANGE[1])):
            raise EdupopError(
                f"Scenario {step.origin} takes life expectancy in "
                f"{catalog.geography.iso3[country]} to {e0[country, period, *cell]:.0f} years in "
                f"{catalog.periods[period]}. Keep it from {E0_RANGE[0]:g} to {E0_RANGE[1]:g}."
            )
    return ratio_for(table, e0)


def ratio_for(table: LifeTable, e0: Floats) -> Floats:
    """The hazard ratio that gives each table its life expectancy, by Newton's method.

    Each five-year group's person-years are those of a cohort that has survived all earlier ratios,
    so life expectancy and its derivative come from one exponential.
    """
    ratio = np.ones_like(e0)
    moved = np.abs(table.person_years.sum(axis=-1) - e0) > 1e-9
    if not moved.any():
        return ratio
    logs = np.log(LifeTable(table.lx[moved], table.person_years[moved]).survival_ratio[:, :-1])
    closed, oldest = np.cumsum(logs[:, :-1], axis=1), logs[:, -1]
    wanted, found = e0[moved], np.ones(len(logs))
    for _ in range(_MOST_ROUNDS):
        years, stay = 5 * np.exp(found[:, None] * closed), np.exp(found * oldest)
        open_years = years[:, -1] * stay / (1 - stay)
        excess = years.sum(axis=1) + open_years - wanted
        if np.abs(excess).max() < E0_TOLERANCE:
            break
        slope = np.einsum("na,na->n", years, closed)
        slope += open_years * (closed[:, -1] + oldest / (1 - stay))
        found *= np.exp(np.clip(-excess / (slope * found), -1, 1))
    ratio[moved] = found
    return ratio
