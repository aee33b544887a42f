"""The job of the rules `project_medium` and `project_population`."""

from collections.abc import Sequence

import pandas as pd

from edupop.pipeline.job import Job
from edupop.stages.indicators.durations import tabulate_durations
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.table import indicator_table
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.project.job import project

_TABULATED: dict[str, pd.DataFrame] = {}


def main(job: Job) -> None:
    """Project one scenario, and measure it while its life tables are at hand."""
    name, catalog, projection = job.params["scenario"]["name"], job.catalog, project(job)
    settings = IndicatorSettings(**job.settings["indicators"])
    durations = _durations(job, settings.assumed_durations)
    table = indicator_table(projection, durations, job.params["groups"], settings, catalog)
    tables = projection.tables(name, catalog) | {f"indicators/{name}": table}
    del projection  # which is large, and the checks need room
    job.write(tables | ({DURATIONS: durations} if name == "medium" else {}))


def _durations(job: Job, assumed: Sequence[float]) -> pd.DataFrame:
    """Return the durations of school, which the scenarios of one process tabulate only once."""
    paths, catalog = job.sources(), job.catalog
    key = repr((job.files, job.countries, assumed, catalog[DURATIONS].axes))
    if key not in _TABULATED:
        _TABULATED[key] = tabulate_durations(paths, job.countries, assumed, catalog)
    return _TABULATED[key]
