"""Running a scenario: the medium rates by education, changed by its steps (3.6, 4.9)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from operator import attrgetter

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.demography.step import Outcome, PeriodRates, populations, step
from edupop.foundations.dimensions import LEARNING, STEP, Flags, Floats
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import population_frame, to_frame
from edupop.stages.assumptions.inputs import Reader, read_array
from edupop.stages.assumptions.migration import (
    as_net_rates,
    net_migrants,
    scaled,
    with_net_migrants,
)
from edupop.stages.project.education import EducationPaths, scenario_attainment
from edupop.stages.project.mortality import MediumMortality, scenario_mortality
from edupop.stages.project.settings import COMPONENTS, MEDIUM, Scenario, Step
from edupop.stages.rates.derive import SharedInputs, read_base

__all__ = ["Projection", "run_scenario"]


@dataclass(frozen=True)
class MediumInputs:
    """The base population and the medium rates, which every scenario starts from.

    Keep one for many scenarios: what they have in common is computed only once.
    """

    catalog: Catalog
    base: Floats  # [country, sex, age, education]
    shared: SharedInputs
    asfr: Floats  # [country, period, age, education]
    mortality: MediumMortality
    national_tfr: Floats  # [country, period]
    national_e0: Floats  # [country, period, sex]
    fast_pace: Floats  # of education, in probits a year, [country, sex, 5 levels]
    _later: dict[int, "MediumInputs"] = field(default_factory=dict, init=False)

    @classmethod
    def read(cls, read: Reader, catalog: Catalog, migrants_education: str) -> "MediumInputs":
        """Read the inputs from the stored tables. `migrants_education` is `own` or `origin`."""
        array = partial(read_array, read, catalog)
        return cls(
            catalog,
            read_base(read, catalog, array("rates/children_by_mother", "share")),
            SharedInputs.read(read, catalog, migrants_education),
            array("rates/asfr", "asfr"),
            MediumMortality.read(read, catalog),
            STEP * array("assumptions/fertility", "asfr").sum(axis=-1),
            array("assumptions/life_expectancy", "e0"),
            array("assumptions/education_pace", "fast_pace"),
        )

    @property
    def life_tables(self) -> LifeTable:
        """The medium life tables, [country, period, sex, education, age]."""
        return self.mortality.tables

    @cached_property
    def run(self) -> "Projection":
        """The medium projection."""
        return run_scenario(self, Scenario(name=MEDIUM))

    def since(self, year: int) -> "MediumInputs":
        """Return the inputs from `year` on, with the medium population of that year as the base."""
        if year not in self._later:
            first, shared, tables = self.catalog.years.index(year), self.shared, self.life_tables
            later = np.s_[:, first:]
            self._later[year] = MediumInputs(
                replace(self.catalog, base_year=year),
                self.run.outcomes[first - 1].population,
                SharedInputs(
                    shared.sex_ratio_at_birth[later],
                    shared.migration[first:],
                    shared.attainment[later],
                ),
                self.asfr[later],
                MediumMortality(
                    LifeTable(tables.lx[later], tables.person_years[later]),
                    self.mortality.national_mx[later],
                    self.mortality.un_mx,
                ),
                self.national_tfr[later],
                self.national_e0[later],
                self.fast_pace,
            )
        return self._later[year]


@dataclass(frozen=True)
class Projection:
    """A scenario's run. `demography.step.project(base, periods)` gives its outcomes again."""

    base: Floats
    periods: list[PeriodRates]
    outcomes: list[Outcome]
    life_tables: LifeTable  # [country, period, sex, education, age]
    hazard_ratio: Floats  # that gives the medium tables this e0, [country, period, sex, education]
    trend_gain: Floats = field(default_factory=lambda: np.zeros(1))  # years of e0, likewise
    warnings: tuple[str, ...] = ()  # about targets for schooling that go beyond experience

    @property
    def population(self) -> Floats:
        """The population [country, year, sex, age, education]. Under 15, by mother's education."""
        return populations(self.base, self.outcomes)

    def then(self, later: "Projection") -> "Projection":
        """Return this run up to the year in which `later` starts, and that one from there."""
        kept = len(self.periods) - len(later.periods)

        def joined(name: str) -> Floats:
            early, late = map(attrgetter(name), (self, later))
            return np.concatenate([early[:, :kept], late], axis=1)

        return Projection(
            self.base,
            self.periods[:kept] + later.periods,
            self.outcomes[:kept] + later.outcomes,
            LifeTable(joined("life_tables.lx"), joined("life_tables.person_years")),
            joined("hazard_ratio"),
            joined("trend_gain"),
            later.warnings,
        )

    def tables(self, name: str, catalog: Catalog) -> dict[str, pd.DataFrame]:
        """Return the five tables under projections/<name>/, by their names."""
        catalog, folder = replace(catalog, scenarios=(name,)), f"projections/{name}"

        def by_period(event: str) -> Floats:
            return np.stack([getattr(outcome, event) for outcome in self.outcomes], axis=1)

        asfr = np.stack([rates.asfr for rates in self.periods], axis=1)
        flows = {flow: by_period(flow) for flow in ("immigrants", "emigrants")}
        events = {"births": by_period("births").sum(axis=-1), "deaths": by_period("deaths")}
        columns = {
            f"{folder}/components": events | {flow: x.sum(axis=-1) for flow, x in flows.items()},
            f"{folder}/migration": flows,
            f"{folder}/fertility": {"asfr": asfr, "births": STEP * asfr * by_period("women")},
            f"{folder}/mortality": {
                "e0": self.life_tables.e0,
                "hazard_ratio": self.hazard_ratio,
                "trend_gain": self.trend_gain,
            },
        }
        people = population_frame(catalog[f"{folder}/population"].axes, self.population)
        others = {table: to_frame(catalog[table].axes, **x) for table, x in columns.items()}
        return {f"{folder}/population": people} | others


def run_scenario(
    medium: MediumInputs, scenario: Scenario, warn_of: Sequence[str] = ()
) -> Projection:
    """Project the base population to 2100 under the medium rates, as the scenario changes them.

    Its warnings are about the countries `warn_of`, or else about all.
    """
    catalog, base, shared = medium.catalog, medium.base, medium.shared
    if scenario.start_year and scenario.start_year > catalog.base_year:
        return medium.run.then(run_scenario(medium.since(scenario.start_year), scenario, warn_of))
    fertility, mortality, migration, education = map(scenario.steps_of, COMPONENTS)
    life_tables, hazard_ratio, trend_gain = scenario_mortality(
        medium.mortality, medium.national_e0, mortality, catalog
    )
    survival_ratio = life_tables.survival_ratio.swapaxes(3, 4)
    asfr, tfr = _scenario_fertility(medium, fertility)
    young = base[:, :, LEARNING]
    paths = EducationPaths(shared.attainment, shares_of(young), medium.fast_pace, catalog.years)
    attainment, keeps_numbers, warnings = scenario_attainment(paths, education, catalog, warn_of)
    first = step(base, shared.rates(0, survival_ratio[:, 0], asfr[:, 0]))
    factors, net = _scenario_migration(net_migrants(first), migration, catalog)

    population, periods, outcomes = base, [], []
    for period in range(len(catalog.periods)):
        moves = scaled(shared.migration[period], factors[:, period])
        if scenario.migration_rates == "net" and period > 0:
            usual = medium.run.outcomes[period - 1].population.sum(axis=-1)
            moves = as_net_rates(moves, usual, population.sum(axis=-1))
        survival = np.ascontiguousarray(survival_ratio[:, period])
        sex_ratio = shared.sex_ratio_at_birth[:, period]
        rates = PeriodRates(survival, asfr[:, period], sex_ratio, moves, attainment[:, period])
        # Three kinds of assumption depend on the population. Each takes a trial step to settle.
        if not np.isnan(net).all():
            rates = with_net_migrants(rates, population, net[:, period])
        if keeps_numbers.any():
            rates = _with_numbers_kept(rates, population, base, keeps_numbers)
        if not np.isnan(tfr).all():
            rates = _with_national_tfr(rates, population, tfr[:, period])
        periods.append(rates)
        outcomes.append(step(population, rates))
        population = outcomes[-1].population
    return Projection(base, periods, outcomes, life_tables, hazard_ratio, trend_gain, warnings)


def read_inputs(
    read: Reader, catalog: Catalog, migrants_education: str
) -> tuple[Floats, list[PeriodRates]]:
    """Return the base population and each period's medium rates, as `step.project` takes them."""
    shared = SharedInputs.read(read, catalog, migrants_education)
    survival_ratio = read_array(read, catalog, "rates/life_tables", "survival_ratio")
    asfr = read_array(read, catalog, "rates/asfr", "asfr")
    mothers = read_array(read, catalog, "rates/children_by_mother", "share")
    return read_base(read, catalog, mothers), [
        shared.rates(period, survival_ratio[:, period], asfr[:, period])
        for period in range(len(catalog.periods))
    ]


def _scenario_fertility(medium: MediumInputs, steps: Sequence[Step]) -> tuple[Floats, Floats]:
    """Return fertility rates [country, period, age, education], and any national TFR set, or NaN.

    A national TFR [country, period] depends on the women's education, so it is met during the run.
    """
    usual, periods = STEP * medium.asfr.sum(axis=2), medium.catalog.periods
    tfr, national = usual.copy(), medium.national_tfr.copy()
    is_set = np.zeros(len(tfr), dtype=bool)
    for each in steps:
        countries, _, levels = each.masks(medium.catalog.geography.iso3)
        if not each.levels:
            national[countries] = each.applied_to(national[countries], periods).clip(min=0)
            is_set |= countries & (each.action == "set")
        if each.levels or each.action != "set":
            cells = np.ix_(countries, np.ones(len(periods), dtype=bool), levels)
            tfr[cells] = each.applied_to(tfr[cells], periods).clip(min=0)
    # A TFR that is set after all rates were scaled to nothing has the medium differences.
    tfr = np.where(is_set[:, None, None] & ~tfr.any(axis=-1, keepdims=True), usual, tfr)
    return medium.asfr * (tfr / usual)[:, :, None], np.where(is_set[:, None], national, np.nan)


def _scenario_migration(
    first_net: Floats, steps: Sequence[Step], catalog: Catalog
) -> tuple[Floats, Floats]:
    """Return factors on the rates [country, period, sex, flow], and any net migrants set, or NaN.

    `first_net` holds each country's net migrants in the first period under the medium rates.
    """
    periods = catalog.periods
    factors = np.ones((len(first_net), len(periods), 2, 2))
    net = np.full(factors.shape[:2], np.nan)
    for each in steps:
        countries, sexes, _ = each.masks(catalog.geography.iso3)
        if each.action == "set":
            today = np.repeat(first_net[countries, None], len(periods), axis=1)
            net[countries] = each.applied_to(today, periods)
            continue
        flows = np.array([each.option in (flow, "both") for flow in ("emigration", "immigration")])
        cells = np.ix_(countries, np.ones(len(periods), dtype=bool), sexes, flows)
        factors[cells] = each.applied_to(factors[cells], periods)
        if flows.all() and sexes.all():
            net[countries] = each.applied_to(net[countries], periods)
    return factors, net


def _with_numbers_kept(
    rates: PeriodRates, start: Floats, base: Floats, where: Flags
) -> PeriodRates:
    """Return rates that keep the numbers at each level as in `base`, `where` [country, sex]."""
    assert rates.attainment is not None
    now, then = (x[:, :, LEARNING].sum(axis=-1) for x in (step(start, rates).population, base))
    growth = np.maximum(now, 1e-9) / np.maximum(then, 1e-9)
    kept = from_at_least(at_least(rates.attainment) / growth[..., None])
    return replace(rates, attainment=np.where(where[:, :, None, None], kept, rates.attainment))


def _with_national_tfr(rates: PeriodRates, start: Floats, tfr: Floats) -> PeriodRates:
    """Return rates that give the population `start` this `tfr` [country], where that is not NaN."""
    found = STEP * (rates.asfr * shares_of(step(start, rates).women)).sum(axis=(1, 2))
    factor = np.divide(tfr, found, out=np.ones_like(tfr), where=~np.isnan(tfr) & (found > 0))
    return replace(rates, asfr=rates.asfr * factor[:, None, None])
