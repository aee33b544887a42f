"""The job of the rule `read_own_figures`."""

from edupop.pipeline.job import Job
from edupop.stages.own.census import census_figures, census_table
from edupop.stages.own.figures import Figure, figure_frame, require_persons
from edupop.stages.own.tables import FIGURES, POPULATION


def main(job: Job) -> None:
    """Store the user's figures, and move each census to the base year."""
    job.sources()  # the plan has read them, and the manifest must name them
    figures = [Figure(*row) for row in job.params["figures"]]
    if sources := job.settings["population_sources"]:
        observations = job.read("harmonised/observations")
        figures += census_figures(observations, sources, figures, job.catalog.base_year)
    table = figure_frame(figures)
    if figures:
        require_persons(table, job.read("wpp/past_population"))
    job.write({FIGURES: table, POPULATION: census_table(table, job.read, job.catalog, job.warn)})
