"""An archive of `bundled`: what it holds, and that it opens as it is."""

import csv
import errno
import io
import json
import os
import shutil
import sys
import zipfile
from pathlib import Path

import check_jsonschema
import jsonschema
import pandas as pd
import pytest
import yaml
from datacite import schema45

import edupop
from building import EDUPOP, execute, hashes, message, succeeded
from edupop.editions.load import load_edition
from edupop.foundations.config import Layer
from edupop.foundations.folders import PROJECT
from edupop.results import archive as archives
from edupop.results.release import pack
from edupop.results.release.commit import commit_of
from releasing import call, contents, edit_json, zipped

AUTHORS = ("--author", "Ñúñez, Zoë", "--author", "A <b>Synthetic</b> | Institute")
CHOICES = (*AUTHORS, "--doi", "https://doi.org/10.5072/example.1")
CFF = Path(check_jsonschema.__file__).parent / "builtin_schemas/vendor/citation-file-format.json"


@pytest.fixture(scope="module")
def archive(small, tmp_path_factory):
    path = tmp_path_factory.mktemp("release") / "my data.zip"
    succeeded(call("release", small.results, "--output", path, *CHOICES))
    yield path
    path.unlink()


@pytest.fixture(scope="module")
def files(archive):
    return contents(archive)


def test_the_same_edition_gives_the_same_bytes_from_any_folder(small, archive, tmp_path):
    copy = shutil.copytree(small.results, tmp_path / "elsewhere", copy_function=shutil.copyfile)
    shutil.copytree(small.workdir / "config", tmp_path / "config")
    (copy / "private notes.txt").write_text("mine")
    (copy / "rates/asfr.parquet").chmod(0o600)
    command = [*EDUPOP, "release", "elsewhere", "--output", "new/again.ZIP", *CHOICES]
    other = {"TZ": "Asia/Tokyo", "PYTHONHASHSEED": "1", "SOURCE_DATE_EPOCH": None}
    succeeded(execute(command, cwd=tmp_path, **other))
    assert (tmp_path / "new/again.ZIP").read_bytes() == archive.read_bytes()


def test_it_holds_the_whole_edition_and_no_path_of_this_machine(small, files):
    assert all(files[x] == (small.results / x).read_bytes() for x in hashes(small.results))
    added = files.keys() - hashes(small.results).keys()
    for path in (small.workdir, PROJECT, sys.prefix):
        assert [name for name in added if os.fsencode(path) in files[name]] == []
    release = json.loads(files["release.json"])
    assert release["built_by"] == {"version": edupop.__version__, "commit": commit_of(PROJECT)}
    assert (release["date"], release["left_out"]) == ("2023-11-14", {})
    pins = files["requirements.txt"].decode().splitlines()
    assert [x for x in pins if x.startswith("pandas==")] == [f"pandas=={pd.__version__}"]


def test_its_config_resolves_to_the_settings_of_the_build(files, tmp_path):
    (tmp_path / "config/editions").mkdir(parents=True)
    (tmp_path / "config/defaults.yaml").write_text("migration: {scale: 2}")
    (tmp_path / "config/editions/bundled.yaml").write_bytes(files["config/editions/bundled.yaml"])
    _, settings = load_edition(tmp_path, [Layer("test", {"edition": "bundled"})])
    assert settings.model_dump(mode="json") == json.loads(files["manifest.json"])["settings"]


def test_the_dictionary_explains_every_column(small, files):
    rows = list(csv.DictReader(io.StringIO(files["dictionary.csv"].decode())))
    columns = [x["column"] for x in rows if x["file"] == "rates/life_tables.parquet"]
    assert columns == list(small.read("rates/life_tables"))
    assert [(x["file"], x["column"]) for x in rows if not x["meaning"]] == []
    listed = set(pd.read_csv(io.BytesIO(files["indicators.csv"]))["indicator"])
    assert set(small.read("indicators/medium")["indicator"]) <= listed


def test_the_metadata_meets_its_schemas(files):
    citation = yaml.safe_load(files["CITATION.cff"])
    jsonschema.validate(citation, json.loads(CFF.read_bytes()))
    assert citation["authors"] == [
        {"family-names": "Ñúñez", "given-names": "Zoë"},
        {"name": AUTHORS[3]},
    ]
    datacite, zenodo = (json.loads(files[f"{x}.json"]) for x in ("datacite", "zenodo"))
    schema45.validator.validate(datacite)
    assert "United Nations" in schema45.tostring(datacite)
    # What Zenodo's deposit API requires of an open dataset.
    assert {"upload_type", "title", "creators", "description", "access_right", "license"} <= {
        *zenodo
    }
    version = json.loads(files["release.json"])["data_version"]
    assert {(x["version"], x["doi"]) for x in (citation, datacite, zenodo)} == {
        (version, "10.5072/example.1")
    }


def test_the_projects_own_citation_meets_the_schema():
    citation = yaml.safe_load((PROJECT / "CITATION.cff").read_bytes())
    jsonschema.validate(citation, json.loads(CFF.read_bytes()))
    assert citation["version"] == edupop.__version__


def test_the_readme_credits_each_source_and_keeps_text_as_text(files):
    page = files["README.md"].decode()
    for file in json.loads(files["manifest.json"])["inputs"].values():
        assert file["citation"] in page
    assert r"A \<b\>Synthetic\</b\> \| Institute" in page


def test_every_reader_takes_it_as_it_is(small, archive):
    assert "are intact" in succeeded(call("verify", archive)).stdout
    opened, built = edupop.load(archive), edupop.load(small.results)
    pd.testing.assert_frame_equal(opened.population("Kenya"), built.population("Kenya"))
    assert edupop.load(archive.name, workdir=archive.parent).scenarios == built.scenarios
    assert "Kenya" in succeeded(call("lineage", archive, "--country", "KEN")).stdout


def test_it_verifies_unpacked_or_packed_again(archive, files, tmp_path):
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(tmp_path)
    assert "not checked" not in succeeded(call("verify", tmp_path / "edupop-bundled")).stdout
    succeeded(call("verify", zipped(tmp_path / "content", files, root="a/b/")))


def test_verify_names_what_is_changed_missing_or_added(files, tmp_path):
    changed = files | {"README.md": b"Mine", "notes.txt": b""}
    del changed["rates/asfr.parquet"], changed["CITATION.cff"]
    path = zipped(tmp_path / "changed.zip", changed)
    with path.open("r+b") as stream:  # as a bad disk would, so that ZIP's own checksum fails too
        stream.seek(path.read_bytes().index(files["base/population.parquet"]) + 100)
        stream.write(b"damage")
    done = call("verify", path)
    assert message(done).splitlines()[1:] == [
        "  changed output: base/population.parquet",
        "  missing output: rates/asfr.parquet",
        "  missing output: CITATION.cff",
        "  changed output: README.md",
    ]
    assert "not checked: notes.txt" in done.stdout
    with pytest.raises(edupop.EdupopError, match="missing or damaged"):
        edupop.load(path).results.read("base/population")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ({"table.csv": b""}, "not an archive of `edupop release`"),
        ({"a/release.json": b"{}", "b/release.json": b"{}"}, "not an archive"),
        ({"release.json": b"{}", "../outside.json": b"{}"}, "outside its folder"),
        ({"release.json": b'{"format_version": 2}'}, "Upgrade edupop"),
        ({"release.json": b"{"}, "release.json is damaged"),
        ({"release.json": b'{"files": {}, "left_out": {}}'}, "manifest.json is missing"),
    ],
)
def test_another_zip_file_gets_a_message(tmp_path, content, said):
    assert said in message(call("verify", zipped(tmp_path / "other.zip", content)))


def test_a_cut_absent_or_huge_archive_gets_a_message(archive, tmp_path, monkeypatch):
    with archive.open("rb") as stream:
        (tmp_path / "cut.zip").write_bytes(stream.read(100_000))
    assert "may be incomplete" in message(call("verify", tmp_path / "cut.zip"))
    assert "There is no archive" in message(call("verify", tmp_path / "absent.zip"))
    monkeypatch.setattr(archives, "MOST_BYTES", 10)
    large = zipped(tmp_path / "large.zip", {"release.json": b" " * 11})
    assert "more than the limit" in message(call("verify", large))


def test_a_release_that_is_cut_off_leaves_no_file(small, tmp_path, monkeypatch):
    def fill_the_disk(stream, *_):
        stream.write(b"The start of an archive")
        at_a_kill.extend(tmp_path.iterdir())
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    at_a_kill, output = [], tmp_path / "data[1].zip"
    (tmp_path / ".data[1].zip.123.partial").write_text("Of a run that was killed as it copied")
    monkeypatch.setattr(pack, "write_archive", fill_the_disk)
    said = message(call("release", small.results, "--output", output))
    assert said == f"edupop: {output} cannot be written: No space left on device.\n"
    assert at_a_kill == list(tmp_path.iterdir()) == []


def test_a_refused_release_leaves_an_earlier_archive_alone(workdir, archive, tmp_path):
    (output := tmp_path / "kept.zip").write_text("earlier")

    def refusal(*arguments, edition="bundled"):
        return message(call("release", edition, "--workdir", workdir, "--output", *arguments))

    assert "ends in .zip" in refusal(tmp_path / "data.tar")
    assert "Did you mean 'kc2013'" in refusal(output, "--include", "kc2031")
    assert "a release already" in refusal(output, edition=archive)
    (workdir / "results/bundled/rates/asfr.parquet").write_text("")
    assert "rates/asfr.parquet is changed" in refusal(output)
    edit_json(workdir / "results/bundled/manifest.json", lambda x: x.pop("versions"))
    assert "manifest.json is damaged" in refusal(output)
    assert output.read_text() == "earlier"
