"""Make the migration rates, and their convergence."""

from edupop.assumptions.migration import migration_tables
from edupop.assumptions.un_migration import un_migration_tables
from edupop.pipeline.job import Job, run
from edupop.settings.schema import MigrationSettings


def main(job: Job) -> None:
    settings = MigrationSettings(**job.settings["migration"])
    if job.catalog.models.get("migration") == "un":
        tables = un_migration_tables(job.read, settings.scale, job.catalog)
    else:
        table6, population = job.read("sources/table6_migration"), job.read("wpp/population")
        tables = migration_tables(table6, population, settings, job.catalog)
    job.write(tables)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
