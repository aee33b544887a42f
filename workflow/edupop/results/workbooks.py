"""The one writer of Excel workbooks, on XlsxWriter: text, tables and Excel's own charts."""

import html
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from edupop.foundations.files.stored import replacing

NAVY = "#172F66"
LINE_COLOURS = (NAVY, "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#E69F00", "#777777", "#000000")
NUMBER_FORMATS = {"persons": "#,##0", "share": "0.0%", "years": "0.0", "ratio": "0.00"}
CHART_ROWS, _CHART_PIXELS = 18, {"width": 600, "height": 340}
_NO_DATE = datetime(1980, 1, 1)  # so that the same results give the same file
_DASHES = ("solid", "dash", "round_dot")
_GRID = {"visible": True, "line": {"color": "#E3E3E3"}}
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")  # which XML cannot hold


@contextmanager
def workbook(path: Path, title: str) -> Iterator[Any]:
    """Yield a new workbook, which takes the place of `path` once it is complete."""
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"title": title, "author": "edupop", "created": _NO_DATE})
    yield book
    book.close()
    with replacing(path) as partial:
        partial.write_bytes(content.getvalue())


@dataclass(frozen=True)
class Placed:
    """A table on a sheet. Its heading is in the row `top`, and its index in the first column."""

    sheet: str
    top: int
    table: pd.DataFrame


class _Worksheet(xlsxwriter.worksheet.Worksheet):  # type: ignore[misc]
    """A worksheet that ends with `long_rows`, which are given as XML.

    A scenario has two million figures, and XlsxWriter takes four times as long cell by cell.
    """

    long_rows: Iterable[str] = ()

    def _write_rows(self) -> None:
        super()._write_rows()
        self.fh.writelines(self.long_rows)


class SheetWriter:
    """A sheet with these widths of columns, which is written from the top down."""

    def __init__(self, book: Any, name: str, widths: Sequence[float], title: str = "") -> None:
        self.book, self.widths, self.row = book, widths, 0
        self.sheet = book.add_worksheet(name, _Worksheet)
        self.format = cache(lambda **style: book.add_format(style))
        self.sheet.hide_gridlines(2)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        if title:
            self.cell(0, title, bold=True, font_size=16, font_color=NAVY)
            self.row += 1

    def cell(self, column: int, value: object, **style: object) -> None:
        """Write a cell of the current row. Text stays text, even if it starts with =."""
        if isinstance(value, str):
            # XlsxWriter would take text of the form <r>...</r> for XML of its own.
            text = f"{value} " if value.startswith("<r>") else value
            self.sheet.write_string(self.row, column, text, self.format(**style))
        elif not pd.isna(value):
            self.sheet.write_number(self.row, column, value, self.format(**style))

    def text(self, text: str, **style: object) -> None:
        """Write a paragraph across the sheet's columns."""
        style = {"text_wrap": True, "valign": "top", **style}
        self.sheet.merge_range(self.row, 0, self.row, len(self.widths) - 1, "")
        self.cell(0, text, **style)
        self.sheet.set_row(self.row, _height(text, sum(self.widths)))
        self.row += 1

    def heading(self, text: str, new_page: bool = False) -> None:
        """Start a section, after an empty row."""
        self.row += 1
        if new_page:
            self.sheet.set_h_pagebreaks([*self.sheet.hbreaks, self.row])
        self.cell(0, text, bold=True, font_size=12, font_color=NAVY)
        self.row += 1

    def header(self, titles: Sequence[object], numeric: Sequence[bool]) -> None:
        """Write a table's headings: to the right above numbers, and to the left above text."""
        style = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True}
        for column, title in enumerate(titles):
            self.cell(column, str(title), align="right" if numeric[column] else "left", **style)
        self.sheet.set_row(self.row, max(map(_height, map(str, titles), self.widths)))
        self.row += 1

    def table(self, table: pd.DataFrame, formats: str | Mapping[Any, str] = "General") -> Placed:
        """Write a table with its index. `formats` are Excel's: one, or by row or column label."""
        placed = Placed(self.sheet.name, self.row, table)
        numeric = [False, *map(pd.api.types.is_numeric_dtype, table.dtypes)]
        self.header([table.index.name or "", *table], numeric)
        by_label = dict.fromkeys(table, formats) if isinstance(formats, str) else formats
        for label, *values in table.itertuples():
            self.cell(0, label, align="left", valign="top", text_wrap=True)
            for column, (title, value) in enumerate(zip(table, values, strict=True), 1):
                form = by_label.get(label) or by_label.get(title, "General")
                indent = int(numeric[column - 1] > numeric[column])  # text that follows a number
                wrap = isinstance(value, str)
                self.cell(
                    column, value, num_format=form, valign="top", text_wrap=wrap, indent=indent
                )
            texts = [x if isinstance(x, str) else "" for x in (label, *values)]
            self.sheet.set_row(self.row, max(map(_height, texts, self.widths)))
            self.row += 1
        return placed

    def long_table(self, keys: pd.DataFrame, figures: pd.DataFrame, formats: Iterable[str]) -> None:
        """Fill the sheet with rows of keys and figures, each row in its own number format.

        The figures keep 12 significant digits, and a NaN leaves its cell empty.
        """
        self.header([*keys, *figures], [False] * keys.shape[1] + [True] * figures.shape[1])
        self.sheet.hide_gridlines(0)
        self.sheet.freeze_panes(1, 2)
        self.sheet.autofilter(0, 0, len(keys), len(self.widths) - 1)
        self.sheet.dim_rowmax = len(keys)

        @cache
        def label(key: str | int) -> str:
            if not isinstance(key, str):
                return f"<c><v>{key}</v></c>"
            text = html.escape(_CONTROL_CHARACTERS.sub(" ", key))
            return f'<c t="inlineStr"><is><t>{text}</t></is></c>'  # which is never a formula

        @cache
        def pattern(form: str) -> str:
            style = self.format(num_format=form)._get_xf_index()
            return f'<c s="{style}"><v>%.12g</v></c>' * figures.shape[1]

        def row(number: int, labels: list[Any], values: list[float], form: str) -> str:
            cells = (pattern(form) % tuple(values)).replace("<v>nan</v>", "")
            return f'<row r="{number}">{"".join(map(label, labels))}{cells}</row>'

        rows = (x.to_numpy().tolist() for x in (keys, figures))
        self.sheet.long_rows = map(row, range(2, len(keys) + 2), *rows, formats)

    def chart(self, chart: Any, row: int, column: int, offset: int = 15) -> None:
        """Place a chart, and leave room below it."""
        self.sheet.insert_chart(row, column, chart, {"x_offset": offset})
        self.row = max(self.row, row + CHART_ROWS)


def line_chart(
    book: Any, placed: Placed, title: str, numbers: str, colours: Sequence[str] = ()
) -> Any:
    """Return a chart with a line for each column, over the years in the index."""
    chart = _chart(book, {"type": "scatter", "subtype": "straight"}, title)
    for index, series in enumerate(_series(placed)):
        dash, colour = divmod(index, len(LINE_COLOURS))
        line = {"color": (colours or LINE_COLOURS)[colour], "dash_type": _DASHES[dash], "width": 2}
        chart.add_series(series | {"line": line})
    first, last = map(int, placed.table.index[[0, -1]])
    years = {"min": first, "max": last, "major_unit": 10}
    chart.set_x_axis(years | {"num_format": "0", "label_position": "low"})
    values = {"num_format": numbers, "major_gridlines": _GRID, "line": {"none": True}}
    if numbers == NUMBER_FORMATS["years"]:  # lines of life expectancy would merge, far from zero
        values["min"] = 5 * math.floor(placed.table.min(axis=None) / 5)
    chart.set_y_axis(values)
    return chart


def stacked_chart(
    book: Any, placed: Placed, title: str, numbers: str, colours: Sequence[str], kind: str = "area"
) -> Any:
    """Return stacked areas or bars. Columns beyond the `colours` repeat the first ones."""
    chart = _chart(book, {"type": kind, "subtype": "stacked"}, title)
    for index, series in enumerate(_series(placed)):
        level = index % len(colours)
        series |= {"name": [placed.sheet, placed.top, level + 1], "fill": {"color": colours[level]}}
        series["invert_if_negative"] = False
        chart.add_series(series | ({"gap": 10} if kind == "bar" else {}))
    repeated = list(range(len(colours), placed.table.shape[1]))
    chart.set_legend({"position": "right", "delete_series": repeated})
    if placed.table.abs().max(axis=None) >= 1e6:  # or the labels would run together
        numbers = numbers.replace(NUMBER_FORMATS["persons"], '0.0,," M"')
    values, labels = {"num_format": numbers, "major_gridlines": _GRID}, {"label_position": "low"}
    chart.set_x_axis(values if kind == "bar" else labels)
    chart.set_y_axis(labels if kind == "bar" else values)
    return chart


def _chart(book: Any, kind: Mapping[str, str], title: str) -> Any:
    chart = book.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 11, "color": NAVY}})
    chart.set_legend({"position": "bottom"})
    chart.set_size(_CHART_PIXELS)
    chart.set_chartarea({"border": {"color": "#D0D0D0"}})
    return chart


def _series(placed: Placed) -> Iterator[dict[str, Any]]:
    sheet, first, last = placed.sheet, placed.top + 1, placed.top + len(placed.table)
    for column in range(1, placed.table.shape[1] + 1):
        yield {
            "name": [sheet, placed.top, column],
            "categories": [sheet, first, 0, last, 0],
            "values": [sheet, first, column, last, column],
        }


def _height(text: str, width: float) -> float:
    """Return the points that wrapped text needs. Excel does not work that out for merged cells."""
    return min(15 * max(math.ceil(1.05 * len(text) / width), 1), 400)
