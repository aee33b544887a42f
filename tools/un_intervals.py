"""The widths of the 80% intervals of WPP 2024, beside those of an edition built on it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import STEP, Floats
from edupop.foundations.files.rda import read_data_frame
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import WORLD
from edupop.pipeline.source_files import Registry, fetch, verify
from edupop.results.draws import simulation_of
from edupop.results.published import Results
from edupop.stages.probabilistic.settings import INDICATORS, DrawSettings
from edupop.stages.probabilistic.simulation import Simulation
from pages import table

YEARS = (2050, 2100)  # a rate is that of the five years before
WORLD_CODE = 900
SHOWN = ("IND", "CHN", "USA", "NGA", "BRA", "DEU", "KEN", "ARE", "MLT")
MEASURES = {
    "population": "Population, %",
    "tfr": "TFR",
    "e0": "Life expectancy, years",
    "migration": "Net migration in five years, % of the population",
}
VARIANTS: Mapping[str, Mapping[str, Any]] = {
    "Regions independent": {"correlations": {"fertility": 0, "mortality": 0, "education": 0}},
    "Without the papers' TFR and life expectancy": {
        "ranges": {"low_tfr": 0, "high_tfr": 0, "e0_gain": 0}
    },
    "Without error in the base year": {"base_error": False},
}
Widths = dict[str, Floats]  # by measure, [the countries and then the world, year]


def un_widths(codes: list[int]) -> Widths:
    """Population's are in logarithms, and migration's in persons."""

    def path(source: str, name: str) -> Path:
        file = Registry(PROJECT, {}).file(source, name)
        verify(found := fetch(PROJECT, file), file)
        return found

    def bounds(source: str, name: str, column: str, time: str) -> Iterator[Floats]:
        frame = read_data_frame(path(source, f"{name}.rda"), name)
        frame["end"] = frame[time].astype(str).str.removesuffix(".0").str[-4:].astype(int)
        for side in "lu":
            wide = frame.pivot(index="country_code", columns="end", values=f"{column}_80{side}")
            yield wide.reindex(index=codes, columns=YEARS).to_numpy()

    def migrants(side: str) -> Floats:
        frame = pd.read_csv(path("wpp2024_bounds", f"migrationproj80{side}5.txt"), sep="\t")
        periods = [f"{year - STEP}-{year}" for year in YEARS]
        return 1000 * frame.set_index("country_code").reindex(codes)[periods].to_numpy()

    with np.errstate(divide="ignore"):  # a few lower bounds are zero
        population = np.log(list(bounds("wpp2024_bounds", "popproj1dt", "pop", "year")))
    found = {
        "population": population,
        "tfr": bounds("wpp2024", "tfrproj5dt", "tfr", "period"),
        "e0": bounds("wpp2024", "e0proj5dt", "e0B", "period"),
        "migration": map(migrants, "lu"),
    }
    return {name: high - low for name, (low, high) in found.items()}


def our_widths(simulation: Simulation, dates: list[int], draws: int, rates: bool) -> Widths:
    """The same of the draws. It is quicker without the `rates`, TFR and life expectancy."""
    found: dict[str, list[Floats]] = {name: [] for name in MEASURES}
    rows = [*range(len(simulation.centre.base)), simulation.areas.index(WORLD)]
    for draw in range(1, draws + 1):
        ends = [x for date, (*_, x) in enumerate(simulation.project(draw), 1) if date in dates]
        people = np.transpose([x.population.sum(axis=(1, 2, 3)) for x in ends])
        net = np.transpose([(x.immigrants - x.emigrants).sum(axis=(1, 2)) for x in ends])
        found["population"].append(np.log(np.vstack([people, people.sum(axis=0)])))
        found["migration"].append(np.vstack([net, net.sum(axis=0)]))
        if rates:
            values = simulation.indicators(draw)[rows][..., np.subtract(dates, 1)]
            for name in ("tfr", "e0"):
                found[name].append(values[:, INDICATORS.index(name)])
    deciles = {name: np.quantile(x, [0.1, 0.9], axis=0) for name, x in found.items() if x}
    size = np.exp(np.median(found["population"], axis=0))
    return {name: high - low for name, (low, high) in deciles.items()} | {"size": size}


def beside_the_un(results: Results, draws: int) -> str:
    simulation, geography = simulation_of(results, DrawSettings()), results.catalog.geography
    dates = [results.catalog.years.index(year) for year in YEARS]
    ours = our_widths(simulation, dates, draws, rates=True)
    theirs = un_widths([*(country.m49 for country in geography.countries), WORLD_CODE])
    size = ours.pop("size")
    for widths in (ours, theirs):
        widths["population"] *= 100
        widths["migration"] *= 100 / size

    def figures(*widths: Floats) -> list[str]:
        return [f"{x:.2f}" if x < 2 else f"{x:.1f}" for x in np.transpose(widths).ravel()]

    rows = []
    for name, label in MEASURES.items():
        known = ~np.isnan(theirs[name][:-1]).any(axis=1)
        own, un = ours[name][:-1][known], theirs[name][:-1][known]
        rows.append([f"**{label}**", *[""] * 4])
        if name != "migration":
            rows.append([WORLD, *figures(ours[name][-1], theirs[name][-1])])
        rows.append(["Median country", *figures(np.median(own, axis=0), np.median(un, axis=0))])
        with np.errstate(divide="ignore"):
            ratios = np.quantile(own / un, [0.1, 0.5, 0.9], axis=0).T
        spread = [x for each in ratios for x in ("{1:.1f} ({0:.1f}-{2:.1f})".format(*each), "")]
        rows.append(["Ours over the UN's: median country (deciles)", *spread])
        for index in map(geography.iso3.index, SHOWN if name == "population" else ()):
            country = geography.countries[index].name
            rows.append([country, *figures(ours[name][index], theirs[name][index])])
    header = ["Width of the 80% interval", *(f"{x}, {y}" for x in YEARS for y in ("edupop", "UN"))]

    causes = [["Default", *_world_and_median(ours["population"])]]
    for label, changes in VARIANTS.items():
        varied = replace(simulation, settings=DrawSettings(**changes))
        people = our_widths(varied, dates, draws, rates=False)["population"]
        causes.append([label, *_world_and_median(100 * people)])
    causes.append(["The UN", *_world_and_median(theirs["population"])])
    places = [f"{x}, {y}" for x in (WORLD, "Median country") for y in YEARS]
    source = f"These are from {draws:,} draws of `{results.folder.name}`."
    return f"{table(header, rows)}\n\n{table(['Population, %', *places], causes)}\n\n{source}\n"


def _world_and_median(widths: Floats) -> list[str]:
    return [f"{x:.0f}" for x in (*widths[-1], *np.nanmedian(widths[:-1], axis=0))]
