"""The suites of expectations that a table must meet.

Those on its structure follow from the table's declaration. Those on demographic identities come
from the stage. Suites are plain data, so declaring one does not import Great Expectations.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import UNDER_15, Flags, Floats, Labels
from edupop.pipeline.catalog import Catalog, Table, stage_modules
from edupop.pipeline.tables import Axes, cells, is_population_cell, shape, to_array, to_frame

_BY_ROW = ("expect_column_values_to_not_be_null", "expect_column_values_to_be_between")


@dataclass(frozen=True)
class Expectation:
    """One expectation of Great Expectations, by its name and arguments."""

    claim: str  # what holds if it is met, in words
    kind: str  # its name in Great Expectations
    arguments: Mapping[str, Any]

    @property
    def columns(self) -> list[str]:
        """The columns that its arguments name."""
        named = [self.arguments.get(key) for key in ("column", "column_A", "column_B")]
        return [*filter(None, named), *self.arguments.get("column_list", ())]


@dataclass(frozen=True)
class Suite:
    """Expectations on `frame`, which is the table itself or figures computed from it."""

    table: str
    frame: pd.DataFrame
    keys: Sequence[str]  # the columns that name a failing row
    expectations: Sequence[Expectation]
    derived: bool = True  # False if `frame` is the table itself
    also_tested: Sequence[str] = ()  # columns that a condition or a whole-table check needs

    def tested(self) -> pd.DataFrame:
        """Return the columns under test."""
        tested = {*self.also_tested, *(x for each in self.expectations for x in each.columns)}
        return self.frame[[x for x in self.frame if x in tested]].reset_index(drop=True)

    def row_rule(self) -> str:
        """Return a key for what the suite asks of each row, or "" if it tests more than rows."""
        if not self.derived or any(x.kind not in _BY_ROW for x in self.expectations):
            return ""
        return repr(
            ([(x.kind, x.arguments) for x in self.expectations], dict(self.tested().dtypes))
        )


def present(column: str, claim: str | None = None, **arguments: Any) -> Expectation:
    """Expect a column to have no missing value."""
    return Expectation(
        claim or f"{column} is never missing",
        "expect_column_values_to_not_be_null",
        {"column": column, **arguments},
    )


def between(column: str, low: float, high: float, claim: str | None = None) -> Expectation:
    """Expect a column to lie within bounds. Nulls and an empty table pass, so check those too."""
    return Expectation(
        claim or f"{column} lies between {round(low, 9):g} and {high:g}",
        "expect_column_values_to_be_between",
        {"column": column, "min_value": low, "max_value": high},
    )


def among(column: str, known: Sequence[Any]) -> Expectation:
    """Expect a column to hold only the `known` labels."""
    return Expectation(
        f"{column} is a known label",
        "expect_column_values_to_be_in_set",
        {"column": column, "value_set": list(known)},
    )


_HAS_ROWS = Expectation(
    "the table has rows", "expect_table_row_count_to_be_between", {"min_value": 1}
)
_NOT_MISSING = {
    "type": "comparison",
    "column": {"name": "status"},
    "operator": "!=",
    "parameter": "missing",
}


def column_suite(name: str, table: Table, frame: pd.DataFrame) -> Suite:
    """Return the suite on a table's columns. The others can be built only if it passes."""
    found = pd.DataFrame({"column": table.columns})
    found["usable"] = [
        column in frame
        and (
            column not in table.values
            or frame[column].isna().all()
            or pd.api.types.is_float_dtype(frame[column])
        )
        for column in table.columns
    ]
    claim = "every column is there, and values are numbers"
    return Suite(name, found.astype({"usable": int}), ["column"], [between("usable", 1, 1, claim)])


def structure_suites(name: str, table: Table, frame: pd.DataFrame) -> list[Suite]:
    """Return the suites on a table's keys, and on its values and labels."""
    if table.axes:
        position, is_cell = cells(frame, table.axes), _is_cell(table.axes)
        grid = [_grid_suite(name, table, frame, position, is_cell)]
        on_grid = (position >= 0) & is_cell.ravel()[position]
        claim = "every row's keys are on the grid"
    else:
        grid, on_grid = [], ~frame.duplicated(list(table.keys)).to_numpy()
        claim = "no two rows have the same keys"
    rows = _worst(~on_grid)
    keys = frame.iloc[rows][list(table.keys)].assign(on_grid=on_grid[rows].astype(int))
    keyed = Suite(name, keys, table.keys, [between("on_grid", 1, 1, claim)])
    return [*grid, keyed, _row_suite(name, table, frame)]


def added_suite(name: str, frame: pd.DataFrame, added: Sequence[Mapping[str, Any]]) -> Suite:
    """Return a user's expectations as a suite on the table, with its text as plain strings."""
    expectations = [
        Expectation(
            x["description"] or f"it meets {x['type']} with {x['kwargs']}", x["type"], x["kwargs"]
        )
        for x in added
    ]
    plain = frame.astype(dict.fromkeys(frame.select_dtypes("category"), str))
    keys = list(plain.select_dtypes(exclude="floating"))
    return Suite(name, plain, keys, expectations, derived=False, also_tested=list(plain))


def _row_suite(name: str, table: Table, frame: pd.DataFrame) -> Suite:
    # A cell that the report leaves out is empty, and says so.
    flags = ["status"] if "status" in table.labels else []
    where: dict[str, Any] = {"row_condition": _NOT_MISSING} if flags else {}
    expectations = [
        *([] if table.may_be_empty and frame.empty else [_HAS_ROWS]),
        *(present(column, **where) for column in table.values),
        *(present(column) for column in (*table.repeats_for, *table.labels)),
        *(between(column, *bounds) for column, bounds in table.values.items()),
        *(among(column, known) for column, known in table.labels.items() if known),
    ]
    rows = frame.astype(dict.fromkeys(table.values, float))
    return Suite(name, rows, table.keys, expectations, derived=False, also_tested=flags)


def _is_cell(axes: Axes) -> Flags:
    """Return which cells of the axes have a row. In a population, children have no level."""
    if UNDER_15 not in axes.get("education", ()):
        return np.ones(shape(axes), dtype=bool)
    last = {key: axes[key] for key in ("age", "education")}  # a population's axes end with these
    exists = is_population_cell(to_frame(last)).to_numpy().reshape(shape(last))
    return np.broadcast_to(exists, shape(axes))


def _grid_suite(
    name: str, table: Table, frame: pd.DataFrame, position: Labels, is_cell: Flags
) -> Suite:
    """Count the rows for each cell, so that a failure names what is lost or doubled."""
    size = is_cell.shape
    found = np.bincount(position[position >= 0], minlength=is_cell.size).reshape(size)
    expected = np.ones(size[0], dtype=int)
    if "iso3" in table.axes and (table.repeats_for or table.optional_countries):
        countries = table.axes["iso3"]
        sets = frame[["iso3", *table.repeats_for]].drop_duplicates()["iso3"].value_counts()
        required = ~np.isin(countries, table.optional_countries)
        expected = np.maximum([sets.get(iso3, 0) for iso3 in countries], required)
    surplus = ((found - expected.reshape(-1, *[1] * (len(size) - 1))) * is_cell).ravel()
    worst = _worst(surplus != 0)
    places = zip(table.axes.items(), np.unravel_index(worst, size), strict=True)
    grid = pd.DataFrame({key: np.asarray(labels)[index] for (key, labels), index in places})
    claim = "the grid is complete, with no row lost or doubled"
    expectations = [between("surplus_rows", 0, 0, claim)]
    return Suite(name, grid.assign(surplus_rows=surplus[worst]), list(table.axes), expectations)


def _worst(faulty: Flags) -> Labels:
    """Return the rows to give Great Expectations: those that are faulty, or else the first."""
    return np.flatnonzero(faulty) if faulty.any() else np.arange(len(faulty))[:1]


EXACT = 1e-9  # room for floating-point error, relative to one or to the count
E0_TOLERANCE = 0.01  # years
PRINTED_SUM = 0.03  # six shares, each rounded to two decimals


@dataclass(frozen=True)
class Tables:
    """A stage's tables and their inputs, with the usual forms of an identity between them."""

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
    """Return the suites of the stage's tables.py, computed from the tables of `read`."""
    modules = stage_modules("tables", catalog.folders(stage)).values()
    return [suite for module in modules for suite in module.suites(Tables(read, catalog, stage))]
