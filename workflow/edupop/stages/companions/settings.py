"""The settings of the companion analyses. docs/companions.md explains each key."""

from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from edupop.foundations.config import AnyCase, Number, OneOrMany, Schema, Year
from edupop.stages.wpp import settings as wpp

Level = Literal["primary", "lower_secondary", "upper_secondary", "tertiary"]
LEVELS: tuple[Level, ...] = get_args(Level)
CYCLES = ("entry_age", *LEVELS[:-1])
USUAL_CYCLES = (6, 6, 3, 3)  # the entry age, and the years of each level below tertiary
RATIO_FILES = tuple(  # by sex and level, in the source `enrolment_ratios`
    tuple(f"se_{x}_{sex}.csv" for x in ("prm_enrr", "sec_enrr_lo", "sec_enrr_up", "ter_enrr"))
    for sex in ("fe", "ma")
)
MOST_RATIO = 5.0  # students per person of school age; more is a percentage
MOST_RUNS = 60  # of the long-range grid

# Model-labelled: the paper names its low-fertility regions, and lists no countries.
EARLY_AREAS = (
    *("Europe", "Northern America", "Australia/New Zealand", "JPN", "TUR", "CYP"),
    *("CHN", "HKG", "MAC", "MNG", "PRK", "VNM", "KHM", "LAO"),
)
EU15 = (
    *("AUT", "BEL", "DEU", "DNK", "ESP", "FIN", "FRA", "GBR"),
    *("GRC", "IRL", "ITA", "LUX", "NLD", "PRT", "SWE"),
)


def _distinct(values: tuple[float, ...]) -> tuple[float, ...]:
    if not values or len(set(values)) < len(values):
        raise ValueError("Give one or more numbers, each of them once")
    return values


def _per_person(ratio: float) -> float:
    if ratio > MOST_RATIO:
        raise ValueError("Give students per person, such as 0.95, and no percentage")
    return ratio


Distinct = AfterValidator(_distinct)
Areas = Annotated[tuple[str, ...], OneOrMany]
Tfr = Annotated[Number, Field(ge=0.1, le=12)]
GrossRatio = Annotated[Number, Field(ge=0), AfterValidator(_per_person)]
SchoolYears = Annotated[Number, Field(ge=1, le=9, multiple_of=1)]
TargetYear = Annotated[int, Field(ge=2010, le=2250)]
_Levels = Annotated[tuple[Annotated[Level, AnyCase], ...], OneOrMany, Field(min_length=1)]
_Cap = Annotated[Number, Field(ge=50, le=130)]


class SchoolAges(Schema):
    """The school system of some areas: the entry age, and the years of each level."""

    areas: Annotated[Areas, Field(min_length=1)] = ("World",)
    entry_age: SchoolYears
    primary: SchoolYears
    lower_secondary: SchoolYears
    upper_secondary: SchoolYears


class RatioChange(Schema):
    """A user's gross enrolment ratio in the base year, or targets for later years."""

    areas: Annotated[Areas, Field(min_length=1)] = ("World",)
    levels: _Levels = LEVELS
    sex: Annotated[Literal["female", "male", "both"], AnyCase] = "both"
    ratio: GrossRatio | None = None  # in the base year
    targets: dict[Year, GrossRatio] = Field(default_factory=dict)
    only_up: bool = False

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.ratio is None and not self.targets:
            raise ValueError("Give the base year's 'ratio', or 'targets' by year, or both")
        return self


class EnrolmentSettings(Schema):
    source: Annotated[Literal["auto", "unesco", "attainment"], AnyCase] = "auto"
    school_ages: Annotated[tuple[SchoolAges, ...], OneOrMany] = ()
    ratios: Annotated[tuple[RatioChange, ...], OneOrMany] = ()
    follow_attainment: bool = True


class StabilisationSettings(Schema):
    # The range of national TFRs in WPP 2010's estimates for 1950-2010.
    lowest_tfr: Annotated[Number, Field(ge=0, le=12)] = 0.8
    highest_tfr: Tfr = 9.2

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.lowest_tfr >= self.highest_tfr:
            raise ValueError("'lowest_tfr' must be below 'highest_tfr'")
        return self


class LongRangeSettings(Schema):
    # Basten, Lutz and Scherbov (2013), section 3.
    tfr_targets: Annotated[tuple[Tfr, ...], OneOrMany, Distinct] = tuple(
        x / 4 for x in range(3, 11)
    )
    e0_caps: Annotated[tuple[_Cap, ...], OneOrMany, Distinct] = (90.0, 100.0, 120.0)
    e0_gain_per_year: Annotated[Number, Field(ge=0, le=1)] = 0.2
    target_year: TargetYear = 2050
    early_target_year: TargetYear = 2030
    early_areas: Areas = EARLY_AREAS
    migration: bool = True
    # Lutz, O'Neill and Scherbov (2003).
    postponement_areas: Annotated[Areas, Field(min_length=1)] = EU15
    depressed_tfr: Tfr = 1.5
    undelayed_tfr: Tfr = 1.8

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if len(self.tfr_targets) * len(self.e0_caps) > MOST_RUNS:
            raise ValueError(f"'tfr_targets' times 'e0_caps' may make at most {MOST_RUNS} runs")
        if self.depressed_tfr >= self.undelayed_tfr:
            raise ValueError("'depressed_tfr' must be below 'undelayed_tfr'")
        return self


class Keys(wpp.Keys):
    """The keys of an edition's settings that this stage reads."""

    enrolment: EnrolmentSettings = Field(default_factory=EnrolmentSettings)
    stabilisation: StabilisationSettings = Field(default_factory=StabilisationSettings)
    long_range: LongRangeSettings = Field(default_factory=LongRangeSettings)
