"""The assumptions."""

from edupop.dimensions import AGES, EDUCATION, FERTILE, LEARNING, LIFE_TABLE_AGES, SEXES
from edupop.tables.layout import (
    ASSUMPTION_METHODS,
    BIRTH_RATE,
    DEATH_RATE,
    SHARE,
    TREND_METHODS,
    YEARS_OF_LIFE,
    Grid,
    Table,
)


def tables(grid: Grid) -> dict[str, Table]:
    by, periods, stage = grid.by_country, grid.periods, "assumptions"
    method = {"method": ASSUMPTION_METHODS}
    return {
        "assumptions/fertility": Table(
            stage, by(period_start=periods, age=AGES[FERTILE]), {"asfr": BIRTH_RATE}, method
        ),
        "assumptions/fertility_ratios": Table(
            stage,
            by(period_start=periods, education=EDUCATION),
            {"ratio": (0.01, 100.0)},
            method,
        ),
        "assumptions/life_expectancy": Table(
            stage,
            by(period_start=periods, sex=SEXES),
            {"e0": YEARS_OF_LIFE},
            {"method": (*ASSUMPTION_METHODS, "derived")},
        ),
        "assumptions/death_rates": Table(
            stage,
            by(period_start=periods, sex=SEXES, age=LIFE_TABLE_AGES),
            {"mx": DEATH_RATE},
            {"method": ("interpolated", "extrapolated")},
        ),
        "assumptions/attainment": Table(
            stage,
            by(year=grid.years[1:], sex=SEXES, age=AGES[LEARNING], education=EDUCATION),
            {"share": SHARE},
            {"method": TREND_METHODS},
        ),
    }
