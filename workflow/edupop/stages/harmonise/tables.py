"""The tables of the education sources, and the identities that they must obey."""

from collections.abc import Iterator

from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES
from edupop.pipeline.catalog import ATTAINMENT_METHODS, PERSONS, SHARE, Grid, Table
from edupop.pipeline.suites import Suite, Tables


def tables(grid: Grid) -> dict[str, Table]:
    """Return the stage's tables by name."""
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
    }


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the check that the shares of each source, country, sex and age sum to one."""
    yield t.shares_sum_to_one("harmonised/attainment")
