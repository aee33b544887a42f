"""The jobs of the rules `export_workbook` and `export_tables`, and the files that they write.

These are a workbook for each scenario, wcde's files, IAMC files, single years and a data package.
The data package is a Frictionless tabular one: CSV files, and a descriptor with their schemas.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from edupop import __version__
from edupop.foundations.dimensions import AGES, END_YEAR, POPULATION_EDUCATION, SEXES, STEP, Floats
from edupop.foundations.files.stored import replacing, sha256, write_json
from edupop.foundations.geography import WORLD
from edupop.pipeline.job import Job
from edupop.results import workbooks
from edupop.results.exports import plan
from edupop.results.exports.plan import (
    DESCRIPTOR,
    EVERYTHING,
    MILLION,
    PACKAGE,
    VARIABLES,
    WCDE,
    YEARS_BY_AGE,
    ExportSettings,
    Selection,
    Variable,
    age_label,
    resource_file,
    title,
    wcde_file,
)
from edupop.results.filters import as_text
from edupop.results.published import Results, spans
from edupop.results.report.sources import synthetic_warning
from edupop.results.single_years import (
    SERIES_KEYS,
    annual_indicators,
    every_year,
    on_lines,
    single_year_tables,
    single_years,
    wide,
)
from edupop.stages.indicators.ages import ratio
from edupop.stages.indicators.definitions import INDICATORS
from edupop.stages.indicators.schooling import years_by_level
from edupop.stages.indicators.tables import DURATIONS
from edupop.stages.indicators.tabulation import by_year_and_age

CELL_KEYS = ["iso3", "sex", "age", "education"]
ROW_LIMIT = 1_048_576  # Excel's, with the header
_NUMBER_FORMATS = {"persons": "#,##0", "share": "0.0%", "ratio": "0.000"}
_SHEETS = {  # each table's keys and value
    "indicators": (["area", "indicator", "sex"], "value"),
    "population": (CELL_KEYS, "population"),
}
_WIDTHS = {"name": 28, "education": 20, "indicator": 44, "unit": 20}
COMMON_SETS = (" (R5)", " (R9)", " (R10)")  # the sets of regions in the common definitions
Series = tuple[str, str, Floats]  # variable, unit, [area, year]
FORMAT_VERSION = 1  # of the data package
_Resource = tuple[str, pd.DataFrame, list[str]]  # a file's name, its rows and its primary key
_FIELDS = {
    "area": ("string", "A country's ISO 3166 code, or the name of a region or group"),
    "iso3": ("string", "The country's ISO 3166 code"),
    "name": ("string", "The area's name"),
    "countries": ("string", "The codes of the area's countries, separated by spaces"),
    "year": ("integer", "The year, or the first year of a period: see the resource `units`"),
    "sex": ("string", "female or male, and in indicators also both"),
    "age": ("integer", "The first age of a five-year group; 100 is 100+"),
    "education": ("string", "The highest level completed; under_15 for children"),
    "population": ("number", "Persons at mid-year"),
    "indicator": ("string", "See the resource `units`"),
    "value": ("number", "In the indicator's unit"),
    "meaning": ("string", "What the indicator measures"),
    "unit": ("string", "The indicator's unit"),
    "refers_to": ("string", "Whether the indicator is of a date or of a period"),
    "interpolated": ("boolean", "Whether the year lies between two of the projection's"),
    "status": ("string", "reconstructed, base or projected"),
}
DECIMALS = 3  # of a person, in the files of single ages


def workbook(job: Job) -> None:
    """Write one scenario's Excel workbook."""
    scenario, (results, chosen) = job.wildcards["scenario"], _inputs(job)
    write_workbook(results.folder / plan.workbook_file(scenario), results, scenario, chosen=chosen)


def text_files(job: Job) -> None:
    """Write the exports that are CSV files."""
    settings, (results, chosen) = ExportSettings(**job.settings["exports"]), _inputs(job)
    folder, formats = results.folder, plan.formats_of(settings, chosen)
    for scenario in chosen.scenarios:
        if "wcde" in formats:
            write_wcde(folder, results, scenario, chosen)
        if "single_years" in formats:
            path = folder / plan.single_years_file(scenario)
            write_single_years(path, results, scenario, chosen)
    for kind, common in plan.IAMC_FORMATS.items():
        for annual in settings.time_steps if kind in formats else ():
            path = folder / plan.iamc_file(annual, common)
            write_iamc(path, results, annual, chosen, common)
    if "datapackage" in formats:
        write_package(folder, results, settings.time_steps, chosen)
    if formats & plan.UNMARKED:
        step = 1 if settings.annual or settings.single_years else STEP
        years = pd.DataFrame({"year": chosen.among(range(results.years[0], END_YEAR + 1, step))})
        marks = results.marked(years).assign(interpolated=years["year"] % STEP > 0)
        write_csv(folder / plan.YEARS, [marks])


def _inputs(job: Job) -> tuple[Results, Selection]:
    results, chosen = Results.of_job(job), Selection(**job.params["chosen"])
    # The plan has checked the years, but could not know in which year the UN's past figures start.
    chosen.require_years(results.years[0], annual=True)
    return results, chosen


def write_workbook(
    path: Path,
    results: Results,
    scenario: str,
    row_limit: int = ROW_LIMIT,
    chosen: Selection = EVERYTHING,
) -> None:
    """Write a scenario with years across the page. Rows past `row_limit` go on in another sheet."""
    with workbooks.workbook(path, f"{results.manifest['edition']}: {scenario}") as book:
        _sources_and_units(book, results, scenario)
        for name, rows in sorted(chosen.tables_of(results, scenario)):
            table = wide(rows, *_SHEETS[name], results.years)
            table = table[chosen.among(results.years)].dropna(how="all")
            keys = table.index.to_frame(index=False).astype(object)
            keys.insert(1, "name", keys.iloc[:, 0].map(results.names))
            keys["unit"] = [INDICATORS[x].unit for x in keys.get("indicator", [name] * len(keys))]
            formats = [_NUMBER_FORMATS.get(unit, "0.00") for unit in keys["unit"].tolist()]
            widths = [_WIDTHS.get(title, 14) for title in (*keys, *table)]
            for number, start in enumerate(range(0, len(table), row_limit - 1), 1):
                title = name.title() if number == 1 else f"{name.title()} {number}"
                sheet, part = (
                    workbooks.SheetWriter(book, title, widths),
                    slice(start, start + row_limit - 1),
                )
                sheet.long_table(keys.iloc[part], table.iloc[part], formats[part])


def _sources_and_units(book: Any, results: Results, scenario: str) -> None:
    sheet = workbooks.SheetWriter(book, "Sources and units", (52, 90, 24, 28))

    def block(titles: list[str], rows: Iterable[Sequence[str]]) -> None:
        sheet.table(pd.DataFrame(rows, columns=titles).set_index(titles[0]))
        sheet.row += 1

    facts = [("Scenario", f"{scenario}: {results.scenarios[scenario].description}")]
    facts += [("Note", line) for line in notes(results)]
    facts += [("Population", "Persons at mid-year. Age is the first of five; 100 is 100+.")]
    block(["edupop", "Population by age, sex and education"], facts)
    block(["Status", "Years"], spans(results.years, results.status(results.years)).items())
    block(["Publisher", "Citation", "Licence"], citations(results))
    block(["Indicator", "Meaning", "Unit", "Refers to"], units().to_numpy())


def units() -> pd.DataFrame:
    """Return each indicator's meaning and unit, and whether it refers to a date or a period."""
    rows = [
        (name, x.label, x.unit, "the five years from `year`" if x.of_period else "mid-year")
        for name, x in INDICATORS.items()
    ]
    return pd.DataFrame(rows, columns=["indicator", "meaning", "unit", "refers_to"])


def write_csv(path: Path, frames: Iterable[pd.DataFrame]) -> None:
    """Write one header, then the rows of each frame. Numbers keep every digit."""
    with replacing(path) as partial, partial.open("wb") as stream:
        for number, frame in enumerate(frames):
            table = pa.table({str(name): _column(frame[name]) for name in frame})
            options = pyarrow.csv.WriteOptions(include_header=not number)
            pyarrow.csv.write_csv(table, stream, options)


def _column(values: pd.Series) -> pa.Array:
    if values.dtype.kind in "iufb":
        return pa.array(values.to_numpy(), from_pandas=True)
    codes, labels = pd.factorize(values)
    return pa.array([as_text(str(label)) for label in labels], pa.string()).take(codes)


def citations(results: Results) -> list[tuple[str, str, str]]:
    """Return the publisher, citation and licence of each registered source."""
    files = results.manifest["inputs"].values()
    rows = dict.fromkeys((x["publisher"], x["citation"], x["licence"]) for x in files)
    return [row for row in rows if any(row)]


def notes(results: Results) -> list[str]:
    """Return the paragraphs on the edition's origin and limits that go with an export."""
    durations = results.read(DURATIONS)
    assumed = durations.loc[durations["method"] == "assumed", "iso3"].nunique()
    countries = len(results.catalog.geography.countries)
    first, base = results.years[0], results.catalog.base_year
    past = (
        f"Figures from {first} to before {base} are reconstructed: the UN's population by age and "
        "sex, with the base year's education projected back along cohorts."
    )
    lines = [
        synthetic_warning(results),
        results.settings["description"],
        f"Edition {results.manifest['edition']}, made by edupop {__version__} after KC et al. "
        "(2013), IIASA Interim Report IR-13-018. edupop is an independent rebuild, not a product "
        "of the Wittgenstein Centre or the UN.",
        past if first < base else "",
        f"Figures after {base} are projections. The world is the sum of "
        f"{countries} countries. Mean years of schooling rest on assumed durations of school in "
        f"{assumed} of them, and on UNESCO's in {countries - assumed}.",
    ]
    return [line for line in lines if line]


def write_wcde(
    folder: Path, results: Results, scenario: str, chosen: Selection = EVERYTHING
) -> None:
    """Write a scenario's file for each of wcde's indicator codes."""

    def kept(table: pd.DataFrame) -> pd.DataFrame:
        return chosen.rows(table[table["year"].isin(chosen.among(results.years))])

    indicators = kept(results.indicators(scenario))
    indicators = indicators[indicators["area"].isin(results.catalog.geography.iso3)]
    for code in chosen.wcde:
        if code == "epop":
            frames = [_wcde_population(results, scenario, kept(results.population(scenario)))]
        else:
            frames = list(_wcde_rows(results, scenario, code, indicators))
        write_csv(folder / wcde_file(scenario, code), frames)


def _wcde_places(results: Results, scenario: str, iso3: pd.Series) -> pd.DataFrame:
    codes = {country.iso3: country.m49 for country in results.catalog.geography.countries}
    names, numbers = iso3.map(results.names), iso3.map(codes).astype(int)
    return pd.DataFrame({"scenario": scenario, "name": names, "country_code": numbers})


def _wcde_population(results: Results, scenario: str, people: pd.DataFrame) -> pd.DataFrame:
    return _wcde_places(results, scenario, people["iso3"]).assign(
        age=people["age"].astype("category").map(lambda age: age_label(age, "--")),
        sex=people["sex"].map(title),
        education=people["education"].map(title),
        year=people["year"],
        epop=people["population"] / 1000,
    )


def _wcde_rows(
    results: Results, scenario: str, code: str, table: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    parts, sexes = WCDE[code]
    for name, labels in parts.items():
        rows = table[(table["indicator"] == name) & table["sex"].isin(sexes)]
        frame = _wcde_places(results, scenario, rows["area"]).assign(**labels)
        if len(sexes) > 1:
            frame["sex"] = rows["sex"].map(title)
        if not INDICATORS[name].of_period or code == "ryl15":  # wcde's ryl15 has both columns.
            frame["year"] = rows["year"]
        if INDICATORS[name].of_period:
            frame["period"] = [f"{year}-{year + STEP}" for year in rows["year"]]
        yield frame.assign(**{code: rows["value"]})


def write_iamc(
    path: Path, results: Results, annual: bool, chosen: Selection = EVERYTHING, common: bool = False
) -> None:
    """Write every scenario to one CSV file, with `common` in the IAMC's common definitions."""
    usual = [x for x in results.members if not common or x == WORLD or x.endswith(COMMON_SETS)]
    areas = chosen.areas or usual or list(results.members)
    regions = [chosen.countries.get(area, area) if common else area for area in areas]
    variables, years = chosen.iamc(common), results.years
    columns = range(years[0], years[-1] + 1) if annual else years

    def rows(scenario: str) -> pd.DataFrame:
        series = _iamc_series(results, scenario, areas, variables, annual)
        names, units, values = zip(*series, strict=True)
        table = pd.DataFrame(np.stack(values, axis=1).reshape(-1, len(columns)), columns=columns)
        table = table[chosen.among(table.columns)]
        keys = {
            "Model": f"edupop {results.manifest['edition']}",
            "Scenario": scenario,
            "Region": np.repeat(regions, len(variables)),
            "Variable": names * len(areas),
            "Unit": units * len(areas),
        }
        # Nine decimals of a million are a thousandth of a person.
        return pd.concat([pd.DataFrame(keys), table.round(9)], axis=1)[table.notna().any(axis=1)]

    write_csv(path, map(rows, chosen.scenarios or results.catalog.scenarios))


def _iamc_series(
    results: Results, scenario: str, areas: Sequence[str], variables: list[Variable], annual: bool
) -> Iterator[Series]:
    by_country = results.people(scenario)
    people = results.summed(by_country, areas)

    @cache
    def school_years() -> Floats:
        cycles = by_year_and_age(results.read(DURATIONS), results.catalog, results.years)
        years = years_by_level(cycles, results.settings["indicators"]["post_secondary_years"])
        # As `people`: [country, sex, education, age, year], where the first level is `under_15`.
        years = np.pad(years.transpose(0, 3, 2, 1), [(0, 0), (1, 0), (0, 0), (0, 0)])[:, None]
        return results.summed(by_country * years, areas)

    def keep(rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["indicator"].isin(VARIABLES)]

    @cache
    def indicators() -> pd.DataFrame:
        if annual:
            return annual_indicators(results, scenario, keep)
        return wide(keep(results.indicators(scenario)), SERIES_KEYS, "value", results.years)

    for x in variables:
        if x.source in VARIABLES:
            table = indicators().reindex([(area, x.sex, x.source) for area in areas])
            yield x.name, x.unit, table.to_numpy() / VARIABLES[x.source][2]
        else:
            persons, is_mean = _total(people, x), x.source == YEARS_BY_AGE
            values = ratio(_total(school_years(), x), persons) if is_mean else persons / MILLION
            yield x.name, x.unit, on_lines(values) if annual else values


def _total(counts: Floats, variable: Variable) -> Floats:
    """Sum [area, sex, education, age, year] over a variable's sexes, levels and ages."""
    axes = ((SEXES, variable.sex), (POPULATION_EDUCATION, variable.level), (AGES, variable.age))
    for labels, label in axes:
        counts = counts[:, labels.index(label)] if label in labels else counts.sum(axis=1)
    return counts


def write_package(
    folder: Path, results: Results, time_steps: Sequence[bool], chosen: Selection = EVERYTHING
) -> None:
    """Write the data package. `time_steps` says whether each set of its files is annual."""
    resources = [
        _resource(folder / PACKAGE, *x) for x in _package_tables(results, time_steps, chosen)
    ]
    descriptor = {
        "profile": "tabular-data-package",
        "format_version": FORMAT_VERSION,
        "name": f"edupop-{results.manifest['edition'].lower()}",
        "title": f"Population by age, sex and education: edition {results.manifest['edition']}",
        "description": "\n\n".join(notes(results)),
        "sources": [{"title": f"{x} {y}. Licence: {z}"} for y, x, z in citations(results)],
        "resources": resources,
    }
    write_json(folder / DESCRIPTOR, descriptor)


def _package_tables(
    results: Results, time_steps: Sequence[bool], chosen: Selection
) -> Iterator[_Resource]:
    areas = [
        (x, results.names[x], " ".join(results.members[x])) for x in chosen.areas or results.members
    ]
    yield "areas.csv", pd.DataFrame(areas, columns=["area", "name", "countries"]), ["area"]
    yield "units.csv", units(), ["indicator"]
    for scenario in chosen.scenarios or results.catalog.scenarios:
        for table, frame in chosen.tables_of(results, scenario):
            for annual in time_steps:
                rows = _annual(frame, results, scenario, chosen) if annual else frame
                rows = rows[rows["year"].isin(chosen.among(rows["year"].unique()))]
                yield resource_file(scenario, table, annual), results.marked(rows), [*frame][:-1]


def _annual(
    frame: pd.DataFrame, results: Results, scenario: str, chosen: Selection
) -> pd.DataFrame:
    *keys, value = (column for column in frame if column != "year")
    if "indicator" in keys:
        table = annual_indicators(results, scenario, chosen.indicators)
    else:
        table = single_years(wide(frame, keys, value, results.years))
    rows = table.rename_axis(columns="year").stack().dropna().rename(value).reset_index()
    return rows[list(frame)].assign(interpolated=rows["year"] % STEP > 0)


def _resource(folder: Path, name: str, frame: pd.DataFrame, key: list[str]) -> dict[str, Any]:
    write_csv(path := folder / name, [frame])
    fields = [{"name": x, "type": _FIELDS[x][0], "description": _FIELDS[x][1]} for x in frame]
    return {
        "profile": "tabular-data-resource",
        "name": name.removesuffix(".csv").replace("/", "-"),
        "path": name,
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "bytes": path.stat().st_size,
        "hash": f"sha256:{sha256(path)}",
        "schema": {"fields": fields, "primaryKey": key},
    }


def write_single_years(path: Path, results: Results, scenario: str, chosen: Selection) -> None:
    """Write a scenario's population by single age, with a column for each calendar year."""
    years = chosen.among(every_year(results))
    choices = {"iso3": list(chosen.countries) or None, "year": years}
    tables = single_year_tables(results, scenario, choices)
    across = (wide(x, CELL_KEYS, "population", years) for x in tables)
    write_csv(path, (x.round(DECIMALS).reset_index() for x in across))
