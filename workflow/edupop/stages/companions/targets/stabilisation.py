"""The tables of the target `stabilisation`."""

import numpy as np
import pandas as pd

from edupop.pipeline.arrays import to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.companions import stabilisation
from edupop.stages.companions.age_sex import Start
from edupop.stages.companions.settings import StabilisationSettings
from edupop.stages.companions.tables import CENTURY


def stabilisation_tables(
    start: Start, settings: StabilisationSettings, catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return each country's century under replacement fertility and under zero growth."""
    runs = stabilisation.at_replacement(start, CENTURY), stabilisation.zero_growth(start, CENTURY)
    names = ("tfr", "births", "deaths", "birth_rate", "death_rate")
    events = {name: np.stack([getattr(run, name) for run in runs], axis=1) for name in names}
    tfr = events["tfr"]
    verdicts = stabilisation.feasibility(tfr, settings.lowest_tfr, settings.highest_tfr)
    infeasible = verdicts[:, 1] != "feasible"
    columns = {
        "summary": {
            "tfr": start.tfr,
            "nrr": start.nrr,
            "replacement_tfr": stabilisation.replacement_tfr(start),
            "momentum": stabilisation.momentum(start),
            "zero_growth_lowest_tfr": tfr[:, 1].min(axis=-1),
            "zero_growth_highest_tfr": tfr[:, 1].max(axis=-1),
            "zero_growth": np.where(infeasible.any(axis=-1), "infeasible", "feasible"),
        },
        "population": {"population": np.stack([run.population for run in runs], axis=1)},
        "components": events | {"feasibility": verdicts},
    }
    return {
        f"stabilisation/{name}": to_frame(catalog[f"stabilisation/{name}"].axes, **values)
        for name, values in columns.items()
    }
