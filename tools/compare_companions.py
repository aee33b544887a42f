"""The companion methods beside the figures of their papers, for docs/accuracy.md.

The papers print few of their inputs, so the estimates of WPP 2019 stand in for them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import pages
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import FEMALE, FERTILE, STEP, Floats
from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.companions.age_sex import Start, mid_periods, project
from edupop.stages.companions.job import long_range_tables
from edupop.stages.companions.long_range import long_range
from edupop.stages.companions.longevity import rising_life_expectancy, with_life_expectancy
from edupop.stages.companions.multistate import multiregional_projection
from edupop.stages.companions.pensions import pension_ratio
from edupop.stages.companions.postponement import delayed_replacement, postponed
from edupop.stages.companions.settings import EARLY_AREAS, LongRangeSettings
from edupop.stages.companions.stabilisation import at_replacement, zero_growth
from edupop.stages.companions.targets.start import read_start
from edupop.stages.indicators.ageing import exposures, pooled_death_rates
from edupop.stages.rates.derive import SharedInputs
from published_totals import source_file

PUBLISHED = PROJECT / "tests/stages/companions/published"
# The UN's codes
NORDIC = {"Denmark": 208, "Norway": 578, "Sweden": 752, "Finland": 246}
AFRICA = {"North Africa": 912, "Sub-Saharan Africa": 947}
EU15 = (40, 56, 208, 246, 250, 276, 300, 372, 380, 442, 528, 620, 724, 752, 826)
USSR = (804, 860, 643, 112, 498, 233, 428, 440, 51, 31, 268, 398, 417, 762, 795)  # Ukraine first


@dataclass(frozen=True)
class Comparison:
    """`tolerance` is in the figures' unit, or in per cent of the published ones if `relative`."""

    label: str
    published: ArrayLike
    obtained: ArrayLike
    tolerance: float
    relative: bool = False

    @property
    def gap(self) -> float:
        """The largest gap, in the unit of `tolerance`."""
        found, printed = (np.asarray(x, dtype=float) for x in (self.obtained, self.published))
        return float(
            np.abs(100 * (found / printed - 1) if self.relative else found - printed).max()
        )

    def row(self) -> list[str]:
        """Return the cells of the table's row."""

        def figures(values: ArrayLike) -> str:
            found = np.ravel(values)
            if len(found) > 5:
                return f"{len(found)} cells"
            return ", ".join(f"{x:.0f}" if abs(x) >= 100 else f"{x:.3g}" for x in found)

        gap = f"{self.gap:.3g}{'%' if self.relative else ''}"
        return [self.label, figures(self.published), figures(self.obtained), gap]


def published(name: str) -> pd.DataFrame:
    table = pd.read_csv(PUBLISHED / f"{name}.csv")
    return table[table["status"] != "misprint"] if "status" in table else table


@cache
def _un_file(name: str) -> pd.DataFrame:
    return pd.read_csv(source_file("wpp2019", f"{name}.txt"), sep="\t").set_index("country_code")


def un_start(codes: Sequence[int], year: int) -> Start:
    """Return the areas' people in thousands, with the rates of the five years before."""

    def values(name: str, column: str = f"{year - STEP}-{year}") -> Floats:
        return np.array([_un_file(name).loc[[code], column] for code in codes], dtype=float)

    return Start(
        np.stack([values(f"pop{sex}", str(year)) for sex in "FM"], axis=1),
        np.stack([values(f"mx{sex}") for sex in "FM"], axis=1),
        values("percentASFR") * values("tfr") / 500,
        values("sexRatio")[:, 0],
    )


def pooled(areas: Start, e0: Sequence[float]) -> Start:
    """Return the areas as one population, whose women and men have the life expectancies `e0`."""
    mx = pooled_death_rates(areas.mx, exposures(areas.population, life_table(areas.mx)), 0)
    return Start(
        areas.population.sum(axis=0),
        with_life_expectancy(mx, e0),
        np.average(areas.asfr, 0, areas.population[:, FEMALE, FERTILE]),
        areas.sex_ratio_at_birth.mean(),
    )


def nordic() -> Iterator[Comparison]:
    """The people of 1970 stand for those of 1971. All have Sweden's rates, as in the paper."""
    own, sweden = un_start([*NORDIC.values()], 1970), un_start([NORDIC["Sweden"]], 1970)
    start = Start(own.population, sweden.mx, sweden.asfr, 1.06)
    runs = {"nrr1": at_replacement(start), "r0": zero_growth(start)}
    one, zero = runs.values()
    growth = 100 * (one.total[:, -1] / one.total[:, 0] - 1)
    headline = published("matthiessen/headline").set_index("indicator")["value"]
    for label, indicator, obtained, tolerance in (
        ("Growth to 2071 at replacement, %", "growth_before_stationarity_pct", growth, 1),
        ("Birth rate in 2066-70", "stationary_cbr", one.birth_rate[:, -1], 0.05),
        ("TFR for zero growth in 1971-75", "tfr_1971_75", zero.tfr[:, 0], 0.05),
        ("Birth rate for zero growth in 1971-75", "cbr_1971_75", zero.birth_rate[:, 0], 0.3),
    ):
        yield Comparison(label, headline[indicator], obtained, tolerance)

    def against(label: str, name: str, tolerance: float, found: dict[str, Floats]) -> Comparison:
        table = published(f"matthiessen/{name}").rename(
            columns={"first_year": "year", "age_group": "indicator"}
        )
        if relative := "indicator" not in table:
            table["indicator"] = "total"
        table = table[table["indicator"].isin(found)]
        obtained = [
            found[row.indicator][[*NORDIC].index(row.country), (row.year - 1971) // STEP]
            for row in table.itertuples()
        ]
        return Comparison(label, table["value"], obtained, tolerance, relative)

    yield against("Table 2, population", "table2_nrr1_population", 1.5, {"total": one.total})
    yield against("Table 3, birth rate", "table3_nrr1_rates", 0.15, {"cbr": one.birth_rate})
    rates = {"cdr": one.death_rate, "r": one.birth_rate - one.death_rate}
    yield against("Table 3, death and growth rates", "table3_nrr1_rates", 0.5, rates)
    yield against("Table 5, birth rate", "table5_r0_fertility", 0.5, {"cbr": zero.birth_rate})
    yield against("Table 5, TFR", "table5_r0_fertility", 0.1, {"tfr": zero.tfr})
    for number, route, tolerance in ((4, "nrr1", 0.4), (6, "r0", 0.7)):
        run, ages = runs[route], {"0-14": (0, 15), "15-64": (15, 65), "65+": (65,)}
        shares = {name: 100 * run.aged(*limits) / run.total for name, limits in ages.items()}
        name = f"table{number}_{route}_age_structure"
        yield against(f"Table {number}, age structure, %", name, tolerance, shares)


def timing() -> Iterator[Comparison]:
    """Closed populations from 1995, whose life expectancy rises by two years a decade to 90."""
    years, table = 2150 - 1995, published("scherbov2017/long_timing_north_africa")
    printed = table.set_index(["final_tfr", "transition_years"])[
        "population_2150_million"
    ].unstack()
    found = un_start([AFRICA["North Africa"]], 1995)
    start = Start(
        found.population, found.mx, found.asfr * 4.24 / found.tfr, found.sex_ratio_at_birth
    )
    run = long_range(start, printed.index.to_numpy()[:, None], printed.columns, years, cap=90)
    sizes, levels = run.total[..., -1] / 1000, printed.to_numpy()
    yield Comparison("North Africa in 2150, millions", levels, sizes, 20, True)
    ratios = (x[:, [0, 2]] / x[:, [1]] for x in (levels, sizes))
    yield Comparison("The same, over a 50-year transition", next(ratios), next(ratios), 5, True)

    for region, rows in published("scherbov2017/long_timing_regions").groupby("region"):
        start = un_start([AFRICA[region]], 1995)
        paths = [
            [
                np.interp(mid_periods(years), [0, 37.5 + x, 87.5 + 2 * x], [*start.tfr, 3, final])
                for x in (0, -10, 10)
            ]
            for final in rows["final_tfr"]
        ]
        sizes = project(start, paths, rising_life_expectancy(start, years, 90)).total[..., -1]
        printed = 1 + rows[["rapid_pct_diff", "slow_pct_diff"]].to_numpy() / 100
        label = f"{region}, rapid and slow decline over central"
        yield Comparison(label, printed, sizes[:, 1:] / sizes[:, :1], 5, True)


def postponement() -> Iterator[Comparison]:
    """The European Union of 15 as one closed population, from 2000."""
    start = pooled(un_start(EU15, 2000), (81.5, 75.5))
    table = published("scherbov2017/long_eu15_momentum")
    total = delayed_replacement(start, [[1.5], [1.8]], table["years_of_low_fertility"], 100).total
    decline = (total[..., 0] - total[..., -1]) / 1000
    for tfr, found in zip(("1.5", "1.8"), decline, strict=True):
        printed = table[f"decline_by_2100_tfr_{tfr.replace('.', '_')}_million"]
        yield Comparison(
            f"EU-15's fall by 2100 after 0-40 years at {tfr}, millions", printed, found, 8
        )
    share = 100 * (1 - decline[1] / decline[0])
    yield Comparison("Its part due to delay, %", table["due_to_delay_pct"], share, 5)
    prompt, late = (postponed(start, delay, 400).total for delay in (0, 20))
    overtakes = 2000 + STEP * np.flatnonzero(late < prompt)[-1] + STEP
    yield Comparison("Year in which longer generations repay the delay", 2300, overtakes, 60)


def soviet_union() -> Iterator[Comparison]:
    """The 15 republics from 1985, without migration between them."""
    start = un_start(USSR, 1985)
    table = life_table(start.mx)
    under_five = table.deaths[..., :2].sum(axis=-1) / table.person_years[..., :2].sum(axis=-1)
    mx = np.concatenate([under_five[..., None], start.mx[..., 2:]], axis=-1)
    fertility = np.zeros((mx.shape[-1], len(USSR)))
    fertility[FERTILE] = start.asfr.T
    people, mx = (np.moveaxis(x, 0, -1) for x in (start.population, mx))
    run = multiregional_projection(people, mx, np.zeros((*mx.shape, len(USSR))), fertility, 13)
    printed = published("scherbov2017/multistate_ussr_scenarios").query("scenario in ('all', 'A')")
    found = run.population[[0, -1]].sum(axis=(1, 2, 3)) / 1000
    yield Comparison(
        "USSR in 1985 and 2050 at fixed rates, millions", printed["value"], found, 10, True
    )

    people = un_start(USSR, 1990).population
    ages = ((55, 60), (60, 60), (60, 65))
    ratios = [pension_ratio(people.sum(axis=0), women=women, men=men) for women, men in ages]
    yield Comparison("USSR's pension ratio at 55/60, 60/60, 60/65", (3, 3.65, 4.4), ratios, 0.2)
    ukraine, uzbekistan = pension_ratio(people[:2], women=55, men=60)
    yield Comparison("Ukraine's, at 55/60", 2.4, ukraine, 0.2)
    yield Comparison("Uzbekistan's, at 55/60", 4.9, uzbekistan, 0.4)


def world(wic2013: Results) -> Iterator[Comparison]:
    """The target `long_range`. The paper's figures that name no cap are taken to mean 100."""
    read, catalog = wic2013.read, wic2013.catalog
    settings = LongRangeSettings(e0_caps=(100,), early_areas=wic2013.areas.members(EARLY_AREAS, ""))
    migration = SharedInputs.read(read, catalog, "own").migration
    tables = long_range_tables(read_start(read, catalog), migration, settings, catalog)
    found = tables["long_range/population"].groupby(["target_tfr", "year"])["population"].sum()
    table = published("scherbov2017/long_2300_population")
    table = table.query("region == 'World' and qualifier in ('point', 'about')")
    for year, rows in table.groupby("year"):
        label = f"World in {year} at TFR {', '.join(rows['target_tfr'])}, billions"
        obtained = [found[float(tfr), year] / 1e9 for tfr in rows["target_tfr"]]
        tolerance = {2100: 10, 2200: 15, 2300: 25}[year]
        yield Comparison(label, rows["population_billion"], obtained, tolerance, True)


def comparisons(wic2013: Results) -> list[Comparison]:
    """Return every comparison, in the order of the table."""
    on_estimates = (*nordic(), *timing(), *postponement(), *soviet_union())
    return [*on_estimates, *world(wic2013)]


def as_table(found: Sequence[Comparison]) -> str:
    """Return the comparisons as a Markdown table."""
    return pages.table(["Figure", "Published", "edupop", "Largest gap"], [x.row() for x in found])
