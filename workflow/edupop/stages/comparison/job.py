"""The job that sets a projection beside the published results, as `edupop` and `published`."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import ADULTS, EDUCATION, STEP, Floats
from edupop.foundations.geography import WORLD, Areas
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.pipeline.tables import Axes, to_array, to_frame
from edupop.stages.assumptions.inputs import Reader, read_array
from edupop.stages.comparison import published
from edupop.stages.comparison.tables import AGE_GROUPS, PATHWAYS, SCHOOLING, SHARES, TOTALS
from edupop.stages.indicators.definitions import BOTH
from edupop.stages.sources.job import read_report_table

# The columns of the source wic_published.
_TOTAL = "PopulationTotal_SSP2"
_LEVELS = [f"{level.replace('_', ' ').title()} (IIASA (2016))" for level in EDUCATION]


def main(job: Job) -> None:
    """Compare the world, the continents and each country, and the rates by education."""
    read, files, catalog = job.read, job.sources(), job.catalog
    people = read_array(read, catalog, "projections/medium/population", "population")
    job.write(
        _world(np.nan_to_num(people), files, catalog)
        | _rates(read, files, catalog)
        | _countries(read, people, files, catalog)
    )


def _world(people: Floats, files: Mapping[str, Path], catalog: Catalog) -> dict[str, pd.DataFrame]:
    """Return the totals of the world and the continents, and the world's shares by level at 15+."""
    by_area = catalog["comparison/population"].axes
    regions = np.array([country.region for country in catalog.geography.countries])
    members = np.array([(regions == area) | (area == WORLD) for area in by_area["area"]])
    totals = published.read_series(files["population.csv"], "Entity", "Year", [_TOTAL])
    levels = published.read_series(files["education.csv"], "Entity", "Year", _LEVELS)
    world = {"area": [WORLD], "year": catalog.years}
    adults = np.stack([to_array(levels, column, world)[0] for column in _LEVELS], axis=-1)
    return {
        "comparison/population": to_frame(
            by_area,
            edupop=(members[:, :, None] * people.sum(axis=(2, 3, 4))).sum(axis=1),
            published=to_array(totals, _TOTAL, by_area),
        ),
        "comparison/attainment": to_frame(
            catalog["comparison/attainment"].axes,
            edupop=shares_of(people[:, :, :, ADULTS, 1:].sum(axis=(0, 2, 3))),
            published=shares_of(adults, np.nan),
        ),
    }


def _rates(read: Reader, files: Mapping[str, Path], catalog: Catalog) -> dict[str, pd.DataFrame]:
    """Return the TFR and men's survival from 60-64 by education, beside Tables 8 and 9."""
    axes = catalog.by_country(period_start=catalog.periods, education=EDUCATION)
    tfr = STEP * read_array(read, catalog, "rates/asfr", "asfr").sum(axis=2)
    of_men = {**axes, "sex": ("male",), "age": (60,)}
    survival = to_array(read("rates/life_tables"), "survival_ratio", of_men)[..., 0, 0]

    def beside(name: str, column: str, values: Floats) -> pd.DataFrame:
        printed = read_report_table(files[f"{name}.csv"], name, catalog, Areas())
        ours = to_frame(axes, edupop=values)
        return ours.merge(printed.rename(columns={column: "published"}), on=list(axes))

    return {
        "comparison/tfr": beside("table8_tfr_by_education", "tfr", tfr),
        "comparison/survival": beside("table9_survival_60_64", "survival_ratio", survival),
    }


def _countries(
    read: Reader, people: Floats, files: Mapping[str, Path], catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return totals, shares by level and years of schooling, for the countries that have both."""

    def indicator(scenario: str, name: str, axes: Axes) -> Floats:
        rows = read(f"indicators/{scenario}")
        rows = rows[rows["indicator"] == name].rename(columns={"area": "iso3"})
        return to_array(rows, "value", axes)

    def beside(name: str, ours: Floats, theirs: pd.DataFrame) -> pd.DataFrame:
        axes = catalog[name].axes
        frame = to_frame(axes, edupop=ours, published=to_array(theirs, "published", axes))
        return frame.dropna(subset="published", ignore_index=True)

    scenarios = catalog[TOTALS].axes["scenario"]
    of_both = catalog.by_country(year=catalog[TOTALS].axes["year"], sex=[BOTH])
    totals = np.stack([indicator(x, "population", of_both)[..., 0] for x in scenarios], axis=1)
    ssps = published.read_totals(files[published.TOTALS_FILE], catalog.geography)
    ssps = pd.concat(ssps[ssps["scenario"] == PATHWAYS[x]].assign(scenario=x) for x in scenarios)
    groups = [people[..., a // STEP : b // STEP, 1:].sum(axis=-2) for a, b in AGE_GROUPS.values()]
    shares = shares_of(np.stack(groups, axis=-2))
    years = indicator("medium", "mean_years_schooling_25plus", catalog[SCHOOLING].axes)
    return {
        TOTALS: beside(TOTALS, totals, ssps.rename(columns={"population": "published"})),
        SHARES: beside(SHARES, shares, published.read_by_country(files, published.SHARE_FILES)),
        SCHOOLING: beside(
            SCHOOLING, years, published.read_by_country(files, published.SCHOOLING_FILES)
        ),
    }
