"""The mapping of the UNESCO Institute for Statistics' attainment series."""

from typing import Annotated

from pydantic import Field

from edupop.stages.harmonise.mappings.source import Kind, SourceMapping


class UisMapping(SourceMapping):
    """The series are in ISCED already, so there are no labels to map."""

    layout: str = "uis"
    kind: Kind = "compilation"
    # How many of the five cumulative series a country, year and sex must have
    fewest_thresholds: Annotated[int, Field(ge=1, le=5)] = 3
