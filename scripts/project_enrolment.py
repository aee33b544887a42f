"""Project students from the medium population and enrolment ratios."""

import numpy as np

from edupop.companions.targets.enrolment import enrolment_tables
from edupop.companions.targets.school_statistics import from_attainment, from_unesco
from edupop.pipeline.job import Job, run
from edupop.rates.shared_inputs import read_array
from edupop.settings.companions import EnrolmentSettings


def main(job: Job) -> None:
    settings = EnrolmentSettings(**job.params["enrolment"])
    population = read_array(job.read, job.catalog, "projections/medium/population", "population")
    people = np.nansum(population, axis=-1)
    if settings.source == "unesco":
        sizes = people[:, 0].sum(axis=(1, 2))
        statistics = from_unesco(job.sources(), job.countries, sizes, job.catalog)
    else:
        statistics = from_attainment(population[..., 1:])
    tables = enrolment_tables(people, statistics, settings, job.catalog)
    job.write(tables)
    if modelled := tables["enrolment/students"].query("method == 'modelled'")["iso3"].nunique():
        print(
            f"  enrolment: in {modelled} countries, ratios are modelled from attainment, not "
            "observed. Give your own under 'enrolment.ratios'."
        )


if __name__ == "__main__":
    run(main, globals()["snakemake"])
