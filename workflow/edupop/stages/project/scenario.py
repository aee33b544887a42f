"""Running a scenario: the medium rates by education, changed by its steps (3.6, 4.9)."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.demography.step import Outcome, PeriodRates, populations, step
from edupop.foundations.dimensions import LEARNING, STEP, Floats
from edupop.pipeline.arrays import to_arrays, to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.project import changes
from edupop.stages.project.education_paths import EducationPaths
from edupop.stages.project.mortality import hazard_ratios, under_hazard
from edupop.stages.project.multistate import projection_tables
from edupop.stages.project.settings import COMPONENTS, Scenario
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

    @classmethod
    def read(cls, read: Reader, catalog: Catalog, migrants_education: str) -> "MediumInputs":
        """Read the inputs from the stored tables. `migrants_education` is `own` or `origin`."""
        array = partial(read_array, read, catalog)
        base = read_base(read, catalog, array("rates/children_by_mother", "share"))
        shared = SharedInputs.read(read, catalog, migrants_education)
        name = "rates/life_tables"
        columns = to_arrays(read(name), ("lx", "person_years"), catalog[name].axes)
        tables = LifeTable(*(np.ascontiguousarray(x.swapaxes(3, 4)) for x in columns.values()))
        tfr = STEP * array("assumptions/fertility", "asfr").sum(axis=-1)
        e0 = array("assumptions/life_expectancy", "e0")
        young, pace = base[:, :, LEARNING], array("assumptions/education_pace", "fast_pace")
        paths = EducationPaths(shared.attainment, shares_of(young), pace, catalog.years)
        return cls(catalog, base, shared, array("rates/asfr", "asfr"), tables, tfr, e0, paths)


@dataclass(frozen=True)
class Projection:
    """A scenario's run. `demography.step.project(base, periods)` gives its outcomes again."""

    base: Floats
    periods: list[PeriodRates]
    outcomes: list[Outcome]
    life_tables: LifeTable  # [country, period, sex, education, age]
    hazard_ratio: Floats  # to the medium tables, [country, period, sex, education]

    @property
    def population(self) -> Floats:
        """The population [country, year, sex, age, education]. Under 15, by mother's education."""
        return populations(self.base, self.outcomes)

    def tables(self, name: str, catalog: Catalog) -> dict[str, pd.DataFrame]:
        """Return the five tables under projections/<name>/, by their names."""
        catalog = replace(catalog, scenarios=(name,))
        fertility, mortality = (f"projections/{name}/{x}" for x in ("fertility", "mortality"))
        asfr = np.stack([rates.asfr for rates in self.periods], axis=1)
        women = np.stack([outcome.women for outcome in self.outcomes], axis=1)
        e0, ratio = self.life_tables.e0, self.hazard_ratio
        return projection_tables(self.base, self.outcomes, name, catalog) | {
            fertility: to_frame(catalog[fertility].axes, asfr=asfr, births=STEP * asfr * women),
            mortality: to_frame(catalog[mortality].axes, e0=e0, hazard_ratio=ratio),
        }


def run_scenario(medium: MediumInputs, scenario: Scenario) -> Projection:
    """Project the base population to 2100 under the medium rates, as the scenario changes them."""
    catalog, base, shared = medium.catalog, medium.base, medium.shared
    fertility, mortality, migration, education = map(scenario.steps_of, COMPONENTS)
    hazard_ratio = hazard_ratios(medium.life_tables, medium.national_e0, mortality, catalog)
    life_tables = under_hazard(medium.life_tables, hazard_ratio)
    survival_ratio = life_tables.survival_ratio.swapaxes(3, 4)
    asfr, tfr = changes.scenario_fertility(medium.asfr, medium.national_tfr, fertility, catalog)
    attainment, constant_numbers = changes.scenario_attainment(medium.education, education, catalog)
    first = step(base, shared.rates(0, survival_ratio[:, 0], asfr[:, 0]))
    first_net = (first.immigrants - first.emigrants).sum(axis=(1, 2))
    flows, net = changes.scenario_migration(shared.migration, first_net, migration, catalog)
    shared = replace(shared, migration=flows, attainment=attainment)

    population, periods, outcomes = base, [], []
    for period in range(len(catalog.periods)):
        survival = np.ascontiguousarray(survival_ratio[:, period])
        rates = shared.rates(period, survival, asfr[:, period])
        # Three kinds of assumption depend on the population. A trial step settles each.
        if not np.isnan(net).all():
            trial = step(population, rates)
            moves = changes.with_net(rates.migration, population, trial, net[:, period])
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
    return Projection(base, periods, outcomes, life_tables, hazard_ratio)
