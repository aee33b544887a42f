"""The Wittgenstein Centre's 2018 reconstruction, past_epop.rda, as observations."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import ADULTS, AGES
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.geography.countries import Geography
from edupop.foundations.geography.places import Areas
from edupop.stages.harmonise.mappings.isced import IscedMapping
from edupop.stages.harmonise.mappings.source import WIC2018
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.stored import observation_frame

SOURCE = WIC2018
LAST_YEAR = 2020
# Sixteen areas start only in this year. The Centre had no data to reconstruct them from, so their
# shares are no evidence about them.
PROXIES_FROM = 2015
_COLUMNS = ["country_code", "sex", "age", "education", "epop"]
_AGE_GROUP = re.compile(r"(\d+)(?:-+(\d+)|\+)")


def read_observations(
    path: Path, year: int, geography: Geography, areas: Areas, mapping: IscedMapping
) -> pd.DataFrame:
    """Read the counts of persons from age 15 in `year`, for the areas that were reconstructed."""
    frame = read_data_frame(path, "past_epop")
    absent = [column for column in ("year", *_COLUMNS) if column not in frame]
    if absent:
        raise EdupopError(f"{path}: past_epop has no column {some(absent)}.")
    first = frame.groupby("country_code")["year"].transform("min")
    is_proxy = first >= max(PROXIES_FROM, first.min() + 1)
    frame = frame.loc[(frame["year"] == year) & ~is_proxy, _COLUMNS]
    for row, column in np.argwhere(frame.isna().to_numpy()):
        raise EdupopError(f"{path}, row {frame.index[row] + 1}: {_COLUMNS[column]} is missing.")
    unmapped = sorted(set(frame["education"]) - {*mapping.categories, *mapping.ignored})
    if unmapped:
        raise EdupopError(
            f"{path}: the education label {unmapped[0]!r} is not in config/isced/{SOURCE}.yaml."
        )
    countries = areas.countries(frame["country_code"].astype(int), geography, path)

    observations = []
    for iso3, cells in zip(countries, frame.itertuples(), strict=True):
        row, _, sex, age, label, thousands = cells
        group = _AGE_GROUP.fullmatch(age)
        if not group:
            raise EdupopError(f"{path}, row {row + 1}: {age!r} is not an age group.")
        start, end = int(group[1]), int(group[2]) + 1 if group[2] else None
        if iso3 and label in mapping.categories and start >= AGES[ADULTS][0]:
            place = (SOURCE, iso3, year, sex.lower(), start, end, mapping.categories[label])
            figure = Observation(*place, 1000 * thousands, "reconstructed", "persons")
            observations.append(figure.at(path.name, str(row + 1), label))
    if not observations:
        raise EdupopError(f"{path} has no figures for {year}.")
    return observation_frame(observations).drop(columns="figure")
