"""The tables of the rates by education."""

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

MIGRATION = "rates/migration"


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the age-sex projection, the base year's mothers, and the rates by education."""
    by, periods, stage = grid.by_country, grid.periods, "rates"
    people = by(year=grid.years, sex=SEXES, age=AGES)
    children = by(age=AGES[CHILDREN], education=EDUCATION)
    mothers = by(period_start=periods, age=AGES[FERTILE], education=EDUCATION)
    lives = by(period_start=periods, sex=SEXES, age=LIFE_TABLE_AGES, education=EDUCATION)
    columns = {"mx": DEATH_RATE, "qx": SHARE, "lx": SHARE, "person_years": YEARS_OF_LIFE}
    columns |= {"ex": YEARS_OF_LIFE, "survival_ratio": SHARE}
    return _migration(grid) | {
        "rates/age_sex_projection": Table(stage, people, {"population": PERSONS}),
        "rates/children_by_mother": Table(stage, children, {"share": SHARE}),
        "rates/asfr": Table(stage, mothers, {"asfr": BIRTH_RATE}),
        "rates/life_tables": Table(stage, lives, columns),
    }


def _migration(grid: Grid) -> dict[str, Table]:
    """Declare the migration rates that meet a user's own net migration, if there is any."""
    if "net_migration" not in grid.models:
        return {}
    axes = grid.by_country(period_start=grid.periods, sex=SEXES, age=AGES)
    columns = {"emigration_rate": SHARE, "immigration_rate": SHARE, "convergence": SHARE}
    return {MIGRATION: Table("rates", axes, columns | {"net_migration": (-5e8, 5e8)})}
