"""A draw's standard normal shocks, by region (Lutz, Sanderson and Scherbov 1997, 2001).

They are simulated by single years, so that the process keeps its published memory of 31 years.
"""

from dataclasses import dataclass

import numpy as np

from edupop.foundations.dimensions import STEP, Floats
from edupop.stages.probabilistic.settings import DrawSettings


@dataclass(frozen=True)
class Shocks:
    """Each component's shocks, [region, year], and those to the base year's fertility, [region]."""

    fertility: Floats
    mortality: Floats  # of the gain in life expectancy
    migration: Floats
    education: Floats  # of the gain in attainment
    base_fertility: Floats


def draw_shocks(settings: DrawSettings, draw: int, regions: int, years: int) -> Shocks:
    """Return a draw's shocks. It has its own generator, so no other draw affects them."""
    generator = np.random.default_rng([settings.seed, draw])
    between = settings.correlations

    def correlated(correlation: float, length: int) -> Floats:
        noise = generator.standard_normal((1 + regions, length))
        return np.sqrt(correlation) * noise[:1] + np.sqrt(1 - correlation) * noise[1:]

    def path(correlation: float) -> Floats:
        from_observed = settings.start == "observed"
        if settings.process == "random_lines":
            return _line(correlated(correlation, 1), years, from_observed)
        noise = correlated(correlation, settings.terms + years)
        return _moving_average(noise, settings.terms, from_observed)

    fertility, link = path(between.fertility), between.tfr_with_e0
    return Shocks(
        fertility,
        link * fertility + np.sqrt(1 - link**2) * path(between.mortality),
        path(between.migration),
        path(between.education),
        correlated(between.base_fertility, 1)[:, 0],
    )


def period_means(annual: Floats) -> Floats:
    """Return the five-year means, [..., period], of yearly values [..., year]."""
    return annual.reshape(*annual.shape[:-1], -1, STEP).mean(axis=-1)


def _line(level: Floats, years: int, from_observed: bool) -> Floats:
    """Hold one value for all years. From the observed rates, it fans out over the first five."""
    return level * np.minimum(np.arange(1, years + 1) / (STEP if from_observed else 1), 1)


def _moving_average(noise: Floats, terms: int, from_observed: bool) -> Floats:
    """Smooth `noise`, whose first `terms` values precede the base year. If observed, they are 0."""
    if from_observed:
        noise[:, :terms] = 0
    running = np.cumsum(noise, axis=1)
    return (running[:, terms:] - running[:, :-terms]) / np.sqrt(terms)
