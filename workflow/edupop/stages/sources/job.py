"""The job of the rule `read_report_tables`."""

from pathlib import Path

from edupop.pipeline.job import Job
from edupop.stages.sources.report_tables import read_report_table


def main(job: Job) -> None:
    """Read Tables 3 to 7 of the 2013 report."""
    tables = {}
    for file, path in job.sources().items():
        name = Path(file).stem
        tables[f"sources/{name}"] = read_report_table(path, name, job.catalog, job.areas(file))
        job.origins[f"sources/{name}.parquet"] = [job.files[file].name]
    job.write(tables)
