"""The colour of each level of education, in the report and in plots.

They run from dark red through light to dark blue, so hue or lightness tells any two apart under
the common kinds of colour blindness.
"""

from edupop.foundations.dimensions import POPULATION_EDUCATION

_COLOURS = ("#cfd2d6", "#8f0f26", "#e0603a", "#f6bd60", "#8ec4e0", "#3d86bf", "#172f66")
LEVEL_COLOURS = dict(zip(POPULATION_EDUCATION, _COLOURS, strict=True))
