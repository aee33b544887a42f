"""The table of the reconstruction."""

from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION, SEXES
from edupop.pipeline.catalog import PERSONS, Grid, Table
from edupop.stages.base.tables import BASE_METHODS


def tables(grid: Grid) -> dict[str, Table]:
    return {
        "reconstruction/population": Table(
            "reconstruction",
            grid.by_country(sex=SEXES, age=AGES, education=POPULATION_EDUCATION),
            {"population": PERSONS},
            {"method": BASE_METHODS},
            repeats_for=("year",),
        ),
    }
