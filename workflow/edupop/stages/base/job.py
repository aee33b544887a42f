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
    mortality = MortalitySettings(**settings["mortality"])
    death_rates = pd.concat([job.read("wpp/past_death_rates"), job.read("wpp/death_rates")])
    aligned = align(job.read("harmonised/attainment"), death_rates, mortality, catalog)

    listed, rules = settings["education_sources"], RankingSettings(**settings["ranking"])
    ranking = rank_sources(job.read("harmonised/sources"), listed, rules, catalog)
    chosen = ranking.loc[ranking["chosen"], ["iso3", "source"]]
    sources, covered = list(chosen["source"].unique()), chosen["iso3"].tolist()
    people, un_source = job.read("wpp/population"), settings["wpp"]["source"]
    base = base_population(aligned.merge(chosen), people, sources, un_source, catalog, covered)

    tables = {"base/population": base, "base/ranking": ranking}
    tables["base/disagreement"] = disagreement(aligned, base, catalog)
    tables["base/profiles"] = profiles(base, catalog)
    job.write(tables)
