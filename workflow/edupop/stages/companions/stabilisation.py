"""Two ways for a population to stop growing: replacement fertility, and zero growth at once.

After Matthiessen, "Population Stabilization in the Nordic Countries". Populations are closed, and
keep their death rates and their age pattern of fertility.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from edupop.foundations.demography.step import Outcome
from edupop.foundations.dimensions import Floats, Labels
from edupop.stages.companions.age_sex import Run, Start, mid_periods, project, project_by_rule
from edupop.stages.companions.arguments import TFR, checked, number, refuse

__all__ = ["at_replacement", "feasibility", "momentum", "replacement_tfr", "zero_growth"]

HORIZON = 100  # years, as in the paper
SETTLED_AFTER = 600  # years, by which the waves in the age structure have died away


def replacement_tfr(start: Start) -> Floats:
    """Return the TFR at which the net reproduction rate is one."""
    return start.tfr / start.nrr


def at_replacement(start: Start, years: int = HORIZON) -> Run:
    """Project with replacement fertility from the first period on."""
    return project(start, replacement_tfr(start)[..., None] * np.ones_like(mid_periods(years)))


def momentum(start: Start) -> Floats:
    """Return the population's final size under replacement fertility, over its size today."""
    total = at_replacement(start, SETTLED_AFTER).total
    return total[..., -1] / total[..., 0]


def zero_growth(start: Start, years: int = HORIZON) -> Run:
    """Project with the TFR that makes births equal deaths in each period.

    That TFR can be beyond any population's reach: see `feasibility`.
    """

    def replacing_deaths(period: int, advance: Callable[[Floats], Outcome]) -> Floats:
        # Survivors do not depend on the period's births, and births are proportional to the TFR.
        trial = advance(np.ones(start.sex_ratio_at_birth.size)).population.sum(axis=(1, 3))
        gap = start.population.sum(axis=(-2, -1)).ravel() - trial[:, 1:].sum(axis=1)
        no_mothers = (trial[:, 0] == 0).reshape(start.shape)
        remedy = "No fertility can stop this population from shrinking."
        refuse(f"women aged 15-49 in period {period}", np.zeros(start.shape), no_mothers, remedy)
        return np.maximum(gap, 0) / trial[:, 0]

    return project_by_rule(start, replacing_deaths, len(mid_periods(years)), start.shape)


def feasibility(tfr: ArrayLike, lowest: float, highest: float) -> Labels:
    """Label each TFR `feasible`, `too_low` or `too_high`."""
    path, lowest = checked("tfr", tfr), number("lowest", lowest, TFR)
    highest = number("highest", highest, (lowest, TFR[1]))
    return np.select([path < lowest, path > highest], ["too_low", "too_high"], "feasible")
