"""The table of the reconstructed past, and the identities that it must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION, SEXES
from edupop.pipeline.catalog import PERSONS, Grid, Table
from edupop.pipeline.suites import Suite, Tables
from edupop.pipeline.tables import to_array
from edupop.stages.base.tables import BASE_METHODS

RECONSTRUCTION = "reconstruction/population"
FIRST_YEAR = 1970


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the back-projected population, whose years depend on the UN's revision."""
    axes = grid.by_country(sex=SEXES, age=AGES, education=POPULATION_EDUCATION)
    values, labels = {"population": PERSONS}, {"method": BASE_METHODS}
    table = Table("reconstruction", axes, values, labels, repeats_for=("year",))
    return {RECONSTRUCTION: table}


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that the levels of education add up to the UN's past population."""
    name = "reconstruction/population"
    axes = t.catalog.population_axes(sorted(t.read(name)["year"].unique()))
    people = np.nansum(to_array(t.read(name), "population", axes), axis=-1)
    del axes["education"]
    un = to_array(t.read("wpp/past_population"), "population", axes)
    yield t.equal(name, "the levels add up to the UN's population", axes, people, un)
