"""The job of the rule `derive_rates`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from edupop.foundations.demography.differential_mortality import MortalitySettings
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.stages.assumptions.inputs import Reader
from edupop.stages.assumptions.migration import own_migration_table
from edupop.stages.rates.derive import rate_tables
from edupop.stages.rates.settings import GompertzSettings
from edupop.stages.rates.tables import MIGRATION


def main(job: Job) -> None:
    """Run the age-sex projection, and derive the rates by education that reproduce it."""
    job.write(stage_tables(job.read, job.catalog, job.settings))


def stage_tables(
    stored: Reader, catalog: Catalog, settings: Mapping[str, Any]
) -> dict[str, pd.DataFrame]:
    """Return all the stage's tables by name, from those of the earlier stages."""
    gompertz = GompertzSettings(**settings["gompertz"])
    mortality = MortalitySettings(**settings["mortality"])
    made = {}
    if MIGRATION in catalog.all_names:
        made[MIGRATION] = own_migration_table(stored, catalog)

    def read(name: str) -> pd.DataFrame:
        return made[name] if name in made else stored(name)

    return made | rate_tables(read, catalog, gompertz, mortality, settings["migrants_education"])
