"""The UN's series as the assumptions use them: estimates joined to the medium variant."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import END_YEAR, STEP, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.pipeline.arrays import to_array, to_labels
from edupop.pipeline.catalog import Catalog

FIRST_PERIOD = 1950


@dataclass(frozen=True)
class UnSeries:
    """One figure for each country and period from 1950 to 2095. NaN before the revision's start."""

    values: Floats
    base_year: int

    @classmethod
    def join(
        cls, past: pd.DataFrame | None, column: str, recent: Floats, catalog: Catalog
    ) -> "UnSeries":
        """Join a column of `past` to `recent`, which is [country, the catalog's input periods]."""
        earlier = range(FIRST_PERIOD, catalog.input_periods[0], STEP)
        history = np.full((len(recent), len(earlier)), np.nan)
        if past is not None:
            history = to_array(past, column, catalog.by_country(period_start=earlier))
        return cls(np.hstack([history, recent]), catalog.base_year)

    def between(self, first: int, end: int = END_YEAR) -> Floats:
        """Return the values [country, period] from the year `first` to the year `end`."""
        return self.values[:, (first - FIRST_PERIOD) // STEP : (end - FIRST_PERIOD) // STEP]

    def estimates(self, first: int, setting: str) -> Floats:
        """Return the values from `first` to the base year. Refuse `setting` if any is missing."""
        history = self.between(first, self.base_year)
        if np.isnan(history).any():
            start = FIRST_PERIOD + STEP * (np.flatnonzero(np.isnan(self.values).any(0))[-1] + 1)
            raise EdupopError(
                f"'{setting}' is fitted to the UN's estimates since {first}, but this edition's "
                f"start in {start}. Choose 'un', or an edition on a full revision, such as wic2013."
            )
        return history

    def since(self, first: int) -> Floats:
        """Return the values from `first` on. The next known value stands in for a missing one."""
        return pd.DataFrame(self.between(first)).bfill(axis=1).to_numpy(copy=True)


def un_methods(table: pd.DataFrame, name: str, catalog: Catalog) -> Labels:
    """Return the methods of a UN table's projected periods, with `un` in place of `published`."""
    method = to_labels(table, "method", catalog[name].axes)[:, 1:]
    return np.where(method == "published", "un", method)
