"""The target `enrolment`: students in each scenario, from school ages and enrolment ratios.

The base year's ages and ratios are UNESCO's, or are modelled from attainment. Later ratios follow
each scenario's schooling, or a user's targets.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.area_names import CountryNames
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.single_years import by_single_age, by_single_year
from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FEMALE,
    FINAL_AGE,
    MALE,
    SEXES,
    STEP,
    Flags,
    Floats,
    Labels,
)
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography import Geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import to_frame
from edupop.stages.companions import enrolment
from edupop.stages.companions.settings import (
    CYCLES,
    LEVELS,
    MOST_RATIO,
    RATIO_FILES,
    USUAL_CYCLES,
    EnrolmentSettings,
    RatioChange,
    SchoolAges,
)
from edupop.stages.companions.tables import ALL_LEVELS, BY_SCENARIO, SINGLE_AGES
from edupop.stages.harmonise.schooling import load_school_systems
from edupop.stages.project.settings import MEDIUM

FURTHEST = 15  # years between the base year and a figure that may stand for it
# For each level: the age group that attends it, and the education that stands for having attended.
STAND_INS = (
    (10, "incomplete_primary"),
    (10, "lower_secondary"),
    (15, "upper_secondary"),
    (20, "post_secondary"),
)
TERTIARY_YEARS = 5  # UNESCO's ratio counts the five ages after secondary school
# For each of LEVELS, the youngest age group that has mostly left it, and its education then
FINISHERS = ((15, "primary"), (20, "lower_secondary"), (20, "upper_secondary"), (25, EDUCATION[-1]))


@dataclass(frozen=True)
class SchoolStatistics:
    """Each country's school system and enrolment ratios in the base year, with their methods."""

    cycles: Floats  # [country, 4], as CYCLES
    cycles_method: Labels  # [country]
    ratios: Floats  # [country, sex, level], gross, per person
    ratios_method: Labels


def from_unesco(
    paths: Mapping[str, Path], countries: CountryNames, people: Floats, catalog: Catalog
) -> SchoolStatistics:
    """Return UNESCO's figures nearest the base year. A gap takes the mean of its sub-region.

    `people` [country] gives the weights of that mean.
    """
    geography, year = catalog.geography, catalog.base_year
    series = load_school_systems(paths, countries).series
    cycles = np.array(
        [[_nearest(series.get((x, iso3), {}), year)[0] for x in CYCLES] for iso3 in geography.iso3]
    )
    by_year = [[read_ratios(paths[x], x, countries) for x in names] for names in RATIO_FILES]
    found = [
        [[_nearest(level.get(iso3, {}), year) for level in sex] for sex in by_year]
        for iso3 in geography.iso3
    ]
    ratios, distance = np.moveaxis(np.array(found), -1, 0)
    return SchoolStatistics(
        _filled(cycles, people, geography).round(),
        np.where(np.isnan(cycles).any(axis=1), "imputed", "observed"),
        _filled(ratios, people, geography),
        np.select([np.isnan(ratios), distance > 0], ["imputed", "nearest_year"], "observed"),
    )


def from_attainment(population: Floats) -> SchoolStatistics:
    """Model the ratios from the projection by education, where there are no school statistics.

    A level's ratio is the share of its base-year age group that will have reached it by 30-34.
    `population` is [country, year, sex, age, education], with the six levels of adults.
    """
    ratios = np.empty((len(population), len(SEXES), len(LEVELS)))
    for level, (age, education) in enumerate(STAND_INS):
        cohort = population[:, (FINAL_AGE - age) // STEP, :, AGES.index(FINAL_AGE)]
        reached = cohort[..., EDUCATION.index(education) :].sum(axis=-1)
        ratios[..., level] = reached / np.maximum(cohort.sum(axis=-1), 1e-9)
    return SchoolStatistics(
        np.tile(np.array(USUAL_CYCLES, dtype=float), (len(population), 1)),
        np.full(len(population), "assumed"),
        ratios,
        np.full(ratios.shape, "modelled"),
    )


def read_ratios(path: Path, name: str, countries: CountryNames) -> dict[str, dict[int, float]]:
    """Read gross ratios per person by country and year, from the file `name` of RATIO_FILES."""
    column = name.removesuffix(".csv")
    sheet = read_delimited(path, ("country", "year", column))
    areas, years = sheet.text("country"), sheet.integers("year")
    sheet.require_unique("year", zip(map(str.casefold, areas), years, strict=True))
    series: dict[str, dict[int, float]] = {}
    for row, percent in enumerate(sheet.numbers(column, allow_missing=True)):
        if percent < 0 or percent > 100 * MOST_RATIO:
            cause = f"{percent:g} is not 0 to {100 * MOST_RATIO:g} per cent."
            raise sheet.error(row, column, cause)
        if (iso3 := countries.find(areas[row], sheet.place(row, "country"))) and percent >= 0:
            series.setdefault(iso3, {})[years[row]] = percent / 100
    return series


def _nearest(by_year: Mapping[int, float], year: int) -> tuple[float, float]:
    """Return the nearest figure and its distance in years, or NaN. A tie takes the earlier."""
    near = sorted((abs(known - year), known) for known in by_year if abs(known - year) <= FURTHEST)
    return (by_year[near[0][1]], near[0][0]) if near else (np.nan, np.nan)


def _filled(values: Floats, people: Floats, geography: Geography) -> Floats:
    """Return `values` [country, ...] with each NaN borrowed from the country's neighbours."""
    columns = values.reshape(len(values), -1).T
    filled = [geography.borrow(column, people, ~np.isnan(column))[0] for column in columns]
    return np.stack(filled, axis=-1).reshape(values.shape)


@dataclass(frozen=True)
class ScenarioSchooling:
    """One scenario's population, and the shares who have finished each level of school."""

    people: Floats  # [country, year, sex, age]
    finished: Floats  # [country, year, sex, level], at the ages of FINISHERS
    start_year: int  # up to which the scenario is medium

    @classmethod
    def of(cls, population: Floats, start_year: int) -> "ScenarioSchooling":
        """Summarise a stored population, [country, year, sex, age, education with `under_15`]."""
        reached = at_least(shares_of(population[..., 1:]))
        shares = [reached[..., AGES.index(x), EDUCATION.index(y) - 1] for x, y in FINISHERS]
        return cls(np.nansum(population, axis=-1), np.stack(shares, axis=-1), start_year)

    def will_finish(self, first: Floats, last: Floats) -> Floats:
        """Return the share of each level's age group who finish it, [country, year, sex, level].

        `first` and `last` are the ages, [country, level]. A cohort's share is the one that it has
        at the age of FINISHERS. After 2100 the shares go on along their last straight line.
        """
        years_ahead = np.array([age + STEP / 2 for age, _ in FINISHERS]) - (first + last + 1) / 2
        dates = self.finished.shape[1]
        then = np.arange(dates)[:, None, None] + years_ahead[:, None, None] / STEP
        before = then.astype(int).clip(0, dates - 2)
        low, high = (np.take_along_axis(self.finished, x, axis=1) for x in (before, before + 1))
        return np.clip(low + (then - before) * (high - low), 0, 1)


def enrolment_tables(
    runs: Mapping[str, ScenarioSchooling],
    statistics: SchoolStatistics,
    settings: EnrolmentSettings,
    catalog: Catalog,
) -> dict[str, pd.DataFrame]:
    """Return the tables for these scenarios, which include medium. Areas must be codes."""
    first, last, ages_method = _school_ages(statistics, settings.school_ages, catalog)
    given, method, has_target = _ratios(statistics, settings.ratios, catalog)
    follows = ~has_target[:, None] & settings.follow_attainment
    usual, by_scenario = runs[MEDIUM].will_finish(first, last), {}
    for name, run in runs.items():
        has_started = np.array(catalog.years)[:, None, None] > run.start_year
        finish = np.where(has_started, run.will_finish(first, last), usual)
        by_scenario[name] = np.where(follows, following(given, usual[:, :1], finish), given)
    people, ratios = runs[MEDIUM].people, by_scenario[MEDIUM]
    stays = (ratios == ratios[:, :1]).all(axis=1)
    path = np.select([stays, has_target], ["constant", "to_target"], "with_attainment")
    single = by_single_age(people[..., None])[..., : len(SINGLE_AGES), 0]
    school_age = enrolment.school_age_population(single, first[:, None, None], last[:, None, None])
    students = enrolment.students(school_age, ratios)
    columns: dict[str, dict[str, Floats | Labels]] = {
        "single_ages": {"population": single},
        "school_ages": {"first_age": first, "last_age": last, "method": ages_method[:, None]},
        "students": {
            "students": students,
            "school_age_population": school_age,
            "ratio": ratios,
            "method": method[:, None],
            "path": path[:, None],
        },
    }
    indicators = pd.concat(_indicators(students, catalog), ignore_index=True).dropna()
    annual = pd.concat(_annual(runs, by_scenario, first, last, catalog), ignore_index=True)
    return {"enrolment/indicators": indicators, BY_SCENARIO: annual} | {
        f"enrolment/{name}": to_frame(catalog[f"enrolment/{name}"].axes, **values)
        for name, values in columns.items()
    }


def following(ratio: Floats, was: Floats, now: Floats) -> Floats:
    """Return a gross enrolment ratio after the share who finish its level goes from `was` to `now`.

    The ratio exceeds that share by drop-outs and repeaters. The gap closes in step with the share
    who do not finish, so the ratio is 1 once all do. If fewer finish, it falls in proportion.
    """
    closed = ratio_or_zero(now - was, 1 - was)
    return np.where(now < was, ratio * ratio_or_zero(now, was), ratio + closed * (1 - ratio))


def _annual(
    runs: Mapping[str, ScenarioSchooling],
    ratios: Mapping[str, Floats],
    first: Floats,
    last: Floats,
    catalog: Catalog,
) -> Iterator[pd.DataFrame]:
    """Yield each scenario's rows for every calendar year. The ratios run on straight lines."""
    axes = catalog[BY_SCENARIO].axes
    lines = [np.interp(axes["year"], catalog.years, x) for x in np.eye(len(catalog.years))]
    medium = runs[MEDIUM].people[..., None]
    for name, run in runs.items():
        ratio = np.einsum("dy,cdsl->cysl", lines, ratios[name])
        single = by_single_year(run.people[..., None], 0, medium)[..., : len(SINGLE_AGES), 0]
        found = enrolment.school_age_population(single, first[:, None, None], last[:, None, None])
        yield to_frame(
            {"scenario": [name], **axes}, school_age_population=found, students=found * ratio
        )


def _school_ages(
    statistics: SchoolStatistics, changes: Sequence[SchoolAges], catalog: Catalog
) -> tuple[Floats, Floats, Labels]:
    """Return the first and last ages [country, level], and each country's method."""
    cycles, method = statistics.cycles.copy(), statistics.cycles_method.astype(object)
    for change in changes:
        countries = np.isin(catalog.geography.iso3, change.areas)
        cycles[countries], method[countries] = [getattr(change, x) for x in CYCLES], "configured"
    first = cycles.cumsum(axis=1)
    return first, np.column_stack([first[:, 1:], first[:, -1] + TERTIARY_YEARS]) - 1, method


def _ratios(
    statistics: SchoolStatistics, changes: Sequence[RatioChange], catalog: Catalog
) -> tuple[Floats, Labels, Flags]:
    """Return ratios [country, year, sex, level], the base year's method, and which have targets."""
    base, method = statistics.ratios.copy(), statistics.ratios_method.astype(object)
    cells = [
        np.ix_(
            np.isin(catalog.geography.iso3, change.areas),
            np.isin(SEXES, SEXES if change.sex == "both" else change.sex),
            np.isin(LEVELS, change.levels),
        )
        for change in changes
    ]
    for change, cell in zip(changes, cells, strict=True):
        if change.ratio is not None:
            base[cell], method[cell] = change.ratio, "configured"
    ratios = np.repeat(base[..., None], len(catalog.years), axis=-1)
    has_target = np.zeros(base.shape, dtype=bool)
    for change, cell in zip(changes, cells, strict=True):
        if change.targets:
            years, targets = zip(*sorted(change.targets.items()), strict=True)
            known, start = [catalog.base_year, *years], base[cell][..., None]
            from_base = np.interp(catalog.years, known[:2], [1, 0])
            path = from_base * start + np.interp(catalog.years, known, [0, *targets])
            ratios[cell] = np.maximum(path, start) if change.only_up else path
            has_target[cell] = True
    return np.moveaxis(ratios, -1, 1), method, has_target


def _indicators(students: Floats, catalog: Catalog) -> Iterator[pd.DataFrame]:
    """Yield each indicator's rows. A change or growth rate stands at the end of its five years."""
    by_sex = np.concatenate([students, students.sum(axis=-1, keepdims=True)], axis=-1)
    both, years, levels = by_sex.sum(axis=2), catalog.years, (*LEVELS, ALL_LEVELS)
    for indicator, values in {
        "change": enrolment.change(both, axis=1),
        "growth_rate": enrolment.growth_rate(both, axis=1),
        "level_share": enrolment.structure(both[..., :-1]),
        "sex_ratio": enrolment.sex_ratio(by_sex[:, :, MALE], by_sex[:, :, FEMALE]),
    }.items():
        axes = catalog.by_country(year=years[-values.shape[1] :], level=levels[: values.shape[2]])
        yield to_frame(axes, indicator=indicator, value=values)
