"""The assumptions."""

from edupop.foundations.dimensions import AGES, EDUCATION, FERTILE, LEARNING, LIFE_TABLE_AGES, SEXES
from edupop.pipeline.catalog import (
    ASSUMPTION_METHODS,
    BIRTH_RATE,
    DEATH_RATE,
    SHARE,
    TREND_METHODS,
    WPP_METHODS,
    YEARS_OF_LIFE,
    Grid,
    Table,
)
from edupop.stages.assumptions import migration_tables

UN_METHODS = ("un", *(method for method in WPP_METHODS if method != "published"))
PACE = (0.0, 2.0)  # probits per year of birth cohort


def tables(grid: Grid) -> dict[str, Table]:
    by, periods, stage = grid.by_country, grid.periods, "assumptions"
    return {
        "assumptions/fertility": Table(
            stage,
            by(period_start=periods, age=AGES[FERTILE]),
            {"asfr": BIRTH_RATE},
            {"method": (*ASSUMPTION_METHODS, *UN_METHODS, "analogue", "convergence", "blended")},
        ),
        "assumptions/fertility_ratios": Table(
            stage,
            by(period_start=periods, education=EDUCATION),
            {"ratio": (0.01, 100.0)},
            {"method": (*ASSUMPTION_METHODS, "survey")},
        ),
        "assumptions/life_expectancy": Table(
            stage,
            by(period_start=periods, sex=SEXES),
            {"e0": YEARS_OF_LIFE},
            {"method": (*ASSUMPTION_METHODS, "derived", "imputed", "un", "convergence", "blended")},
        ),
        "assumptions/death_rates": Table(
            stage,
            by(period_start=periods, sex=SEXES, age=LIFE_TABLE_AGES),
            {"mx": DEATH_RATE},
            {"method": (*UN_METHODS, "extrapolated")},
        ),
        "assumptions/attainment": Table(
            stage,
            by(year=grid.years[1:], sex=SEXES, age=AGES[LEARNING], education=EDUCATION),
            {"share": SHARE},
            {"method": (*TREND_METHODS, "trend")},
        ),
        "assumptions/education_pace": Table(
            stage,
            by(sex=SEXES, education=EDUCATION[1:]),  # at least this level
            {"pace": PACE, "fast_pace": PACE},
            {"method": ("trend", "imputed")},
        ),
        **migration_tables.tables(grid),
    }
