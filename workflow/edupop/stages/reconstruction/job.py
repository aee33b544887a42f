"""The population by education before the base year, by back-projection along cohort lines."""

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.cohorts import backward, differential_survival
from edupop.foundations.demography.differential_mortality import MortalitySettings
from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, SEXES, STEP
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.pipeline.tables import population_frame, to_array, to_labels
from edupop.stages.assumptions.inputs import Reader
from edupop.stages.base.population import adults_of, death_rates_in
from edupop.stages.reconstruction.tables import FIRST_YEAR, RECONSTRUCTION


def main(job: Job) -> None:
    """Project the base year back to 1970."""
    mortality = MortalitySettings(**job.settings["mortality"])
    job.write({RECONSTRUCTION: reconstruct(job.read, mortality, job.catalog)})


def reconstruct(read: Reader, mortality: MortalitySettings, catalog: Catalog) -> pd.DataFrame:
    """Return the population from 1970, or the revision's first year if later, to the base year."""
    base, past = read("base/population"), read("wpp/past_population")
    years = range(max(FIRST_YEAR, past["year"].min()), catalog.base_year + 1, STEP)
    shares = [shares_of(adults_of(base, catalog))]
    for period in years[-2::-1]:
        mx = death_rates_in(period, read("wpp/past_death_rates"), catalog)
        shares.insert(0, backward(shares[0], differential_survival(mx, mortality)))

    total = to_array(past, "population", catalog.by_country(year=years, sex=SEXES, age=AGES))
    population = np.repeat(total[..., None] / len(EDUCATION), len(EDUCATION), axis=-1)
    population[:, :, :, ADULTS] = total[:, :, :, ADULTS, None] * np.stack(shares, axis=1)

    axes = catalog.population_axes(years)
    age_in_base = np.add.outer(catalog.base_year - np.array(years), AGES)[:, None, :, None]
    method = np.where(age_in_base > AGES[-1], "extrapolated", "back_projected")
    method[:, :, : ADULTS.start] = "by_age"
    own = to_labels(base, "method", axes)
    return population_frame(axes, population, method=np.where(own == "", method, own))
