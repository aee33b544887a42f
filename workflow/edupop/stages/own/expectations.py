"""What the tables of `own` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.dimensions import AGES, SEXES
from edupop.pipeline.arrays import to_array
from edupop.pipeline.suites import Suite, Tables
from edupop.stages.own.tables import FIGURES, POPULATION


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that each census, and no other area, has a whole base population."""
    figures, axes = t.read(FIGURES), t.catalog.by_country()
    counted = np.isin(axes["iso3"], figures.loc[figures["figure"] == "population", "iso3"])
    cells = {**axes, "year": [t.catalog.base_year], "sex": SEXES, "age": AGES}
    found = np.isfinite(to_array(t.read(POPULATION), "population", cells)).mean(axis=(1, 2, 3))
    claim = "each census gives every sex and age in the base year"
    yield t.equal(POPULATION, claim, axes, found, counted.astype(float))
