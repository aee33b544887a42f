"""The jobs of the rules `simulate_draws` and `summarise_draws`."""

from functools import partial

from edupop.pipeline.job import Job, LargeTable
from edupop.stages.indicators.schooling import years_by_level
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.indicators.tabulation import by_year_and_age
from edupop.stages.probabilistic.calibration import Calibration, standard_errors_of
from edupop.stages.probabilistic.settings import EXACT_DRAWS, ProbabilisticSettings
from edupop.stages.probabilistic.shocks import Region
from edupop.stages.probabilistic.simulation import Simulation
from edupop.stages.probabilistic.stored import BATCH_FILE, read_by_area, write_batch, write_draws
from edupop.stages.probabilistic.summary import followed_over_time, summarise
from edupop.stages.probabilistic.tables import BATCH_FOLDER, DRAWS, draw_suites
from edupop.stages.project.job import project
from edupop.stages.wpp.figures import past_sizes


def simulate(job: Job) -> None:
    """Make one batch of draws."""
    settings, catalog = ProbabilisticSettings(**job.settings["probabilistic"]), job.catalog
    durations = by_year_and_age(job.read(DURATIONS), catalog)
    simulation = Simulation.around(
        project(job),
        settings,
        catalog.whole.geography.iso3,
        [Region(**region) for region in job.params["regions"]],
        job.params["groups"],
        years_by_level(durations, job.params["post_secondary_years"]),
        Calibration(**job.params["calibration"]),
        standard_errors_of(job.read("base/population"), catalog.whole),
        only=catalog.geography.iso3,
    )
    batch = job.wildcards["batch"]
    folder = job.folders.staging / BATCH_FOLDER.format(batch=batch)
    whole, paths = max(settings.published_draws, EXACT_DRAWS), followed_over_time(settings)
    write_batch(folder, simulation.indicators, settings.batches[batch], whole, paths)


def summarise_batches(job: Job) -> None:
    """Sum up the batches of draws, and keep the first draws whole."""
    given = job.settings["probabilistic"]
    thresholds = {
        name: given["thresholds"][name] | {"areas": areas}
        for name, areas in job.params["threshold_areas"].items()
    }
    settings = ProbabilisticSettings(**{**given, "thresholds": thresholds})
    folders = [job.folders.staging / BATCH_FOLDER.format(batch=x) for x in settings.batches]
    for folder in folders:
        for path in folder.glob(BATCH_FILE):
            job.staged(path, listed_as=folder)
    areas, years = [*job.catalog.geography.iso3, *job.params["groups"]], job.catalog.years
    kept = read_by_area(folders, areas, settings.published_draws)
    rows = len(areas) * len(years) * min(settings.draws, settings.published_draws)
    draws = LargeTable(DRAWS, rows, partial(write_draws, by_area=kept, years=years), draw_suites)
    members = {iso3: [iso3] for iso3 in job.catalog.geography.iso3} | job.params["groups"]
    past = past_sizes(job.read("wpp/past_population"), members, years[0])
    job.write(summarise(read_by_area(folders, areas), years, settings, past), draws)
