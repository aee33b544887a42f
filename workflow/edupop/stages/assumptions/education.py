"""The Global Education Trend: the shares that each cohort reaches at 15-34 (3.5, 4.7).

A cohort's final shares, at 30-34, follow Table 7 or a trend that is fitted to the base population.
In that trend, the share that reaches a level is a random walk with drift on the probit scale. The
drift is the country's pace, in probits per year of birth cohort. The shares at younger ages are
back-cast from the final ones.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import along_line, at_least, from_at_least, shares_of
from edupop.foundations.demography.probit import MARGIN, from_probit, probit, shifted
from edupop.foundations.demography.shrinkage import shrink, weighted_mean
from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FEMALE,
    FINAL_AGE,
    LEARNING,
    MALE,
    SEXES,
    STEP,
    Flags,
    Floats,
    Labels,
)
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.pipeline.tables import to_array, to_frame, to_labels
from edupop.stages.assumptions.settings import EducationSettings
from edupop.stages.base.tables import NEIGHBOURS
from edupop.stages.harmonise.library import TABLE7_NAME, table7_shares

STEPS_TO_FINAL = np.array([(FINAL_AGE - age) // STEP for age in AGES[LEARNING]])
PRIMARY_LEVELS = slice(0, 2)  # at least incomplete primary, at least primary
# The default timing counts as much as the country's own when this share reaches the level.
DEFAULT_TIMING_WEIGHT = 0.02
# Cells of the base that copy other countries or other ages, and so hold no cohort's history.
BORROWED = ("imputed", "extrapolated")
CLEARLY_AHEAD = 0.01  # of Table 7, which prints two decimals
_HALVINGS = 50
# Younger cohorts are still learning. In older ones the less educated have died sooner, which
# makes the past look more educated than it was, and so the pace slower.
HISTORY_AGES = tuple(range(30, 65, STEP))
# A cohort under 30 shows its own final share of a level once this part have usually reached it.
NEARLY_FINISHED = 0.9
KEPT_GAP = 0.75  # the least part of the gap between two levels that the next cohort keeps
_LEAST_VARIANCE = 1e-12  # of a step, for histories that are exactly straight


def attainment_table(
    table7: pd.DataFrame,
    base: pd.DataFrame,
    timing: Floats,
    settings: EducationSettings,
    catalog: Catalog,
    cohorts: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Return assumptions/attainment, from Table 7 or from the fitted trend if that is chosen.

    Either path starts from the country's own base. The trend takes the final shares of those who
    are still learning from `cohorts`, which is base/cohorts.
    """
    geography, axes = catalog.geography, catalog["assumptions/attainment"].axes
    young = _people(base, AGES[LEARNING], catalog)
    start, has_data = shares_of(young), geography.has_education_data
    if catalog.models.get("education") == "trend":
        pace, ends, so_far = _pace(base, catalog, cohorts)[0], start, timing
        if cohorts is not None:
            learning = {**catalog["base/cohorts"].axes, "age": AGES[LEARNING]}
            ends = from_at_least(to_array(cohorts, "at_least", learning))
            so_far = np.ones_like(timing)
        final = trend_shares(ends, pace, settings, catalog.years, so_far)
        has_data = ~np.isin(geography.iso3, base.loc[base["source"] == NEIGHBOURS, "iso3"])
        method = np.array("trend")
    else:
        cohort_size = young[:, :, -1].sum(axis=(1, 2))[:, None, None]
        printed, _ = geography.borrow(table7_shares(table7, catalog), cohort_size, has_data)
        path = from_base(printed, start[:, :, -1].mean(axis=1), has_data, catalog.base_year)
        final, is_held = table7_final_shares(path, start, settings, catalog.years)
        method = _table7_methods(table7, catalog)[:, 1:, None, None]
        method = np.where(is_held[:, 1 : len(catalog.years), :, None, None], "held", method)
    shares = shares_by_age(final, start, timing, settings, catalog.years)
    by_age = np.where(STEPS_TO_FINAL[:, None] > 0, "back_cast", method)
    by_country = np.where(has_data.reshape(-1, 1, 1, 1, 1), by_age, "imputed")
    return to_frame(axes, share=shares[:, 1:], method=by_country)


def pace_table(
    base: pd.DataFrame, catalog: Catalog, cohorts: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Return assumptions/education_pace: each country's fitted pace, and the fastest of them.

    The fastest gives the "most rapid country-specific expansion parameters" of 3.5. It is taken
    after shrinkage, so that noise does not set the record.
    """
    pace, own = _pace(base, catalog, cohorts)
    axes, method = catalog["assumptions/education_pace"].axes, np.where(own, "trend", "imputed")
    return to_frame(axes, pace=pace, fast_pace=pace.max(axis=0), method=method)


def from_base(printed: Floats, own: Floats, has_data: Flags, base_year: int) -> Floats:
    """Return Table 7 [country, 3 years, education], moved to start from the `own` shares at 30-34.

    The gap is gone by the table's next year. A country without `has_data` has its neighbours'
    rows, and keeps its distance from them in probits.
    """
    path = probit(at_least(printed))
    gap = probit(at_least(own)) - along_line(path, TABLE7_YEARS, [base_year])[:, 0]
    remains = ~has_data[:, None] | (np.array(TABLE7_YEARS) <= base_year)
    return from_at_least(shifted(at_least(printed), remains[..., None] * gap[:, None]))


def trend_shares(
    base: Floats,
    pace: Floats,
    settings: EducationSettings,
    years: tuple[int, ...],
    timing: Floats | None = None,
) -> Floats:
    """Return at-least shares at 30-34 [country, cohort, sex, level], rising at `pace`.

    `base` holds the base year's shares, [country, sex, 4 ages, education], and `pace` is [country,
    sex, level]. The gap between the sexes closes as it does with Table 7, but no cohort ends below
    an earlier one. For `timing`, see `trend_scores`.
    """
    cohorts, reached = cohorts_of(years), at_least(base)
    scores = trend_scores(reached, pace, len(cohorts), timing)
    gap = (scores[:, :, FEMALE] - scores[:, :, MALE]) * _still_open(cohorts, settings)
    final = _by_sex(from_probit(scores).mean(axis=2), gap)
    already = np.moveaxis(reached[:, :, ::-1], 2, 1)
    final[:, 0] = already[:, 0]
    final[:, : already.shape[1]] = np.maximum(final[:, : already.shape[1]], already)
    return np.maximum.accumulate(final, axis=1)


def cohorts_of(years: tuple[int, ...]) -> list[int]:
    """Return the cohorts aged 15-34 in any of `years`, each as the year in which it is 30-34."""
    return [years[0] + STEP * step for step in range(len(years) + STEPS_TO_FINAL[0])]


def shares_by_age(
    final: Floats,
    base: Floats,
    timing: Floats,
    settings: EducationSettings,
    years: tuple[int, ...],
) -> Floats:
    """Return shares [country, year, sex, 4 ages, education], back-cast from those at 30-34.

    `final` holds at-least shares [country, `cohorts_of(years)`, sex, 5 levels], and `base` the base
    year's shares [country, sex, 4 ages, education]. `timing` [3 ages, 5 levels] is the usual part
    of those who will reach a level who have reached it at each age.
    """
    reached = at_least(base)
    # [country, year, sex, age, level]: the final level of those who have each age in each year
    final = final[:, np.arange(len(years))[:, None] + STEPS_TO_FINAL].swapaxes(2, 3)
    default = np.vstack([timing, np.ones(timing.shape[1])])
    so_far = (reached + DEFAULT_TIMING_WEIGHT * default) / (final[:, 0] + DEFAULT_TIMING_WEIGHT)
    so_far[:, :, -1] = 1
    so_far = np.maximum.accumulate(np.minimum(so_far, 1), axis=2)
    so_far = np.repeat(so_far[:, None], len(years), axis=1)
    on_time = np.interp(years, _span(years[0], settings.primary_by_age_15_from), [0, 1])
    so_far[..., PRIMARY_LEVELS] += (1 - so_far[..., PRIMARY_LEVELS]) * on_time[:, None, None, None]
    return from_at_least(final * so_far)


def table7_final_shares(
    printed: Floats, base: Floats, settings: EducationSettings, years: tuple[int, ...]
) -> tuple[Floats, Flags]:
    """Return at-least shares at 30-34 [country, cohort, sex, level], and which cohorts are held.

    Where a cohort of the base is already past its end in the table, those that follow are held at
    its level until the table catches up.
    """
    cohorts, already = cohorts_of(years), np.moveaxis(at_least(base)[:, :, ::-1], 2, 1)
    both_sexes = from_probit(along_line(probit(at_least(printed)), TABLE7_YEARS, cohorts))
    gap = probit(already[:, :1, FEMALE]) - probit(already[:, :1, MALE])
    final = _by_sex(both_sexes, gap * _still_open(cohorts, settings))

    young, floor = slice(already.shape[1]), np.zeros_like(final)
    is_ahead = already.mean(axis=2) > both_sexes[:, young] + CLEARLY_AHEAD
    floor[:, young] = already * is_ahead[:, :, None]
    floor = np.maximum.accumulate(floor, axis=1)  # later cohorts
    floor = np.maximum.accumulate(floor[..., ::-1], axis=-1)[..., ::-1]  # lower levels
    return np.maximum(final, floor), (floor - final).max(axis=-1) > 0


def _people(base: pd.DataFrame, ages: tuple[int, ...], catalog: Catalog) -> Floats:
    axes = catalog.by_country(sex=SEXES, age=ages, education=EDUCATION)
    return to_array(base, "population", axes)


def _pace(
    base: pd.DataFrame, catalog: Catalog, cohorts: pd.DataFrame | None
) -> tuple[Floats, Flags]:
    """Return the `fitted_pace` of the base's cohorts aged 30-64 that rest on a country's data."""
    people = _people(base, HISTORY_AGES, catalog)
    method = to_labels(base, "method", catalog.by_country(sex=SEXES, age=HISTORY_AGES))
    peopled = people.sum(axis=-1) > 0
    usable = peopled & ~np.isin(method, BORROWED)
    if not (usable[..., 1:] & usable[..., :-1]).any():  # no source tells two cohorts apart
        usable = peopled & (method != "imputed")
    regions = [country.subregion for country in catalog.geography.countries]
    reached = at_least(shares_of(people))
    if cohorts is not None:  # a shift that fades with age would pass for a faster or slower pace
        history = {**catalog["base/cohorts"].axes, "age": HISTORY_AGES}
        reached = shifted(reached, -to_array(cohorts, "table7_shift", history))
    return fitted_pace(reached, usable, regions)


def _span(base_year: int, end: int) -> list[int]:
    """Return the first and last year of a change. It takes at least one period."""
    return [base_year, max(end, base_year + STEP)]


def _still_open(cohorts: list[int], settings: EducationSettings) -> Floats:
    """Return the part of the gap between the sexes that remains, [cohort, 1]."""
    return np.interp(cohorts, _span(cohorts[0], settings.sex_gap_closes_by), [1, 0])[:, None]


def _by_sex(mean: Floats, gap: Floats) -> Floats:
    """Return shares [country, cohort, sex, level] with this mean, and this gap in probits.

    The gap is narrowed where more of one sex would reach a level than the level below it.
    """
    mean = np.minimum.accumulate(mean, axis=-1)
    half = np.stack([gap, -gap], axis=2) / 2
    low, high = probit(mean) - np.abs(gap), probit(mean) + np.abs(gap)
    for _ in range(_HALVINGS):
        centre = (low + high) / 2
        short = from_probit(centre[:, :, None] + half).mean(axis=2) < mean
        low, high = np.where(short, centre, low), np.where(short, high, centre)
    reached = from_probit(low[:, :, None] + half)
    for level in range(1, reached.shape[-1]):
        excess = np.maximum(reached[..., level] - reached[..., level - 1], 0)
        reached[..., level] += excess[:, :, ::-1] - excess
    return reached


def _table7_methods(table7: pd.DataFrame, catalog: Catalog) -> Labels:
    """Return how the share at 30-34 for both sexes came about, [country, year, education]."""
    years = np.array(catalog.years)
    axes = {**catalog[TABLE7_NAME].axes, "year": catalog.years}
    status = to_labels(table7, "status", axes)
    between = np.where(years > TABLE7_YEARS[-1], "extrapolated", "interpolated")[:, None]
    return np.where(status == "missing", "filled", np.where(status == "", between, status))


def fitted_pace(reached: Floats, usable: Flags, regions: Sequence[str]) -> tuple[Floats, Flags]:
    """Return each country's pace [country, sex, level], and whether its own data went into it.

    `reached` holds at-least shares [country, sex, HISTORY_AGES, level], and `usable` marks the
    cohorts [country, sex, HISTORY_AGES] that rest on the country's own data.
    """
    score = probit(reached)
    # Near 0 and 1 a small error in a share is a large one in its probit. The weight is the
    # probit's information, and a share at the margin says nothing about how far beyond it lies.
    information = np.exp(-(score**2)) / (from_probit(score) * from_probit(-score))
    is_inside = np.minimum(reached, 1 - reached).round(12) > MARGIN  # whatever the last digit
    information *= usable[..., None] & is_inside
    weight = np.minimum(information[:, :, 1:], information[:, :, :-1])
    step = -np.diff(score, axis=2) / STEP
    own = weighted_mean(step, weight, axis=2)

    freedom = np.maximum((weight > 0).sum(axis=2) - 1, 0).sum(axis=0)
    variance = (weight * (step - own[:, :, None]) ** 2).sum(axis=(0, 2)) / np.maximum(freedom, 1)
    precision = weight.sum(axis=2) / np.maximum(variance, _LEAST_VARIANCE)
    pace = shrink(own.reshape(len(own), -1), precision.reshape(len(own), -1), regions)
    return np.maximum(pace.reshape(own.shape), 0), precision > 0


def trend_scores(young: Floats, pace: Floats, cohorts: int, timing: Floats | None = None) -> Floats:
    """Return probits of the at-least shares at 30-34, [country, cohort, sex, level].

    `young` holds the base year's at-least shares [country, sex, 4 ages, level]. Where a cohort
    under 30 is already above the trend, the trend goes on from that cohort's share. Given the usual
    `timing` [3 ages, level], a cohort that has nearly finished a level takes its own final share.
    """
    already = probit(young[:, :, ::-1])
    scores = [already[:, :, 0]]
    for cohort in range(1, cohorts):
        score = scores[-1] + STEP * pace
        if cohort < already.shape[2]:
            if timing is not None:
                so_far = np.maximum(timing[-cohort], NEARLY_FINISHED)
                own = probit(young[:, :, -1 - cohort] / so_far)
                finished = timing[-cohort] >= NEARLY_FINISHED
                score = np.where(finished, np.maximum(own, scores[-1]), score)
            score = np.maximum(score, already[:, :, cohort])
        scores.append(_kept_apart(score, scores[-1]))
    return np.stack(scores, axis=1)


def _kept_apart(score: Floats, before: Floats) -> Floats:
    """Return probits [..., level], each raised to keep KEPT_GAP of its lead over the next level.

    Otherwise the lines would meet, and the share between them would vanish from one cohort on.
    """
    score, gaps = score.copy(), KEPT_GAP * np.maximum(-np.diff(before, axis=-1), 0)
    for level in reversed(range(gaps.shape[-1])):
        score[..., level] = np.maximum(score[..., level], score[..., level + 1] + gaps[..., level])
    return score
