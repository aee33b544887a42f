"""A country's two workbooks: its briefing, and its figures to edit for `own_figures`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from edupop import __version__
from edupop.foundations.demography.single_years import by_single_year
from edupop.foundations.dimensions import AGES, EDUCATION, POPULATION_EDUCATION, SEXES, STEP, Floats
from edupop.pipeline.tables import Axes, to_array
from edupop.results.lineage.cohort import source_of
from edupop.results.lineage.explanation import input_files, origins, period_sources
from edupop.results.manifest import warnings_about
from edupop.results.published import Results
from edupop.results.workbooks import (
    CHART_ROWS,
    NUMBER_FORMATS,
    Placed,
    SheetWriter,
    line_chart,
    stacked_chart,
    workbook,
)
from edupop.stages.companions.settings import LEVELS, USUAL_CYCLES
from edupop.stages.companions.tables import BY_SCENARIO
from edupop.stages.indicators.definitions import BOTH, INDICATORS, LEVEL_COLOURS, LEVEL_NAMES
from edupop.stages.own import figures as kinds
from edupop.stages.plausibility.tables import WARNINGS
from edupop.stages.project.settings import MEDIUM

MOST_SCENARIOS = 24  # More lines could not be told apart, and the file would pass 1 MB.
KEY_YEARS = (2030, 2040, 2050, 2070, 2100)
SCHOOL_YEARS = 30  # after the base year
KEY_FIGURES = (
    *("population", "population_0_14", "population_15_64", "population_65plus", "median_age"),
    *("total_dependency_ratio", "tfr", "e0", "net_migration", "mean_years_schooling_25plus"),
    *(f"share_25plus_{level}" for level in EDUCATION),
)
COMPARED = (
    *("population", "tfr", "e0", "net_migration", "mean_years_schooling_25plus"),
    *("share_25plus_no_education", "share_25plus_post_secondary", "total_dependency_ratio"),
)
_RATIOS = {
    "observed": "UNESCO's for that year",
    "nearest_year": "UNESCO's for the nearest year that it has",
    "imputed": "the sub-region's mean",
    "modelled": "modelled from attainment, not observed",
    "configured": "your own",
}
_LEVELS = [LEVEL_NAMES[x] for x in POPULATION_EDUCATION]
_COLOURS = [LEVEL_COLOURS[x] for x in POPULATION_EDUCATION]
_PERSONS, _RED = NUMBER_FORMATS["persons"], "#B00020"
SCHOOL_AGES = "enrolment/school_ages"
AGE_LABELS = [*(f"{age}-{age + STEP - 1}" for age in AGES[:-1]), f"{AGES[-1]}+"]

Row = dict[str, Any]  # of the workbook of own figures
HOW_TO = (
    "Change the yellow cells, save, and build. A value that equals its default is not yours, and "
    "follows the edition. Keep the column of defaults as it is. You may add and delete rows.",
    "Population: persons at mid-year. If you change any value, the whole sheet counts as your "
    "census. Put its year in every row, and edupop moves it to the base year. The ages may be any "
    "groups or single years. A row with no sex and no age is the total, and may stand alone.",
    "Fertility, Mortality and Migration: a year is the first of a five-year period, and net "
    "migrants are those of all five years. Delete the rows between two periods to get a straight "
    "line between them.",
    "Differentials: only the ratios or gaps between the six levels count. The national figures "
    "stay as they are.",
)
_WIDTHS = {"area": 8, "figure": 30, "education": 20, "value": 14, "default": 14}
_TO_EDIT = {"bg_color": "#FFF8D6", "border": 1, "border_color": "#D0D0D0"}
_DECIMALS = {kinds.POPULATION: 0, kinds.NET_MIGRATION: 0}


@dataclass(frozen=True)
class Area:
    """A country's results as the small tables that workbooks show. The first scenario is medium."""

    results: Results
    iso3: str
    scenarios: Sequence[str] = (MEDIUM,)

    @property
    def name(self) -> str:
        """The country's name."""
        return self.results.country(self.iso3).name

    @cached_property
    def people(self) -> dict[str, Floats]:
        """Each scenario's population, [year, sex, age, under 15 and the six levels]."""
        axes: Axes = {"year": self.results.catalog.years, "sex": SEXES, "age": AGES}
        axes = {"iso3": [self.iso3], **axes, "education": POPULATION_EDUCATION}
        tables = {x: self.results.read(f"projections/{x}/population") for x in self.scenarios}
        return {x: np.nan_to_num(to_array(y, "population", axes)[0]) for x, y in tables.items()}

    def indicator(self, name: str, sex: str = BOTH) -> pd.DataFrame:
        """Return an indicator by year, with a column for each scenario, or nothing if not built."""
        rows = self._indicators.get((name, sex), pd.DataFrame(columns=self.scenarios))
        return rows.rename_axis(index="Year", columns=None)

    def medium(self, columns: Mapping[str, tuple[str, str]]) -> pd.DataFrame:
        """Return the medium scenario by year, with an indicator and sex in each titled column."""
        return pd.DataFrame({title: self.indicator(*x)[MEDIUM] for title, x in columns.items()})

    @cached_property
    def school_ages(self) -> dict[str, tuple[int, int]]:
        """The first and last age of each level: the target `enrolment`'s, or the usual ones."""
        if self.results.has(SCHOOL_AGES):
            rows = self.results.read(SCHOOL_AGES, iso3=[self.iso3]).itertuples()
            return {x.level: (int(x.first_age), int(x.last_age)) for x in rows}
        starts = np.cumsum(USUAL_CYCLES).tolist()
        return {x: (a, b - 1) for x, a, b in zip(LEVELS, starts, starts[1:], strict=False)}

    def aged(self, first: int, last: int) -> pd.DataFrame:
        """Return the people of these single ages in every year, with a column for each scenario."""
        years = self.results.catalog.years
        counts = {x: y[:, first : last + 1].sum(axis=1) for x, y in self._single.items()}
        return pd.DataFrame(counts, pd.RangeIndex(years[0], years[-1] + 1, name="Year"))

    @cached_property
    def students(self) -> dict[str, pd.DataFrame]:
        """Each level's students in every year, by scenario, if the target `enrolment` is built."""
        if not self.results.has(BY_SCENARIO):
            return {}
        rows = self.results.read(BY_SCENARIO, iso3=[self.iso3])
        table = rows.pivot_table("students", ["level", "year"], "scenario", "sum", observed=True)
        table = table[[x for x in self.scenarios if x in table]]
        return {x: table.loc[x].rename_axis("Year") for x in rows["level"].unique()}

    @cached_property
    def _single(self) -> dict[str, Floats]:
        totals = {name: x.sum(axis=-1, keepdims=True) for name, x in self.people.items()}
        years = {name: by_single_year(x, medium=totals[MEDIUM]) for name, x in totals.items()}
        return {name: x.sum(axis=(1, 3)) for name, x in years.items()}

    @cached_property
    def _indicators(self) -> dict[tuple[str, str], pd.DataFrame]:
        tables = [self.results.read(f"indicators/{x}", area=[self.iso3]) for x in self.scenarios]
        columns = [x.set_index(["indicator", "sex", "year"])["value"] for x in tables]
        table = pd.concat(columns, axis=1, keys=self.scenarios)
        series = table.groupby(level=["indicator", "sex"], observed=True)
        return {key: rows.droplevel([0, 1]) for key, rows in series}


def write_briefing(path: Path, results: Results, iso3: str, scenarios: Sequence[str] = ()) -> None:
    """Write an area's briefing, with medium and these scenarios, or else all that are built."""
    names = list(dict.fromkeys([MEDIUM, *(scenarios or results.scenarios)]))
    area = Area(results, iso3, names[:MOST_SCENARIOS])
    with workbook(path, f"{area.name}: population and education") as book:
        summary = SheetWriter(
            book, "Summary", [58, *[14] * 6], f"{area.name}: population and education"
        )
        by_scenario, by_level = _scenarios(book, area, names), _education(book, area)
        _summary(summary, area, by_scenario, by_level)
        _schools(book, area)
        _assumptions(book, area)
        _sources(book, area)


def _summary(sheet: SheetWriter, area: Area, by_scenario: Placed, by_level: Placed) -> None:
    manifest, base_year = area.results.manifest, area.results.catalog.base_year
    sheet.text(f"Edition {manifest['edition']}. {manifest['settings']['description']}")
    if synthetic := manifest.get("synthetic_sources"):
        line = f"These sources are synthetic, not real data: {', '.join(synthetic)}."
        sheet.text(line, bold=True, font_color=_RED)
    sheet.heading("The medium scenario")
    years = [base_year, *(year for year in KEY_YEARS if year > base_year)]
    table = area.medium({_label(name): (name, BOTH) for name in KEY_FIGURES}).reindex(years)
    sheet.table(table.T, {_label(name): _format(name) for name in KEY_FIGURES})
    sheet.text(
        f"Figures after {base_year} are projections. Fertility, life expectancy and migration are "
        "of the five years from each year.",
        italic=True,
    )
    top = sheet.row + 1
    title = "Population by education, medium"
    sheet.chart(stacked_chart(sheet.book, by_level, title, _PERSONS, _COLOURS), top, 0, 0)
    sheet.chart(
        line_chart(sheet.book, by_scenario, "Population by scenario", _PERSONS), top, 0, 610
    )
    if warnings := list(_warnings(area)):
        sheet.heading("Warnings")
        for line in warnings:
            sheet.text(line)


def _warnings(area: Area) -> Iterator[str]:
    results = area.results
    jobs = results.manifest.get("jobs", ())
    shown = [x for x in jobs if x["wildcards"].get("scenario", MEDIUM) in area.scenarios]
    yield from warnings_about(results.manifest | {"jobs": shown}, [area.iso3])
    if results.has(WARNINGS):
        for row in results.read(WARNINGS, iso3=[area.iso3], scenario=area.scenarios).itertuples():
            yield f"In {row.scenario}, {row.year}: {row.message}"


def _scenarios(book: Any, area: Area, asked: Sequence[str]) -> Placed:
    """Write the scenarios side by side, and return their table of population."""
    sheet = SheetWriter(book, "Scenarios", [8, *[14] * max(len(area.scenarios), 7)], "Scenarios")
    for name in area.scenarios:
        sheet.text(f"{name}: {area.results.scenarios[name].description}".removesuffix(": "))
    if left_out := asked[len(area.scenarios) :]:
        sheet.text(f"For want of room, these are left out: {', '.join(left_out)}.", italic=True)
    tables = [_beside(sheet, area.indicator(x), _label(x), _format(x)) for x in COMPARED]
    return tables[0]


def _education(book: Any, area: Area) -> Placed:
    """Write the medium scenario by level, and return its table of population."""
    sheet = SheetWriter(book, "Education", [8, *[12] * 14], "Education in the medium scenario")
    people, years = area.people[MEDIUM], area.results.catalog.years
    sheet.heading(title := "Population by education")
    table = pd.DataFrame(people.sum(axis=(1, 2)), pd.Index(years, name="Year"), _LEVELS)
    by_level = sheet.table(table, _PERSONS)
    sheet.chart(stacked_chart(book, by_level, title, _PERSONS, _COLOURS), by_level.top, 8)
    shown = [("tfr", BOTH, "Total fertility rate by education")]
    for sex in SEXES:
        shown += [
            ("e0", sex, f"Life expectancy at birth by education, {sex} (the mother's under 15)")
        ]
    for name, sex, title in shown:
        table = area.medium({LEVEL_NAMES[x]: (f"{name}_{x}", sex) for x in EDUCATION})
        if not table.empty:  # Stored results may lack the indicator.
            _beside(sheet, table, title, _format(name), _COLOURS[1:])
    for year in (years[0], min(years[0] + SCHOOL_YEARS, years[-1])):
        women, men = people[years.index(year)]
        columns = [*_LEVELS, *(f"{level}, men" for level in _LEVELS)]
        ages = pd.Index(AGE_LABELS, name="Age")
        heading = f"Women, then men, in {year}. Men are stored as negative, for the chart"
        sheet.heading(heading, new_page=True)
        placed = sheet.table(pd.DataFrame(np.hstack([women, -men]), ages, columns), "#,##0;#,##0;")
        title = f"{year}: men to the left, women to the right"
        pyramid = stacked_chart(book, placed, title, "#,##0;#,##0", _COLOURS, "bar")
        sheet.chart(pyramid, sheet.row + 1, 0)
    return by_level


def _schools(book: Any, area: Area) -> None:
    sheet = SheetWriter(
        book, "School ages", [8, *[14] * max(len(area.scenarios), 7)], "School ages"
    )
    sheet.text("Single ages and years are interpolated along cohorts from the five-year figures.")
    if area.results.has(BY_SCENARIO):
        rows = area.results.read("enrolment/students", iso3=[area.iso3])
        path = "is the same in every scenario"
        if (rows["path"] == "with_attainment").any():
            path = "moves with each scenario's share who finish the level, unless it has a target"
        sheet.text(
            f"Students are these people times a gross enrolment ratio, which {path}. The base "
            f"year's ratios are {', or '.join(_RATIOS[x] for x in rows['method'].unique())}."
        )
    else:
        sheet.text(
            "The ages are assumed. The target enrolment takes the area's own, and adds students."
        )
    last_year = area.results.catalog.base_year + SCHOOL_YEARS
    for level, (first, last) in area.school_ages.items():
        name = level.replace("_", " ")
        title = f"People of {name} age, {first}-{last}"
        _beside(sheet, area.aged(first, last).loc[:last_year], title, _PERSONS)
        if level in area.students:
            students = area.students[level].loc[:last_year]
            _beside(sheet, students, f"Students in {name} education", _PERSONS)


def _assumptions(book: Any, area: Area) -> None:
    sheet = SheetWriter(
        book, "Assumptions", [11, *[12, 30] * 4], "Assumptions of the medium scenario"
    )
    shown = (("tfr", BOTH), *(("e0", sex) for sex in SEXES), ("net_migration", BOTH))
    columns, formats = dict[str, object](), {}
    paths = period_sources(area.results, area.iso3)
    for (name, sex), (title, sources) in zip(shown, paths, strict=True):
        columns[title] = area.indicator(name, sex)[MEDIUM].to_numpy()
        columns[f"{title}: source"] = sources
        formats[title] = _format(name)
    periods = [f"{year}-{year + STEP}" for year in area.results.catalog.periods]
    sheet.heading("Fertility, mortality, and net migrants in five years")
    sheet.table(pd.DataFrame(columns, pd.Index(periods, name="Period")), formats)
    sheet.heading("What each scenario changes")
    for name in area.scenarios[1:]:
        scenario = area.results.scenarios[name]
        start = scenario.start_year or area.results.catalog.base_year
        steps = [step.described for step in scenario.steps if area.iso3 in step.countries]
        sheet.text(f"{name}, from {start}. {'; '.join(steps) or 'Nothing here'}.")


def _sources(book: Any, area: Area) -> None:
    results, source = area.results, source_of(area.results, area.iso3)
    sheet = SheetWriter(book, "Sources", [44, 14, 100], "Sources")
    sheet.text(
        f"Made by edupop {__version__}, after KC et al. (2013), IIASA Interim Report IR-13-018. "
        "edupop is an independent rebuild, not a product of the Wittgenstein Centre or the UN."
    )
    sheet.heading("Where each figure comes from")
    steps = " ".join([f"{source['name']}.", *source["steps"]])
    education = ("Education", str(results.catalog.base_year), steps)
    rows = [education, *(tuple(row.values()) for row in origins(results, area.iso3))]
    sheet.table(pd.DataFrame(rows, columns=["Figure", "Years", "Source"]).set_index("Figure"))
    if weights := source.get("weights"):
        sheet.heading("The weight of each source in the base year's education")
        by_source = pd.DataFrame(weights).groupby("source")
        years = by_source["year"].agg(lambda x: ", ".join(map(str, sorted(x))))
        table = pd.DataFrame({"Weight": by_source["weight"].sum(), "Years": years})
        table = table.sort_values("Weight", ascending=False).rename_axis("Source")
        sheet.table(table, NUMBER_FORMATS["share"])
    sheet.heading("Files")
    sheet.table(_files(area, source["files"]))


def _files(area: Area, education: Sequence[str]) -> pd.DataFrame:
    """Return each file behind the sheets. A credit stands once, by the first of its files."""
    results, files = area.results, {}
    for name in area.scenarios:
        shown = [x for x in (f"indicators/{name}", BY_SCENARIO) if results.has(x)]
        for x in input_files(results, name, education, shown):
            entry = results.manifest["inputs"].get(x["file"].removeprefix("raw/"), {})
            files[x["file"]] = x["sha256"][:12], _credit(entry)
    table = pd.DataFrame.from_dict(files, "index", columns=["SHA-256 starts", "Credit"])
    repeats = table["Credit"] == table["Credit"].shift()
    return table.assign(Credit=table["Credit"].mask(repeats, "The same")).rename_axis("File")


def _credit(file: dict[str, Any]) -> str:
    if not file.get("citation"):
        return "Your own"
    return f"{file['publisher']}. {file['citation'].rstrip('.')}. Licence: {file['licence']}"


def _beside(
    sheet: SheetWriter, table: pd.DataFrame, title: str, numbers: str, colours: Sequence[str] = ()
) -> Placed:
    """Write a table by year under its title, with its lines in a chart to the right."""
    sheet.heading(title, new_page=sheet.row > CHART_ROWS)
    placed = sheet.table(table, numbers)
    chart = line_chart(sheet.book, placed, title, numbers, colours)
    sheet.chart(chart, placed.top, table.shape[1] + 1)
    return placed


def _label(name: str) -> str:
    indicator = INDICATORS[name]
    return f"{indicator.label} (years)" if name in ("median_age", "e0") else indicator.label


def _format(name: str) -> str:
    return NUMBER_FORMATS.get(INDICATORS[name].unit, "0.00")


def write_own_figures(path: Path, areas: Sequence[Area]) -> None:
    """Write the areas' base population, medium assumptions and differentials, to be edited."""
    title = f"Own figures for {', '.join(area.name for area in areas)}"
    with workbook(path, title) as book:
        sheet = SheetWriter(book, "How to", [55, 55], title)
        edition = areas[0].results.manifest["edition"]
        for line in (f"The defaults are those of the build {edition}.", *HOW_TO):
            sheet.row += 1
            sheet.text(line)
        for name, rows in OWN_SHEETS.items():
            _own_sheet(book, name, [{"area": x.iso3, **row} for x in areas for row in rows(x)])


def _own_sheet(book: Any, name: str, rows: Sequence[Row]) -> None:
    keys = [key for key in rows[0] if key != "value"]
    columns = [*keys, "value", "default"]
    sheet = SheetWriter(book, name, [_WIDTHS.get(column, 10) for column in columns])
    if "age" in keys:  # Formatted as text, or Excel would turn a typed 5-9 into a date.
        ages = keys.index("age")
        sheet.sheet.set_column(ages, ages, 10, sheet.format(num_format="@"))
    sheet.sheet.freeze_panes(1, 0)
    sheet.header(columns, [column not in keys for column in columns])
    for row in rows:
        for column, key in enumerate(keys):
            sheet.cell(
                column, row[key], align="left", num_format="@" if key == "age" else "General"
            )
        decimals = _DECIMALS.get(row["figure"], 2)
        value, form = round(row["value"], decimals), "0.00" if decimals else "0"
        sheet.cell(len(keys), value, num_format=form, **_TO_EDIT)
        sheet.cell(len(keys) + 1, value, num_format=form, font_color="#777777")
        sheet.row += 1


def _population(area: Area) -> Iterator[Row]:
    year, people = area.results.catalog.base_year, area.people[MEDIUM][0].sum(axis=-1)
    for sex, counts in zip(SEXES, people, strict=True):
        for age, count in zip(AGE_LABELS, counts, strict=True):
            yield {"figure": kinds.POPULATION, "year": year, "sex": sex, "age": age, "value": count}


def _by_period(area: Area, kind: str, **sex: str) -> Iterator[Row]:
    for year, value in area.indicator(kind, **sex)[MEDIUM].items():
        yield {"figure": kind, "year": year, **sex, "value": value}


def _differentials(area: Area) -> Iterator[Row]:
    def first(name: str, sex: str) -> list[float]:
        return [area.indicator(f"{name}_{level}", sex)[MEDIUM].iloc[0] for level in EDUCATION]

    for kind, sex, values in (
        (kinds.TFR_BY_LEVEL, "", first("tfr", BOTH)),
        *((kinds.E15_BY_LEVEL, sex, first("e15", sex)) for sex in SEXES),
        (kinds.CHILD_MORTALITY, "", area.results.settings["mortality"]["child_ratios"]),
    ):
        for level, value in zip(EDUCATION, values, strict=True):
            yield {"figure": kind, "sex": sex, "education": level, "value": value}


OWN_SHEETS = {
    "Population": _population,
    "Fertility": lambda area: _by_period(area, kinds.TFR),
    "Mortality": lambda area: (row for x in SEXES for row in _by_period(area, kinds.E0, sex=x)),
    "Migration": lambda area: _by_period(area, kinds.NET_MIGRATION),
    "Differentials": _differentials,
}
