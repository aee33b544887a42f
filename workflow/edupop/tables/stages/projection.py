"""Each scenario's projection."""

from edupop.dimensions import AGES, SEXES
from edupop.tables.layout import PERSONS, Grid, Table


def tables(grid: Grid, scenario: str) -> dict[str, Table]:
    by, folder = grid.by_country, f"projections/{scenario}"
    flows = {"immigrants": PERSONS, "emigrants": PERSONS}
    return {
        f"{folder}/population": Table(
            "project", grid.population_axes(grid.years), {"population": PERSONS}
        ),
        f"{folder}/components": Table(
            "project",
            by(period_start=grid.periods, sex=SEXES),
            {"births": PERSONS, "deaths": PERSONS, **flows},
        ),
        f"{folder}/migration": Table(
            "project", by(period_start=grid.periods, sex=SEXES, age=AGES), flows
        ),
    }
