"""What stages declare: their tables, which form the catalog, and their additions to a plan."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from edupop.foundations.dimensions import AGES, END_YEAR, POPULATION_EDUCATION, SEXES, STEP
from edupop.foundations.geography import Geography

REPORT_PERIODS = tuple(range(2005, END_YEAR, STEP))  # of Tables 3 and 5
TABLE7_YEARS = (2010, 2030, 2060)
PRINTED_PERIODS = (2010, 2055)  # of Tables 8 and 9

STATUSES = ("as_printed", "realigned", "doubtful", "missing")
USERS_METHODS = ("own", "own_moved", "own_interpolated")  # of the figures that a user gives
WPP_METHODS = ("published", "merged", "interpolated", "derived", "imputed", "patched", "reissued")
OWN_METHODS = ("observed", "reconstructed", "estimated")  # of a cell that needs no donor
ATTAINMENT_METHODS = (*OWN_METHODS, "split", "extrapolated", "back_cast", "imputed")
ASSUMPTION_METHODS = (*STATUSES[:3], "filled", "from_country", "from_region", *USERS_METHODS)
TREND_METHODS = (*ASSUMPTION_METHODS, "interpolated", "extrapolated", "back_cast", "imputed")

# Bounds catch wrong units and broken arithmetic. They are not judgments of plausibility.
PERSONS = (0.0, 5e9)
SHARE = (0.0, 1.0)
DEATH_RATE = (sys.float_info.min, 50.0)
BIRTH_RATE = (0.0, 1.0)
YEARS_OF_LIFE = (0.0, 150.0)


@dataclass(frozen=True)
class Table:
    """The layout of a stored table.

    `axes` holds the key columns, and the table has one row for each combination of their labels.
    A list, such as one of sources, has no axes, and one row for each value of `repeats_for`.
    """

    stage: str
    axes: Mapping[str, Sequence[Any]]
    values: Mapping[str, tuple[float, float]]
    labels: Mapping[str, Sequence[str] | None] = field(default_factory=dict)  # None: any text
    repeats_for: tuple[str, ...] = ()  # further keys, with a full set of rows for each value
    optional_countries: tuple[str, ...] = ()
    may_be_empty: bool = False

    @property
    def keys(self) -> tuple[str, ...]:
        """Return the columns that identify a row."""
        return (*self.repeats_for, *self.axes)

    @property
    def columns(self) -> tuple[str, ...]:
        """Return all columns: keys, then values, then labels."""
        return (*self.keys, *self.values, *self.labels)


@dataclass(frozen=True)
class Grid:
    """All that the layout of an edition's tables depends on."""

    geography: Geography
    base_year: int
    scenarios: tuple[str, ...] = ("medium",)
    # The kinds of assumption (fertility, mortality, migration, education) that do not come
    # straight from the report's tables, and the model of each.
    models: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def years(self) -> tuple[int, ...]:
        """Return every fifth year from the base year to 2100."""
        return tuple(range(self.base_year, END_YEAR + 1, STEP))

    @property
    def periods(self) -> tuple[int, ...]:
        """Return the first year of each projected period."""
        return self.years[:-1]

    @property
    def input_periods(self) -> tuple[int, ...]:
        """Return the periods and the one before, which anchors ratios and migration rates."""
        return (self.base_year - STEP, *self.periods)

    @property
    def without_data(self) -> tuple[str, ...]:
        """Return the countries for which the 2013 report had no data on education."""
        return tuple(c.iso3 for c in self.geography.countries if not c.has_education_data)

    @property
    def outside_report(self) -> tuple[str, ...]:
        """Return the areas that are not among the 2013 report's countries."""
        return tuple(c.iso3 for c in self.geography.countries if not c.in_2013)

    def by_country(self, **axes: Sequence[Any]) -> dict[str, Sequence[Any]]:
        """Return these axes, after a first one of the countries."""
        return {"iso3": self.geography.iso3, **axes}

    def population_axes(self, years: Sequence[int]) -> dict[str, Sequence[Any]]:
        """Return the axes of a population in these years: country, year, sex, age, education."""
        return self.by_country(year=years, sex=SEXES, age=AGES, education=POPULATION_EDUCATION)


@dataclass(frozen=True)
class Catalog(Grid):
    """The tables of one edition, by their path under results/<edition>/ without `.parquet`."""

    def __getitem__(self, name: str) -> Table:
        return self._tables[name][1]

    @cached_property
    def whole(self) -> "Catalog":
        """Return the catalog of all the edition's areas, even in a build of some countries."""
        return replace(self, geography=self.geography.whole) if self.geography.outside else self

    @property
    def all_names(self) -> list[str]:
        """Return the name of every table, those of optional stages included."""
        return list(self._tables)

    def names(self, stage: str) -> list[str]:
        """Return the names of a stage's tables."""
        return [name for name in self._tables if self[name].stage == stage]

    def folders(self, stage: str) -> list[str]:
        """Return the folders of `edupop.stages` that declare a stage's tables."""
        return list(dict.fromkeys(self._tables[name][0] for name in self.names(stage)))

    @cached_property
    def _tables(self) -> dict[str, tuple[str, Table]]:
        return {
            name: (folder, table)
            for folder, module in stage_modules("tables").items()
            for name, table in module.tables(self).items()
        }


def stage_modules(name: str, folders: Sequence[str] = ()) -> dict[str, ModuleType]:
    """Return the module `name` of each stage that has one, by folder. The default is all folders.

    This is how the pipeline finds the stages above it, without knowing any of them.
    """
    paths = {
        x: f"edupop.stages.{x}.{name}" for x in folders or import_module("edupop.stages").FOLDERS
    }
    return {folder: import_module(path) for folder, path in paths.items() if find_spec(path)}


@dataclass(frozen=True)
class Additions:
    """What a stage needs and makes in one build. The function `additions` in its plan.py says."""

    stages: Sequence[str] = ()  # to build even if no target asks for them
    files: Sequence[tuple[str, str]] = ()  # source files, by their keys in the registry
    products: Sequence[str] = ()  # files to publish that are not tables, as paths in the edition
    params: Mapping[str, Any] = field(default_factory=dict)  # checked values for its rules
    models: Mapping[str, str] = field(default_factory=dict)  # further entries of `Grid.models`
