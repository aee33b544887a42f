"""The tables of the assumptions on migration."""

from edupop.foundations.dimensions import AGES, SEXES
from edupop.pipeline.catalog import ASSUMPTION_METHODS, SHARE, Grid, Table

UN_METHODS = ("derived", "patched")


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the migration rates, which vary by period only if they are the UN's."""
    axes = grid.by_country(sex=SEXES, age=AGES)
    methods: tuple[str, ...] = ASSUMPTION_METHODS
    if grid.models.get("migration") == "un":
        axes, methods = grid.by_country(period_start=grid.periods, sex=SEXES, age=AGES), UN_METHODS
    stage, periods = "assumptions", {"period_start": grid.periods}
    rates = {"emigration_rate": (0.0, 10.0), "immigration_rate": SHARE}
    return {
        "assumptions/migration": Table(stage, axes, rates, {"method": methods}),
        "assumptions/migration_convergence": Table(stage, periods, {"weight": SHARE}),
    }
