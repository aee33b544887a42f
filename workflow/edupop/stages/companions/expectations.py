"""What the tables of the companion analyses must obey."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edupop.foundations.dimensions import STEP, Floats
from edupop.pipeline.arrays import Axes, to_array
from edupop.pipeline.suites import E0_TOLERANCE, EXACT, Suite, Tables
from edupop.stages.companions.tables import BY_SCENARIO, ROUTES, SINGLE_AGES


def enrolment(t: Tables) -> Iterator[Suite]:
    """Yield the identities that tie single ages, school ages and students to the projection."""
    name, students = "enrolment/single_ages", "enrolment/students"
    single, axes = t.array(name, "population"), {**t.axes(name), "age": SINGLE_AGES[::STEP]}
    groups = single.reshape(*single.shape[:-1], -1, STEP).sum(axis=-1)
    projected = t.people("projections/medium/population")[..., : groups.shape[-1]]
    yield t.equal(name, "single ages keep their group's total", axes, groups, projected)

    ages = "enrolment/school_ages"
    first, last = (t.array(ages, x)[..., None] for x in ("first_age", "last_age"))
    inside = (first <= SINGLE_AGES) & (last >= SINGLE_AGES)
    counts, people, ratio = (t.array(students, x) for x in t.catalog[students].values)
    claim = "the school-age population is that of the level's ages"
    expected = np.einsum("cysa,cla->cysl", single, inside)
    yield t.equal(students, claim, t.axes(students), people, expected)
    claim = "students are the school-age population times the ratio"
    yield t.equal(students, claim, t.axes(students), counts, people * ratio)

    axes = {"scenario": ["medium"], **t.axes(students)}
    claim = "every fifth year of medium has the students of enrolment/students"
    yield t.equal(BY_SCENARIO, claim, axes, to_array(t.read(BY_SCENARIO), "students", axes), counts)


def stabilisation(t: Tables) -> Iterator[Suite]:
    """Yield the identities of the start, the balance, zero growth and replacement fertility."""
    name, components = "stabilisation/population", "stabilisation/components"
    summary = "stabilisation/summary"
    people = t.array(name, "population")
    base = t.array("wpp/population", "population")[:, 1:]
    yield t.equal(name, "it starts from the base", t.axes(name, "year"), people[:, :, 0], base)
    total = people.sum(axis=(-2, -1))
    balance = total[..., :-1] + t.array(components, "births") - t.array(components, "deaths")
    claim = "the balancing equation holds"
    yield t.equal(components, claim, t.axes(components), balance, total[..., 1:])
    level, axes = total[:, ROUTES.index("zero_growth")], t.axes(name, "route", "sex", "age")
    yield t.equal(name, "under zero growth, the total stays put", axes, level, level[:, :1])
    tfr, nrr, replacement = (t.array(summary, x) for x in ("tfr", "nrr", "replacement_tfr"))
    claim = "replacement fertility has a net reproduction rate of one"
    yield t.equal(summary, claim, t.axes(summary), replacement * nrr, tfr)


@dataclass(frozen=True)
class _Runs:
    """A table of the long-range grid, as [target, cap, country, date]."""

    t: Tables
    name: str

    def axes(self, *without: str) -> Axes:
        frame = self.t.read("long_range/population")
        runs = {x: sorted(frame[x].unique()) for x in self.t.catalog[self.name].repeats_for}
        return {**runs, **self.t.axes(self.name, *without)}

    def __getitem__(self, column: str) -> Floats:
        return to_array(self.t.read(self.name), column, self.axes())


def long_range(t: Tables) -> Iterator[Suite]:
    """Yield the identities of the start, the balance, migration, and each run's target and cap."""
    sizes, events = _Runs(t, "long_range/population"), _Runs(t, "long_range/components")
    total, net, axes = sizes["population"], events["net_migration"], events.axes("period_start")
    base = t.array("wpp/population", "population")[:, 1].sum(axis=(1, 2))
    yield t.equal(sizes.name, "it starts from the base", axes, total[..., 0], base)
    balance = total[..., :-1] + events["births"] - events["deaths"] + net
    claim = "the balancing equation holds"
    yield t.equal(events.name, claim, events.axes(), balance, total[..., 1:])
    world = net.sum(axis=2) / total[..., 1:].sum(axis=2)
    claim = "world net migration is zero"
    yield t.within(events.name, claim, events.axes("iso3"), world, -EXACT, EXACT)
    targets, caps = np.reshape(axes["target_tfr"], (-1, 1, 1)), np.reshape(axes["e0_cap"], (-1, 1))
    claim = "fertility ends at its target"
    yield t.equal(events.name, claim, axes, events["tfr"][..., -1], targets)
    e0 = np.stack([events["e0_female"], events["e0_male"]])
    excess = (e0.max(axis=-1) - np.maximum(e0[..., 0], caps)).max(axis=0)
    claim = "life expectancy does not rise past its cap"
    yield t.within(events.name, claim, axes, excess, -1e3, E0_TOLERANCE)


STAGES = {"enrolment": enrolment, "stabilisation": stabilisation, "long_range": long_range}


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the identities of the analysis that is being checked."""
    return STAGES[t.stage](t)
