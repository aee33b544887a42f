"""The jobs of the three companion analyses."""

import numpy as np

from edupop.pipeline.job import Job
from edupop.stages.companions import settings
from edupop.stages.companions.targets.enrolment import enrolment_tables
from edupop.stages.companions.targets.long_range import long_range_tables
from edupop.stages.companions.targets.school_statistics import from_attainment, from_unesco
from edupop.stages.companions.targets.stabilisation import stabilisation_tables
from edupop.stages.companions.targets.start import read_start
from edupop.stages.rates.shared_inputs import SharedInputs, read_array


def enrolment(job: Job) -> None:
    """Project students from the medium population and enrolment ratios."""
    chosen = settings.EnrolmentSettings(**job.params["enrolment"])
    population = read_array(job.read, job.catalog, "projections/medium/population", "population")
    people = np.nansum(population, axis=-1)
    if chosen.source == "unesco":
        sizes = people[:, 0].sum(axis=(1, 2))
        statistics = from_unesco(job.sources(), job.countries, sizes, job.catalog)
    else:
        statistics = from_attainment(population[..., 1:])
    tables = enrolment_tables(people, statistics, chosen, job.catalog)
    job.write(tables)
    if modelled := tables["enrolment/students"].query("method == 'modelled'")["iso3"].nunique():
        print(
            f"  enrolment: in {modelled} countries, ratios are modelled from attainment, not "
            "observed. Give your own under 'enrolment.ratios'."
        )


def stabilisation(job: Job) -> None:
    """Project each country under replacement fertility and under zero growth."""
    chosen = settings.StabilisationSettings(**job.settings["stabilisation"])
    job.write(stabilisation_tables(read_start(job.read, job.catalog), chosen, job.catalog))


def long_range(job: Job) -> None:
    """Project each country to 2300, and measure the effects of fertility's timing."""
    chosen = settings.LongRangeSettings(**job.params["long_range"])
    start = read_start(job.read, job.catalog)
    migration = SharedInputs.read(job.read, job.catalog, "own").migration
    job.write(long_range_tables(start, migration, chosen, job.catalog))
