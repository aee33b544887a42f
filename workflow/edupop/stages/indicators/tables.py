"""The tables of indicators, and the identities that they must obey."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from edupop.foundations.area_names import regions
from edupop.foundations.dimensions import AGES, EDUCATION, END_YEAR, STEP, Floats
from edupop.pipeline.catalog import Grid, Table
from edupop.pipeline.suites import Suite, Tables, between
from edupop.pipeline.tables import to_array
from edupop.stages.indicators.definitions import ATTAINMENT_AGES, INDICATORS, WITH_BOTH
from edupop.stages.project import tables as projection

DURATIONS = "schooling/durations"
CYCLES = ("primary", "lower_secondary", "upper_secondary")


def stage_of(scenario: str) -> str:
    """Return the stage under which a scenario's indicators are validated."""
    return "indicators" if scenario == "medium" else f"indicators_{scenario}"


def stages_of(scenarios: Iterable[str]) -> list[str]:
    """Return the two stages of each scenario: that of its projection, then of its indicators."""
    return [stage for name in scenarios for stage in (projection.stage_of(name), stage_of(name))]


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the school durations and of each scenario's indicators."""
    born = tuple(range(grid.base_year - AGES[-1] - STEP, END_YEAR, STEP))  # first of five years
    return {
        DURATIONS: Table(
            "indicators",
            grid.by_country(born=born),
            dict.fromkeys(CYCLES, (1.0, 12.0)),
            {"method": ("published", "extrapolated", "assumed")},
        ),
        # A list, since its areas depend on the user's groups. An identity checks its grid.
        **{
            f"indicators/{scenario}": Table(
                stage_of(scenario),
                {},
                {"value": (-1e14, 1e14)},
                repeats_for=("area", "year", "sex", "indicator"),
            )
            for scenario in grid.scenarios
        },
    }


# These exist wherever anyone lives. Others, such as an age read off a life table, may not.
ALWAYS = ("population", "tfr", "e0", "median_age", "mean_years_schooling_25plus", "growth_rate")


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks of a scenario's indicators, on their own and against its projection."""
    scenario = t.stage.partition("_")[2] or "medium"
    name, folder = f"indicators/{scenario}", f"projections/{scenario}"
    frame, countries = t.read(name), t.catalog.geography.iso3
    groups = regions(t.catalog.geography)
    counts = _totals(t, folder, groups.values())
    areas = list(dict.fromkeys([*countries, *groups, *frame["area"].unique()]))
    axes = {"indicator": [*INDICATORS], "area": areas, "year": t.catalog.years, "sex": WITH_BOTH}
    values = dict(zip(INDICATORS, to_array(frame, "value", axes), strict=True))

    def equal(claim: str, names: Sequence[str], found: Floats, expected: Floats) -> Suite:
        """Compare arrays [name, area, year, ...] by the worst cell of each name and area."""
        error = np.abs(found - expected) / np.maximum(np.abs(expected), 1)
        worst = error.reshape(*error.shape[:2], -1).max(axis=-1)
        labels = {"indicator": names, "area": areas[: worst.shape[1]]}
        return t.equal(name, claim, labels, worst, np.zeros_like(worst))

    def stack(names: Sequence[str]) -> Floats:
        return np.stack([values[x] for x in names])

    yield _sound(name, values, rows=len(frame))

    totals: Sequence[str] = ("population", "births", "deaths", "net_migration")
    found = np.nan_to_num(stack(totals))[:, : counts.shape[1]]
    # Net flows cancel, so an error is measured against the area's population.
    claim = "countries and regions have the projection's totals"
    yield equal(claim, totals, found + counts[0], counts + counts[0])

    wholes = {"population": [f"population_{x}" for x in ("0_14", "15_64", "65plus")]}
    wholes |= {f"share_{x}plus": [f"share_{x}plus_{y}" for y in EDUCATION] for x in ATTAINMENT_AGES}
    parts = np.stack([stack(x).sum(axis=0) for x in wholes.values()])
    expected = np.stack([values.get(x, np.ones_like(parts[0])) for x in wholes])
    claim = "ages add up to the population, and shares to one"
    yield equal(claim, list(wholes), np.where(values["population"] > 0, parts, expected), expected)

    by_level = [f"tfr_{level}" for level in EDUCATION]
    tfr = np.moveaxis(STEP * t.array(f"{folder}/fertility", "asfr").sum(axis=2), -1, 0)
    claim = "a country's TFRs by education are those of its rates"
    yield equal(claim, by_level, stack(by_level)[:, : len(countries), :-1, -1], tfr)


def _totals(t: Tables, folder: str, groups: Iterable[Sequence[str]]) -> Floats:
    """Return a projection's population, births, deaths and net migration, [4, area, year, sex]."""
    components = f"{folder}/components"
    births, deaths, came, left = (t.array(components, x) for x in t.catalog[components].values)
    flows = np.pad([births, deaths, came - left], [(0, 0), (0, 0), (0, 1), (0, 0)])
    counts = np.concatenate([[t.people(f"{folder}/population").sum(axis=-1)], flows])
    counts = np.concatenate([counts, counts.sum(axis=-1, keepdims=True)], axis=-1)
    members = (np.isin(t.catalog.geography.iso3, x) for x in groups)
    return np.hstack([counts, *(counts[:, x].sum(axis=1, keepdims=True) for x in members)])


def _sound(name: str, values: dict[str, Floats], rows: int) -> Suite:
    """Count each indicator's faults. `values` are [area, year, sex], from a table of `rows`."""
    stray = rows - sum(np.count_nonzero(~np.isnan(x)) for x in values.values())
    inhabited = ~(values["population"][..., -1].min(axis=1) <= 0)
    faults = []
    for key, found in values.items():
        indicator, due = INDICATORS[key], np.ones(found.shape, dtype=bool)
        due[:, -1] = not indicator.of_period
        due[..., :-1] &= indicator.by_sex
        low, high = indicator.bounds
        absent = np.isnan(found)
        lost = (absent & due)[inhabited].sum() if key in ALWAYS else 0
        faults.append((key, lost, (~absent & ~due).sum(), ((found < low) | (found > high)).sum()))
    columns = ["indicator", "lost", "stray", "out_of_range"]
    expectations = [
        between("lost", 0, 0, "the main indicators have every area, year and sex"),
        between("stray", 0, 0, "every row has a known indicator, and one of its years and sexes"),
        between("out_of_range", 0, 0, "each value is in the range of its unit"),
    ]
    frame = pd.DataFrame([*faults, ("unknown", 0, stray, 0)], columns=columns)
    return Suite(name, frame, ["indicator"], expectations)
