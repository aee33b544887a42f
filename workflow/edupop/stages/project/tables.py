"""The tables of each scenario's projection, and the identities that they must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.dimensions import AGES, EDUCATION, FERTILE, SEXES, Floats
from edupop.pipeline.catalog import YEARS_OF_LIFE, Grid, Table
from edupop.pipeline.suites import Suite, Tables
from edupop.pipeline.tables import to_arrays
from edupop.stages.rates.tables import MIGRATION

# A scenario may set a TFR of 12, which multiplies a population some hundred times by 2100.
PERSONS = (0.0, 1e14)


def stage_of(scenario: str) -> str:
    """Return the stage under which a scenario's projection is validated."""
    return "project" if scenario == "medium" else f"project_{scenario}"


def tables(grid: Grid, scenario: str | None = None) -> dict[str, Table]:
    """Declare the tables of one scenario, or else of every scenario of the grid."""
    if scenario is None:
        return {name: x for each in grid.scenarios for name, x in tables(grid, each).items()}
    stage, folder = stage_of(scenario), f"projections/{scenario}"
    people = grid.population_axes(grid.years)
    by_sex = grid.by_country(period_start=grid.periods, sex=SEXES)
    by_mother = grid.by_country(period_start=grid.periods, age=AGES[FERTILE], education=EDUCATION)
    flows = {"immigrants": PERSONS, "emigrants": PERSONS}
    events = {"births": PERSONS, "deaths": PERSONS, **flows}
    mortality = {"e0": YEARS_OF_LIFE, "hazard_ratio": (0.0, 1e6), "trend_gain": (-150.0, 150.0)}
    return {
        f"{folder}/population": Table(stage, people, {"population": PERSONS}),
        f"{folder}/components": Table(stage, by_sex, events),
        f"{folder}/migration": Table(stage, by_sex | {"age": AGES}, flows),
        f"{folder}/fertility": Table(stage, by_mother, {"asfr": (0.0, 5.0), "births": PERSONS}),
        f"{folder}/mortality": Table(stage, by_sex | {"education": EDUCATION}, mortality),
    }


def suites(t: Tables, stage: str = "") -> Iterator[Suite]:
    """Yield the accounting identities of one scenario's projection."""
    stage = stage or t.stage or "project"
    name, components, migration, fertility, *_ = t.catalog.names(stage)
    by_level = np.nan_to_num(t.array(name, "population"), copy=False)
    people = by_level.sum(axis=-1)
    if stage == "project":
        age_sex = t.array("rates/age_sex_projection", "population")
        claim = "the levels add up to the age-sex projection"
        yield t.equal(name, claim, t.axes(name, "education"), people, age_sex)
    base = np.nan_to_num(t.array("base/population", "population"))[:, 0]
    yield t.equal(name, "it starts from the base", t.axes(name, "year"), by_level[:, 0], base)

    births, deaths, *flows = _columns(t, components)
    total = people.sum(axis=-1)
    balance = total[:, :-1] + births - deaths + flows[0] - flows[1]
    claim = "the balancing equation holds"
    yield t.equal(components, claim, t.axes(components), balance, total[:, 1:])

    by_mother = t.array(fertility, "births").sum(axis=(2, 3))
    claim = "births by the mother's age and education add up to the components"
    yield t.equal(fertility, claim, t.axes(components, "sex"), by_mother, births.sum(axis=-1))

    by_age = _columns(t, migration)
    claim = "world net migration is zero"
    if t.catalog.models.get("migration") == "un":  # whose flows do not balance at each age
        axes, world = t.axes(migration, "iso3", "age"), [x.sum(axis=(0, -1)) for x in by_age]
    else:
        axes, world = t.axes(migration, "iso3"), [x.sum(axis=0) for x in by_age]
    if not t.catalog.geography.outside:
        yield t.equal(migration, claim, axes, *world)
    if stage == "project" and MIGRATION in t.catalog.all_names:
        claim, net = "net migration is that of the whole world's run", by_age[0] - by_age[1]
        size = people[:, :-1]  # against which an error is measured, since flows cancel
        expected = t.array(MIGRATION, "net_migration")
        yield t.equal(migration, claim, t.axes(migration), size + net, size + expected)
    for ages, flow, label in zip(by_age, flows, ("immigrants", "emigrants"), strict=True):
        claim = f"{label} by age add up to the components"
        yield t.equal(migration, claim, t.axes(components), ages.sum(axis=-1), flow)


def _columns(t: Tables, name: str) -> list[Floats]:
    return list(to_arrays(t.read(name), t.catalog[name].values, t.axes(name)).values())
