"""The job that runs the checks of plausibility, and lists each country's worst cases."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import STEP
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.pipeline.tables import read_table
from edupop.stages.assumptions.inputs import Reader
from edupop.stages.indicators.definitions import LEVEL_NAMES
from edupop.stages.plausibility.checks import CHECKS, Check, Outlook
from edupop.stages.plausibility.tables import WARNINGS
from edupop.stages.project.settings import MEDIUM


def main(job: Job) -> None:
    """List the doubtful figures of every scenario."""
    warnings = warnings_table(
        lambda name: read_table(job.validated(name)),  # `job.read` would keep each in memory
        job.catalog,
        job.params["compared"],
    )
    job.write({WARNINGS: warnings})


def warnings_table(read: Reader, catalog: Catalog, compared: bool) -> pd.DataFrame:
    """Return a row for each country and check that fails, by country and with `medium` first.

    Another scenario gets a row only where `medium` has none. `compared` says whether the build has
    the comparison with the published results.
    """
    rows, in_medium = [], set()
    for scenario in dict.fromkeys([MEDIUM, *catalog.scenarios]):
        run = Outlook.read(read, catalog, scenario, compared)
        for name, check in CHECKS.items():
            if check.medium_only and scenario != MEDIUM:
                continue
            for row in worst_cases(check, run):
                if scenario == MEDIUM:
                    in_medium.add((row["iso3"], name))
                if scenario == MEDIUM or (row["iso3"], name) not in in_medium:
                    rows.append({"scenario": scenario, "check": name, **row})
    layout = catalog[WARNINGS]
    types = dict.fromkeys(layout.columns, "str") | dict.fromkeys(layout.values, "float64")
    table = pd.DataFrame(rows, columns=list(layout.columns)).astype(types | {"year": "int64"})
    return table.sort_values("iso3", kind="stable", ignore_index=True)


def worst_cases(check: Check, run: Outlook) -> Iterator[dict[str, Any]]:
    """Yield each country's cell that is furthest outside the limits, and how many are outside."""
    axes, values = check.measure(run)
    limits = np.clip(values, check.low, check.high)
    outside = np.abs(values - limits) > 0
    for country in np.flatnonzero(outside.reshape(len(values), -1).any(axis=1)):
        cells = np.argwhere(outside[country])
        factors = values[country][outside[country]] / limits[country][outside[country]]
        cell = (country, *cells[np.abs(np.log(np.maximum(factors, 1e-9))).argmax()])
        keys = {key: axes[key][int(at)] for key, at in zip(axes, cell, strict=True)}
        yield {
            "iso3": keys["iso3"],
            "year": keys["year"],
            "value": values[cell],
            "limit": limits[cell],
            "cells": len(cells),
            "message": check.finding.format(value=values[cell], **_in_words(keys)),
        }


def _in_words(keys: dict[str, Any]) -> dict[str, Any]:
    """Return a cell's keys as a message names them, such as "females" and "20-24"."""
    words: dict[str, Callable[[Any], str]] = {
        "sex": lambda sex: f"{sex}s",
        "age": lambda age: f"{age}-{age + STEP - 1}",
        "education": lambda level: LEVEL_NAMES[level].lower(),
    }
    return {key: words.get(key, str)(label) for key, label in keys.items()}
