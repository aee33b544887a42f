"""A projection's table of indicators: area, year, sex, indicator and value."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from edupop.foundations.geography.groups import regions
from edupop.pipeline.arrays import shape, to_frame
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
    """Return the indicators of countries, regions, the world and `groups`. A NaN has no row."""
    years = years_by_level(by_year_and_age(durations, catalog), settings.post_secondary_years)
    countries, groups = catalog.geography.iso3, {**regions(catalog.geography), **groups}
    measures = measure(count(projection, years, countries, groups), settings)
    axes = {"indicator": list(measures), "area": (*countries, *groups), "sex": WITH_BOTH}
    values = np.full((*shape(axes), len(catalog.years)), np.nan)
    for block, (name, found) in zip(values, measures.items(), strict=True):
        if INDICATORS[name].by_sex:
            block[..., : found.shape[1]] = found.swapaxes(1, 2)
        else:
            block[:, BOTH_SEXES, : found.shape[1]] = found
    frame = to_frame({**axes, "year": catalog.years}, value=values)
    return frame[["area", "year", "sex", "indicator", "value"]].dropna(ignore_index=True)
