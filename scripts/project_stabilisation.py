"""Project each country under replacement fertility and under zero growth."""

from edupop.companions.targets.stabilisation import stabilisation_tables
from edupop.companions.targets.start import read_start
from edupop.pipeline.job import Job, run
from edupop.settings.companions import StabilisationSettings


def main(job: Job) -> None:
    settings = StabilisationSettings(**job.settings["stabilisation"])
    job.write(stabilisation_tables(read_start(job.read, job.catalog), settings, job.catalog))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
