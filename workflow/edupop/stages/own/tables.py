"""The tables of a user's own figures, and the identities that they must obey.

Both tables are empty in an edition that has no such figures.
"""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.dimensions import AGES, SEXES
from edupop.pipeline.catalog import PERSONS, USERS_METHODS, Grid, Table
from edupop.pipeline.suites import Suite, Tables
from edupop.pipeline.tables import to_array

FIGURES, POPULATION = "own/figures", "own/population"
GIVEN, MOVED, INTERPOLATED = USERS_METHODS
KEPT = "kept"  # the method of a row that leaves the edition's figure in place
FIGURE_KEYS = ("iso3", "figure", "year", "sex", "ages", "education")


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the figures as they were given, and each census as it is in the base year."""
    return {
        FIGURES: Table(
            "own",
            {},
            {"value": (-PERSONS[1], PERSONS[1])},
            {"method": (GIVEN, KEPT), "file": None, "rows": None},
            repeats_for=FIGURE_KEYS,
            may_be_empty=True,
        ),
        POPULATION: Table(
            "own",
            {},
            {"population": PERSONS},
            {"method": (GIVEN, MOVED)},
            repeats_for=("iso3", "year", "sex", "age"),
            may_be_empty=True,
        ),
    }


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that each census, and no other area, has a whole base population."""
    figures, axes = t.read(FIGURES), t.catalog.by_country()
    counted = np.isin(axes["iso3"], figures.loc[figures["figure"] == "population", "iso3"])
    cells = {**axes, "year": [t.catalog.base_year], "sex": SEXES, "age": AGES}
    found = np.isfinite(to_array(t.read(POPULATION), "population", cells)).mean(axis=(1, 2, 3))
    claim = "each census gives every sex and age in the base year"
    yield t.equal(POPULATION, claim, axes, found, counted.astype(float))
