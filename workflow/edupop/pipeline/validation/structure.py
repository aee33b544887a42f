"""What the catalog says of every table: its columns, its complete grid and its ranges."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import UNDER_15
from edupop.pipeline.arrays import cells, is_population_cell, shape, to_frame
from edupop.pipeline.catalog import Table
from edupop.pipeline.validation.suite import Expectation, Suite, among, between, present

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
    claim = "every row's keys are on the grid" if table.axes else "no two rows have the same keys"
    keys = frame[list(table.keys)].assign(on_grid=_on_grid(table, frame).astype(int))
    return [
        *([_grid_suite(name, table, frame)] if table.axes else []),
        Suite(name, keys, table.keys, [between("on_grid", 1, 1, claim)]),
        _row_suite(name, table, frame),
    ]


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
