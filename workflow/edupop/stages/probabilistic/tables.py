"""The tables of the probabilistic projections, and the identities that they must obey.

probabilistic/draws.parquet is too large to hold whole. So it is read an area at a time, and the
expectations are on each area's worst figures. Its ranges and missing values come from the
statistics that Parquet keeps of each column.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from edupop.foundations.area_names import regions
from edupop.foundations.dimensions import EDUCATION, Floats
from edupop.pipeline.catalog import SHARE, Grid, Table
from edupop.pipeline.suites import EXACT, Suite, Tables, between
from edupop.pipeline.tables import to_array
from edupop.stages.indicators.definitions import INDICATORS as DEFINITIONS
from edupop.stages.probabilistic.settings import GROWTH_EVENTS, INDICATORS, QUANTILES
from edupop.stages.probabilistic.stored import KEYS

STAGE = "probabilistic"
DRAWS = "probabilistic/draws"  # too large to hold whole, so the catalog does not list it
# Staged until the draws are summed up. Each batch has a folder, since Snakemake would hash a file
# once for each output of the summary.
BATCH_FOLDER = "probabilistic/batches/{batch}"
_VALUE = {"value": (0.0, 1e12)}

# These have no fixed axes, since their areas, quantiles and events depend on the settings.
# `suites` checks that they are complete.
TABLES = {
    "probabilistic/quantiles": Table(
        STAGE, {}, _VALUE, repeats_for=("area", "year", "indicator", "quantile")
    ),
    "probabilistic/milestones": Table(
        STAGE, {}, {"probability": SHARE}, repeats_for=("area", "event", "year")
    ),
    "probabilistic/milestone_quantiles": Table(
        STAGE, {}, _VALUE, repeats_for=("area", "indicator", "quantile")
    ),
    "probabilistic/conditional": Table(
        STAGE,
        {},
        _VALUE,
        {"draws": None},
        repeats_for=("area", "condition", "year", "indicator", "quantile"),
    ),
}


def tables(grid: Grid) -> dict[str, Table]:
    """Return the layouts of the tables that sum up the draws."""
    return TABLES


# These exist wherever anyone lives. An age that is read off a life table may not.
_AT_EVERY_DATE = ("population", "median_age", "mean_years_schooling_25plus")
_SHARES = tuple(f"share_25plus_{level}" for level in EDUCATION)
BASE_FACTOR = np.e  # the most by which any calibration lets a draw's base differ from the edition's
SEVEN_DIGITS = 1e-6  # the precision of the stored draws
_ENOUGH_TO_SURROUND = 100  # draws, of which some must lie on each side of the base population
_ALWAYS = (*_AT_EVERY_DATE, "tfr", "e0", *_SHARES)


def suites(t: Tables) -> Iterator[Suite]:
    """Yield the checks that the tables are complete, in order and start from the base year."""
    quantiles, milestones, dates, conditional = TABLES
    frame, years, countries = t.read(quantiles), t.catalog.years, t.catalog.geography.iso3
    groups = regions(t.catalog.geography)
    areas = {"area": list(dict.fromkeys([*countries, *groups, *frame["area"].unique()]))}

    axes = {**areas, "indicator": _AT_EVERY_DATE + _SHARES}
    values = to_array(frame, "value", {**axes, "year": years, "quantile": QUANTILES})
    empty = values[:, :1] <= 0
    lost = (np.isnan(values) & ~empty).sum(axis=(2, 3))
    yield t.within(quantiles, "the main indicators have every year and quantile", axes, lost, 0, 0)
    largest = np.nan_to_num(values[:, len(_AT_EVERY_DATE) :]).max(axis=(1, 2, 3))
    yield t.within(quantiles, "no share is above one", areas, largest, 0, 1 + EXACT)

    base = np.maximum(_base_totals(t), 1)
    axes = {"area": areas["area"][: len(base)], "quantile": QUANTILES}
    start = np.maximum(values[: len(base), 0, 0], 1) / base[:, None]
    claim = "every draw starts within the largest error of the base"
    yield t.within(quantiles, claim, axes, start, 1 / BASE_FACTOR - EXACT, BASE_FACTOR + EXACT)

    for name in (quantiles, dates, conditional):
        yield _rises(t, name, "value", "quantile")
    yield _rises(t, milestones, "probability", "year")

    axes = {**areas, "year": years}
    by_event = {"event": GROWTH_EVENTS, **axes}
    slows, ends, peak = to_array(t.read(milestones), "probability", by_event)
    claim = "growth slows before it ends, and ends no later than the peak"
    yield t.within(milestones, claim, axes, np.minimum(slows - ends, ends - peak), 0, 1)

    sizes = t.read(conditional).drop_duplicates(["area", "condition"])

    def draws_in(*conditions: str) -> np.ndarray:
        return np.nansum(to_array(sizes, "draws", {**areas, "condition": conditions}), axis=1)

    thirds = [
        draws_in(*(f"{third}_{name}" for third in ("low", "middle", "high")))
        for name in ("fertility", "mortality", "education")
    ]
    surplus = np.abs(thirds - draws_in("low_jump_off", "high_jump_off")).max(axis=0)
    claim = "the thirds and the halves hold the same draws"
    yield t.within(conditional, claim, areas, surplus, 0, 0)


def _base_totals(t: Tables) -> Floats:
    """Return the base population of the countries, then of the regions and the world."""
    base, geography = t.people("base/population").sum(axis=(1, 2, 3)), t.catalog.geography
    groups = (np.isin(geography.iso3, members) for members in regions(geography).values())
    return np.append(base, [base[members].sum() for members in groups])


def _rises(t: Tables, name: str, column: str, along: str) -> Suite:
    keys = [key for key in t.catalog[name].keys if key != along]
    frame = t.read(name).sort_values(along, kind="stable")
    fall = -frame.groupby(keys, observed=True)[column].diff().fillna(0)
    frame["fall"] = fall.clip(lower=0) / frame[column].clip(lower=1)
    claim = f"the {column} never falls as the {along} rises"
    return Suite(name, frame, [*keys, along], [between("fall", 0, EXACT, claim)])


def draw_suites(path: Path, t: Tables) -> Iterator[Suite]:
    """Yield the checks of the file at `path`. Its figures are checked if its layout is sound."""
    groups, countries = regions(t.catalog.geography), t.catalog.geography.iso3
    summed_up = t.read("probabilistic/quantiles")["area"].unique()
    areas = list(dict.fromkeys([*countries, *groups, *summed_up]))
    with pq.ParquetFile(path, read_dictionary=["area"]) as file:
        columns = [*KEYS, *INDICATORS]
        found = np.isin(columns, file.schema_arrow.names).astype(float)
        yield t.within(DRAWS, "every column is there", {"column": columns}, found, 1, 1)
        if not found.all():
            return
        shape = (len(t.catalog.years), file.metadata.num_rows // len(areas) // len(t.catalog.years))
        claim = "the grid is complete, with no row lost or doubled"
        complete = np.array([_is_complete(file, n, areas, t, shape[1]) for n in range(len(areas))])
        yield t.within(DRAWS, claim, {"area": areas}, complete.astype(float), 1, 1)
        if complete.all():
            yield from _figures(file, t, areas, shape)


def _is_complete(file: pq.ParquetFile, index: int, areas: list[str], t: Tables, draws: int) -> bool:
    """Return whether the file has each year and draw of an area once, and in order."""
    if index >= file.num_row_groups or (index == len(areas) - 1 < file.num_row_groups - 1):
        return False
    keys, years = file.read_row_group(index, list(KEYS), use_threads=False), t.catalog.years
    return (
        keys["area"].unique().to_pylist() == [areas[index]]
        and np.array_equal(keys["year"], np.repeat(years, draws))
        and np.array_equal(keys["draw"], np.tile(np.arange(1, draws + 1), len(years)))
    )


def _figures(
    file: pq.ParquetFile, t: Tables, areas: list[str], shape: tuple[int, int]
) -> Iterator[Suite]:
    groups, countries = regions(t.catalog.geography), t.catalog.geography.iso3
    sums = {name: np.zeros(shape) for name in groups}
    unsummed, unshared, start = (np.zeros((len(areas), n)) for n in (1, 1, 2))
    for index, area in enumerate(areas):
        table = file.read_row_group(index, ["population", *_SHARES], use_threads=False)
        people, *shares = (column.to_numpy().reshape(shape) for column in table.columns)
        unshared[index] = np.nanmax(np.abs(np.sum(shares, axis=0) - 1), initial=0)
        start[index] = people[0].min(), people[0].max()
        if index < len(countries):
            for name in (name for name, members in groups.items() if area in members):
                sums[name] += people
        elif area in groups:
            unsummed[index] = (np.abs(people - sums[area]) / np.maximum(people, 1)).max()

    by_area, by_indicator = {"area": areas}, {"area": areas, "indicator": INDICATORS}
    lowest, highest, missing = np.stack([_statistics(file, n).T for n in range(len(areas))], 1)
    units = [DEFINITIONS.get(name, DEFINITIONS[_SHARES[0]]) for name in INDICATORS]  # or 60+
    outside = (lowest < 0) | (highest > [x.bounds[1] + SEVEN_DIGITS for x in units])
    yield t.within(
        DRAWS, "every figure is in the range of its unit", by_indicator, outside.astype(float), 0, 0
    )
    lost = missing - shape[1] * np.array([x.of_period for x in units])
    lost *= np.isin(INDICATORS, _ALWAYS) & ~(lowest[:, :1] <= 0)
    yield t.within(DRAWS, "the main indicators have every year and draw", by_indicator, lost, 0, 0)
    yield t.within(DRAWS, "shares sum to one", by_area, unshared[:, 0], 0, SEVEN_DIGITS)
    yield t.within(DRAWS, "in each draw, regions add up", by_area, unsummed[:, 0], 0, EXACT)

    base = np.maximum(_base_totals(t), 1)
    low, high = np.maximum(start[: len(base)].T, 1)
    # Identical draws must start from the base itself, and many draws must lie on both sides of it.
    # A few draws need only lie within the largest error.
    around = (shape[1] >= _ENOUGH_TO_SURROUND) | ((low == high) & (shape[1] > 1))
    beyond = np.maximum(low / base, base / high) / np.where(around, 1, BASE_FACTOR)
    axes = {"area": areas[: len(base)]}
    yield t.within(DRAWS, "the draws start from or around the base", axes, beyond, 0, 1 + EXACT)


def _statistics(file: pq.ParquetFile, index: int) -> Floats:
    """Return each indicator's lowest and highest figure in an area, and how many are missing."""
    group, names = file.metadata.row_group(index), file.schema_arrow.names
    found = (group.column(names.index(name)).statistics for name in INDICATORS)
    return np.array([(x.min, x.max, x.null_count) for x in found], dtype=float)
