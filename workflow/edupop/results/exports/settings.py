"""The settings of the exports. docs/exports.md explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from edupop.foundations.config.values import AnyCase, OneOrMany
from edupop.foundations.config.yaml_file import Schema

Format = Literal["excel", "wcde", "iamc", "datapackage"]


class ExportSettings(Schema):
    formats: Annotated[tuple[Annotated[Format, AnyCase], ...], OneOrMany, Field(min_length=1)] = (
        "excel",
        "wcde",
        "iamc",
        "datapackage",
    )
    annual: bool = False
