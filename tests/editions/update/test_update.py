"""`edupop update` on a synthetic revision. Most tests put a stand-in for the build in place."""

import errno
import fcntl
import json
import os
import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from edupop.editions.update import changes, revisions
from edupop.foundations.config.folders import PROJECT
from edupop.foundations.files.stored import sha256, write_json
from edupop.interface.cli import main
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.wpp.layouts import files_in
from synthetic_wpp import edit, read_edition, write_r_package


@pytest.fixture
def site(tmp_path, monkeypatch, capsys):
    class Site:
        folder = write_r_package(tmp_path / "raw/wpp/2026")
        done = []  # noqa: RUF012

        def update(self, *flags):
            code = main(["update", "--workdir", str(tmp_path), "--settle=0", "--json", *flags])
            summary = json.loads(capsys.readouterr().out)
            assert summary["exit_code"] == code
            return summary["status"], code, summary["outcomes"][-1]

    def build(_, edition):
        """Reads the revision as a build does, and leaves a manifest."""
        read_edition(tmp_path, edition)
        files = files_in(tmp_path / "raw/wpp" / edition[3:])
        inputs = {str(x.relative_to(tmp_path / "raw")): {"sha256": sha256(x)} for x in files}
        write_json(tmp_path / "results" / edition / "manifest.json", {"inputs": inputs})
        Site.done.append(edition)

    def compare(workdir, earlier, later):
        Site.done.append((earlier, later))
        return workdir / "results/report"

    monkeypatch.setattr(revisions.Updater, "_build", build)
    monkeypatch.setattr(revisions, "compare", compare)
    return Site()


def test_only_a_change_of_content_is_a_change(site, tmp_path):
    assert site.update("--detailed-exit-code")[:2] == ("updated", 10)
    path = site.folder / "tfr.txt"
    path.touch()
    (site.folder / "README.md").write_text("Notes")
    assert site.update("--detailed-exit-code")[:2] == ("unchanged", 0)

    (site.folder / "README.md").unlink()
    before = path.stat()
    edit(path, 404, "2020-2025", lambda x: x + 0.01)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    status, code, outcome = site.update()
    assert (status, code, outcome["changed_files"]) == ("updated", 0, ["wpp/2026/tfr.txt"])
    assert site.done == ["wpp2026"] * 2
    saved = json.loads((tmp_path / "results/logs/update.json").read_text())
    assert saved["outcomes"] == [outcome]
    assert (tmp_path / "results/logs/update.log").read_text().count("wpp2026: updated") == 2


def test_adding_or_removing_a_patch_is_a_change(site):
    site.update()
    (site.folder / "patches").mkdir()
    (site.folder / "patches/kenya.csv").write_text("iso3,period_start,tfr\nKEN,2030,2.2")
    assert site.update()[2]["changed_files"] == ["wpp/2026/patches/kenya.csv"]
    (site.folder / "patches/kenya.csv").unlink()
    assert site.update()[2]["changed_files"] == ["wpp/2026/patches/kenya.csv"]


def test_a_new_revision_is_compared_with_the_one_before_which_is_left_alone(site, tmp_path):
    write_json(tmp_path / "results/bundled/manifest.json", {})
    site.update()
    shutil.copytree(site.folder, site.folder.with_name("2028"))
    outcome = site.update()[2]
    assert (outcome["compared_with"], outcome["comparison"]) == ("wpp2026", "results/report")
    assert site.done == ["wpp2026", ("bundled", "wpp2026"), "wpp2028", ("wpp2026", "wpp2028")]


def test_a_comparison_that_a_full_disk_stopped_is_made_by_the_next_run(site, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write_json(tmp_path / "results/wpp2024/manifest.json", {})
    with monkeypatch.context() as patch:
        patch.setattr(revisions, "compare", full)
        status, code, outcome = site.update()
    assert (status, code) == ("failed", 1)
    assert "is built, but not compared with wpp2024: [Errno 28] No space" in outcome["message"]
    assert [site.update()[0] for _ in range(2)] == ["updated", "unchanged"]
    assert site.done == ["wpp2026", ("wpp2024", "wpp2026")]


@pytest.mark.parametrize("state", ["absent", "empty", "half", "downloading"])
def test_it_waits_for_a_half_copied_file_but_not_for_ever(site, state):
    path = site.folder / "mxM.txt"
    whole = path.read_bytes()
    path.write_bytes({"empty": b"", "half": whole[: len(whole) // 2]}.get(state, whole))
    if state == "absent":
        path.unlink()
    if state == "downloading":
        (site.folder / "mxM.txt.part").touch()
    status, code, outcome = site.update()
    assert (status, code, site.done) == ("waiting", 3, [])
    assert "mxM.txt" in outcome["message"]
    assert site.update("--patience=0")[:2] == ("failed", 1)
    (site.folder / "mxM.txt.part").unlink(missing_ok=True)
    path.write_bytes(whole)
    assert site.update()[0] == "updated"


def test_it_does_not_build_while_a_file_grows(site, monkeypatch):
    def grow(_):
        with (site.folder / "tfr.txt").open("a") as stream:
            stream.write("\n")

    monkeypatch.setattr(changes.time, "sleep", grow)
    status, _, outcome = site.update()
    assert (status, site.done) == ("waiting", [])
    assert "still being written" in outcome["message"]


def test_a_faulty_revision_fails_with_its_cause_and_does_not_hold_up_another(site):
    shutil.copytree(site.folder, site.folder.with_name("2028"))
    edit(site.folder / "popF.txt", 404, "2025", lambda x: x * 3)
    assert site.update()[:2] == ("failed", 1)
    assert site.done == ["wpp2028"]
    assert (
        "KEN: the population goes"
        in (site.folder.parents[2] / "results/logs/update.log").read_text()
    )


def test_a_changed_file_of_a_registered_revision_is_refused_with_the_remedy(site, tmp_path):
    site.folder.rename(site.folder.with_name("2019"))
    size = Registry(PROJECT, {}).file("wpp2019", "popF.txt").bytes
    assert site.update()[0] == "waiting"  # it is far shorter than the registered one
    path = tmp_path / "raw/wpp/2019/popF.txt"
    path.write_bytes(path.read_bytes().ljust(size, b"\n"))
    status, _, outcome = site.update()
    assert status == "failed"
    assert (
        f"wpp2019.yaml:\n  checksums:\n    wpp/2019/popF.txt: {sha256(path)}" in outcome["message"]
    )


def test_a_second_run_gives_way(site, tmp_path):
    (tmp_path / revisions.STATE).mkdir(parents=True)
    with (tmp_path / revisions.STATE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert (site.update()[:2], site.done) == (("locked", 4), [])
    assert site.update()[0] == "updated"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, kind = self.server.answers.get(self.path, (404, "text/html"))
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.mark.parametrize(
    ("answer", "result"),
    [
        ((200, "application/gzip"), ("new_release", 6)),
        ((200, "text/html"), ("unchanged", 0)),
        ((404, "text/html"), ("unchanged", 0)),
        ((503, "text/html"), ("check_failed", 5)),
    ],
)
def test_addresses_are_checked_only_on_request(site, tmp_path, monkeypatch, answer, result):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answers = [], {"/WPP2028.csv.gz": answer}
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        (tmp_path / "config").mkdir()
        address = f"http://127.0.0.1:{server.server_port}/WPP{{revision}}.csv.gz"
        (tmp_path / "config/releases.yaml").write_text(f"addresses: ['{address}']")
        site.update()
        assert server.asked == []
        assert site.update("--check-releases")[:2] == result
        server.shutdown()
    assert server.asked[:2] == ["/WPP2027.csv.gz", "/WPP2028.csv.gz"]


def test_checking_needs_an_address(site, tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/releases.yaml").write_text("addresses:")
    status, _, outcome = site.update("--check-releases")
    assert status == "check_failed"
    assert "lists no 'addresses'" in outcome["message"]
