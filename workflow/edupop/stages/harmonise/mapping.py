"""The mappings in config/isced/: the keys of any source, the built-in sources, and national tables.

docs/mappings.md explains each key.
"""

import codecs
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from edupop.foundations.config import AnyCase, Number, OneOrMany, RelativePath, Schema, load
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


def _as_texts(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else [] if value is None else value


def _spell_out_not_stated(value: Any) -> Any:
    is_not_stated = isinstance(value, str) and value.lower().replace(" ", "_") == "not_stated"
    return EDUCATION if is_not_stated else value


def _quoted_keys(value: Any) -> Any:
    if isinstance(value, dict) and any(key is None or isinstance(key, bool) for key in value):
        raise ValueError("Put quotes around labels such as No, Yes and Null")
    return value


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError("That is no encoding. Try cp1250, cp1251 or shift_jis") from None
    return codecs.lookup(name).name


def _separator(text: str) -> str:
    text = "\t" if text in ("tab", "\\t") else text
    if text != "spaces" and (len(text) != 1 or text in '"\r\n'):
        raise ValueError("Give one character, 'tab' or 'spaces'")
    return text


Texts = Annotated[tuple[str, ...], BeforeValidator(_as_texts)]
Levels = Annotated[Categories, BeforeValidator(_spell_out_not_stated)]
Sex = Annotated[Literal["female", "male", "both"], AnyCase]
SexOrIgnored = Annotated[Literal["female", "male", "both", "ignored"], AnyCase]
Labelled = BeforeValidator(_quoted_keys)


class Columns(Schema):
    """The columns that hold labels, and in a long table the one that holds the figures."""

    sex: str | None = None
    age: str | None = None
    education: str | None = None
    detail: str | None = None  # continues the education label, as 'Complete' does 'Primary'
    value: str | None = None


class TableKeys(Schema):
    """Where a table's figures stand, and what their labels mean."""

    columns: Columns = Columns()
    sex: Sex | None = None  # of a table that has only one
    age: str | None = None
    education: str | None = None
    split_headings: Annotated[str, Field(min_length=1)] | None = None

    categories: Annotated[dict[str, Levels], Labelled, Field(min_length=1)]
    total: Texts = ()
    ignored: Texts = ()
    not_counted: Texts = ()  # in the printed total, but not among the people to describe
    sexes: Annotated[dict[str, SexOrIgnored], Labelled] = Field(default_factory=dict)
    ages: Annotated[dict[str, str], Labelled] = Field(default_factory=dict)

    where: dict[str, Texts] = Field(default_factory=dict)
    without: dict[str, Texts] = Field(default_factory=dict)
    sum_over: Texts = ()
    parts: dict[str, Annotated[Literal["read", "ignored"], AnyCase]] = Field(default_factory=dict)

    unit: Annotated[Literal["persons", "thousands", "percent", "share"], AnyCase] = "persons"
    zero: Texts = ()
    suppressed: Texts = ()
    omitted: Annotated[Literal["error", "zero"], AnyCase] = "error"
    tolerance: Annotated[Number, Field(ge=0)] | None = None  # in the table's own unit

    sheet: Texts = ()
    separator: Annotated[str, AfterValidator(_separator)] | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    decimal_mark: Literal[".", ","] | None = None

    @property
    def column_names(self) -> list[str]:
        """Return every column that the mapping names."""
        named = [name for name in self.columns.model_dump().values() if name]
        return list(dict.fromkeys([*named, *self.where, *self.without, *self.sum_over]))

    @property
    def holds_shares(self) -> bool:
        """Return whether the figures are shares or percentages, rather than counts."""
        return self.unit in ("percent", "share")


class SecondTable(TableKeys):
    """Higher qualifications of the same people, not cross-classified with the first table."""

    files: Annotated[tuple[RelativePath, ...], OneOrMany] = ()  # among the mapping's own


class TableMapping(SourceMapping, TableKeys):
    take_from_highest: SecondTable | None = None
