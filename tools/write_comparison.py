"""Write the tables in docs/comparison.md from a build.

./run build wic2013 --target comparison
.venv/bin/python tools/write_comparison.py results/wic2013
"""

import argparse
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.demography.step import project
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.geography.countries import WORLD
from edupop.foundations.geography.places import load_geography
from edupop.pipeline.catalog import PRINTED_PERIODS, Catalog
from edupop.pipeline.parquet import read_table
from edupop.stages.project.multistate import read_inputs
from edupop.stages.rates.shared_inputs import Reader, read_array
from pages import signed, table, with_generated

PAGE = PROJECT / "docs" / "comparison.md"
YEARS = (2010, 2030, 2050, 2070, 2100)
SHARE_YEARS = (2010, 2030, 2060, 2100)


def population(read: Reader) -> str:
    rows = []
    for area, figures in read("comparison/population").groupby("area", observed=True, sort=False):
        by_year = figures.set_index("year")
        error = 100 * (by_year["edupop"] / by_year["published"] - 1)
        cells = [f"{by_year['edupop'][x] / 1e6:,.0f} ({signed(error[x], 2)}%)" for x in YEARS]
        rows.append([area, *cells, f"{error.abs().max():.2f}%"])
    return table(["Area", *YEARS, "Largest gap"], rows)


def attainment(read: Reader) -> str:
    shares = 100 * read("comparison/attainment").set_index(["education", "year"])
    error = shares["edupop"] - shares["published"]
    rows = [
        [
            level,
            *(
                f"{shares['edupop'][level, x]:.1f} ({signed(error[level, x], 1)})"
                for x in SHARE_YEARS
            ),
        ]
        for level in EDUCATION
    ]
    return table(["Level", *SHARE_YEARS], rows)


def rates(read: Reader) -> str:
    rows = []
    for name, title, digits in (
        ("tfr", "TFR by education (Table 8)", 3),
        ("survival", "Men's survival from 60-64 to 65-69, by education (Table 9)", 4),
    ):
        figures = read(f"comparison/{name}")
        error = (figures["edupop"] - figures["published"]).abs().groupby(figures["period_start"])
        rows.append([title, *(f"{error.median()[x]:.{digits}f}" for x in PRINTED_PERIODS)])
    return table(["Measure", *(f"{start}-{start + 5}" for start in PRINTED_PERIODS)], rows)


def identities(read: Reader, catalog: Catalog) -> str:
    by_level = read_array(read, catalog, "projections/medium/population", "population")
    age_sex = read_array(read, catalog, "rates/age_sex_projection", "population")
    immigrants, emigrants = (
        read_array(read, catalog, "projections/medium/migration", flow).sum(axis=0)
        for flow in ("immigrants", "emigrants")
    )
    gaps = {
        "Sum over education, less the age-sex projection": np.nansum(by_level, axis=-1) - age_sex,
        "World net migration by age and sex": immigrants - emigrants,
    }
    largest = {title: np.abs(gap).max() for title, gap in gaps.items()}
    rows = [[title, "under 1e-6" if x < 1e-6 else f"{x:.1e}"] for title, x in largest.items()]
    return table(["Identity", "Largest in any cell, persons"], rows)


def migration(read: Reader, catalog: Catalog) -> str:
    base, periods = read_inputs(read, catalog, "own")
    published = read("comparison/population").query("year == 2100").set_index("area")["published"]
    regions = [country.region for country in catalog.geography.countries]
    errors = {}
    for title, scale in (
        ("All of Table 6", 1),
        ("Three quarters", 0.75),
        ("Half", 0.5),
        ("None", 0),
    ):
        # Immigration is scaled to meet emigration, so this scales both.
        scaled = [
            replace(
                x,
                migration=replace(x.migration, emigration_rate=scale * x.migration.emigration_rate),
            )
            for x in periods
        ]
        totals = (
            pd.Series(project(base, scaled)[-1].population.sum(axis=(1, 2, 3)))
            .groupby(regions)
            .sum()
        )
        errors[title] = {area: 100 * (totals[area] / published[area] - 1) for area in totals.index}
    areas = [area for area in published.index if area != WORLD]
    rows = [[area, *(f"{signed(error[area], 1)}%" for error in errors.values())] for area in areas]
    return table(["Region", *errors], rows)


def render(results: Path) -> str:
    read = cache(lambda name: read_table(results / f"{name}.parquet"))
    catalog = Catalog(load_geography(PROJECT), YEARS[0])
    sections = {
        "Population in millions, and its gap to the published series": population(read),
        "World shares of those aged 15+ in per cent, and their gap in points": attainment(read),
        "Median absolute error over countries and levels": rates(read),
        "Identities": identities(read, catalog),
        "The gap in 2100 with less migration": migration(read, catalog),
    }
    return "".join(f"\n## {title}\n\n{text}\n" for title, text in sections.items()) + "\n"


def updated_page(results: Path) -> str:
    return with_generated(PAGE, __file__, render(results))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a build of wic2013 with --target comparison")
    PAGE.write_text(updated_page(parser.parse_args().results), encoding="utf-8")
