"""Fertility rates and life tables by education that reproduce the age-sex projection (4.2-4.6).

Each period's rates depend on the composition of the population at its start, so they are derived
along a run of the medium scenario.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.differential_mortality import (
    Differentials,
    MortalitySettings,
    e15_offsets,
    life_tables_by_education,
    with_births_matched,
)
from edupop.foundations.demography.life_table import LifeTable
from edupop.foundations.demography.step import Migration, PeriodRates, populations, project, step
from edupop.foundations.dimensions import AGES, CHILDREN, EDUCATION, FEMALE, FERTILE, SEXES, Floats
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.overlay import BOTH
from edupop.pipeline.tables import population_array, to_frame
from edupop.stages.assumptions.inputs import Reader, read_array
from edupop.stages.assumptions.migration import age_sex_rates, read_migration
from edupop.stages.own.figures import CHILD_MORTALITY, E15_BY_LEVEL, figures_in
from edupop.stages.own.tables import FIGURES
from edupop.stages.rates.settings import GompertzSettings

WIDEST_GAP = 15  # years of life expectancy at 15, as for the setting `mortality.e15_gap`
WIDEST_RATIO = 100  # in child mortality, as for `mortality.child_ratios`
_TOLERANCE = 1e-10  # of a fertility rate
_MOST_ROUNDS = 200


@dataclass(frozen=True)
class SharedInputs:
    """The rates of a projection by education, other than survival and fertility."""

    sex_ratio_at_birth: Floats  # [country, period]
    migration: list[Migration]  # for each period
    attainment: Floats  # [country, period, sex, 4 ages, education], at the period's end

    @classmethod
    def read(cls, read: Reader, catalog: Catalog, migrants_education: str) -> "SharedInputs":
        """Read the inputs from the stored tables. `migrants_education` is `own` or `origin`."""
        migration = read_migration(read, catalog, migrants_education)
        sex_ratio = read_array(read, catalog, "wpp/sex_ratio_at_birth", "sex_ratio_at_birth")[:, 1:]
        attainment = read_array(read, catalog, "assumptions/attainment", "share")
        return cls(sex_ratio, migration, attainment)

    def rates(self, period: int, survival_ratio: Floats, asfr: Floats) -> PeriodRates:
        """Return all the rates of the period with this index."""
        sex_ratio, attainment = self.sex_ratio_at_birth[:, period], self.attainment[:, period]
        return PeriodRates(survival_ratio, asfr, sex_ratio, self.migration[period], attainment)


def read_base(read: Reader, catalog: Catalog, mothers: Floats) -> Floats:
    """Return the base population. `mothers` [country, 3 ages, level] shares out its children."""
    axes = catalog["base/population"].axes
    return population_array(read("base/population"), axes, mothers[:, None, None])[:, 0]


def rate_tables(
    read: Reader,
    catalog: Catalog,
    gompertz: GompertzSettings,
    mortality: MortalitySettings,
    migrants_education: str,
) -> dict[str, pd.DataFrame]:
    """Return the age-sex projection, the base year's mothers and the rates by education."""
    shared = SharedInputs.read(read, catalog, migrants_education)
    national_asfr = read_array(read, catalog, "assumptions/fertility", "asfr")
    national_mx = read_array(read, catalog, "assumptions/death_rates", "mx")
    ratios = read_array(read, catalog, "assumptions/fertility_ratios", "ratio")
    differentials = mortality_differentials(read(FIGURES), mortality, catalog)

    # Children stand in the first level until their mothers' education is known.
    population = read_base(read, catalog, np.eye(len(EDUCATION))[None, :1])
    total = population.sum(axis=-1, keepdims=True)
    age_sex = populations(total, project(total, age_sex_rates(read, catalog, shared.migration)))
    mothers = children_by_mother(population, national_asfr[:, 0], ratios[:, 0])
    population[:, :, CHILDREN] = total[:, :, CHILDREN] * mothers[:, None]

    asfrs, tables, guess = [], [], None
    for period in range(len(catalog.periods)):
        mx, overall = national_mx[:, period], national_asfr[:, period]
        table, guess = life_tables_by_education(mx, population, differentials, guess)
        # The women at risk do not depend on this period's births, so any rates will find them.
        trial = shared.rates(period, table.survival_ratio.swapaxes(2, 3), overall[..., None])
        women = step(population, trial).women
        asfr = asfr_by_education(overall, ratios[:, period], women, gompertz)
        table = with_births_matched(table, mx, (asfr * women).sum(axis=1)[:, None])
        rates = shared.rates(period, table.survival_ratio.swapaxes(2, 3), asfr)
        population = step(population, rates).population
        asfrs.append(asfr)
        tables.append(table)

    columns: dict[str, dict[str, Floats]] = {
        "rates/age_sex_projection": {"population": age_sex[..., 0]},
        "rates/children_by_mother": {"share": mothers},
        "rates/asfr": {"asfr": np.stack(asfrs, axis=1)},
        "rates/life_tables": {},
    }
    frames = {name: to_frame(catalog[name].axes, **values) for name, values in columns.items()}
    lives = LifeTable(
        *(np.stack([getattr(x, y) for x in tables], 1) for y in ("lx", "person_years"))
    )
    for column in catalog["rates/life_tables"].values:  # one at a time, to keep memory low
        frames["rates/life_tables"][column] = getattr(lives, column).swapaxes(-1, -2).ravel()
    return frames


def mortality_differentials(
    figures: pd.DataFrame, settings: MortalitySettings, catalog: Catalog
) -> Differentials:
    """Return each country's differentials: those in own/figures, or else those of `settings`."""
    iso3 = catalog.geography.iso3
    e15 = np.tile(e15_offsets(settings), (len(iso3), 1, 1))
    children = np.broadcast_to(settings.child_ratios, e15.shape).copy()
    for kind, values in ((E15_BY_LEVEL, e15), (CHILD_MORTALITY, children)):
        for code, rows in figures_in(figures, kind).items():
            own = values[iso3.index(code)]
            for x in rows:
                own[[x.sex in (sex, BOTH) for sex in SEXES], EDUCATION.index(x.education)] = x.value
            if kind == E15_BY_LEVEL and (gap := np.ptp(own, axis=1).max()) > WIDEST_GAP:
                raise rows[0].error(f"the levels are {gap:g} years apart, over {WIDEST_GAP}.")
            if kind == CHILD_MORTALITY and (high := own.max()) > WIDEST_RATIO * (low := own.min()):
                raise rows[0].error(f"the levels run from {low:g} to {high:g}. Use one unit.")
    return Differentials(e15, children)


def asfr_by_education(
    asfr: Floats, ratios: Floats, women: Floats, settings: GompertzSettings
) -> Floats:
    """Return fertility rates [country, age, education] with the same births by age as `asfr`.

    `asfr` is [country, age], `women` [country, age, education], and `ratios` [country, education]
    holds the levels' relative TFRs. The model gives each level its age pattern. Scaling by age and
    by level in turn then meets both the births and the ratios.
    """
    composition = shares_of(women)
    weights = shares_of((asfr[..., None] * composition).sum(axis=1))
    relative = ratios / (weights * ratios).sum(axis=1, keepdims=True)
    alpha = np.array(settings.alpha_shifts)
    alpha = alpha - (weights * alpha).sum(axis=1, keepdims=True)
    rates = gompertz_patterns(shares_of(asfr), alpha, relative**settings.beta_exponent)
    for _ in range(_MOST_ROUNDS):
        previous = rates
        rates = rates * (ratios / rates.sum(axis=1))[:, None]
        overall = (rates * composition).sum(axis=2)
        rates = rates * (asfr / np.maximum(overall, 1e-300))[..., None]
        if np.abs(rates - previous).max() < _TOLERANCE:
            break
    return rates


def gompertz_patterns(standard: Floats, alpha: Floats, beta: Floats) -> Floats:
    """Return age patterns of fertility [country, age, education]: Y = alpha + beta Y(standard).

    Y is -ln(-ln F), where F is the part of fertility reached by each age. A lower alpha means
    later births, and a higher beta a narrower spread.
    """
    cumulative = np.clip(np.cumsum(standard, axis=1)[:, :-1, None], 1e-12, 1 - 1e-12)
    transformed = alpha[:, None] - beta[:, None] * np.log(-np.log(cumulative))
    patterns = np.diff(np.exp(-np.exp(-transformed)), axis=1, prepend=0.0, append=1.0)
    return np.maximum(patterns, 1e-12)


def children_by_mother(base: Floats, asfr: Floats, ratios: Floats) -> Floats:
    """Return the base year's children by mother's education, shares [country, 3 ages, education].

    No source gives these. The mothers of each age group are taken to be the women who were then
    of childbearing age, with the first period's fertility. `base` is a population array.
    """
    shares = []
    for older in range(len(AGES[CHILDREN])):
        mothers = base[:, FEMALE, FERTILE.start + older : FERTILE.stop + older]
        shares.append(shares_of((mothers * asfr[..., None]).sum(axis=1) * ratios))
    return np.stack(shares, axis=1)
