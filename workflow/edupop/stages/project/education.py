"""A scenario's education: the shares that ages 15-34 are to reach."""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.demography.attainment import at_least, from_at_least
from edupop.foundations.dimensions import Flags, Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.project.education_paths import EducationPaths
from edupop.stages.project.settings import Step
from edupop.stages.project.steps import changed, selected


def scenario_attainment(
    paths: EducationPaths, steps: Sequence[Step], catalog: Catalog
) -> tuple[Floats, Flags]:
    """Shares [country, period, sex, 4 ages, education], and where numbers stay constant instead."""
    constant_numbers = np.zeros((len(paths.base), 2), dtype=bool)
    if not steps:
        return paths.targets, constant_numbers
    reached = paths["medium"]
    for step in steps:
        countries, sexes, levels = selected(step, catalog)
        people, levels = np.outer(countries, sexes), levels[1:]
        if step.action == "set":
            new = _with_final(reached, paths, int(levels.argmax()), step)
        else:
            ratios = _progression(reached)
            if step.action == "path":
                weight = np.asarray(step.values)
                other = (1 - weight) * ratios + weight * _progression(paths[step.option])
                constant_numbers[people] = step.option == "cen"
            else:
                other = changed(ratios, step, catalog.years[1:]).clip(max=1)
            new = np.multiply.accumulate(np.where(levels, other, ratios), axis=-1)
        reached = np.where(people[:, None, :, None, None], new, reached)
    return from_at_least(reached), constant_numbers


def with_numbers_kept(targets: Floats, growth: Floats, where: Flags) -> Floats:
    """One period's shares, for age groups that are `growth` times their size in the base year."""
    kept = from_at_least(at_least(targets) / growth[..., None])
    return np.where(where[:, :, None, None], kept, targets)


def _progression(reached: Floats) -> Floats:
    """Of those who reach a level, the part who reach the next."""
    below = np.concatenate([np.ones_like(reached[..., :1]), reached[..., :-1]], axis=-1)
    return np.minimum(reached / np.maximum(below, 1e-300), 1)


def _with_final(reached: Floats, paths: EducationPaths, level: int, step: Step) -> Floats:
    """Each cohort on its way to the step's share at 30-34. The other levels give way."""
    final = paths.final(reached)
    own = changed(final[..., level : level + 1], step, paths.cohorts)
    lower, higher = np.maximum(final[..., :level], own), np.minimum(final[..., level + 1 :], own)
    return paths.by_age(np.concatenate([lower, own, higher], axis=-1), reached)
