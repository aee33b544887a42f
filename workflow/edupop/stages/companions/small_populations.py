"""Sampling error in the life expectancy of a small population, after Scherbov and Ediev (2011)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError
from edupop.stages.companions.arguments import (
    checked,
    checked_death_rates,
    common_shape,
    number,
    refuse,
)
from edupop.stages.companions.life_expectancy import table_of

__all__ = [
    "SamplingError",
    "p_value",
    "s60",
    "simulated_errors",
    "size_needed",
    "stable_population",
    "standard_error",
]

REPEATS = 25_000  # as in the paper
MOST_REPEATS = 100_000
S0 = 3.9  # the standard error of e0 among 1,000 people, if stationary with e0 near 85
_POSITIVE = (1e-9, np.inf)


@dataclass(frozen=True)
class SamplingError:
    """The sampling error of remaining life expectancy at each age, in years."""

    life_expectancy: Floats  # under the true rates
    standard_error: Floats
    bias: Floats  # the mean estimate, less the truth
    without_deaths: int  # the repeats that were left out, since they give no life table


def stable_population(mx: ArrayLike, size: float, growth: float = 0.0) -> Floats:
    """Return `size` people by single age, stable under the rates `mx` and a yearly `growth`."""
    years = table_of(checked_death_rates("mx", mx, age=None), single_years=True).person_years
    people = years * np.exp(-number("growth", growth, (-0.1, 0.1)) * np.arange(years.shape[-1]))
    return number("size", size) * people / people.sum(axis=-1, keepdims=True)


def simulated_errors(
    mx: ArrayLike,
    population: ArrayLike,
    *,
    single_years: bool = False,
    repeats: int = REPEATS,
    seed: int = 0,
) -> SamplingError:
    """Simulate the error of life expectancy, drawing deaths in `population` [age] at `mx`."""
    rates = checked_death_rates("mx", mx, age=None)
    people = np.round(checked("population", population, (0, 1e12), age=rates.shape[-1]))
    if rates.ndim > 1 or people.ndim > 1:
        raise EdupopError(
            "Give 'mx' and 'population' of one population, with age as the only axis."
        )
    draws = int(number("repeats", repeats, (2, MOST_REPEATS), 1)), len(rates)
    generator = np.random.default_rng(int(number("seed", seed, multiple_of=1)))
    deaths = generator.binomial(people.astype(np.int64), -np.expm1(-rates), draws)
    deaths = deaths[deaths.any(axis=1)]
    if len(deaths) < 2:
        raise EdupopError(f"Hardly any repeat has a death among these {people.sum():g} people.")

    # The open age group starts at the last age with a death, so all ages from there share a rate.
    exposure = people - deaths / 2
    is_open = deaths[:, ::-1].cumsum(axis=1)[:, ::-1] - deaths == 0
    open_rate = (deaths * is_open).sum(axis=1) / (exposure * is_open).sum(axis=1)
    found = np.where(is_open, open_rate[:, None], deaths / np.maximum(exposure, 0.5))
    estimates = table_of(np.maximum(found, 1e-12), single_years).ex
    truth = table_of(rates, single_years).ex
    return SamplingError(
        truth, estimates.std(axis=0, ddof=1), estimates.mean(axis=0) - truth, draws[0] - len(deaths)
    )


def s60(e60: ArrayLike) -> Floats:
    """Return the paper's fit to the standard error of e60 among 1,000 people aged 60 or more."""
    years = checked("e60", e60, (5, 40))
    return 0.082 * years - 0.0010 * years**2


def standard_error(size: ArrayLike, per_thousand: ArrayLike = S0) -> Floats:
    """Return the standard error among `size` people (5,000 or more), given that among 1,000."""
    people, scale = checked("size", size, _POSITIVE), checked("per_thousand", per_thousand)
    common_shape(size=people.shape, per_thousand=scale.shape)
    return scale / np.sqrt(people / 1000)


def size_needed(error: ArrayLike, per_thousand: ArrayLike = S0) -> Floats:
    """Return the population size at which the standard error falls to `error`."""
    wanted, scale = checked("error", error, _POSITIVE), checked("per_thousand", per_thousand)
    common_shape(error=wanted.shape, per_thousand=scale.shape)
    return 1000 * (scale / wanted) ** 2


def p_value(life_expectancies: ArrayLike, errors: ArrayLike) -> Floats:
    """Return the two-sided p-value of the gap between two life expectancies [..., 2]."""
    years = checked("life_expectancies", life_expectancies, population=2)
    spread = np.linalg.norm(checked("errors", errors, population=2), axis=-1)
    common_shape(life_expectancies=years.shape[:-1], errors=spread.shape)
    refuse("errors", spread, spread == 0, "One of the two must be above 0.")
    return 2 * ndtr(-np.abs(years[..., 0] - years[..., 1]) / spread)
