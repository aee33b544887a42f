"""The tables that sum up the draws. Only one area's draws are in memory at a time."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import to_frame
from edupop.stages.probabilistic.conditions import conditions
from edupop.stages.probabilistic.milestones import growth_dates, threshold_dates
from edupop.stages.probabilistic.quantiles import quantiles, ranked
from edupop.stages.probabilistic.settings import INDICATORS, QUANTILES, ProbabilisticSettings
from edupop.stages.probabilistic.tables import TABLES


def summarise(
    by_area: Iterable[tuple[str, Floats]], years: Sequence[int], settings: ProbabilisticSettings
) -> dict[str, pd.DataFrame]:
    """Each area comes with its draws, [indicator, year, draw]. An unknown value has no row."""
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

    subsets, shown = (
        conditions(values, settings),
        list(dict.fromkeys(settings.conditional_indicators)),
    )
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
