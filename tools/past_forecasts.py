"""The forecasts of earlier WPP revisions, and their errors against the latest one's estimates.

Each is run by age and sex alone, with the projection step and the draws of any edition.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edupop.editions.plan import Plan
from edupop.foundations.area_names import AreaNames, load_country_names, regions
from edupop.foundations.config import Layer
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import Migration, PeriodRates, project
from edupop.foundations.dimensions import STEP, Floats
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Areas
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.source_files import fetch
from edupop.pipeline.tables import to_array
from edupop.stages.assumptions.migration import un_migration_tables
from edupop.stages.probabilistic.calibration import Calibration, traits_of
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.shocks import load_forecast_regions
from edupop.stages.probabilistic.simulation import Centre, Simulation
from edupop.stages.project.scenario import Projection
from edupop.stages.wpp.figures import Revision, Series
from edupop.stages.wpp.job import read_revision
from edupop.stages.wpp.plan import edition_areas

EARLIER, LATEST = ("wpp2010", "wpp2012", "wpp2019"), "wpp2024"
Reader = Callable[[str], tuple[Revision, Catalog]]


def read_edition(edition: str) -> tuple[Revision, Catalog]:
    """An edition's revision, on the countries of 2013."""
    plan = Plan(PROJECT, [Layer(__file__, {"edition": edition})])
    areas = edition_areas(PROJECT, plan.settings, plan.catalog.geography)
    files = {name: fetch(PROJECT, plan.files[source, name]) for source, name in plan.wpp_files}
    of_file = {name: areas.get(source, Areas()) for source, name in plan.wpp_files}
    settings, log = plan.settings.wpp, list[str]()
    revision = read_revision(files, of_file.__getitem__, settings, plan.catalog, log.append)
    return revision, plan.catalog


@dataclass(frozen=True)
class PastForecast:
    name: str
    catalog: Catalog
    run: Projection  # as far as the latest estimates go, and for one period at least
    estimated: Floats  # the latest revision's population from the base year on, [country, year]
    errors: dict[str, Floats]  # estimate less forecast by component, [country, period]

    @classmethod
    def of(
        cls, name: str, revision: Revision, catalog: Catalog, latest: Revision
    ) -> "PastForecast":
        def since_base(series: Series) -> Floats:
            return series.values[:, np.array(series.times) >= catalog.base_year]

        people = since_base(latest.past_population)
        periods = people.shape[1] - 1
        run = _age_sex_run(revision, catalog, max(periods, 1))
        forecast, known = run.population.sum(axis=-1), np.s_[:, :periods]
        mx = revision.death_rates.values[:, 1:]
        tfr = STEP * revision.fertility.values[:, 1:].sum(axis=-1)
        e0 = revision.life_expectancy.values[:, 1:]
        errors = {
            "base": np.log(people[:, :1].sum(axis=(2, 3)) / forecast[:, :1].sum(axis=(2, 3))),
            "fertility": since_base(latest.past_fertility) - tfr[known],
            "mortality": (since_base(latest.past_life_expectancy) - e0[known]).mean(axis=-1),
            "migration": net_migration(people, since_base(latest.past_death_rates))
            - net_migration(forecast[:, : periods + 1], mx[known]),
        }
        return cls(name, catalog, run, people.sum(axis=(2, 3)), errors)

    @cached_property
    def traits(self) -> Floats:
        return traits_of(self.run, Centre.of(self.run).tfr)

    def simulation(self, calibration: Calibration, settings: DrawSettings) -> Simulation:
        geography = self.catalog.geography
        areas = AreaNames(load_country_names(PROJECT, geography), regions(geography))
        shared = list(load_forecast_regions(PROJECT, areas).values())
        no_school = np.zeros_like(self.run.population[:, :, 0])
        return Simulation.around(
            self.run, settings, geography.iso3, shared, areas.groups, no_school, calibration
        )


def past_forecasts(read: Reader = read_edition) -> list[PastForecast]:
    latest, _ = read(LATEST)
    return [PastForecast.of(name, *read(name), latest) for name in EARLIER]


def net_migration(people: Floats, mx: Floats) -> Floats:
    """The logarithm of the factor by which migrants changed a population, [country, period].

    They are what survival leaves unexplained of the cohorts in `people` [country, year, sex, age].
    """
    survivors = (people[:, :-1] * life_table(mx).survival_ratio[..., 1:]).sum(axis=(2, 3))
    children = people[:, 1:, :, 0].sum(axis=2)
    return np.log(people[:, 1:].sum(axis=(2, 3)) / (survivors + children))


def _age_sex_run(revision: Revision, catalog: Catalog, periods: int) -> Projection:
    flows = un_migration_tables(revision.tables(catalog).__getitem__, 1, catalog)
    name, first = "assumptions/migration", np.s_[:, 1 : 1 + periods]
    leaving, arriving = (
        to_array(flows[name], x, catalog[name].axes)
        for x in ("emigration_rate", "immigration_rate")
    )
    tables = life_table(revision.death_rates.values[first][:, :, :, None])
    rates = [
        PeriodRates(
            tables.survival_ratio[:, period].swapaxes(2, 3),
            revision.fertility.values[first][:, period, :, None],
            revision.sex_ratio_at_birth.values[first][:, period],
            Migration(leaving[:, period], arriving[:, period], balance_by_age=False),
        )
        for period in range(periods)
    ]
    base = revision.population.values[:, -1, ..., None]
    return Projection(base, rates, project(base, rates), tables, np.ones_like(tables.e0))
