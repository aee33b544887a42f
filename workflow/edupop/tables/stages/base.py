"""The education sources and the base year."""

from edupop.dimensions import ADULTS, AGES, EDUCATION, SEXES
from edupop.tables.layout import ATTAINMENT_METHODS, PERSONS, SHARE, WPP_METHODS, Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    return {
        "harmonised/attainment": Table(
            "harmonise",
            grid.by_country(sex=SEXES, age=AGES[ADULTS], education=EDUCATION),
            {"share": SHARE},
            {"method": ATTAINMENT_METHODS, "donor": None},
            repeats_for=("source", "year"),
            optional_countries=grid.without_data,
        ),
        "base/population": Table(
            "base",
            grid.population_axes([grid.base_year]),
            {"population": PERSONS},
            {
                "source": None,
                "method": (*ATTAINMENT_METHODS, "by_age"),
                "donor": None,
                "total_method": WPP_METHODS,
            },
        ),
    }
