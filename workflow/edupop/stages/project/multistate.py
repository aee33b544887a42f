"""The medium projection's inputs from stored tables, and any projection's results as tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from edupop.foundations.demography.step import Outcome, PeriodRates, populations
from edupop.foundations.dimensions import Floats
from edupop.pipeline.arrays import population_frame, to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.rates.shared_inputs import Reader, SharedInputs, read_array, read_base


def read_inputs(
    read: Reader, catalog: Catalog, migrants_education: str
) -> tuple[Floats, list[PeriodRates]]:
    """Return the base population and each period's medium rates, from the stored tables."""
    shared = SharedInputs.read(read, catalog, migrants_education)
    survival_ratio = read_array(read, catalog, "rates/life_tables", "survival_ratio")
    asfr = read_array(read, catalog, "rates/asfr", "asfr")
    mothers = read_array(read, catalog, "rates/children_by_mother", "share")
    return read_base(read, catalog, mothers), [
        shared.rates(period, survival_ratio[:, period], asfr[:, period])
        for period in range(len(catalog.periods))
    ]


def projection_tables(
    base: Floats, outcomes: Sequence[Outcome], scenario: str, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return a scenario's tables of population, components of change and migration, by name."""
    events = {
        event: np.stack([getattr(outcome, event) for outcome in outcomes], axis=1)
        for event in ("births", "deaths", "immigrants", "emigrants")
    }
    by_sex = {event: x if event == "deaths" else x.sum(axis=-1) for event, x in events.items()}
    flows = {event: events[event] for event in ("immigrants", "emigrants")}
    population, components, migration = (
        f"projections/{scenario}/{name}" for name in ("population", "components", "migration")
    )
    return {
        population: population_frame(catalog[population].axes, populations(base, outcomes)),
        components: to_frame(catalog[components].axes, **by_sex),
        migration: to_frame(catalog[migration].axes, **flows),
    }
