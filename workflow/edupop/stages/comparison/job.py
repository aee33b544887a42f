"""The job of the rule `compare_published`."""

from edupop.pipeline.job import Job
from edupop.stages.comparison.published import comparison_tables


def main(job: Job) -> None:
    """Set the projection beside the published results."""
    job.write(comparison_tables(job.read, job.sources(), job.catalog))
