"""Read the edition's WPP revision into the tidy tables."""

from edupop.pipeline.job import Job, run
from edupop.settings.wpp import WppSettings
from edupop.wpp.revision import read_revision


def main(job: Job) -> None:
    settings = WppSettings(**job.settings["wpp"])
    revision = read_revision(job.sources(), job.areas, settings, job.catalog, job.log)
    job.write(revision.tables(job.catalog))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
