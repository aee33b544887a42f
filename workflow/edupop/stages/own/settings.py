"""The keys that name a user's own figures. docs/own-figures.md explains them."""

from typing import Annotated

from edupop.foundations.config import Names, OneOrMany, RelativePath
from edupop.stages.harmonise import settings as harmonise


class Keys(harmonise.Keys):
    """The keys of an edition's settings that this stage reads."""

    own_figures: Annotated[tuple[RelativePath, ...], OneOrMany] = ()  # tables under raw/
    population_sources: Names = ()  # education sources whose counts are the base population too
