import gzip
import zipfile

import openpyxl
import pytest

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.frames import numbers, read_packed, read_packed_text, read_rows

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
        (gzip.compress(b"\xd0\xcf\x11\xe0"), "table is an Excel"),
    ],
    ids=range(4),
)
def test_damaged_and_oversized_archives(tmp_path, data, message):
    (tmp_path / "table").write_bytes(data)
    with pytest.raises(EdupopError, match=message):
        read_packed_text(tmp_path / "table", "name", 1_000_000)


def test_a_long_file_keeps_its_lines_and_loses_its_notes(tmp_path):
    body = "".join(f"{n:05}; {n},5;x\n" + ";;\n" * (n == 0) for n in range(3000))
    (path := tmp_path / "a.csv").write_text(f"Title\n2010;Value;other\n{body}Source: none;;\n;;\n")
    rows = read_rows([path], ("2010", "value"))
    assert list(rows["2010"][:2]) == ["00000", "00001"]
    assert list(rows["line"]) == [3, *range(5, 3004)]
    assert list(numbers(rows, "value")) == [n + 0.5 for n in range(3000)]


@pytest.mark.parametrize("position", [0, 5, 2999])
@pytest.mark.parametrize("row", ["a,1,5", "a,1,5,5", '"a,1'])
def test_a_row_that_does_not_fit_the_header_is_refused_anywhere(tmp_path, position, row):
    lines = ["abc,1"] * 3000
    lines[position] = row
    (path := tmp_path / "a.csv").write_text("\n".join(["name,value", *lines, ""]))
    with pytest.raises(EdupopError, match=rf"(line|row) {position + 2}\b|EOF inside string"):
        read_rows([path], ("name", "value"))
