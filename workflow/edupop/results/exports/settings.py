"""The settings of the exports. docs/exports.md explains each key."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from edupop.foundations.config.values import AnyCase, OneOrMany
from edupop.foundations.config.yaml_file import Schema

Format = Literal["excel", "wcde", "iamc", "datapackage"]
_Formats = Annotated[tuple[Annotated[Format, AnyCase], ...], OneOrMany, Field(min_length=1)]


class ExportSettings(Schema):
    formats: _Formats = get_args(Format)
    annual: bool = False
