"""The school system that each cohort attended (KC et al. 2013, 2.3).

A cohort keeps the system of the year in which it reached the entry age. Taking each cycle from
the year in which the cohort reached it would count a grade twice wherever a reform moved one.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from edupop.foundations.area_names import CountryNames
from edupop.foundations.config import OneOrMany, Schema
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.delimited import read_delimited
from edupop.stages.harmonise.mapping import SCHOOL_FILES

_CYCLES = ("primary", "lower_secondary", "upper_secondary")
USUAL_ENTRY_AGE = 6  # only says in which year to look up a cohort's entry age
LONGEST = 12  # years


Duration = Annotated[int, Field(ge=1, le=10)]
CalendarYear = Annotated[int, Field(ge=1850, le=2100)]


class Reform(Schema):
    """A school system stated in a mapping, valid until the next. UNESCO supplies what it omits."""

    first_cohort: CalendarYear | None = None  # a year of birth
    first_entry_year: CalendarYear | None = None  # a year of entry to the first grade
    entry_age: Annotated[int, Field(ge=3, le=9)] | None = None
    primary: Duration | None = None
    lower_secondary: Duration | None = None
    upper_secondary: Duration | None = None

    @model_validator(mode="after")
    def _one_start(self) -> Self:
        if self.first_cohort and self.first_entry_year:
            raise ValueError("Give first_cohort or first_entry_year, not both")
        return self

    @property
    def start(self) -> int:
        """Return the first year of birth or of entry, or 0 if the system has always held."""
        return self.first_cohort or self.first_entry_year or 0

    @property
    def is_complete(self) -> bool:
        """Return whether the system needs nothing from UNESCO's series."""
        durations = (self.primary, self.lower_secondary, self.upper_secondary)
        return all(durations) and bool(self.entry_age or not self.first_entry_year)


def _in_order(reforms: tuple[Reform, ...]) -> tuple[Reform, ...]:
    if any(x.first_cohort for x in reforms) and any(x.first_entry_year for x in reforms):
        raise ValueError("Date all systems by first_cohort, or all by first_entry_year")
    if len({reform.start for reform in reforms}) < len(reforms):
        raise ValueError("Two systems have the same start. Give each later one a first_cohort")
    return tuple(sorted(reforms, key=lambda reform: reform.start))


Reforms = Annotated[tuple[Reform, ...], OneOrMany, AfterValidator(_in_order)]


def covers_every_cohort(reforms: tuple[Reform, ...]) -> bool:
    """Return whether a mapping states every cohort's system, so that UNESCO's is not needed."""
    return bool(reforms) and not reforms[0].start and all(x.is_complete for x in reforms)


@dataclass(frozen=True)
class SchoolSystem:
    """The years that ISCED levels 1, 2 and 3 take."""

    primary: int
    lower_secondary: int
    upper_secondary: int

    def __str__(self) -> str:
        return f"{self.primary}+{self.lower_secondary}+{self.upper_secondary}"

    @property
    def years(self) -> int:
        """Return the years of school up to the end of upper secondary."""
        return self.primary + self.lower_secondary + self.upper_secondary

    def level(self, years: float) -> str:
        """Return the level reached with these completed years, upper secondary at most."""
        ends = (1, *accumulate((self.primary, self.lower_secondary, self.upper_secondary)))
        return EDUCATION[sum(years >= end for end in ends)]


@dataclass(frozen=True)
class SchoolSystems:
    """Entry ages and durations by country and year."""

    series: Mapping[tuple[str, str], Mapping[int, int]] = field(default_factory=dict)

    def attended(
        self, iso3: str, cohort: int, reforms: Sequence[Reform] = (), place: str = "the mapping"
    ) -> SchoolSystem:
        """Return the system of those born in the year `cohort`. `reforms` are in order of time."""

        def stated(reform: Reform, quantity: str, year: int) -> int:
            return getattr(reform, quantity) or self._nearest(quantity, iso3, year, place)

        def entry_year(reform: Reform) -> int:
            return cohort + stated(reform, "entry_age", cohort + USUAL_ENTRY_AGE)

        begun = (x for x in reforms if x.start <= (entry_year(x) if x.first_entry_year else cohort))
        reform = [Reform(), *begun][-1]
        year = cohort if reform.is_complete else entry_year(reform)
        return SchoolSystem(*(stated(reform, cycle, year) for cycle in _CYCLES))

    def _nearest(self, quantity: str, iso3: str, year: int, place: str) -> int:
        if not (by_year := self.series.get((quantity, iso3))):
            raise EdupopError(
                f"UNESCO's school systems give no {quantity!r} for {iso3}. State the years of "
                f"primary, lower_secondary and upper_secondary under 'school_systems' in {place}."
            )
        if year in by_year:
            return by_year[year]
        return by_year[min(by_year, key=lambda known: (abs(known - year), known))]


def load_school_systems(paths: Mapping[str, Path], countries: CountryNames) -> SchoolSystems:
    """Read UNESCO's durations and entry ages. `paths` has the path of each of `SCHOOL_FILES`."""
    series: dict[tuple[str, str], dict[int, int]] = defaultdict(dict)
    for name, quantity in zip(SCHOOL_FILES, (*_CYCLES, "entry_age"), strict=True):
        column = name.removesuffix(".csv")
        sheet = read_delimited(paths[name], ("country", "year", column))
        areas, years = sheet.text("country"), sheet.integers("year")
        sheet.require_unique("year", zip(areas, years, strict=True))
        for row, value in enumerate(sheet.integers(column)):
            if not 1 <= value <= LONGEST:
                raise sheet.error(row, column, f"{value} is not between 1 and {LONGEST} years.")
            if iso3 := countries.find(areas[row], sheet.place(row, "country")):
                series[quantity, iso3][years[row]] = value
    return SchoolSystems(dict(series))
