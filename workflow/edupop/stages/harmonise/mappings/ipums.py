"""The mapping of an IPUMS extract."""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from edupop.foundations.config.values import AnyCase
from edupop.foundations.config.yaml_file import Schema
from edupop.foundations.dimensions import EDUCATION
from edupop.stages.harmonise.mappings.source import CodedMapping

DETAILED_ATTAINMENT = ("EDATTAIND", "EDATTAND")


class IpumsVariables(Schema):
    """Names that take the place of those of IPUMS-International."""

    education: str | None = None
    age: str | None = None
    sex: str | None = None
    weight: str | None = None
    country: str | None = None
    year: str | None = None


class IpumsMapping(CodedMapping):
    layout: str = "ipums"
    variables: IpumsVariables = IpumsVariables()
    # For an extract with no sex variable
    sex: Annotated[Literal["female", "male", "both"], AnyCase] | None = None
    top_age: Annotated[int, Field(ge=15, le=120)] | None = None  # the age that means "or older"

    DEFAULTS: ClassVar = {
        "000": EDUCATION,  # not in universe: adults who were not asked
        "100": ("no_education", "incomplete_primary"),
        "110": ("no_education",),
        "120": ("incomplete_primary",),
        "130": ("incomplete_primary", "primary"),  # four years complete primary in some systems
        **dict.fromkeys(("211", "212"), ("primary",)),
        **dict.fromkeys(("221", "222"), ("lower_secondary",)),
        **dict.fromkeys(("311", "312", "321"), ("upper_secondary",)),
        "320": ("upper_secondary", "post_secondary"),
        **dict.fromkeys(("322", "400"), ("post_secondary",)),
        "999": EDUCATION,
    }

    @property
    def default_categories(self) -> Mapping[str, tuple[str, ...]]:
        """Return the levels of EDATTAIND's codes, or none if another variable is read."""
        name = self.variables.education
        return self.DEFAULTS if name is None or name.upper() in DETAILED_ATTAINMENT else {}
