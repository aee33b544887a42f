"""The settings of the base year, and config/pooling.yaml with the pooled estimator's parameters.

Sizes are standard deviations in probits. docs/base-year.md explains each parameter.
"""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from edupop.foundations.config import Fraction, Number, Schema, Shift, load
from edupop.foundations.demography.differential_mortality import MortalitySettings
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import config_file
from edupop.pipeline.settings import CommonKeys
from edupop.stages.harmonise.mapping import KINDS

FILE = "pooling.yaml"
Size = Annotated[Number, Field(ge=0, le=10)]
Positive = Annotated[Number, Field(ge=0.001, le=100)]
ByThreshold = Field(min_length=5, max_length=5)


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    mortality: MortalitySettings


class SourceError(Schema):
    """How far one source is off in one country."""

    level: Size  # in all its figures
    slope: Size  # for each ten years of birth cohort
    survey: Size  # in all the figures of one year
    noise: Positive  # in one figure


class SharedErrors(Schema):
    """The errors that any source may have besides its own."""

    repeated: Size  # common to the sources that repeat censuses
    mapping: Size  # common to all but censuses and the Centre's tables, in placing national levels
    drift: Size  # for each ten years between the source and the base year
    gain: Size  # the mean rise in a cohort's probits for each ten years, as adults learn on
    trend: Size  # of a country's own such rise
    sex: Size  # of the gap between the sexes, as a part of `level`
    split: Size  # of the division of a label that straddles a threshold
    young: Size  # in a figure under age 25
    young_repeated: Size  # the same, in a source that repeats censuses
    old: Size  # in a figure, for each ten years of age past 60


class Smoothness(Schema):
    """How far a country's curve lies from its neighbours'."""

    level: Positive
    slope: Size  # for each ten years of birth cohort
    bend: Size
    bend_years: Positive  # the span of cohorts over which a bend holds
    cohort: Positive  # in a single cohort
    sex: Positive  # of the gap between the sexes, as a part of all these
    timing: Positive  # of how much schooling is done by ages 15-29
    across_levels: Annotated[Number, Field(ge=0, le=0.99)]  # the correlation of next thresholds


class Bias(Schema):
    """How a source departs from censuses in all countries, at each of the five thresholds."""

    shift: Annotated[tuple[Shift, ...], ByThreshold]  # where no label straddles the threshold
    # For a label of several levels, such as primary+lower_secondary: the part with at least each
    above: dict[str, Annotated[tuple[Fraction, ...], ByThreshold]]


class Parameters(Schema):
    """All of config/pooling.yaml."""

    smoothness: Smoothness
    shared_errors: SharedErrors
    errors: dict[str, SourceError]  # by the name of a source, or else by its kind
    biases: dict[str, Bias]  # by the name of a source


def load_parameters(workdir: Path) -> Parameters:
    """Read config/pooling.yaml, and check that it has errors for every kind of source."""
    parameters = load(path := config_file(workdir, FILE), Parameters)
    for kind in KINDS:
        if kind not in parameters.errors:
            raise EdupopError(f"{path}: 'errors' has no entry for the kind {kind!r}.")
    return parameters
