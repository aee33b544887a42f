"""A scenario's step as arrays: where it applies, and its value in each period."""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.dimensions import EDUCATION, SEXES, STEP, Flags, Floats
from edupop.pipeline.catalog import Catalog
from edupop.stages.project.settings import Step


def selected(step: Step, catalog: Catalog) -> tuple[Flags, Flags, Flags]:
    """Its countries, sexes and levels."""
    return (
        np.isin(catalog.geography.iso3, step.countries),
        np.isin(SEXES, step.sexes),
        np.isin(EDUCATION, step.levels or EDUCATION),
    )


def changed(current: Floats, step: Step, years: Sequence[int]) -> Floats:
    """`current` [country, year, ...] after the step.

    Values lie on straight lines between the step's years, and the last one holds. Before the first,
    a scale or an addition grows from no change, and a set value leaves from today's.
    """
    along_years = (-1, *[1] * (current.ndim - 2))
    path, start = np.full(len(years), np.nan), np.zeros(len(years))
    if isinstance(step.values, dict):
        known, values = zip(*sorted(step.values.items()), strict=True)
        path[:] = np.interp(years, known, values)
        origin = years[0] if step.action == "set" else years[0] - STEP
        if known[0] > origin:
            start = np.interp(years, [origin, known[0]], [1, 0])
    else:
        path[:] = step.values
    path, start = ((1 - start) * path).reshape(along_years), start.reshape(along_years)
    if step.action == "scale":
        return current * (start + path)
    return current + path if step.action == "add" else start * current[:, :1] + path
