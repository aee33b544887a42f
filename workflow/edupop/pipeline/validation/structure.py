"""What the catalog says of every table: its columns, its complete grid and its ranges."""

import numpy as np
import pandas as pd

from edupop.dimensions import UNDER_15
from edupop.tables.arrays import cells, is_population_cell, shape, to_frame
from edupop.tables.catalog import Table
from edupop.validation.suite import Expectation, Suite, among, between, present


def column_suite(name: str, table: Table, frame: pd.DataFrame) -> Suite:
    """Looks at the columns alone. The other suites can be built only if it passes."""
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
    if not table.axes:
        return [_row_suite(name, table, frame)] if len(frame) or not table.may_be_empty else []
    return [_grid_suite(name, table, frame), _row_suite(name, table, frame)]


def _row_suite(name: str, table: Table, frame: pd.DataFrame) -> Suite:
    rows = frame.astype(dict.fromkeys(table.values, float))
    if "status" in table.labels:  # a cell that the report leaves out is empty, and says so
        for column, (low, _) in table.values.items():
            rows[column] = rows[column].mask(
                rows[column].isna() & (rows["status"] == "missing"), low
            )
    rows["on_grid"] = _on_grid(table, frame).astype(int)
    claim = "every row's keys are on the grid" if table.axes else "no two rows have the same keys"
    expectations = [
        Expectation("the table has rows", "expect_table_row_count_to_be_between", {"min_value": 1}),
        between("on_grid", 1, 1, claim),
        *(present(column) for column in (*table.repeats_for, *table.values, *table.labels)),
        *(between(column, *bounds) for column, bounds in table.values.items()),
        *(among(column, known) for column, known in table.labels.items() if known),
    ]
    return Suite(name, rows, table.keys, expectations)


def _on_grid(table: Table, frame: pd.DataFrame) -> np.ndarray:
    if not table.axes:
        return ~frame.duplicated(list(table.keys)).to_numpy()
    on_grid = cells(frame, table.axes) >= 0
    if UNDER_15 in table.axes.get("education", ()):
        on_grid[on_grid] = is_population_cell(frame[on_grid].astype({"age": float}))
    return on_grid


def _grid_suite(name: str, table: Table, frame: pd.DataFrame) -> Suite:
    """Counts the rows for each cell, so that a failure names what is lost or doubled."""
    position = cells(frame, table.axes)
    size = shape(table.axes)
    found = np.bincount(position[position >= 0], minlength=int(np.prod(size))).reshape(size)
    expected = np.ones(size[0], dtype=int)
    if "iso3" in table.axes:
        countries = table.axes["iso3"]
        sets = frame[["iso3", *table.repeats_for]].drop_duplicates()["iso3"].value_counts()
        required = ~np.isin(countries, table.optional_countries)
        expected = np.maximum([sets.get(iso3, 0) for iso3 in countries], required)
    grid = to_frame(table.axes, surplus_rows=found - expected.reshape(-1, *[1] * (len(size) - 1)))
    if UNDER_15 in table.axes.get("education", ()):
        grid = grid[is_population_cell(grid)].reset_index(drop=True)
    claim = "the grid is complete, with no row lost or doubled"
    return Suite(name, grid, list(table.axes), [between("surplus_rows", 0, 0, claim)])
