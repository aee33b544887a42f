"""Bytes become the right text, from plain files and from archives."""

import gzip
import zipfile
import zlib

import pytest

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.text import crc, decode, read_bytes, read_text, with_members

NAMES = [
    ("cp1251", "Восточная Африка"),
    ("shift_jis", "東アフリカ"),
    ("gb18030", "小学,初中,高中"),
    ("cp1250", "Mężczyźni,Wyższe"),
    ("cp1252", "Côte d'Ivoire"),
    ("cp1252", "Ensino médio,Sem instrução"),
    ("cp1252", "Männer,Höhere Schule"),
    ("cp1252", "15\u201319"),
    *((x, "東アフリカ") for x in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
]


@pytest.mark.parametrize(("encoding", "name"), NAMES)
@pytest.mark.parametrize("rows_before", [0, 30_000])
def test_the_encoding_is_detected_however_many_figures_there_are(encoding, name, rows_before):
    text = "country,region\n" + "KEN,12345\n" * rows_before + f"Kenya,{name}\n"
    assert decode(text.encode(encoding), "t.csv") == text


@pytest.mark.parametrize("text", ["BM,Bermuda\n", "MZ,Moçambique\n", "a,+AGE-1,~{ab~}\n", ""])
def test_text_that_starts_like_another_format_is_text(text):
    assert decode(text.encode() + b"\x1a", "t.csv") == text


def test_a_given_encoding_overrides_detection_except_of_unicode():
    assert decode("Côte".encode("cp1252"), "t.csv", "cp1251") == "Cфte"
    assert decode("Côte".encode(), "t.csv", "cp1251") == "Côte"


def test_binary_data_are_refused():
    with pytest.raises(EdupopError, match=r"t\.csv is damaged, or in an unknown encoding"):
        decode(bytes(range(256)), "t.csv")


def test_gzipped_files_and_members_read_like_plain_ones(tmp_path):
    data = b"a,b\n" * 500
    (packed := tmp_path / "t.csv.gz").write_bytes(gzip.compress(data))
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("t.csv", data)
        archive.writestr("__MACOSX/t.csv", b"")
    paths = with_members([packed, tmp_path / "a.zip"])
    assert paths == [packed, tmp_path / "a.zip/t.csv"]
    for path in paths:
        assert (read_text(path, 2000), crc(path)) == (data.decode(), zlib.crc32(data))
        with pytest.raises(EdupopError, match="unpacks to over the limit"):
            read_bytes(path, 1999)
    packed.write_bytes(packed.read_bytes()[:-12])
    with pytest.raises(EdupopError, match="may be cut short"):
        read_bytes(packed, 2000)
