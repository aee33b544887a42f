"""The settings of the indicators. docs/tables.md explains each key."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from edupop.foundations.config import AnyCase, Fraction, Number, OneOrMany, Schema
from edupop.foundations.dimensions import AGES
from edupop.stages.harmonise import settings as harmonise
from edupop.stages.indicators.schooling import ASSUMED_DURATIONS, POST_SECONDARY_YEARS
from edupop.stages.wpp import settings as wpp


def _by_age_group(profile: dict[int, float]) -> dict[int, float]:
    if odd := [age for age in profile if age not in AGES]:
        raise ValueError(f"{odd[0]} does not start an age group. Use 0, 5, ... 100")
    return profile


def profile_by_age(profile: dict[int, float]) -> list[float]:
    """Return a value for each age group: that of the last age given, or 0 below the first."""
    starts = (max((x for x in profile if x <= age), default=-1) for age in AGES)
    return [profile.get(start, 0.0) for start in starts]


Duration = Annotated[Number, Field(ge=1, le=12)]
_Cycles = Annotated[tuple[Duration, ...], Field(min_length=3, max_length=3)]
Rates = Annotated[dict[int, Fraction], Field(min_length=1), AfterValidator(_by_age_group)]
Amounts = Annotated[dict[int, Annotated[Number, Field(ge=0)]], AfterValidator(_by_age_group)]


class Participation(Schema):
    female: Rates
    male: Rates


class AgeProfiles(Schema):
    participation: Participation | None = None
    labour_income: Amounts | None = None
    consumption: Amounts | None = None

    @model_validator(mode="after")
    def _can_be_scaled(self) -> Self:
        given = [x for x in (self.labour_income, self.consumption) if x is not None]
        if len(given) == 1:
            raise ValueError("Give both labour_income and consumption")
        if not all(any(profile_by_age(x)[AGES.index(30) : AGES.index(50)]) for x in given):
            raise ValueError("labour_income and consumption must be above 0 at ages 30-49")
        return self


class IndicatorSettings(Schema):
    # None means the groups of the region files, and those that the work folder's groups.yaml adds.
    groups: Annotated[tuple[str, ...], OneOrMany] | None = None
    school_durations: Annotated[Literal["auto", "unesco", "assumed"], AnyCase] = "auto"
    assumed_durations: _Cycles = ASSUMED_DURATIONS
    post_secondary_years: Duration = POST_SECONDARY_YEARS
    # As in Sanderson and Scherbov (2007, 2014).
    pension_age: Annotated[Number, Field(ge=40, le=90)] = 65.0
    voting_age: Annotated[Number, Field(ge=0, le=30)] = 18.0
    age_profiles: AgeProfiles = Field(default_factory=AgeProfiles)


class Keys(harmonise.Keys, wpp.Keys):
    """The keys of an edition's settings that this stage reads."""

    indicators: IndicatorSettings = Field(default_factory=IndicatorSettings)
