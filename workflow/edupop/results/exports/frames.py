"""What the formats share: years across the page, units, and CSV."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from edupop.foundations.files.stored import replacing
from edupop.stages.indicators.definitions import INDICATORS

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def units() -> pd.DataFrame:
    """Return each indicator's meaning and unit, and whether it refers to a date or a period."""
    rows = [
        (name, x.label, x.unit, "the five years from `year`" if x.of_period else "mid-year")
        for name, x in INDICATORS.items()
    ]
    return pd.DataFrame(rows, columns=["indicator", "meaning", "unit", "refers_to"])


def wide(
    frame: pd.DataFrame, keys: Sequence[str], value: str, years: Sequence[int]
) -> pd.DataFrame:
    """Return a column for each year, with an index of `keys` in the order of their first rows."""
    row = frame.groupby(list(keys), observed=True, sort=False).ngroup().to_numpy()
    first = np.unique(row, return_index=True)[1]
    values = np.full((len(first), len(years)), np.nan)
    values[row, np.searchsorted(years, frame["year"])] = frame[value]
    return pd.DataFrame(values, pd.MultiIndex.from_frame(frame[list(keys)].iloc[first]), years)


def write_csv(path: Path, frames: Iterable[pd.DataFrame]) -> None:
    """Write one header, then the rows of each frame. Numbers keep every digit."""
    with replacing(path) as partial, partial.open("wb") as stream:
        for number, frame in enumerate(frames):
            table = pa.table({str(name): _column(frame[name]) for name in frame})
            options = pyarrow.csv.WriteOptions(include_header=not number)
            pyarrow.csv.write_csv(table, stream, options)


def as_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would otherwise take for a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def _column(values: pd.Series) -> pa.Array:
    if values.dtype.kind in "iufb":
        return pa.array(values.to_numpy(), from_pandas=True)
    codes, labels = pd.factorize(values)
    return pa.array([as_text(str(label)) for label in labels], pa.string()).take(codes)
