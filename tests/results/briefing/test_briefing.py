"""tests/test_tutorial.py checks the sheets of a build on own figures."""

from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import edupop
from edupop.results.workbooks import SheetWriter, workbook


def test_a_country_of_a_full_build(bundled, tmp_path):
    edition = edupop.load(bundled.results)
    path = edition.briefing("Ghana", tmp_path / "ghana.xlsx", scenario="cer")
    rows = list(openpyxl.load_workbook(path)["Scenarios"].values)
    top = next(n for n, row in enumerate(rows) if row[:3] == ("Year", "medium", "cer"))
    expected = edition.indicators("population", "GHA", year=2100, scenario=["medium", "cer"])
    assert rows[top + 19][:3] == pytest.approx((2100, *expected["value"]))
    assert (
        f"Scenarios!$C${top + 2}:$C${top + 20}"
        in ZipFile(path).read("xl/charts/chart2.xml").decode()
    )
    for arguments, said in (((), "Name one of"), (("GHA", tmp_path / "x.csv"), "ends in .xlsx")):
        with pytest.raises(edupop.EdupopError, match=said):
            edition.briefing(*arguments)


@pytest.mark.parametrize(
    "text", ["=1+1", "{=1+1}", "#N/A", "<r>a & b</r>", "<v>nan</v>", "%s 100%"]
)
def test_a_users_text_stays_text(tmp_path, text):
    with workbook(path := tmp_path / "book.xlsx", "") as book:
        SheetWriter(book, "Text", [20, 20]).text(text)
        keys, figures = (
            pd.DataFrame({"name": [text]}),
            pd.DataFrame({2010: [np.nan], 2015: [1 / 3]}),
        )
        SheetWriter(book, "Long", [20] * 3).long_table(keys, figures, ["0.00"])
    book = openpyxl.load_workbook(path)
    for cell in (book["Text"]["A1"], book["Long"]["A2"]):
        assert (cell.value.strip(), cell.data_type) == (text, "s")
    assert [x.value for x in book["Long"][2]][1:] == [None, 0.333333333333]
