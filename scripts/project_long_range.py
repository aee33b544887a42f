"""Project each country to 2300, and measure the effects of fertility's timing."""

from edupop.companions.targets.long_range import long_range_tables
from edupop.companions.targets.start import read_start
from edupop.pipeline.job import Job, run
from edupop.rates.shared_inputs import SharedInputs
from edupop.settings.companions import LongRangeSettings


def main(job: Job) -> None:
    settings = LongRangeSettings(**job.params["long_range"])
    start = read_start(job.read, job.catalog)
    migration = SharedInputs.read(job.read, job.catalog, "own").migration
    job.write(long_range_tables(start, migration, settings, job.catalog))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
