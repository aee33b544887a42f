"""The tables of the base year."""

from edupop.pipeline.catalog import ATTAINMENT_METHODS, PERSONS, SHARE, WPP_METHODS, Grid, Table

BASE_METHODS = (*ATTAINMENT_METHODS, "projected", "back_projected", "by_age")
_LOW_AND_HIGH = ("low_education", "high_education")


def tables(grid: Grid) -> dict[str, Table]:
    return {
        "base/population": Table(
            "base",
            grid.population_axes([grid.base_year]),
            {"population": PERSONS},
            {
                "source": None,
                "method": BASE_METHODS,
                "donor": None,
                "total_method": WPP_METHODS,
            },
        ),
        "base/ranking": Table(
            "base",
            {},
            {"rank": (1.0, 1e4)},
            {"chosen": None, "reason": None},
            repeats_for=("iso3", "source", "year"),
        ),
        "base/disagreement": Table(
            "base",
            {},
            dict.fromkeys(
                ("dissimilarity", *_LOW_AND_HIGH, *(f"other_{x}" for x in _LOW_AND_HIGH)), SHARE
            ),
            repeats_for=("iso3", "source", "other_source"),
            may_be_empty=True,
        ),
        "base/profiles": Table(
            "base",
            grid.by_country(),
            dict.fromkeys(_LOW_AND_HIGH, SHARE)
            | {"component_1": (-2.0, 2.0), "component_2": (-2.0, 2.0), "distance": (0.0, 1e10)},
            {"outlier": None},
        ),
    }
