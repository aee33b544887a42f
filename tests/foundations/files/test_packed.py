import gzip
import zipfile

import openpyxl
import pytest

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.packed import read_packed, read_packed_text

TEXT = "Title\n\nname,value,note\nRéunion,1.234,\n"


def test_every_packing_reads_alike(tmp_path):
    (tmp_path / "plain").write_bytes(TEXT.encode())
    (tmp_path / "gzip").write_bytes(gzip.compress(TEXT.encode("cp1252")))
    with zipfile.ZipFile(tmp_path / "zip", "w") as archive:
        archive.writestr("a.csv", TEXT)
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (["Title"], [], ["name", "value", "note"], ["Réunion", 1.234]):
        sheet.append(row)
    book.save(tmp_path / "xlsx")
    for path in tmp_path.iterdir():
        sheet = read_packed(path, ("name", "value"))
        assert (sheet.text("name"), sheet.numbers("value"), sheet.lines) == (
            ["Réunion"],
            1.234,
            [4],
        )


@pytest.mark.parametrize(
    "data, message",
    [
        (gzip.compress(TEXT.encode())[:-9], "cut short"),
        (b"PK\x03\x04 and no more", "cut short"),
        (gzip.compress(bytes(2_000_000)), "over the limit of 1 MB"),
        (gzip.compress(b"\xd0\xcf\x11\xe0"), r"The file in .*table is an Excel"),
    ],
    ids=range(4),
)
def test_damaged_and_oversized_archives(tmp_path, data, message):
    (tmp_path / "table").write_bytes(data)
    with pytest.raises(EdupopError, match=message):
        read_packed_text(tmp_path / "table", "name", 1_000_000)
