"""Write report/index.html from the validated tables."""

from edupop.files.stored import replacing
from edupop.pipeline.job import Job, run
from edupop.report.build import Build
from edupop.report.page import page


def main(job: Job) -> None:
    with replacing(job.folders.staging / job.params["product"]) as partial:
        partial.write_text(page(Build.of(job)), encoding="utf-8")


if __name__ == "__main__":
    run(main, globals()["snakemake"])
