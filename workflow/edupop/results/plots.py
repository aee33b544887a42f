"""The figures that matplotlib draws: an age pyramid, and a country's schooling by cohort."""

from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from edupop.foundations.dimensions import (
    AGES,
    EDUCATION,
    FEMALE,
    MALE,
    POPULATION_EDUCATION,
    SEXES,
    STEP,
)
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import replacing
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.harmonise.mapping import OBSERVED_KINDS
from edupop.stages.indicators.definitions import LEVEL_COLOURS, LEVEL_NAMES

# From the palette of Okabe and Ito, which readers with any colour vision can tell apart
COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
MARKERS = "osD^v"
FORMATS = (".png", ".svg", ".pdf")
TITLES = {"female": "Women", "male": "Men"}


def draw_pyramid(people: pd.DataFrame, title: str, ax: Axes | None = None) -> Axes:
    """Draw `people`, which has a row for each sex, age and education, with men on the left."""
    if ax is None:
        from matplotlib import pyplot  # only here, so that a caller's own figure needs no backend

        ax = pyplot.subplots(figsize=(7.5, 5), layout="constrained")[1]
    axes = {"sex": SEXES, "education": POPULATION_EDUCATION, "age": AGES}
    counts = np.nan_to_num(to_array(people, "population", axes))
    size, unit = (1e6, "Millions") if counts.sum(axis=1).max() >= 1e6 else (1e3, "Thousands")
    inner = counts.cumsum(axis=1) - counts
    for index, level in enumerate(POPULATION_EDUCATION):
        for sex, side, label in ((MALE, -1, LEVEL_NAMES[level]), (FEMALE, 1, None)):
            width, left = (side * x[sex, index] / size for x in (counts, inner))
            colour = LEVEL_COLOURS[level]
            ax.barh(AGES, width, 0.9 * STEP, left, align="edge", color=colour, label=label)
    reach = 1.05 * counts.sum(axis=1).max() / size or 1
    ax.set(xlim=(-reach, reach), ylim=(0, AGES[-1] + STEP), ylabel="Age", title=title)
    ax.set_xlabel(f"Men      {unit}      Women")
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10], symmetric=True))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{abs(x):g}"))
    ax.axvline(0, color="white", linewidth=1)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False, reverse=True, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def save_cohort_figure(results: Results, country: str, path: Path) -> None:
    """Write `cohort_figure` to a file, in the format that its name ends with."""
    if path.suffix.lower() not in FORMATS:
        raise EdupopError(f"{path}: a plot's name must end with {', '.join(FORMATS)}.")
    with replacing(path) as partial:
        cohort_figure(results, country).savefig(partial, format=path.suffix[1:])


def cohort_figure(results: Results, country: str) -> Figure:
    """Return a panel for each sex and level: the share of each cohort that reaches at least it.

    Points are the sources' figures, adjusted to the end of schooling and for the source's bias.
    Censuses and surveys are filled, and the sources that repeat them are hollow.
    """
    found = results.country(country)
    curves, readings, coverage = (
        results.read(f"base/{name}", iso3=[found.iso3])
        for name in ("cohorts", "readings", "coverage")
    )
    sources = coverage[coverage["source"].isin(readings["source"])].groupby("source", observed=True)
    sources = sorted(sources, key=lambda source: -source[1]["weight"].sum())
    figure = Figure(figsize=(14, 6.5), layout="constrained")
    grid = figure.subplots(len(SEXES), len(EDUCATION) - 1, sharex=True, sharey=True)
    legend = [Line2D([], [], color="black", label="Estimate, with its 80% interval")]
    styles: dict[str, dict[str, Any]] = {}
    for (name, rows), colour, marker in zip(sources, cycle(COLOURS), cycle(MARKERS)):
        fill = colour if rows["kind"].iloc[0] in OBSERVED_KINDS else "none"
        styles[name] = {"color": colour, "marker": marker, "mfc": fill, "ms": 3.5, "ls": ""}
        years = "-".join(dict.fromkeys(str(x) for x in rows["year"].agg(["min", "max"])))
        label = f"{name} {years}, weight {rows['weight'].sum():.0%}"
        legend.append(Line2D([], [], label=label, **styles[name]))

    for sex, panels in zip(SEXES, grid, strict=True):
        panels[0].set_ylabel(TITLES[sex])
        for level, ax in zip(EDUCATION[1:], panels, strict=True):
            curve = curves[(curves["sex"] == sex) & (curves["education"] == level)]
            ax.fill_between(curve["born"], curve["lower"], curve["upper"], color="0.87")
            shown = readings[readings["sex"].isin([sex, "both"]) & (readings["education"] == level)]
            for name, rows in shown.groupby("source", observed=True):
                ax.plot(rows["born"], rows["adjusted"], alpha=0.75, **styles[name])
            ax.plot(curve["born"], curve["at_least"], color="black", linewidth=1.3)
            ax.set(ylim=(-0.02, 1.02), xlim=(curve["born"].min() + 10, curve["born"].max() + 5))
            ax.yaxis.set_major_formatter(PercentFormatter(1))
            ax.spines[["top", "right"]].set_visible(False)
    for level, top, bottom in zip(EDUCATION[1:], *grid, strict=True):
        top.set_title(f"At least {LEVEL_NAMES[level].lower()}", fontsize=10)
        bottom.set_xlabel("Year of birth")
    title = f"{found.name}: schooling by birth cohort, in {results.manifest['edition']}"
    figure.suptitle(title, parse_math=False)
    figure.legend(handles=legend, loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return figure
