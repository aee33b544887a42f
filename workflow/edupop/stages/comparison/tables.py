"""The comparison with published results."""

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.geography.countries import WORLD
from edupop.pipeline.catalog import PRINTED_PERIODS, SHARE, STATUSES, Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    regions = sorted({country.region for country in grid.geography.countries})
    printed = grid.by_country(period_start=PRINTED_PERIODS, education=EDUCATION)

    def pair(bounds: tuple[float, float]) -> dict[str, tuple[float, float]]:
        return {"edupop": bounds, "published": bounds}

    def against_table(bounds: tuple[float, float]) -> Table:
        labels = {"status": STATUSES}
        return Table("comparison", printed, pair(bounds), labels, (), grid.without_data)

    return {
        "comparison/population": Table(
            "comparison", {"area": (WORLD, *regions), "year": grid.years}, pair((0.0, 1e11))
        ),
        "comparison/attainment": Table(
            "comparison", {"year": grid.years, "education": EDUCATION}, pair(SHARE)
        ),
        "comparison/tfr": against_table((0.0, 35.0)),
        "comparison/survival": against_table(SHARE),
    }
