"""Revisions that come by five-year period: the R packages, and the UN's CSV files up to 2019.

Their life tables and early populations do not all end at 100+, and are brought to that age here.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import expit, logit

from edupop.foundations.demography.life_table import life_table, solve_for_e0
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES, SEXES, STEP, Flags, Floats
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import Areas
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp import layouts
from edupop.stages.wpp.annual import (
    AGE,
    JULY,
    MOTHERS,
    at_15_to_49,
    csv_file,
    mid_year,
    period_sum,
    population_columns,
)
from edupop.stages.wpp.figures import PERIODS, YEARS, Figures, labelled
from edupop.stages.wpp.panel import Column, FileKind, Measure, Panel

PERCENT_TOLERANCE = 1.0
EARLIEST_END = 3  # age groups by which a life table may fall short of 100+, so 85+
EARLY_OPEN_AGE = AGES.index(80)

DEATH_RATES = Measure("death rates", SEXES, (*LIFE_TABLE_AGES, *range(105, 131, STEP)))
E0 = Measure("life expectancies", SEXES)
TFR = Measure("total fertility rates")
PERCENT = Measure("fertility patterns", ages=AGES[MOTHERS])
SEX_RATIO = Measure("sex ratios at birth")
TOTAL_MIGRANTS = Measure("net migrants", unit=1000, signed=True)
# To 2012, a migrant's age is that at the end of the period. In 2024 it is that on moving.
MIGRANTS_AT_END = Measure("net migrants by age", SEXES, AGES, 1000, signed=True)
MIGRANTS_ON_MOVING = Measure("net migrants by age on moving", SEXES, AGES, 1000, signed=True)
YEAR_END = Measure("populations on 31 December", SEXES, range(AGES[-1] + 1), 1000)


def _text(name: str, measure: Measure) -> list[FileKind]:
    """Return a package's text file, or its file for each sex. {} in the name is F or M."""
    age = "age" if len(measure.ages) > 1 else ""
    return [
        FileKind(f"{name.format(sex[:1])}.txt", [Column("", measure, sex)], "country_code", age=age)
        for sex in measure.sexes
    ]


def _data(name: str, column: str, measure: Measure, time: str = "period") -> FileKind:
    """Return a package's R data file. {} in the column's name is F or M."""
    columns = [Column(column.format(sex[:1].upper()), measure, sex) for sex in measure.sexes]
    age = "age" if len(measure.ages) > 1 else ""
    return FileKind(f"{name}.rda", columns, "country_code", time, age, year_end=measure == YEAR_END)


_INDICATORS = [
    *(Column(f"LEx{sex.title()}", E0, sex) for sex in SEXES),
    Column("TFR", TFR),
    Column("SRB", SEX_RATIO),
    Column("NetMigrations", TOTAL_MIGRANTS),
]
_LIFE_TABLE = [Column("mx", DEATH_RATES)]
# Where two files overlap, the later one counts.
FILES = (
    *_text("pop{}projMed", JULY),
    *_text("pop{}", JULY),
    *_text("mx{}", DEATH_RATES),
    *_text("e0{}", E0),
    *_text("e0{}proj", E0),
    *_text("tfr", TFR),
    *_text("tfrprojMed", TFR),
    *_text("percentASFR", PERCENT),
    *_text("sexRatio", SEX_RATIO),
    *_text("migration", TOTAL_MIGRANTS),
    *_text("migration{}", MIGRANTS_AT_END),
    *_text("migration{}5", MIGRANTS_ON_MOVING),
    _data("popprojAge5dt", "pop{}", JULY, "year"),
    _data("mx5dt", "mx{}", DEATH_RATES),
    _data("popAge5dt", "pop{}", JULY, "year"),
    _data("e05dt", "e0{}", E0),
    _data("e0proj5dt", "e0{}", E0),
    _data("tfr5dt", "tfr", TFR),
    _data("tfrproj5dt", "tfr", TFR),
    _data("percentASFR5dt", "pasfr", PERCENT),
    _data("sexRatio5dt", "srb", SEX_RATIO),
    _data("migprojAge5dt", "mig{}", MIGRANTS_ON_MOVING),
    csv_file(layouts.PERIOD_POPULATION, population_columns(JULY), age=AGE, fifth_years=True),
    *(csv_file(name, _LIFE_TABLE, age=AGE, sex="Sex") for name in layouts.PERIOD_LIFE_TABLES),
    csv_file(layouts.PERIOD_FERTILITY, [Column("PASFR", PERCENT)], age=AGE),
    csv_file(layouts.PERIOD_INDICATORS, _INDICATORS),
)
# The package wpp2022 keeps these only by single years.
ANNUAL_FILES = (
    _data("popprojAge1dt", "pop{}", YEAR_END, "year"),
    _data("popAge1dt", "pop{}", YEAR_END, "year"),
    _data("migration1dt", "mig", TOTAL_MIGRANTS, "year"),
)


def read_five_year(paths: Sequence[Path], catalog: Catalog, areas: Areas) -> tuple[Figures, Panel]:
    """Read the files, and return each area's figures."""
    panel, annual = Panel(catalog.geography, areas), Panel(catalog.geography, areas, step=1)
    panel.read(paths, FILES)
    annual.read(paths, ANNUAL_FILES)
    codes, base_year = panel.codes(), catalog.base_year
    figures = _rates(panel, base_year - STEP)

    if JULY in panel:
        people, split = with_oldest_split(panel.take(JULY, base_year - STEP, YEARS[-1]))
        figures["population"] = labelled(people, derived=split)
    else:
        january = annual.take(YEAR_END, base_year - STEP, YEARS[-1], codes=codes)
        july = mid_year(np.add.reduceat(january, AGES, axis=-1))
        figures["population"] = labelled(july[:, ::STEP], "interpolated")

    if MIGRANTS_AT_END in panel:
        figures["net_migration"] = labelled(panel.take(MIGRANTS_AT_END, base_year, PERIODS[-1]))
    elif MIGRANTS_ON_MOVING in panel:
        on_moving = panel.take(MIGRANTS_ON_MOVING, base_year, PERIODS[-1])
        figures["net_migration"] = labelled(by_age_at_end(on_moving), "derived")
    if "net_migration" in figures:
        figures["total_migration"] = labelled(figures["net_migration"].values.sum(axis=(2, 3)))
    elif TOTAL_MIGRANTS in panel:
        flows = panel.take(TOTAL_MIGRANTS, base_year, PERIODS[-1])
        figures["total_migration"] = labelled(flows[..., 0, 0])
    elif TOTAL_MIGRANTS in annual:
        flows = annual.take(TOTAL_MIGRANTS, base_year, YEARS[-1], codes=codes)
        figures["total_migration"] = labelled(period_sum(flows[..., 0, 0]), "derived")
    return figures, panel


def _rates(panel: Panel, start: int) -> Figures:
    """Return each area's mortality and fertility, which must be whole from the period `start`."""

    def rates(measure: Measure, **ages: Any) -> Floats:
        return panel.take(measure, start, PERIODS[-1], **ages)

    e0, tfr = rates(E0)[..., 0], rates(TFR)[..., 0, 0]
    up_to_100 = slice(len(LIFE_TABLE_AGES))
    mx, closed = with_open_age_100(rates(DEATH_RATES, ages=up_to_100, tail=EARLIEST_END))
    panel.require_positive(DEATH_RATES, mx)
    mx, extended = extended_to_100(mx)
    mx, filled = fill_early_death_rates(mx, e0)
    percent = at_15_to_49(rates(PERCENT, ages=slice(1, -1))[:, :, 0])
    total = percent.sum(axis=-1, keepdims=True)
    for area, period, _ in np.argwhere(np.abs(total - 100) > PERCENT_TOLERANCE):
        raise EdupopError(
            f"{panel.path(PERCENT, period)}, area {panel.codes()[area]}, period from "
            f"{PERIODS[period]}: the ages sum to {total[area, period, 0]:g}, not 100."
        )
    return {
        "mx": labelled(mx, derived=closed | extended | filled[..., None]),
        "e0": labelled(e0),
        "tfr": labelled(tfr),
        "asfr": labelled(tfr[..., None] * (percent / total) / STEP),
        "sex_ratio_at_birth": labelled(rates(SEX_RATIO)[..., 0, 0]),
    }


def by_age_at_end(on_moving: Floats) -> Floats:
    """Turn migrants [..., age] by age on moving into age at the period's end: half move up."""
    at_end = on_moving / 2
    at_end[..., 1:] += on_moving[..., :-1] / 2
    at_end[..., -1] += on_moving[..., -1] / 2
    return at_end


def with_oldest_split(people: Floats) -> tuple[Floats, Flags]:
    """Return populations [area, year, sex, age] up to 100+, and flags for those changed.

    WPP 2017's populations end at 80+ before 1990. That group is split as in the next full year.
    """
    people, changed = people.copy(), np.zeros(people.shape, dtype=bool)
    old = people[..., EARLY_OPEN_AGE:]
    is_open = ~np.isnan(old[..., 0]) & np.isnan(old[..., 1:]).all(axis=-1)
    for year in reversed(range(people.shape[1] - 1)):
        pattern = old[:, year + 1] + 1e-9
        split = old[:, year, :, :1] * pattern / pattern.sum(axis=-1, keepdims=True)
        old[:, year][is_open[:, year]] = split[is_open[:, year]]
    changed[is_open, EARLY_OPEN_AGE:] = True
    return people, changed


def fill_early_death_rates(mx: Floats, e0: Floats) -> tuple[Floats, Flags]:
    """Return death rates [area, period, sex, age] with missing tables filled, and flags for those.

    WPP 2010 has life expectancies from 1950, but many countries' life tables only from 1995.
    """
    absent = np.isnan(mx.sum(axis=-1))
    filled, patterns = absent & ~np.isnan(e0), mx.copy()
    for period in reversed(range(mx.shape[1] - 1)):
        patterns[:, period][absent[:, period]] = patterns[:, period + 1][absent[:, period]]
    mx = mx.copy()
    mx[filled] = rates_with_e0(patterns[filled], e0[filled])
    return mx, filled


def rates_with_e0(pattern: Floats, e0: Floats) -> Floats:
    """Return the death rates [table, age] raised to the power, up to 2, that gives `e0` [table].

    That changes the low rates of the young by a larger factor than those of the old.
    """

    def e0_of(power: Floats, tables: Flags) -> Floats:
        return life_table(pattern[tables] ** power[:, None]).ex[:, 0]

    return pattern ** solve_for_e0(e0_of, e0, bounds=(0, 2))[:, None]


def extended_to_100(mx: Floats) -> tuple[Floats, Flags]:
    """Return death rates [..., age] whose open group is 100+, and flags for those changed.

    WPP 2017's tables can end at 85+. Their rates are continued along a logistic curve, whose slope
    is chosen to keep the life expectancy at the start of that open group.
    """
    mx, groups = mx.copy(), len(LIFE_TABLE_AGES)
    given = np.logical_and.accumulate(~np.isnan(mx), axis=-1).sum(axis=-1)
    early = (given >= groups - EARLIEST_END) & (given < groups)
    changed = early[..., None] & (np.arange(groups) >= given[..., None] - 1)
    rates, last = mx[early], given[early] - 1
    rows, steps = np.arange(len(rates)), np.arange(groups) - last[:, None] + 1
    level = logit(np.minimum(rates[rows, last - 1], 0.99))

    def curve(flatness: Floats, tables: Flags) -> Floats:
        logistic = expit(level[tables, None] - flatness[:, None] * steps[tables])
        return np.where(steps[tables] > 0, logistic, rates[tables])

    def years_left(flatness: Floats, tables: Flags) -> Floats:
        return life_table(curve(flatness, tables)).ex[rows[: tables.sum()], last[tables]]

    mx[early] = curve(solve_for_e0(years_left, 1 / rates[rows, last], (-3, 0)), rows >= 0)
    return mx, changed


def with_open_age_100(mx: Floats) -> tuple[Floats, Flags]:
    """Return death rates closed at 100+, and flags for those changed. WPP 2012 can reach 110+."""
    last = len(LIFE_TABLE_AGES) - 1
    years_left = np.full(mx.shape[:-1], np.nan)
    for rate in np.moveaxis(np.maximum(mx[..., last:], 1e-9), -1, 0)[::-1]:
        surviving = np.where(np.isnan(years_left), 0, np.exp(-STEP * rate))
        years_left = (1 - surviving) / rate + surviving * np.nan_to_num(years_left)
    changed = np.zeros(mx[..., : last + 1].shape, dtype=bool)
    changed[..., last] = ~np.isnan(mx[..., last + 1])
    return np.where(changed, 1 / years_left[..., None], mx[..., : last + 1]), changed
