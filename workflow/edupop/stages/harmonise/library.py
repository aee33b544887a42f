"""An edition's education sources, and the donor that lends each survey the detail that it lacks.

A donor is itself a source, so sources are fitted in the order in which they need each other. The
last resort is Table 7's attainment at 30-34, with other ages back-cast or from Barro and Lee.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from edupop.foundations.area_names import CountryNames
from edupop.foundations.demography.attainment import along_line, at_least, from_at_least, shares_of
from edupop.foundations.demography.cohorts import FINAL, Survival, backward, equal_survival, forward
from edupop.foundations.demography.probit import MARGIN, from_probit, probit
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    FINAL_AGE,
    SEXES,
    STEP,
    Flags,
    Floats,
    Labels,
    round_year,
)
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import WORLD
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.pipeline.tables import to_array, to_frame
from edupop.stages.harmonise.fit import AXES, Attainment, Donors, fit
from edupop.stages.harmonise.mapping import (
    BLEND,
    PROFILE_SOURCE,
    TABLE7,
    WIC2018,
    SourceMapping,
    donors_of,
)
from edupop.stages.harmonise.observations import age_label, age_limits, level_sets, surveys_in

TABLE7_NAME = "sources/table7_attainment_30_34"
# Probits per year of birth by which the share with at least each level rises, for women and men.
# These are medians over the countries of Barro and Lee (2013) in 2010, from 60-64 to 30-34.
COHORT_PACE = np.array([[0.034, 0.032, 0.026, 0.025, 0.016], [0.017, 0.021, 0.015, 0.013, 0.003]])


def table7_shares(table7: pd.DataFrame, catalog: Catalog) -> Floats:
    """Return Table 7 as shares [country, year, education]. Missing cells share what is left."""
    shares = to_array(table7, "share", catalog[TABLE7_NAME].axes)
    missing = np.isnan(shares)
    remainder = np.maximum(1 - np.nansum(shares, axis=-1, keepdims=True), 0)
    each = remainder / np.maximum(missing.sum(axis=-1, keepdims=True), 1)
    return shares_of(np.where(missing, each, shares))


def read_table7(
    table7: pd.DataFrame, catalog: Catalog, timing: Floats
) -> tuple[pd.DataFrame, Donors]:
    """Return the observations at 30-34 in 2010, and each country's `back_cast` as its donor."""
    listed, year = np.isin(catalog.geography.iso3, table7["iso3"].unique()), TABLE7_YEARS[0]
    countries = list(compress(catalog.geography.countries, listed))
    shares = table7_shares(table7, catalog)[listed]
    observations = to_frame(
        {"iso3": [country.iso3 for country in countries], "categories": EDUCATION},
        source=TABLE7,
        year=year,
        sex="both",
        ages=age_label(FINAL_AGE, FINAL_AGE + STEP),
        value=shares[:, 0],
        unit="share",
        method="reconstructed",
        file=f"{Path(TABLE7_NAME).name}.csv",
        rows=[[f"m49 {country.m49}, year {year}"] for country in countries],
        label=[f"e{number + 1}" for number in range(len(EDUCATION))],
    )
    profiles = np.stack([back_cast(shares, timing, pace) for pace in COHORT_PACE], axis=1)
    return observations, Donors(
        ["cohort back-cast of Table 7"] * len(shares), profiles, "back_cast"
    )


def back_cast(shares: Floats, timing: Floats, pace: Floats | None = None) -> Floats:
    """Return 2010's shares [country, age from 15, education] from `table7_shares`.

    Older cohorts fall behind at `pace` [5 levels], by default the mean of the sexes. Half of the
    gap between the country's 2010-2030 slope and the median one is added: two rounded figures
    give a noisy slope. A younger cohort is on its way to its final level, as far as `timing`
    [3 ages, 5 levels] says.
    """
    final = probit(at_least(shares))
    slope = np.maximum(final[:, 1] - final[:, 0], 0) / (TABLE7_YEARS[1] - TABLE7_YEARS[0])
    pace = COHORT_PACE.mean(axis=0) if pace is None else pace
    slope = np.maximum(pace + (slope - np.median(slope, axis=0)) / 2, 0)
    years_past = np.array([age - FINAL_AGE for age in AGES[ADULTS] if age > FINAL_AGE])
    older = from_probit(final[:, :1] - slope[:, None] * years_past[:, None])
    finishing = [TABLE7_YEARS[0] + FINAL_AGE - age for age in AGES[ADULTS] if age < FINAL_AGE]
    younger = from_probit(along_line(final, TABLE7_YEARS, finishing)) * timing
    return from_at_least(np.concatenate([younger, at_least(shares[:, :1]), older], axis=1))


def blended(
    observations: pd.DataFrame, donors: Donors, profiles: Mapping[str, Floats]
) -> tuple[pd.DataFrame, Donors]:
    """Return `read_table7` for the countries that have a profile [sex, age from 15, education].

    On the probit scale, each sex and age from 30 lies as far from Table 7 as it does from the
    profile's own figure at 30-34. Younger ages keep the back-cast's timing, because Barro and Lee
    count those who are still at school by the level that they attend.
    """
    countries = pd.Index(observations["iso3"].unique())
    is_kept = countries.isin(profiles)
    own = probit(at_least(donors.population[is_kept]))
    profile = np.reshape([probit(at_least(profiles[x])) for x in countries[is_kept]], own.shape)
    offsets = profile[:, :, FINAL:] - profile[:, :, [FINAL]].mean(axis=1, keepdims=True)
    younger, older = own[:, :, :FINAL] + offsets[:, :, :1], own[:, :, [FINAL]] + offsets
    shares = from_at_least(from_probit(np.concatenate([younger, older], axis=2)))
    kept = observations[observations["iso3"].isin(profiles)].assign(source=BLEND)
    return kept, Donors([PROFILE_SOURCE] * len(shares), shares, "back_cast")


@dataclass(frozen=True)
class Library:
    """The education sources of an edition, which are read and fitted when first needed."""

    mappings: Mapping[str, SourceMapping]  # of the sources and of their donors
    read_source: Callable[[str], pd.DataFrame]  # the observations of a source that has files
    read_table: Callable[[str], pd.DataFrame]  # Table 7, or wpp/past_population
    settings: Mapping[str, Any]  # with `education_donors` and `completion_timing`
    countries: CountryNames
    catalog: Catalog
    observations: dict[str, pd.DataFrame] = field(default_factory=dict)  # of the fitted sources
    _fitted: dict[str, Attainment] = field(default_factory=dict)

    def fitted(self, name: str) -> Attainment:
        """Return a source's shares for each of its countries."""
        if name not in self._fitted:
            self.observations[name], donors = self._with_donors(name)
            self._fitted[name] = fit(self.observations[name], donors)
        return self._fitted[name]

    def _with_donors(self, name: str) -> tuple[pd.DataFrame, Donors]:
        if name == TABLE7:
            timing = np.array(self.settings["completion_timing"])
            return read_table7(self.read_table(TABLE7_NAME), self.catalog, timing)
        if name == BLEND:
            source = self.fitted(PROFILE_SOURCE)
            shares = _as_donor(source.shares, source.surveys["year"], TABLE7_YEARS[0])
            profiles = dict(zip(source.surveys["iso3"], shares, strict=True))
            return blended(*self._with_donors(TABLE7), profiles)
        observations = by_country_and_year(self.read_source(name))
        if name == WIC2018:
            return observations, total_as_donor(observations)
        return observations, self.donors(name, self.mappings[name], observations)

    def donors(self, name: str, mapping: SourceMapping, observations: pd.DataFrame) -> Donors:
        """Return each survey's donor: its shares in the survey's year, times the UN's people."""
        surveys, countries = surveys_in(observations), self.catalog.geography.iso3
        found, people = [], []
        for iso3, year in zip(surveys["iso3"], surveys["year"], strict=True):
            un = self._un.near(round_year(year))
            found.append(self._donor(name, mapping, iso3, un))
            people.append(un[countries.index(iso3)] if iso3 in countries else un.sum(axis=0))
        names, shares, years = zip(*found, strict=True)
        moved = _as_donor(np.stack(shares), years, surveys["year"])
        return Donors(names, np.stack(people)[..., None] * moved, has_un_totals=True)

    @cached_property
    def _un(self) -> "UnAdults":
        return UnAdults.of(self.read_table("wpp/past_population"), self.catalog)

    def _donor(
        self, name: str, mapping: SourceMapping, iso3: str, un: Floats
    ) -> tuple[str, Floats, int]:
        """Return the name, shares and year of the first donor that has the country.

        Failing that, it is Table 7 for the neighbours, weighted by `un` [country, sex, age].
        """
        lender, geography = iso3, self.catalog.geography
        if mapping.donor_country:
            lender = self.countries.require(mapping.donor_country, "The mapping's 'donor_country'")
        for donor in donors_of(name, mapping, self.settings["education_donors"]):
            if found := self.fitted(donor).by_country.get(lender):
                return donor if lender == iso3 else f"{donor}, {lender}", *found
            if donor == mapping.donor and (mapping.country or mapping.donor_country):
                raise EdupopError(
                    f"The mapping's donor {donor!r} has no figures for {lender}. "
                    "Name another 'donor', or a 'donor_country'."
                )
        listed, countries = self.fitted(TABLE7).by_country, geography.iso3
        area, members = WORLD, np.array([x in listed for x in countries])
        if lender in countries:
            area, members = geography.donors(geography.countries[countries.index(lender)], members)
        shares = [listed[countries[member]][0] for member in np.flatnonzero(members)]
        mean = np.average(shares, axis=0, weights=un[members].sum(axis=(1, 2)))
        return f"{TABLE7}, {area}", mean, TABLE7_YEARS[0]


@dataclass(frozen=True)
class UnAdults:
    """The UN's adult population in the years up to the base year."""

    years: tuple[int, ...]
    people: Floats  # [country, year, sex, age from 15]

    @staticmethod
    def of(population: pd.DataFrame, catalog: Catalog) -> "UnAdults":
        """Return the adults in wpp/past_population."""
        years = tuple(sorted(population["year"].unique()))
        axes = catalog.by_country(year=years, sex=SEXES, age=AGES[ADULTS])
        return UnAdults(years, to_array(population, "population", axes))

    def near(self, year: ArrayLike, country: Labels | slice = slice(None)) -> Floats:
        """Return the people [country, sex, age] in the nearest year, or in one for each country."""
        return self.people[country, np.abs(np.subtract.outer(year, self.years)).argmin(axis=-1)]


def by_country_and_year(observations: pd.DataFrame) -> pd.DataFrame:
    """Return the observations sorted by country and year, and otherwise in their own order."""
    country = pd.factorize(observations["iso3"].astype(str), sort=True)[0]
    return observations.iloc[np.lexsort((observations["year"], country))]


def total_as_donor(observations: pd.DataFrame) -> Donors:
    """Return the sum of wic2018's countries, as the donor for ages that rounding has emptied."""
    which, sets = level_sets(observations["categories"])
    levels = observations["value"].to_numpy()[:, None] * shares_of(sets.astype(float))[which]
    cell = [observations["sex"].to_numpy(), age_limits(observations["ages"])[0]]
    every = pd.MultiIndex.from_product([AXES["sex"], AXES["age"]])
    total = pd.DataFrame(levels).groupby(cell).sum().reindex(every, fill_value=0).to_numpy()
    surveys = len(surveys_in(observations))
    people = np.tile(total.reshape(len(SEXES), len(AXES["age"]), -1), (surveys, 1, 1, 1))
    return Donors([f"{WIC2018}, all countries"] * surveys, people)


def moved_along_cohorts(
    shares: Floats,
    from_years: ArrayLike,
    to_years: ArrayLike,
    survival: Callable[[int, Flags], Survival] = lambda period, surveys: equal_survival,
) -> Floats:
    """Return shares [survey, sex, age from 15, education] in other years (KC et al. 2013, 2.6).

    Years are rounded to multiples of five. `survival` gives that of some surveys in a period.
    """
    start, end = np.vectorize(round_year)(np.broadcast_arrays(from_years, to_years))
    periods = range(min(start.min(), end.min()), max(start.max(), end.max()), STEP)
    moves = [(forward, x, (start <= x) & (x < end)) for x in periods]
    moves += [(backward, x, (end <= x) & (x < start)) for x in reversed(periods)]
    shares = shares.copy()
    for move, period, moving in moves:
        if moving.any():
            shares[moving] = move(shares[moving], survival(period, moving))
    return shares


def _as_donor(shares: Floats, from_years: ArrayLike, to_years: ArrayLike) -> Floats:
    """Return shares in other years, with a floor: a rounded zero would push people elsewhere."""
    return moved_along_cohorts(shares_of(shares + MARGIN), from_years, to_years)
