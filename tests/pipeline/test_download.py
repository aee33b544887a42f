"""Downloads, from a server on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pandas as pd
import pooch
import pytest
import yaml

from building import build, succeeded
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.pipeline import source_files as module
from edupop.pipeline.source_files import Registry, download
from small_edition import COUNTRIES, small_folder

NAME = "wpp2022_population_thousands.csv"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        fault = self.server.faults.pop(0) if self.server.faults else None
        if isinstance(fault, int):
            self.send_error(fault)
            return
        body = (PROJECT / "raw/bundled" / self.path.lstrip("/")).read_bytes()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write({"cut": body[:100], "wrong": body[::-1]}.get(fault, body))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(pooch.core, "time", SimpleNamespace(sleep=lambda seconds: None))
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.faults, server.requests = [], 0
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def file(server, tmp_path):
    registered = Registry(tmp_path, {}).file("bundled_extract", NAME)
    return registered.model_copy(update={"address": f"{server.address}/{NAME}"})


def test_it_retries_and_shows_progress(server, file, tmp_path, capsys):
    server.faults = [503, "cut", "wrong"]
    download(file, tmp_path / NAME)
    assert (sha256(tmp_path / NAME), server.requests) == (file.sha256, 4)
    assert "100%" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("fault", "cause"),
    [(404, "answered 404"), (500, "answered 500"), ("wrong", "checksum"), ("cut", "failed")],
)
def test_a_failure_gets_one_message_and_leaves_no_file(server, file, tmp_path, fault, cause):
    server.faults = [fault] * 9
    with pytest.raises(EdupopError, match=f"raw/bundled/{NAME} is missing.*{cause}"):
        download(file, tmp_path / NAME)
    assert (list(tmp_path.iterdir()), server.requests) == ([], 4)


def test_a_download_over_the_limit_is_ended(file, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "SIZE_LIMIT", 1000)
    with pytest.raises(EdupopError, match="over 1,000 bytes"):
        download(file, tmp_path / NAME)
    assert list(tmp_path.iterdir()) == []


def test_a_build_downloads_each_file_once(server, tmp_path):
    source = yaml.safe_load((PROJECT / "config/sources.yaml").read_bytes())["sources"][
        "bundled_extract"
    ]
    source |= {"folder": "elsewhere", "address": server.address}
    small_folder(tmp_path)
    (tmp_path / "config/sources.yaml").write_text(
        yaml.dump({"sources": {"bundled_extract": source}})
    )
    table = "results/.work/bundled/wpp/population.parquet"
    server.faults = [503]
    for _ in range(2):
        succeeded(build(tmp_path, "--", table, EDUPOP_MIRROR=None))
    assert server.requests == len(source["files"]) + 1
    assert set(pd.read_parquet(tmp_path / table)["iso3"]) == set(COUNTRIES)
    for name, entry in source["files"].items():
        assert sha256(tmp_path / "results/.downloads/elsewhere" / name) == entry["sha256"]
