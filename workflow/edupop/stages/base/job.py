"""The job of the rule `build_base`."""

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.differential_mortality import MortalitySettings
from edupop.foundations.demography.probit import probit
from edupop.pipeline.job import Job
from edupop.pipeline.tables import to_array
from edupop.stages.base import diagnostics, pooling, population
from edupop.stages.base.population import Choice
from edupop.stages.base.settings import Parameters
from edupop.stages.harmonise.fit import Attainment
from edupop.stages.harmonise.library import TABLE7_NAME
from edupop.stages.harmonise.mapping import ESTIMATES, POOLED
from edupop.stages.harmonise.reading import read_estimates
from edupop.stages.harmonise.settings import SourceChoice
from edupop.stages.own.census import with_censuses


@pooling.on_one_thread()
def main(job: Job) -> None:
    """Estimate each country's shares in the base year, and apply them to the UN's population."""
    catalog, settings = job.catalog, job.settings
    choice = Choice(job.read("harmonised/sources"), SourceChoice.of(settings), catalog)
    pool = pooling.read_pool(job.read, choice, settings, Parameters(**job.params["parameters"]))
    posteriors, _ = pooling.estimate(pool)
    fit = pooling.in_base_year(pool, posteriors)

    death_rates = pd.concat([job.read("wpp/past_death_rates"), job.read("wpp/death_rates")])
    sources = Attainment.from_table(job.read("harmonised/attainment"))
    aligned = population.align(
        sources, death_rates, MortalitySettings(**settings["mortality"]), catalog
    )
    candidates = Attainment.joined([aligned, fit.as_source(catalog)[choice.takes([POOLED])]])
    chosen = candidates[candidates.surveys.reset_index().merge(choice.chosen)["index"].to_numpy()]

    un = with_censuses(job.read("wpp/population"), job.read("own/population"))
    named = set(choice.settings.ranking.through_table7) - set(choice.settings.education_sources)
    moves = chosen.surveys["source"].isin(named).to_numpy()
    shifted = population.through_table7(chosen, moves, job.read(TABLE7_NAME), un, catalog)
    base = population.base_population(shifted, un, settings["wpp"]["source"], catalog)

    # A cohort that has no people takes the fitted shares.
    shares = shares_of(population.adults_of(base, catalog), fit.shares)
    shift = np.zeros_like(fit.probits)
    before, after = (probit(at_least(x.shares)) for x in (chosen, shifted))
    shift[population.positions(chosen.surveys, catalog)] = after - before
    errors, stored = fit.standard_errors(shares), choice.takes([ESTIMATES])
    for path in job.sources().values():  # the committed estimates bring their own errors
        own = to_array(read_estimates(path), "error", catalog["harmonised/attainment"].axes)
        errors = np.where(stored[:, None, None, None] & ~np.isnan(own), own, errors)
    weights = diagnostics.weight_table(pool, fit, choice.takes([POOLED]))
    job.write(
        {
            "base/population": population.with_standard_errors(base, errors, catalog),
            "base/ranking": choice.ranking,
            "base/disagreement": diagnostics.disagreement(candidates, base, catalog),
            "base/profiles": diagnostics.profiles(base, catalog),
            "base/cohorts": diagnostics.cohort_table(shares, fit, shift, catalog),
            "base/readings": diagnostics.reading_table(pool, posteriors),
            "base/weights": weights,
            "base/coverage": diagnostics.coverage_table(pool, weights, base),
        }
    )
