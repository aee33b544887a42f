"""The tables that sum up the draws. Only one area's draws are in memory at a time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import STEP, Flags, Floats
from edupop.pipeline.arrays import to_frame
from edupop.stages.probabilistic.milestones import growth_dates, threshold_dates
from edupop.stages.probabilistic.settings import INDICATORS, QUANTILES, ProbabilisticSettings
from edupop.stages.probabilistic.tables import TABLES

# Where people live very long, 15 years are still left at 100, and the median person has more
# years left than anyone had in the base year. Such draws have no value, but they do have a rank.
# Leaving them out would narrow the intervals.
_RANK_OF_MISSING = {
    "old_age_threshold": np.inf,
    "prospective_proportion_old": -np.inf,
    "prospective_old_age_dependency_ratio": -np.inf,
    "prospective_median_age": -np.inf,
}
THIRDS, HALVES = ("low", "middle", "high"), ("low", "high")
# Mortality is high where life expectancy is low.
_CLASSED_BY = {
    "fertility": ("tfr", 1),
    "mortality": ("e0", -1),
    "education": ("mean_years_schooling_25plus", 1),
}


def summarise(
    by_area: Iterable[tuple[str, Floats]], years: Sequence[int], settings: ProbabilisticSettings
) -> dict[str, pd.DataFrame]:
    """Return the tables from each area's draws, [indicator, year, draw]. A NaN has no row."""
    parts: dict[str, dict[str, pd.DataFrame]] = {name: {} for name in TABLES}
    for area, values in by_area:
        for name, frame in _tables_of(area, ranked(values), years, settings).items():
            parts[f"probabilistic/{name}"][area] = frame.dropna()
    return {name: _joined(frames)[list(TABLES[name].columns)] for name, frames in parts.items()}


def _tables_of(
    area: str, values: Floats, years: Sequence[int], settings: ProbabilisticSettings
) -> dict[str, pd.DataFrame]:
    levels, population = settings.quantiles, values[INDICATORS.index("population")]
    dates = growth_dates(population, years) | {
        name: threshold_dates(values[INDICATORS.index(threshold.indicator)], years, threshold)
        for name, threshold in settings.thresholds.items()
        if area in threshold.areas or not threshold.areas
    }
    when = np.stack(list(dates.values()))
    outcomes = {f"{event}_year": x for event, x in dates.items()}
    outcomes["peak_population"] = population.max(axis=0)

    subsets = conditions(values, settings)
    shown = list(dict.fromkeys(settings.conditional_indicators))
    chosen = values[[INDICATORS.index(name) for name in shown]]
    return {
        "quantiles": to_frame(
            {"indicator": INDICATORS, "year": years, "quantile": levels},
            value=quantiles(values, levels),
        ),
        "milestones": to_frame(
            {"event": list(dates), "year": years},
            probability=(when[:, None] <= np.array(years)[:, None]).mean(axis=-1),
        ),
        "milestone_quantiles": to_frame(
            {"indicator": list(outcomes), "quantile": levels},
            value=quantiles(np.stack(list(outcomes.values())), levels),
        ),
        "conditional": to_frame(
            {"condition": list(subsets), "indicator": shown, "year": years, "quantile": QUANTILES},
            value=np.stack([quantiles(chosen[..., x], QUANTILES) for x in subsets.values()]),
            draws=np.array([x.sum() for x in subsets.values()])[:, None, None, None],
        ),
    }


def _joined(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    area = np.repeat(range(len(frames)), [len(frame) for frame in frames.values()])
    joined = pd.concat(frames.values(), ignore_index=True)
    return joined.assign(area=pd.Categorical.from_codes(area, list(frames)))


def ranked(values: Floats) -> Floats:
    """Return draws [indicator, year, draw] with infinities for missing values of known rank."""
    fill = np.array([_RANK_OF_MISSING.get(name, np.nan) for name in INDICATORS])
    return np.where(np.isnan(values), fill[:, None, None], values)


def quantiles(values: Floats, levels: Sequence[float]) -> Floats:
    """Return quantiles along the last axis, as `np.quantile` does, but NaN among infinite draws.

    Sorting once is several times faster than that function.
    """
    if not (draws := values.shape[-1]):
        return np.full((*values.shape[:-1], len(levels)), np.nan)
    ordered, position = np.sort(values), np.array(levels) * (draws - 1)
    low, high = (ordered[..., side(position).astype(int)] for side in (np.floor, np.ceil))
    known = np.isfinite(low) & np.isfinite(high) & ~np.isnan(ordered[..., -1:])
    low, high = np.where(known, low, np.nan), np.where(known, high, np.nan)
    return low + position % 1 * (high - low)


def conditions(values: Floats, settings: ProbabilisticSettings) -> dict[str, Flags]:
    """Return which of an area's draws meet each condition (Sanderson et al. 2004)."""
    of = dict(zip(INDICATORS, values, strict=True))  # each is [year, draw]
    last = values.shape[1] - 1
    periods = min(settings.terciles_over // STEP, last)
    found: dict[str, Flags] = {}
    for name, (indicator, sign) in _CLASSED_BY.items():
        found |= _classes(name, THIRDS, sign * of[indicator][:periods].mean(axis=0))
    for fertility, mortality in product(THIRDS, THIRDS):
        one, other = f"{fertility}_fertility", f"{mortality}_mortality"
        found[f"{one}_{other}"] = found[one] & found[other]
    jump_off = of["population"][min(settings.jump_off_after // STEP, last)]
    return found | _classes("jump_off", HALVES, jump_off)


def _classes(name: str, labels: tuple[str, ...], score: Floats) -> dict[str, Flags]:
    """Split the draws into equal parts by rank. Ties go by the number of the draw."""
    rank = score.argsort(kind="stable").argsort()
    part = rank * len(labels) // len(rank)
    return {f"{label}_{name}": part == index for index, label in enumerate(labels)}
