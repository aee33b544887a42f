"""The job of the rule `derive_rates`."""

from edupop.foundations.demography.settings import MortalitySettings
from edupop.pipeline.job import Job
from edupop.stages.rates.derive import rate_tables
from edupop.stages.rates.settings import GompertzSettings


def main(job: Job) -> None:
    """Run the age-sex projection, and derive the rates by education that reproduce it."""
    gompertz = GompertzSettings(**job.settings["gompertz"])
    mortality = MortalitySettings(**job.settings["mortality"])
    migrants = job.settings["migrants_education"]
    job.write(rate_tables(job.read, job.catalog, gompertz, mortality, migrants))
