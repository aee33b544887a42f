"""The tables of the rates by education, and the identities that they must obey."""

from collections.abc import Iterator

import numpy as np

from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.dimensions import (
    AGES,
    CHILDREN,
    EDUCATION,
    FERTILE,
    LIFE_TABLE_AGES,
    SEXES,
    Floats,
)
from edupop.pipeline.catalog import (
    BIRTH_RATE,
    DEATH_RATE,
    PERSONS,
    SHARE,
    YEARS_OF_LIFE,
    Grid,
    Table,
)
from edupop.pipeline.suites import EXACT, Suite, Tables
from edupop.pipeline.tables import to_arrays

MIGRATION = "rates/migration"


def tables(grid: Grid) -> dict[str, Table]:
    """Declare the age-sex projection, the base year's mothers, and the rates by education."""
    by, periods, stage = grid.by_country, grid.periods, "rates"
    people = by(year=grid.years, sex=SEXES, age=AGES)
    children = by(age=AGES[CHILDREN], education=EDUCATION)
    mothers = by(period_start=periods, age=AGES[FERTILE], education=EDUCATION)
    lives = by(period_start=periods, sex=SEXES, age=LIFE_TABLE_AGES, education=EDUCATION)
    columns = {"mx": DEATH_RATE, "qx": SHARE, "lx": SHARE, "person_years": YEARS_OF_LIFE}
    columns |= {"ex": YEARS_OF_LIFE, "survival_ratio": SHARE}
    return _migration(grid) | {
        "rates/age_sex_projection": Table(stage, people, {"population": PERSONS}),
        "rates/children_by_mother": Table(stage, children, {"share": SHARE}),
        "rates/asfr": Table(stage, mothers, {"asfr": BIRTH_RATE}),
        "rates/life_tables": Table(stage, lives, columns),
    }


def _migration(grid: Grid) -> dict[str, Table]:
    """Declare the migration rates that meet a user's own net migration, if there is any."""
    if "net_migration" not in grid.models:
        return {}
    axes = grid.by_country(period_start=grid.periods, sex=SEXES, age=AGES)
    columns = {"emigration_rate": SHARE, "immigration_rate": SHARE, "convergence": SHARE}
    return {MIGRATION: Table("rates", axes, columns | {"net_migration": (-5e8, 5e8)})}


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks of the mothers' shares, the fertility ratios and the life tables."""
    yield t.shares_sum_to_one("rates/children_by_mother")

    name = "rates/asfr"
    tfr = t.array(name, "asfr").sum(axis=2)
    miss = tfr / tfr[..., -1:] / t.array("assumptions/fertility_ratios", "ratio") - 1
    claim = "the levels' TFRs have the assumed ratios"
    yield t.within(name, claim, t.axes(name, "age"), miss, -1e-4, 1e-4)

    name = "rates/life_tables"
    fall, miss = _life_table_errors(t, name)
    yield t.within(name, "survivors never rise", t.axes(name), fall, 0, 1)
    claim = "the other columns follow from lx and person_years"
    yield t.within(name, claim, t.axes(name), miss, 0, EXACT)


def _life_table_errors(t: Tables, name: str) -> tuple[Floats, Floats]:
    """Return the fall in survivors at each age, and the largest error of the derived columns."""
    stored = to_arrays(t.read(name), t.catalog[name].values, t.axes(name))
    lx, person_years = stored.pop("lx"), stored.pop("person_years")
    miss = np.zeros_like(lx)
    for column in list(stored):  # each is let go before the next, to keep the peak of memory low
        derived = getattr(LifeTable(lx.swapaxes(3, 4), person_years.swapaxes(3, 4)), column)
        np.maximum(miss, np.abs(derived.swapaxes(3, 4) - stored.pop(column)), out=miss)
    return -np.diff(lx, axis=3, prepend=1.0), miss
