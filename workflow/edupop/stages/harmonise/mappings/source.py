"""The keys that every mapping has, whatever the layout of its files, and the built-in sources."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, ClassVar, Literal, get_args

from pydantic import AfterValidator, Field

from edupop.foundations.config import AnyCase, OneOrMany, RelativePath, Schema, load
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import suggest
from edupop.foundations.folders import config_file
from edupop.pipeline.source_files import UNSTATED, Terms


def _category(name: str) -> str:
    if name.lower() not in EDUCATION:
        raise ValueError(f"That is no category. {suggest(name, EDUCATION)}".rstrip("."))
    return name.lower()


Categories = Annotated[
    tuple[Annotated[str, AfterValidator(_category)], ...], OneOrMany, Field(min_length=1)
]


class IscedMapping(Schema):
    """The levels that each label of a built-in source stands for."""

    categories: dict[str, Categories]
    ignored: tuple[str, ...] = ()


def load_mapping(workdir: Path, source: str) -> IscedMapping:
    """Read config/isced/<source>.yaml for a built-in source, which has labels and no layout."""
    return load(config_file(workdir, f"isced/{source}.yaml"), IscedMapping)


TABLE7, BLEND, WIC2018 = "kc2013_table7", "table7_barro_lee", "wic2018"
ESTIMATES = "edupop_estimates"
PROFILE_SOURCE = "barro_lee"  # whose differences by sex and age BLEND lays over Table 7
RANKED = "ranked"  # in `education_sources`, the best of `ranking.sources`
POOLED = "pooled"  # in `education_sources`, the estimate from all sources of `pooling`
OBSERVED_KINDS = ("census", "register", "survey")
SCHOOL_FILES = ("se_prm_durs.csv", "se_sec_durs_lo.csv", "se_sec_durs_up.csv", "se_prm_ages.csv")
_Kind = Literal["census", "register", "survey", "reconstruction", "compilation", "model"]
Kind = Annotated[_Kind, AnyCase]
KINDS = get_args(_Kind)


class SourceMapping(Schema):
    """What config/isced/<source>.yaml says of any source. docs/mappings.md explains each key."""

    layout: Annotated[str, AnyCase] = "table"
    kind: Kind = "census"
    description: Annotated[str, Field(max_length=2000)] = ""
    files: Annotated[tuple[RelativePath, ...], OneOrMany] = ()  # under raw/
    # Where the files do not say, these supply it. Where they hold several, these choose.
    country: str | None = None
    year: Annotated[int, Field(ge=1900, le=2100)] | None = None
    donor: str | None = None  # the source that lends missing detail
    donor_country: str | None = None
    synthetic: bool = False  # invented figures, or a model dataset
    terms: Terms = UNSTATED  # of files that config/sources.yaml does not list

    @property
    def needs_school_systems(self) -> bool:
        """Return whether the reader needs UNESCO's series to turn years of school into levels."""
        return False


Codes = Annotated[tuple[str, ...], OneOrMany]


class CodedMapping(SourceMapping):
    """A layout with standard labels. `categories` and `ignored` add to and override `DEFAULTS`."""

    categories: dict[str, Categories] = Field(default_factory=dict)
    ignored: Codes = ()

    DEFAULTS: ClassVar[Mapping[str, tuple[str, ...]]] = {}  # no levels: ignored

    @property
    def default_categories(self) -> Mapping[str, tuple[str, ...]]:
        """Return the levels of each of the layout's standard labels."""
        return self.DEFAULTS


BUILT_IN = {
    TABLE7: SourceMapping(kind="model"),
    BLEND: SourceMapping(kind="model"),
    ESTIMATES: SourceMapping(kind="model", files=("estimates/education_2010.csv",)),
    WIC2018: SourceMapping(kind="reconstruction", files=("wic2018/past_epop.rda",)),
}


def donors_of(name: str, mapping: SourceMapping, donors: Sequence[str]) -> list[str]:
    """Return a source's donors, best first. A source among `donors` takes only those after it."""
    itself = [n for n, x in enumerate(donors) if name in (x, x == BLEND and PROFILE_SOURCE)]
    return [*filter(None, [mapping.donor]), *donors[max(itself, default=-1) + 1 :], TABLE7]
