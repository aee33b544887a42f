"""National fertility rates, and the converging ratios between the levels' TFRs (3.2).

The TFR is Table 3's, the UN's, or projected by analogy with past declines. A user's own figures
are then laid over it. The pattern by age is always the UN's.
"""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import EDUCATION, END_YEAR, STEP, Flags, Floats, Labels
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import to_frame, to_labels
from edupop.stages.assumptions.inputs import (
    Judgments,
    Reader,
    UnSeries,
    complete,
    printed_path,
    read_array,
    un_methods,
    with_new_areas,
)
from edupop.stages.assumptions.settings import FertilitySettings
from edupop.stages.own.figures import TFR, TFR_BY_LEVEL, figures_in, own_path, warn_of_jump
from edupop.stages.own.tables import FIGURES, GIVEN

LARGEST_JUMP = 0.25  # from a user's TFR back to the edition's, that passes without a warning

# The `inferred` rule of convergence was fitted to Tables 4 and 8. The report does not state it.
SMALLEST_DIFFERENTIAL = 1.05
LOW_FERTILITY = 2.2
CONVERGENCE_PERIODS = 6
CONVERGES_BY_TIME = ("ISR",)

# The analogue model, from section 3.2.
HIGH_FERTILITY = 2.5
ANALOGUES_FROM = 1970
SIMILAR_LEVEL = 0.10  # of the TFR
SIMILAR_DECLINE = 0.05  # of the part by which the TFR fell in a period
TURNING_POINT = 1.6
LONG_RUN_TFR, LONG_RUN_YEAR = 1.75, 2200
# The report also sorts countries by their Human Development Index, which edupop does not read.
# Instead, one that is above replacement and falling counts as still in its transition.
REPLACEMENT = 2.1


def fertility_tables(
    read: Reader,
    catalog: Catalog,
    settings: FertilitySettings,
    judgments: Judgments | None,
    surveyed: Mapping[str, Floats],
    warn: Callable[[str], None],
) -> dict[str, pd.DataFrame]:
    """Return assumptions/fertility and fertility_ratios under the edition's fertility model.

    `surveyed` holds ratios [education] that replace Table 4's, by iso3.
    """
    un_asfr = read_array(read, catalog, "wpp/fertility", "asfr")
    un = UnSeries.join(read("wpp/past_fertility"), "tfr", STEP * un_asfr.sum(axis=-1), catalog)
    # Paths start in 2005-2010 whatever the base year, because Table 4's ratios do.
    tfr, projected = un.in_report_periods(), slice(-len(catalog.periods), None)
    model = catalog.models.get("fertility")
    if model == "un":
        asfr, method = un_asfr[:, 1:], un_methods(read, catalog, "wpp/fertility")
    else:
        if model == "analogue":
            tfr[:, projected], method = analogue_tfr(un, judgments)
        else:
            tfr, method = printed_path(read, catalog, "sources/table3_tfr", un)
        asfr = tfr[:, projected, None] * shares_of(un_asfr[:, 1:]) / STEP
        method = method[:, projected, None].astype(object)

    for iso3, figures in figures_in(read(FIGURES), TFR).items():
        country = catalog.geography.iso3.index(iso3)
        edition = STEP * asfr[country].sum(axis=-1)
        own, flags = own_path(figures, edition, catalog.periods)
        warn_of_jump(f"TFR of {iso3}", own, edition, catalog.periods, LARGEST_JUMP, warn)
        asfr[country] *= (own / edition)[:, None]
        method[country, flags != ""] = flags[flags != "", None]
    name = "assumptions/fertility"
    return {
        name: to_frame(catalog[name].axes, asfr=asfr, method=method),
        "assumptions/fertility_ratios": _ratio_table(read, catalog, settings, tfr, surveyed),
    }


def _ratio_table(
    read: Reader,
    catalog: Catalog,
    settings: FertilitySettings,
    tfr: Floats,
    surveyed: Mapping[str, Floats],
) -> pd.DataFrame:
    """Return the ratios from Table 4, a survey or own figures. `tfr` starts in 2005-2010."""
    name = "table4_fertility_ratios"
    table4 = with_new_areas(read(f"sources/{name}"), name, catalog)
    axes, by_time = (
        catalog[f"sources/{name}"].axes,
        np.isin(catalog.geography.iso3, CONVERGES_BY_TIME),
    )
    ratios = converging_ratios(complete(table4, "ratio", axes, name), tfr, by_time, settings)
    ratios, method = ratios[:, -len(catalog.periods) :], to_labels(table4, "status", axes)
    own = {
        iso3: np.array([x.value for level in EDUCATION for x in rows if x.education == level])
        for iso3, rows in figures_in(read(FIGURES), TFR_BY_LEVEL).items()
    }
    for iso3, start in {**surveyed, **own}.items():
        # These stand for the period before the base year, so they converge from there.
        row, since = [catalog.geography.iso3.index(iso3)], -len(catalog.input_periods)
        ratios[row] = converging_ratios(start[None], tfr[row, since:], by_time[row], settings)
        method[row] = GIVEN if iso3 in own else "survey"
    axes = catalog["assumptions/fertility_ratios"].axes
    return to_frame(axes, ratio=ratios, method=method[:, None])


def converging_ratios(
    printed: Floats, tfr: Floats, by_time: Flags, settings: FertilitySettings
) -> Floats:
    """Return each level's TFR over that of post-secondary women, [country, period, education].

    `printed` is Table 4, [country, education]. `tfr` is [country, period], and starts one period
    before the result. `by_time` marks countries that converge whatever their fertility does.
    """
    start = printed / printed[:, -1:]
    target = np.tile(np.array(settings.target_ratios) / settings.target_ratios[-1], (len(start), 1))
    largest = start.max(axis=1, keepdims=True)
    small = largest < target[:, :1]
    first, floor = tfr[:, :1], settings.converged_at_tfr
    fallen = np.clip((first - tfr[:, 1:]) / np.maximum(first - floor, 1e-9), 0, 1)

    if settings.ratio_convergence == "literal":
        weight = np.where(small, 0, np.where(first <= floor, 1, fallen))
    else:
        # Where the survey pooled the four lowest levels, they stay pooled.
        pooled = (printed[:, :4] == printed[:, :1]).all(axis=1)
        target[pooled, :4] = target[pooled, 2:4].mean(axis=1, keepdims=True)
        spread = np.maximum(largest, SMALLEST_DIFFERENTIAL) - 1
        room = spread / np.maximum(target[:, :1] - 1, 1e-9)
        target = 1 + (target - 1) * np.minimum(room, 1)
        elapsed = np.minimum(np.arange(1, tfr.shape[1]) / CONVERGENCE_PERIODS, 1)
        weight = np.where((first <= LOW_FERTILITY) | small | by_time[:, None], elapsed, fallen)
    return start[:, None] + weight[..., None] * (target - start)[:, None]


def analogue_tfr(un: UnSeries, judgments: Judgments | None = None) -> tuple[Floats, Labels]:
    """Return the TFR projected by analogy, and its method, [country, period from the base year]."""
    history = un.estimates(ANALOGUES_FROM - STEP, "models.fertility: analogue")
    periods = range(un.base_year, END_YEAR, STEP)
    tfr, method = _by_analogy(history, periods, np.full((len(history), len(periods)), np.nan))
    if judgments is not None:
        tfr, method = _by_analogy(history, periods, judgments.blend(tfr))
        method[judgments.countries] = "blended"
    return tfr, method


def expected_decline(history: Floats, before: Floats, tfr: Floats) -> Floats:
    """Return the part by which each TFR [country] falls next, after it has come from `before`.

    That is the mean over the periods in `history` [country, period] with a like level and decline.
    Where none is alike in both, the level alone decides, and failing that the nearest level.
    """
    declines = 1 - history[:, 1:] / history[:, :-1]
    distance = np.abs(history[:, 1:-1].ravel() / tfr[:, None] - 1)
    near = distance <= np.maximum(distance.min(axis=1, keepdims=True), SIMILAR_LEVEL)
    decline = 1 - tfr / before
    alike = near & (np.abs(declines[:, :-1].ravel() - decline[:, None]) <= SIMILAR_DECLINE)
    chosen = np.where(alike.any(axis=1, keepdims=True), alike, near)
    return chosen @ declines[:, 1:].ravel() / chosen.sum(axis=1)


def _by_analogy(history: Floats, periods: range, given: Floats) -> tuple[Floats, Labels]:
    """Project the TFR. Where `given` [country, period] is not NaN, the model goes on from it."""
    path, methods = [history[:, -2], history[:, -1]], []
    converging = path[-1] <= np.where(path[-1] < path[-2], REPLACEMENT, HIGH_FERTILITY)
    for period, fixed in zip(periods, given.T, strict=True):
        before, tfr = path[-2:]
        converging = converging | (tfr <= TURNING_POINT)
        falling = tfr * (1 - expected_decline(history, before, tfr))
        settling = tfr + (LONG_RUN_TFR - tfr) * STEP / (LONG_RUN_YEAR - period + STEP)
        path.append(np.where(np.isnan(fixed), np.where(converging, settling, falling), fixed))
        methods.append(np.where(converging, "convergence", "analogue"))
    return np.stack(path[2:], axis=1), np.stack(methods, axis=1)
