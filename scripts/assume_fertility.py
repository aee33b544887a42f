"""Make the fertility rates, and the ratios between levels of education."""

from edupop.assumptions.fertility import fertility_tables
from edupop.assumptions.judgments import read_judgments
from edupop.pipeline.job import Job, run
from edupop.settings.schema import FertilitySettings


def main(job: Job) -> None:
    judgments = {}
    for path in job.sources().values():
        judgments = read_judgments(path, job.countries, job.catalog)
    tables = fertility_tables(
        job.read("sources/table3_tfr"),
        job.read("sources/table4_fertility_ratios"),
        job.read("wpp/fertility"),
        FertilitySettings(**job.settings["fertility"]),
        job.catalog,
        job.read("wpp/past_fertility"),
        judgments.get("fertility"),
    )
    job.write(tables)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
