"""DHS's levels of schooling in terms of the six levels, by Table 2 of KC et al. (2013).

DHS's "primary" and "secondary" are national levels. config/dhs_levels.yaml has the classes at which
they end, where those differ from ISCED's.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from edupop.foundations.config import OneOrMany, Schema, load
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.folders import config_files
from edupop.stages.harmonise.mapping import Categories
from edupop.stages.harmonise.readers.context import Context, Levels, in_order
from edupop.stages.harmonise.schooling import Reforms, SchoolSystem, SchoolSystems

LEVELS_FILE = "dhs_levels.yaml"
NONE, PRIMARY, SECONDARY, HIGHER, UNKNOWN_LEVELS = 0, 1, 2, 3, (8, 9)
COMPLETE_PRIMARY, COMPLETE_SECONDARY = 2, 4
UNKNOWN = -1
SCHOOL_ENDS = range(10, 15)  # the classes after which any country's "higher" begins
USUAL_SCHOOL_YEARS = 12

Class = Annotated[int, Field(ge=1, le=15)]
# One class, or the lowest and the highest that it may be
Classes = Annotated[tuple[Class, ...], OneOrMany, Field(max_length=2)]


class SurveyLevels(Schema):
    """What sets a survey's levels apart from ISCED's. The file's heading explains each key."""

    primary_ends: Classes = ()
    secondary_ends: Classes = ()
    higher_includes_vocational: bool = False
    upper_secondary_from: Class | None = None
    school_systems: Reforms = ()
    unknown: Categories = EDUCATION


def _survey_key(key: str) -> str:
    if not (match := re.fullmatch(r"([A-Z]{3})\s*(\d{4})?", key.strip().upper())):
        raise ValueError("Write a three-letter country code, and perhaps a year, as in IND 1999")
    return " ".join(filter(None, match.groups()))


class _LevelsFile(Schema):
    surveys: dict[Annotated[str, AfterValidator(_survey_key)], SurveyLevels]


@dataclass(frozen=True)
class Ladder:
    """The classes of one cohort's school system, with DHS's levels laid over them."""

    system: SchoolSystem
    survey: SurveyLevels

    @property
    def primary_ends(self) -> tuple[int, ...]:
        """Return the classes at which DHS's primary level may end."""
        return self.survey.primary_ends or (self.system.primary,)

    @property
    def secondary_ends(self) -> tuple[int, ...]:
        """Return the classes at which DHS's secondary level may end."""
        return self.survey.secondary_ends or (self.system.years,)

    @property
    def higher_includes_school(self) -> bool:
        """Return whether DHS's "higher" holds people who went no further than ISCED 3."""
        begins_early = min(self.secondary_ends) < self.system.years
        return begins_early or self.survey.higher_includes_vocational

    def level(self, years: int) -> str:
        """Return the level reached with these completed years, upper secondary at most."""
        if years >= (self.survey.upper_secondary_from or self.system.years):
            return "upper_secondary"
        return self.system.level(years)

    def between(self, fewest: int, most: int) -> Levels:
        """Return the levels of people who completed from `fewest` to `most` years."""
        return in_order({self.level(years) for years in range(fewest, max(fewest, most) + 1)})


@dataclass(frozen=True)
class Ladders:
    """The ladder of any survey and cohort."""

    surveys: Mapping[str, SurveyLevels]
    reforms: Reforms  # the mapping's own, which win over the file's
    context: Context

    @classmethod
    def load(cls, reforms: Reforms, context: Context) -> "Ladders":
        """Read edupop's own file, with the work folder's entries on top."""
        surveys: dict[str, SurveyLevels] = {}
        for path in levels_files(context.workdir):
            surveys |= load(path, _LevelsFile).surveys
        return cls(surveys, reforms, context)

    def of(self, iso3: str, year: int, age: int) -> Ladder:
        """Return the ladder of those of this age in a country's survey of this year."""
        survey = self.surveys.get(iso3, SurveyLevels())
        # A survey that spans a new year goes by either.
        keys = (f"{iso3} {year + shift}" for shift in (0, -1, 1))
        if own := next(filter(None, map(self.surveys.get, keys)), None):
            survey = survey.model_copy(update={x: getattr(own, x) for x in own.model_fields_set})
        if self.reforms:
            own_system = {"school_systems": self.reforms, "upper_secondary_from": None}
            survey = survey.model_copy(update=own_system)
        schools, place = self.context.schools or SchoolSystems(), self.context.mapping_file
        return Ladder(schools.attended(iso3, year - age, survey.school_systems, place), survey)


def levels_files(workdir: Path) -> list[Path]:
    """Return edupop's own config/dhs_levels.yaml, then the work folder's."""
    return config_files(workdir, LEVELS_FILE)


@dataclass(frozen=True)
class Schooling:
    """A person's answers, each a standard code or UNKNOWN."""

    level: int  # the highest attended
    grade: int  # years completed at that level
    years: int  # years completed in all
    attainment: int


def checked_years(person: Schooling, ladder: Ladder) -> int:
    """Return the years completed in all: DHS's own figure, unless level and grade contradict it."""
    if person.grade == UNKNOWN or person.level not in (PRIMARY, SECONDARY, HIGHER):
        return person.years
    if person.level == PRIMARY:
        return person.grade
    system = ladder.system
    if person.level == SECONDARY:  # a long national primary cycle can take in ISCED 2
        ends, longest = ladder.primary_ends, max(ladder.secondary_ends) - min(ladder.primary_ends)
        possible = range(system.primary, system.primary + system.lower_secondary + 1)
    else:
        ends, longest, possible = ladder.secondary_ends, SCHOOL_ENDS[0] - 1, SCHOOL_ENDS
    before = person.years - person.grade
    counts_from_first_class = before == 0 and person.grade > longest
    if before in possible or min(ends) <= before <= max(ends) or counts_from_first_class:
        return person.years
    return min(ends) + person.grade


def allocate(person: Schooling, ladder: Ladder, post_secondary_years: int) -> Levels:
    """Return a person's level, or levels if in doubt. A level counts only once it is completed."""
    system, years = ladder.system, checked_years(person, ladder)
    if person.level == NONE:
        return ("no_education",)
    if person.level == HIGHER:
        has_graduated = years != UNKNOWN and (
            years - _school_years(person, years, ladder) >= post_secondary_years
        )
        return ("post_secondary",) if has_graduated else ("upper_secondary",)
    if person.level == PRIMARY:
        if years != UNKNOWN:
            return (system.level(min(years, system.years - 1)),)
        if person.attainment == COMPLETE_PRIMARY:
            return ladder.between(min(ladder.primary_ends), max(ladder.primary_ends))
        return ("incomplete_primary",)
    if person.level == SECONDARY:
        if years != UNKNOWN:
            return (ladder.level(max(years, min(ladder.primary_ends))),)
        if person.attainment == COMPLETE_SECONDARY:
            return ladder.between(min(ladder.secondary_ends), max(ladder.secondary_ends))
        return ("primary", "lower_secondary")  # an unknown grade of ISCED 2, or of ISCED 3
    return EDUCATION


def _school_years(person: Schooling, years: int, ladder: Ladder) -> int:
    """Return how many of the years of someone in "higher" came before post-secondary study.

    Where "higher" begins with class 11, its first two years are still school.
    """
    before = years - person.grade if 0 <= person.grade < years else min(ladder.secondary_ends)
    return max(before, min(ladder.system.years, USUAL_SCHOOL_YEARS))
