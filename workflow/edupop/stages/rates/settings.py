"""The settings of the rates by education. config/defaults.yaml explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from edupop.foundations.config import AnyCase, ByLevel, Number, Schema, Shift
from edupop.pipeline.settings import CommonKeys


class GompertzSettings(Schema):
    """How the age pattern of fertility differs by education (KC et al. 2008)."""

    alpha_shifts: Annotated[tuple[Shift, ...], ByLevel]
    beta_exponent: Annotated[Number, Field(ge=-1, le=1)]


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    gompertz: GompertzSettings
    migrants_education: Annotated[Literal["own", "origin"], AnyCase]
