"""Project one scenario from the stored rates."""

from edupop.pipeline.job import Job, run
from edupop.project.scenario import MediumInputs, run_scenario
from edupop.settings.scenarios import Scenario


def main(job: Job) -> None:
    scenario = Scenario(**job.params["scenario"])
    medium = MediumInputs.read(job.read, job.catalog, job.settings["migrants_education"])
    job.write(run_scenario(medium, scenario).tables(scenario.name, job.catalog))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
