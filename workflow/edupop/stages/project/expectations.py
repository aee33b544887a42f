"""What the tables of `project` must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import to_arrays
from edupop.pipeline.suites import Suite, Tables
from edupop.stages.rates.tables import MIGRATION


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
