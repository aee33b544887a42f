"""What every layout of a WPP revision is read into."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import Floats, Labels
from edupop.pipeline.arrays import to_frame
from edupop.pipeline.catalog import Catalog


@dataclass(frozen=True)
class Series:
    """One measure's values, and the method by which each was obtained."""

    values: Floats  # on the axes of the table of that name in the catalog
    method: Labels  # on the first one or more of those axes
    times: Sequence[int] = ()  # of a history: the years or periods on its second axis


@dataclass(frozen=True)
class Revision:
    """A series for each table of the stage `wpp`."""

    population: Series
    death_rates: Series
    life_expectancy: Series
    fertility: Series
    sex_ratio_at_birth: Series
    past_population: Series
    past_death_rates: Series
    past_fertility: Series
    past_life_expectancy: Series
    medium_population: Series | None = None  # these two are for `migration: un`
    net_migration: Series | None = None

    def tables(self, catalog: Catalog) -> dict[str, pd.DataFrame]:
        """Return the series as tidy tables, by name."""
        frames = {}
        for name, series in vars(self).items():
            if series is None:
                continue
            table = catalog[f"wpp/{name}"]
            (column,) = table.values
            times = dict.fromkeys(table.repeats_for, series.times)
            axes = catalog.by_country(**times) | dict(table.axes)
            method = np.expand_dims(series.method, tuple(range(series.method.ndim, len(axes))))
            frames[f"wpp/{name}"] = to_frame(axes, **{column: series.values}, method=method)
        return frames
