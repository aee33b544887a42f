"""Observations: the one table that every reader yields, with a row for each figure of a source.

The observations of one source, country and year are called a survey, whatever the source's kind.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pandas.api.types import union_categoricals

from edupop.foundations.dimensions import EDUCATION, Flags, Floats, Labels
from edupop.foundations.errors import EdupopError

# Observations are the rows of a DataFrame, each one figure of a source. These are its columns.
COLUMNS = (
    "source",
    "iso3",
    "year",
    "sex",  # female, male or both
    "ages",  # an interval such as 15-19 or 80+, as `age_label` writes it
    "categories",  # the levels that the figure covers, joined by '+'; all six if not stated
    "value",
    "unit",  # share, persons, or weight: a survey's sum, which is not on the scale of persons
    "method",  # observed, or reconstructed if the source modelled the figure itself
    "file",  # these three say where the figure stands in the source, for the lineage
    "rows",
    "label",
)
SURVEY = ["iso3", "source", "year"]


@cache
def age_label(first: int, after: int | None) -> str:
    """Return the label of the ages from `first` up to, but without, `after`."""
    return f"{first}-{after - 1}" if after else f"{first}+"


def age_interval(ages: str) -> tuple[int, int | None]:
    """Return the first age of a label such as 15-19 or 80+, and the first age after it, if any."""
    start, _, last = ages.rstrip("+").partition("-")
    return int(start), int(last) + 1 if last else None


def age_limits(ages: pd.Series) -> tuple[Labels, Floats]:
    """Return each row's first age, and the first age after its interval, or infinity if open."""
    codes, labels = pd.factorize(ages)
    limits = [age_interval(label) for label in labels]
    first = np.array([first for first, _ in limits], dtype=int)
    return first[codes], np.array([after or np.inf for _, after in limits])[codes]


def level_sets(categories: pd.Series) -> tuple[Labels, Flags]:
    """Return the number of each row's set of levels, and the levels in each set, [set, education].

    The sets are in order of size: first the six single levels, and last all six, or "not stated".
    """
    codes, labels = pd.factorize(categories)
    found = [tuple(sorted({*map(EDUCATION.index, label.split("+"))})) for label in labels]
    every = tuple(range(len(EDUCATION)))
    sets = sorted({*found, *zip(every), every}, key=lambda levels: (len(levels), levels))
    number = np.array([sets.index(levels) for levels in found], dtype=int)
    return number[codes], np.array([[level in levels for level in every] for levels in sets])


def sum_by_set(group: Labels, which: Labels, sets: Flags, values: ArrayLike) -> Floats:
    """Return the sums of `values`, [group, set]. `level_sets` gives `which` and `sets`."""
    sums = np.zeros((group.max(initial=-1) + 1) * len(sets))
    np.add.at(sums, group * len(sets) + which, np.asarray(values, dtype=float))
    return sums.reshape(-1, len(sets))


def numbered(table: pd.DataFrame, keys: Sequence[str]) -> tuple[Labels, Labels]:
    """Return each row's group by `keys`, numbered as they appear, and each group's first row."""
    number = np.zeros(len(table), dtype=int)
    for codes, labels in (pd.factorize(table[name]) for name in keys):
        number = pd.factorize(number * len(labels) + codes)[0]
    return number, np.unique(number, return_index=True)[1]


def surveys_in(table: pd.DataFrame) -> pd.DataFrame:
    """Return each distinct source, iso3 and year, in the order in which they first appear."""
    first = numbered(table, SURVEY)[1]
    return pd.DataFrame({x: table[x].iloc[first].to_numpy() for x in ("source", "iso3", "year")})


def in_nearest_year(table: pd.DataFrame, year: int) -> pd.Series:
    """Return which rows are of their country's year nearest to `year`, the earlier on a tie."""
    distance = (table["year"] - year + 0.25).abs()
    return distance == distance.groupby(table["iso3"]).transform("min")


def joined(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Return several tables of observations as one, with its text as categoricals."""
    columns = {}
    for name in COLUMNS:
        parts = [table[name] for table in tables if len(table)]
        if name in ("year", "value"):
            columns[name] = np.concatenate(parts, dtype=int if name == "year" else float)
        else:
            text = [part.astype("category") for part in parts]
            columns[name] = union_categoricals(text, sort_categories=True)
    return pd.DataFrame(columns)


def error_at(figure: pd.Series, cause: str) -> EdupopError:
    """Return an error that names an observation's file, rows, country, year, sex and ages."""
    place = "{file}, rows {rows}: " if figure["file"] else ""
    group = (place + "{source}, {iso3}, {year}, {sex}, ages {ages}").format(**figure)
    return EdupopError(f"{group}: {cause}")
