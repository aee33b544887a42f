"""CSV files with the columns, labels and units of the R package wcde, for countries."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd

from edupop.foundations.dimensions import EDUCATION, SEXES, STEP
from edupop.results.exports.files import wcde_file
from edupop.results.exports.frames import age_label, write_csv
from edupop.results.report.build import Build
from edupop.stages.indicators.definitions import ATTAINMENT_AGES, BOTH, INDICATORS, WITH_BOTH


def _title(label: str) -> str:
    return label.replace("_", " ").title()


def _by_level(name: str) -> dict[str, dict[str, str]]:
    return {f"{name}_{level}": {"education": _title(level)} for level in EDUCATION}


_MEAN_YEARS = {f"mean_years_schooling_{x}plus": {"age": f"{x}+"} for x in ATTAINMENT_AGES}
# Each code's indicators with the labels that tell them apart, and its sexes.
_CODES: dict[str, tuple[Mapping[str, Mapping[str, str]], tuple[str, ...]]] = {
    "bmys": (_MEAN_YEARS, WITH_BOTH),
    "tfr": ({"tfr": {}}, (BOTH,)),
    "etfr": (_by_level("tfr"), (BOTH,)),
    "macb": ({"mean_age_childbearing": {}}, (BOTH,)),
    "emacb": (_by_level("mean_age_childbearing"), (BOTH,)),
    "e0": ({"e0": {}}, SEXES),
    "cbr": ({"crude_birth_rate": {}}, (BOTH,)),
    "cdr": ({"crude_death_rate": {}}, (BOTH,)),
    "mage": ({"median_age": {}}, (BOTH,)),
    "ryl15": ({"old_age_threshold": {}}, SEXES),
}


def write_wcde(folder: Path, build: Build, scenario: str) -> None:
    """Write a scenario's file for each of wcde's indicator codes."""
    people = build.read(f"projections/{scenario}/population")
    epop = _places(build, scenario, people["iso3"]).assign(
        age=people["age"].astype("category").map(lambda age: age_label(age, "--")),
        sex=people["sex"].map(_title),
        education=people["education"].map(_title),
        year=people["year"],
        epop=people["population"] / 1000,
    )
    write_csv(folder / wcde_file(scenario, "epop"), [epop])
    indicators = build.read(f"indicators/{scenario}")
    indicators = indicators[indicators["area"].isin(build.catalog.geography.iso3)]
    for code in _CODES:
        write_csv(folder / wcde_file(scenario, code), _rows(build, scenario, code, indicators))


def _places(build: Build, scenario: str, iso3: pd.Series) -> pd.DataFrame:
    codes = {country.iso3: country.m49 for country in build.catalog.geography.countries}
    names, numbers = iso3.map(build.names), iso3.map(codes).astype(int)
    return pd.DataFrame({"scenario": scenario, "name": names, "country_code": numbers})


def _rows(build: Build, scenario: str, code: str, table: pd.DataFrame) -> Iterator[pd.DataFrame]:
    parts, sexes = _CODES[code]
    for name, labels in parts.items():
        rows = table[(table["indicator"] == name) & table["sex"].isin(sexes)]
        frame = _places(build, scenario, rows["area"]).assign(**labels)
        if len(sexes) > 1:
            frame["sex"] = rows["sex"].map(_title)
        if INDICATORS[name].of_period:
            frame["period"] = [f"{year}-{year + STEP}" for year in rows["year"]]
        else:
            frame["year"] = rows["year"]
        yield frame.assign(**{code: rows["value"]})
