"""Moving each source's shares by education from its own year to the base year (2.6)."""

import numpy as np
import pandas as pd

from edupop.foundations.demography.cohorts import backward, differential_survival, forward
from edupop.foundations.demography.settings import MortalitySettings
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    LIFE_TABLE_AGES,
    SEXES,
    STEP,
    Floats,
    round_year,
)
from edupop.pipeline.arrays import to_array
from edupop.pipeline.catalog import Catalog

CELLS = {"sex": SEXES, "age": AGES[ADULTS], "education": EDUCATION}


def death_rates_in(period: int, death_rates: pd.DataFrame, catalog: Catalog) -> Floats:
    """Return the UN's death rates [country, sex, 22] in a period, or in the nearest that it has."""
    nearest = min(death_rates["period_start"].unique(), key=lambda x: abs(x - period))
    axes = catalog.by_country(sex=SEXES, age=LIFE_TABLE_AGES)
    return to_array(death_rates[death_rates["period_start"] == nearest], "mx", axes)


def shares_by_source(attainment: pd.DataFrame) -> tuple[pd.DataFrame, Floats]:
    """Return each distinct (source, iso3, year), and its shares [row, sex, age, education]."""
    keys = ["source", "iso3", "year"]
    number = attainment.groupby(keys, observed=True, sort=False).ngroup()
    pairs = attainment[keys].drop_duplicates(ignore_index=True)
    axes = {"number": range(len(pairs)), **CELLS}
    return pairs, to_array(attainment.assign(number=number), "share", axes)


def align(
    attainment: pd.DataFrame,
    death_rates: pd.DataFrame,
    mortality: MortalitySettings,
    catalog: Catalog,
) -> pd.DataFrame:
    """Return `attainment` moved to the base year. `death_rates` are the UN's, past and future."""
    pairs, shares = shares_by_source(attainment)
    country = np.array([catalog.geography.iso3.index(iso3) for iso3 in pairs["iso3"]])
    rounded, base = np.array([round_year(year) for year in pairs["year"]]), catalog.base_year
    moves = [(forward, x, rounded <= x) for x in range(rounded.min(), base, STEP)]
    moves += [(backward, x - STEP, rounded >= x) for x in range(rounded.max(), base, -STEP)]
    for move, period, moving in moves:
        mx = death_rates_in(period, death_rates, catalog)[country[moving]]
        shares[moving] = move(shares[moving], differential_survival(mx, mortality))

    ordered = attainment.merge(pairs.reset_index(names="number"))
    cell = [pd.Index(labels).get_indexer(ordered[name]) for name, labels in CELLS.items()]
    number = ordered.pop("number")
    moved = np.select([rounded < base, rounded > base], ["projected", "back_projected"], "")[number]
    return ordered.assign(
        year=base,
        share=shares[number, *cell],
        method=np.where(moved == "", ordered["method"].astype(str), moved),
    )
