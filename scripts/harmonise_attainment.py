"""Turn each of the edition's education sources into shares."""

import numpy as np

from edupop.harmonise import table7
from edupop.harmonise.library import Library
from edupop.harmonise.stored import harmonised_tables, observations_of
from edupop.pipeline.job import Job, run
from edupop.settings.mappings.source import TABLE7, SourceMapping
from edupop.tables.parquet import read_table


def main(job: Job) -> None:
    mappings = {name: SourceMapping(**keys) for name, keys in job.params["mappings"].items()}
    back_cast = []
    if TABLE7 in mappings:
        timing = np.array(job.settings["completion_timing"])
        back_cast = table7.read_table7(job.read(table7.TABLE), job.catalog, timing)
    library = Library(
        mappings,
        lambda name: observations_of(read_table(job.folders.observations(name))),
        back_cast,
        job.settings["education_donors"],
        lambda: job.read("wpp/past_population"),
        job.countries,
        job.catalog,
    )
    job.write(harmonised_tables(library))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
