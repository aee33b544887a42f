"""An edition's education sources, each fitted once, after the donors that it needs."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.cohorts import backward, forward
from edupop.foundations.demography.probit import MARGIN
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    SEXES,
    STEP,
    Floats,
    Labels,
    round_year,
)
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography.country_names import CountryNames
from edupop.pipeline.arrays import to_array
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.stages.harmonise.blocks import FIRST_AGE, disjoint_blocks
from edupop.stages.harmonise.fit import attainment_frame, fit
from edupop.stages.harmonise.mappings.source import (
    BLEND,
    PROFILE_SOURCE,
    TABLE7,
    WIC2018,
    SourceMapping,
    donors_of,
)
from edupop.stages.harmonise.observations import CountrySource, Donor, Observation
from edupop.stages.harmonise.regroup import GROUP, regroup
from edupop.stages.harmonise.stored import observation_frame
from edupop.stages.harmonise.table7 import blended

# No census is this far above the UN's estimate. Weights or units that are out by ten are.
LARGEST_EXCESS = 5


@dataclass(frozen=True)
class Fitted:
    """One source's shares for one country and year."""

    source: CountrySource
    shares: Floats  # [sex, age from 15, education]
    method: Labels  # [sex, age from 15]
    detail: float
    not_stated: float

    @property
    def first(self) -> Observation:
        """Return the first observation, which names the source, country and year."""
        return self.source.observations[0]


@dataclass(frozen=True)
class Library:
    """The education sources of an edition, which are read and fitted when first needed."""

    mappings: Mapping[str, SourceMapping]  # of the sources and of their donors
    read: Callable[[str], Sequence[Observation]]  # the observations of a source that has files
    table7: Sequence[CountrySource]
    donors: Sequence[str]  # in order of preference, for a mapping that names none
    population: Callable[[], pd.DataFrame]  # wpp/past_population
    countries: CountryNames
    catalog: Catalog
    _fitted: dict[str, list[Fitted]] = field(default_factory=dict)
    _people: dict[int, Floats] = field(default_factory=dict)

    @cached_property
    def _population(self) -> pd.DataFrame:
        return self.population()

    def fitted(self, name: str) -> list[Fitted]:
        """Return a source's shares for each of its countries and years."""
        if name not in self._fitted:
            self._fitted[name] = [_fit(source) for source in self._sources(name)]
        return self._fitted[name]

    def _sources(self, name: str) -> Sequence[CountrySource]:
        if name == TABLE7:
            return self.table7
        if name == BLEND:
            year = TABLE7_YEARS[0]
            profiles = {x.first.iso3: _moved(x, year) for x in self.fitted(PROFILE_SOURCE)}
            return blended(self.table7, profiles)
        if name == WIC2018:
            return with_donor(self.read(name))
        grouped = defaultdict(list)
        for figure in self.read(name):
            grouped[figure.iso3, figure.year].append(figure)
        sources = [CountrySource(grouped[key], self._donor(name, *key)) for key in sorted(grouped)]
        for source in sources:
            if source.observations[0].iso3 in self.catalog.geography.iso3:
                _check_size(source)
        return sources

    def _donor(self, name: str, iso3: str, year: int) -> Donor:
        """Return the first donor that has the country, or else Table 7 for its neighbours."""
        mapping, geography = self.mappings[name], self.catalog.geography
        countries, people = geography.iso3, self._people_in(year)
        own = people[countries.index(iso3)] if iso3 in countries else people.sum(axis=0)
        lender = iso3
        if mapping.donor_country:
            lender = self.countries.require(mapping.donor_country, "The mapping's 'donor_country'")
        for donor in donors_of(name, mapping, self.donors):
            found = [x for x in self.fitted(donor) if x.first.iso3 == lender]
            if found:
                label = donor if lender == iso3 else f"{donor}, {lender}"
                return Donor(label, own[..., None] * _moved(found[0], year))
            if donor == mapping.donor and (mapping.country or mapping.donor_country):
                raise EdupopError(
                    f"The mapping's donor {donor!r} has no figures for {lender}. "
                    "Name another 'donor', or a 'donor_country'."
                )
        lenders = {x.first.iso3: x for x in self.fitted(TABLE7)}
        area, members = "World", np.isin(countries, list(lenders))
        if lender in countries:
            area, members = geography.donors(geography.countries[countries.index(lender)], members)
        shares = np.stack([lenders[countries[index]].shares for index in np.flatnonzero(members)])
        mean = np.average(shares, axis=0, weights=people[members].sum(axis=(1, 2)))
        pooled = replace(self.fitted(TABLE7)[0], shares=mean)
        return Donor(f"{TABLE7}, {area}", own[..., None] * _moved(pooled, year))

    def _people_in(self, year: int) -> Floats:
        """Return the UN's adult population in its nearest year, [country, sex, age]."""
        if (year := round_year(year)) not in self._people:
            nearest = min(self._population["year"].unique(), key=lambda x: abs(x - year))
            axes = {"iso3": self.catalog.geography.iso3, "sex": SEXES, "age": AGES[ADULTS]}
            rows = self._population[self._population["year"] == nearest]
            self._people[year] = to_array(rows, "population", axes)
        return self._people[year]


def in_nearest_year(observations: pd.DataFrame, year: int) -> pd.Series:
    """Return which rows are of their country's nearest year. Of two as near, it is the earlier."""
    distance = (observations["year"] - year + 0.25).abs()
    return distance == distance.groupby(observations["iso3"], observed=True).transform("min")


def harmonised_tables(
    library: Library, other_years: Sequence[pd.DataFrame] = ()
) -> dict[str, pd.DataFrame]:
    """Fit every source, and return the stage's three tables by name.

    `other_years` are further rows of harmonised/observations, which only the pooled estimate uses.
    """
    fitted = [x for name in library.mappings for x in library.fitted(name)]
    sources = []
    for x in fitted:
        mapping = library.mappings[x.first.source]
        row = {"source": x.first.source, "iso3": x.first.iso3, "year": x.first.year}
        row |= {"detail": x.detail, "not_stated": x.not_stated, "kind": mapping.kind}
        sources.append(row | {"donor": x.source.donor.name, "synthetic": mapping.synthetic})
    figures = [figure for x in fitted for figure in x.source.observations]
    return {
        "harmonised/observations": _joined([observation_frame(figures), *other_years]),
        "harmonised/attainment": attainment_table(fitted),
        "harmonised/sources": pd.DataFrame(sources),
    }


def attainment_table(fitted: Sequence[Fitted]) -> pd.DataFrame:
    """Return the rows of harmonised/attainment for these fitted sources."""
    return attainment_frame([x.source for x in fitted], [(x.shares, x.method) for x in fitted])


def _joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Return tables of observations as one, with its text as categoricals and `figure` renewed."""
    frames = [frame for frame in frames if len(frame)]
    numbers = pd.concat([frame[["year", "value"]] for frame in frames], ignore_index=True)
    numbers["figure"] = np.arange(1, len(numbers) + 1)
    text = {
        name: union_categoricals([x[name].astype("category") for x in frames])
        for name in frames[0].columns.difference(numbers.columns)
    }
    return numbers.assign(**text)[frames[0].columns]


def _fit(source: CountrySource) -> Fitted:
    regrouped = regroup(source)
    shares, method = fit(regrouped.source, impute_sex=True)
    return Fitted(source, shares, method, regrouped.detail, regrouped.not_stated)


def _moved(fitted: Fitted, year: int) -> Floats:
    """Return the shares moved along cohort lines to another year.

    They get a floor first, since a rounded zero would push a whole margin into other ages.
    """
    shares = shares_of(fitted.shares[None] + MARGIN)
    years = round_year(year) - round_year(fitted.first.year)
    for _ in range(abs(years) // STEP):
        shares = forward(shares) if years > 0 else backward(shares)
    return shares[0]


def _check_size(source: CountrySource) -> None:
    figures = [x for x in source.observations if x.unit == "persons" and x.age_from >= FIRST_AGE]
    people = (source.donor.population.sum(axis=-1) / np.bincount(GROUP))[:, GROUP]
    blocks = disjoint_blocks(figures, people)
    found, un = sum(x.total for x in blocks), sum(people[x.cells].sum() for x in blocks)
    if found > LARGEST_EXCESS * un:
        raise max(blocks, key=lambda block: block.total).first.error(
            f"the source counts {found:,.0f} people from age 15, which is {found / un:,.0f} times "
            f"the UN's {un:,.0f}. Check the weights, their decimals and the unit."
        )


def with_donor(observations: Sequence[Observation]) -> list[CountrySource]:
    """Group observations by country. Their sum is the donor for ages that rounding has emptied."""
    by_country = defaultdict(list)
    for figure in observations:
        by_country[figure.iso3].append(figure)
    donor = _total(observations)
    return [CountrySource(by_country[iso3], donor) for iso3 in sorted(by_country)]


def _total(observations: Sequence[Observation]) -> Donor:
    ages = AGES[ADULTS]
    total = np.zeros((len(SEXES), len(ages), len(EDUCATION)))
    for figure in observations:
        if figure.sex in SEXES and figure.age_from in ages:  # the fit reports any other
            for level in figure.categories:
                cell = SEXES.index(figure.sex), ages.index(figure.age_from), EDUCATION.index(level)
                total[cell] += figure.value / len(figure.categories)
    return Donor(f"{WIC2018}, all countries", total)
