"""Expectations as plain data, so that suites can be declared without importing the library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Expectation:
    claim: str  # what holds if it is met, in words
    kind: str  # its name in Great Expectations
    arguments: Mapping[str, Any]


@dataclass(frozen=True)
class Suite:
    """Expectations on `frame`, which is the table itself or figures computed from it."""

    table: str
    frame: pd.DataFrame
    keys: Sequence[str]  # the columns that name a failing row
    expectations: Sequence[Expectation]


def present(column: str, claim: str | None = None) -> Expectation:
    return Expectation(
        claim or f"{column} is never missing",
        "expect_column_values_to_not_be_null",
        {"column": column},
    )


def between(column: str, low: float, high: float, claim: str | None = None) -> Expectation:
    """Passes on nulls and on an empty table, so it never stands alone."""
    return Expectation(
        claim or f"{column} lies between {round(low, 9):g} and {high:g}",
        "expect_column_values_to_be_between",
        {"column": column, "min_value": low, "max_value": high},
    )


def among(column: str, known: Sequence[Any]) -> Expectation:
    return Expectation(
        f"{column} is a known label",
        "expect_column_values_to_be_in_set",
        {"column": column, "value_set": list(known)},
    )
