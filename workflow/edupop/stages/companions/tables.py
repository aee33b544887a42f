"""The tables of the companion analyses, and the identities that they must obey."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from edupop.foundations.dimensions import AGES, SEXES, STEP, Floats
from edupop.pipeline.catalog import PERSONS, YEARS_OF_LIFE, Grid, Table
from edupop.pipeline.suites import E0_TOLERANCE, EXACT, Suite, Tables
from edupop.pipeline.tables import Axes, to_array
from edupop.stages.companions.settings import LEVELS, MOST_RATIO

SINGLE_AGES = tuple(range(45))  # the oldest that any school system's levels can reach is 44
ALL_LEVELS = "all"
BY_SCENARIO = "enrolment/by_scenario"
RATIO_METHODS = ("observed", "nearest_year", "imputed", "modelled", "configured")
SCHOOL_AGE_METHODS = ("observed", "imputed", "assumed", "configured")

CENTURY = 100
ROUTES = ("replacement", "zero_growth")

# The papers' horizons and grids.
LAST_YEAR, TIMING_YEAR, TEMPO_YEARS = 2300, 2150, 400
FINAL_TFRS, TRANSITIONS = (1.0, 1.5, 2.0, 2.5, 3.0), (20, 50, 80)
DELAYS = (0, 10, 20, 30, 40)
# For each run, the years of postponement and whether postponed births are lost.
TEMPO_RUNS = {"no_delay": (0, False), "delay": (20, False), "delay_with_loss": (20, True)}

# Centuries of growth, and a TFR that zero growth asks for, have no natural limit.
ANY_SIZE = (0.0, sys.float_info.max)
ANY_CHANGE = (-sys.float_info.max, sys.float_info.max)
_PEOPLE = {"population": PERSONS}


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the tables of the three targets."""
    stages = (_enrolment(grid), _stabilisation(grid), _long_range(grid))
    return {f"{table.stage}/{name}": table for stage in stages for name, table in stage.items()}


def _enrolment(grid: Grid) -> dict[str, Table]:
    by, table = grid.by_country, partial(Table, "enrolment")
    counts = {"students": PERSONS, "school_age_population": PERSONS, "ratio": (0.0, MOST_RATIO)}
    labels = {"method": RATIO_METHODS, "path": ("constant", "to_target", "with_attainment")}
    ages = dict.fromkeys(("first_age", "last_age"), (0.0, float(SINGLE_AGES[-1])))
    keys = ("iso3", "year", "level", "indicator")
    return {
        "students": table(by(year=grid.years, sex=SEXES, level=LEVELS), counts, labels),
        "school_ages": table(by(level=LEVELS), ages, {"method": SCHOOL_AGE_METHODS}),
        "single_ages": table(by(year=grid.years, sex=SEXES, age=SINGLE_AGES), _PEOPLE),
        "by_scenario": table(
            by(year=range(grid.base_year, grid.years[-1] + 1), sex=SEXES, level=LEVELS),
            dict.fromkeys(("school_age_population", "students"), PERSONS),
            repeats_for=("scenario",),
        ),
        "indicators": table({}, {"value": ANY_CHANGE}, repeats_for=keys),
    }


def _stabilisation(grid: Grid) -> dict[str, Table]:
    by, table = grid.by_country, partial(Table, "stabilisation")
    years = _years(grid, grid.base_year + CENTURY)
    summary = dict.fromkeys(("tfr", "nrr", "replacement_tfr", "momentum"), (0.0, 35.0))
    summary |= dict.fromkeys(("zero_growth_lowest_tfr", "zero_growth_highest_tfr"), ANY_SIZE)
    events = {"tfr": ANY_SIZE, "births": PERSONS, "deaths": PERSONS}
    events |= dict.fromkeys(("birth_rate", "death_rate"), (0.0, 1000.0))
    verdicts = {"feasibility": ("feasible", "too_low", "too_high")}
    return {
        "summary": table(by(), summary, {"zero_growth": ("feasible", "infeasible")}),
        "population": table(by(route=ROUTES, year=years, sex=SEXES, age=AGES), _PEOPLE),
        "components": table(by(route=ROUTES, period_start=years[:-1]), events, verdicts),
    }


def _long_range(grid: Grid) -> dict[str, Table]:
    by, table, years = grid.by_country, partial(Table, "long_range"), _years(grid, LAST_YEAR)
    for_each_run = partial(table, repeats_for=("target_tfr", "e0_cap"))
    for_some_countries = partial(table, optional_countries=grid.geography.iso3)
    size = {"population": ANY_SIZE}
    events = {"tfr": (0.0, 35.0), "e0_female": YEARS_OF_LIFE, "e0_male": YEARS_OF_LIFE}
    events |= {"births": ANY_SIZE, "deaths": ANY_SIZE, "net_migration": ANY_CHANGE}
    timing = by(final_tfr=FINAL_TFRS, transition_years=TRANSITIONS)
    tempo = by(run=tuple(TEMPO_RUNS), year=_years(grid, grid.base_year + TEMPO_YEARS))
    delays, decline = by(delay_years=DELAYS), size | {"decline": ANY_CHANGE}
    return {
        "population": for_each_run(by(year=years), size | {"aged_80_plus": ANY_SIZE}),
        "components": for_each_run(by(period_start=years[:-1]), events),
        "timing": table(timing, size | {"ratio": ANY_SIZE}),
        "tempo": for_some_countries(tempo, size),
        "negative_momentum": for_some_countries(delays, decline, repeats_for=("tfr",)),
    }


def _years(grid: Grid, last: int) -> tuple[int, ...]:
    return tuple(range(grid.base_year, last + 1, STEP))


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
