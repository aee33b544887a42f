"""Life tables by education, from the gaps at age 15 and child mortality ratios (4.5, 4.6).

Arrays here are [country, sex, education, age], with age last as the life table has it.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from edupop.foundations.config import ByLevel, Number, Ratio, Schema, Years
from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import LifeTable, life_table, on_life_table_ages
from edupop.foundations.dimensions import LIFE_TABLE_AGES, Floats
from edupop.foundations.errors import EdupopError

__all__ = ["Differentials", "e15_offsets", "life_tables_by_education", "with_births_matched"]

AGE_15 = LIFE_TABLE_AGES.index(15)
GAP_TOLERANCE = 1e-4  # years
_MOST_ROUNDS = 100


class SexGaps(Schema):
    """Post-secondary's lead over no education in life expectancy at 15, in years."""

    female: Years
    male: Years


class MortalitySettings(Schema):
    """The setting `mortality`: the differentials that all countries share (3.3 and 4.6)."""

    e15_gap: SexGaps
    e15_gap_steps: Annotated[
        tuple[Annotated[Number, Field(gt=0)], ...], Field(min_length=5, max_length=5)
    ]
    child_ratios: Annotated[tuple[Ratio, ...], ByLevel]


@dataclass(frozen=True)
class Differentials:
    """Each country's own differentials, [country, sex, education]."""

    e15: Floats  # life expectancy at 15, of which only the gaps count
    child_ratios: Floats  # by the mother's education, on any scale


def e15_offsets(settings: MortalitySettings) -> Floats:
    """Return each level's lead over no education in life expectancy at 15, [sex, education]."""
    steps = np.cumsum([0, *settings.e15_gap_steps])
    return np.outer([settings.e15_gap.female, settings.e15_gap.male], steps / steps[-1])


def life_tables_by_education(
    mx: Floats,
    population: Floats,
    settings: MortalitySettings | Differentials,
    guess: Floats | None = None,
) -> tuple[LifeTable, Floats]:
    """Return life tables by level that leave `population` as many survivors by age as `mx` does.

    `mx` is [country, sex, 22] and `population` [country, sex, age, education]. From 15, a level's
    death rates are a multiple of the others', solved so that the gaps in life expectancy hold.
    Also returns the logs of those multiples, which make a good `guess` for the next period.
    """
    mx = np.asfortranarray(mx)
    exposure = _shares_by_age(population)
    pooled = population.copy(order="K")  # 95-99 and 100+ share one survival ratio
    pooled[:, :, -2] += pooled[:, :, -1]
    weights = _shares_by_age(pooled[:, :, :-1])
    overall = life_table(mx).survival_ratio[..., :-1]

    offsets = settings.e15 if isinstance(settings, Differentials) else e15_offsets(settings)
    log_risk = np.zeros(exposure.shape[:3]) if guess is None else guess
    risk = np.empty_like(exposure)
    risk[..., :AGE_15] = np.array(settings.child_ratios)[..., None]
    for _ in range(_MOST_ROUNDS):
        risk[..., AGE_15:] = np.exp(log_risk)[..., None]
        table = life_table(mx[:, :, None] * risk / (exposure * risk).sum(axis=2, keepdims=True))
        exponent = _matching_exponent(table.survival_ratio[..., :-1], weights, overall)
        table = table.with_survival_raised_to(exponent)
        excess = table.ex[..., AGE_15] - offsets
        excess -= excess.mean(axis=2, keepdims=True)
        if np.abs(excess).max() < GAP_TOLERANCE / 2:
            return table, log_risk
        log_risk = log_risk + np.clip(excess / _years_lost_per_death(table), -1, 1)
    raise EdupopError(
        "No life tables have these gaps in life expectancy at 15. Lower 'mortality.e15_gap'."
    )


def with_births_matched(table: LifeTable, mx: Floats, births: Floats) -> LifeTable:
    """Return `table`, changed under age five so that as many `births` survive as under `mx`."""
    exponent = np.ones_like(table.survival_ratio[..., :-1])
    ratios, overall = table.survival_ratio[..., :1], life_table(mx).survival_ratio[..., :1]
    exponent[..., :1] = _matching_exponent(ratios, shares_of(births)[..., None], overall)
    return table.with_survival_raised_to(exponent)


def _shares_by_age(population: Floats) -> Floats:
    """Return each level's share of an age group, [country, sex, education, life table's age]."""
    return np.asfortranarray(on_life_table_ages(shares_of(population).swapaxes(2, 3)))


def _matching_exponent(ratios: Floats, weights: Floats, overall: Floats) -> Floats:
    """Return the power of all levels' survival `ratios` that makes their mean `overall`."""
    logs, target = np.log(ratios), np.log(overall)[:, :, None]
    exponent = np.ones_like(target)
    for _ in range(_MOST_ROUNDS):  # Newton's method
        terms = weights * np.exp(exponent * logs)
        mean = terms.sum(axis=2, keepdims=True)
        error = np.log(mean) - target
        if np.abs(error).max() < 1e-13:
            break
        exponent -= error * mean / (terms * logs).sum(axis=2, keepdims=True)
    return exponent


def _years_lost_per_death(table: LifeTable) -> Floats:
    """Return about how far life expectancy at 15 falls as the log death rates rise by one."""
    remaining = table.ex[..., AGE_15:]
    midway = (remaining[..., :-1] + remaining[..., 1:]) / 2
    at_death = np.concatenate([midway, remaining[..., -1:]], axis=-1)
    return (table.deaths[..., AGE_15:] * at_death).sum(axis=-1) / table.lx[..., AGE_15]
