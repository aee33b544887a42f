"""Synthetic national tables, saved in the ways that people save them."""

import csv
import io
from pathlib import Path

import openpyxl

from edupop.foundations.area_names import CountryNames
from edupop.foundations.config import check, load
from edupop.stages.harmonise.mapping import TableMapping
from edupop.stages.harmonise.observations import age_interval
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.table import read

CONTEXT = Context("test", "mapping.yaml", CountryNames({"ken": "KEN"}))
CATEGORIES = {
    "No school": "no_education",
    "Básica": ["incomplete_primary", "primary", "lower_secondary"],
    "Higher, any": ["upper_secondary", "post_secondary"],
}


def save_text(path, rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    path.write_bytes(text.getvalue().encode(encoding))
    return path


def save_workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)
    return path


def observe(paths, **keys):
    keys = {"country": "KEN", "year": 2009, "categories": CATEGORIES} | keys
    return read(paths, check(keys, TableMapping, lambda key: "mapping.yaml"), CONTEXT)


def by_label(observations):
    return {(x.sex, *age_interval(x.ages), x.label): x.value for x in observations.itertuples()}


def read_case(name, **changes):
    """Read one of the folders of a table and its mapping in tests/stages/harmonise/table/cases."""
    folder = Path(__file__).parent / "stages/harmonise/table/cases" / name
    mapping = load(folder / "mapping.yaml", TableMapping).model_copy(update=changes)
    return read(list(folder.glob("table.*")), mapping, CONTEXT)
