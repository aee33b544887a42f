"""The choice of education sources. config/defaults.yaml explains each key."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from edupop.foundations.config import AnyCase, Names, OneOrMany, Schema, Timing
from edupop.pipeline.settings import CommonKeys
from edupop.stages.harmonise.mapping import POOLED, RANKED, Kind


class RankingSettings(Schema):
    """How `ranked` chooses each country's best single source."""

    sources: Names
    last: Names
    within_years: Annotated[int, Field(ge=0)]
    by: Annotated[tuple[Annotated[Literal["kind", "distance", "detail"], AnyCase], ...], OneOrMany]
    kinds: Annotated[tuple[Kind, ...], OneOrMany]
    through_table7: Names = ()


class PoolingSettings(Schema):
    """The sources of the pooled estimate: `sources` and `also`, less `without`."""

    sources: Names = ()
    also: Names = ()
    without: Names = ()


class SourceChoice(Schema):
    """The keys that say which sources a country takes."""

    education_sources: Annotated[Names, Field(min_length=1)]
    ranking: RankingSettings
    pooling: PoolingSettings = PoolingSettings()

    @staticmethod
    def of(settings: Mapping[str, Any]) -> "SourceChoice":
        """Return these keys of an edition's settings."""
        return SourceChoice(**{key: settings[key] for key in SourceChoice.model_fields})

    @property
    def pooled(self) -> list[str]:
        """Return the sources in the pool, or none if `education_sources` does not name it."""
        names = (*self.pooling.sources, *self.pooling.also) * (POOLED in self.education_sources)
        return [name for name in dict.fromkeys(names) if name not in self.pooling.without]

    @property
    def sources_in_use(self) -> list[str]:
        """Return `education_sources`, with `ranked` and `pooled` spelled out."""
        lists = {RANKED: self.ranking.sources, POOLED: self.pooled}
        return [name for entry in self.education_sources for name in lists.get(entry, [entry])]


class Keys(CommonKeys, SourceChoice):
    """The keys of an edition's settings that this stage reads."""

    education_donors: Names
    completion_timing: Timing
