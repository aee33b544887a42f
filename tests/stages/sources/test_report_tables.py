import pytest

from building import CATALOG
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Areas
from edupop.stages.sources.job import read_report_table

TABLE3 = (PROJECT / "raw/kc2013/table3_tfr.csv").read_text()


def read(tmp_path, text):
    (tmp_path / "table3.csv").write_text(text)
    return read_report_table(tmp_path / "table3.csv", "table3_tfr", CATALOG, Areas())


def test_values_keep_their_status(tmp_path):
    table = read(tmp_path, TABLE3).set_index(["iso3", "period_start"])
    assert tuple(table.loc["AFG", 2005]) == (6.6, "as_printed")
    assert table.loc["BIH", 2005]["status"] == "doubtful"
    assert table["tfr"].isna().sum() == (table["status"] == "missing").sum() == 60


def test_a_copy_from_a_european_spreadsheet_reads_the_same(tmp_path):
    saved = "Table 3;;;\n\n" + TABLE3.replace(",", ";").replace(".", ",").upper()
    assert read(tmp_path, saved).equals(read(tmp_path, TABLE3))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\n".join(TABLE3.split("\n")[:-3]), "has no row for ZMB 2090, ZMB 2095.*truncated"),
        (TABLE3.replace("4,2005,6.6", "4,2005,-6.6", 1), "line 2.*negative"),
        (TABLE3.replace("4,2005,6.6", "4,2005,", 1), "line 2.*status"),
        (TABLE3.replace("4,2005,6.6", "4,2010,6.6", 1), "line 3.*also on line 2"),
        (TABLE3.replace("4,2005,6.6", "5,2005,6.6", 1), "code 5 is not mapped"),
    ],
    ids=["truncated", "negative", "empty", "doubled", "unmapped"],
)
def test_a_faulty_table_is_named(tmp_path, text, expected):
    with pytest.raises(EdupopError, match=f"table3.csv.*{expected}"):
        read(tmp_path, text)
