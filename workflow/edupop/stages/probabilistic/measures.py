"""A draw's indicators, from its own population and life tables (Sanderson et al. 2017).

They are those of `edupop.stages.indicators`, for both sexes together. Only the counting is done apart, a
period at a time, because a draw has no time to make a life table for each level of education.
"""

from dataclasses import dataclass

import numpy as np

from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FEMALE,
    FERTILE,
    LIFE_TABLE_AGES,
    MALE,
    STEP,
    Floats,
)
from edupop.stages.indicators import ageing
from edupop.stages.indicators.ages import aged, median_age, ratio
from edupop.stages.indicators.pooling import NOBODY, at_dates, exposures
from edupop.stages.probabilistic.settings import INDICATORS

FROM_25 = slice(AGES.index(25), None)


@dataclass(frozen=True)
class Weights:
    """What counting any draw needs. Large arrays are in Fortran order, with time last."""

    membership: Floats  # [group of countries, country], 1 for a member
    years_of_school: Floats  # [country, age from 25, education, year]
    death_rates: Floats  # the scenario's, [country, sex, 22, education, period]
    infants: Floats  # the part of those under five, [country, sex, education, period]
    # Logarithms of the survivors to 100, and of those alive at 100+ per person at 95+. Both are
    # [country, sex, education, period], and the first is relative to the mean alive at 95-99.
    log_reach_100: Floats
    log_stay: Floats

    @classmethod
    def of(cls, membership: Floats, years_of_school: Floats, tables: LifeTable) -> "Weights":
        """`tables` are the scenario's, [country, period, sex, education, 22]."""
        part = exposures(np.ones((*tables.lx.shape[:-1], len(AGES))), tables)[..., 0]
        reach = STEP * tables.lx[..., -1] / tables.person_years[..., -2]
        by_level = (part, np.log(reach), np.log(tables.survival_ratio[..., -1]))
        return cls(
            membership,
            np.asfortranarray(np.moveaxis(years_of_school[:, :, FROM_25], 1, -1)),
            np.asfortranarray(tables.mx.transpose(0, 2, 4, 3, 1)),
            *(np.asfortranarray(np.moveaxis(x, 1, -1)) for x in by_level),
        )

    def open_death_rate(self, period: int, hazard_ratio: Floats) -> Floats:
        """At 100+, [country, sex, education], as `LifeTable.with_survival_raised_to` gives it.

        In a closed group the rate is nearly in proportion to the hazard. Here it is not.
        """
        power = hazard_ratio[..., None]
        reach = np.exp(power * self.log_reach_100[..., period])
        return reach * np.expm1(-power * self.log_stay[..., period]) / STEP


class Tally:
    """One draw's counts, [area, age or level, year or period]: the countries, then the groups."""

    def __init__(self, weights: Weights) -> None:
        self.weights, self.countries = weights, slice(weights.membership.shape[1])
        areas, years = sum(weights.membership.shape), weights.years_of_school.shape[-1]

        def room(classes: int, times: int) -> Floats:
            return np.empty((areas, classes, times), order="F")

        self.people, self.adults = room(len(AGES), years), room(len(EDUCATION), years)
        self.school_years = room(1, years)
        self.births, self.women = (room(len(AGES[FERTILE]), years - 1) for _ in range(2))
        self.deaths, self.exposure = (room(len(LIFE_TABLE_AGES), years - 1) for _ in range(2))

    def count_people(self, date: int, population: Floats) -> None:
        both = population[:, FEMALE] + population[:, MALE]
        adults, years = both[:, FROM_25], self.weights.years_of_school[..., date]
        self.people[self.countries, :, date] = both.sum(axis=2)
        self.adults[self.countries, :, date] = adults.sum(axis=1)
        self.school_years[self.countries, 0, date] = np.einsum("cae,cae->c", adults, years)

    def count_births(self, period: int, women: Floats, asfr: Floats) -> None:
        women = women + NOBODY
        self.births[self.countries, :, period] = (asfr * women).sum(axis=-1)
        self.women[self.countries, :, period] = women.sum(axis=-1)

    def count_deaths(self, period: int, start: Floats, end: Floats, hazard_ratio: Floats) -> None:
        """Below 100, the death rates are the scenario's times `hazard_ratio` [country, sex].

        Only deaths over exposure matters, so the start and the end are not halved.
        """
        weights, people = self.weights, start + end
        people += 2 * NOBODY
        infants = people[:, :, :1] * weights.infants[:, :, None, :, period]
        people[:, :, :1] -= infants
        oldest = people[:, :, -1] * weights.open_death_rate(period, hazard_ratio)
        for ages, exposure in ((slice(1), infants), (slice(1, None), people)):
            self.exposure[self.countries, ages, period] = exposure.sum(axis=3).sum(axis=1)
            exposure *= weights.death_rates[:, :, ages, :, period]
            deaths = exposure.sum(axis=3) * hazard_ratio[..., None]
            self.deaths[self.countries, ages, period] = deaths.sum(axis=1)
        self.deaths[self.countries, -1, period] = oldest.sum(axis=(1, 2))

    def _add_up_groups(self) -> None:
        stocks = (self.people, self.adults, self.school_years)
        for counts in (*stocks, self.births, self.women, self.deaths, self.exposure):
            rows = counts.T.reshape(-1, len(counts))
            rows[:, self.countries.stop :] = rows[:, self.countries] @ self.weights.membership.T

    def indicators(self) -> Floats:
        """[area, indicator, year]. A period's rates stand at its first year, so the last is NaN."""
        self._add_up_groups()
        people, adults = self.people.swapaxes(1, 2), self.adults.swapaxes(1, 2)
        population, all_adults = people.sum(axis=-1), adults.sum(axis=-1)
        mx = (self.deaths / self.exposure).swapaxes(1, 2)
        table = life_table(at_dates(mx, axis=1))
        threshold, median = ageing.old_age_threshold(table), median_age(people)
        old = aged(people, threshold)
        found = {
            "population": population,
            "tfr": STEP * (self.births / self.women).sum(axis=1),
            "e0": life_table(mx).person_years.sum(axis=-1),
            **{
                f"share_25plus_{level}": ratio(adults[..., index], all_adults)
                for index, level in enumerate(EDUCATION)
            },
            "mean_years_schooling_25plus": ratio(self.school_years[:, 0], all_adults),
            "median_age": median,
            "share_60plus": ratio(aged(people, 60), population),
            "old_age_dependency_ratio": ratio(aged(people, 65), aged(people, 15, 65)),
            "old_age_threshold": threshold,
            "prospective_proportion_old": ratio(old, population),
            "prospective_old_age_dependency_ratio": ratio(
                old, aged(people, ageing.ADULT_AGE) - old
            ),
            "prospective_median_age": ageing.alpha_age(median, table.ex, table.ex[:, :1]),
            "average_remaining_years": ageing.average_remaining_years(people, table),
        }
        values = np.full((len(people), len(INDICATORS), people.shape[1]), np.nan)
        for index, name in enumerate(INDICATORS):
            values[:, index, : found[name].shape[1]] = found[name]
        return values
