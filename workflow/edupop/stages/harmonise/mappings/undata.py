"""The mapping of a UNdata export of the Demographic Yearbook's attainment table."""

from typing import ClassVar

from edupop.foundations.config.values import Fraction
from edupop.foundations.dimensions import EDUCATION
from edupop.stages.harmonise.mappings.coded import CodedMapping


class UndataMapping(CodedMapping):
    layout: str = "undata"
    column: str = "Educational attainment"
    area: str = "Total"
    record_type: str | None = None  # by default a census before a survey, de jure before de facto
    tolerance: Fraction = 0.01  # by how much of their total the levels may miss it

    # A label may also end in "[ISCED 1997]". Those who began primary have no label of their own.
    DEFAULTS: ClassVar = {
        "No education": ("no_education",),
        "Pre-primary education (Level 0)": ("no_education",),
        "Primary education (Level 1)": ("incomplete_primary", "primary"),
        "Lower secondary education (Level 2)": ("lower_secondary",),
        "Upper secondary education (Level 3)": ("upper_secondary",),
        "Post-secondary education (Level 4)": ("post_secondary",),
        "First stage of tertiary education (Level 5)": ("post_secondary",),
        "Second stage of tertiary education (Level 6)": ("post_secondary",),
        **dict.fromkeys(("Other", "Unknown", "Not stated"), EDUCATION),
    }
