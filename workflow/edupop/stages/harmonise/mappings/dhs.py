"""The mapping of DHS recode files."""

from typing import Annotated, Literal

from pydantic import Field

from edupop.foundations.config.values import AnyCase
from edupop.stages.harmonise.mappings.coded import CodedMapping
from edupop.stages.harmonise.mappings.isced import Categories
from edupop.stages.harmonise.mappings.school_systems import Reforms, covers_every_cohort
from edupop.stages.harmonise.mappings.source import Kind


class DhsMapping(CodedMapping):
    """`categories` and `ignored` hold codes of the highest level attended (hv106, v106, mv106)."""

    layout: str = "dhs"
    kind: Kind = "survey"
    residents: Annotated[Literal["de_facto", "de_jure"], AnyCase] = "de_facto"
    school_systems: Reforms = ()
    post_secondary_years: Annotated[int, Field(ge=1, le=6)] = 2  # of the shortest programme
    # A country's own variables, and the codes in them that settle the level, as for Koranic schools
    country_codes: dict[str, dict[str, Categories]] = Field(default_factory=dict)

    @property
    def needs_school_systems(self) -> bool:
        if self.synthetic and self.country is None:
            return False  # of no country, so UNESCO has no system for it
        return not covers_every_cohort(self.school_systems)
