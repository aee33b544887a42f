"""A projection's people, events and exposures, added up over areas and sexes.

Every rate of an area is made from these, and none is an average of its countries' rates.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from edupop.foundations.dimensions import STEP, Floats
from edupop.stages.indicators.pooling import NOBODY, exposures
from edupop.stages.project.scenario import Projection


@dataclass(frozen=True)
class Counts:
    """The sexes are female, male and both. Under 15, education is the mother's."""

    areas: tuple[str, ...]
    population: Floats  # [area, year, sex, age, education]
    school_years: Floats  # [area, year, sex, age], of all its people together
    births: Floats  # [area, period, sex]
    deaths: Floats
    net_migration: Floats
    births_by_mother: Floats  # [area, period, 7 ages, education]
    women_years: Floats  # lived in the period
    deaths_a_year: Floats  # [area, period, sex, education, 22 ages]
    exposure: Floats  # the mean of the period's first and last population

    def part(self, areas: slice) -> "Counts":
        return Counts(**{name: values[areas] for name, values in vars(self).items()})


def count(
    projection: Projection,
    years_by_level: Floats,
    countries: Sequence[str],
    groups: Mapping[str, Sequence[str]],
) -> Counts:
    """For the countries, then the groups. `years_by_level` is [country, year, age, education]."""
    members = [np.isin(countries, group) for group in groups.values()]

    def by_area(values: Floats) -> Floats:
        return np.concatenate([values, *(values[x].sum(axis=0, keepdims=True) for x in members)])

    def by_area_and_sex(values: Floats) -> Floats:
        sums = np.empty((len(countries) + len(groups), values.shape[1], 3, *values.shape[3:]))
        sums[: len(countries), :, :2] = values
        for row, group in enumerate(members, len(countries)):
            sums[row, :, :2] = values[group].sum(axis=0)
        np.add(sums[:, :, 0], sums[:, :, 1], out=sums[:, :, 2])
        return sums

    def events(name: str) -> Floats:
        return np.stack([getattr(outcome, name) for outcome in projection.outcomes], axis=1)

    population, tables = projection.population, projection.life_tables
    exposure = exposures((population[:, :-1] + population[:, 1:]).swapaxes(3, 4) / 2, tables)
    women_years = STEP * np.maximum(events("women"), NOBODY)
    asfr = np.stack([rates.asfr for rates in projection.periods], axis=1)
    return Counts(
        areas=(*countries, *groups),
        population=by_area_and_sex(population),
        school_years=by_area_and_sex(np.einsum("cysae,cyae->cysa", population, years_by_level)),
        births=by_area_and_sex(events("births").sum(axis=-1)),
        deaths=by_area_and_sex(events("deaths")),
        net_migration=by_area_and_sex((events("immigrants") - events("emigrants")).sum(axis=-1)),
        births_by_mother=by_area(asfr * women_years),
        women_years=by_area(women_years),
        deaths_a_year=by_area_and_sex(tables.mx * exposure),
        exposure=by_area_and_sex(exposure),
    )
