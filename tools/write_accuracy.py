"""Measure edupop's accuracy, and write the tables of docs/accuracy.md.

The page says which editions to build, and how each figure is measured. `PARTS` names its parts.
"""

import argparse
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import compare_ageing
import compare_companions
import fit_calibration
from compare_probabilistic import beside_the_papers
from edupop.editions.load import load_edition
from edupop.foundations.area_names import CountryNames
from edupop.foundations.config import load
from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.single_years import SINGLE_AGES, by_single_age, in_groups
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    END_YEAR,
    FEMALE,
    LEARNING,
    SEXES,
    STEP,
    Floats,
)
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import WORLD, load_areas
from edupop.pipeline.catalog import PRINTED_PERIODS, TABLE7_YEARS, Catalog
from edupop.pipeline.source_files import Registry
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.assumptions.education import attainment_table, pace_table, trend_shares
from edupop.stages.assumptions.fertility import analogue_tfr
from edupop.stages.assumptions.inputs import UnSeries
from edupop.stages.assumptions.mortality import converging_e0
from edupop.stages.base.pooling import Pool, estimate, on_one_thread
from edupop.stages.base.population import adults_of, base_population
from edupop.stages.companions.settings import LEVELS, RATIO_FILES
from edupop.stages.companions.targets.enrolment import following, from_attainment, read_ratios
from edupop.stages.comparison.published import dissimilarity, relative_gap, schooling_gap, spread
from edupop.stages.comparison.tables import SCHOOLING, SHARES, TOTALS
from edupop.stages.harmonise.fit import fit
from edupop.stages.harmonise.library import TABLE7_NAME, table7_shares, total_as_donor
from edupop.stages.harmonise.mapping import WIC2018, TableMapping, load_mapping
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.compilations import read_wic2018
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.table import read as read_national_table
from edupop.stages.probabilistic.calibration import load_calibration
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.scenario_file import ScenarioLoader
from pages import table, with_generated
from past_forecasts import past_forecasts
from pools import cases, held_out, nearest_alone, pool_of
from published_totals import round_2013, round_2023, source_file
from un_intervals import beside_the_un

PAGE = PROJECT / "docs" / "accuracy.md"
EDITIONS = ("bundled", "wic2013", "independent", "wpp2012", "wpp2019", "wpp2024", "world2024")
Editions = Mapping[str, Results]

MEDIUM = "projections/medium/population"
SPREAD = ("Median", "Ninth decile", "Worst")
SSPS = tuple(f"ssp{number}" for number in range(1, 6))
DRAWS = 1000
# World population in millions: the Centre's series at Our World in Data, and KC and Lutz (2017).
PUBLISHED = {
    ("cer", 2060): 9845,
    ("cer", 2100): 10393,
    ("fast_track", 2060): 8870,
    ("fast_track", 2100): 7966,
    ("ssp1", 2100): 6900,
    ("ssp3", 2100): 12600,
}
CENSUSES = {"China, 2010": "china2010", "Slovakia, 2021": "slovakia2021"}  # with single ages
SCHOOL_AGES = (9, 13.5, 16.5, 20.5)  # the middle of each level's usual ages
AGEING_MEASURES = {
    "old_age_threshold": "Old-age threshold, about 2000, years",
    "pension_age_rise": "Rise in the pension age, 2013-2050, years",
    "oadr_change": "Change in the old-age ratio, 2013-2030, points",
    "poadr_change": "Change in the prospective ratio, 2013-2030, points",
    "pcdr_change": "Change in the pension-cost ratio, 2013-2050, points",
    "hccoadr_change": "Change in the health-care ratio, 2013-2050, points",
    "oadr": "Old-age ratio, 2005-2010",
    "poadr": "Prospective ratio, 2005-2010",
    "addr": "Disability ratio, 2005-2010",
    "pensioners_percent": "Pensioners' share of voters, 2000, points",
}


def _array(results: Results, name: str, column: str) -> Floats:
    return to_array(results.read(name), column, results.catalog[name].axes)


def _spread(gaps: pd.Series, pattern: str) -> list[str]:
    """Return the median and ninth decile of the gaps' sizes, and the worst with its country."""
    median, decile, worst, iso3 = spread(gaps)
    return [format(median, pattern), format(decile, pattern), f"{worst:{pattern}} ({iso3})"]


def _tables(*tables: str) -> str:
    return "\n\n".join(tables)


# The published run and its scenarios


def published_run(editions: Editions) -> str:
    """Compare the medium scenario of wic2013 with the Centre's: countries, continents, rates."""
    read, years = editions["wic2013"].read, (2010, 2050, END_YEAR)
    totals, shares = relative_gap(read(TOTALS))["medium"], dissimilarity(read(SHARES))
    schooling = schooling_gap(read(SCHOOLING))["both"]
    countries = [["Population", x, *_spread(totals[x], ".1%")] for x in (2030, 2050, END_YEAR)]
    countries += [
        [f"Dissimilarity at {ages}, by sex", year, *_spread(gaps, ".3f")]
        for (ages, year), gaps in shares.groupby(["ages", "year"])
        if year in years
    ]
    countries += [["Years of schooling at 25+", x, *_spread(schooling[x], ".2f")] for x in years]

    continents = []
    for area, rows in read("comparison/population").groupby("area", observed=True, sort=False):
        ours = rows.set_index("year")["edupop"]
        gaps = ours / rows["published"].to_numpy() - 1
        cells = (f"{ours[x] / 1e6:,.0f} ({gaps[x]:+z.2%})" for x in years)
        continents.append([area, *cells, f"{gaps.abs().max():.2%}"])

    rates = []
    for name, title, pattern in (
        ("tfr", "TFR (Table 8)", ".3f"),
        ("survival", "Men's survival from 60-64 to 65-69 (Table 9)", ".4f"),
    ):
        rows = read(f"comparison/{name}")
        gaps = (rows["edupop"] - rows["published"]).abs().groupby(rows["period_start"]).median()
        rates.append([title, *(format(gaps[x], pattern) for x in PRINTED_PERIODS)])
    return _tables(
        table(["Gap by country", "Year", *SPREAD], countries),
        table(["Millions (gap)", *years, "Largest gap in any year"], continents),
        table(["Median gap by education", *(f"{x}-{x + STEP}" for x in PRINTED_PERIODS)], rates),
    )


def _runner(results: Results) -> Callable[..., pd.DataFrame]:
    """Return a function from a scenario's name and any changes to persons, [iso3, year]."""
    catalog = results.catalog
    inputs = MediumInputs.read(results.read, catalog, results.settings["migrants_education"])
    loader = ScenarioLoader.of(PROJECT, results.areas, results.settings)

    def run(name: str, **changes: Any) -> pd.DataFrame:
        scenario = loader.resolve("trial", {"extends": name, **changes}, name)
        persons = run_scenario(inputs, scenario).population.sum(axis=(2, 3, 4))
        return pd.DataFrame(persons, pd.Index(catalog.geography.iso3, name="iso3"), catalog.years)

    return run


def scenarios_2013(editions: Editions) -> str:
    """Compare the scenarios of wic2013 with the published totals of the world and each country."""
    results = editions["wic2013"]
    run = _runner(results)
    persons = {name: run(name) for name in (*SSPS, "cer", "fast_track")}
    world = []
    for (name, year), published in PUBLISHED.items():
        ours = persons[name][year].sum() / 1e6
        cells = (f"{ours:,.0f}", f"{published:,}", f"{ours / published - 1:+.1%}")
        world.append([f"`{name}`", year, *cells])

    runs = [(f"`{name}`", name, persons[name]) for name in SSPS]
    runs.append(("`ssp3` with `cohort_cer`", "ssp3", run("ssp3", education={"path": "cohort_cer"})))
    countries = []
    for title, name, found in runs:
        ours, theirs = found[END_YEAR], round_2013(name, [END_YEAR], results)[:, 0]
        total = ours[~np.isnan(theirs)].sum() / np.nansum(theirs) - 1
        countries.append([title, *_spread((ours / theirs - 1).dropna(), ".1%"), f"{total:+z.1%}"])
    return _tables(
        table(["World, millions", "Year", "edupop", "Published", "Gap"], world),
        table(["Gap by country in 2100", *SPREAD, "Sum"], countries),
    )


def totals_2023(results: Results) -> pd.DataFrame:
    """Return persons in 2100 by country, in the columns (edupop or centre, SSP), or NaN."""
    run = _runner(results)
    columns = {("edupop", x): run(x)[END_YEAR] for x in SSPS}
    return pd.DataFrame(
        columns | {("centre", x): round_2023(x, [END_YEAR], results)[:, 0] for x in SSPS}
    )


def to_ssp2(persons: pd.DataFrame) -> pd.DataFrame:
    """Return each side's ratio to its own SSP2, in the countries that both have."""
    medium = persons.xs("ssp2", axis=1, level=1)
    return persons.div(medium, level=0).drop(columns="ssp2", level=1).dropna()


def scenarios_2023(editions: Editions) -> str:
    """Compare each country's ratio to SSP2 in world2024 with the Centre's of 2023."""
    persons, groups = totals_2023(editions["world2024"]), editions["world2024"].areas.groups
    ratios, world = to_ssp2(persons), persons.sum()
    gaps = ratios["edupop"] / ratios["centre"] - 1
    high, rich = (gaps.index.isin(groups[x]) for x in ("ssp_2023_high_fertility", "ssp_rich_oecd"))
    rows = [
        [
            f"`{name}`",
            *(f"{world[x, name] / world[x, 'ssp2']:.2f}" for x in ("edupop", "centre")),
            *_spread(gap, ".1%")[:2],
            *(f"{gap[x].median():+.1%}" for x in (high, ~high & ~rich, rich)),
        ]
        for name, gap in gaps.items()
    ]
    header = ["Scenario", "The world's ratio", "The Centre's", "Median gap", "Ninth decile"]
    return table([*header, "High fertility", "Others", "Rich OECD"], rows)


# The UN


def _persons(results: Results, name: str, *keys: str) -> pd.Series:
    return results.read(name).astype({"iso3": str}).groupby([*keys])["population"].sum()


def un_projections(editions: Editions) -> str:
    """Compare those editions that follow a UN revision with its medium variant."""
    rows = []
    for name in (x for x in editions if x.startswith(("wpp", "world"))):
        results = editions[name]
        ours, un = (_persons(results, x, "year", "iso3") for x in (MEDIUM, "wpp/medium_population"))
        world = ours.groupby("year").sum() / un.groupby("year").sum() - 1
        year, countries = world.abs().idxmax(), _spread(ours[END_YEAR] / un[END_YEAR] - 1, ".2%")
        off = results.read("plausibility/warnings").query("check == 'gap_to_un'")["cells"].sum()
        rows.append([f"`{name}`", f"{world[year]:+.2%} in {year}", *countries[::2], int(off)])
    header = ["Edition", "The world's largest gap", "Median country, 2100", "Worst, 2100"]
    return table([*header, "Cells off"], rows)


def hindcast(editions: Editions) -> str:
    """Compare the projection of wic2013 for 2020 with the estimates of WPP 2024."""
    keys, years = ("year", "iso3", "age"), (2020, 2010)
    ours = _persons(editions["wic2013"], MEDIUM, *keys)
    un = _persons(editions["wpp2024"], "wpp/past_population", *keys)
    cells = pd.concat({"ours": ours, "un": un}, axis=1, join="inner").reset_index()
    regions = {x.iso3: x.region for x in editions["wic2013"].catalog.geography.countries}
    parts = {WORLD: cells, **dict(iter(cells.groupby(cells["iso3"].map(regions))))}
    for name, ages in {"0-9": (0, 5), "10-64": (10, 60), "65+": (65, 100)}.items():
        parts[f"Aged {name}"] = cells[cells["age"].between(*ages)]
    rows = []
    for name, part in parts.items():
        countries = part.groupby(["year", "iso3"])[["ours", "un"]].sum()
        total = countries.groupby("year").sum().eval("ours / un - 1")
        median = countries.eval("ours / un - 1").abs().groupby("year").median()
        rows.append(
            [name, *(f"{total[x]:+z.1%}" for x in years), *(f"{median[x]:.1%}" for x in years)]
        )
    return table(["", "Gap, 2020", "2010", "Median country, 2020", "2010"], rows)


# The base year


@on_one_thread()
def left_out(pool: Pool) -> pd.DataFrame:
    """Predict each census and survey from the rest, and from the nearest source alone."""
    priors, rows = estimate(pool)[1], []
    for case in cases(pool):
        pooled = held_out(pool, case, priors)
        alone = held_out(pool, nearest_alone(pool, case), priors)
        source = case.name.split()[0]
        kind = pool.readings.keys.loc[pool.readings.keys["source"] == source, "kind"].iloc[0]
        if source == "dhs_attainment":
            test = "All of a country's DHS" if case.whole_source else "One DHS survey"
        else:
            test = "Another survey" if kind == "survey" else "A census or register"
        misses = np.abs(pooled.misses)  # in standard errors
        errors = {"pooled": pooled.dissimilarity, "alone": alone.dissimilarity}
        covered = {"80%": np.mean(misses < 1.2816), "95%": np.mean(misses < 1.96)}
        rows.append({"test": test, **errors, **covered})
    return pd.DataFrame(rows).dropna()


def by_kind_of_source(tests: pd.DataFrame) -> str:
    """Tabulate the errors that `left_out` returns."""
    rows = [
        [name, len(own)]
        + [f"{own[x].median():.3f}, {own[x].quantile(0.9):.3f}" for x in ("pooled", "alone")]
        + [f"{own[x].mean():.0%}" for x in ("80%", "95%")]
        for name, own in [*tests.groupby("test"), ("All", tests)]
    ]
    header = ["Left out", "Tests", "Pooled: median, ninth decile", "Nearest source alone"]
    return table([*header, "Within the 80% interval", "Within the 95% interval"], rows)


def left_out_sources(editions: Editions) -> str:
    """Tabulate the errors of leaving out each source of the edition independent."""
    return by_kind_of_source(left_out(pool_of(editions["independent"].folder)))


def observed_by_age(edition: Results) -> float:
    """Return the share of all adults whose country has a census or survey by age in use."""
    coverage, base = edition.read("base/coverage"), edition.read("base/population")
    countries = coverage.loc[coverage["observed_by_age"] & (coverage["weight"] > 0), "iso3"]
    adults = adults_of(base, edition.catalog).sum(axis=(1, 2, 3))
    return float(np.average(np.isin(edition.catalog.geography.iso3, countries), weights=adults))


def published_base(editions: Editions) -> str:
    """Compare the base of independent with the Centre's."""
    results = editions["independent"]
    gaps = dissimilarity(results.read(SHARES, year=[results.catalog.base_year]))
    rows = [[f"At {ages}", *_spread(own, ".3f")] for ages, own in gaps.groupby("ages")]
    return _tables(
        table(["Dissimilarity of `independent`, by country and sex", *SPREAD], rows),
        f"Of all adults, {observed_by_age(results):.0%} live in a country that has a census or "
        "survey by age among its sources.",
    )


# The assumption models


def _distances(title: str, paths: Mapping[str, Floats], printed: Floats, pattern: str) -> str:
    """Tabulate the gaps between arrays [country, period from 2010]. `printed` may have NaN."""
    periods, rows = (2010, 2030, 2050, 2090), []
    for name, path in paths.items():
        gaps = [(path - printed)[:, (x - periods[0]) // STEP] for x in periods]
        cells = (f"{np.nanmean(abs(x)):{pattern}} ({np.nanmean(x):+z{pattern}})" for x in gaps)
        rows.append([name, *cells, format(np.nanmax(abs(path - printed)), pattern)])
    header = [f"{title}: mean size of the gap (mean gap)", *(f"{x}-{x + STEP}" for x in periods)]
    return table([*header, "Largest"], rows)


def _rate_models(results: Results) -> Iterable[str]:
    """Yield the tables of the fertility and mortality models against Tables 3 and 5."""
    catalog = results.catalog

    def baselines(un: UnSeries) -> dict[str, Floats]:
        last = un.between(un.base_year - STEP, un.base_year)
        return {"`un`": un.between(un.base_year), "Constant rates": last}

    tfr = STEP * _array(results, "wpp/fertility", "asfr").sum(axis=-1)
    un = UnSeries.join(results.read("wpp/past_fertility"), "tfr", tfr, catalog)
    paths = {"`analogue`": analogue_tfr(un)[0], **baselines(un)}
    yield _distances("TFR", paths, _array(results, "sources/table3_tfr", "tfr")[:, 1:], ".2f")

    e0 = _array(results, "wpp/life_expectancy", "e0")[..., FEMALE]
    un = UnSeries.join(results.read("wpp/past_life_expectancy", sex=["female"]), "e0", e0, catalog)
    converging = converging_e0(un, catalog.geography, results.areas.groups["high_hiv"])[0]
    printed = _array(results, "sources/table5_e0_female", "e0")[:, 1:]
    paths = {"`convergence`": converging, **baselines(un)}
    yield _distances("Female life expectancy", paths, printed, ".1f")


def _young(base: pd.DataFrame, catalog: Catalog) -> Floats:
    """Return the shares by level at ages 15-34, [country, sex, 4, education]."""
    axes = catalog.by_country(sex=SEXES, age=AGES[LEARNING], education=EDUCATION)
    return shares_of(to_array(base, "population", axes))


def _forecasts(
    table7: pd.DataFrame, base: pd.DataFrame, catalog: Catalog, year: int
) -> dict[str, Floats]:
    """Return each method's shares at 30-34 in `year`, [country, sex, education]."""
    settings = load_edition(PROJECT)[1]
    timing, shares = np.array(settings.completion_timing), _young(base, catalog)
    trend = attainment_table(table7, base, timing, settings.education, catalog)
    axes = catalog.by_country(year=[year], sex=SEXES, age=AGES[LEARNING][-1:], education=EDUCATION)
    pace = to_array(pace_table(base, catalog), "pace", catalog["assumptions/education_pace"].axes)
    common = np.broadcast_to(pace.mean(axis=0), pace.shape)
    final = trend_shares(shares, common, settings.education, catalog.years, timing)
    return {
        "`trend`": to_array(trend, "share", axes)[:, 0, :, 0],
        "One pace for all countries": from_at_least(final[:, catalog.years.index(year)]),
        "Constant rates": from_at_least(at_least(shares).max(axis=2)),
        "Constant shares at 30-34": shares[:, :, -1],
    }


def _reconstructed_base(results: Results, catalog: Catalog) -> pd.DataFrame:
    """Return a population in the catalog's base year, from the Centre's 2018 reconstruction."""
    path, geography = source_file(WIC2018, "past_epop.rda"), catalog.geography
    areas, mapping = load_areas(PROJECT, geography)[WIC2018], load_mapping(PROJECT, WIC2018)
    found = read_wic2018(path, catalog.base_year, geography, areas, mapping)
    found = found[~found["iso3"].isin(catalog.without_data)]
    people = results.read("wpp/past_population")
    return base_population(fit(found, total_as_donor(found)), people, "wpp2010", catalog)


def _education_model(results: Results) -> str:
    """Tabulate the education trend against Table 7, and its test from 1990."""
    catalog = replace(results.catalog, models={"education": "trend"})
    table7, base = results.read(TABLE7_NAME), results.read("base/population")

    def mean_gap(shares: Floats, truth: Floats) -> str:
        gaps = np.abs(shares - truth).sum(axis=-1)[catalog.geography.has_education_data] / 2
        return f"{gaps.mean():.3f}"

    printed, rows = table7_shares(table7, catalog), dict[str, list[str]]()
    for index, year in enumerate(TABLE7_YEARS[1:], 1):
        for name, shares in _forecasts(table7, base, catalog, year).items():
            rows.setdefault(name, [name]).append(mean_gap(shares.mean(axis=1), printed[:, index]))
    earlier = replace(catalog, base_year=1990)
    truth = _young(_reconstructed_base(results, catalog), catalog)[:, :, -1]
    found = _forecasts(table7, _reconstructed_base(results, earlier), earlier, catalog.base_year)
    for name, shares in found.items():
        rows[name].append(mean_gap(shares, truth))
    header = ["Mean dissimilarity at 30-34", *(f"Table 7, {x}" for x in TABLE7_YEARS[1:])]
    return table([*header, "From 1990 to 2010"], rows.values())


def models(editions: Editions) -> str:
    """Compare the assumption models with the report's tables."""
    return _tables(*_rate_models(editions["wic2013"]), _education_model(editions["wic2013"]))


# Uncertainty


def calibration(editions: Editions) -> str:
    """Score the intervals on past UN forecasts, each from a fit that has not seen it."""
    forecasts, rows = past_forecasts(), list[list[str]]()
    samples = [fit_calibration.samples_of(forecast) for forecast in forecasts]
    papers_alone = DrawSettings(errors="papers", base_error=False)
    for index, forecast in enumerate(forecasts):
        ours = fit_calibration.unseen(forecast, samples[:index] + samples[index + 1 :], DRAWS)
        papers = forecast.simulation(load_calibration(PROJECT), papers_alone)
        rows += fit_calibration.score_rows(forecast, ours, fit_calibration.drawn(papers, DRAWS))
    return table(["", "Calibrated: held, %", "Score", "Papers' ranges: held, %", "Score"], rows)


# Single ages, ageing and the companion analyses


@cache
def _census(name: str) -> Floats:
    """Return persons [sex, single age, education], each at the lowest level of their label."""
    mapping = load(PROJECT / f"config/isced/{name}.yaml", TableMapping)
    paths = [source_file(*Registry(PROJECT, {}).key_of(x)) for x in mapping.files]
    names = CountryNames({str(mapping.country).lower(): mapping.country})
    stated = np.zeros((len(SEXES), len(SINGLE_AGES), len(EDUCATION)))
    people = np.zeros(stated.shape[:2])
    for x in read_national_table(paths, mapping, Context(name, name, names)).itertuples():
        (age, after), levels = age_interval(x.ages), x.categories.split("+")
        if x.sex in SEXES and after == age + 1 and age < SINGLE_AGES[-1]:
            cell = SEXES.index(x.sex), age
            people[cell] += x.value
            if len(levels) < len(EDUCATION):
                stated[*cell, min(map(EDUCATION.index, levels))] += x.value
    first = people.sum(axis=0).nonzero()[0][0]  # China's table starts at 6
    people[:, :first] = people[:, [first]]
    return people[..., None] * shares_of(stated)


def single_age_errors(census: str) -> dict[str, tuple[float, ...]]:
    """Return the errors of edupop's split of a census, and of equal fifths.

    They are the mean and worst relative error of an age's total at 15-74, and the dissimilarity
    at 15-24 and at 15-74. That keeps two groups away from either end of China's table.
    """
    true, young, scored = _census(census), slice(15, 25), slice(15, 75)
    people, groups = true.sum(axis=-1), in_groups(true.swapaxes(1, 2)).swapaxes(1, 2)
    fifths = np.repeat(groups / STEP, STEP, axis=1)[:, : len(SINGLE_AGES)]
    errors = {}
    for name, found in {"edupop": by_single_age(groups[None])[0], "Equal fifths": fifths}.items():
        relative = np.abs(found.sum(axis=-1)[:, scored] / people[:, scored] - 1)
        wrong = np.abs(shares_of(found) - shares_of(true)).sum(axis=-1) / 2
        levels = (np.average(wrong[:, x], weights=people[:, x]) for x in (young, scored))
        errors[name] = relative.mean(), relative.max(), *levels
    return errors


def single_ages(editions: Editions) -> str:
    """Tabulate the errors of single ages in two censuses."""
    rows = [
        [title, split, f"{mean:.1%}", f"{worst:.1%}", *(f"{x:.3f}" for x in levels)]
        for title, census in CENSUSES.items()
        for split, (mean, worst, *levels) in single_age_errors(census).items()
    ]
    header = ["Census", "Split", "An age's total: mean gap", "Worst", "Dissimilarity at 15-24"]
    return table([*header, "At 15-74"], rows)


def ageing(editions: Editions) -> str:
    """Compare the measures of ageing on WPP 2012 with Sanderson and Scherbov's figures."""
    names = ("past_population", "medium_population", "past_death_rates", "death_rates")
    found = compare_ageing.gaps({f"wpp/{x}": editions["wpp2012"].read(f"wpp/{x}") for x in names})
    rows = []
    for measure, title in AGEING_MEASURES.items():
        own = found[found["measure"] == measure]
        sizes = (f"{x:.2g}" for x in own["gap"].abs().agg(["median", "max"]))
        rows.append([title, own["inputs"].iloc[0].replace("WPP", "WPP "), len(own), *sizes])
    return table(["Measure", "Authors' data", "Countries", "Median gap", "Largest gap"], rows)


def _unescos_ratios(results: Results, level: int) -> Iterable[tuple[int, int, dict[int, float]]]:
    """Yield the index of a country and of a sex, with its gross enrolment ratios by year."""
    for sex, names in enumerate(RATIO_FILES):
        path = source_file("enrolment_ratios", names[level])
        for iso3, ratios in read_ratios(path, names[level], results.areas.countries).items():
            yield results.catalog.geography.iso3.index(iso3), sex, ratios


def enrolment_errors(results: Results, level: int) -> Floats:
    """Return the mean error in 2010 of ratios that follow attainment from 2000, and of frozen ones.

    `results` has the base year 2020.
    """
    cohorts, errors = _array(results, "base/cohorts", "at_least")[..., level + 1], []
    ages = np.add(AGES[ADULTS], STEP / 2)
    for country, sex, ratios in _unescos_ratios(results, level):
        if {2000, 2010} <= {*ratios}:
            was, now = np.interp(np.add(SCHOOL_AGES[level], [20, 10]), ages, cohorts[country, sex])
            frozen = np.array(ratios[2000])
            errors.append(np.array([following(frozen, was, now), frozen]) - ratios[2010])
    return np.abs(errors).mean(axis=0)


def enrolment(editions: Editions) -> str:
    """Compare enrolment ratios for 2010 with UNESCO's."""
    wic2013, columns = editions["wic2013"], []
    modelled = from_attainment(_array(wic2013, MEDIUM, "population")[..., 1:]).ratios
    for level in range(len(LEVELS)):
        gaps = [
            abs(modelled[country, sex, level] - ratios[2010])
            for country, sex, ratios in _unescos_ratios(wic2013, level)
            if 2010 in ratios
        ]
        errors = (*enrolment_errors(editions["world2024"], level), np.median(gaps))
        columns.append([f"{x:.3f}" for x in errors])
    rows = zip(("Following attainment", "Frozen", "Modelled"), *columns, strict=True)
    return table(["Ratios", *(x.replace("_", " ").capitalize() for x in LEVELS)], rows)


PARTS: dict[str, Callable[[Editions], str]] = {
    "published_run": published_run,
    "scenarios_2013": scenarios_2013,
    "scenarios_2023": scenarios_2023,
    "un_projections": un_projections,
    "hindcast": hindcast,
    "left_out_sources": left_out_sources,
    "published_base": published_base,
    "models": models,
    "calibration": calibration,
    "un_intervals": lambda editions: beside_the_un(editions["wpp2024"], DRAWS),
    "paper_intervals": lambda editions: beside_the_papers(editions["bundled"], DRAWS),
    "single_ages": single_ages,
    "ageing": ageing,
    "enrolment": enrolment,
    "companions": lambda editions: compare_companions.as_table(
        compare_companions.comparisons(editions["wic2013"])
    ),
}


def main() -> None:
    """Remake the parts that the command line names, or all of them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help=f"a folder that holds {', '.join(EDITIONS)}")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    editions = {name: Results(given.results / name) for name in EDITIONS}
    for name in given.parts or PARTS:
        text = PARTS[name](editions)
        PAGE.write_text(with_generated(PAGE.read_text("utf-8"), name, text), "utf-8")
        print(f"Wrote {name}.")


if __name__ == "__main__":
    main()
