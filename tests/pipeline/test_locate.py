import hashlib

import pytest

from edupop.foundations.errors import EdupopError
from edupop.pipeline.source_files import (
    SIZE_LIMIT,
    Registry,
    SourceFile,
    download_path,
    locate,
    verify,
)

CONTENT = b"synthetic\n"
FILE = SourceFile(
    name="test/a.txt",
    source="test",
    address="http://127.0.0.1/a.txt",
    mirror_name="owner/a.txt",
    bytes=len(CONTENT),
    sha256=hashlib.sha256(CONTENT).hexdigest(),
)


def put(path, content=CONTENT):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def test_raw_comes_before_the_mirror_and_the_mirror_before_downloads(tmp_path, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(tmp_path / "mirror"))
    for place in ("results/.downloads/test/a.txt", "mirror/owner/a.txt", "raw/test/a.txt"):
        assert put(tmp_path / place) == locate(tmp_path, FILE)


def test_a_download_is_asked_for_only_without_a_mirror(tmp_path, monkeypatch):
    put(download_path(tmp_path, FILE), b"damaged")
    with pytest.raises(EdupopError, match=r"raw/test/a\.txt is missing.*nothing is downloaded"):
        locate(tmp_path, FILE)
    monkeypatch.delenv("EDUPOP_MIRROR")
    assert locate(tmp_path, FILE) is None


def test_a_wrong_checksum_says_how_to_accept_the_file(tmp_path):
    path = put(tmp_path / "a.txt", CONTENT[:4])
    found = hashlib.sha256(CONTENT[:4]).hexdigest()
    with pytest.raises(EdupopError, match=f"(?s)4 of 10 bytes.*truncated.*test/a.txt: {found}"):
        verify(path, FILE)
    assert verify(path, FILE.model_copy(update={"sha256": "unchecked"})) == found


def test_a_file_over_the_limit_is_not_hashed(tmp_path):
    with (tmp_path / "a.txt").open("wb") as stream:
        stream.truncate(SIZE_LIMIT + 1)
    with pytest.raises(EdupopError, match="over the limit of 500 MB"):
        verify(tmp_path / "a.txt", FILE)


def test_a_checksum_for_an_unknown_file_is_refused(tmp_path):
    with pytest.raises(EdupopError, match=r"Did you mean 'kc2013/table3_tfr\.csv'"):
        Registry(tmp_path, {"kc2013/table3.csv": "unchecked"})


def test_a_work_folders_registry_adds_to_the_packaged_one(tmp_path):
    files = "files: {a: {sha256: unchecked, bytes: 1}}"
    entry = "{publisher: P, citation: C, licence: L, folder: %s, " + files + "}"
    put(tmp_path / "config/sources.yaml", f"sources: {{mine: {entry % 'mine'}}}".encode())
    registry = Registry(tmp_path, {})
    assert registry.file("mine", "a").name == "mine/a"
    assert registry.file("wpp2010", "popF.txt").name == "wpp/2010/popF.txt"
    put(tmp_path / "config/sources.yaml", f"sources: {{mine: {entry % '../up'}}}".encode())
    with pytest.raises(EdupopError, match="Give a relative path"):
        Registry(tmp_path, {})
