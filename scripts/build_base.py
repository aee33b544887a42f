"""Align the sources to the base year, choose among them, and multiply by the UN's population."""

import pandas as pd

from edupop.base.align import align
from edupop.base.cross_validation import disagreement, profiles
from edupop.base.population import base_population
from edupop.base.ranking import rank_sources
from edupop.pipeline.job import Job, run
from edupop.settings.schema import MortalitySettings, RankingSettings


def main(job: Job) -> None:
    catalog, settings = job.catalog, job.settings
    aligned = align(
        job.read("harmonised/attainment"),
        pd.concat([job.read("wpp/past_death_rates"), job.read("wpp/death_rates")]),
        MortalitySettings(**settings["mortality"]),
        catalog,
    )
    ranking = rank_sources(
        job.read("harmonised/sources"),
        settings["education_sources"],
        RankingSettings(**settings["ranking"]),
        catalog,
    )
    chosen = ranking.loc[ranking["chosen"], ["iso3", "source"]]
    base = base_population(
        aligned.merge(chosen),
        job.read("wpp/population"),
        list(chosen["source"].unique()),
        settings["wpp"]["source"],
        catalog,
        also_known=chosen["iso3"].tolist(),
    )
    job.write(
        {
            "base/population": base,
            "base/ranking": ranking,
            "base/disagreement": disagreement(aligned, base, catalog),
            "base/profiles": profiles(base, catalog),
        }
    )


if __name__ == "__main__":
    run(main, globals()["snakemake"])
