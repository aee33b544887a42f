"""Project the base year back to 1970."""

from edupop.analyses.reconstruction import reconstruct
from edupop.pipeline.job import Job, run
from edupop.settings.schema import MortalitySettings


def main(job: Job) -> None:
    mortality = MortalitySettings(**job.settings["mortality"])
    job.write({"reconstruction/population": reconstruct(job.read, mortality, job.catalog)})


if __name__ == "__main__":
    run(main, globals()["snakemake"])
