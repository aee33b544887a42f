"""The job of the rules `measure_medium` and `measure_scenario`."""

from edupop.foundations.area_names import figures_within
from edupop.pipeline.job import Job
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.indicators.tabulation import indicator_table, tabulate_durations
from edupop.stages.project.job import project


def main(job: Job) -> None:
    """Write one scenario's indicators, and with the medium scenario's the durations of school.

    The projection's tables lack its life tables and the children by their mother's education.
    Projecting again is the quickest way to both, and the checks tie the result to those tables.
    """
    name, catalog = job.params["scenario"]["name"], job.catalog
    settings = IndicatorSettings(**job.settings["indicators"])
    projection = figures_within(project(job), catalog.geography.kept)
    tables = {}
    if name == "medium":
        assumed = settings.assumed_durations
        tables[DURATIONS] = tabulate_durations(job.sources(), job.countries, assumed, catalog)
    durations = tables[DURATIONS] if tables else job.read(DURATIONS)
    table = indicator_table(projection, durations, job.params["groups"], settings, catalog)
    del projection  # frees its memory for the checks
    job.write(tables | {f"indicators/{name}": table})
