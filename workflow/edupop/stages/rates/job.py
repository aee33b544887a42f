"""The job of the rule `derive_rates`."""

from edupop.foundations.demography.settings import MortalitySettings
from edupop.pipeline.job import Job
from edupop.stages.rates.derive import rate_tables
from edupop.stages.rates.settings import GompertzSettings


def main(job: Job) -> None:
    """Run the age-sex projection, and derive the rates by education that reproduce it."""
    tables = rate_tables(
        job.read,
        job.catalog,
        GompertzSettings(**job.settings["gompertz"]),
        MortalitySettings(**job.settings["mortality"]),
        job.settings["migrants_education"],
    )
    job.write(tables)
