"""Project one scenario from the stored rates, and measure it while its life tables are at hand."""

from edupop.indicators.durations import tabulate_durations
from edupop.indicators.table import indicator_table
from edupop.pipeline.job import Job, run
from edupop.project.scenario import MediumInputs, run_scenario
from edupop.settings.indicators import IndicatorSettings
from edupop.settings.scenarios import Scenario


def main(job: Job) -> None:
    scenario, catalog = Scenario(**job.params["scenario"]), job.catalog
    medium = MediumInputs.read(job.read, catalog, job.settings["migrants_education"])
    projection = run_scenario(medium, scenario)
    job.write(projection.tables(scenario.name, catalog))

    settings = IndicatorSettings(**job.settings["indicators"])
    durations = tabulate_durations(
        job.sources(), job.countries, settings.assumed_durations, catalog
    )
    table = indicator_table(projection, durations, job.params["groups"], settings, catalog)
    job.write({f"indicators/{scenario.name}": table})


if __name__ == "__main__":
    run(main, globals()["snakemake"])
