"""How long each cycle of school took for each cohort: the table schooling/durations."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import AGES, STEP, Floats
from edupop.foundations.geography.country_names import CountryNames
from edupop.pipeline.arrays import to_arrays, to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.harmonise.schooling import (
    FILES,
    USUAL_ENTRY_AGE,
    SchoolSystems,
    load_school_systems,
)
from edupop.stages.indicators.tables import CYCLES, DURATIONS


def tabulate_durations(
    paths: Mapping[str, Path], countries: CountryNames, assumed: Sequence[float], catalog: Catalog
) -> pd.DataFrame:
    """From UNESCO's files, if `paths` has them. A country that they lack takes `assumed`."""
    systems = load_school_systems(paths, countries) if FILES[0] in paths else SchoolSystems()
    axes = catalog[DURATIONS].axes
    middle = np.array(axes["born"]) + STEP // 2
    durations = np.tile(np.array(assumed, dtype=float), (len(axes["iso3"]), len(middle), 1))
    method = np.full(durations.shape[:2], "assumed", dtype=object)
    for index, iso3 in enumerate(axes["iso3"]):
        series = [systems.series.get((quantity, iso3)) for quantity in (*CYCLES, "entry_age")]
        if not all(series):
            continue
        known = [year for by_year in series for year in by_year or ()]
        # All cohorts well outside the series share the system at its nearer end.
        cohorts = np.clip(middle, min(known) - 3 * STEP, max(known)).tolist()
        attended = {x: astuple(systems.attended(iso3, x)) for x in set(cohorts)}
        durations[index] = [attended[x] for x in cohorts]
        entry = middle + USUAL_ENTRY_AGE
        within = (entry >= min(known)) & (entry <= max(known))
        method[index] = np.where(within, "published", "extrapolated")
    columns = dict(zip(CYCLES, np.moveaxis(durations, -1, 0), strict=True))
    return to_frame(axes, **columns, method=method)


def by_year_and_age(table: pd.DataFrame, catalog: Catalog) -> Floats:
    """schooling/durations as [country, year, age, cycle]."""
    axes = catalog[DURATIONS].axes
    by_cohort = np.stack(list(to_arrays(table, CYCLES, axes).values()), axis=-1)
    born = np.subtract.outer(catalog.years, AGES) - STEP
    return by_cohort[:, np.searchsorted(axes["born"], born)]
