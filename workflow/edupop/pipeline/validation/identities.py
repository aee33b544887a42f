"""The forms that an identity takes, as suites on figures computed from a stage's tables."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import Axes, to_array, to_frame
from edupop.pipeline.catalog import Catalog, stage_modules
from edupop.pipeline.validation.suite import Suite, between, present

EXACT = 1e-9  # room for floating-point error, relative to one or to the count
E0_TOLERANCE = 0.01  # years
PRINTED_SUM = 0.03  # six shares, each rounded to two decimals


@dataclass(frozen=True)
class Tables:
    """What a stage's expectations.py is given: its tables and their inputs, and ready checks."""

    read: Callable[[str], pd.DataFrame]
    catalog: Catalog
    stage: str = ""  # whose tables are being checked

    def array(self, name: str, column: str) -> Floats:
        """Return a column of a table as an array on its axes."""
        return to_array(self.read(name), column, self.catalog[name].axes)

    def people(self, name: str) -> Floats:
        """Return a population summed over education, [country, year, sex, age]."""
        return np.nansum(self.array(name, "population"), axis=-1)

    def axes(self, name: str, *without: str) -> Axes:
        """Return a table's axes, leaving out those named."""
        return {key: x for key, x in self.catalog[name].axes.items() if key not in without}

    def within(
        self, name: str, claim: str, axes: Axes, found: Floats, low: float, high: float
    ) -> Suite:
        """Expect each cell of `found` to be a number from `low` to `high`."""
        expectations = [
            present("found", f"{claim} (computable)"),
            between("found", low, high, claim),
        ]
        return Suite(name, to_frame(axes, found=found), list(axes), expectations)

    def equal(self, name: str, claim: str, axes: Axes, found: Floats, expected: Floats) -> Suite:
        """Expect two arrays to be equal, but for floating-point error."""
        error = (found - expected) / np.maximum(np.abs(expected), 1)
        return self.within(name, claim, axes, error, -EXACT, EXACT)

    def shares_sum_to_one(self, name: str, tolerance: float = EXACT) -> Suite:
        """Expect a table's shares to sum to one over the levels of education."""
        keys = [key for key in self.catalog[name].keys if key != "education"]
        groups = self.read(name).groupby(keys, observed=True)["share"]
        # A sum with a cell that the report leaves out is not tested.
        sums = groups.sum().where(groups.count() == groups.size(), 1.0).reset_index()
        claim = "shares sum to one"
        return Suite(name, sums, keys, [between("share", 1 - tolerance, 1 + tolerance, claim)])


def identity_suites(
    stage: str, read: Callable[[str], pd.DataFrame], catalog: Catalog
) -> list[Suite]:
    """Return the suites of the stage's expectations.py, computed from the tables of `read`."""
    modules = stage_modules("expectations", catalog.folders(stage)).values()
    return [suite for module in modules for suite in module.suites(Tables(read, catalog, stage))]
