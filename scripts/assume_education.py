"""Make the shares that each cohort reaches under the Global Education Trend."""

import numpy as np

from edupop.assumptions.education import attainment_table, pace_table
from edupop.pipeline.job import Job, run
from edupop.settings.schema import EducationSettings


def main(job: Job) -> None:
    table = attainment_table(
        job.read("sources/table7_attainment_30_34"),
        job.read("base/population"),
        np.array(job.settings["completion_timing"]),
        EducationSettings(**job.settings["education"]),
        job.catalog,
    )
    pace = pace_table(job.read("base/population"), job.catalog)
    job.write({"assumptions/attainment": table, "assumptions/education_pace": pace})


if __name__ == "__main__":
    run(main, globals()["snakemake"])
