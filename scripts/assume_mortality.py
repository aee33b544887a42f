"""Make the life expectancies, and death rates that meet them."""

from edupop.assumptions.judgments import read_judgments
from edupop.assumptions.mortality import mortality_tables
from edupop.pipeline.job import Job, run


def main(job: Job) -> None:
    judgments = {}
    for path in job.sources().values():
        judgments = read_judgments(path, job.countries, job.catalog)
    tables = mortality_tables(
        job.read("sources/table5_e0_female"),
        job.read("wpp/death_rates"),
        job.read("wpp/life_expectancy"),
        job.catalog,
        job.read("wpp/past_life_expectancy"),
        job.params["high_hiv"],
        judgments.get("mortality"),
    )
    job.write(tables)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
