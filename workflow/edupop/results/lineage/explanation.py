"""The lineage of a country or a cell as plain data: its sources, assumptions and files."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.dimensions import ADULTS, AGES, EDUCATION, END_YEAR, SEXES, STEP, UNDER_15
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.folders import PROJECT
from edupop.pipeline.records import upstream_sources
from edupop.results.lineage.cohort import Cohort, cohort_path, records, source_of
from edupop.results.published import Results
from edupop.stages.indicators.definitions import BOTH
from edupop.stages.own import figures as kinds
from edupop.stages.own.figures import Figure, figures_in, own_path
from edupop.stages.own.tables import FIGURES, GIVEN, INTERPOLATED

__all__ = ["as_frame", "explain", "input_files"]

FORMAT_VERSION = 1
READING_RULES = "read_education_source"  # the start of the names of the rules that read them
AS_GIVEN = ("published", "as_printed", "un", "own")
# The report's table for each kind of assumption, which a model takes the place of.
REPLACED_BY_MODEL = {"table3": "fertility", "table5": "mortality", "table6": "migration"}
REPORT = "KC et al. (2013)"
# Each path's name, its kind of figure and sex, its key in `models`, and the report's table for it
PATHS = (
    ("TFR", kinds.TFR, BOTH, "fertility", 3),
    *((f"Life expectancy, {sex}", kinds.E0, sex, "mortality", 5) for sex in SEXES),
    ("Net migration", kinds.NET_MIGRATION, BOTH, "migration", 6),
)
_DIFFERENTIALS = (
    ("Fertility by education", kinds.TFR_BY_LEVEL, f"Table 4 of {REPORT}"),
    ("Life expectancy at 15 by education", kinds.E15_BY_LEVEL, "the setting mortality.e15_gap"),
    ("Child mortality by education", kinds.CHILD_MORTALITY, "the setting mortality.child_ratios"),
)


def explain(
    results: Results,
    iso3: str,
    year: int | None = None,
    sex: str | None = None,
    age: int | None = None,
    education: str | None = None,
    scenario: str = "medium",
) -> dict[str, Any]:
    """Return the sources, assumptions and files behind a country or, with its keys, one cell."""
    country, scenario = results.country(iso3), scenario.lower()
    if scenario not in results.scenarios:
        raise EdupopError(
            f"{results.folder} has no scenario {scenario!r}. {suggest(scenario, results.scenarios)}"
        )
    iso3, manifest, cell = country.iso3, results.manifest, None
    if year is not None and sex is not None and age is not None:
        cell = Cohort(iso3, year, sex.lower(), age, education and education.lower(), scenario)
        _require_exists(cell, results.catalog.years)
    elif (year, sex, age, education) != (None,) * 4:
        raise EdupopError("A cell needs a year, a sex and an age. Give all three, or none.")
    people = results.read(f"projections/{scenario}/population", iso3=[iso3])
    source, until = source_of(results, iso3, cell), cell.year if cell else END_YEAR
    found = {
        "format_version": FORMAT_VERSION,
        "edition": manifest["edition"],
        "iso3": iso3,
        "country": country.name,
        "base_year": results.catalog.base_year,
        "scenario": scenario,
        "cell": None,
        "cohort": [],
        "totals": records(people.groupby("year")["population"].sum().reset_index()),
        "source": source,
        "origins": origins(results, iso3),
        "models": manifest.get("models", {}),
        "assumptions": _assumptions(results, iso3, until),
        "scenario_steps": [
            step.model_dump(mode="json", exclude={"countries"})
            for step in results.scenarios[scenario].steps
            if iso3 in step.countries
        ],
        "repairs": _repairs(results, iso3),
        "flags": _flags(results, iso3, until),
        "inputs": input_files(results, scenario, source["files"]),
    }
    if cell:
        rows = people[people["education"] == cell.education] if cell.education else people
        rows = rows[(rows["year"] == cell.year) & (rows["sex"] == cell.sex) & (rows["age"] == age)]
        found["cell"] = asdict(cell) | {"population": float(rows["population"].sum())}
        found["cohort"] = cohort_path(results, cell)
    return found


def as_frame(explanation: dict[str, Any]) -> pd.DataFrame:
    """Return a cell's cohort path, or a country's files. `attrs["lineage"]` holds the rest."""
    frame = pd.DataFrame(explanation["cohort"] or explanation["inputs"])
    frame.attrs["lineage"] = explanation
    return frame


def _require_exists(cell: Cohort, years: Sequence[int]) -> None:
    year, sex, age, education = cell.year, cell.sex, cell.age, cell.education
    if year not in years:
        raise EdupopError(f"There is no year {year}. Give every fifth, {years[0]} to {years[-1]}.")
    if age not in AGES:
        raise EdupopError(f"There is no age group {age}. Give its first age: 0, 5, ... 100.")
    if sex not in SEXES:
        raise EdupopError(f"There is no sex {sex!r}. {suggest(sex, SEXES)}")
    levels = EDUCATION if age in AGES[ADULTS] else (UNDER_15,)
    if education and education not in levels:
        raise EdupopError(f"Age {age} has no level {education!r}. {suggest(education, levels)}")


def _assumptions(results: Results, iso3: str, until: int) -> list[dict[str, Any]]:
    """Return the national TFR and life expectancies of the medium scenario, by period."""
    fertility = results.read("assumptions/fertility", iso3=[iso3]).groupby("period_start")
    e0 = results.read("assumptions/life_expectancy", iso3=[iso3]).set_index(["sex", "period_start"])
    table = pd.DataFrame(
        {"tfr": STEP * fertility["asfr"].sum(), "tfr_method": fertility["method"].first()}
        | {f"e0_{sex}": e0.loc[sex, "e0"] for sex in SEXES}
        | {"e0_method": e0.loc["female", "method"]}
    )
    return records(table[table.index < until].reset_index())


def _repairs(results: Results, iso3: str) -> list[dict[str, Any]]:
    """Return the country's cells in the report's tables that are not as printed."""
    m49, found = str(results.country(iso3).m49), []
    with (PROJECT / "raw/kc2013/repairs.csv").open(encoding="utf-8") as stream:
        notes = [row for row in csv.DictReader(stream) if row["m49"] == m49]
    for name in results.catalog.names("sources"):
        table = name.removeprefix("sources/").partition("_")[0]
        rows = results.read(name, iso3=[iso3]).drop(columns="iso3")
        rows = rows[rows["status"] != "as_printed"]
        if len(rows) and REPLACED_BY_MODEL.get(table) not in results.catalog.models:
            own = [row["note"] for row in notes if f"table{row['table']}" == table]
            found.append({"table": name, "notes": own, "values": records(rows)})
    return found


def _flags(results: Results, iso3: str, until: int) -> list[dict[str, Any]]:
    """Return the method and years of each UN figure or assumption that is derived or filled."""
    found = []
    for name in (*results.catalog.names("wpp"), *results.catalog.names("assumptions")):
        if not results.has(name) or "method" not in results.catalog[name].labels:
            continue
        rows = results.read(name, iso3=[iso3])
        for method, own in rows.groupby("method", observed=True):
            years = own.get("year", own.get("period_start", pd.Series([], dtype=int)))
            years = sorted(set(years.tolist()))
            used = [x for x in years if x < until + ("year" in own)]
            if method not in AS_GIVEN and (used or not years):
                found.append({"table": name, "method": method, "years": used})
    return found


def input_files(
    results: Results, scenario: str, own: Sequence[str], also: Sequence[str] = ()
) -> list[dict[str, Any]]:
    """Return the files behind a projection and the tables `also`.

    Of the education sources' files, only the area's `own` count.
    """
    manifest, names = results.manifest, set(results.manifest["inputs"])
    if "jobs" in manifest:
        shared = (job for job in manifest["jobs"] if not job["rule"].startswith(READING_RULES))
        tables = (f"{x}.parquet" for x in (f"projections/{scenario}/population", *also))
        names = {*own, *upstream_sources(shared, tables)}
    keys = ("source", "sha256", "citation", "address")
    files = {f"raw/{name}": file for name, file in manifest["inputs"].items() if name in names}
    rows = [{"file": name} | {key: file[key] for key in keys} for name, file in files.items()]
    for name, digest in results.scenarios[scenario].files.items():
        rows.append({"file": name} | dict(zip(keys, (scenario, digest, "", None), strict=True)))
    return rows


def origins(results: Results, iso3: str) -> list[dict[str, str]]:
    """Return a row for each figure and run of years: `figure`, `years` and `source`."""
    rows, base_year = [], results.catalog.base_year
    census, source = _own_figures(results, iso3, kinds.POPULATION), _un(results)
    if census:
        moved = f", moved to {base_year} along cohorts" * (census[0].year != base_year)
        source = f"your census of {census[0].year} in {census[0].file}{moved}"
    rows.append(("Population by age and sex", str(base_year), source))
    for name, sources in period_sources(results, iso3):
        periods = zip(results.catalog.periods, sources, strict=True)
        for source, run in groupby(periods, lambda x: x[1]):
            years = [year for year, _ in run]
            rows.append((name, f"{years[0]}-{years[-1] + STEP}", source))
    ratios = results.read("assumptions/fertility_ratios", iso3=[iso3])
    for name, kind, source in _DIFFERENTIALS:
        if own := _own_figures(results, iso3, kind):
            source = f"yours, from {_place(own[0])}"
        elif kind == kinds.TFR_BY_LEVEL and (ratios["method"] == "survey").any():
            source = "your survey, in fertility.dhs_differentials"
        rows.append((name, "", source))
    return [dict(zip(("figure", "years", "source"), row, strict=True)) for row in rows]


def period_sources(results: Results, iso3: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the name of each of PATHS, and the source of its figure in each period."""
    periods = results.catalog.periods
    for name, kind, sex, component, table in PATHS:
        model = results.catalog.models.get(component)
        others = {None: f"Table {table} of {REPORT}", "un": _un(results)}
        sources = [others.get(model, f"the model {model}")] * len(periods)
        rows = {x.year: x for x in _own_figures(results, iso3, kind) if x.sex in (sex, BOTH)}
        if rows:
            methods = own_path([*rows.values()], np.zeros(len(periods)), periods)[1]
            for at, method in enumerate(methods):
                if method == GIVEN:
                    sources[at] = f"yours, in {_place(rows[periods[at]])}"
                elif method == INTERPOLATED:
                    sources[at] = "on a straight line between two of your rows"
        yield name, sources


def _own_figures(results: Results, iso3: str, kind: str) -> list[Figure]:
    """Return an area's rows of own/figures of one kind. Stored results may lack the table."""
    return figures_in(results.read(FIGURES), kind).get(iso3, []) if results.has(FIGURES) else []


def _un(results: Results) -> str:
    return f"the UN ({results.settings['wpp']['source']})"


def _place(figure: Figure) -> str:
    return f"{figure.file}, {figure.rows}"
