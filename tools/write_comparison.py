"""Write the tables in docs/comparison.md from a build of wic2013.

./run build wic2013
.venv/bin/python tools/write_comparison.py results/wic2013
"""

import argparse
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.step import project
from edupop.foundations.dimensions import AGES, EDUCATION, END_YEAR, Floats
from edupop.foundations.geography.area_rows import load_geography
from edupop.foundations.geography.countries import WORLD
from edupop.pipeline.arrays import to_array
from edupop.pipeline.catalog import PRINTED_PERIODS, Catalog
from edupop.results.published import Results
from edupop.stages.assumptions.settings import AgeSchedule, MigrationSettings
from edupop.stages.assumptions.step_down import StepDown, load_step_down
from edupop.stages.comparison.gaps import dissimilarity, relative_gap, schooling_gap, spread
from edupop.stages.comparison.tables import SCHOOLING, SHARES, TOTALS
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.settings import ScenarioLoader
from edupop.stages.rates.shared_inputs import Reader, read_array
from infer_step_down import age_sex_rates
from pages import signed, table, with_generated
from published_totals import round_2013

PAGE = PROJECT / "docs" / "comparison.md"
YEARS = (2010, 2030, 2050, 2070, 2100)
SHARE_YEARS = (2010, 2030, 2060, 2100)
CATALOG = Catalog(load_geography(PROJECT), YEARS[0])
# The migrants of release 0.3.0, whose ages were set without sight of the published countries.
EARLIER_AGES = AgeSchedule(
    child_level=0.02,
    child_decline=0.1,
    labour_level=0.06,
    labour_decline=0.1,
    labour_rise=0.4,
    labour_age=20,
    constant=0.003,
)
COUNTRIES = pd.Index(CATALOG.geography.iso3, name="iso3")
EXAMPLES = ("ETH", "MWI", "NER", "IND", "TUR")
SPREAD = ("Median", "Ninth decile", "Worst")


def in_words(gaps: pd.Series, pattern: str) -> list[str]:
    """The median, the ninth decile, and the worst with its country."""
    median, decile, largest, iso3 = spread(gaps)
    return [pattern.format(median), pattern.format(decile), f"{pattern.format(largest)} ({iso3})"]


def countries_that_fall(shares: Floats) -> int:
    """Those in which a share with at least some level loses over 5 points in five years.

    `shares` is [country, year, sex, education].
    """
    change = np.diff(at_least(shares), axis=1).round(9)  # a printed 0.05 is not over 0.05
    return int((change < -0.05).any(axis=(1, 2, 3)).sum())


def targets(read: Reader) -> str:
    last = relative_gap(read(TOTALS))["medium", END_YEAR]
    areas = read("comparison/population").astype({"area": str}).set_index(["area", "year"])
    gaps = areas["edupop"] / areas["published"] - 1
    continents = gaps.xs(END_YEAR, level="year").drop(WORLD)
    worst, year = continents.abs().idxmax(), gaps[WORLD].abs().idxmax()
    base = dissimilarity(read(SHARES))["15+", YEARS[0]]
    people = read_array(read, CATALOG, "projections/medium/population", "population")[..., 1:]
    at_25, at_30 = (countries_that_fall(shares_of(people[..., AGES.index(x), :])) for x in (25, 30))
    published = to_array(read(SHARES), "published", {**CATALOG[SHARES].axes, "ages": ["25-29"]})
    falling = "Countries where attainment at {} falls over 5 points in a step"
    rows: list[list[object]] = [
        [
            "Population in 2100: median country, ninth decile, worst",
            ", ".join(in_words(last, "{:.1%}")),
            "1.5%, 7%, 40%",
        ],
        ["Worst continent in 2100", f"{continents[worst]:.1%} ({worst})", "4%"],
        ["World, worst year", f"{gaps[WORLD, year]:.2%} ({year})", "0.3%"],
        [
            "Base at 15+ by sex, dissimilarity: median, ninth decile",
            ", ".join(in_words(base, "{:.3f}")[:2]),
            "0.047, 0.11",
        ],
        [falling.format("30-34"), at_30, 6],
        [falling.format("25-29"), at_25, f"published: {countries_that_fall(published[..., 0, :])}"],
    ]
    return table(["Measure", "Found", "Target"], rows)


def totals_by_country(read: Reader) -> str:
    gaps = relative_gap(read(TOTALS))["medium"]
    rows = [[year, *in_words(gaps[year], "{:.1%}")] for year in (2025, 2030, 2050, 2070)]
    return table(["Year", *SPREAD], rows)


def migration_choices(results: Results) -> str:
    """The gap in 2100 as each choice is added, from the projection by age and sex."""
    chosen = MigrationSettings(**results.settings["migration"])
    earlier = chosen.model_copy(update={"age_schedule": EARLIER_AGES})
    step = load_step_down(PROJECT, results.areas)
    totals = results.read(TOTALS, scenario=["medium"], year=[END_YEAR])
    published = totals.astype({"iso3": str}).set_index("iso3")["published"]
    rows = []
    for title, settings, step_down in (
        ("Table 6 as printed, with an earlier age profile", earlier, None),
        ("As rates on the population of 2010", earlier, StepDown()),
        ("And the step down", earlier, step),
        ("And the later age profile: the default", chosen, step),
    ):
        base, periods = age_sex_rates(results, settings, step_down)
        ours = project(base, periods)[-1].population.sum(axis=(1, 2, 3))
        gaps = pd.Series(ours, COUNTRIES) / published - 1
        rows.append([title, *in_words(gaps.dropna(), "{:.1%}")])
    return table(["Migration", *SPREAD], rows)


def frozen_schooling(results: Results) -> str:
    """The gap of SSP3 in 2100 under each reading of constant enrolment rates."""
    inputs = MediumInputs.read(results.read, CATALOG, results.settings["migrants_education"])
    loader = ScenarioLoader.of(PROJECT, results.areas, results.settings)
    theirs = pd.Series(round_2013("ssp3", [END_YEAR], results)[:, 0], COUNTRIES).dropna()
    rows = []
    for path in ("cer", "cohort_cer"):
        scenario = loader.resolve("trial", {"extends": "ssp3", "education": {"path": path}}, path)
        last = run_scenario(inputs, scenario).outcomes[-1].population
        ours = pd.Series(last.sum(axis=(1, 2, 3)), COUNTRIES)[theirs.index]
        gaps = ours / theirs - 1
        shown = [ours.sum() / theirs.sum() - 1, *gaps[list(EXAMPLES)]]
        rows.append([f"`{path}`", f"{gaps.abs().median():.1%}", *(f"{x:+z.1%}" for x in shown)])
    return table(["Path", "Median", "Sum", *EXAMPLES], rows)


def education_by_country(read: Reader) -> str:
    years = (YEARS[0], 2050, END_YEAR)
    rows = [
        [f"Dissimilarity at {ages}, by sex", year, *in_words(own, "{:.3f}")]
        for (ages, year), own in dissimilarity(read(SHARES)).groupby(["ages", "year"])
        if year in years
    ]
    schooling = schooling_gap(read(SCHOOLING))["both"]
    rows += [
        ["Mean years of schooling at 25+", x, *in_words(schooling[x], "{:.2f}")] for x in years
    ]
    return table(["Measure", "Year", *SPREAD], rows)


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


def updated_page(folder: Path) -> str:
    results = Results(folder)
    read = cache(results.read)
    sections = {
        "Against the targets": targets(read),
        "Population by country: the gap in earlier years": totals_by_country(read),
        "What each choice about migration does to the gap in 2100": migration_choices(results),
        "SSP3 in 2100, under two ways to freeze schooling": frozen_schooling(results),
        "Education by country: the size of the gap": education_by_country(read),
        "Population in millions, and its gap to the published series": population(read),
        "World shares of those aged 15+ in per cent, and their gap in points": attainment(read),
        "Median absolute error over countries and levels": rates(read),
        "Identities": identities(read, CATALOG),
    }
    text = "".join(f"\n## {title}\n\n{body}\n" for title, body in sections.items())
    return with_generated(PAGE, __file__, f"{text}\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a build of wic2013")
    PAGE.write_text(updated_page(parser.parse_args().results), encoding="utf-8")
