"""Every area's population and indicators, packed for the page. assets/data.js unpacks them.

A value is stored as a whole number of steps on a scale that is logarithmic for large values: in the
medium scenario from zero, and in others from medium. Taking away its neighbours in time leaves
little, which compresses well. Each area's population is a pack of its own, and so is each
indicator's series for all areas, so a pyramid and a map both unpack only what they show.
"""

import base64
import json
import zlib
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from edupop.foundations.area_names import NAMES_FILE
from edupop.foundations.dimensions import AGES, POPULATION_EDUCATION, SEXES
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import TOTAL, WORLD, Geography, load_area_rows
from edupop.pipeline.tables import Axes, to_array
from edupop.results.published import Results
from edupop.results.report.blocks import PALETTE, Data, readable, scenario_colours
from edupop.results.report.private import Private
from edupop.stages.indicators.definitions import (
    BOTH,
    FAMILIES,
    INDICATORS,
    LEVEL_COLOURS,
    LEVEL_NAMES,
    WITH_BOTH,
)

ASSETS = Path(__file__).with_name("assets")
BORDERS = ASSETS / "borders.json"  # Natural Earth's, which tools/make_borders.py simplifies
# Steps on the scale for each factor of e. Medium has the first, and others the finest that fits.
STEPS = (100_000, 10_000, 1000, 300, 100, 10)
MOST_SCENARIOS = len(PALETTE)
_SAMPLE = 16  # One pack in so many is made first, to estimate the size of all.
_THREADS = 2  # for packing, in which NumPy and zlib release the GIL
MISSING = -50  # on the scale, and far beyond any value
BY_SEX = tuple(name for name, x in INDICATORS.items() if x.by_sex)
SERIES = [(x, BOTH) for x in INDICATORS] + [(x, sex) for x in BY_SEX for sex in SEXES]
_Values = NDArray[np.float32]


def scenario_values(private: Private) -> list[list[_Values]]:
    """Return for each scenario every area's people [sex, level, age, year], then SERIES.

    Each of SERIES is [area, year]. Values that are missing or private are NaN.
    """
    results, names, found = private.results, list(INDICATORS), []
    axes: Axes = {
        "indicator": names,
        "sex": WITH_BOTH,
        "area": [*results.members],
        "year": results.years,
    }
    chosen = [names.index(x) for x, _ in SERIES], [WITH_BOTH.index(x) for _, x in SERIES]
    for scenario in results.catalog.scenarios[:MOST_SCENARIOS]:
        series = to_array(private.rows(results.indicators(scenario)), "value", axes)[chosen]
        people = results.summed(results.people(scenario), results.members).astype(np.float32)
        for number, area in enumerate(results.members):
            if area in private.uncounted:
                people[number][..., np.isin(results.years, private.uncounted[area])] = np.nan
        found.append([*people, *series.astype(np.float32)])
    return found


def explorer(results: Results, values: list[list[_Values]], room: float) -> tuple[Data, list[str]]:
    """Return the description and the packs of the `scenario_values`, within `room` bytes."""
    scenarios, years = results.catalog.scenarios[: len(values)], results.years
    # Differences are taken twice: in time, and then along the cohort or else in time again.
    lags = [(1, len(years) + 1)] * len(results.members) + [(1, 1)] * len(SERIES)

    def packed(steps: int, every: int = 1) -> list[str]:
        def pack(number: int) -> str:
            own = np.stack([x[number] for x in values])
            return _compressed(_differences(own, steps, lags[number]))

        with ThreadPoolExecutor(_THREADS) as pool:
            return list(pool.map(pack, range(0, len(lags), every)))

    for steps in STEPS:
        if steps == STEPS[-1] or _SAMPLE * sum(map(len, packed(steps, _SAMPLE))) < 1.1 * room:
            packs = packed(steps)
            if sum(map(len, packs)) < room:
                break
    about = results.scenarios
    levels = [
        {"key": x, "name": LEVEL_NAMES[x], "colour": LEVEL_COLOURS[x]} for x in POPULATION_EDUCATION
    ]
    description = {
        "finest": STEPS[0],
        "steps": steps,
        "missing": MISSING,
        "years": years,
        "statuses": list(results.status(years)),
        "ages": AGES,
        "sexes": SEXES,
        "levels": levels,
        "palette": PALETTE,
        "scenarios": [
            {"key": x, "name": readable(x), "description": about[x].description, "colour": c}
            for x, c in zip(scenarios, scenario_colours(scenarios), strict=True)
        ],
        "omitted": [readable(x) for x in results.catalog.scenarios[len(scenarios) :]],
        "areas": areas(results),
        "series": SERIES,
        "families": {title: list(family) for title, family in FAMILIES.items()},
        "indicators": {name: asdict(x) for name, x in INDICATORS.items()},
    }
    return description, packs


def _differences(values: _Values, steps: int, lags: Sequence[int]) -> NDArray[np.int32]:
    """Turn a pack's values [scenario, ..., year] into small whole numbers [scenario, cell]."""
    scaled = np.arcsinh(values, dtype=float).reshape(len(values), -1)
    scaled[np.isnan(scaled)] = MISSING
    counted = np.concatenate([scaled[:1] * STEPS[0], (scaled[1:] - scaled[0]) * steps])
    whole = np.rint(counted).astype(np.int32)
    for lag in lags:
        whole[:, lag:] -= whole[:, :-lag].copy()
    return whole


def _compressed(numbers: NDArray[np.int32]) -> str:
    """Compress the numbers, with the sign in the lowest bit and bytes grouped by significance."""
    folded = ((numbers << 1) ^ (numbers >> 31)).astype("<i4")
    planes = folded.reshape(-1, 1).view(np.uint8).T
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    parts = [packer.compress(x.tobytes()) + packer.flush(zlib.Z_BLOCK) for x in planes]
    return base64.b64encode(b"".join([*parts, packer.flush()])).decode()


def shapes(geography: Geography) -> list[Data]:
    """Return the map's shapes: `area`, `polygons`, `names`, `centre`, and if each needs a `dot`.

    A shape that the edition counts within another country, as South Sudan within Sudan, has that
    country as its area. One that the edition leaves out has none.
    """
    parents, found = {x.iso3: x.parent for x in load_area_rows(PROJECT).all}, []
    for code, shape in _borders().items():
        area = next((x for x in (code, parents.get(code)) if x in geography.iso3), None)
        found.append(shape | {"area": area, "own": area == code})
    return found


@cache
def _borders() -> dict[str, Data]:
    return json.loads(BORDERS.read_bytes())


def areas(results: Results) -> list[Data]:
    """Return each area's key, name, kind, members and other names, in the order of the packs."""
    countries, others = results.catalog.geography.countries, _other_names(results)
    kinds = {c.subregion: "Sub-region" for c in countries}
    kinds |= dict.fromkeys((WORLD, TOTAL, *(c.region for c in countries)), "Region")
    kinds |= dict.fromkeys(results.groups, "Group") | {c.iso3: "Country" for c in countries}
    return [
        {"key": area, "name": name, "kind": kinds[area], "members": results.members[area]}
        | {"others": [x for x in dict.fromkeys(others[area]) if x and x != name]}
        for area, name in results.names.items()
    ]


def _other_names(results: Results) -> dict[str, list[str]]:
    """Return each country's codes and spellings, and the names of the parts that it holds."""
    geography = results.catalog.geography
    names: dict[str, list[str]] = defaultdict(list, {x: [x] for x in geography.iso3})
    sheet = read_delimited(PROJECT / "config" / NAMES_FILE, ("iso3", "iso2", "names"))
    for iso3, iso2, spellings in zip(*map(sheet.text, ("iso3", "iso2", "names")), strict=True):
        names[iso3] += [*spellings.split("|"), iso2]
    for row in load_area_rows(PROJECT).all:
        names[row.iso3 if row.iso3 in geography.iso3 else row.parent].append(row.name)
    for shape in shapes(geography):
        if shape["own"]:
            names[shape["area"]] += shape["names"]
    return names
