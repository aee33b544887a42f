"""Write one scenario's Excel workbook."""

from edupop.exports.excel import write_workbook
from edupop.exports.files import workbook_file
from edupop.pipeline.job import Job, run
from edupop.report.build import Build


def main(job: Job) -> None:
    scenario = job.wildcards["scenario"]
    write_workbook(job.folders.staging / workbook_file(scenario), Build.of(job), scenario)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
