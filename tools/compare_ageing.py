"""Print how far edupop's measures of ageing, on WPP 2012, lie from Sanderson and Scherbov's.

Usage: python tools/compare_ageing.py. WPP 2012 must be in raw/, downloaded, or in EDUPOP_MIRROR.
"""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.demography.life_table import LifeTable, life_table
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES, SEXES, Floats
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_areas
from edupop.pipeline.source_files import locate
from edupop.pipeline.tables import to_array
from edupop.stages.indicators import ageing
from edupop.stages.indicators.ageing import exposures, pooled_death_rates
from edupop.stages.wpp.job import read_revision

PUBLISHED = PROJECT / "tests/stages/indicators/published/ageing.csv"
BASE = 2013  # the papers' name for the middle of 2010-2015


def gaps(wpp: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The published figures, with the columns `edupop` and `gap`. `wpp` has the tidy tables."""
    rows = pd.read_csv(PUBLISHED)
    countries = list(rows["iso3"].unique())

    def series(
        names: tuple[str, str], time: str, ages: tuple[int, ...]
    ) -> Callable[[float], Floats]:
        table = pd.concat([wpp[f"wpp/{name}"] for name in names])
        times = sorted(table[time].unique())
        axes = {time: times, "iso3": countries, "sex": SEXES, "age": ages}
        values = to_array(table, "population" if time == "year" else "mx", axes)

        def at(when: float) -> Floats:
            index, part = divmod((when - times[0]) / 5, 1)
            return (1 - part) * values[int(index)] + part * values[int(index) + 1]

        return at

    people_at = series(("past_population", "medium_population"), "year", AGES)
    rates_from = series(("past_death_rates", "death_rates"), "period_start", LIFE_TABLE_AGES)

    def state(year: int) -> tuple[Floats, LifeTable, Floats]:
        """Both sexes' people and life table, and those who are free of disability."""
        when = year - 0.5 if year in (2008, BASE) else year
        people, mx = people_at(when), rates_from(when - 2.5)
        by_sex = life_table(mx)
        table = life_table(pooled_death_rates(mx, exposures(people, by_sex), axis=1))
        free = people * ageing.disability_free_share(by_sex, np.array([1.0, 0.0]))
        return people.sum(axis=1), table, free.sum(axis=1)

    def measures(year: int) -> dict[str, Floats]:
        people, table, free = state(year)
        pension_age = ageing.equitable_pension_age(table, state(BASE)[1])
        return {
            "old_age_threshold": ageing.old_age_threshold(table),
            "oadr": ageing.old_age_dependency_ratio(people),
            "poadr": ageing.prospective_old_age_dependency_ratio(people, table),
            "pcdr": ageing.old_age_dependency_ratio(people, pension_age),
            "hccoadr": ageing.health_care_cost_ratio(people, table),
            "addr": ageing.disability_dependency_ratio(people, free),
            "pension_age_rise": pension_age - ageing.OLD_AGE,
            "pensioners_percent": 100 * ageing.pensioners_share_of_voters(people),
        }

    found = {year: measures(year) for year in {BASE, *rows["year"]}}
    for own in found.values():
        own |= {
            f"{x}_change": 100 * (own[x] / found[BASE][x] - 1)
            for x in ("oadr", "poadr", "pcdr", "hccoadr")
        }
    keys = zip(rows["year"], rows["measure"], rows["iso3"], strict=True)
    rows["edupop"] = [found[year][name][countries.index(iso3)] for year, name, iso3 in keys]
    return rows.assign(gap=rows["edupop"] - rows["value"])


def read_wpp2012(workdir: Path) -> dict[str, pd.DataFrame]:
    plan = Plan(workdir, [Layer("this tool", {"edition": "wpp2012"})])
    paths = {
        key[1]: path
        for key in plan.added["wpp"].files
        if (path := locate(workdir, plan.files[key]))
    }
    if len(paths) < len(plan.added["wpp"].files):
        raise SystemExit("WPP 2012 is not here. Run `edupop build wpp2012` to download it.")
    areas = load_areas(workdir, plan.catalog.geography)["wpp2012"]
    revision = read_revision(
        paths, lambda _: areas, plan.settings.wpp, plan.catalog, lambda _: None
    )
    return revision.tables(plan.catalog)


if __name__ == "__main__":
    table = gaps(read_wpp2012(Path.cwd()))
    sizes = table["gap"].abs().groupby(table["measure"], sort=False)
    print(sizes.agg(["count", "median", "max"]).round(3))
