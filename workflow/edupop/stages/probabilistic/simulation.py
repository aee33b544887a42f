"""Running draws: shocks, then rates, the multistate projection and its indicators.

A draw's indicators come from its own population and life tables (Sanderson et al. 2017). Large
arrays are in Fortran order, in which the projection step and the indicators are fastest.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from edupop.foundations.area_names import figures_within
from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.demography.step import Outcome, PeriodRates, ratio_or_zero, step
from edupop.foundations.dimensions import AGES, FEMALE, FERTILE, LEARNING, MALE, STEP, Flags, Floats
from edupop.stages.indicators.ageing import NOBODY
from edupop.stages.indicators.measures import FORMULAS, Counts, Grouping, count_births
from edupop.stages.probabilistic.calibration import (
    Calibration,
    CountryErrors,
    EducationErrors,
    load_calibration,
    traits_of,
    with_education,
)
from edupop.stages.probabilistic.settings import INDICATORS, DrawSettings
from edupop.stages.probabilistic.shocks import (
    Departure,
    Region,
    Regions,
    departure,
    draw_shocks,
    fading,
)
from edupop.stages.project.mortality import HazardScale, ratio_for
from edupop.stages.project.scenario import Projection

__all__ = ["Simulation"]

LOWEST_TFR = 0.5  # edupop's floor; the papers print none
HIGHEST_E0 = 120.0  # edupop's ceiling with calibrated errors; the papers have none
ADULT_AGE = 25  # from which the draws measure attainment
_ADULTS = slice(AGES.index(ADULT_AGE), None)
# Each kind of error has its own random generator, so that turning one off changes no other.
_COUNTRY_ERRORS, _EDUCATION_ERRORS = 1, 2

Periods = Iterator[tuple[PeriodRates, Floats, Outcome]]


@dataclass(frozen=True)
class Centre:
    """The scenario around which draws are made, with all that they share worked out once."""

    base: Floats
    periods: list[PeriodRates]
    tfr: Floats  # [country, period]
    log_survival_ratio: Floats  # [country, sex, 22, education, period]
    hazard_scale: HazardScale
    e0_room: Floats  # [country, period], the gain that takes a sex and level to HIGHEST_E0
    mobility: Floats  # [country, sex, age, period], rates that would move a whole population

    @classmethod
    def of(cls, scenario: Projection) -> "Centre":
        """Return the centre that has this scenario's base population and rates."""
        periods, outcomes, tables = scenario.periods, scenario.outcomes, scenario.life_tables
        people = scenario.population.sum(axis=-1)
        # Under one hazard ratio, those who live longest gain more than the mean of the levels.
        lowest_ratio = ratio_for(tables, np.full_like(tables.e0, HIGHEST_E0)).max(axis=-1)
        # In C order, a draw can search the ladder of ratios without copying it.
        hazard_scale = HazardScale(np.ascontiguousarray(HazardScale.of(tables).gains))
        return cls(
            np.asfortranarray(scenario.base),
            [_in_fortran_order(rates) for rates in periods],
            _by_period(_tfr(x.asfr, y.women) for x, y in zip(periods, outcomes, strict=True)),
            np.log(_by_period(rates.survival_ratio for rates in periods)),
            hazard_scale,
            hazard_scale.gain_at(lowest_ratio).min(axis=-1).clip(min=0),
            _by_period(map(_mobility, people.swapaxes(0, 1), periods, outcomes)),
        )

    def under_ceiling(self, gain: Floats) -> Floats:
        """Return gains in life expectancy [country, period], bent to stay below HIGHEST_E0."""
        bent = self.e0_room * np.tanh(ratio_or_zero(gain, self.e0_room))
        return np.minimum(gain, np.maximum(bent, 0))

    def rates(self, period: int, away: Departure, hazard_ratio: Floats) -> PeriodRates:
        """Return a draw's rates of one period. `hazard_ratio` [country, sex] sets its mortality."""
        usual, tfr = self.periods[period], self.tfr[:, period]
        change = np.maximum(away.tfr[:, period], np.minimum(LOWEST_TFR - tfr, 0))
        asfr = usual.asfr * (1 + ratio_or_zero(change, tfr))[:, None, None]

        survival = np.exp(self.log_survival_ratio[..., period] * hazard_ratio[:, :, None, None])

        pull, further_rate = np.exp(away.migration[:, period, None, None]), None
        if away.net_migration is not None:
            growth = np.expm1(away.net_migration[:, period, None, None])
            further_rate = self.mobility[..., period] * growth
        migration = replace(
            usual.migration,
            emigration_rate=usual.migration.emigration_rate / pull,
            immigration_rate=usual.migration.immigration_rate * pull,
            further_rate=further_rate,
        )

        if (shares := usual.attainment) is not None:
            if away.inherited and (weight := away.inherited[1][period]):
                shares = shares_of(shares * (1 - weight + weight * away.inherited[0]))
            shares = _with_odds_times(shares, np.exp(away.education[:, period, None, None, None]))
        return PeriodRates(survival, asfr, usual.sex_ratio_at_birth, migration, shares)


def _tfr(asfr: Floats, women: Floats) -> Floats:
    """Return the TFR [country] of these women and rates, both [country, 7 ages, education]."""
    return STEP * (asfr * shares_of(women)).sum(axis=(1, 2))


def _with_odds_times(shares: Floats, factor: Floats) -> Floats:
    """Return shares by level, after multiplying the odds of reaching each level by `factor`.

    Unlike a shift in probits, this leaves shares of 0 and 1 where they are.
    """
    reached = at_least(shares)
    more = reached * factor
    return from_at_least(more / (more + (1 - reached).clip(0, 1)))


def _mobility(people: Floats, rates: PeriodRates, outcome: Outcome) -> Floats:
    """Return rates [country, sex, age] with the age pattern of the world's emigrants in a period.

    They would move as many people as the country has at its end, or none if its borders are closed.
    """
    movers, everyone = (x.sum(axis=(0, 1)) for x in (outcome.emigrants, people))
    pattern = ratio_or_zero(movers, everyone)
    size = np.where(rates.migration.closed, 0, outcome.population.sum(axis=(1, 2, 3)))
    level = ratio_or_zero(size, (people * pattern).sum(axis=(1, 2)))
    return np.broadcast_to(level[:, None, None] * pattern, people.shape)


def _in_fortran_order(rates: PeriodRates) -> PeriodRates:
    flows, shares = rates.migration, rates.attainment
    leaving, arriving = map(np.asfortranarray, (flows.emigration_rate, flows.immigration_rate))
    return replace(
        rates,
        asfr=np.asfortranarray(rates.asfr),
        migration=replace(flows, emigration_rate=leaving, immigration_rate=arriving),
        attainment=None if shares is None else np.asfortranarray(shares),
    )


def _by_period(arrays: Iterable[Floats]) -> Floats:
    """Stack arrays on a last axis of periods, in Fortran order."""
    return np.asfortranarray(np.stack(list(arrays), axis=-1))


@dataclass(frozen=True)
class Weights:
    """What turns a draw's populations into the counts behind its indicators.

    A draw is counted a period at a time, and its sexes and levels are added up straight away.
    """

    grouping: Grouping
    years_of_school: Floats  # [country, age from 25, education, year]
    death_rates: Floats  # the scenario's, [country, sex, 22 ages, education, period]
    # The rest are [country, sex, education, period].
    infants: Floats  # their part of those aged 0-4
    log_reach_100: Floats  # of the survivors to 100 over the mean number alive at 95-99
    log_stay: Floats  # of the survival ratio from 95+ to 100+

    @classmethod
    def of(cls, grouping: Grouping, years_of_school: Floats, tables: LifeTable) -> "Weights":
        """Return the weights for a scenario's `tables`, [country, period, sex, education, 22]."""
        years = tables.person_years
        weights = (
            years_of_school[:, :, _ADULTS],
            tables.mx.swapaxes(3, 4),
            years[..., 0] / years[..., :2].sum(axis=-1),
            np.log(STEP * tables.lx[..., -1] / years[..., -2]),
            np.log(tables.survival_ratio[..., -1]),
        )
        return cls(grouping, *(np.asfortranarray(np.moveaxis(x, 1, -1)) for x in weights))

    def count(self, base: Floats, periods: Periods) -> Counts:
        """Return the counts of a draw's areas, with one sex that stands for both."""
        start, stocks, flows = base, [self._people(0, base)], []
        for period, (rates, hazard_ratio, outcome) in enumerate(periods):
            end = outcome.population
            stocks.append(self._people(period + 1, end))
            of_women = (x.sum(axis=-1) for x in count_births(outcome.women, rates.asfr))
            flows.append((*of_women, *self._deaths(period, start, end, hazard_ratio)))
            start = end

        def by_area(counts: Sequence[Floats]) -> Floats:
            """Return each time's counts [country, ...] as one array, [area, time, sex, ...]."""
            return self.grouping.add_up(np.stack([x.T for x in counts], axis=-2).T)[:, :, None]

        people, adults, school_years = map(by_area, zip(*stocks, strict=True))
        births, women_years, deaths, exposure = map(by_area, zip(*flows, strict=True))
        asfr, mx = (births / women_years)[:, :, 0], deaths / exposure
        return Counts(people, {ADULT_AGE: adults}, {ADULT_AGE: school_years}, asfr, mx)

    def _people(self, date: int, population: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the people [country, age], adults [country, education] and their school years."""
        people = population[:, FEMALE] + population[:, MALE]
        school_years = (people[:, _ADULTS] * self.years_of_school[..., date]).sum(axis=(1, 2))
        return people.sum(axis=2), people[:, _ADULTS].sum(axis=1), school_years

    def _deaths(
        self, period: int, start: Floats, end: Floats, hazard_ratio: Floats
    ) -> tuple[Floats, Floats]:
        """Return the deaths and the exposure, [country, 22], whose ratio is the death rate.

        Rates are the scenario's times the `hazard_ratio` [country, sex]. That does not hold at
        100+, where the rate is the one that `LifeTable.with_survival_raised_to` gives.
        """
        mx, hazard = self.death_rates[..., period], hazard_ratio[..., None]
        exposure = np.empty_like(mx)
        (start + end).clip(2 * NOBODY, np.inf, out=exposure[:, :, 1:])  # twice the mean
        exposure[:, :, 0] = exposure[:, :, 1] * self.infants[..., period]
        exposure[:, :, 1] -= exposure[:, :, 0]

        deaths = hazard * (exposure * mx).sum(axis=-1)
        reach_100 = np.exp(hazard * self.log_reach_100[..., period])
        open_rate = reach_100 * np.expm1(-hazard * self.log_stay[..., period]) / STEP
        deaths[..., -1] = (exposure[:, :, -1] * open_rate).sum(axis=-1)
        return deaths.sum(axis=1), exposure.sum(axis=-1).sum(axis=1)


@dataclass(frozen=True)
class Simulation:
    """Numbered draws around one scenario. A draw depends only on the settings and its number."""

    settings: DrawSettings
    areas: tuple[str, ...]  # the countries that are reported, then the groups of them
    regions: Regions
    centre: Centre
    weights: Weights
    country_errors: CountryErrors | None = None
    education_errors: EducationErrors | None = None
    kept: Flags = field(default_factory=lambda: np.ones(1, bool))  # [country], true if reported

    @classmethod
    def around(
        cls,
        scenario: Projection,
        settings: DrawSettings,
        iso3: Sequence[str],
        regions: Sequence[Region],
        groups: Mapping[str, Sequence[str]],
        years_of_school: Floats,
        calibration: Calibration | None = None,
        standard_errors: Floats | None = None,
        only: Sequence[str] | None = None,
    ) -> "Simulation":
        """Set up draws around `scenario`. `years_of_school` is [country, year, age, education].

        The default `calibration` is the packaged one. `standard_errors` are those of the base,
        [country, sex, age from 15, education] in persons. Without them its education is certain.
        Every draw projects all of `iso3`. With `only`, it reports just those countries, and
        `groups` and `years_of_school` are of them alone.
        """
        centre, kept = Centre.of(scenario), np.isin(iso3, only or iso3)
        grouping = Grouping.of([*compress(iso3, kept)], groups)
        return cls(
            settings,
            grouping.names,
            Regions.of(regions, iso3, settings.ranges.base_tfr),
            centre,
            Weights.of(grouping, years_of_school, figures_within(scenario.life_tables, kept)),
            CountryErrors.of(calibration or load_calibration(), traits_of(scenario, centre.tfr)),
            None if standard_errors is None else EducationErrors.of(centre.base, standard_errors),
            kept,
        )

    def start(self, draw: int) -> tuple[Floats, Departure]:
        """Return a draw's base population, and how far its rates lie from the scenario's."""
        base, away = figures_within([*self._start_of_world(draw)], self.kept)
        if away.inherited:
            factors, weights = away.inherited
            away = replace(away, inherited=(figures_within(factors, self.kept), weights))
        return base, away

    def project(self, draw: int) -> Periods:
        """Yield each period of a draw: its rates, hazard ratios [country, sex] and outcome."""
        return self._periods(*self._start_of_world(draw))

    def indicators(self, draw: int) -> Floats:
        """Project a draw and return its indicators, [area, indicator, year].

        A period's rates stand at its first year, and are NaN in the last year.
        """
        base, away = self._start_of_world(draw)
        counts = self.weights.count(figures_within(base, self.kept), self._periods(base, away))
        areas, years = counts.people.shape[:2]
        values = np.full((len(INDICATORS), years, areas), np.nan)
        for by_year, name in zip(values, INDICATORS, strict=True):
            found = FORMULAS[name](counts).reshape(areas, -1).T
            by_year[: len(found)] = found
        return np.moveaxis(values, -1, 0)

    def _start_of_world(self, draw: int) -> tuple[Floats, Departure]:
        settings, centre, base = self.settings, self.centre, self.centre.base
        periods, scale = len(centre.periods), settings.ranges.scale
        shocks = draw_shocks(settings, draw, len(self.regions), STEP * periods)
        away = departure(shocks, centre.tfr, self.regions, settings)
        if self.education_errors and settings.has_base_error:
            generator = np.random.default_rng([settings.seed, draw, _EDUCATION_ERRORS])
            factors = self.education_errors.draw(generator, self.regions, scale)
            base = with_education(base, factors)
            # A country's TFR is known whatever its women's education, so the rates make up for it.
            asfr = centre.periods[0].asfr
            known, found = (_tfr(asfr, x[:, FEMALE, FERTILE]) for x in (centre.base, base))
            lacking = ratio_or_zero(known - found, found)
            tfr = away.tfr + centre.tfr * np.outer(lacking, fading(settings, periods))
            young = factors[:, :, : len(AGES[LEARNING])]
            away = replace(away, tfr=tfr, inherited=(young, fading(settings, periods, 1)))
        if self.country_errors and (settings.is_calibrated or settings.has_base_error):
            generator = np.random.default_rng([settings.seed, draw, _COUNTRY_ERRORS])
            own = self.country_errors.draw(generator, self.regions, scale)
            if settings.has_base_error:
                base = base * np.exp(own["base"])[..., None, None]
            if settings.is_calibrated:
                tfr, e0 = away.tfr + own["fertility"], away.e0 + own["mortality"]
                e0 = centre.under_ceiling(e0)
                away = replace(away, tfr=tfr, e0=e0, net_migration=own["migration"])
        return base, away

    def _periods(self, population: Floats, away: Departure) -> Periods:
        # Women and men gain alike (Lutz, Sanderson and Scherbov 2001).
        hazard_ratios = self.centre.hazard_scale.ratio_for(away.e0[:, :, None])
        for period in range(hazard_ratios.shape[1]):
            hazard_ratio = np.asfortranarray(hazard_ratios[:, period])
            rates = self.centre.rates(period, away, hazard_ratio)
            outcome = step(population, rates)
            yield tuple(figures_within([rates, hazard_ratio, outcome], self.kept))
            population = outcome.population
