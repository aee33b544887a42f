"""Running draws: shocks, then rates, the multistate projection and its indicators."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from edupop.foundations.demography.step import Outcome, PeriodRates, step
from edupop.foundations.dimensions import STEP, Floats
from edupop.stages.probabilistic.forecast_regions import Region
from edupop.stages.probabilistic.measures import Tally, Weights
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.shocks import draw_shocks
from edupop.stages.probabilistic.trajectory import Centre, Regions, departure
from edupop.stages.project.scenario import Projection


@dataclass(frozen=True)
class Simulation:
    settings: DrawSettings
    areas: tuple[str, ...]  # the countries, then the groups of them
    regions: Regions
    centre: Centre
    weights: Weights

    @classmethod
    def around(
        cls,
        scenario: Projection,
        settings: DrawSettings,
        iso3: Sequence[str],
        regions: Sequence[Region],
        groups: Mapping[str, Sequence[str]],
        years_of_school: Floats,
    ) -> "Simulation":
        """Set up draws around `scenario`. `years_of_school` is [country, year, age, education]."""
        region_of = {country: n for n, region in enumerate(regions) for country in region.members}
        base_tfr = [settings.ranges.base_tfr if x.base_tfr is None else x.base_tfr for x in regions]
        membership = np.array([np.isin(iso3, members) for members in groups.values()], dtype=float)
        return cls(
            settings,
            (*iso3, *groups),
            Regions(np.array([region_of[country] for country in iso3]), np.array(base_tfr)),
            Centre.of(scenario),
            Weights.of(membership, years_of_school, scenario.life_tables),
        )

    def project(self, draw: int) -> Iterator[tuple[PeriodRates, Floats, Outcome]]:
        """Yield each period of a draw: its rates, hazard ratios [country, sex] and outcome."""
        centre, periods = self.centre, self.centre.tfr.shape[1]
        shocks = draw_shocks(self.settings, draw, len(self.regions), STEP * periods)
        away = departure(shocks, centre.tfr, self.regions, self.settings)
        # Women and men gain alike (Lutz, Sanderson and Scherbov 2001).
        hazard_ratios = centre.hazard_scale.ratio_for(away.e0[:, :, None])
        population = centre.base
        for period in range(periods):
            hazard_ratio = np.asfortranarray(hazard_ratios[:, period])
            rates = centre.rates(period, away, hazard_ratio)
            outcome = step(population, rates)
            yield rates, hazard_ratio, outcome
            population = outcome.population

    def indicators(self, draw: int) -> Floats:
        """Project a draw and return its indicators, [area, indicator, year]."""
        population = self.centre.base
        tally = Tally(self.weights)
        tally.count_people(0, population)
        for period, (rates, hazard_ratio, outcome) in enumerate(self.project(draw)):
            tally.count_births(period, outcome.women, rates.asfr)
            tally.count_deaths(period, population, outcome.population, hazard_ratio)
            population = outcome.population
            tally.count_people(period + 1, population)
        return tally.indicators()
