"""The settings of the assumptions. config/defaults.yaml explains each key."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from edupop.foundations.area_names import AreaNames
from edupop.foundations.config import (
    AnyCase,
    ByLevel,
    Fraction,
    Number,
    OneOrMany,
    Ratio,
    RelativePath,
    Schema,
    Year,
    load,
)
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT, config_file
from edupop.pipeline.settings import CommonKeys

FILE = "migration_step_down.yaml"
Factor = Annotated[Number, Field(ge=0, le=10)]


class FertilitySettings(Schema):
    ratio_convergence: Annotated[Literal["inferred", "literal"], AnyCase]
    target_ratios: Annotated[tuple[Ratio, ...], ByLevel]
    converged_at_tfr: Annotated[Number, Field(gt=0, le=10)]
    dhs_differentials: Annotated[tuple[RelativePath, ...], OneOrMany] = ()


class AgeSchedule(Schema):
    """The parameters of the Rogers-Castro curve of migration by age."""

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
    flows: Annotated[Literal["inferred", "printed"], AnyCase] = "inferred"


class EducationSettings(Schema):
    sex_gap_closes_by: Year
    primary_by_age_15_from: Year


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    education: EducationSettings
    fertility: FertilitySettings
    migration: MigrationSettings


class StepDown(Schema):
    """The factors by which the published run lowers Table 6's rates, which the report omits.

    Each country has one for 2010-2015, and one for all later periods.
    """

    emigration: dict[str, tuple[Factor, Factor]] = Field(default_factory=dict)
    immigration: dict[str, tuple[Factor, Factor]] = Field(default_factory=dict)


def load_step_down(workdir: Path, areas: AreaNames) -> StepDown:
    """Read the work folder's config/migration_step_down.yaml, or else edupop's own."""
    path = config_file(workdir, FILE)
    written = load(path, StepDown)
    if written == load(PROJECT / "config" / FILE, StepDown):  # an edition may lack some countries
        return written
    by_code: dict[str, dict[str, tuple[float, float]]] = {}
    for flow, countries in written:
        found = by_code.setdefault(flow, {})
        for name, factors in countries.items():
            iso3 = areas.countries.require(name, f"{path}: '{flow}'")
            if found.setdefault(iso3, factors) != factors:
                raise EdupopError(f"{path}: '{flow}' gives {iso3} twice. Keep one.")
    return StepDown(**by_code)
