"""Each country's own errors, on top of its region's shocks.

config/calibration.yaml sizes those in the base population and the rates, from the errors of past
UN forecasts. tools/fit_calibration.py estimates it. An error is `scale * sinh(tail * z) / tail` for
a standard normal z (Johnson's S_U distribution), so it is nearly normal when small and has heavy
tails. The scale depends on traits that a scenario gives any area in any period.

The errors in the base year's education are as large as the standard errors of base/population.
A draw multiplies each level's share by a log-normal factor, and rescales the shares to one. All
ages and both sexes of a country share their normal scores, as they mostly share their sources.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from edupop.foundations.config import Fraction, Number, Schema, load
from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import ADULTS, Floats
from edupop.foundations.folders import PROJECT, config_file
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import to_array
from edupop.stages.probabilistic.shocks import Regions
from edupop.stages.project.scenario import Projection

FILE = "calibration.yaml"
TRAITS = ("size", "flows", "tfr", "e0", "later")
LARGEST_SPREAD = 1.5  # of a factor's logarithm. A share near zero can have a far larger error.
_ROUNDS = 20  # of fitting the factors to the standard errors
_ROUNDING_ERROR = 1e-6  # persons. A level with no more than this is empty, and has no error.
Slope = Annotated[Number, Field(ge=-5, le=5)]
Correlation = Annotated[Number, Field(ge=-1, le=1)]


class Error(Schema):
    """The distribution of one component's errors."""

    scale: Annotated[Number, Field(ge=0, le=20)]  # where every trait is zero
    size: Slope  # the change in the scale's logarithm for each unit of a trait, as are the next
    flows: Slope
    tfr: Slope
    e0: Slope
    later: Slope = 0.0
    tail: Annotated[Number, Field(ge=0.01, le=3)]
    largest: Annotated[Number, Field(ge=0, le=30)]  # errors are cut off here
    world: Fraction  # the part of z's variance that all countries share
    region: Fraction  # and the further part that a region's countries share
    persistence: Correlation = 0.0  # of z, from one period to the next
    with_base: Correlation = 0.0  # of the first period's z with that of the base population

    @model_validator(mode="after")
    def _shares_at_most_all(self) -> Self:
        if self.world + self.region > 1:
            raise ValueError("'world' and 'region' may add up to 1 at most")
        return self

    def scales(self, traits: Floats) -> Floats:
        """Return the scale, [...], for traits [..., trait]."""
        return self.scale * np.exp(traits @ [getattr(self, name) for name in TRAITS])

    def at(self, z: Floats, scales: Floats) -> Floats:
        """Return the errors that have these normal scores and scales."""
        return np.clip(scales * np.sinh(self.tail * z) / self.tail, -self.largest, self.largest)


class Calibration(Schema):
    """All of config/calibration.yaml."""

    base: Error  # logarithm of a factor on the base population
    fertility: Error  # children
    mortality: Error  # years of life expectancy
    migration: Error  # logarithm of a factor on the population, by a period's net migrants

    @model_validator(mode="after")
    def _stays_within_a_factor_of_e(self) -> Self:
        if max(self.base.largest, self.migration.largest) > 1:
            raise ValueError("'largest' may be 1 at most for 'base' and 'migration'")
        return self


def load_calibration(workdir: Path = PROJECT) -> Calibration:
    """Read config/calibration.yaml: a working folder's own, or else the packaged one."""
    return load(config_file(workdir, FILE), Calibration)


def traits_of(scenario: Projection, tfr: Floats) -> Floats:
    """Return the TRAITS, [country, period, trait], of a scenario with this `tfr` [country, period].

    Each is held within about the range of the countries from which the errors were estimated.
    """
    by_level = scenario.population[:, :-1].sum(axis=3)
    people = by_level.sum(axis=(2, 3))
    net = np.stack([(x.immigrants - x.emigrants).sum(axis=(1, 2)) for x in scenario.outcomes], 1)
    e0 = (scenario.life_tables.e0 * shares_of(by_level)).sum(axis=-1).mean(axis=-1)
    traits = (
        np.log(people.clip(1e4, 1.5e9) / 1e7),
        np.log1p(100 * ratio_or_zero(np.abs(net), people).clip(0, 0.2)),
        np.log(tfr.clip(1, 7.5) / 2),
        (e0.clip(45, 85) - 70) / 10,
        np.broadcast_to(np.arange(tfr.shape[1]) > 0, tfr.shape),
    )
    return np.stack(traits, axis=-1)


@dataclass(frozen=True)
class CountryErrors:
    """The calibrated errors of one scenario's countries."""

    calibration: Calibration
    scales: dict[str, Floats]  # by component, [country, period]
    memory: dict[str, Floats]  # by component, the weights of `_memory`

    @classmethod
    def of(cls, calibration: Calibration, traits: Floats) -> "CountryErrors":
        """Return the errors of countries with these traits, [country, period, trait]."""
        scales = {name: error.scales(traits) for name, error in calibration}
        return cls(calibration, scales, {x: _memory(y, traits.shape[1]) for x, y in calibration})

    def draw(
        self, generator: np.random.Generator, regions: Regions, scale: float
    ) -> dict[str, Floats]:
        """Return one draw's errors by component, [country, period]. The base has one period."""
        region_of, scores = regions.of_country, dict[str, Floats]()
        for name, error in self.calibration:
            periods = 1 if name == "base" else self.scales[name].shape[1]
            noise = generator.standard_normal((1 + len(regions), periods))
            z = np.sqrt(max(1 - error.world - error.region, 0)) * regions.own_noise(
                generator, periods
            )
            z += np.sqrt(error.world) * noise[0] + np.sqrt(error.region) * noise[1 + region_of]
            scores[name] = np.hstack([scores["base"], z]) @ self.memory[name] if scores else z
        return {
            name: error.at(scores[name], scale * self.scales[name][:, : scores[name].shape[1]])
            for name, error in self.calibration
        }


def _memory(error: Error, periods: int) -> Floats:
    """Return the weights [1 + period, period] of the base's z and fresh shocks in each period's z.

    They make a first-order autoregression of unit variance.
    """
    weights = np.eye(1 + periods)
    for period in range(1, 1 + periods):
        kept = error.persistence if period > 1 else error.with_base
        weights[:, period] = (
            kept * weights[:, period - 1] + np.sqrt(1 - kept**2) * weights[:, period]
        )
    return np.ascontiguousarray(weights[:, 1:])


def standard_errors_of(base: pd.DataFrame, catalog: Catalog) -> Floats | None:
    """Return base/population's standard errors, [country, sex, age from 15, education], or None."""
    if "standard_error" not in base:
        return None
    return to_array(base, "standard_error", catalog["base/population"].axes)[:, 0, :, ADULTS, 1:]


@dataclass(frozen=True)
class EducationErrors:
    """Standard deviations of the factors' logarithms, [country, sex, age from 15, education].

    A source can place everyone too high or too low (`of_shift`), or mistake a single level
    (`of_level`). The further a level is from the median level, the more of its error is a shift.
    """

    of_shift: Floats
    of_level: Floats

    @classmethod
    def of(cls, base: Floats, standard_errors: Floats) -> "EducationErrors":
        """Find the factors that give these standard errors, in persons. NaN counts as none."""
        adults = base[:, :, ADULTS]
        adults = adults * (adults > _ROUNDING_ERROR)
        shares = shares_of(adults)
        wanted = ratio_or_zero(np.nan_to_num(standard_errors), adults)  # relative to the share
        position = (2 * np.cumsum(shares, axis=-1) - shares - 1).clip(-1, 1)
        alone, spread = np.sqrt(1 - position**2), np.minimum(wanted, LARGEST_SPREAD)
        for _ in range(_ROUNDS):  # by the delta method, a level moves against the mean of all
            shift, own = spread * position, (spread * alone) ** 2
            variance = (shift - (shares * shift).sum(axis=-1, keepdims=True)) ** 2
            variance += (1 - 2 * shares) * own + (shares**2 * own).sum(axis=-1, keepdims=True)
            found = np.sqrt(np.maximum(variance, 0))
            spread = np.minimum(spread * np.sqrt(ratio_or_zero(wanted, found)), LARGEST_SPREAD)
        return cls(np.asfortranarray(spread * position), np.asfortranarray(spread * alone))

    def draw(self, generator: np.random.Generator, regions: Regions, scale: float) -> Floats:
        """Return one draw's factors on the shares, [country, sex, age from 15, education]."""
        noise = regions.own_noise(generator, 1 + self.of_level.shape[-1])
        z = scale * np.asfortranarray(noise)[:, None, None]
        return np.exp(self.of_shift * z[..., :1] + self.of_level * z[..., 1:])


def with_education(base: Floats, factors: Floats) -> Floats:
    """Return the population with its adults' shares times `factors`, and the same totals."""
    changed = base.copy(order="F")
    adults = changed[:, :, ADULTS]
    total = adults.sum(axis=-1, keepdims=True)
    adults *= factors
    adults *= ratio_or_zero(total, adults.sum(axis=-1, keepdims=True))
    return changed
