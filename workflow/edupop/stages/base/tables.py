"""The education sources and the base year."""

from edupop.dimensions import ADULTS, AGES, EDUCATION, POPULATION_EDUCATION, SEXES
from edupop.tables.layout import ATTAINMENT_METHODS, PERSONS, SHARE, WPP_METHODS, Grid, Table

BASE_METHODS = (*ATTAINMENT_METHODS, "projected", "back_projected", "by_age")
_LOW_AND_HIGH = ("low_education", "high_education")


def tables(grid: Grid) -> dict[str, Table]:
    return {
        "harmonised/observations": Table(
            "harmonise",
            {},
            {"value": PERSONS},
            {"unit": ("persons", "weight", "share"), "method": ATTAINMENT_METHODS}
            | dict.fromkeys(("source", "iso3", "year", "sex", "ages", "categories"))
            | dict.fromkeys(("file", "rows", "label")),
            repeats_for=("figure",),
        ),
        "harmonised/sources": Table(
            "harmonise",
            {},
            {"detail": SHARE, "not_stated": SHARE},
            dict.fromkeys(("kind", "donor", "synthetic")),
            repeats_for=("source", "iso3", "year"),
        ),
        "harmonised/attainment": Table(
            "harmonise",
            grid.by_country(sex=SEXES, age=AGES[ADULTS], education=EDUCATION),
            {"share": SHARE},
            {"method": ATTAINMENT_METHODS, "donor": None},
            repeats_for=("source", "year"),
            optional_countries=grid.without_data,
        ),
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
        "reconstruction/population": Table(
            "reconstruction",
            grid.by_country(sex=SEXES, age=AGES, education=POPULATION_EDUCATION),
            {"population": PERSONS},
            {"method": BASE_METHODS},
            repeats_for=("year",),
        ),
    }
