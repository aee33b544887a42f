"""The base population: each country's chosen shares times the UN's population.

A single source is first moved to the base year (KC et al. 2013, 2.6), and may be passed through
Table 7, which is the 2013 base at ages 30-34. A country with no source takes its neighbours' shares
(4.10).
"""

from dataclasses import replace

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
from edupop.pipeline.arrays import cells, population_frame, to_array, to_labels
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.stages.base.tables import NEIGHBOURS
from edupop.stages.harmonise.fit import AXES, Attainment
from edupop.stages.harmonise.library import moved_along_cohorts
from edupop.stages.harmonise.mapping import TABLE7
from edupop.stages.harmonise.table7 import table7_shares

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
