"""The UN's figures."""

from collections.abc import Sequence
from typing import Any

from edupop.foundations.dimensions import AGES, FERTILE, LIFE_TABLE_AGES, SEXES
from edupop.pipeline.catalog import BIRTH_RATE, DEATH_RATE, PERSONS, WPP_METHODS, Grid, Table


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
    if grid.models.get("migration") == "un":
        layouts["medium_population"] = (
            by(year=grid.years, sex=SEXES, age=AGES),
            "population",
            PERSONS,
        )
        layouts["net_migration"] = (
            by(period_start=grid.periods, sex=SEXES, age=AGES),
            "net_migration",
            (-5e8, 5e8),
        )
    # History has a full set of rows for each year or period that the revision holds.
    history: dict[str, tuple[dict[str, Sequence[Any]], str, tuple[float, float]]] = {
        "past_population": (by(sex=SEXES, age=AGES), "population", PERSONS),
        "past_death_rates": (by(sex=SEXES, age=LIFE_TABLE_AGES), "mx", DEATH_RATE),
        "past_fertility": (by(), "tfr", (0.1, 12.0)),
        "past_life_expectancy": (by(sex=SEXES), "e0", (1.0, 120.0)),
    }
    repeats = {name: ("year" if name == "past_population" else "period_start",) for name in history}
    return {
        f"wpp/{name}": Table(
            "wpp", axes, {column: bounds}, {"method": WPP_METHODS}, repeats.get(name, ())
        )
        for name, (axes, column, bounds) in (layouts | history).items()
    }
