"""What later childbearing does to the size of a closed population with fixed death rates.

After Lutz, O'Neill and Scherbov (2003) and Goldstein, Lutz and Scherbov (2003), whose figures for
the European Union are the defaults.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from edupop.foundations.dimensions import AGES, FERTILE, STEP, Floats
from edupop.stages.companions.age_sex import LONGEST_RUN, Run, Start, mid_periods, project
from edupop.stages.companions.arguments import SHARE, TFR, checked, common_shape, number
from edupop.stages.companions.stabilisation import replacement_tfr

__all__ = ["TempoEffects", "delayed_replacement", "later_schedule", "postponed", "tempo_effects"]

DEPRESSED_TFR, UNDELAYED_TFR = 1.5, 1.8  # while births are being postponed, and without that
DELAY_PER_YEAR = 0.2  # the rise in the mean age at childbearing
LOSS_PER_YEAR = 0.03  # of births, for each year of that rise
_MEAN_AGE = (15.0, 50.0)


@dataclass(frozen=True)
class TempoEffects:
    """The effects of a rise in the mean age at childbearing, by stable population theory."""

    birth_ratio: float  # the lasting effect on the stream of births
    growth_before: float  # intrinsic rates, per year
    growth_after: float
    years_to_repay: float  # until longer generations make up for the lost births; may be infinite
    nrr_with_loss: float  # if some postponed births never happen
    growth_with_loss: float


def tempo_effects(
    nrr: float, mean_age: float, later_mean_age: float, loss_per_year: float = LOSS_PER_YEAR
) -> TempoEffects:
    """Return the effects on births and growth of a rise in the mean age at childbearing."""
    nrr, before = number("nrr", nrr, (0.01, 10)), number("mean_age", mean_age, _MEAN_AGE)
    after = number("later_mean_age", later_mean_age, (before, _MEAN_AGE[1]))
    reduced = nrr * (1 - number("loss_per_year", loss_per_year, (0, 0.5))) ** (after - before)
    gain = math.log(nrr) * (1 / after - 1 / before)
    return TempoEffects(
        birth_ratio=before / after,
        growth_before=math.log(nrr) / before,
        growth_after=math.log(nrr) / after,
        years_to_repay=math.log(after / before) / gain if gain > 0 else math.inf,
        nrr_with_loss=reduced,
        growth_with_loss=math.log(reduced) / after,
    )


def later_schedule(asfr: ArrayLike, shifts: ArrayLike) -> Floats:
    """Move `asfr` [..., 7] to older ages by each of `shifts` years, giving [..., shift, 7].

    The TFR is kept: births that would move past 50 stay at 45-49.
    """
    rates = checked("asfr", asfr, SHARE, age=len(AGES[FERTILE]))
    later = checked("shifts", shifts, (0, 15), shift=None).ravel()
    edges = np.array([*AGES[FERTILE], AGES[FERTILE.stop]], dtype=float)
    so_far = np.concatenate([np.zeros_like(rates[..., :1]), rates.cumsum(axis=-1)], axis=-1)
    origins = np.maximum(edges - later[:, None], edges[0])
    origins[:, -1] = edges[-1]
    return np.maximum(np.diff(PchipInterpolator(edges, so_far, axis=-1)(origins)), 0)


def postponed(
    start: Start,
    delay_years: float,
    years: int,
    loss_per_year: float = 0.0,
    tfr: tuple[float, float] = (DEPRESSED_TFR, UNDELAYED_TFR),
    delay_per_year: float = DELAY_PER_YEAR,
) -> Run:
    """Project with births postponed for `delay_years` under the first `tfr`, then the second."""
    depressed, undelayed = checked("tfr", tfr, TFR, depressed_and_undelayed=2)
    delay = np.asarray(number("delay_years", delay_years, (0, 75)))
    shifts = number("delay_per_year", delay_per_year, SHARE) * np.minimum(mid_periods(years), delay)
    kept = (1 - number("loss_per_year", loss_per_year, (0, 0.5))) ** shifts
    path = kept * _jump(depressed, undelayed, delay, years)
    return project(start, path, schedule=later_schedule(start.asfr, shifts))


def delayed_replacement(start: Start, tfr: ArrayLike, delay_years: ArrayLike, years: int) -> Run:
    """Project with fertility at `tfr` for `delay_years`, and at replacement after that.

    With no delay, a fall in population is the negative momentum of today's age structure.
    """
    low, delay = checked("tfr", tfr, TFR), checked("delay_years", delay_years, (0, LONGEST_RUN))
    common_shape(start=start.shape, tfr=low.shape, delay_years=delay.shape)
    return project(start, _jump(low, replacement_tfr(start), delay, years))


def _jump(before: Floats, after: Floats, delay: Floats, years: int) -> Floats:
    """Return TFRs [..., period]. The period that holds the jump takes its five years' mean."""
    waiting = np.clip((delay[..., None] - mid_periods(years)) / STEP + 0.5, 0, 1)
    return waiting * before[..., None] + (1 - waiting) * after[..., None]
