"""The settings of the probabilistic projections. docs/probabilistic.md explains each key.

"Lutz 2001" is Lutz, Sanderson and Scherbov (2001), Nature 412:543-545, with its supplement.
"""

from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from edupop.foundations.config import (
    NAME_RULE,
    AnyCase,
    Fraction,
    Number,
    OneOrMany,
    Schema,
    is_name,
)
from edupop.stages.indicators import settings as indicators

Indicator = Literal[
    "population",
    "tfr",
    "e0",
    "share_25plus_no_education",
    "share_25plus_incomplete_primary",
    "share_25plus_primary",
    "share_25plus_lower_secondary",
    "share_25plus_upper_secondary",
    "share_25plus_post_secondary",
    "mean_years_schooling_25plus",
    "median_age",
    "share_60plus",
    "old_age_dependency_ratio",
    "old_age_threshold",
    "prospective_proportion_old",
    "prospective_old_age_dependency_ratio",
    "prospective_median_age",
    "average_remaining_years",
]
INDICATORS: tuple[str, ...] = get_args(Indicator)
QUANTILES = (0.025, 0.1, 0.5, 0.9, 0.975)  # always given
GROWTH_EVENTS = ("growth_slows", "growth_ends", "peak")
MOST_BATCHES = 1000
EXACT_DRAWS = 1000  # the first so many draws, and any published one, are never condensed


def _not_yes_or_no(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("Give a whole number")
    return value


Count = Annotated[int, BeforeValidator(_not_yes_or_no)]
Children = Annotated[Number, Field(ge=0, le=3)]
Quantiles = Annotated[
    tuple[Annotated[Number, Field(gt=0, lt=1)], ...],
    Field(max_length=20),
    AfterValidator(lambda chosen: tuple(sorted({*chosen, *QUANTILES}))),
]


class Ranges(Schema):
    """Half the width of the interval that holds `coverage` of the draws."""

    coverage: Annotated[Number, Field(ge=0.5, le=0.999)] = 0.8  # Lutz 2001
    scale: Annotated[Number, Field(ge=0, le=3)] = 1.0  # of them all. At 0, nothing is uncertain
    low_tfr: Children = 0.5  # up to a TFR of 2, Lutz 2001
    high_tfr: Children = 1.0  # from a TFR of 3, Lutz 2001
    e0_gain: Annotated[Number, Field(ge=0, le=5)] = 2.0  # years a decade, Lutz 2001
    # The rest are edupop's own.
    base_tfr: Children = 0.1  # where a region has no figure of its own
    migration: Annotated[Number, Field(ge=0, le=1)] = 0.4  # logarithm of a factor on each flow
    education_gain: Annotated[Number, Field(ge=0, le=1)] = 0.15  # log odds a decade


class Correlations(Schema):
    """The correlations of any two regions' shocks, and that of TFR with e0 within a region."""

    fertility: Fraction = 0.7  # Lutz 2001
    mortality: Fraction = 0.9  # Lutz 2001
    migration: Fraction = 0.0  # edupop's own, as are the next two
    education: Fraction = 0.5
    base_fertility: Fraction = 0.0
    tfr_with_e0: Annotated[Number, Field(ge=-1, le=1)] = 0.0  # within a region, Lutz 2001


class Threshold(Schema):
    """A milestone: the date at which an indicator first passes a value."""

    indicator: Annotated[Indicator, AnyCase] = "population"
    above: Number | None = None
    below: Number | None = None
    areas: Annotated[tuple[str, ...], OneOrMany] = ()  # none: every area

    @model_validator(mode="after")
    def _has_one_side(self) -> Self:
        if (self.above is None) == (self.below is None):
            raise ValueError("Give either 'above' or 'below'")
        return self


_THRESHOLDS = {
    **{f"passes_{n}_billion": Threshold(above=n * 1e9, areas=("World",)) for n in (8, 9, 10)},
    "one_third_aged_60plus": Threshold(indicator="share_60plus", above=1 / 3),
}


class DrawSettings(Schema):
    """All that a draw depends on, besides its number and the regions."""

    scenario: Annotated[str, AnyCase] = "medium"
    seed: Annotated[Count, Field(ge=0)] = 1
    errors: Annotated[Literal["calibrated", "papers"], AnyCase] = "calibrated"
    base_error: bool | None = True  # empty: with calibrated errors, and not with the papers'
    process: Annotated[Literal["moving_average", "random_lines"], AnyCase] = "moving_average"
    terms: Annotated[Count, Field(ge=1, le=200)] = 31  # Lutz 2001
    start: Annotated[Literal["observed", "full_variance"], AnyCase] = "observed"
    base_tfr_fades_in: Annotated[Count, Field(ge=5, le=1000)] = 30  # years, edupop's own
    ranges: Ranges = Field(default_factory=Ranges)
    correlations: Correlations = Field(default_factory=Correlations)

    @property
    def is_calibrated(self) -> bool:
        """Whether countries have errors of their own, on top of the papers' ranges."""
        return self.errors == "calibrated"

    @property
    def has_base_error(self) -> bool:
        """Whether the base population and its education differ from draw to draw."""
        return self.is_calibrated if self.base_error is None else self.base_error


class ProbabilisticSettings(DrawSettings):
    """The setting `probabilistic`: the draws, how many to make, and how to sum them up."""

    draws: Annotated[Count, Field(ge=1, le=10_000)] = 1000
    batch_size: Annotated[Count, Field(ge=1, le=1000)] = 500
    published_draws: Annotated[Count, Field(ge=1, le=10_000)] = 1000
    quantiles: Quantiles = (0.025, 0.05, 0.1, 0.2, 0.5, 0.8, 0.9, 0.95, 0.975)
    thresholds: Annotated[dict[str, Threshold], Field(max_length=20)] = _THRESHOLDS
    conditional_indicators: Annotated[
        tuple[Annotated[Indicator, AnyCase], ...], OneOrMany, Field(min_length=1, max_length=3)
    ] = ("population",)
    # Both as in Sanderson, Scherbov, O'Neill and Lutz (2004)
    terciles_over: Annotated[Count, Field(ge=5, le=50, multiple_of=5)] = 50  # years
    jump_off_after: Annotated[Count, Field(ge=5, le=50, multiple_of=5)] = 10  # years

    @model_validator(mode="after")
    def _has_few_enough_batches(self) -> Self:
        if self.draws > MOST_BATCHES * self.batch_size:
            raise ValueError(f"That is more than {MOST_BATCHES:,} jobs. Raise 'batch_size'")
        return self

    @field_validator("thresholds")
    @classmethod
    def _has_new_names(cls, thresholds: dict[str, Threshold]) -> dict[str, Threshold]:
        for name in thresholds:
            if name in GROWTH_EVENTS or not is_name(name):
                raise ValueError(
                    f"Rename {name!r}: it may not be a built-in event, and {NAME_RULE[:-1]}"
                )
        return thresholds

    @property
    def batches(self) -> dict[str, range]:
        """The draws of each job, by its name. Draws are numbered from 1."""
        numbers = range(1, self.draws + 1)
        parts = (numbers[x : x + self.batch_size] for x in range(0, self.draws, self.batch_size))
        return {f"{part[0]}-{part[-1]}": part for part in parts}


class Keys(indicators.Keys):
    """The keys of an edition's settings that this stage reads."""

    probabilistic: ProbabilisticSettings = Field(default_factory=ProbabilisticSettings)
