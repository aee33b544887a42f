"""The jobs of the targets `enrolment`, `stabilisation` and `long_range`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.area_names import figures_within
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.step import Migration
from edupop.foundations.dimensions import FEMALE, MALE, Floats
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.pipeline.tables import read_table, to_array, to_frame
from edupop.stages.assumptions.inputs import read_array
from edupop.stages.companions import tables
from edupop.stages.companions.age_sex import Start, project
from edupop.stages.companions.long_range import linear_path, long_range, on_ages
from edupop.stages.companions.longevity import rising_life_expectancy, with_older_ages
from edupop.stages.companions.postponement import LOSS_PER_YEAR, delayed_replacement, postponed
from edupop.stages.companions.settings import (
    EnrolmentSettings,
    LongRangeSettings,
    StabilisationSettings,
)
from edupop.stages.companions.stabilisation import (
    at_replacement,
    feasibility,
    momentum,
    replacement_tfr,
    zero_growth,
)
from edupop.stages.companions.targets.enrolment import (
    ScenarioSchooling,
    enrolment_tables,
    from_attainment,
    from_unesco,
)
from edupop.stages.companions.targets.start import read_start
from edupop.stages.project.settings import MEDIUM
from edupop.stages.rates.derive import SharedInputs

Rows = tuple[str, dict[str, Any]]  # a table's name, and its columns as arrays on the table's axes


def project_enrolment(job: Job) -> None:
    """Project students from each scenario's population and the enrolment ratios."""
    settings, catalog = EnrolmentSettings(**job.params["enrolment"]), job.catalog

    def population(scenario: str) -> Floats:
        name = f"projections/{scenario}/population"  # `job.read` would keep each one in memory
        return to_array(read_table(job.validated(name)), "population", catalog[name].axes)

    if settings.source == "unesco":  # gaps are filled from neighbours, so it needs every country
        base = read_array(job.read, catalog.whole, "base/population", "population")
        world = from_unesco(
            job.sources(), job.countries, np.nansum(base, (1, 2, 3, 4)), catalog.whole
        )
        statistics = figures_within(world, catalog.geography.kept)
    else:
        statistics = from_attainment(population(MEDIUM)[..., 1:])
    runs = {
        name: ScenarioSchooling.of(population(name), start_year or catalog.base_year)
        for name, start_year in job.params["start_years"].items()
    }
    found = enrolment_tables(runs, statistics, settings, catalog)
    job.write(found)
    if modelled := found["enrolment/students"].query("method == 'modelled'")["iso3"].nunique():
        print(
            f"  enrolment: in {modelled} countries, ratios are modelled from attainment, not "
            "observed. Give your own under 'enrolment.ratios'."
        )


def project_stabilisation(job: Job) -> None:
    """Project each country under replacement fertility and under zero growth."""
    settings = StabilisationSettings(**job.settings["stabilisation"])
    job.write(stabilisation_tables(read_start(job.read, job.catalog), settings, job.catalog))


def project_long_range(job: Job) -> None:
    """Project each country to 2300, and measure the effects of fertility's timing."""
    settings = LongRangeSettings(**job.params["long_range"])
    migration = SharedInputs.read(job.read, job.catalog, "own").migration
    job.write(
        long_range_tables(read_start(job.read, job.catalog), migration, settings, job.catalog)
    )


def stabilisation_tables(
    start: Start, settings: StabilisationSettings, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return each country's century under replacement fertility and under zero growth."""
    runs = at_replacement(start, tables.CENTURY), zero_growth(start, tables.CENTURY)
    names = ("tfr", "births", "deaths", "birth_rate", "death_rate")
    events = {name: np.stack([getattr(run, name) for run in runs], axis=1) for name in names}
    verdicts = feasibility(events["tfr"], settings.lowest_tfr, settings.highest_tfr)
    is_feasible = (verdicts[:, 1] == "feasible").all(axis=-1)
    columns = {
        "stabilisation/summary": {
            "tfr": start.tfr,
            "nrr": start.nrr,
            "replacement_tfr": replacement_tfr(start),
            "momentum": momentum(start),
            "zero_growth_lowest_tfr": runs[1].tfr.min(axis=-1),
            "zero_growth_highest_tfr": runs[1].tfr.max(axis=-1),
            "zero_growth": np.where(is_feasible, "feasible", "infeasible"),
        },
        "stabilisation/population": {"population": np.stack([x.population for x in runs], axis=1)},
        "stabilisation/components": events | {"feasibility": verdicts},
    }
    return {name: to_frame(catalog[name].axes, **values) for name, values in columns.items()}


def long_range_tables(
    start: Start, migration: Sequence[Migration], settings: LongRangeSettings, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return the runs to 2300 and the effects of timing. Areas in `settings` must be iso3 codes."""
    frames = defaultdict(list)
    for short_name, columns in (
        *_runs_to_2300(start, migration if settings.migration else (), settings, catalog),
        _timing(start, settings, catalog),
        *_postponement(start, settings),
    ):
        table = catalog[name := f"long_range/{short_name}"]
        frame = to_frame(table.axes, **columns)[list(table.columns)]
        if table.optional_countries:
            frame = frame[frame["iso3"].isin(settings.postponement_areas)]
        frames[name].append(frame)
    return {name: pd.concat(parts, ignore_index=True) for name, parts in frames.items()}


def _runs_to_2300(
    start: Start, migration: Sequence[Migration], settings: LongRangeSettings, catalog: Catalog
) -> Iterator[Rows]:
    """Yield the population and components under each target TFR and cap on life expectancy."""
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


def _timing(start: Start, settings: LongRangeSettings, catalog: Catalog) -> Rows:
    """Return the population in 2150 for each final TFR and each length of the transition to it."""
    final = np.reshape(tables.FINAL_TFRS, (-1, 1, 1))
    lengths = np.reshape(tables.TRANSITIONS, (-1, 1))
    years = tables.TIMING_YEAR - catalog.base_year
    run = long_range(start, final, lengths, years, gain_per_year=settings.e0_gain_per_year)
    size = np.moveaxis(run.total[..., -1], -1, 0)
    central = size[..., [tables.TRANSITIONS.index(50)]]
    return "timing", {"population": size, "ratio": size / central}


def _postponement(start: Start, settings: LongRangeSettings) -> Iterator[Rows]:
    """Yield the populations under postponed births, and under a late return to replacement."""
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
