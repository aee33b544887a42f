"""The age pyramid by education, drawn with matplotlib."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from edupop.foundations.dimensions import AGES, FEMALE, MALE, POPULATION_EDUCATION, SEXES, STEP
from edupop.pipeline.arrays import to_array
from edupop.stages.indicators.colours import LEVEL_COLOURS
from edupop.stages.indicators.definitions import LEVEL_NAMES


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
