"""The jobs of the rules `export_workbook` and `export_tables`, and a scenario's workbook."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from edupop.foundations.dimensions import END_YEAR, STEP
from edupop.pipeline.job import Job
from edupop.results import workbooks
from edupop.results.exports import plan
from edupop.results.exports import text_files as texts
from edupop.results.exports.plan import EVERYTHING, ExportSettings, Selection
from edupop.results.published import Results, spans
from edupop.results.single_years import wide
from edupop.stages.indicators.definitions import INDICATORS

ROW_LIMIT = 1_048_576  # Excel's, with the header
_NUMBER_FORMATS = {"persons": "#,##0", "share": "0.0%", "ratio": "0.000"}
_SHEETS = {  # each table's keys and value
    "indicators": (["area", "indicator", "sex"], "value"),
    "population": (texts.CELL_KEYS, "population"),
}
_WIDTHS = {"name": 28, "education": 20, "indicator": 44, "unit": 20}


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
            texts.write_wcde(folder, results, scenario, chosen)
        if "single_years" in formats:
            path = folder / plan.single_years_file(scenario)
            texts.write_single_years(path, results, scenario, chosen)
    for kind, common in plan.IAMC_FORMATS.items():
        for annual in settings.time_steps if kind in formats else ():
            path = folder / plan.iamc_file(annual, common)
            texts.write_iamc(path, results, annual, chosen, common)
    if "datapackage" in formats:
        texts.write_package(folder, results, settings.time_steps, chosen)
    if formats & plan.UNMARKED:
        step = 1 if settings.annual or settings.single_years else STEP
        years = pd.DataFrame({"year": chosen.among(range(results.years[0], END_YEAR + 1, step))})
        marks = results.marked(years).assign(interpolated=years["year"] % STEP > 0)
        texts.write_csv(folder / plan.YEARS, [marks])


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
                    workbooks.Sheet(book, title, widths),
                    slice(start, start + row_limit - 1),
                )
                sheet.long_table(keys.iloc[part], table.iloc[part], formats[part])


def _sources_and_units(book: Any, results: Results, scenario: str) -> None:
    sheet = workbooks.Sheet(book, "Sources and units", (52, 90, 24, 28))

    def block(titles: list[str], rows: Iterable[Sequence[str]]) -> None:
        sheet.table(pd.DataFrame(rows, columns=titles).set_index(titles[0]))
        sheet.row += 1

    facts = [("Scenario", f"{scenario}: {results.scenarios[scenario].description}")]
    facts += [("Note", line) for line in texts.notes(results)]
    facts += [("Population", "Persons at mid-year. Age is the first of five; 100 is 100+.")]
    block(["edupop", "Population by age, sex and education"], facts)
    block(["Status", "Years"], spans(results.years, results.status(results.years)).items())
    block(["Publisher", "Citation", "Licence"], texts.citations(results))
    block(["Indicator", "Meaning", "Unit", "Refers to"], texts.units().to_numpy())
