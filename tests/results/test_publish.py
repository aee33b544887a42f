import contextlib
import errno
import os
import shutil
from pathlib import Path

import pytest

from edupop.foundations.errors import EdupopError
from edupop.results.manifest import CRATE, read_manifest
from edupop.results.publish import publish, recover


@pytest.fixture(autouse=True)
def no_crate(monkeypatch):
    monkeypatch.setattr("edupop.results.publish.crate", lambda manifest, date: {})


def put(tmp_path, **contents):
    """Publish synthetic files into tmp_path/edition."""
    (tmp_path / "staging").mkdir(exist_ok=True)
    for name, text in contents.items():
        (tmp_path / "staging" / name).write_text(text)
    files = {name: tmp_path / "staging" / name for name in contents}
    earlier = read_manifest(tmp_path / "edition").get("outputs", ())
    publish(tmp_path / "edition", files, {}, earlier)


def contents(tmp_path):
    return {x.name: x.read_text() for x in (tmp_path / "edition").iterdir() if x.suffix != ".json"}


def test_a_users_files_are_kept(tmp_path):
    put(tmp_path, table="old")
    (tmp_path / "edition/notes").write_text("mine")
    put(tmp_path, table="new")
    assert contents(tmp_path) == {"table": "new", "notes": "mine"}
    assert list(read_manifest(tmp_path / "edition")["outputs"]) == ["table", CRATE]


def test_nothing_of_an_earlier_build_is_kept(tmp_path):
    put(tmp_path, table="old", product="of old")
    put(tmp_path, table="old")
    assert contents(tmp_path) == {"table": "old"}


def test_a_linked_folder_stays_a_link(tmp_path):
    (tmp_path / "disk").mkdir()
    (tmp_path / "edition").symlink_to(tmp_path / "disk")
    put(tmp_path, table="new")
    assert (tmp_path / "edition").is_symlink()
    assert (tmp_path / "disk/table").read_text() == "new"


@pytest.mark.parametrize(("renames", "expected"), [(0, "old"), (1, "old"), (2, "new")])
def test_a_swap_cut_off_anywhere_leaves_one_whole_build(tmp_path, monkeypatch, renames, expected):
    put(tmp_path, a="old", b="old")
    rename, done = Path.rename, []

    def cut_off(path, target):
        if len(done) < renames:
            done.append(rename(path, target))
        if len(done) == renames:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, contextlib.suppress(KeyboardInterrupt):
        patch.setattr(Path, "rename", cut_off)
        put(tmp_path, a="new", b="new")
    recover(tmp_path / "edition")
    assert contents(tmp_path) == {"a": expected, "b": expected}
    assert {path.name for path in tmp_path.iterdir()} == {"edition", "staging"}


def test_a_full_disk_is_named_and_leaves_the_last_build_alone(tmp_path, monkeypatch):
    put(tmp_path, table="old")

    def fill(source, target):
        Path(target).write_text("ne")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(shutil, "copyfile", fill)
    with pytest.raises(EdupopError, match="edition cannot be written: No space left on device"):
        put(tmp_path, table="new")
    assert contents(tmp_path) == {"table": "old"}
    assert sorted(x.name for x in tmp_path.iterdir()) == ["edition", "staging"]
