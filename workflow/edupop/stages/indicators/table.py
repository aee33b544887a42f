"""A projection's table of indicators: area, year, sex, indicator and value."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from edupop.foundations.geography.groups import regions
from edupop.pipeline.arrays import to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.indicators.counts import count
from edupop.stages.indicators.definitions import INDICATORS, WITH_BOTH
from edupop.stages.indicators.durations import by_year_and_age
from edupop.stages.indicators.measures import BOTH_SEXES, measure
from edupop.stages.indicators.schooling import years_by_level
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.project.scenario import Projection


def indicator_table(
    projection: Projection,
    durations: pd.DataFrame,
    groups: Mapping[str, Sequence[str]],
    settings: IndicatorSettings,
    catalog: Catalog,
) -> pd.DataFrame:
    """For countries, regions, the world and `groups`. A value that does not exist has no row."""
    years = years_by_level(by_year_and_age(durations, catalog), settings.post_secondary_years)
    geography = catalog.geography
    counts = count(projection, years, geography.iso3, {**regions(geography), **groups})
    measures = measure(counts, settings)
    values = np.full((len(measures), len(counts.areas), len(WITH_BOTH), len(catalog.years)), np.nan)
    names = [name for name in INDICATORS if name in measures]
    for block, name in zip(values, names, strict=True):
        found = measures[name]
        if INDICATORS[name].by_sex:
            block[..., : found.shape[1]] = found.swapaxes(1, 2)
        else:
            block[:, BOTH_SEXES, : found.shape[1]] = found
    axes = {"indicator": names, "area": counts.areas, "sex": WITH_BOTH, "year": catalog.years}
    frame = to_frame(axes, value=values)[["area", "year", "sex", "indicator", "value"]]
    return frame[frame["value"].notna()].reset_index(drop=True)
