"""Running a scenario: the medium rates by education, changed by its steps (3.6, 4.9)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.demography.step import Outcome, PeriodRates, populations, step
from edupop.foundations.dimensions import LEARNING, STEP, Floats
from edupop.pipeline.arrays import to_arrays, to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.project.education import scenario_attainment, with_numbers_kept
from edupop.stages.project.education_paths import EducationPaths
from edupop.stages.project.fertility import scenario_fertility, with_tfr
from edupop.stages.project.migration import scenario_migration, with_net
from edupop.stages.project.mortality import hazard_ratios, under_hazard
from edupop.stages.project.multistate import projection_tables
from edupop.stages.project.settings import Scenario
from edupop.stages.rates.shared_inputs import Reader, SharedInputs, read_array, read_base


@dataclass(frozen=True)
class MediumInputs:
    """All that any scenario starts from."""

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
        def array(name: str, column: str) -> Floats:
            return read_array(read, catalog, name, column)

        base = read_base(read, catalog, array("rates/children_by_mother", "share"))
        shared = SharedInputs.read(read, catalog, migrants_education)
        name = "rates/life_tables"
        columns = to_arrays(read(name), ("lx", "person_years"), catalog[name].axes)
        return cls(
            catalog,
            base,
            shared,
            array("rates/asfr", "asfr"),
            LifeTable(*(np.ascontiguousarray(x.swapaxes(3, 4)) for x in columns.values())),
            STEP * array("assumptions/fertility", "asfr").sum(axis=-1),
            array("assumptions/life_expectancy", "e0"),
            EducationPaths(
                shared.attainment,
                shares_of(base[:, :, LEARNING]),
                array("assumptions/education_pace", "fast_pace"),
                catalog.years,
            ),
        )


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
        """[country, year, sex, age, education]. Under 15, education is the mother's."""
        return populations(self.base, self.outcomes)

    def tables(self, name: str, catalog: Catalog) -> dict[str, pd.DataFrame]:
        catalog = replace(catalog, scenarios=(name,))
        fertility, mortality = (f"projections/{name}/{x}" for x in ("fertility", "mortality"))
        asfr = np.stack([rates.asfr for rates in self.periods], axis=1)
        women = np.stack([outcome.women for outcome in self.outcomes], axis=1)
        return projection_tables(self.base, self.outcomes, name, catalog) | {
            fertility: to_frame(catalog[fertility].axes, asfr=asfr, births=STEP * asfr * women),
            mortality: to_frame(
                catalog[mortality].axes,
                e0=self.life_tables.person_years.sum(axis=-1),
                hazard_ratio=self.hazard_ratio,
            ),
        }


def run_scenario(medium: MediumInputs, scenario: Scenario) -> Projection:
    catalog, base, shared, steps = medium.catalog, medium.base, medium.shared, scenario.steps_of
    hazard_ratio = hazard_ratios(
        medium.life_tables, medium.national_e0, steps("mortality"), catalog
    )
    life_tables = under_hazard(medium.life_tables, hazard_ratio)
    survival_ratio = life_tables.survival_ratio.swapaxes(3, 4)
    asfr, tfr = scenario_fertility(medium.asfr, medium.national_tfr, steps("fertility"), catalog)
    attainment, constant_numbers = scenario_attainment(
        medium.education, steps("education"), catalog
    )
    first = step(base, shared.rates(0, survival_ratio[:, 0], asfr[:, 0]))
    first_net = (first.immigrants - first.emigrants).sum(axis=(1, 2))
    migration, net = scenario_migration(shared.migration, first_net, steps("migration"), catalog)
    shared = replace(shared, migration=migration, attainment=attainment)

    population, periods, outcomes = base, [], []
    for period in range(len(catalog.periods)):
        rates = shared.rates(
            period, np.ascontiguousarray(survival_ratio[:, period]), asfr[:, period]
        )
        # Three kinds of assumption depend on the population. A trial step settles each.
        if not np.isnan(net).all():
            flows = with_net(rates.migration, population, step(population, rates), net[:, period])
            rates = replace(rates, migration=flows)
        if constant_numbers.any():
            now, then = (
                x[:, :, LEARNING].sum(axis=-1) for x in (step(population, rates).population, base)
            )
            growth = np.maximum(now, 1e-9) / np.maximum(then, 1e-9)
            targets = with_numbers_kept(attainment[:, period], growth, constant_numbers)
            rates = replace(rates, attainment=targets)
        if not np.isnan(tfr).all():
            women = step(population, rates).women
            rates = replace(rates, asfr=with_tfr(rates.asfr, women, tfr[:, period]))
        periods.append(rates)
        outcomes.append(step(population, rates))
        population = outcomes[-1].population
    return Projection(base, periods, outcomes, life_tables, hazard_ratio)
