"""The comparison with published results."""

from typing import Any

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.geography.countries import WORLD
from edupop.pipeline.catalog import PRINTED_PERIODS, SHARE, STATUSES, Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the four comparisons."""
    regions = sorted({country.region for country in grid.geography.countries})
    printed = grid.by_country(period_start=PRINTED_PERIODS, education=EDUCATION)

    def pair(axes: Any, bounds: tuple[float, float], **rest: Any) -> Table:
        return Table("comparison", axes, {"edupop": bounds, "published": bounds}, **rest)

    flagged = {"labels": {"status": STATUSES}, "optional_countries": grid.without_data}
    return {
        "comparison/population": pair({"area": (WORLD, *regions), "year": grid.years}, (0.0, 1e11)),
        "comparison/attainment": pair({"year": grid.years, "education": EDUCATION}, SHARE),
        "comparison/tfr": pair(printed, (0.0, 35.0), **flagged),
        "comparison/survival": pair(printed, SHARE, **flagged),
    }
