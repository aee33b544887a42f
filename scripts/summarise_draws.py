"""Sum up the batches of draws, and keep the first draws whole."""

from edupop.pipeline.job import Job, run
from edupop.probabilistic.batches import read_by_area
from edupop.probabilistic.stored import write_draws
from edupop.probabilistic.summary import summarise
from edupop.settings.probabilistic import ProbabilisticSettings
from edupop.tables.stages.probabilistic import DRAWS


def main(job: Job) -> None:
    given = job.settings["probabilistic"]
    thresholds = {
        name: given["thresholds"][name] | {"areas": areas}
        for name, areas in job.params["threshold_areas"].items()
    }
    settings = ProbabilisticSettings(**{**given, "thresholds": thresholds})
    paths = [
        job.folders.staging / job.params["batch_file"].format(batch=x) for x in settings.batches
    ]
    areas, years = [*job.catalog.geography.iso3, *job.params["groups"]], job.catalog.years
    job.write(summarise(read_by_area(paths, areas), years, settings))
    kept = read_by_area(paths, areas, settings.published_draws)
    write_draws(job.folders.table(DRAWS), kept, years)


if __name__ == "__main__":
    run(main, globals()["snakemake"])
