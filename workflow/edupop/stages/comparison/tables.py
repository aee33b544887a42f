"""The tables of the comparison with published results, and the identities that they must obey."""

from collections.abc import Iterator
from typing import Any

from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.foundations.geography import WORLD
from edupop.pipeline.catalog import PERSONS, PRINTED_PERIODS, SHARE, STATUSES, Grid, Table
from edupop.pipeline.suites import PRINTED_SUM, Suite, Tables, between
from edupop.stages.indicators.definitions import WITH_BOTH

TOTALS = "comparison/country_population"
SHARES = "comparison/country_attainment"
SCHOOLING = "comparison/country_schooling"
# The scenarios that were published, and the name of each in the published file.
PATHWAYS = {"medium": "ssp2", **{f"ssp{n}": f"ssp{n}" for n in range(1, 6)}}
AGE_GROUPS = {"15+": (15, 105), "25-29": (25, 30), "40-64": (40, 65)}  # from, and up to


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the comparisons."""
    regions = sorted({country.region for country in grid.geography.countries})
    printed = grid.by_country(period_start=PRINTED_PERIODS, education=EDUCATION)

    def pair(axes: Any, bounds: tuple[float, float], **rest: Any) -> Table:
        return Table("comparison", axes, {"edupop": bounds, "published": bounds}, **rest)

    def where_published(bounds: tuple[float, float], **axes: Any) -> Table:
        return pair(grid.by_country(**axes), bounds, optional_countries=grid.geography.iso3)

    scenarios = [name for name in PATHWAYS if name == "medium" or name in grid.scenarios]
    flagged = {"labels": {"status": STATUSES}, "optional_countries": grid.without_data}
    return {
        "comparison/population": pair({"area": (WORLD, *regions), "year": grid.years}, (0.0, 1e11)),
        "comparison/attainment": pair({"year": grid.years, "education": EDUCATION}, SHARE),
        "comparison/tfr": pair(printed, (0.0, 35.0), **flagged),
        "comparison/survival": pair(printed, SHARE, **flagged),
        TOTALS: where_published(PERSONS, scenario=scenarios, year=grid.years[1:]),
        SHARES: where_published(
            SHARE, year=grid.years, sex=SEXES, ages=tuple(AGE_GROUPS), education=EDUCATION
        ),
        SCHOOLING: where_published((0.0, 30.0), year=grid.years, sex=WITH_BOTH),
    }


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that regions add up to the world, and that published shares are whole."""
    name = "comparison/population"
    areas = t.array(name, "edupop")
    claim = "the regions add up to the world"
    yield t.equal(name, claim, t.axes(name, "area"), areas[1:].sum(axis=0), areas[0])

    keys = list(t.axes(SHARES, "education"))
    sums = t.read(SHARES).groupby(keys, observed=True)["published"].sum().reset_index()
    claim = "the published shares sum to one"
    yield Suite(SHARES, sums, keys, [between("published", 1 - PRINTED_SUM, 1 + PRINTED_SUM, claim)])
