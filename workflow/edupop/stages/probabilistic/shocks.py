"""The forecast regions, their random shocks, and how far those move a draw's rates.

The method is that of Lutz, Sanderson and Scherbov (1997, 2001). Shocks are standard normal. They
are simulated by single years, so that the process keeps its published memory of 31 years.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from statistics import NormalDist
from typing import Annotated

import numpy as np
from pydantic import Field

from edupop.foundations.area_names import AreaNames
from edupop.foundations.config import OneOrMany, Schema, load
from edupop.foundations.dimensions import STEP, Floats, Labels
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.folders import PROJECT, config_file
from edupop.foundations.geography import WORLD, Geography
from edupop.stages.probabilistic.settings import Children, DrawSettings

# Three of the published names are also the UN's, for other sets of countries.
AREA_NAME = "{} (forecast region)"
LOW_AND_HIGH_TFR = (2.0, 3.0)  # the range widens between these (Lutz, Sanderson and Scherbov 2001)
DECADE = 10


class Region(Schema):
    """One entry of config/geography/forecast_regions.yaml."""

    members: Annotated[tuple[str, ...], OneOrMany, Field(min_length=1)]
    without: Annotated[tuple[str, ...], OneOrMany] = ()
    base_tfr: Children | None = None


class _RegionsFile(Schema):
    regions: dict[str, Region]


def load_forecast_regions(
    workdir: Path, areas: AreaNames, geography: Geography | None = None
) -> dict[str, Region]:
    """Return each region by its name as an area, with its members as iso3 codes.

    An area of `geography` that is new since 2013, and that the file does not list, joins the region
    that holds most of its donor countries.
    """
    path = config_file(workdir, "geography/forecast_regions.yaml")
    world, listed = areas.groups[WORLD], load(path, _RegionsFile).regions
    region_of = dict[str, str]()

    def countries(names: tuple[str, ...], place: str) -> set[str]:
        if path.is_relative_to(PROJECT / "config"):  # a user's countries.csv may have fewer
            names = tuple(name for name in names if name in world or name in areas.groups)
        return set(areas.members(names, place))

    for name, region in listed.items():
        place = f"{path}: 'regions.{name}'"
        for iso3 in sorted(countries(region.members, place) - countries(region.without, place)):
            if region_of.setdefault(iso3, name) != name:
                raise EdupopError(f"{place}: {iso3} is in {region_of[iso3]!r} too. Keep it in one.")
    if geography:
        region_of |= _of_new_areas(region_of, geography)
    if missing := [iso3 for iso3 in world if iso3 not in region_of]:
        raise EdupopError(f"{path}: no region has {some(missing)}. Put every country in one.")
    members = {name: tuple(x for x in sorted(world) if region_of[x] == name) for name in listed}
    return {
        AREA_NAME.format(name): Region(members=own, base_tfr=listed[name].base_tfr)
        for name, own in members.items()
        if own
    }


def _of_new_areas(region_of: dict[str, str], geography: Geography) -> dict[str, str]:
    placed, found = np.isin(geography.iso3, list(region_of)), {}
    for area in compress(geography.countries, ~placed & ~geography.in_2013):
        donors = compress(geography.iso3, geography.donors(area, placed)[1])
        found[area.iso3] = Counter(region_of[x] for x in donors).most_common(1)[0][0]
    return found


@dataclass(frozen=True)
class Regions:
    """The forecast regions as arrays: the groups of countries that share their shocks."""

    of_country: Labels  # [country], the index of its region
    base_tfr: Floats  # [region], half the range of the base year's TFR

    @classmethod
    def of(cls, regions: Sequence[Region], iso3: Sequence[str], base_tfr: float) -> "Regions":
        """Return the regions of these countries. `base_tfr` serves those without their own."""
        region_of = {country: n for n, region in enumerate(regions) for country in region.members}
        return cls(
            np.array([region_of[country] for country in iso3]),
            np.array([base_tfr if x.base_tfr is None else x.base_tfr for x in regions]),
        )

    def __len__(self) -> int:
        return len(self.base_tfr)

    def own_noise(self, generator: np.random.Generator, length: int) -> Floats:
        """Return standard normals that no two countries share, [country, length]."""
        return generator.standard_normal((len(self.of_country), length))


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


@dataclass(frozen=True)
class Departure:
    """How far a draw lies from its scenario. Each is [country, period], and 0 for no departure."""

    tfr: Floats  # children
    e0: Floats  # years
    migration: Floats  # logarithm of a factor on immigration, and of a divisor of emigration
    education: Floats  # log odds of reaching each level
    net_migration: Floats | None = None  # logarithm of a factor on the population
    # Factors on the base year's shares, [country, sex, 4 ages, education], which the young inherit,
    # and the weight that they still have at each period's end, [period].
    inherited: tuple[Floats, Floats] | None = None


def fading(settings: DrawSettings, periods: int, part: float = 0.5) -> Floats:
    """Return the weight that a base year's error still has, [period], `part` way through each."""
    return np.maximum(1 - STEP * (np.arange(periods) + part) / settings.base_tfr_fades_in, 0)


def departure(shocks: Shocks, tfr: Floats, regions: Regions, settings: DrawSettings) -> Departure:
    """Return how far the shocks move a draw from the scenario, whose `tfr` is [country, period]."""
    ranges, own = settings.ranges, regions.of_country
    to_sd = ranges.scale / NormalDist().inv_cdf((1 + ranges.coverage) / 2)
    base_error = np.outer(regions.base_tfr * shocks.base_fertility, fading(settings, tfr.shape[1]))
    tfr_range = np.interp(tfr, LOW_AND_HIGH_TFR, [ranges.low_tfr, ranges.high_tfr])
    # Death rates are a period's mean, and attainment is that at its end.
    e0_gained = period_means(np.cumsum(shocks.mortality, axis=1)) / DECADE
    education_gained = np.cumsum(shocks.education, axis=1)[:, STEP - 1 :: STEP] / DECADE
    return Departure(
        to_sd * (tfr_range * period_means(shocks.fertility)[own] + base_error[own]),
        to_sd * ranges.e0_gain * e0_gained[own],
        to_sd * ranges.migration * period_means(shocks.migration)[own],
        to_sd * ranges.education_gain * education_gained[own],
    )
