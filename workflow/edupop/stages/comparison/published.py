"""A projection beside the Wittgenstein Centre's published results, which are never inputs."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import ADULTS, EDUCATION, STEP, Floats
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography.countries import WORLD
from edupop.foundations.geography.places import Areas
from edupop.pipeline.arrays import to_array, to_frame
from edupop.pipeline.catalog import Catalog
from edupop.stages.rates.shared_inputs import Reader, read_array
from edupop.stages.sources.report_tables import read_report_table

_TOTAL = "PopulationTotal_SSP2"
_LEVELS = [f"{level.replace('_', ' ').title()} (IIASA (2016))" for level in EDUCATION]


def comparison_tables(
    read: Reader, files: Mapping[str, Path], catalog: Catalog
) -> dict[str, pd.DataFrame]:
    """Return population, attainment, TFR and survival, each as `edupop` and as `published`."""
    population = read_array(read, catalog, "projections/medium/population", "population")
    population[np.isnan(population)] = 0
    by_area = catalog["comparison/population"].axes
    regions = np.array([country.region for country in catalog.geography.countries])
    members = np.array([(regions == area) | (area == WORLD) for area in by_area["area"]])
    totals = _read_series(files["population.csv"], [_TOTAL])

    levels = _read_series(files["education.csv"], _LEVELS)
    world = {"area": [WORLD], "year": catalog.years}
    adults = np.stack([to_array(levels, column, world)[0] for column in _LEVELS], axis=-1)

    tfr = STEP * read_array(read, catalog, "rates/asfr", "asfr").sum(axis=2)
    axes = catalog.by_country(period_start=catalog.periods, education=EDUCATION)
    of_men = {**axes, "sex": ("male",), "age": (60,)}
    survival = to_array(read("rates/life_tables"), "survival_ratio", of_men)[..., 0, 0]

    def beside(name: str, column: str, values: Floats) -> pd.DataFrame:
        printed = read_report_table(files[f"{name}.csv"], name, catalog, Areas())
        ours = to_frame(axes, edupop=values)
        return ours.merge(printed.rename(columns={column: "published"}), on=list(axes))

    return {
        "comparison/population": to_frame(
            by_area,
            edupop=(members[:, :, None] * population.sum(axis=(2, 3, 4))).sum(axis=1),
            published=to_array(totals, _TOTAL, by_area),
        ),
        "comparison/attainment": to_frame(
            catalog["comparison/attainment"].axes,
            edupop=shares_of(population[:, :, :, ADULTS, 1:].sum(axis=(0, 2, 3))),
            published=shares_of(adults, np.nan),
        ),
        "comparison/tfr": beside("table8_tfr_by_education", "tfr", tfr),
        "comparison/survival": beside("table9_survival_60_64", "survival_ratio", survival),
    }


def _read_series(path: Path, columns: list[str]) -> pd.DataFrame:
    sheet = read_delimited(path, ["Entity", "Year", *columns])
    keys = {"area": sheet.text("Entity"), "year": sheet.integers("Year")}
    sheet.require_unique("Year", zip(*keys.values(), strict=True))
    return pd.DataFrame(keys | {name: sheet.numbers(name, allow_missing=True) for name in columns})
