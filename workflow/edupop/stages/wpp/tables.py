"""The tables of the UN's figures, and the identities that they must obey."""

from collections.abc import Iterator
from typing import Any

from edupop.foundations.dimensions import AGES, FERTILE, LIFE_TABLE_AGES, SEXES, STEP
from edupop.pipeline.catalog import BIRTH_RATE, DEATH_RATE, PERSONS, WPP_METHODS, Grid, Table
from edupop.pipeline.suites import Suite, Tables


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the UN's figures. Two exist only under `migration: un`."""

    def table(column: str, bounds: tuple[float, float], each: str = "", **axes: Any) -> Table:
        labels, repeats = {"method": WPP_METHODS}, (each,) if each else ()
        return Table("wpp", grid.by_country(**axes), {column: bounds}, labels, repeats)

    periods = grid.input_periods
    people: dict[str, Any] = {"sex": SEXES, "age": AGES}
    rates: dict[str, Any] = people | {"age": LIFE_TABLE_AGES}
    found = {
        "population": table("population", PERSONS, year=periods[:2], **people),
        "death_rates": table("mx", DEATH_RATE, period_start=periods, **rates),
        "life_expectancy": table("e0", (10.0, 120.0), period_start=periods, sex=SEXES),
        "fertility": table("asfr", BIRTH_RATE, period_start=periods, age=AGES[FERTILE]),
        "sex_ratio_at_birth": table("sex_ratio_at_birth", (0.8, 1.4), period_start=periods),
    }
    if grid.models.get("migration") == "un":
        found["medium_population"] = table("population", PERSONS, year=grid.years, **people)
        flows: dict[str, Any] = {"period_start": grid.periods, **people}
        found["net_migration"] = table("net_migration", (-5e8, 5e8), **flows)
    # History has a full set of rows for each year or period that the revision holds.
    found |= {
        "past_population": table("population", PERSONS, "year", **people),
        "past_death_rates": table("mx", DEATH_RATE, "period_start", **rates),
        "past_fertility": table("tfr", (0.1, 12.0), "period_start"),
        "past_life_expectancy": table("e0", (1.0, 120.0), "period_start", sex=SEXES),
    }
    return {f"wpp/{name}": layout for name, layout in found.items()}


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that each country's total and TFR are in range."""
    name = "wpp/population"
    people = t.array(name, "population").sum(axis=-1)
    yield t.within(name, "every country has people", t.axes(name, "age"), people, 1, 5e9)
    name = "wpp/fertility"
    tfr = STEP * t.array(name, "asfr").sum(axis=-1)
    yield t.within(name, "the TFR lies between 0.1 and 12", t.axes(name, "age"), tfr, 0.1, 12)
