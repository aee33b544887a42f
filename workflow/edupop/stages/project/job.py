"""The job of the rules `project_medium` and `project_population`."""

from edupop.foundations.area_names import figures_within
from edupop.pipeline.job import Job
from edupop.stages.project.scenario import MediumInputs, Projection, run_scenario
from edupop.stages.project.settings import Scenario

INPUT_STAGES = ("wpp", "base", "assumptions", "rates")  # which any job that projects must list


def main(job: Job) -> None:
    """Project one scenario, and write its tables."""
    projection = figures_within(project(job), job.catalog.geography.kept)
    for line in projection.warnings:
        job.warn(line)
    tables = projection.tables(job.params["scenario"]["name"], job.catalog)
    del projection  # frees its memory for the checks
    job.write(tables)


def project(job: Job) -> Projection:
    """Project the whole world under the job's scenario, even in a build of some countries."""
    rule, world = job.settings["migrants_education"], job.catalog.whole
    medium = job.shared(lambda: MediumInputs.read(job.read, world, rule), INPUT_STAGES, rule)
    return run_scenario(medium, Scenario(**job.params["scenario"]), job.catalog.geography.iso3)
