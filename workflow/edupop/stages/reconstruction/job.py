"""The job of the rule `reconstruct_population`."""

from edupop.foundations.demography.settings import MortalitySettings
from edupop.pipeline.job import Job
from edupop.stages.reconstruction.back_projection import reconstruct


def main(job: Job) -> None:
    """Project the base year back to 1970."""
    mortality = MortalitySettings(**job.settings["mortality"])
    job.write({"reconstruction/population": reconstruct(job.read, mortality, job.catalog)})
