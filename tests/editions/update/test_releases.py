"""`edupop update --check-releases`, against a synthetic catalogue on a loopback server."""

import json
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from edupop.editions import un_catalogue
from edupop.foundations.files.stored import write_json
from releasing import call, zipped

FOLDER = "assets/Excel Files/1_Indicator (Standard)"
CURRENT = "CSV_FILES/WPP2024_Demographic_Indicators_Medium.csv.gz"
CSV, EXCEL = "WPP2024_CSV_files_update.zip", "WPP2024_Excel_files_update.zip"
TABLES = {CSV: "WPP2024_Fertility_by_Age5_Medium_Update.csv", EXCEL: "WPP2024_GEN_F01_Update.xlsx"}


def catalogue(*names):
    """The layout is that of the UN's downloads.json."""
    files = [{"type": "ZIP", "Path": f"{FOLDER}/{x}", "Title": "Synthetic"} for x in names]
    group = {"name": "Synthetic", "Header": "WPP2031 is planned"}
    group["SubGroup"] = [{"name": "Synthetic", "Item": [{"File": files}]}]
    return json.dumps({"Folders": [{"name": "Synthetic", "MajorGroup": [group]}]})


@pytest.fixture
def site(tmp_path, monkeypatch):
    """The served folder. The work folder is tmp_path, whose config names the catalogue there."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (tmp_path / "served/wpp" / FOLDER).mkdir(parents=True)
    (tmp_path / "config").mkdir()
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/wpp/assets/downloads.json"
        (tmp_path / "config/releases.yaml").write_text(f"catalogue: {address}")
        yield tmp_path / "served/wpp"
        server.shutdown()


@pytest.mark.parametrize(
    ("content", "code", "said"),
    [
        (catalogue(CURRENT, "WPP2022-CSV-data.zip", CSV), 0, "lists no later revision"),
        (catalogue(CURRENT, "New/WPP2027_Renamed.parquet"), 6, "Save its files in raw/wpp/2027/"),
        (None, 5, "HTTP Error 404"),
        ("<html>A synthetic front page</html>", 5, "is not JSON"),
        (catalogue(CURRENT).replace("Path", "Link"), 5, "lists no WPP file"),
    ],
    ids=["nothing new", "later revision", "missing", "web page", "other layout"],
)
def test_only_a_catalogue_that_was_read_means_no_release(site, tmp_path, content, code, said):
    if content:
        (site / "assets/downloads.json").write_text(content)
    assert call("update", "--workdir", tmp_path).returncode == 0  # it looks only on request
    done = call("update", "--workdir", tmp_path, "--check-releases")
    assert done.returncode == code
    assert said in done.stdout + done.stderr


@pytest.mark.parametrize("saved", [CSV, EXCEL])
def test_a_reissue_is_reported_until_its_content_is_saved(site, tmp_path, saved):
    def publish(text):
        for name, table in TABLES.items():
            zipped(site / FOLDER / name, {table: f"{text} in {name}"})

    def statuses():
        return [x.status for x in un_catalogue.check_releases(tmp_path)]

    (site / "assets/downloads.json").write_text(catalogue(CURRENT, EXCEL, CSV))
    manifest = {"settings": {"wpp": {"source": "wpp2024"}}}
    write_json(tmp_path / "results/world2024/manifest.json", manifest)
    publish("One synthetic country")
    (found,) = un_catalogue.check_releases(tmp_path)
    assert found.address.endswith(f"/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/{CSV}")

    (folder := tmp_path / "raw/wpp/2024").mkdir(parents=True)
    (folder / saved).write_bytes((site / FOLDER / saved).read_bytes())
    assert statuses() == ["unchanged"]
    publish("Two synthetic countries")
    assert statuses() == ["new_release"]
    with zipfile.ZipFile(site / FOLDER / saved) as archive:
        archive.extractall(folder)
    assert statuses() == ["unchanged"]


def test_a_stored_file_of_addresses_takes_the_packaged_catalogue(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(un_catalogue, "_download", lambda x: asked.append(x) or catalogue(CURRENT))
    (tmp_path / "config").mkdir()
    (tmp_path / "config/releases.yaml").write_text(
        "format_version: 1\naddresses:\n  - http://127.0.0.1/WPP{revision}.csv.gz"
    )
    (found,) = un_catalogue.check_releases(tmp_path)
    assert (found.status, asked) == (
        "unchanged",
        ["https://population.un.org/wpp/assets/downloads.json"],
    )
    assert "'addresses' in config/releases.yaml is not used" in found.warnings[0]
