"""The `wpp` section of an edition's settings."""

from typing import Annotated, Literal

from edupop.settings.values import (
    AnyCase,
)
from edupop.settings.yaml_file import Schema


class WppSettings(Schema):
    source: str
    layout: Annotated[Literal["r_package", "extract"], AnyCase]
