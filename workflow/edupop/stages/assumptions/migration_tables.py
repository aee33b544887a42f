"""The assumptions on migration."""

from edupop.foundations.dimensions import AGES, SEXES
from edupop.pipeline.catalog import ASSUMPTION_METHODS, SHARE, Grid, Table

UN_METHODS = ("derived", "patched")


def tables(grid: Grid) -> dict[str, Table]:
    by, periods, stage = grid.by_country, grid.periods, "assumptions"
    method: dict[str, tuple[str, ...]] = {"method": ASSUMPTION_METHODS}
    axes = by(sex=SEXES, age=AGES)
    if grid.models.get("migration") == "un":
        axes, method = by(period_start=periods, sex=SEXES, age=AGES), {"method": UN_METHODS}
    return {
        "assumptions/migration": Table(
            stage,
            axes,
            {"emigration_rate": (0.0, 10.0), "immigration_rate": SHARE},
            method,
        ),
        "assumptions/migration_convergence": Table(
            stage, {"period_start": periods}, {"weight": SHARE}
        ),
    }
