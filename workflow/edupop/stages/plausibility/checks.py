"""The checks of plausibility: what each measures, its limits, and the reason for them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FEMALE,
    FINAL_AGE,
    MALE,
    SEXES,
    STEP,
    Floats,
)
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import Axes, to_array, to_arrays
from edupop.stages.assumptions.inputs import Reader, read_array
from edupop.stages.comparison.tables import TOTALS
from edupop.stages.project.settings import MEDIUM

FEWEST_PEOPLE = 500  # in smaller groups, a few people make a large ratio
UNDER_90 = slice(0, 18)  # later, two sound life tables can give very different numbers
UNDER_65 = slice(0, 13)  # later, women's longer lives rightly set the sexes apart
OLDEST_COHORT = 60  # in the base year. Among older ones, the educated outlive the others.
SIZEABLE_SHARE = 0.02
GENERATION = 6  # periods

Measure = tuple[Axes, Floats]  # the first two axes are iso3 and year. NaN is not judged.


@dataclass(frozen=True)
class Outlook:
    """One scenario's results, and the UN's and the Centre's. Those are NaN where there are none."""

    catalog: Catalog
    people: Floats  # [country, year, sex, age]
    by_level: Floats  # [country, year, sex, age, education], NaN under 15
    tfr: Floats  # [country, period, education]
    net_migrants: Floats  # [country, period]
    un_people: Floats  # [country, year, sex, age], the UN's medium variant
    published_totals: Floats  # [country, year], the Wittgenstein Centre's of 2013

    @classmethod
    def read(cls, read: Reader, catalog: Catalog, scenario: str, compared: bool) -> "Outlook":
        """Read a scenario's tables. `compared` says whether the build has the comparison."""
        folder = f"projections/{scenario}"
        population = read_array(read, catalog, f"{folder}/population", "population")
        people = np.nansum(population, axis=-1)
        tfr = STEP * read_array(read, catalog, f"{folder}/fertility", "asfr").sum(axis=2)
        name = f"{folder}/components"
        flows = to_arrays(read(name), ("immigrants", "emigrants"), catalog[name].axes)
        net = (flows["immigrants"] - flows["emigrants"]).sum(axis=-1)
        un, published = np.full_like(people, np.nan), np.full(people.shape[:2], np.nan)
        models = {catalog.models.get(x) for x in ("fertility", "mortality", "migration")}
        if scenario == MEDIUM and models == {"un"}:  # other runs differ from the UN's on purpose
            un = read_array(read, catalog, "wpp/medium_population", "population")
        if compared:
            axes = catalog.by_country(year=catalog.years, scenario=[scenario])
            published = to_array(read(TOTALS), "published", axes)[..., 0]
        return cls(catalog, people, population[..., 1:], tfr, net, un, published)


@dataclass(frozen=True)
class Check:
    """A measure of a projection, and the range outside which it earns a warning."""

    measure: Callable[[Outlook], Measure]
    low: float
    high: float
    finding: str  # a sentence about the `value` in one cell, whose keys it may name
    reason: str  # for the limits
    # Scenarios such as constant enrolment break the trend of education on purpose.
    medium_only: bool = False

    @property
    def limits(self) -> str:
        """The range in words."""
        return f"{self.low:.2g} " + ("or more" if np.isinf(self.high) else f"to {self.high:g}")


def _ratio_of_people(these: Floats, those: Floats) -> Floats:
    is_sizeable = np.maximum(these, those) >= FEWEST_PEOPLE
    return np.where(is_sizeable, these / np.maximum(those, 1), np.nan)


def _final_shares(run: Outlook) -> tuple[Axes, Floats]:
    """Return the shares of successive cohorts, and the axes of all but the first.

    A cohort's year is that in which it is 30-34. Older ones are taken from the base year.
    """
    final, oldest = AGES.index(FINAL_AGE), AGES.index(OLDEST_COHORT)
    older = run.by_level[:, 0, :, oldest:final:-1].swapaxes(1, 2)
    cohorts = np.concatenate([older, run.by_level[:, :, :, final]], axis=1)
    first = run.catalog.base_year - (OLDEST_COHORT - FINAL_AGE)
    years = range(first + STEP, run.catalog.years[-1] + 1, STEP)
    return run.catalog.by_country(year=years, sex=SEXES), shares_of(cohorts, np.nan)


def _attainment_change(run: Outlook) -> Measure:
    axes, shares = _final_shares(run)
    return {**axes, "education": EDUCATION[1:]}, 100 * np.diff(at_least(shares), axis=1)


def _share_kept(run: Outlook) -> Measure:
    axes, shares = _final_shares(run)
    before = np.where(shares[:, :-1] > SIZEABLE_SHARE, shares[:, :-1], np.nan)
    return {**axes, "education": EDUCATION}, shares[:, 1:] / before


def _cohort_ratio(run: Outlook) -> Measure:
    axes = run.catalog.by_country(year=run.catalog.years[1:], sex=SEXES, age=AGES[UNDER_90])
    people = run.people[..., UNDER_90]
    return axes, _ratio_of_people(people[:, 1:], people[:, :-1])


def _sex_ratio(run: Outlook) -> Measure:
    axes = run.catalog.by_country(year=run.catalog.years, age=AGES[UNDER_65])
    people = run.people[..., UNDER_65]
    return axes, _ratio_of_people(people[:, :, MALE], people[:, :, FEMALE])


def _tfr(run: Outlook) -> Measure:
    return run.catalog.by_country(year=run.catalog.periods, education=EDUCATION), run.tfr


def _tfr_gradient(run: Outlook) -> Measure:
    least, most = run.tfr[..., 0], run.tfr[..., -1]
    return run.catalog.by_country(year=run.catalog.periods), least / np.where(most, most, np.nan)


def _totals(run: Outlook) -> Floats:
    return np.maximum(run.people.sum(axis=(2, 3)), 1)


def _growth(run: Outlook) -> Measure:
    rate = 100 * np.diff(np.log(_totals(run)), axis=1) / STEP
    return run.catalog.by_country(year=run.catalog.periods), rate


def _lasting_migration(run: Outlook) -> Measure:
    totals = _totals(run)
    rate = 100 * run.net_migrants / (STEP * (totals[:, :-1] + totals[:, 1:]) / 2)
    mean = sliding_window_view(rate, GENERATION, axis=1).mean(axis=-1)
    return run.catalog.by_country(year=run.catalog.periods[: mean.shape[1]]), mean


def _ratio_to_un(run: Outlook) -> Measure:
    axes = run.catalog.by_country(year=run.catalog.years, sex=SEXES, age=AGES[UNDER_90])
    return axes, _ratio_of_people(run.people[..., UNDER_90], run.un_people[..., UNDER_90])


def _ratio_to_published(run: Outlook) -> Measure:
    axes = run.catalog.by_country(year=run.catalog.years)
    return axes, _ratio_of_people(_totals(run), run.published_totals)


CHECKS = {
    "attainment_jump": Check(
        _attainment_change,
        -5,
        25,
        "Of the {sex} aged 30-34 in {year}, the share with at least {education} is {value:+.1f} "
        "points from that of the cohort before.",
        "Schooling seldom recedes, and 5 points is more than a survey's sampling error. "
        "At 25 points a cohort, a level would go from nobody to everybody in 20 years.",
        medium_only=True,
    ),
    "level_vanishes": Check(
        _share_kept,
        0.1,
        np.inf,
        "Of the {sex} aged 30-34 in {year}, the share with {education} is {value:.2f} times "
        "that of the cohort before.",
        "A level that holds over 2% of a cohort fades out. It does not lose nine tenths at once.",
        medium_only=True,
    ),
    "cohort_size": Check(
        _cohort_ratio,
        1 / 3,
        3,
        "There are {value:.2f} times as many {sex} aged {age} in {year} as five years before.",
        "Even wars and famines have seldom left a cohort under half the size of its neighbour.",
    ),
    "sex_ratio": Check(
        _sex_ratio,
        0.5,
        2,
        "There are {value:.2f} males per female aged {age} in {year}.",
        "Under 65, only mass migration of workers or a great war leaves two of one sex to one of "
        "the other.",
    ),
    "tfr_level": Check(
        _tfr,
        0.7,
        9,
        "Women with {education} have a TFR of {value:.2f} in the five years from {year}.",
        "These are about the lowest and the highest TFR that any country has had.",
    ),
    "tfr_gradient": Check(
        _tfr_gradient,
        0.8,
        4,
        "Women with no education have {value:.2f} times the TFR of those with post-secondary in "
        "the five years from {year}.",
        "Fertility is flat or falls with education, and in few countries to below a quarter.",
    ),
    "growth": Check(
        _growth,
        -2,
        4,
        "The population changes by {value:+.1f}% a year in the five years from {year}.",
        "Births less deaths have hardly ever passed 4% a year. A loss of 2% a year takes a war or "
        "an exodus.",
    ),
    "lasting_migration": Check(
        _lasting_migration,
        -1,
        1,
        "Net migration averages {value:+.1f}% of the population a year in the 30 years from "
        "{year}.",
        "Few but small states have kept up 1% a year for a generation.",
    ),
    "gap_to_un": Check(
        _ratio_to_un,
        0.8,
        1.25,
        "There are {value:.2f} times as many {sex} aged {age} in {year} as the UN projects.",
        "On the UN's own assumptions, five-year arithmetic explains no larger gap.",
    ),
    "gap_to_published": Check(
        _ratio_to_published,
        0.8,
        1.25,
        "The population in {year} is {value:.2f} times the Wittgenstein Centre's published one.",
        "On the Centre's own assumptions, the rounding of its tables explains no larger gap.",
    ),
}
