"""Filling the cells that the report's tables leave missing."""

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.pipeline.arrays import Axes, to_array, to_labels


def filled_path(table: pd.DataFrame, column: str, axes: Axes, un: Floats) -> tuple[Floats, Labels]:
    """Return a column of a printed table with its gaps filled, [country, period], and its methods.

    A gap is interpolated between neighbouring periods, and an end repeats the nearest period.
    A country with no printed value at all takes the UN's series, `un`.
    """
    values = to_array(table, column, axes)
    missing = np.isnan(values)
    periods = np.arange(values.shape[1])
    for country in np.flatnonzero(missing.any(axis=1)):
        printed = ~missing[country]
        if printed.any():
            values[country] = np.interp(periods, periods[printed], values[country, printed])
        else:
            values[country] = un[country]
    return values, np.where(missing, "filled", to_labels(table, "status", axes))


def complete(table: pd.DataFrame, column: str, axes: Axes, name: str) -> Floats:
    """Return a column of a printed table as an array. Refuse one with a missing cell."""
    for row in table[table[column].isna()].itertuples():
        place = ", ".join(str(getattr(row, key)) for key in axes)
        raise EdupopError(f"raw/kc2013/{name}.csv, {place}: {column} is missing. Give a value.")
    return to_array(table, column, axes)
