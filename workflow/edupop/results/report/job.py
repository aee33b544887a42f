"""The job of the rule `write_report`."""

from edupop.foundations.files.stored import replacing
from edupop.pipeline.job import Job
from edupop.results.report.build import Build
from edupop.results.report.page import page


def main(job: Job) -> None:
    """Write report/index.html from the validated tables."""
    with replacing(job.folders.staging / job.params["product"]) as partial:
        partial.write_text(page(Build.of(job)), encoding="utf-8")
