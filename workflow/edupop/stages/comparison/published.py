"""The Wittgenstein Centre's published results of 2013: their files, and edupop's gaps to them.

The comparison alone reads them. They are never inputs of a projection.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography import Geography

TOTALS_FILE = "pop_size.csv"  # of the source wic2013_totals
# The files of the source wic2013_attainment, by their keys.
_SEXES = {"female": "fe", "male": "ma", "both": "mf"}
_AGES = {"15+": "15up", "25-29": "2529", "40-64": "4064"}
_LEVELS = dict(zip(EDUCATION, ("ned", "s1", "1", "2", "3", "4"), strict=True))
SHARE_FILES = {
    f"prj_att_{_AGES[ages]}_{_LEVELS[x]}_{_SEXES[sex]}.csv": {
        "sex": sex,
        "ages": ages,
        "education": x,
    }
    for sex in ("female", "male")
    for ages in _AGES
    for x in EDUCATION
}
SCHOOLING_FILES = {f"prj_mys_25up_{code}.csv": {"sex": sex} for sex, code in _SEXES.items()}


def read_totals(path: Path, geography: Geography) -> pd.DataFrame:
    """Return iso3, scenario (`ssp1` to `ssp5`), year and population in persons, 2015-2100.

    `ssp2` is the medium scenario. Areas that the geography lacks are left out.
    """
    sheet = read_delimited(path, ["Scenario", "ISOCode", "Year", "Population"])
    scenarios = sheet.labels("Scenario", {f"SSP{n}": f"ssp{n}" for n in range(1, 6)})
    codes, years = sheet.integers("ISOCode"), sheet.integers("Year")
    sheet.require_unique("Year", zip(codes, scenarios, years, strict=True))
    iso3 = {country.m49: country.iso3 for country in geography.countries}
    keys = {"iso3": [iso3.get(code) for code in codes], "scenario": scenarios, "year": years}
    totals = pd.DataFrame(keys | {"population": 1000 * sheet.numbers("Population")})
    return totals.dropna(ignore_index=True)


def read_series(path: Path, area: str, year: str, values: Sequence[str]) -> pd.DataFrame:
    """Return `area`, `year` and the columns `values`. The other arguments name the file's keys."""
    sheet = read_delimited(path, [area, year, *values])
    keys = {"area": sheet.text(area), "year": sheet.integers(year)}
    sheet.require_unique(year, zip(*keys.values(), strict=True))
    return pd.DataFrame(keys | {name: sheet.numbers(name, allow_missing=True) for name in values})


def read_by_country(
    paths: Mapping[str, Path], files: Mapping[str, Mapping[str, str]]
) -> pd.DataFrame:
    """Return iso3, year, the keys of SHARE_FILES or SCHOOLING_FILES, and the figure `published`."""
    parts = []
    for name, keys in files.items():
        rows = read_series(paths[name], "country", "year", [column := Path(name).stem])
        rows = rows.rename(columns={column: "published"})
        parts.append(rows.assign(iso3=rows["area"].str.upper(), **keys))
    return pd.concat(parts, ignore_index=True)


def relative_gap(totals: pd.DataFrame) -> pd.Series:
    """Return edupop's population over the published one, less one, by scenario, year and iso3."""
    rows = totals.astype({"scenario": str, "iso3": str}).set_index(["scenario", "year", "iso3"])
    return (rows["edupop"] / rows["published"] - 1).sort_index()


def dissimilarity(shares: pd.DataFrame) -> pd.Series:
    """Return half the sum of the absolute gaps in the six shares, by ages, year, iso3 and sex.

    It is the part of the people who would have to change level for the two to agree.
    """
    rows = shares.astype({"ages": str, "iso3": str, "sex": str})
    rows["gap"] = (rows["edupop"] - rows["published"]).abs() / 2
    return rows.groupby(["ages", "year", "iso3", "sex"])["gap"].sum()


def schooling_gap(schooling: pd.DataFrame) -> pd.Series:
    """Return edupop's mean years of schooling less the published, by sex, year and iso3."""
    rows = schooling.astype({"sex": str, "iso3": str}).set_index(["sex", "year", "iso3"])
    return (rows["edupop"] - rows["published"]).sort_index()


def spread(gaps: pd.Series) -> tuple[float, float, float, str]:
    """Return the median and ninth decile of the gaps' sizes, the largest gap, and its country."""
    size = gaps.abs()
    worst = int(size.to_numpy().argmax())
    iso3 = gaps.index.get_level_values("iso3")[worst]
    return size.median(), size.quantile(0.9), gaps.iloc[worst], iso3
