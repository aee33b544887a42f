"""Make one batch of draws."""

from edupop.indicators.durations import by_year_and_age
from edupop.indicators.schooling import years_by_level
from edupop.pipeline.job import Job, run
from edupop.probabilistic.batches import write_batch
from edupop.probabilistic.simulation import Simulation
from edupop.project.scenario import MediumInputs, run_scenario
from edupop.settings.forecast_regions import Region
from edupop.settings.probabilistic import ProbabilisticSettings
from edupop.settings.scenarios import Scenario
from edupop.tables.stages.indicators import DURATIONS


def main(job: Job) -> None:
    settings, catalog = ProbabilisticSettings(**job.settings["probabilistic"]), job.catalog
    medium = MediumInputs.read(job.read, catalog, job.settings["migrants_education"])
    durations = by_year_and_age(job.read(DURATIONS), catalog)
    simulation = Simulation.around(
        run_scenario(medium, Scenario(**job.params["scenario"])),
        settings,
        catalog.geography.iso3,
        [Region(**region) for region in job.params["regions"]],
        job.params["groups"],
        years_by_level(durations, job.params["post_secondary_years"]),
    )
    batch = job.wildcards["batch"]
    path = job.folders.staging / job.params["batch_file"].format(batch=batch)
    write_batch(path, simulation.indicators, settings.batches[batch])


if __name__ == "__main__":
    run(main, globals()["snakemake"])
