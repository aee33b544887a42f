"""Table 7's attainment at 30-34 as a source, with other ages back-cast or from Barro and Lee."""

from collections.abc import Mapping
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import along_line, at_least, from_at_least, shares_of
from edupop.foundations.demography.cohorts import FINAL
from edupop.foundations.demography.probit import from_probit, probit
from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, FINAL_AGE, STEP, Floats
from edupop.pipeline.arrays import to_array, to_frame
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.stages.harmonise.fit import Donors
from edupop.stages.harmonise.mapping import BLEND, PROFILE_SOURCE, TABLE7
from edupop.stages.harmonise.observations import age_label

TABLE = "sources/table7_attainment_30_34"
# Probits per year of birth by which the share with at least each level rises, for women and men.
# These are medians over the countries of Barro and Lee (2013) in 2010, from 60-64 to 30-34.
COHORT_PACE = np.array([[0.034, 0.032, 0.026, 0.025, 0.016], [0.017, 0.021, 0.015, 0.013, 0.003]])


def table7_shares(table7: pd.DataFrame, catalog: Catalog) -> Floats:
    """Return Table 7 as shares [country, year, education]. Missing cells share what is left."""
    shares = to_array(table7, "share", catalog[TABLE].axes)
    missing = np.isnan(shares)
    remainder = np.maximum(1 - np.nansum(shares, axis=-1, keepdims=True), 0)
    each = remainder / np.maximum(missing.sum(axis=-1, keepdims=True), 1)
    return shares_of(np.where(missing, each, shares))


def read_table7(
    table7: pd.DataFrame, catalog: Catalog, timing: Floats
) -> tuple[pd.DataFrame, Donors]:
    """Return the observations at 30-34 in 2010, and each country's `back_cast` as its donor."""
    listed, year = np.isin(catalog.geography.iso3, table7["iso3"].unique()), TABLE7_YEARS[0]
    countries = list(compress(catalog.geography.countries, listed))
    shares = table7_shares(table7, catalog)[listed]
    observations = to_frame(
        {"iso3": [country.iso3 for country in countries], "categories": EDUCATION},
        source=TABLE7,
        year=year,
        sex="both",
        ages=age_label(FINAL_AGE, FINAL_AGE + STEP),
        value=shares[:, 0],
        unit="share",
        method="reconstructed",
        file=f"{Path(TABLE).name}.csv",
        rows=[[f"m49 {country.m49}, year {year}"] for country in countries],
        label=[f"e{number + 1}" for number in range(len(EDUCATION))],
    )
    profiles = np.stack([back_cast(shares, timing, pace) for pace in COHORT_PACE], axis=1)
    return observations, Donors(
        ["cohort back-cast of Table 7"] * len(shares), profiles, "back_cast"
    )


def back_cast(shares: Floats, timing: Floats, pace: Floats | None = None) -> Floats:
    """Return 2010's shares [country, age from 15, education] from `table7_shares`.

    Older cohorts fall behind at `pace` [5 levels], by default the mean of the sexes. Half of the
    gap between the country's 2010-2030 slope and the median one is added: two rounded figures
    give a noisy slope. A younger cohort is on its way to its final level, as far as `timing`
    [3 ages, 5 levels] says.
    """
    final = probit(at_least(shares))
    slope = np.maximum(final[:, 1] - final[:, 0], 0) / (TABLE7_YEARS[1] - TABLE7_YEARS[0])
    pace = COHORT_PACE.mean(axis=0) if pace is None else pace
    slope = np.maximum(pace + (slope - np.median(slope, axis=0)) / 2, 0)
    years_past = np.array([age - FINAL_AGE for age in AGES[ADULTS] if age > FINAL_AGE])
    older = from_probit(final[:, :1] - slope[:, None] * years_past[:, None])
    finishing = [TABLE7_YEARS[0] + FINAL_AGE - age for age in AGES[ADULTS] if age < FINAL_AGE]
    younger = from_probit(along_line(final, TABLE7_YEARS, finishing)) * timing
    return from_at_least(np.concatenate([younger, at_least(shares[:, :1]), older], axis=1))


def blended(
    observations: pd.DataFrame, donors: Donors, profiles: Mapping[str, Floats]
) -> tuple[pd.DataFrame, Donors]:
    """Return `read_table7` for the countries that have a profile [sex, age from 15, education].

    On the probit scale, each sex and age from 30 lies as far from Table 7 as it does from the
    profile's own figure at 30-34. Younger ages keep the back-cast's timing, because Barro and Lee
    count those who are still at school by the level that they attend.
    """
    countries = pd.Index(observations["iso3"].unique())
    is_kept = countries.isin(profiles)
    own = probit(at_least(donors.population[is_kept]))
    profile = np.reshape([probit(at_least(profiles[x])) for x in countries[is_kept]], own.shape)
    offsets = profile[:, :, FINAL:] - profile[:, :, [FINAL]].mean(axis=1, keepdims=True)
    younger, older = own[:, :, :FINAL] + offsets[:, :, :1], own[:, :, [FINAL]] + offsets
    shares = from_at_least(from_probit(np.concatenate([younger, older], axis=2)))
    kept = observations[observations["iso3"].isin(profiles)].assign(source=BLEND)
    return kept, Donors([PROFILE_SOURCE] * len(shares), shares, "back_cast")
