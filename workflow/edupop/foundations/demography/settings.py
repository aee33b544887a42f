"""The parameters of mortality by education (KC et al. 2013, 3.3 and 4.6)."""

from typing import Annotated

from pydantic import Field

from edupop.foundations.config.values import ByLevel, Number, Ratio, Years
from edupop.foundations.config.yaml_file import Schema


class SexGaps(Schema):
    female: Years
    male: Years


class MortalitySettings(Schema):
    e15_gap: SexGaps
    e15_gap_steps: Annotated[
        tuple[Annotated[Number, Field(gt=0)], ...], Field(min_length=5, max_length=5)
    ]
    child_ratios: Annotated[tuple[Ratio, ...], ByLevel]
