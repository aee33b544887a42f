"""The job of the rule `build_base`."""

import pandas as pd

from edupop.foundations.demography.settings import MortalitySettings
from edupop.pipeline.job import Job
from edupop.stages.base.align import align
from edupop.stages.base.cross_validation import disagreement, profiles
from edupop.stages.base.population import base_population
from edupop.stages.base.ranking import rank_sources
from edupop.stages.harmonise.settings import RankingSettings


def main(job: Job) -> None:
    """Align the sources to the base year, and apply the best of them to the UN's population."""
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
