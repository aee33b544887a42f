"""A workbook for `own_figures`, filled in with a built edition's figures."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.results.briefing import AGE_LABELS, Area
from edupop.results.workbooks import Sheet, workbook
from edupop.stages.own import figures as kinds
from edupop.stages.project.settings import MEDIUM

Row = dict[str, Any]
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


def write_own_figures(path: Path, areas: Sequence[Area]) -> None:
    """Write the areas' base population, medium assumptions and differentials, to be edited."""
    title = f"Own figures for {', '.join(area.name for area in areas)}"
    with workbook(path, title) as book:
        sheet = Sheet(book, "How to", [55, 55], title)
        edition = areas[0].results.manifest["edition"]
        for line in (f"The defaults are those of the build {edition}.", *HOW_TO):
            sheet.row += 1
            sheet.text(line)
        for name, rows in SHEETS.items():
            _sheet(book, name, [{"area": x.iso3, **row} for x in areas for row in rows(x)])


def _sheet(book: Any, name: str, rows: Sequence[Row]) -> None:
    keys = [key for key in rows[0] if key != "value"]
    columns = [*keys, "value", "default"]
    sheet = Sheet(book, name, [_WIDTHS.get(column, 10) for column in columns])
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


def _path(area: Area, kind: str, **sex: str) -> Iterator[Row]:
    for year, value in area.indicator(kind, **sex)[MEDIUM].items():
        yield {"figure": kind, "year": year, **sex, "value": value}


def _differentials(area: Area) -> Iterator[Row]:
    def first(name: str, sex: str) -> list[float]:
        return [area.indicator(f"{name}_{level}", sex)[MEDIUM].iloc[0] for level in EDUCATION]

    for kind, sex, values in (
        (kinds.TFR_BY_LEVEL, "", first("tfr", kinds.BOTH)),
        *((kinds.E15_BY_LEVEL, sex, first("e15", sex)) for sex in SEXES),
        (kinds.CHILD_MORTALITY, "", area.results.settings["mortality"]["child_ratios"]),
    ):
        for level, value in zip(EDUCATION, values, strict=True):
            yield {"figure": kind, "sex": sex, "education": level, "value": value}


SHEETS = {
    "Population": _population,
    "Fertility": lambda area: _path(area, kinds.TFR),
    "Mortality": lambda area: (row for x in SEXES for row in _path(area, kinds.E0, sex=x)),
    "Migration": lambda area: _path(area, kinds.NET_MIGRATION),
    "Differentials": _differentials,
}
