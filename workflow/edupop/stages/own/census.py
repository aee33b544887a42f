"""A census as the base population.

Each cohort has a ratio of its census count to the UN's figure for the census's year. The cohort's
base population is the UN's figure for the base year times that ratio. So the cohort is moved by the
UN's rates of death and migration, and a census taken in the base year stays as it is.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.single_years import by_single_year, in_groups
from edupop.foundations.demography.step import Migration, PeriodRates, step
from edupop.foundations.dimensions import AGES, FEMALE, FERTILE, SEXES, STEP, Flags, Floats
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.overlay import BOTH
from edupop.pipeline.tables import Axes, cells, to_array, to_frame
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.own.figures import POPULATION, Figure, figures_in
from edupop.stages.own.tables import GIVEN, MOVED

Reader = Callable[[str], pd.DataFrame]
FURTHEST = 15  # years between a census and the base year
LARGEST_FACTOR = 3  # between a census and the UN's total. Beyond it, a unit is wrong.
LARGEST_USUAL_FACTOR = 1.3  # beyond it, areas may be missing or counted twice
LARGEST_EXCESS = 0.05  # of a total over its parts, such as people whose age is not stated
_ROUNDING = 0.005  # of a total, by which its parts may exceed it
_SINGLE_AGES = np.arange(AGES[-1] + 1)


def census_figures(
    observations: pd.DataFrame, sources: Sequence[str], given: Sequence[Figure], base_year: int
) -> list[Figure]:
    """Return the counts by sex and age in these education sources, in each area's nearest year."""
    taken, found = {x.iso3: x for x in given if x.figure == POPULATION}, dict[str, list[Figure]]()
    for source in sources:
        rows = observations[observations["source"] == source]
        if rows.empty or (rows["unit"] != "persons").any():
            raise EdupopError(
                f"'population_sources' names {source!r}, which does not count persons. Give the "
                "population in a table of 'own_figures' instead."
            )
        for iso3, own in rows.groupby("iso3", observed=True):
            if iso3 in taken:
                cause = f"'population_sources' also gives this population, from {source}."
                raise taken[iso3].error(f"{cause} Keep one.")
            year = int(min(own["year"], key=lambda x: abs(x - base_year)))
            groups = own[own["year"] == year].groupby(["sex", "ages"], observed=True, sort=False)
            counts = groups.agg({"value": "sum", "rows": "first"}).reset_index()
            like = Figure(iso3, POPULATION, year, "", "", "", 0, file=own["file"].iloc[0])
            figures = [
                replace(like, sex=x.sex, ages=x.ages, value=x.value, rows=f"rows {x.rows}")
                for x in counts.itertuples()
            ]
            found.setdefault(iso3, figures)
    return [figure for figures in found.values() for figure in figures]


def census_table(
    figures: pd.DataFrame, read: Reader, catalog: Catalog, warn: Callable[[str], None]
) -> pd.DataFrame:
    """Return own/population: each census in `figures`, moved to the base year."""
    base_year, censuses = catalog.base_year, figures_in(figures, POPULATION)
    people = np.empty((len(censuses), 1, len(SEXES), len(AGES)))
    for row, (iso3, census) in enumerate(censuses.items()):
        year = census[0].year
        for other in (x for x in census if x.year != year):
            raise other.error(f"{iso3} has a population in {year} too. Give one census.")
        then, now = _un_population(census[0], read, catalog)
        ratio, covered = census_ratios(census, then)
        if not covered.all():
            share = then[~covered].sum() / then.sum()
            warn(
                f"The census of {iso3} in {census[0].file} leaves out some ages or a sex. They "
                f"keep the UN's figures, and are {share:.1%} of its total."
            )
        factor = (ratio * then)[covered].sum() / then[covered].sum()
        if not 1 / LARGEST_USUAL_FACTOR < factor < LARGEST_USUAL_FACTOR:
            warn(
                f"The census of {iso3} in {census[0].file} has {factor:.2f} times the UN's "
                "population. Check that no area is missing, or counted twice."
            )
        axes: Axes = {"iso3": [iso3], "period_start": [base_year - STEP], "age": AGES[FERTILE]}
        asfr = to_array(read("wpp/fertility"), "asfr", axes)[0, 0]
        people[row, 0] = in_groups(now * moved_ratios(ratio, then, asfr, base_year - year))
    method = [GIVEN if census[0].year == base_year else MOVED for census in censuses.values()]
    axes = {"iso3": list(censuses), "year": [base_year], "sex": SEXES, "age": AGES}
    table = to_frame(axes, population=people, method=np.array(method, str)[:, None, None, None])
    return table.astype(dict.fromkeys(("iso3", "sex", "method"), "str"))


def with_censuses(un: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    """Return wpp/population with the rows of own/population in the place of the UN's."""
    if own.empty:
        return un
    axes = {key: own[key].unique().tolist() for key in ("iso3", "year", "sex", "age")}
    return pd.concat([un[cells(un, axes) < 0], own], ignore_index=True)


def census_ratios(census: Sequence[Figure], un: Floats) -> tuple[Floats, Flags]:
    """Return the ratio of a census to the `un` population, and the cells that the census covers.

    All are [sex, single age]. A wide age group is divided in the UN's proportions. Where a total
    and some of its parts are given, the rest of the total goes to the cells without a figure.
    """
    single = {int(x.ages) for x in census if x.ages.isdecimal()}
    if len(single) > 2 and not any(age % STEP for age in single):  # as edupop's tables name groups
        raise census[0].error("the ages 0, 5, 10 would be single ages. Write 0-4, 5-9 and 100+.")
    blocks: dict[bytes, tuple[Figure, Flags]] = {}
    for figure in census:  # all ages from 100 are one cell, so several rows may share it
        where = _cells(figure)
        is_part = where.tobytes() in blocks and _interval(figure)[0] >= AGES[-1]
        before = blocks[where.tobytes()][0].value if is_part else 0
        blocks[where.tobytes()] = replace(figure, value=figure.value + before), where
    un = np.maximum(un, 1e-9)
    people, covered = un.copy(), np.zeros(un.shape, dtype=bool)
    for figure, where in sorted(blocks.values(), key=lambda block: int(block[1].sum())):
        rest, parts = where & ~covered, people[where & covered].sum()
        least = figure.value * (0 if rest.any() else 1 - LARGEST_EXCESS)
        if not least <= parts <= figure.value * (1 + _ROUNDING):
            raise figure.error(
                f"the count for ages {figure.ages} is {figure.value:,.0f}, but the rows within it "
                f"add up to {parts:,.0f}."
            )
        if rest.any():
            people[rest] *= max(figure.value - parts, 0) / people[rest].sum()
        elif parts:
            people[where] *= figure.value / parts
        covered |= where
    found, expected = people[covered].sum(), un[covered].sum()
    if not 1 / LARGEST_FACTOR < found / expected < LARGEST_FACTOR:
        raise census[0].error(
            f"the census of {census[0].iso3} has {found:,.0f} people where the UN has "
            f"{expected:,.0f}. Give persons, not thousands, and check the area."
        )
    return people / un, covered


def moved_ratios(ratio: Floats, un: Floats, asfr: Floats, years: int) -> Floats:
    """Return the ratios [sex, single age] of the same cohorts, this many years later or earlier.

    Children born since take the ratio of their mothers, weighted by births at the rates `asfr`.
    """
    women = (in_groups(x[FEMALE])[FERTILE] @ asfr for x in (ratio * un, un))
    mothers = next(women) / next(women)
    age_then = _SINGLE_AGES - years
    return np.where(age_then < 0, mothers, ratio[:, age_then.clip(0, AGES[-1])])


def _interval(figure: Figure) -> tuple[int, int | None]:
    """Return a count's first age, and the first age after it unless it is open."""
    if figure.ages.isdecimal():
        return int(figure.ages), int(figure.ages) + 1
    return age_interval(figure.ages)


def _cells(figure: Figure) -> Flags:
    first, end = _interval(figure)
    ages = (min(first, AGES[-1]) <= _SINGLE_AGES) & ((end or np.inf) > _SINGLE_AGES)
    return np.outer([figure.sex in (sex, BOTH) for sex in SEXES], ages)


def _un_population(census: Figure, read: Reader, catalog: Catalog) -> tuple[Floats, Floats]:
    """Return the UN's population [sex, single age] in the census's year, and in the base year."""
    past, base_year = read("wpp/past_population"), catalog.base_year
    earliest, latest = max(past["year"].min(), base_year - FURTHEST), base_year + FURTHEST
    if not earliest <= census.year <= latest:
        raise census.error(
            f"this edition starts in {base_year}, and can take a census of {earliest} to {latest}, "
            f"not of {census.year}. Choose an edition with a nearer base year."
        )
    first = min(census.year - census.year % STEP, base_year)
    axes = {"iso3": [census.iso3], "year": range(first, base_year + 1, STEP)}
    people = to_array(past, "population", {**axes, "sex": SEXES, "age": AGES})[0]
    if census.year > base_year:
        people = _un_projection(census.iso3, people[0], read, catalog)
    single = by_single_year(people[..., None])[..., 0]
    return single[census.year - first], single[base_year - first]


def _un_projection(iso3: str, base: Floats, read: Reader, catalog: Catalog) -> Floats:
    """Return the UN's population [date, sex, age] from the base year to FURTHEST years on.

    An edition that does not keep the UN's projection gets one from its rates, without migrants.
    """

    def array(name: str, column: str) -> Floats:
        return to_array(read(name), column, {**catalog[name].axes, "iso3": [iso3]})

    if "wpp/medium_population" in catalog.all_names:
        return array("wpp/medium_population", "population")[0, : FURTHEST // STEP + 1]
    survival = life_table(array("wpp/death_rates", "mx")).survival_ratio[..., None]
    asfr = array("wpp/fertility", "asfr")[..., None]
    sex_ratio = array("wpp/sex_ratio_at_birth", "sex_ratio_at_birth")
    dates, closed = [base[None, ..., None]], Migration(0 * base[None], 0 * base[None])
    for period in range(1, FURTHEST // STEP + 1):
        rates = PeriodRates(survival[:, period], asfr[:, period], sex_ratio[:, period], closed)
        dates.append(step(dates[-1], rates).population)
    return np.concatenate(dates)[..., 0]
