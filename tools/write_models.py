"""Write the tables in docs/models.md from a build.

./run build wic2013
.venv/bin/python tools/write_models.py results/wic2013
"""

import argparse
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.editions.load import load_edition
from edupop.foundations.config.folders import PROJECT
from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.dimensions import AGES, EDUCATION, FEMALE, LEARNING, SEXES, STEP, Floats
from edupop.foundations.geography.area_rows import load_geography
from edupop.foundations.geography.country_names import load_country_names
from edupop.foundations.geography.groups import load_groups
from edupop.foundations.geography.places import load_areas
from edupop.pipeline.arrays import to_array
from edupop.pipeline.catalog import TABLE7_YEARS, Catalog
from edupop.pipeline.inputs.locate import locate
from edupop.pipeline.inputs.registry import Registry
from edupop.pipeline.parquet import read_table
from edupop.stages.assumptions.education import attainment_table, pace_table, trend_shares
from edupop.stages.assumptions.fertility_analogue import analogue_tfr
from edupop.stages.assumptions.mortality_convergence import (
    ESTIMATED_FROM,
    SETTING,
    Convergence,
    converging_e0,
)
from edupop.stages.assumptions.un_series import UnSeries
from edupop.stages.base.population import base_population
from edupop.stages.harmonise.fit import harmonise
from edupop.stages.harmonise.library import with_donor
from edupop.stages.harmonise.mappings.isced import load_mapping
from edupop.stages.harmonise.readers.wic2018 import SOURCE, read_observations
from edupop.stages.harmonise.stored import observations_of
from edupop.stages.harmonise.table7 import TABLE, table7_shares
from edupop.stages.rates.shared_inputs import Reader, read_array
from pages import signed, table, with_generated

PAGE = PROJECT / "docs" / "models.md"
PERIODS = (2010, 2030, 2050, 2090)
FITTED_IN, SCORED_IN = 1990, 2010
PACE = "assumptions/education_pace"

CATALOG = Catalog(load_geography(PROJECT), SCORED_IN, models={"education": "trend"})
GEOGRAPHY, SETTINGS = CATALOG.geography, load_edition(PROJECT)[1]
HIGH_HIV = load_groups(PROJECT, GEOGRAPHY, load_country_names(PROJECT, GEOGRAPHY))["high_hiv"]


def distances(paths: dict[str, Floats], printed: Floats, digits: int) -> str:
    """All are [country, period from 2010]. Cells that the table lacks are left out."""
    rows = []
    for name, path in paths.items():
        gaps = (path - printed)[:, [CATALOG.periods.index(x) for x in PERIODS]]
        cells = [
            f"{np.nanmean(abs(x)):.{digits}f} ({signed(np.nanmean(x), digits)})" for x in gaps.T
        ]
        rows.append([name, *cells, f"{np.nanmax(abs(path - printed)):.{digits}f}"])
    return table(["Model", *(f"{x}-{x + STEP}" for x in PERIODS), "Largest in any period"], rows)


def others(un: UnSeries) -> dict[str, Floats]:
    last = un.between(un.base_year - STEP, un.base_year)
    return {"`un`": un.between(un.base_year), "Constant rates": last}


def fertility(read: Reader) -> str:
    tfr = STEP * read_array(read, CATALOG, "wpp/fertility", "asfr").sum(axis=-1)
    un = UnSeries.join(read("wpp/past_fertility"), "tfr", tfr, CATALOG)
    printed = read_array(read, CATALOG, "sources/table3_tfr", "tfr")[:, 1:]
    return distances({"`analogue`": analogue_tfr(un)[0], **others(un)}, printed, 2)


def female_e0(read: Reader) -> UnSeries:
    e0 = read_array(read, CATALOG, "wpp/life_expectancy", "e0")[..., FEMALE]
    past = read("wpp/past_life_expectancy").query("sex == 'female'")
    return UnSeries.join(past, "e0", e0, CATALOG)


def mortality(read: Reader) -> str:
    un = female_e0(read)
    printed = read_array(read, CATALOG, "sources/table5_e0_female", "e0")[:, 1:]
    e0, _ = converging_e0(un, GEOGRAPHY, HIGH_HIV)
    return distances({"`convergence`": e0, **others(un)}, printed, 1)


def coefficients(read: Reader) -> str:
    model = Convergence.fit(female_e0(read).estimates(ESTIMATED_FROM, SETTING), GEOGRAPHY, HIGH_HIV)
    rows = []
    for tier, name in ((1, "Regional forerunners"), (2, "Other countries")):
        fitted = (model.tier == tier) & ~model.takes_un
        values = (f"{x[fitted][0]:.2f}" for x in (model.echo, model.catch_up))
        rows.append([name, fitted.sum(), *values])
    return table(["Group", "Countries", "Leader's gain (gamma)", "Gap (beta)"], rows)


def young(base: pd.DataFrame) -> Floats:
    """People [country, sex, 4 ages, education]."""
    axes = CATALOG.by_country(sex=SEXES, age=AGES[LEARNING], education=EDUCATION)
    return to_array(base, "population", axes)


def forecasts(read: Reader, base: pd.DataFrame, catalog: Catalog, year: int) -> dict[str, Floats]:
    """Shares at 30-34 in `year`, [country, sex, education], from the base by three methods."""
    timing, shares = np.array(SETTINGS.completion_timing), shares_of(young(base))
    trend = attainment_table(read(TABLE), base, timing, SETTINGS.education, catalog)
    axes = catalog.by_country(year=[year], sex=SEXES, age=AGES[LEARNING][-1:], education=EDUCATION)
    pace = to_array(pace_table(base, catalog), "pace", catalog[PACE].axes)
    common = np.broadcast_to(pace.mean(axis=0), pace.shape)
    final = trend_shares(shares, common, SETTINGS.education, catalog.years, timing)
    return {
        "`trend`": to_array(trend, "share", axes)[:, 0, :, 0],
        "One pace for all countries": from_at_least(final[:, catalog.years.index(year)]),
        # As the report's constant enrolment rates: the base, or a younger cohort that is ahead.
        "Constant rates": from_at_least(at_least(shares).max(axis=2)),
        "Constant shares at 30-34": shares[:, :, -1],
    }


def misplaced(shares: Floats, truth: Floats) -> Floats:
    """The per cent who would have to change level, in the countries with education data."""
    return 50 * np.abs(shares - truth).sum(axis=-1)[GEOGRAPHY.has_education_data]


def education(read: Reader) -> str:
    base, printed = read("base/population"), table7_shares(read(TABLE), CATALOG)
    start = f"{misplaced(shares_of(young(base)[:, :, -1]).mean(axis=1), printed[:, 0]).mean():.1f}"
    rows: dict[str, list[str]] = {}
    for index, year in enumerate(TABLE7_YEARS[1:], 1):
        for name, shares in forecasts(read, base, CATALOG, year).items():
            gap = misplaced(shares.mean(axis=1), printed[:, index]).mean()
            rows.setdefault(name, [name, start]).append(f"{gap:.1f}")
    return table(["Model", *TABLE7_YEARS], rows.values())


def reconstruction(read: Reader, workdir: Path, catalog: Catalog) -> pd.DataFrame:
    """A base population from the 2018 reconstruction alone."""
    path = locate(workdir, Registry(workdir, {}).file(SOURCE, "past_epop.rda"))
    if path is None:
        raise SystemExit("past_epop.rda has not been downloaded. Build wic2013 first.")
    areas, mapping = load_areas(workdir, GEOGRAPHY)[SOURCE], load_mapping(workdir, SOURCE)
    shares = harmonise(
        with_donor(
            observations_of(read_observations(path, catalog.base_year, GEOGRAPHY, areas, mapping))
        )
    )
    return base_population(shares, read("wpp/past_population"), [SOURCE], "wpp2010", catalog)


def backtest(read: Reader, workdir: Path) -> dict[str, tuple[Floats, Floats]]:
    """Each method's per cent misplaced, and its error in the share with lower secondary or more."""
    earlier = replace(CATALOG, base_year=FITTED_IN)
    truth = shares_of(young(reconstruction(read, workdir, CATALOG))[:, :, -1])
    found = forecasts(read, reconstruction(read, workdir, earlier), earlier, SCORED_IN)
    secondary = slice(EDUCATION.index("lower_secondary"), None)
    return {
        name: (
            misplaced(shares, truth),
            100 * (shares - truth)[GEOGRAPHY.has_education_data][..., secondary].sum(axis=-1),
        )
        for name, shares in found.items()
    }


def scores(read: Reader, workdir: Path) -> str:
    rows = [
        [
            name,
            *(f"{x:.1f}" for x in (gap.mean(), *np.percentile(gap, [50, 90]))),
            signed(bias.mean(), 1),
        ]
        for name, (gap, bias) in backtest(read, workdir).items()
    ]
    header = ["Model", "Mean", "Median", "90th percentile", "Bias in lower secondary or more"]
    return table(header, rows)


def paces(read: Reader) -> str:
    pace, fast = (read_array(read, CATALOG, PACE, x) for x in ("pace", "fast_pace"))
    rows = [
        [level, *(f"{x:.3f}" for x in (*np.median(pace[..., index], axis=0), *fast[0, :, index]))]
        for index, level in enumerate(EDUCATION[1:])
    ]
    return table(["At least", "Median, women", "Median, men", "Fast, women", "Fast, men"], rows)


def render(results: Path) -> str:
    read = cache(lambda name: read_table(results / f"{name}.parquet"))
    sections = {
        "TFR against Table 3: mean absolute gap (mean gap)": fertility(read),
        "Female life expectancy against Table 5: mean absolute gap (mean gap), years": mortality(
            read
        ),
        "Coefficients of `convergence`": coefficients(read),
        "Attainment at 30-34 against Table 7: mean per cent misplaced": education(read),
        f"Attainment fitted in {FITTED_IN} and scored in {SCORED_IN}: per cent misplaced": scores(
            read, results.resolve().parents[1]
        ),
        "Paces, in probits per year of birth cohort": paces(read),
    }
    return "".join(f"\n### {title}\n\n{text}\n" for title, text in sections.items()) + "\n"


def updated_page(results: Path) -> str:
    return with_generated(PAGE, __file__, render(results))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="a build of wic2013")
    PAGE.write_text(updated_page(parser.parse_args().results), encoding="utf-8")
