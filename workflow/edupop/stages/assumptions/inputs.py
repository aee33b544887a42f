"""The assumptions' inputs as arrays: the UN's series, and the report's tables without gaps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import END_YEAR, STEP, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.pipeline.arrays import Axes, to_array, to_frame, to_labels
from edupop.pipeline.catalog import REPORT_PERIODS, Catalog

Reader = Callable[[str], pd.DataFrame]  # returns a stored table by its name
FIRST_PERIOD = 1950


def read_array(read: Reader, catalog: Catalog, name: str, column: str) -> Floats:
    """Return a column of a stored table as an array on the table's axes."""
    return to_array(read(name), column, catalog[name].axes)


@dataclass(frozen=True)
class UnSeries:
    """The UN's estimates and medium variant, [country, period from 1950]. NaN before they start."""

    values: Floats
    base_year: int

    @classmethod
    def join(cls, past: pd.DataFrame, column: str, recent: Floats, catalog: Catalog) -> "UnSeries":
        """Join a column of `past` to `recent`, which is [country, the catalog's input periods]."""
        earlier = range(FIRST_PERIOD, catalog.input_periods[0], STEP)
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

    def in_report_periods(self) -> Floats:
        """Return the values from 2005 on. The next known value stands in for a missing one."""
        return pd.DataFrame(self.between(REPORT_PERIODS[0])).bfill(axis=1).to_numpy(copy=True)


def un_methods(read: Reader, catalog: Catalog, name: str) -> Labels:
    """Return the methods of a UN table's projected periods, with `un` in place of `published`."""
    method = to_labels(read(name), "method", catalog[name].axes)[:, 1:]
    return np.where(method == "published", "un", method)


def printed_path(read: Reader, catalog: Catalog, name: str, un: UnSeries) -> tuple[Floats, Labels]:
    """Return Table 3 or 5 with its gaps filled, [country, period from 2005], and its methods.

    A gap is interpolated between neighbouring periods, and an end repeats the nearest period.
    A country with no printed value at all takes the UN's series.
    """
    (column,) = catalog[name].values
    printed, values = read_array(read, catalog, name, column), un.in_report_periods()
    periods, missing = np.arange(printed.shape[1]), np.isnan(printed)
    for country in np.flatnonzero(~missing.all(axis=1)):
        known = ~missing[country]
        values[country] = np.interp(periods, periods[known], printed[country, known])
    return values, np.where(missing, "filled", to_labels(read(name), "status", catalog[name].axes))


def complete(table: pd.DataFrame, column: str, axes: Axes, name: str) -> Floats:
    """Return a column of a printed table as an array. Refuse one with a missing cell."""
    for row in table[table[column].isna()].itertuples():
        place = ", ".join(str(getattr(row, key)) for key in axes)
        raise EdupopError(f"raw/kc2013/{name}.csv, {place}: {column} is missing. Give a value.")
    return to_array(table, column, axes)


def with_new_areas(
    table: pd.DataFrame, name: str, catalog: Catalog, people: Floats | None = None
) -> pd.DataFrame:
    """Return Table 4 or 6 with rows for the areas that the report lacks, from their donors.

    Such an area takes its donors' mean. With `people` [country] the values are counts: an area
    takes its donors' count per head, and a parent's count is shared with its former parts.
    """
    geography, layout = catalog.geography, catalog[f"sources/{name}"]
    printed = geography.in_2013
    if printed.all():
        return table
    size = size_in_2013 = np.ones((len(printed), 1))
    if people is not None:
        is_part = np.array(geography.iso3)[:, None] == [x.parent for x in geography.countries]
        size, size_in_2013 = people[:, None], (people + is_part @ people)[:, None]
    columns = {}
    for column in layout.values:
        per_head = complete(table, column, layout.axes, name) / size_in_2013
        per_head, donors = geography.borrow(per_head, size_in_2013, printed)
        columns[column] = per_head * size
    lent = np.where(np.isin(donors, geography.iso3), "from_country", "from_region")[:, None]
    status = np.where(printed[:, None], to_labels(table, "status", layout.axes), lent)
    return to_frame(layout.axes, **columns, status=status)
