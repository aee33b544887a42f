"""The tables of the target `long_range`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import Migration
from edupop.foundations.dimensions import FEMALE, MALE
from edupop.pipeline.arrays import to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.companions import tables
from edupop.stages.companions.age_sex import Start, project
from edupop.stages.companions.long_range import linear_path, long_range, on_ages
from edupop.stages.companions.longevity import rising_life_expectancy, with_older_ages
from edupop.stages.companions.postponement import LOSS_PER_YEAR, delayed_replacement, postponed
from edupop.stages.companions.settings import LongRangeSettings

Part = tuple[str, dict[str, Any]]  # a table, and the columns of one full set of its rows


def long_range_tables(
    start: Start, migration: Sequence[Migration], settings: LongRangeSettings, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return the runs to 2300 and the effects of timing. Areas in `settings` must be iso3 codes."""
    frames = defaultdict(list)
    for short_name, columns in (
        *_grid(start, migration if settings.migration else (), settings, catalog),
        _timing(start, settings, catalog),
        *_postponement(start, settings),
    ):
        table = catalog[name := f"long_range/{short_name}"]
        frame = to_frame(table.axes, **columns)[list(table.columns)]
        if table.optional_countries:
            frame = frame[frame["iso3"].isin(settings.postponement_areas)]
        frames[name].append(frame)
    return {name: pd.concat(parts, ignore_index=True) for name, parts in frames.items()}


def _grid(
    start: Start, migration: Sequence[Migration], settings: LongRangeSettings, catalog: Catalog
) -> Iterator[Part]:
    start, years = with_older_ages(start), tables.LAST_YEAR - catalog.base_year
    flows = [on_ages(rates, start.population.shape[-1]) for rates in migration]
    early = np.isin(catalog.geography.iso3, settings.early_areas)
    reached = np.where(early, settings.early_target_year, settings.target_year) - catalog.base_year
    for cap in settings.e0_caps:  # `long_range` would solve for the same death rates at each target
        mx = rising_life_expectancy(start, years, cap, settings.e0_gain_per_year)
        e0 = life_table(mx).ex[..., 0]
        for target in settings.tfr_targets:
            tfr = linear_path(start.tfr, target, reached.clip(min=0), years)
            run, keys = project(start, tfr, mx, None, flows), {"target_tfr": target, "e0_cap": cap}
            yield "population", {**keys, "population": run.total, "aged_80_plus": run.aged(80)}
            events = {x: getattr(run, x) for x in ("tfr", "births", "deaths", "net_migration")}
            events |= {"e0_female": e0[..., FEMALE], "e0_male": e0[..., MALE]}
            yield "components", keys | events


def _timing(start: Start, settings: LongRangeSettings, catalog: Catalog) -> Part:
    final = np.reshape(tables.FINAL_TFRS, (-1, 1, 1))
    lengths = np.reshape(tables.TRANSITIONS, (-1, 1))
    years = tables.TIMING_YEAR - catalog.base_year
    run = long_range(start, final, lengths, years, gain_per_year=settings.e0_gain_per_year)
    size = np.moveaxis(run.total[..., -1], -1, 0)
    central = size[..., [tables.TRANSITIONS.index(50)]]
    return "timing", {"population": size, "ratio": size / central}


def _postponement(start: Start, settings: LongRangeSettings) -> Iterator[Part]:
    tfrs = settings.depressed_tfr, settings.undelayed_tfr
    runs = [
        postponed(start, delay, tables.TEMPO_YEARS, lost * LOSS_PER_YEAR, tfrs).total
        for delay, lost in tables.TEMPO_RUNS.values()
    ]
    yield "tempo", {"population": np.stack(runs, axis=1)}
    for tfr in tfrs:
        run = delayed_replacement(start, tfr, np.reshape(tables.DELAYS, (-1, 1)), tables.CENTURY)
        first, *_, last = run.total.T
        yield "negative_momentum", {"tfr": tfr, "population": last, "decline": first - last}
