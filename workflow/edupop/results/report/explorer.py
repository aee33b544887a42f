"""Every area's population and indicators, packed for the page. assets/data.js unpacks them.

A value is stored as a whole number of steps on a scale that is logarithmic for large values: in the
medium scenario from zero, and in others from medium. Taking away its neighbours in time leaves
little, which compresses well. Each area is a block of its own, so the page unpacks only what
it shows.
"""

import base64
import zlib
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
from numpy.typing import NDArray

from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION, SEXES, Floats
from edupop.foundations.geography.countries import WORLD
from edupop.pipeline.arrays import to_array
from edupop.results.report.blocks import Data
from edupop.results.report.build import Build
from edupop.stages.indicators.colours import LEVEL_COLOURS
from edupop.stages.indicators.definitions import BOTH, FAMILIES, INDICATORS, LEVEL_NAMES, WITH_BOTH

# Steps in a factor of e. Medium has the first, and other scenarios the finest that fits.
STEPS = (100_000, 10_000, 1000, 300, 100, 10)
MOST_SCENARIOS = 30
_SAMPLE = slice(None, None, 8)  # of the areas, to judge the size by
MISSING = -50  # on the scale, and far beyond any value
BY_SEX = ("e0", *(name for name in INDICATORS if name.startswith("e15")))
SERIES = [(x, BOTH) for x in INDICATORS] + [(x, sex) for x in BY_SEX for sex in SEXES]


def explorer(build: Build, room: float) -> tuple[Data, list[str]]:
    """What the page needs to know of its data, and each area's block. Those fit in `room` bytes."""
    scenarios, years = build.catalog.scenarios[:MOST_SCENARIOS], build.catalog.years
    people = [build.population(x).astype(np.float32) for x in scenarios]
    series = [_series(build, x).astype(np.float32) for x in scenarios]

    def packed(steps: int, areas: slice = slice(None)) -> list[str]:
        # A cell is like that of the year before, and changes as its cohort's last cell did.
        cohorts = _differences([x[areas] for x in people], steps, (1, len(years) + 1))
        trends = _differences([x[areas] for x in series], steps, (1, 1))
        return [_pack(x) for x in np.concatenate([cohorts, trends], axis=-1)]

    def size(blocks: list[str]) -> int:
        return sum(map(len, blocks))

    for steps in STEPS:
        if steps == STEPS[-1] or _SAMPLE.step * size(packed(steps, _SAMPLE)) < 1.1 * room:
            blocks = packed(steps)
            if size(blocks) < room:
                break
    description = {
        "finest": STEPS[0],
        "steps": steps,
        "missing": MISSING,
        "years": years,
        "ages": AGES,
        "sexes": SEXES,
        "levels": [
            {"key": x, "name": LEVEL_NAMES[x], "colour": LEVEL_COLOURS[x]}
            for x in POPULATION_EDUCATION
        ],
        "scenarios": [{"name": x, "description": build.scenarios.get(x, "")} for x in scenarios],
        "omitted": build.catalog.scenarios[len(scenarios) :],
        "areas": _areas(build),
        "series": SERIES,
        "families": {title: list(family) for title, family in FAMILIES.items()},
        "indicators": {name: asdict(x) for name, x in INDICATORS.items()},
    }
    return description, blocks


def _areas(build: Build) -> list[Data]:
    countries = build.catalog.geography.countries
    kinds = {c.subregion: "Sub-regions" for c in countries}
    kinds |= dict.fromkeys((WORLD, *(c.region for c in countries)), "World and regions")
    kinds |= dict.fromkeys(build.groups, "Groups") | {c.iso3: "Countries" for c in countries}
    return [
        {"key": area, "name": build.names[area], "kind": kinds[area], "members": members}
        for area, members in build.members.items()
    ]


def _series(build: Build, scenario: str) -> Floats:
    """[area, each of SERIES, year]."""
    names = list(INDICATORS)
    axes = {"area": list(build.members), "indicator": names, "sex": WITH_BOTH}
    table = build.read(f"indicators/{scenario}")
    values = to_array(table, "value", {**axes, "year": build.catalog.years})
    indicators, sexes = zip(*((names.index(x), WITH_BOTH.index(y)) for x, y in SERIES), strict=True)
    return values[:, list(indicators), list(sexes)]


def _differences(
    scenarios: Sequence[NDArray[np.float32]], steps: int, lags: Sequence[int]
) -> NDArray[np.int32]:
    """[area, scenario, cell]."""
    scaled = (np.nan_to_num(np.arcsinh(x, dtype=float), nan=MISSING) for x in scenarios)
    medium = next(scaled)
    counted = [np.rint(medium * STEPS[0]).astype(np.int32)]
    counted += [np.rint((x - medium) * steps).astype(np.int32) for x in scaled]
    whole = np.stack(counted, axis=1).reshape(len(medium), len(scenarios), -1)
    for lag in lags:
        whole[..., lag:] -= whole[..., :-lag].copy()
    return whole


def _pack(numbers: NDArray[np.int32]) -> str:
    """The sign goes in the lowest bit, and all first bytes come before all second bytes."""
    folded = ((numbers << 1) ^ (numbers >> 31)).astype("<i4")
    planes = folded.reshape(-1, 1).view(np.uint8).T
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    parts = [packer.compress(x.tobytes()) + packer.flush(zlib.Z_BLOCK) for x in planes]
    return base64.b64encode(b"".join([*parts, packer.flush()])).decode()
