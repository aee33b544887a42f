"""Set the widths of the intervals beside those of the papers, for docs/accuracy.md."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.results.draws import simulation_of
from edupop.results.published import Results
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.simulation import Simulation
from edupop.stages.probabilistic.summary import growth_dates
from pages import table

HORIZONS = (25, 50, 75)  # years from the base year
# Lutz, Sanderson and Scherbov (2001, supplement, and 2008), from the base year 2000: the world's
# median and 80% interval in billions at those horizons, and the probability of a peak by 2100.
PUBLISHED: Mapping[str, tuple[list[tuple[float, float, float] | None], str]] = {
    "2001": ([(7.83, 7.22, 8.46), (8.80, 7.35, 10.44), (8.95, 6.64, 11.65)], "0.86"),
    "2001, correlations 0 and 0.7": (
        [(7.80, 7.46, 8.16), (8.78, 7.97, 9.71), (8.89, 7.45, 10.49)],
        "",
    ),
    "2008": ([None, (8.8, 7.8, 9.9), (8.9, 7.1, 10.8)], "0.88"),
}
_PAPERS = {"errors": "papers", "base_error": False}
_AS_IN_2001 = _PAPERS | {"start": "full_variance", "ranges": {"education_gain": 0}}
VARIANTS: Mapping[str, Mapping[str, Any]] = {
    "Default": {},
    "The papers' ranges": _PAPERS,
    "Full variance, education certain": _AS_IN_2001,
    "The same, correlations 0 and 0.7": _AS_IN_2001
    | {"correlations": {"fertility": 0, "mortality": 0.7}},
    "TFR ranges of 2008": _PAPERS | {"ranges": {"low_tfr": 0.33, "high_tfr": 0.7}},
    "Random lines": _PAPERS | {"process": "random_lines"},
}


def world_population(simulation: Simulation, draws: int) -> Floats:
    """[year, draw]"""
    paths = [
        [
            simulation.start(draw)[0].sum(),
            *(x.population.sum() for *_, x in simulation.project(draw)),
        ]
        for draw in range(1, draws + 1)
    ]
    return np.array(paths).T


def relative_width(median: float, low: float, high: float) -> str:
    return f"{(high - low) / median:.2f}"


def beside_the_papers(results: Results, draws: int) -> str:
    simulation, years = simulation_of(results, DrawSettings()), results.catalog.years
    rows = [
        [f"Published, {label}", *(relative_width(*x) if x else "" for x in intervals), "", peak]
        for label, (intervals, peak) in PUBLISHED.items()
    ]
    for label, changes in VARIANTS.items():
        world = world_population(replace(simulation, settings=DrawSettings(**changes)), draws)
        found = np.quantile(world / 1e9, [0.5, 0.1, 0.9], axis=1).T
        widths = (relative_width(*found[years.index(years[0] + x)]) for x in HORIZONS)
        ends = np.isfinite(growth_dates(world, years)["growth_ends"]).mean()
        rows.append([label, *widths, "{:.1f} ({:.1f}-{:.1f})".format(*found[-1]), f"{ends:.2f}"])
    heads = [f"After {horizon} years" for horizon in HORIZONS]
    header = ["", *heads, "2100, billions", "Growth ends by 2100"]
    source = f"edupop's rows are from {draws:,} draws of `{results.folder.name}`."
    return f"{table(header, rows)}\n\n{source}\n"
