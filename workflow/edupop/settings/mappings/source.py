"""The keys that every mapping has, whatever the layout of its files."""

from typing import Annotated, Literal

from pydantic import Field

from edupop.settings.values import AnyCase, OneOrMany, RelativePath
from edupop.settings.yaml_file import Schema

Kind = Annotated[
    Literal["census", "register", "survey", "reconstruction", "compilation", "model"], AnyCase
]


class SourceMapping(Schema):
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

    @property
    def needs_school_systems(self) -> bool:
        """Whether the reader turns years of schooling into levels."""
        return False
