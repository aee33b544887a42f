"""What the catalog says of every table: its columns, its complete grid and its ranges."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import UNDER_15, Flags, Labels
from edupop.pipeline.arrays import Axes, cells, is_population_cell, shape, to_frame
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
    """Whether each cell of the axes has a row. In a population, not every age has every level."""
    if UNDER_15 not in axes.get("education", ()):
        return np.ones(shape(axes), dtype=bool)
    last = {key: axes[key] for key in ("age", "education")}  # a population's axes end with these
    exists = is_population_cell(to_frame(last)).to_numpy().reshape(shape(last))
    return np.broadcast_to(exists, shape(axes))


def _grid_suite(
    name: str, table: Table, frame: pd.DataFrame, position: Labels, is_cell: Flags
) -> Suite:
    """Counts the rows for each cell, so that a failure names what is lost or doubled."""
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
    """The faulty positions, or else the first. Sound rows would only slow the library down."""
    return np.flatnonzero(faulty) if faulty.any() else np.arange(len(faulty))[:1]
