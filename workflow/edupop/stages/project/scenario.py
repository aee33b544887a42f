"""Running a scenario: the medium rates by education, changed by its steps (3.6, 4.9)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from operator import attrgetter

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.demography.net_migration import with_net
from edupop.foundations.demography.step import Outcome, PeriodRates, populations, step
from edupop.foundations.dimensions import LEARNING, STEP, Floats
from edupop.pipeline.arrays import to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.project import changes
from edupop.stages.project.education_paths import EducationPaths
from edupop.stages.project.life_tables import MortalityTrend, medium_life_tables, scenario_mortality
from edupop.stages.project.multistate import projection_tables
from edupop.stages.project.settings import COMPONENTS, MEDIUM, Scenario
from edupop.stages.rates.shared_inputs import Reader, SharedInputs, read_array, read_base


@dataclass(frozen=True)
class MediumInputs:
    """The base population and the medium rates, which every scenario starts from."""

    catalog: Catalog
    base: Floats  # [country, sex, age, education]
    shared: SharedInputs
    asfr: Floats  # [country, period, age, education]
    life_tables: LifeTable  # [country, period, sex, education, age]
    national_tfr: Floats  # [country, period]
    national_e0: Floats  # [country, period, sex]
    education: EducationPaths
    mortality_trend: MortalityTrend

    @classmethod
    def read(cls, read: Reader, catalog: Catalog, migrants_education: str) -> "MediumInputs":
        """Read the inputs from the stored tables. `migrants_education` is `own` or `origin`."""
        array = partial(read_array, read, catalog)
        base = read_base(read, catalog, array("rates/children_by_mother", "share"))
        shared = SharedInputs.read(read, catalog, migrants_education)
        tables, trend = medium_life_tables(read, catalog), MortalityTrend.read(read, catalog)
        tfr = STEP * array("assumptions/fertility", "asfr").sum(axis=-1)
        e0 = array("assumptions/life_expectancy", "e0")
        young, pace = base[:, :, LEARNING], array("assumptions/education_pace", "fast_pace")
        paths = EducationPaths(shared.attainment, shares_of(young), pace, catalog.years)
        asfr = array("rates/asfr", "asfr")
        return cls(catalog, base, shared, asfr, tables, tfr, e0, paths, trend)

    @cached_property
    def run(self) -> "Projection":
        """The medium projection."""
        return run_scenario(self, Scenario(name=MEDIUM))

    def since(self, year: int) -> "MediumInputs":
        """Return the inputs from `year` on, with the medium population of that year as the base."""
        first, shared, tables = self.catalog.years.index(year), self.shared, self.life_tables
        catalog, later = replace(self.catalog, base_year=year), np.s_[:, first:]
        base, attainment = self.run.population[:, first].copy(), shared.attainment[later]
        young = shares_of(base[:, :, LEARNING])
        return MediumInputs(
            catalog,
            base,
            SharedInputs(shared.sex_ratio_at_birth[later], shared.migration[first:], attainment),
            self.asfr[later],
            LifeTable(tables.lx[later], tables.person_years[later]),
            self.national_tfr[later],
            self.national_e0[later],
            EducationPaths(attainment, young, self.education.fast_pace, catalog.years),
            replace(self.mortality_trend, medium=self.mortality_trend.medium[later]),
        )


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
        catalog = replace(catalog, scenarios=(name,))
        fertility, mortality = (f"projections/{name}/{x}" for x in ("fertility", "mortality"))
        asfr = np.stack([rates.asfr for rates in self.periods], axis=1)
        women = np.stack([outcome.women for outcome in self.outcomes], axis=1)
        moved = {"hazard_ratio": self.hazard_ratio, "trend_gain": self.trend_gain}
        return projection_tables(self.base, self.outcomes, name, catalog) | {
            fertility: to_frame(catalog[fertility].axes, asfr=asfr, births=STEP * asfr * women),
            mortality: to_frame(catalog[mortality].axes, e0=self.life_tables.e0, **moved),
        }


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
        medium.life_tables, medium.national_e0, medium.mortality_trend, mortality, catalog
    )
    survival_ratio = life_tables.survival_ratio.swapaxes(3, 4)
    asfr, tfr = changes.scenario_fertility(medium.asfr, medium.national_tfr, fertility, catalog)
    warnings: list[str] = []
    attainment, constant_numbers = changes.scenario_attainment(
        medium.education, education, catalog, warnings.append, warn_of
    )
    first = step(base, shared.rates(0, survival_ratio[:, 0], asfr[:, 0]))
    first_net = (first.immigrants - first.emigrants).sum(axis=(1, 2))
    flows, net = changes.scenario_migration(shared.migration, first_net, migration, catalog)
    shared = replace(shared, migration=flows, attainment=attainment)

    population, periods, outcomes = base, [], []
    for period in range(len(catalog.periods)):
        survival = np.ascontiguousarray(survival_ratio[:, period])
        rates = shared.rates(period, survival, asfr[:, period])
        if scenario.migration_rates == "net" and period > 0:
            usual = medium.run.outcomes[period - 1].population.sum(axis=-1)
            moves = changes.as_net_rates(rates.migration, usual, population.sum(axis=-1))
            rates = replace(rates, migration=moves)
        # Three kinds of assumption depend on the population. A trial step settles each.
        if not np.isnan(net).all():
            trial = step(population, rates)
            moves = with_net(rates.migration, population, trial, net[:, period])
            rates = replace(rates, migration=moves)
        if constant_numbers.any():
            trial = step(population, rates)
            now, then = (x[:, :, LEARNING].sum(axis=-1) for x in (trial.population, base))
            growth = np.maximum(now, 1e-9) / np.maximum(then, 1e-9)
            targets = changes.with_numbers_kept(attainment[:, period], growth, constant_numbers)
            rates = replace(rates, attainment=targets)
        if not np.isnan(tfr).all():
            trial = step(population, rates)
            rates = replace(rates, asfr=changes.with_tfr(rates.asfr, trial.women, tfr[:, period]))
        periods.append(rates)
        outcomes.append(step(population, rates))
        population = outcomes[-1].population
    return Projection(base, periods, outcomes, life_tables, hazard_ratio, trend_gain, (*warnings,))
