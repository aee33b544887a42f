"""The tables of the base year, and the identities that they must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES
from edupop.pipeline.catalog import (
    ATTAINMENT_METHODS,
    PERSONS,
    SHARE,
    USERS_METHODS,
    WPP_METHODS,
    Grid,
    Table,
)
from edupop.pipeline.suites import EXACT, Suite, Tables
from edupop.pipeline.tables import to_array

BASE_METHODS = (*ATTAINMENT_METHODS, "projected", "back_projected", "by_age", "pooled", "shifted")
BORN = (1700.0, 2100.0)
NEIGHBOURS = "neighbours"  # the `source` of a country that has none of its own
IN_POOL = "it is one of the pooled sources"  # a `reason` in base/ranking


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the base population, its cohort curves, and the tables about its sources."""
    people = grid.population_axes([grid.base_year])
    totals = (*WPP_METHODS, *USERS_METHODS)
    origins = {"source": None, "method": BASE_METHODS, "donor": None, "total_method": totals}
    decision = {"chosen": None, "reason": None}
    shares = {"low_education": SHARE, "high_education": SHARE}
    compared = {"dissimilarity": SHARE, **shares, **{f"other_{x}": SHARE for x in shares}}
    scores = {"component_1": (-2.0, 2.0), "component_2": (-2.0, 2.0), "distance": (0.0, 1e10)}
    source, pair = ("iso3", "source", "year"), ("iso3", "source", "other_source")
    counts = dict.fromkeys(("population", "standard_error"), PERSONS)
    cohorts = grid.by_country(sex=SEXES, age=AGES[ADULTS], education=EDUCATION[1:])
    curve = {"born": BORN} | dict.fromkeys(("at_least", "lower", "upper"), SHARE)
    curve["table7_shift"] = (-7.0, 7.0)
    read = {"born": BORN} | dict.fromkeys(("at_least", "straddling", "adjusted"), SHARE)
    covers = dict.fromkeys(("kind", "sexes", "ages", "observed_by_age"))
    weight = {"weight": SHARE}
    return {
        "base/population": Table("base", people, counts, origins),
        "base/cohorts": Table("base", cohorts, curve),
        "base/readings": Table("base", {}, read, repeats_for=(*source, "sex", "ages", "education")),
        "base/weights": Table("base", {}, weight, repeats_for=(*source, "sex", "age")),
        "base/coverage": Table("base", {}, weight, covers, repeats_for=source),
        "base/ranking": Table("base", {}, {"rank": (1.0, 1e4)}, decision, repeats_for=source),
        "base/disagreement": Table("base", {}, compared, repeats_for=pair, may_be_empty=True),
        "base/profiles": Table("base", grid.by_country(), shares | scores, {"outlier": None}),
    }


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that levels add up to the UN's population, and of curves and weights."""
    from edupop.stages.own.census import with_censuses  # slow to import

    name = "base/population"
    totals = with_censuses(t.read("wpp/population"), t.read("own/population"))
    un = to_array(totals, "population", t.axes(name, "education"))
    claim = "the levels add up to the UN's population, or to a user's census"
    yield t.equal(name, claim, t.axes(name, "education"), t.people(name), un)

    name = "base/cohorts"
    axes, reached = t.axes(name, "education"), t.array(name, "at_least")
    rise = np.diff(reached).max(axis=-1)
    yield t.within(name, "no level is reached by more than the one below", axes, rise, -1, EXACT)

    name = "base/weights"
    sums = t.read(name).groupby(list(axes), observed=True)["weight"].sum().reset_index()
    found = to_array(sums, "weight", axes)
    yield t.equal(name, "the weights of each cell sum to one", axes, found, np.ones_like(found))
