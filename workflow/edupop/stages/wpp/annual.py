"""The UN's CSV and Excel downloads since WPP 2022, which are annual, and their five-year means."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from edupop.foundations.demography.life_table import life_table, on_life_table_ages
from edupop.foundations.dimensions import AGES, FEMALE, LIFE_TABLE_AGES, SEXES, STEP, Floats
from edupop.foundations.geography import Areas
from edupop.pipeline.catalog import Catalog
from edupop.stages.wpp import layouts
from edupop.stages.wpp.figures import YEARS, Figures, labelled
from edupop.stages.wpp.panel import Column, FileKind, Measure, Panel

MOTHERS = slice(2, 11)  # 10-54
JULY = Measure("populations", SEXES, AGES, 1000)
JANUARY = Measure("populations on 1 January", SEXES, AGES, 1000)
DEATH_RATES = Measure("death rates", SEXES, LIFE_TABLE_AGES)
BIRTH_RATES = Measure("fertility rates", ages=AGES[MOTHERS], unit=1 / 1000)
SEX_RATIO = Measure("sex ratios at birth", unit=1 / 100)
MIGRANTS = Measure("net migrants", unit=1000, signed=True)

# Periods run from 1 July to 1 July, so their first and last calendar years count half.
YEAR_WEIGHTS = (0.5, 1, 1, 1, 1, 0.5)


def _by_age(measure: Measure, sex: str = "") -> list[Column]:
    return [
        Column(f"{age}+" if age == AGES[-1] else f"{age}-{age + STEP - 1}", measure, sex, age)
        for age in measure.ages
    ]


def population_columns(measure: Measure) -> list[Column]:
    """Return the columns PopFemale and PopMale of the UN's CSV files."""
    return [Column(f"Pop{sex.title()}", measure, sex) for sex in SEXES]


csv_file = partial(FileKind, area="LocID", time="Time", variants=True)
_excel_file = partial(FileKind, area="Location code", time="Year", variants=True)
AGE = "AgeGrpStart"
_WOMEN_MX, _MEN_MX = ([Column("Central death rate m(x,n)", DEATH_RATES, sex)] for sex in SEXES)
_CSV_INDICATORS = [Column("SRB", SEX_RATIO), Column("NetMigrations", MIGRANTS)]
_EXCEL_INDICATORS = [
    Column("Sex Ratio at Birth (males per 100 female births)", SEX_RATIO),
    Column("Net Number of Migrants (thousands)", MIGRANTS),
]
DOWNLOADS = (
    csv_file(layouts.JULY_CSV, population_columns(JULY), age=AGE),
    csv_file(layouts.JANUARY_CSV, population_columns(JANUARY), age=AGE),
    csv_file(layouts.LIFE_TABLE_CSV, [Column("mx", DEATH_RATES)], age=AGE, sex="Sex"),
    csv_file(layouts.FERTILITY_CSV, [Column("ASFR", BIRTH_RATES)], age=AGE),
    csv_file(layouts.INDICATORS_CSV, _CSV_INDICATORS),
    _excel_file(layouts.WOMEN_EXCEL, _by_age(JULY, "female")),
    _excel_file(layouts.MEN_EXCEL, _by_age(JULY, "male")),
    _excel_file(layouts.WOMENS_LIFE_TABLE_EXCEL, _WOMEN_MX, age="Age (x)"),
    _excel_file(layouts.MENS_LIFE_TABLE_EXCEL, _MEN_MX, age="Age (x)"),
    _excel_file(layouts.FERTILITY_EXCEL, _by_age(BIRTH_RATES)),
    _excel_file(layouts.INDICATORS_EXCEL, _EXCEL_INDICATORS),
)


def read_files(panel: Panel, paths: Sequence[Path]) -> None:
    """Store the annual files among `paths` in a panel whose step is one year."""
    panel.read(paths, DOWNLOADS)


def read_annual(paths: Sequence[Path], catalog: Catalog, areas: Areas) -> tuple[Figures, Panel]:
    """Read the annual files, and return each area's figures by five-year period."""
    panel, base_year = Panel(catalog.geography, areas, step=1), catalog.base_year
    read_files(panel, paths)

    def annual(measure: Measure, start: int = base_year - STEP) -> Floats:
        return panel.take(measure, start, YEARS[-1])

    people = annual(JULY) if JULY in panel else mid_year(annual(JANUARY))
    mx = period_mean(annual(DEATH_RATES), on_life_table_ages(people))
    panel.require_positive(DEATH_RATES, mx)
    women = people[:, :, FEMALE, MOTHERS]
    asfr = at_15_to_49(period_mean(annual(BIRTH_RATES)[:, :, 0], women))
    derived = {
        "mx": mx,
        "e0": life_table(mx).ex[..., 0],
        "asfr": asfr,
        "tfr": STEP * asfr.sum(axis=-1),
        "sex_ratio_at_birth": period_sum(annual(SEX_RATIO)[..., 0, 0]) / STEP,
        "total_migration": period_sum(annual(MIGRANTS, base_year)[..., 0, 0]),
    }
    population = labelled(people[:, ::STEP], "published" if JULY in panel else "interpolated")
    return {"population": population} | {x: labelled(derived[x], "derived") for x in derived}, panel


def at_15_to_49(births: Floats) -> Floats:
    """Cut rates or shares [..., age] from 10-54 to 15-49, adding each end to its neighbour."""
    inner = births[..., 1:-1].copy()
    inner[..., [0, -1]] += np.nan_to_num(births[..., [0, -1]])
    return inner


def mid_year(january: Floats) -> Floats:
    """Move populations [area, year, ...] from 1 January to 1 July, extrapolating the last year."""
    following = np.maximum(2 * january[:, -1:] - january[:, -2:-1], 0)
    return (january + np.concatenate([january[:, 1:], following], axis=1)) / 2


def period_sum(annual: Floats) -> Floats:
    """Sum [area, calendar year, ...] to [area, period, ...], from July to July."""
    periods = (annual.shape[1] - 1) // STEP
    parts = [weight * annual[:, x::STEP][:, :periods] for x, weight in enumerate(YEAR_WEIGHTS)]
    return np.sum(parts, axis=0)


def period_mean(rates: Floats, people: Floats) -> Floats:
    """Return each period's rate: the mean of the annual rates, weighted by `people`."""
    exposure = np.maximum(people, 1e-9)
    return period_sum(rates * exposure) / period_sum(exposure)
