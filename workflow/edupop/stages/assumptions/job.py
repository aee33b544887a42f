"""The job of the rule `make_assumptions`."""

import numpy as np

from edupop.pipeline.job import Job
from edupop.stages.assumptions.dhs_differentials import dhs_ratios
from edupop.stages.assumptions.education import attainment_table, pace_table
from edupop.stages.assumptions.fertility import fertility_tables
from edupop.stages.assumptions.inputs import read_judgments
from edupop.stages.assumptions.migration import table6_migration_tables, un_migration_tables
from edupop.stages.assumptions.mortality import mortality_tables
from edupop.stages.assumptions.settings import (
    EducationSettings,
    FertilitySettings,
    MigrationSettings,
    StepDown,
)


def main(job: Job) -> None:
    """Make the assumed paths of fertility, mortality, migration and education."""
    read, catalog, params = job.read, job.catalog, job.params
    paths, experts, surveyed = job.sources(), {}, {}
    for name in params["experts"]:
        experts = read_judgments(paths[name], job.countries, catalog)
    for name in reversed(params["surveys"]):  # a country takes the first file that covers it
        surveyed.update(dhs_ratios(paths[name], job.countries, catalog.base_year))

    fertility = FertilitySettings(**job.settings["fertility"])
    tables = fertility_tables(
        read, catalog, fertility, experts.get("fertility"), surveyed, job.warn
    )
    tables |= mortality_tables(
        read, catalog, params["high_hiv"], experts.get("mortality"), job.warn
    )

    migration = MigrationSettings(**job.settings["migration"])
    if catalog.models.get("migration") == "un":
        tables |= un_migration_tables(read, migration.scale, catalog)
    else:
        step_down = StepDown(**params["step_down"]) if params["step_down"] else None
        tables |= table6_migration_tables(read, catalog, migration, step_down)

    table7, base = read("sources/table7_attainment_30_34"), read("base/population")
    cohorts, timing = read("base/cohorts"), np.array(job.settings["completion_timing"])
    education = EducationSettings(**job.settings["education"])
    tables["assumptions/attainment"] = attainment_table(
        table7, base, timing, education, catalog, cohorts
    )
    tables["assumptions/education_pace"] = pace_table(base, catalog, cohorts)
    job.write(tables)
