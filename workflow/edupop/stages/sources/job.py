"""The job of the rule `read_report_tables`: the transcribed tables of KC et al. (2013)."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography import Areas
from edupop.pipeline.catalog import STATUSES, Catalog, Table
from edupop.pipeline.job import Job

# The key columns after m49, and the value columns.
LAYOUTS = {
    "table3_tfr": (("period_start",), ("tfr",)),
    "table4_fertility_ratios": (("education",), ("ratio",)),
    "table5_e0_female": (("period_start",), ("e0",)),
    "table6_migration": (("sex",), ("emigrants_thousands", "immigrants_thousands")),
    "table7_attainment_30_34": (("year", "education"), ("share",)),
    "table8_tfr_by_education": (("period_start", "education"), ("tfr",)),
    "table9_survival_60_64": (("period_start", "education"), ("survival_ratio",)),
}
_LEVELS = {f"e{number}": level for number, level in enumerate(EDUCATION, 1)} | {"all": "all"}
_LABELS = {"sex": {sex: sex for sex in SEXES}, "education": _LEVELS}


def main(job: Job) -> None:
    """Read Tables 3 to 7 of the 2013 report."""
    tables = {}
    for file, path in job.sources().items():
        name = Path(file).stem
        tables[f"sources/{name}"] = read_report_table(path, name, job.catalog, job.areas(file))
        job.origins[f"sources/{name}.parquet"] = [job.files[file].name]
    job.write(tables)


def read_report_table(path: Path, name: str, catalog: Catalog, areas: Areas) -> pd.DataFrame:
    """Read one of LAYOUTS, with its status flags. A cell whose status is `missing` is NaN."""
    keys, values = LAYOUTS[name]
    sheet = read_delimited(path, ("m49", *keys, *values, "status"))
    codes = sheet.integers("m49")
    key_columns = {
        key: sheet.labels(key, _LABELS[key]) if key in _LABELS else sheet.integers(key)
        for key in keys
    }
    sheet.require_unique("m49", zip(codes, *key_columns.values(), strict=True))
    frame = pd.DataFrame({"iso3": areas.countries(codes, catalog.geography, path), **key_columns})
    status = np.array(sheet.labels("status", {status: status for status in STATUSES}))
    for column in values:
        frame[column] = sheet.numbers(column, allow_missing=True)
        for row in np.flatnonzero(frame[column].isna() != (status == "missing")):
            cause = "the cell must be empty if, and only if, its status is 'missing'."
            raise sheet.error(int(row), column, cause)
        for row in np.flatnonzero(frame[column] < 0):
            raise sheet.error(int(row), column, f"{frame[column][row]:g} is negative.")
    frame["status"] = status
    frame = frame.dropna(subset="iso3").sort_values(["iso3", *keys], ignore_index=True)
    if f"sources/{name}" in catalog.names("sources"):
        _require_every_row(path, frame, catalog[f"sources/{name}"])
    return frame


def _require_every_row(path: Path, frame: pd.DataFrame, table: Table) -> None:
    found = set(frame[list(table.axes)].itertuples(index=False, name=None))
    unlisted = set(table.optional_countries) - set(frame["iso3"])
    wanted = (key for key in product(*table.axes.values()) if key[0] not in unlisted)
    if lost := [" ".join(map(str, key)) for key in wanted if key not in found]:
        raise EdupopError(f"{path} has no row for {some(lost)}. The file may be truncated.")
