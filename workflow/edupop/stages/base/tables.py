"""The tables of the base year."""

from edupop.pipeline.catalog import ATTAINMENT_METHODS, PERSONS, SHARE, WPP_METHODS, Grid, Table

BASE_METHODS = (*ATTAINMENT_METHODS, "projected", "back_projected", "by_age")


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the base population, and the tables that rank and compare its sources."""
    people = grid.population_axes([grid.base_year])
    origins = {"source": None, "method": BASE_METHODS, "donor": None, "total_method": WPP_METHODS}
    decision = {"chosen": None, "reason": None}
    shares = {"low_education": SHARE, "high_education": SHARE}
    compared = {"dissimilarity": SHARE, **shares, **{f"other_{x}": SHARE for x in shares}}
    scores = {"component_1": (-2.0, 2.0), "component_2": (-2.0, 2.0), "distance": (0.0, 1e10)}
    source, pair = ("iso3", "source", "year"), ("iso3", "source", "other_source")
    return {
        "base/population": Table("base", people, {"population": PERSONS}, origins),
        "base/ranking": Table("base", {}, {"rank": (1.0, 1e4)}, decision, repeats_for=source),
        "base/disagreement": Table("base", {}, compared, repeats_for=pair, may_be_empty=True),
        "base/profiles": Table("base", grid.by_country(), shares | scores, {"outlier": None}),
    }
