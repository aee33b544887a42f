"""The UN's figures."""

from collections.abc import Sequence
from typing import Any

from edupop.dimensions import AGES, FERTILE, LIFE_TABLE_AGES, SEXES
from edupop.tables.layout import BIRTH_RATE, DEATH_RATE, PERSONS, WPP_METHODS, Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    by, periods = grid.by_country, grid.input_periods
    layouts: dict[str, tuple[dict[str, Sequence[Any]], str, tuple[float, float]]] = {
        "population": (by(year=periods[:2], sex=SEXES, age=AGES), "population", PERSONS),
        "death_rates": (
            by(period_start=periods, sex=SEXES, age=LIFE_TABLE_AGES),
            "mx",
            DEATH_RATE,
        ),
        "life_expectancy": (by(period_start=periods, sex=SEXES), "e0", (10.0, 120.0)),
        "fertility": (by(period_start=periods, age=AGES[FERTILE]), "asfr", BIRTH_RATE),
        "sex_ratio_at_birth": (by(period_start=periods), "sex_ratio_at_birth", (0.8, 1.4)),
    }
    return {
        f"wpp/{name}": Table("wpp", axes, {column: bounds}, {"method": WPP_METHODS})
        for name, (axes, column, bounds) in layouts.items()
    }
