"""The assumptions on migration."""

from edupop.dimensions import AGES, SEXES
from edupop.tables.layout import (
    ASSUMPTION_METHODS,
    SHARE,
    Grid,
    Table,
)


def tables(grid: Grid) -> dict[str, Table]:
    by, periods, stage = grid.by_country, grid.periods, "assumptions"
    method = {"method": ASSUMPTION_METHODS}
    return {
        "assumptions/migration": Table(
            stage,
            by(sex=SEXES, age=AGES),
            {"emigration_rate": (0.0, 10.0), "immigration_rate": SHARE},
            method,
        ),
        "assumptions/migration_convergence": Table(
            stage, {"period_start": periods}, {"weight": SHARE}
        ),
    }
