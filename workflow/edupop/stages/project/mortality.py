"""A scenario's life tables by education, from the medium ones and the steps' life expectancies.

A change in national life expectancy gives each age the change that it has along the UN's series of
life tables. Any other change is a hazard ratio, which multiplies the death rates of all ages alike.
Arrays are [country, period, sex, education], and life tables have age after those.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.demography.death_rates import death_rates_for
from edupop.foundations.demography.life_table import LifeTable, life_table, solve_for_e0
from edupop.foundations.dimensions import Flags, Floats
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import to_arrays
from edupop.stages.assumptions.inputs import Reader, read_array
from edupop.stages.project.settings import Step

LIFE_TABLES = "rates/life_tables"
E0_RANGE = (10.0, 140.0)
# The logarithms of the ratios that a draw can have: from a twentieth to 20 times the hazard.
_LOG_RATIOS = np.arange(-24, 25) / 8


@dataclass(frozen=True)
class MediumMortality:
    """The medium life tables by education, and national death rates [country, period, sex, age]."""

    tables: LifeTable
    national_mx: Floats
    un_mx: Floats  # for the revision's own periods

    @classmethod
    def read(cls, read: Reader, catalog: Catalog) -> "MediumMortality":
        """Read the stored tables."""
        rates = (
            read_array(read, catalog, f"{x}/death_rates", "mx") for x in ("assumptions", "wpp")
        )
        return cls(_medium_life_tables(read, catalog), *rates)

    def with_e0(self, e0: Floats, trend_gain: Floats) -> LifeTable:
        """Return life tables with life expectancy `e0`, of which `trend_gain` follows the UN's.

        Along the UN's series, the rates of children move more than those of the old where many
        children still die. A hazard ratio then gives each level its own life expectancy.
        """
        changed = (np.abs(e0 - self.tables.e0) + np.abs(trend_gain)).any(axis=(1, 2, 3))
        if not np.any(changed):
            return self.tables
        lx, person_years = self.tables.lx.copy(), self.tables.person_years.copy()
        tables, gain = LifeTable(lx[changed], person_years[changed]), trend_gain[changed].mean(-1)
        if gain.any():
            medium = life_table(self.national_mx[changed])
            moved = life_table(death_rates_for(medium.e0 + gain, self.un_mx[changed])[0])
            exponent = (np.log(moved.survival_ratio) / np.log(medium.survival_ratio))[..., :-1]
            exponent[gain == 0] = 1
            tables = tables.with_survival_raised_to(exponent[:, :, :, None])
        tables = under_hazard(tables, ratio_for(tables, e0[changed]))
        lx[changed], person_years[changed] = tables.lx, tables.person_years
        return LifeTable(lx, person_years)


def scenario_mortality(
    medium: MediumMortality, national_e0: Floats, steps: Sequence[Step], catalog: Catalog
) -> tuple[LifeTable, Floats, Floats]:
    """Return the steps' life tables, and the columns `hazard_ratio` and `trend_gain`."""
    usual = medium.tables.e0
    if not steps:
        return medium.tables, np.ones_like(usual), np.zeros_like(usual)
    e0 = _life_expectancies(medium.tables, national_e0, steps, catalog)
    on_trend = [step for step in steps if step.option == "trend"]
    gain = _life_expectancies(medium.tables, national_e0, on_trend, catalog) - usual
    return medium.with_e0(e0, gain), ratio_for(medium.tables, e0), gain


def stored_life_tables(read: Reader, catalog: Catalog, mortality: pd.DataFrame) -> LifeTable:
    """Return the life tables of the scenario whose table of mortality is given."""
    axes = {key: labels for key, labels in catalog[LIFE_TABLES].axes.items() if key != "age"}
    columns = ("e0", "hazard_ratio", "trend_gain")  # older results lack the last
    filled = mortality.reindex(columns=[*axes, *columns], fill_value=0.0)
    e0, ratio, gain = to_arrays(filled, columns, axes).values()
    if gain.any():
        return MediumMortality.read(read, catalog).with_e0(e0, gain)
    return under_hazard(_medium_life_tables(read, catalog), ratio)


def _medium_life_tables(read: Reader, catalog: Catalog) -> LifeTable:
    columns = to_arrays(read(LIFE_TABLES), ("lx", "person_years"), catalog[LIFE_TABLES].axes)
    return LifeTable(*(np.ascontiguousarray(x.swapaxes(3, 4)) for x in columns.values()))


def _life_expectancies(
    table: LifeTable, national_e0: Floats, steps: Sequence[Step], catalog: Catalog
) -> Floats:
    """Return life expectancy at birth after the steps. `national_e0` is [country, period, sex]."""
    medium = table.e0
    e0, periods = medium.copy(), np.ones(medium.shape[1], dtype=bool)
    for step in steps:
        countries, sexes, levels = step.masks(catalog.geography.iso3)
        cells = np.ix_(countries, periods, sexes, levels)
        if step.action == "scale":
            part = LifeTable(table.lx[cells], table.person_years[cells])
            ratio = step.applied_to(ratio_for(part, e0[cells]), catalog.periods)
            e0[cells] = under_hazard(part, ratio).e0
        else:  # the gaps between the sexes and levels that the step covers are kept
            level = e0 if step.levels else e0 - medium + national_e0[..., None]
            mean = level[cells].mean(axis=(2, 3), keepdims=True)
            e0[cells] += step.applied_to(mean, catalog.periods) - mean
        for country, period, *cell in np.argwhere((e0 < E0_RANGE[0]) | (e0 > E0_RANGE[1])):
            raise EdupopError(
                f"Scenario {step.origin} takes life expectancy in "
                f"{catalog.geography.iso3[country]} to {e0[country, period, *cell]:.0f} years in "
                f"{catalog.periods[period]}. Keep it from {E0_RANGE[0]:g} to {E0_RANGE[1]:g}."
            )
    return e0


def under_hazard(table: LifeTable, ratio: Floats) -> LifeTable:
    """Return the life tables with the force of mortality multiplied by `ratio` at every age."""
    if (ratio == 1).all():
        return table
    ages = table.lx.shape[-1] - 1
    return table.with_survival_raised_to(np.broadcast_to(ratio[..., None], (*ratio.shape, ages)))


def ratio_for(table: LifeTable, e0: Floats) -> Floats:
    """Return the hazard ratio that gives each table the life expectancy `e0`."""
    ratio, moved = np.ones_like(e0), np.abs(table.e0 - e0) > 1e-9
    closed, oldest = _log_survival(table.survival_ratio[moved])

    def e0_of(log_fall: Floats, tables: Flags) -> Floats:
        return _e0_under(np.exp(-log_fall), closed[tables], oldest[tables])

    ratio[moved] = np.exp(-solve_for_e0(e0_of, e0[moved], bounds=(-20, 20), slope=10))
    return ratio


@dataclass(frozen=True)
class HazardScale:
    """The gain in life expectancy at each of a ladder of hazard ratios, for quick look-up.

    All levels of education share a ratio, and the gain is the mean of theirs.
    """

    gains: Floats  # [ratio, country, period, sex], in years. They fall as the ratio rises

    @classmethod
    def of(cls, table: LifeTable) -> "HazardScale":
        """Tabulate the gains of life tables [country, period, sex, education, age]."""
        closed, oldest = _log_survival(table.survival_ratio)
        ladder = np.stack([_e0_under(x, closed, oldest).mean(axis=-1) for x in np.exp(_LOG_RATIOS)])
        return cls(ladder - ladder[_LOG_RATIOS == 0])

    def ratio_for(self, gain: Floats) -> Floats:
        """Return the ratios [country, period, sex] for a `gain` in years, within the ladder."""
        shape = self.gains.shape[1:]
        wanted = np.broadcast_to(gain, shape).ravel()
        ladder, cell = self.gains.reshape(len(self.gains), -1), np.arange(wanted.size)
        rung = (ladder[1:-1] >= wanted).sum(axis=0, dtype=np.uint8).astype(int)
        above, below = ladder[rung, cell], ladder[rung + 1, cell]
        part = np.clip((above - wanted) / (above - below), 0, 1)
        return np.exp(_LOG_RATIOS[rung] + part * (_LOG_RATIOS[1] - _LOG_RATIOS[0])).reshape(shape)

    def gain_at(self, ratio: Floats) -> Floats:
        """Return the gains [country, period, sex] for which `ratio_for` gives these ratios."""
        place = np.interp(np.log(ratio), _LOG_RATIOS, np.arange(len(_LOG_RATIOS)))
        rung = np.minimum(place.astype(int), len(_LOG_RATIOS) - 2)
        above, below = np.take_along_axis(self.gains, np.stack([rung, rung + 1]), axis=0)
        return above + (place - rung) * (below - above)


def _log_survival(survival_ratio: Floats) -> tuple[Floats, Floats]:
    """Return log survival from birth to each closed five-year group, and within the open one."""
    logs = np.log(survival_ratio[..., :-1])
    return np.cumsum(logs[..., :-1], axis=-1), logs[..., -1]


def _e0_under(ratio: Floats, closed: Floats, oldest: Floats) -> Floats:
    """Return life expectancy under a hazard ratio from `_log_survival`, without a whole table."""
    years = ratio[..., None] * closed
    np.exp(years, out=years)
    years *= 5
    stay = np.exp(ratio * oldest)
    return years.sum(axis=-1) + years[..., -1] * stay / (1 - stay)
