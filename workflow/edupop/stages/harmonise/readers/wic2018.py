"""The Wittgenstein Centre's 2018 reconstruction, past_epop.rda, as observations."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import ADULTS, AGES
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.frames import mapped
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.geography import Areas, Geography
from edupop.stages.harmonise.mapping import WIC2018, IscedMapping
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.long_table import as_observations

SOURCE = WIC2018
LAST_YEAR = 2020
# Sixteen areas start only in this year. The Centre had no data to reconstruct them from, so their
# shares are no evidence about them.
PROXIES_FROM = 2015
_COLUMNS = ["country_code", "sex", "age", "education", "epop"]


def read_observations(
    path: Path, year: int, geography: Geography, areas: Areas, mapping: IscedMapping
) -> pd.DataFrame:
    """Read the counts of persons from age 15 in `year`, for the areas that were reconstructed."""
    rows = read_data_frame(path, "past_epop")
    if absent := [column for column in ("year", *_COLUMNS) if column not in rows]:
        raise EdupopError(f"{path}: past_epop has no column {some(absent)}.")
    first = rows.groupby("country_code")["year"].transform("min")
    rows = rows.loc[(rows["year"] == year) & (first < max(PROXIES_FROM, first.min() + 1)), _COLUMNS]
    for row, column in np.argwhere(rows.isna().to_numpy()):
        raise EdupopError(f"{path}, row {rows.index[row] + 1}: {_COLUMNS[column]} is missing.")
    for label in sorted(set(rows["education"].unique()) - {*mapping.categories, *mapping.ignored}):
        raise EdupopError(
            f"{path}: the education label {label!r} is not in config/isced/{SOURCE}.yaml."
        )
    for row, age in rows["age"].drop_duplicates().items():
        if not re.fullmatch(r"\d+(-+\d+|\+)", age):
            raise EdupopError(f"{path}, row {row + 1}: {age!r} is not an age group.")
    rows = rows.assign(
        iso3=areas.countries(rows["country_code"].astype(int), geography, path),
        sex=mapped(rows["sex"], str.lower),
        ages=mapped(rows["age"], lambda age: re.sub("-+", "-", age)),
        categories=mapped(rows["education"], lambda x: "+".join(mapping.categories.get(x, ()))),
        value=1000 * rows["epop"],
        rows=rows.index + 1,
        label=rows["education"],
    )
    is_adult = mapped(rows["ages"], lambda ages: age_interval(ages)[0]) >= AGES[ADULTS][0]
    if (rows := rows[rows["iso3"].notna() & (rows["categories"] != "") & is_adult]).empty:
        raise EdupopError(f"{path} has no figures for {year}.")
    rows = rows.assign(year=year, unit="persons", method="reconstructed", file=path.name)
    return as_observations(rows, SOURCE)
