"""Bi-regional migration rates from Table 6, on a Rogers-Castro age schedule (3.4, 4.2)."""

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import AGES, STEP, Floats, Labels
from edupop.pipeline.arrays import to_array, to_frame, to_labels
from edupop.pipeline.catalog import Catalog
from edupop.stages.assumptions.gaps import complete
from edupop.stages.assumptions.settings import AgeSchedule, MigrationSettings


def migration_tables(
    table6: pd.DataFrame,
    wpp_population: pd.DataFrame,
    settings: MigrationSettings,
    catalog: Catalog,
) -> dict[str, pd.DataFrame]:
    """Return migration rates that give Table 6's flows five years before the base year."""
    axes = catalog["sources/table6_migration"].axes
    people = to_array(wpp_population, "population", catalog["wpp/population"].axes)[:, 0]
    schedule = cohort_schedule(settings.age_schedule)

    def rate(column: str, at_risk: Floats) -> Floats:
        flow = 1000 * settings.scale * complete(table6, column, axes, "table6_migration")
        exposure = (at_risk * schedule).sum(axis=-1)
        return (flow / np.where(exposure > 0, exposure, np.inf))[..., None] * schedule

    last_constant = settings.constant_until - STEP
    weight = np.interp(catalog.periods, [last_constant, catalog.periods[-1]], [0, 1])
    emigration = rate("emigrants_thousands", people)
    immigration = rate("immigrants_thousands", people.sum(axis=0) - people)
    method = to_labels(table6, "status", axes)[..., None]
    return migration_frames(emigration, immigration, method, weight, catalog)


def migration_frames(
    emigration: Floats, immigration: Floats, method: Labels, weight: Floats, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return the tables of the rates and of the `weight` [period] by which the flows converge."""
    rates, convergence = "assumptions/migration", "assumptions/migration_convergence"
    columns = {"emigration_rate": emigration, "immigration_rate": immigration, "method": method}
    return {
        rates: to_frame(catalog[rates].axes, **columns),
        convergence: to_frame(catalog[convergence].axes, weight=weight),
    }


def cohort_schedule(curve: AgeSchedule) -> Floats:
    """Return the curve's mean over the ages that each cohort lives through in a period, [age]."""
    offsets = np.arange(0.5, 2 * STEP)
    age = np.array(AGES)[:, None] + offsets
    since = age - curve.labour_age
    children = curve.child_level * np.exp(-curve.child_decline * age)
    peak = np.exp(-curve.labour_decline * since - np.exp(-curve.labour_rise * since))
    rate = children + curve.labour_level * peak + curve.constant
    return np.average(rate, axis=1, weights=STEP - np.abs(offsets - STEP))
