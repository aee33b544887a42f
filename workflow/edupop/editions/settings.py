"""The settings of an edition. config/defaults.yaml explains each key and gives its source."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from edupop.settings.companions import EnrolmentSettings, LongRangeSettings, StabilisationSettings
from edupop.settings.indicators import ExportSettings, IndicatorSettings
from edupop.settings.mappings.source import Kind
from edupop.settings.probabilistic import ProbabilisticSettings
from edupop.settings.values import (
    AnyCase,
    ByLevel,
    Checksum,
    Fraction,
    Names,
    Number,
    OneOrMany,
    Ratio,
    RelativePath,
    Shift,
    Timing,
    Year,
    Years,
)
from edupop.settings.wpp import WppSettings
from edupop.settings.yaml_file import Schema

Target = Literal[
    "comparison",
    "reconstruction",
    "exports",
    "probabilistic",
    "enrolment",
    "stabilisation",
    "long_range",
]


class ModelSettings(Schema):
    fertility: Annotated[Literal["table3", "analogue", "un"], AnyCase]
    mortality: Annotated[Literal["table5", "convergence", "un"], AnyCase]
    migration: Annotated[Literal["table6", "un"], AnyCase]
    education: Annotated[Literal["table7", "trend"], AnyCase]
    expert_judgments: RelativePath | None

    @model_validator(mode="after")
    def _judgments_are_used(self) -> Self:
        if (
            self.expert_judgments
            and self.fertility != "analogue"
            and self.mortality != "convergence"
        ):
            raise ValueError("'expert_judgments' needs the model analogue or convergence")
        return self

    def chosen(self) -> dict[str, str]:
        """The kinds of assumption that do not come from the report's tables."""
        kinds = self.model_dump(exclude={"expert_judgments"})
        return {kind: model for kind, model in kinds.items() if not model.startswith("table")}


class FertilitySettings(Schema):
    ratio_convergence: Annotated[Literal["inferred", "literal"], AnyCase]
    target_ratios: Annotated[tuple[Ratio, ...], ByLevel]
    converged_at_tfr: Annotated[Number, Field(gt=0, le=10)]
    dhs_differentials: Annotated[tuple[RelativePath, ...], OneOrMany] = ()


class GompertzSettings(Schema):
    alpha_shifts: Annotated[tuple[Shift, ...], ByLevel]
    beta_exponent: Annotated[Number, Field(ge=-1, le=1)]


class SexGaps(Schema):
    female: Years
    male: Years


class MortalitySettings(Schema):
    e15_gap: SexGaps
    e15_gap_steps: Annotated[
        tuple[Annotated[Number, Field(gt=0)], ...], Field(min_length=5, max_length=5)
    ]
    child_ratios: Annotated[tuple[Ratio, ...], ByLevel]


class AgeSchedule(Schema):
    child_level: Fraction
    child_decline: Fraction
    labour_level: Fraction
    labour_decline: Fraction
    labour_rise: Fraction
    labour_age: Annotated[Number, Field(ge=0, le=100)]
    constant: Annotated[Number, Field(gt=0, le=1)]


class MigrationSettings(Schema):
    scale: Annotated[Number, Field(ge=0, le=10)]
    constant_until: Annotated[Year, Field(le=2095)]
    age_schedule: AgeSchedule


class EducationSettings(Schema):
    sex_gap_closes_by: Year
    primary_by_age_15_from: Year


class RankingSettings(Schema):
    sources: Names
    last: Names
    within_years: Annotated[int, Field(ge=0)]
    by: Annotated[tuple[Annotated[Literal["kind", "distance", "detail"], AnyCase], ...], OneOrMany]
    kinds: Annotated[tuple[Kind, ...], OneOrMany]


class Settings(Schema):
    description: Annotated[str, Field(max_length=2000), BeforeValidator(lambda x: x or "")] = ""
    base_year: Annotated[int, Field(ge=2010, le=2050, multiple_of=5)]
    wpp: WppSettings
    education_sources: Annotated[Names, Field(min_length=1)]
    ranking: RankingSettings
    education_donors: Names
    completion_timing: Timing
    models: ModelSettings
    education: EducationSettings
    fertility: FertilitySettings
    gompertz: GompertzSettings
    mortality: MortalitySettings
    migration: MigrationSettings
    migrants_education: Annotated[Literal["own", "origin"], AnyCase]
    scenarios: Annotated[Names, Field(min_length=1)]
    targets: Annotated[tuple[Annotated[Target, AnyCase], ...], OneOrMany]
    checksums: dict[str, Checksum]
    indicators: IndicatorSettings = Field(default_factory=IndicatorSettings)
    exports: ExportSettings = Field(default_factory=ExportSettings)
    probabilistic: ProbabilisticSettings = Field(default_factory=ProbabilisticSettings)
    enrolment: EnrolmentSettings = Field(default_factory=EnrolmentSettings)
    stabilisation: StabilisationSettings = Field(default_factory=StabilisationSettings)
    long_range: LongRangeSettings = Field(default_factory=LongRangeSettings)
