"""The tables that sum up the draws: quantiles, milestones and conditional forecasts.

Only one area's draws are in memory at a time.

A milestone is dated in each draw's path, [time, draw] (Scherbov, Lutz and Sanderson 2011). A date
is a fractional year, and infinite if the event has not come by 2100. An event that already holds in
the base year is dated back to when it began, or to the path's start.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, product

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import STEP, Flags, Floats, Labels
from edupop.pipeline.tables import Axes, to_frame
from edupop.stages.probabilistic.settings import (
    INDICATORS,
    QUANTILES,
    ProbabilisticSettings,
    Threshold,
)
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
SLOW_GROWTH = 0.001  # a year (Lutz, Sanderson and Scherbov 2001)
_Part = tuple[Axes, dict[str, Floats]]  # an area's part of a table: its axes and its columns
THIRDS, HALVES = ("low", "middle", "high"), ("low", "high")
# Mortality is high where life expectancy is low.
_CLASSED_BY = {
    "fertility": ("tfr", 1),
    "mortality": ("e0", -1),
    "education": ("mean_years_schooling_25plus", 1),
}


def followed_over_time(settings: ProbabilisticSettings) -> set[str]:
    """Return the indicators whose paths the summary needs. Of others it takes quantiles alone."""
    passing = (threshold.indicator for threshold in settings.thresholds.values())
    classing = (indicator for indicator, _ in _CLASSED_BY.values())
    return {"population", *passing, *classing, *settings.conditional_indicators}


def summarise(
    by_area: Iterable[tuple[str, Floats]],
    years: Sequence[int],
    settings: ProbabilisticSettings,
    past: Mapping[str, Floats],
) -> dict[str, pd.DataFrame]:
    """Return the tables from each area's draws, [indicator, year, draw]. A NaN has no row.

    `past` has each area's `past_sizes`, by which events before the base year are dated.
    """
    parts: dict[str, list[_Part]] = {name: [] for name in TABLES}
    areas = []
    for area, values in by_area:
        areas.append(area)
        for name, part in _tables_of(area, ranked(values), past[area], years, settings).items():
            parts[f"probabilistic/{name}"].append(part)
    return {name: _joined(areas, own)[list(TABLES[name].columns)] for name, own in parts.items()}


def _tables_of(
    area: str, values: Floats, past: Floats, years: Sequence[int], settings: ProbabilisticSettings
) -> dict[str, _Part]:
    levels, population = settings.quantiles, values[INDICATORS.index("population")]
    population = np.concatenate([past[:, None] * population[0], population])
    all_years = range(years[0] - STEP * len(past), years[-1] + 1, STEP)
    dates = growth_dates(population, all_years, len(past))
    for name, threshold in settings.thresholds.items():
        if threshold.areas and area not in threshold.areas:
            continue
        if threshold.indicator == "population":
            dates[name] = threshold_dates(population, all_years, threshold, len(past))
        else:
            path = values[INDICATORS.index(threshold.indicator)]
            dates[name] = threshold_dates(path, years, threshold)
    when = np.stack(list(dates.values()))
    outcomes = {f"{event}_year": x for event, x in dates.items()}
    outcomes["peak_population"] = population.max(axis=0)

    subsets = conditions(values, settings)
    shown = list(dict.fromkeys(settings.conditional_indicators))
    chosen = values[[INDICATORS.index(name) for name in shown]]
    return {
        "quantiles": (
            {"indicator": INDICATORS, "year": years, "quantile": levels},
            {"value": quantiles(values, levels)},
        ),
        "milestones": (
            {"event": list(dates), "year": years},
            {"probability": (when[:, None] <= np.array(years)[:, None]).mean(axis=-1)},
        ),
        "milestone_quantiles": (
            {"indicator": list(outcomes), "quantile": levels},
            {"value": quantiles(np.stack(list(outcomes.values())), levels)},
        ),
        "conditional": (
            {"condition": list(subsets), "indicator": shown, "year": years, "quantile": QUANTILES},
            {
                "value": np.stack(
                    [quantiles(chosen.compress(x, -1), QUANTILES) for x in subsets.values()]
                ),
                "draws": np.array([x.sum() for x in subsets.values()])[:, None, None, None],
            },
        ),
    }


def _joined(areas: Sequence[str], parts: Sequence[_Part]) -> pd.DataFrame:
    """Return the areas' parts as one table. For speed, areas with equal axes share one frame."""
    frames = []
    for axes, alike in groupby(zip(areas, parts, strict=True), key=lambda each: each[1][0]):
        names, own = zip(*((area, columns) for area, (_, columns) in alike), strict=True)
        columns = {name: np.stack([x[name] for x in own]) for name in own[0]}
        frames.append(to_frame({"area": names, **axes}, **columns).dropna())
    joined = pd.concat(frames, ignore_index=True)
    return joined.assign(area=pd.Categorical(joined["area"], areas))


def ranked(values: Floats) -> Floats:
    """Return draws [indicator, year, draw] with infinities for missing values of known rank."""
    values = values.copy()
    for name, rank in _RANK_OF_MISSING.items():
        own = values[INDICATORS.index(name)]
        own[np.isnan(own)] = rank
    return values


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
    rank = np.empty(len(score), dtype=int)
    rank[score.argsort(kind="stable")] = np.arange(len(score))
    part = rank * len(labels) // len(rank)
    return {f"{label}_{name}": part == index for index, label in enumerate(labels)}


def growth_dates(population: Floats, years: Sequence[int], base: int = 0) -> dict[str, Floats]:
    """Return when growth slows to 0.1% a year, when it ends, and when population peaks.

    `years[base]` is the base year. Where the peak is earlier, growth slowed and ended before it.
    """
    growth = np.diff(np.log(np.maximum(population, np.finfo(float).tiny)), axis=0) / STEP
    growth, times = _at_middles(growth, years)  # row n is the growth up to the nth date
    largest = population.argmax(axis=0)
    start = np.minimum(largest, base + 1)
    return {
        "growth_slows": _crossing(SLOW_GROWTH - growth, times, start),
        "growth_ends": _crossing(-growth, times, start),
        "peak": _crossing(-growth, times, largest),
    }


def threshold_dates(
    path: Floats, years: Sequence[int], threshold: Threshold, base: int = 0
) -> Floats:
    """Return when each draw passes the threshold. A path of period rates ends in NaN."""
    times = np.array(years, dtype=float)
    if np.isnan(path[-1]).all():
        path, times = _at_middles(path[:-1], years)
    if threshold.above is not None:
        return _crossing(path - threshold.above, times, base)
    return _crossing((threshold.below or 0) - path, times, base)


def _at_middles(rates: Floats, years: Sequence[int]) -> tuple[Floats, Floats]:
    """Return period rates and their times: the middles, and the first year too for the first."""
    return np.concatenate([rates[:1], rates]), np.append(years[0], np.array(years[1:]) - STEP / 2)


def _crossing(excess: Floats, times: Floats, start: Labels | int) -> Floats:
    """Return when `excess` reaches zero, on straight lines between `times`.

    That is the first time after the row `start`, or the last before it if zero is reached there.
    """
    row, draw = np.arange(len(times))[:, None], np.arange(excess.shape[1])
    last_short = np.where((excess < 0) & (row <= start), row, 0).max(axis=0)
    reached = (excess >= 0) & (row >= last_short)
    after = reached.argmax(axis=0)
    before = np.maximum(after - 1, 0)
    with np.errstate(invalid="ignore", divide="ignore"):  # at the first time, or off the scale
        part = excess[before, draw] / (excess[before, draw] - excess[after, draw])
    date = times[before] + np.where(np.isfinite(part), part, 1) * (times[after] - times[before])
    return np.where(reached.any(axis=0), date, np.inf)
