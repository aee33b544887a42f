"""The rates by education."""

from edupop.foundations.dimensions import AGES, CHILDREN, EDUCATION, FERTILE, LIFE_TABLE_AGES, SEXES
from edupop.pipeline.catalog import (
    BIRTH_RATE,
    DEATH_RATE,
    PERSONS,
    SHARE,
    YEARS_OF_LIFE,
    Grid,
    Table,
)


def tables(grid: Grid) -> dict[str, Table]:
    by, periods = grid.by_country, grid.periods
    return {
        "rates/age_sex_projection": Table(
            "rates", by(year=grid.years, sex=SEXES, age=AGES), {"population": PERSONS}
        ),
        "rates/children_by_mother": Table(
            "rates", by(age=AGES[CHILDREN], education=EDUCATION), {"share": SHARE}
        ),
        "rates/asfr": Table(
            "rates",
            by(period_start=periods, age=AGES[FERTILE], education=EDUCATION),
            {"asfr": BIRTH_RATE},
        ),
        "rates/life_tables": Table(
            "rates",
            by(period_start=periods, sex=SEXES, age=LIFE_TABLE_AGES, education=EDUCATION),
            {
                "mx": DEATH_RATE,
                "qx": SHARE,
                "lx": SHARE,
                "person_years": YEARS_OF_LIFE,
                "ex": YEARS_OF_LIFE,
                "survival_ratio": SHARE,
            },
        ),
    }
