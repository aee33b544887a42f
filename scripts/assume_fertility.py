"""Make the fertility rates, and the ratios between levels of education."""

from edupop.assumptions.dhs_differentials import dhs_ratios
from edupop.assumptions.fertility import fertility_tables
from edupop.assumptions.judgments import read_judgments
from edupop.pipeline.job import Job, run
from edupop.settings.schema import FertilitySettings


def main(job: Job) -> None:
    paths, judgments, surveyed = job.sources(), {}, {}
    for name in job.params["experts"]:
        judgments = read_judgments(paths[name], job.countries, job.catalog)
    for name in reversed(job.params["surveys"]):  # a country takes the first file that covers it
        surveyed.update(dhs_ratios(paths[name], job.countries, job.catalog.base_year))
    tables = fertility_tables(
        job.read("sources/table3_tfr"),
        job.read("sources/table4_fertility_ratios"),
        job.read("wpp/fertility"),
        FertilitySettings(**job.settings["fertility"]),
        job.catalog,
        job.read("wpp/past_fertility"),
        judgments.get("fertility"),
        surveyed,
    )
    job.write(tables)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
