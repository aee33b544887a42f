"""Record the school durations that mean years of schooling rest on."""

from edupop.indicators.durations import tabulate_durations
from edupop.pipeline.job import Job, run
from edupop.tables.stages.indicators import DURATIONS


def main(job: Job) -> None:
    assumed = job.params["assumed"]
    job.write({DURATIONS: tabulate_durations(job.sources(), job.countries, assumed, job.catalog)})


if __name__ == "__main__":
    run(main, globals()["snakemake"])
