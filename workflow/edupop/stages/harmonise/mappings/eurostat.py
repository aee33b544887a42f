"""The mapping of a Eurostat table, as bulk TSV or SDMX-CSV."""

from typing import ClassVar

from pydantic import Field

from edupop.foundations.dimensions import EDUCATION
from edupop.stages.harmonise.mappings.coded import CodedMapping
from edupop.stages.harmonise.mappings.source import Kind


class EurostatMapping(CodedMapping):
    layout: str = "eurostat"
    kind: Kind = "survey"
    where: dict[str, str] = Field(default_factory=dict)  # the code to keep of other dimensions

    DEFAULTS: ClassVar = {
        "NED": ("no_education",),
        "ED0": ("no_education", "incomplete_primary"),
        "ED0-2": EDUCATION[:4],
        "ED1": ("primary",),
        "ED2": ("lower_secondary",),
        "ED3": ("upper_secondary",),
        "ED3_4": ("upper_secondary", "post_secondary"),
        **dict.fromkeys(("ED4", "ED5", "ED6", "ED7", "ED8", "ED5_6", "ED5-8"), ("post_secondary",)),
        **dict.fromkeys(("NRP", "UNK"), EDUCATION),
        # Sums and parts of the codes above, and children
        **dict.fromkeys(("ED3-8", "ED3_4GEN", "ED3_4VOC", "ED34_44", "ED35_45", "NAP"), ()),
    }
