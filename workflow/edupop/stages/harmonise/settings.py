"""The choice of education sources. config/defaults.yaml explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from edupop.foundations.config.values import AnyCase, Names, OneOrMany, Timing
from edupop.foundations.config.yaml_file import Schema
from edupop.pipeline.settings import CommonKeys
from edupop.stages.harmonise.mappings.source import Kind


class RankingSettings(Schema):
    sources: Names
    last: Names
    within_years: Annotated[int, Field(ge=0)]
    by: Annotated[tuple[Annotated[Literal["kind", "distance", "detail"], AnyCase], ...], OneOrMany]
    kinds: Annotated[tuple[Kind, ...], OneOrMany]


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    education_sources: Annotated[Names, Field(min_length=1)]
    ranking: RankingSettings
    education_donors: Names
    completion_timing: Timing
