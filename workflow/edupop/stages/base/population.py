"""The base population: which source each country takes, and its shares times the UN's population.

A country takes one source of its own, or the pool of all of them. A single source is first moved to
the base year (KC et al. 2013, 2.6), and may be passed through Table 7, which is the 2013 base at
ages 30-34. A country with no source takes its neighbours' shares (4.10).
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import along_line, at_least, from_at_least
from edupop.foundations.demography.cohorts import FINAL, Survival, differential_survival
from edupop.foundations.demography.differential_mortality import MortalitySettings
from edupop.foundations.demography.probit import from_probit, probit, shifted
from edupop.foundations.demography.shrinkage import weighted_mean
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    FINAL_AGE,
    LIFE_TABLE_AGES,
    POPULATION_EDUCATION,
    SEXES,
    Flags,
    Floats,
    Labels,
    round_year,
)
from edupop.foundations.errors import EdupopError, some
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.pipeline.tables import cells, population_frame, to_array, to_labels
from edupop.stages.base.tables import IN_POOL, NEIGHBOURS
from edupop.stages.harmonise.fit import AXES, Attainment
from edupop.stages.harmonise.library import moved_along_cohorts, table7_shares
from edupop.stages.harmonise.mapping import ESTIMATES, OBSERVED_KINDS, POOLED, RANKED, TABLE7
from edupop.stages.harmonise.observations import SURVEY
from edupop.stages.harmonise.settings import SourceChoice

NO_DATA = "the report has no data for this country, so only a census, register or survey counts"
Marks = dict[str, float]  # the criteria that sources are sorted by, in order. Lower is better.


@dataclass(frozen=True)
class Choice:
    """The sources that an edition's settings give to each country."""

    sources: pd.DataFrame  # harmonised/sources
    settings: SourceChoice
    catalog: Catalog

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """Return base/ranking. The pool is one more candidate, wherever it has a source."""
        members = self.sources[self.sources["source"].isin(self.settings.pooled)]
        pool = members.drop_duplicates("iso3").assign(source=POOLED, year=self.catalog.base_year)
        unseen = set(self.catalog.without_data) - set(self.catalog.outside_report)
        by_country = defaultdict(list)
        for row in (*self.sources.itertuples(), *pool.itertuples()):
            by_country[row.iso3].append((self._marks(row, row.iso3 in unseen), row))
        rows = [row for candidates in by_country.values() for row in self._ranked(candidates)]
        return pd.DataFrame(rows, columns=[*SURVEY, "rank", "chosen", "reason"])

    @cached_property
    def chosen(self) -> pd.DataFrame:
        """Return the iso3, source and year that each country takes, if it has any."""
        return self.ranking.loc[self.ranking["chosen"], SURVEY]

    def takes(self, sources: Collection[str]) -> Flags:
        """Return which countries take one of these sources, [country]."""
        countries = self.chosen.loc[self.chosen["source"].isin(sources), "iso3"]
        return np.isin(self.catalog.geography.iso3, countries)

    def in_use(self, observations: pd.DataFrame) -> pd.DataFrame:
        """Return the rows of harmonised/observations that reach the base, pooled or alone."""
        iso3, source, year = (observations[name] for name in SURVEY)
        is_pooled = self.chosen["source"] == POOLED
        keep = iso3.isin(self.chosen.loc[is_pooled, "iso3"]) & source.isin(self.settings.pooled)
        for (name, when), rows in self.chosen[~is_pooled].groupby(["source", "year"]):
            keep |= (source == name) & (year == when) & iso3.isin(rows["iso3"])
        return observations.drop(columns=["file", "rows", "label"])[keep]

    def _marks(self, row: Any, lacked_data: bool) -> Marks:
        """Return the marks of a row of harmonised/sources, whose country the report may lack."""
        listed, ranking = self.settings.education_sources, self.settings.ranking
        entry = row.source if row.source in listed or row.source not in ranking.sources else RANKED
        is_own = row.kind in OBSERVED_KINDS or row.source in (POOLED, ESTIMATES)
        criteria = {
            "kind": (*ranking.kinds, row.kind).index(row.kind),
            "distance": abs(row.year - self.catalog.base_year),
            "detail": -round(row.detail, 6),
        }
        return {
            "unlisted": entry not in listed,
            "no_data": lacked_data and not is_own,
            "listed": (*listed, entry).index(entry),
            "last": row.source in ranking.last,
            "too_far": abs(round_year(row.year) - self.catalog.base_year) > ranking.within_years,
            **{name: criteria[name] for name in ranking.by},
            "order": (*ranking.sources, row.source).index(row.source),
        }

    def _ranked(self, candidates: list[tuple[Marks, Any]]) -> Iterator[tuple[object, ...]]:
        """Yield one country's rows of base/ranking, from the best source to the worst."""
        order = sorted(candidates, key=lambda candidate: list(candidate[0].values()))
        usable = [x for x in order if not (x[0]["unlisted"] or x[0]["no_data"])]
        takes_pool = bool(usable) and usable[0][1].source == POOLED
        for place, (marks, row) in enumerate(order):
            if takes_pool and row.source in self.settings.pooled:
                reason = IN_POOL
            elif place >= len(usable):
                reason = "not used: " + ("it is only a donor" if marks["unlisted"] else NO_DATA)
            elif len(usable) == 1:
                reason = "the only source that counts for this country"
            else:
                reason = self._reason(*order[0], *order[max(place, 1)])
            yield row.iso3, row.source, row.year, place + 1.0, bool(usable) and not place, reason

    def _reason(self, better: Marks, first: Any, worse: Marks, second: Any) -> str:
        base_year = self.catalog.base_year
        criterion = next(name for name in better if better[name] != worse[name])
        causes = {
            "listed": "it comes earlier in education_sources",
            "last": f"{second.source} is in ranking.last",
            "too_far": f"{second.year} is too far from {base_year}",
            "kind": f"a {first.kind} ranks above a {second.kind}",
            "distance": f"{first.year} is nearer to {base_year} than {second.year} is",
            "detail": f"it has more detail ({first.detail:.0%} against {second.detail:.0%})",
            "order": "they tie, and it comes earlier in ranking.sources",
        }
        return f"{first.source} ranks above {second.source}: {causes[criterion]}"


ROUNDING = 0.005  # of Table 7, which prints two decimals
# A gap at 30-34 says less and less about older cohorts. edupop lets it fade over this many years.
FADES_OVER = 30
PART_OF_SHIFT = np.interp(AGES[ADULTS], [FINAL_AGE, FINAL_AGE + FADES_OVER], [1, 0])
_ROUNDS = 8
_UNMOVED = 1e-9  # the change in a share below which it keeps its method


def positions(surveys: pd.DataFrame, catalog: Catalog) -> Labels:
    """Return the place of each row's country on the first axis of the edition's arrays."""
    return cells(surveys, catalog.by_country())


def adults_of(population: pd.DataFrame, catalog: Catalog) -> Floats:
    """Return base/population from age 15 as an array, [country, sex, age, education]."""
    return to_array(population, "population", catalog.by_country(**AXES))


def death_rates_in(period: int, death_rates: pd.DataFrame, catalog: Catalog) -> Floats:
    """Return the UN's death rates [country, sex, 22] in a period, or in the nearest that it has."""
    nearest = min(death_rates["period_start"].unique(), key=lambda x: abs(x - period))
    axes = catalog.by_country(sex=SEXES, age=LIFE_TABLE_AGES)
    return to_array(death_rates[death_rates["period_start"] == nearest], "mx", axes)


def align(
    sources: Attainment, death_rates: pd.DataFrame, mortality: MortalitySettings, catalog: Catalog
) -> Attainment:
    """Return the sources moved to the base year. `death_rates` are the UN's, past and future."""
    country, years = positions(sources.surveys, catalog), sources.surveys["year"]

    def survival(period: int, moving: Flags) -> Survival:
        mx = death_rates_in(period, death_rates, catalog)[country[moving]]
        return differential_survival(mx, mortality)

    method = sources.method.copy()
    method[years.map(round_year) < catalog.base_year] = "projected"
    method[years.map(round_year) > catalog.base_year] = "back_projected"
    shares = moved_along_cohorts(sources.shares, years, catalog.base_year, survival)
    return replace(sources, shares=shares, method=method)


def through_table7(
    chosen: Attainment, moves: Flags, table7: pd.DataFrame, un: pd.DataFrame, catalog: Catalog
) -> Attainment:
    """Return the countries' sources, with those that `moves` flags passed through Table 7.

    That needs a base year of 2010 and a country that the table lists. `un` is wpp/population.
    """
    moves = moves & chosen.surveys["iso3"].isin(table7["iso3"].unique()).to_numpy()
    if catalog.base_year != TABLE7_YEARS[0] or not moves.any():
        return chosen
    country, after = positions(chosen.surveys, catalog)[moves], chosen.shares.copy()
    axes = catalog.by_country(year=[catalog.base_year], sex=SEXES, age=AGES[ADULTS])
    people, printed = to_array(un, "population", axes)[:, 0], table7_shares(table7, catalog)
    after[moves] = _meeting(chosen.shares[moves], people[country], printed[country])
    has_moved = np.abs(after - chosen.shares).max(axis=-1, keepdims=True) > _UNMOVED
    return Attainment(
        chosen.surveys,
        np.where(has_moved, after, chosen.shares),
        np.where(has_moved, "shifted", chosen.method),
        np.where(has_moved, TABLE7, chosen.donor),
    )


def _meeting(shares: Floats, people: Floats, printed: Floats) -> Floats:
    """Return shares [country, sex, age from 15, education], shifted in probits to meet `printed`.

    `printed` is Table 7, [country, 3 years, education], and `people` is [country, sex, age]. Each
    threshold moves just far enough to round to the figure for 2010 at 30-34, for both sexes alike.
    A younger cohort is then lowered where it is already past the end of its path in the table,
    or attainment would fall from it to the next.
    """
    reached, weights, path = at_least(shares), people[..., None], at_least(printed)
    low, high = path[:, 0] - ROUNDING, path[:, 0] + ROUNDING
    for _ in range(_ROUNDS):  # since two thresholds may come to cross in one sex
        shift = _shift(reached[:, :, FINAL], weights[:, :, FINAL], low, high)
        reached = _halfway(shifted(reached, shift[:, None, None] * PART_OF_SHIFT[:, None]))

    cohorts = [TABLE7_YEARS[0] + FINAL_AGE - age for age in AGES[ADULTS][:FINAL]]
    ends = from_probit(along_line(probit(path), TABLE7_YEARS, cohorts))
    young = reached[:, :, :FINAL]
    young[...] = shifted(young, _shift(young, weights[:, :, :FINAL], 0, ends + ROUNDING)[:, None])
    return from_at_least(reached)


def _halfway(reached: Floats) -> Floats:
    """Return at-least shares [..., level] in which those that cross meet halfway."""
    raised = np.maximum.accumulate(reached[..., ::-1], axis=-1)[..., ::-1]
    return (raised + np.minimum.accumulate(reached, axis=-1)) / 2


def _shift(reached: Floats, weights: Floats, low: Floats | float, high: Floats) -> Floats:
    """Return the least probits that bring the mean of the sexes, on axis 1, within the bounds."""
    start = weighted_mean(reached, weights, axis=1)
    shift, target = np.zeros_like(start), probit(np.clip(start, low, high))
    for _ in range(_ROUNDS):
        shift += target - probit(weighted_mean(shifted(reached, shift[:, None]), weights, axis=1))
    return shift


def base_population(
    chosen: Attainment, un: pd.DataFrame, un_source: str, catalog: Catalog
) -> pd.DataFrame:
    """Return base/population, from one survey for each country that has any, and wpp/population.

    Only a country for which the 2013 report had no data may lack a survey.
    """
    geography, country = catalog.geography, positions(chosen.surveys, catalog)
    known = np.isin(geography.iso3, chosen.surveys["iso3"])
    if (uncovered := np.array(geography.iso3)[geography.has_education_data & ~known]).size:
        raise EdupopError(
            f"No source in 'education_sources' covers {some(uncovered)} in {catalog.base_year}."
        )

    total_axes = {**catalog["wpp/population"].axes, "year": [catalog.base_year]}
    total = to_array(un, "population", total_axes)[:, 0, :, :, None]
    shares = np.zeros((len(known), *chosen.shares.shape[1:]))
    shares[country] = chosen.shares
    shares, donors = geography.borrow(shares, total[:, :, ADULTS], known)
    population = np.repeat(total / len(EDUCATION), len(EDUCATION), axis=-1)
    population[:, :, ADULTS] = total[:, :, ADULTS] * shares

    def label(own: Labels, for_children: str, if_imputed: Labels | str) -> Labels:
        labels = np.full((*total.shape[:-1], len(POPULATION_EDUCATION)), for_children, dtype=object)
        labels[:, :, ADULTS, 1:] = if_imputed
        labels[country, :, ADULTS, 1:] = own
        return labels[:, None]

    return population_frame(
        catalog["base/population"].axes,
        population[:, None],
        source=label(
            chosen.surveys["source"].to_numpy().reshape(-1, 1, 1, 1), un_source, NEIGHBOURS
        ),
        method=label(chosen.method, "by_age", "imputed"),
        donor=label(chosen.donor, "", np.reshape(donors, (-1, 1, 1, 1))),
        total_method=to_labels(un, "method", total_axes)[..., None],
    )


def with_standard_errors(base: pd.DataFrame, errors: Floats, catalog: Catalog) -> pd.DataFrame:
    """Return base/population with a `standard_error` in persons.

    `errors` are those of the shares, [country, sex, age from 15, education]. Totals count as exact.
    """
    position = cells(base, catalog["harmonised/attainment"].axes)
    total = base.groupby(["iso3", "sex", "age"], observed=True)["population"].transform("sum")
    return base.assign(standard_error=total * np.where(position < 0, 0, errors.ravel()[position]))
