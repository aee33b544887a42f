"""A draw's indicators, from its own population and life tables (Sanderson et al. 2017).

`edupop.stages.indicators` counts and measures them. For speed, a draw adds up the sexes and the
levels as it goes.
"""

from dataclasses import dataclass

import numpy as np

from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.dimensions import AGES, FEMALE, MALE, STEP, Floats
from edupop.stages.indicators.ages import ratio
from edupop.stages.indicators.counts import Counts, count_births, count_deaths, count_school_years
from edupop.stages.indicators.measures import measure_only
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.probabilistic.settings import INDICATORS

FROM_25 = slice(AGES.index(25), None)  # the ages at which the draws measure attainment
_SETTINGS = IndicatorSettings()  # none of which bears on the draws' indicators


@dataclass(frozen=True)
class Weights:
    """What counting any draw needs. Large arrays are in Fortran order, with time last."""

    membership: Floats  # [group of countries, country], 1 for a member
    years_of_school: Floats  # [country, age, education, year]
    tables: list[LifeTable]  # the scenario's of each period, [country, sex, education, 22]
    death_rates: Floats  # the same tables', [country, sex, education, 22, period]
    # Logarithms of the survivors to 100, and of those alive at 100+ per person at 95+. Both are
    # [country, sex, education, period], and the first is relative to the mean alive at 95-99.
    log_reach_100: Floats
    log_stay: Floats

    @classmethod
    def of(cls, membership: Floats, years_of_school: Floats, tables: LifeTable) -> "Weights":
        """Return the weights for a scenario's `tables`, [country, period, sex, education, 22]."""

        def time_last(values: Floats) -> Floats:
            return np.asfortranarray(np.moveaxis(values, 1, -1))

        lx, person_years = time_last(tables.lx), time_last(tables.person_years)
        return cls(
            membership,
            time_last(years_of_school),
            [LifeTable(lx[..., x], person_years[..., x]) for x in range(lx.shape[-1])],
            time_last(tables.mx),
            time_last(np.log(STEP * tables.lx[..., -1] / tables.person_years[..., -2])),
            time_last(np.log(tables.survival_ratio[..., -1])),
        )

    def open_death_rate(self, period: int, hazard_ratio: Floats) -> Floats:
        """Return the death rate at 100+, [country, sex, education], under this hazard ratio.

        It is that of `LifeTable.with_survival_raised_to`, and not in proportion to the hazard.
        """
        power = hazard_ratio[..., None]
        reach = np.exp(power * self.log_reach_100[..., period])
        return reach * np.expm1(-power * self.log_stay[..., period]) / STEP


@dataclass(frozen=True)
class _DrawCounts(Counts):
    """Counts with one sex and one level, which stand for all. Only `adults` are by level."""

    adults: Floats  # [area, year, sex, education], aged 25 or more

    def attainment_shares(self, from_age: int) -> Floats:
        if from_age != 25:
            raise ValueError("A draw counts attainment from age 25 alone.")
        return ratio(self.adults, self.adults.sum(axis=-1, keepdims=True))


class Tally:
    """One draw's counts, gathered a period at a time while that is in the processor's cache."""

    def __init__(self, weights: Weights) -> None:
        self.weights, self._periods = weights, len(weights.tables)
        self._areas = sum(weights.membership.shape)  # the countries, then the groups
        self._counts: dict[str, Floats] = {}  # each field of `_DrawCounts`, [area, ..., time]

    def _keep(self, time: int, times: int, **counts: Floats) -> None:
        for name, values in counts.items():
            if name not in self._counts:
                self._counts[name] = np.empty((self._areas, *values.shape[1:], times), order="F")
            self._counts[name][: len(values), ..., time] = values

    def count_people(self, date: int, population: Floats) -> None:
        """Count the population [country, sex, age, education] of the date with this index."""
        both = (population[:, FEMALE] + population[:, MALE])[:, None]
        years = count_school_years(both, self.weights.years_of_school[..., date])
        people, adults = both.sum(axis=-1, keepdims=True), both[:, :, FROM_25].sum(axis=2)
        self._keep(date, self._periods + 1, population=people, adults=adults, school_years=years)

    def count_births(self, period: int, women: Floats, asfr: Floats) -> None:
        """Count a period's births. `women` and `asfr` are [country, 7 ages, education]."""
        births, women_years = (x.sum(axis=-1, keepdims=True) for x in count_births(women, asfr))
        self._keep(period, self._periods, births_by_mother=births, women_years=women_years)

    def count_deaths(self, period: int, start: Floats, end: Floats, hazard_ratio: Floats) -> None:
        """Count deaths. Below 100, rates are the scenario's times `hazard_ratio` [country, sex]."""
        mx = self.weights.death_rates[..., period] * hazard_ratio[:, :, None, None]
        mx[..., -1] = self.weights.open_death_rate(period, hazard_ratio)
        counts = count_deaths(start, end, self.weights.tables[period], mx)
        deaths, exposure = (x.sum(axis=(1, 2), keepdims=True) for x in counts)
        self._keep(period, self._periods, deaths_a_year=deaths, exposure=exposure)

    def indicators(self) -> Floats:
        """Return [area, indicator, year]. A period's rates stand at its start, and NaN at 2100."""
        countries = self.weights.membership.shape[1]
        for values in self._counts.values():
            rows = values.T.reshape(-1, self._areas)
            rows[:, countries:] = rows[:, :countries] @ self.weights.membership.T
        kept = {name: np.moveaxis(x, -1, 1) for name, x in self._counts.items()}
        uncounted = dict.fromkeys(("births", "deaths", "net_migration"), np.empty(0))
        found = dict(measure_only(INDICATORS, _DrawCounts((), **kept, **uncounted), _SETTINGS))
        values = np.full((self._areas, len(INDICATORS), self._periods + 1), np.nan)
        for index, name in enumerate(INDICATORS):
            values[:, index, : found[name].shape[1]] = found[name].reshape(self._areas, -1)
        return values
