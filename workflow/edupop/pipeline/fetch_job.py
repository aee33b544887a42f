"""The job that downloads a source, where Snakemake runs: a cluster's nodes may have no network."""

from edupop.pipeline.job import Job


def main(job: Job) -> None:
    """Download those of a source's files that are not on this machine."""
    job.sources()
