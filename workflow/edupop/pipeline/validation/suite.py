"""Expectations as plain data, so that suites can be declared without importing the library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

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
        """Return the columns under test. The library hashes every column that it is given."""
        tested = {*self.also_tested, *(x for each in self.expectations for x in each.columns)}
        return self.frame[[x for x in self.frame if x in tested]].reset_index(drop=True)

    def row_rule(self) -> str:
        """Return what it asks of each row, of which columns, or "" if it may ask more than that."""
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
