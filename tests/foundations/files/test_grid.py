import zipfile

import openpyxl
import pytest

from edupop.foundations.errors import EdupopError
from edupop.foundations.files import grid
from national_tables import save_workbook


def cells(found):
    return [(row.number, list(row.cells)) for row in found.rows]


def test_rows_are_numbered_as_in_a_spreadsheet(tmp_path):
    (path := tmp_path / "t.csv").write_text('Title, with, commas\n\n"A\nB";C;;\n1,5;2,5\n')
    assert cells(grid.read_text_grid(path, ["c"]))[1:] == [(3, ["A\nB", "C"]), (4, ["1,5", "2,5"])]


@pytest.mark.parametrize(
    ("sample", "expected", "separator"),
    [
        ("a;b,c;d", ["a;b"], ","),  # the labels decide first
        ("a,b\n1,2\nx;y", [], ","),  # then the rows of one length
        ("1,5;2,5", [], ";"),  # then a comma is taken for a decimal mark
        ("name\nPeru", ["name"], None),
    ],
)
def test_the_separator_is_found_by_labels_and_then_by_shape(sample, expected, separator):
    assert grid.find_separator(sample, expected) == separator


def test_aligned_text(tmp_path):
    (path := tmp_path / "t.txt").write_text("Age group   No school\n  15 - 19       1 200")
    assert cells(grid.read_text_grid(path, [], "spaces"))[1] == (2, ["15 - 19", "1 200"])


def test_a_percentage_reads_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    book.active["B3"] = 0.125
    book.active["B3"].number_format = "0.0%"
    book.save(path := tmp_path / "t.xlsx")
    assert cells(grid.read_workbook(path)[0]) == [(3, ["", "12.5%"])]


def test_a_formula_needs_its_saved_result(tmp_path):
    path = save_workbook(tmp_path / "t.xlsx", A=[[1], [2, "=A1+A2"]])
    with pytest.raises(EdupopError, match=r"cell B2: the formula '=A1\+A2' has no saved result"):
        grid.read_workbook(path)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "saved.xlsx", "w") as new:
        for name in old.namelist():
            content = old.read(name).replace(b"<v />", b"<v></v>")
            new.writestr(name, content.replace(b"<v></v>", b"<v>3</v>"))
    assert cells(grid.read_workbook(tmp_path / "saved.xlsx")[0])[1] == (2, ["2", "3"])


def test_damaged_and_oversized_files_are_refused(tmp_path, monkeypatch):
    path = save_workbook(tmp_path / "t.xlsx", A=[[1]])
    with pytest.raises(EdupopError, match="no sheet 'B'"):
        grid.read_workbook(path, ["B"])
    (cut := tmp_path / "cut.xlsx").write_bytes(path.read_bytes()[:500])
    with pytest.raises(EdupopError, match="is damaged"):
        grid.read_workbook(cut)
    monkeypatch.setattr(grid, "UNPACKED_LIMIT", path.stat().st_size)
    with pytest.raises(EdupopError, match="unpacks to"):
        grid.read_workbook(path)
    (wide := tmp_path / "t.csv").write_text("1," * (grid.COLUMN_LIMIT + 1))
    with pytest.raises(EdupopError, match="row 1: the table is over the limit"):
        grid.read_text_grid(wide, [])
