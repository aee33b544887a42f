"""`edupop update` on a synthetic revision. Most tests put a stand-in for the build in place."""

import errno
import fcntl
import json
import os
import shutil
from functools import reduce

import pytest

from edupop.editions import update
from edupop.editions.load import load_edition
from edupop.editions.scope import remembered, with_all_products
from edupop.foundations.config import Layer, merge, read_yaml
from edupop.foundations.files.stored import read_json, sha256, write_json
from edupop.foundations.folders import PROJECT, Folders
from edupop.interface.cli import main
from edupop.interface.commands import update as command
from edupop.pipeline.source_files import Registry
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

    def build(updater, edition):
        """Reads the revision as a build does, and leaves a manifest."""
        given = read_yaml(tmp_path / update.STATE / f"{edition}.yaml")
        given = reduce(merge, map(read_yaml, updater.configs), given)
        read_edition(tmp_path, edition, **given)
        layers = [Layer("the test", {"edition": edition, **given})]
        settings, had = load_edition(tmp_path, layers)[1], remembered(tmp_path, Folders(edition))
        settings = with_all_products(tmp_path, layers, settings, had, ())
        files = files_in(tmp_path / "raw/wpp" / settings.wpp.source[3:])
        inputs = {str(x.relative_to(tmp_path / "raw")): {"sha256": sha256(x)} for x in files}
        manifest = {"inputs": inputs, "settings": settings.model_dump(mode="json")}
        manifest |= {"scenarios": dict.fromkeys(settings.scenarios)}
        manifest |= {"validation": dict.fromkeys(settings.targets)}
        manifest |= {"outputs": {f"{x}/file": {} for x in settings.targets}}
        write_json(tmp_path / "results" / edition / "manifest.json", manifest)
        Site.done.append(edition)

    def compare(workdir, earlier, later):
        Site.done.append((earlier, later))
        return workdir / "results/report"

    monkeypatch.setattr(update.Updater, "_build", build)
    monkeypatch.setattr(update, "compare", compare)
    monkeypatch.setattr(update, "built_by_this_code", lambda x: "versions" not in x)
    return Site()


def test_only_a_change_of_content_is_a_change(site, tmp_path):
    assert site.update("--detailed-exit-code")[:2] == ("updated", 10)
    path = site.folder / "tfr.txt"
    path.touch()
    (site.folder / "README.md").write_text("Notes")
    status, code, outcome = site.update("--detailed-exit-code")
    assert (status, code, outcome["unused_files"]) == ("unchanged", 0, ["wpp/2026/README.md"])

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


def add_patch(site):
    (site.folder / "patches").mkdir()
    (site.folder / "patches/kenya.csv").write_text("iso3,period_start,tfr\nKEN,2030,2.2")


def manifest_of(workdir, folder):
    return read_json(workdir / "results" / folder / "manifest.json")


def test_products_and_settings_pass_to_a_rebuild_and_to_the_next_revision(site, tmp_path):
    mine = tmp_path / "mine.yaml"
    mine.write_text("{scenarios: ssp1, targets: exports, migration: {scale: 0.00001}}")
    site.update(f"--config={mine}")
    # As an earlier build leaves them, with settings that the last build did not have.
    before = manifest_of(tmp_path, "wpp2026")
    draws = before["settings"]["probabilistic"] | {"seed": 7}
    before["jobs"] = [{"parameters": {"probabilistic": draws}}]
    before["scenarios"]["ssp3"] = before["validation"]["probabilistic"] = None
    write_json(tmp_path / "results/wpp2026/manifest.json", before)

    add_patch(site)
    replaced = site.update()[2]["replaced"]
    assert read_json(tmp_path / replaced / "manifest.json") == before
    shutil.copytree(site.folder, site.folder.with_name("2028"))
    site.update()
    for edition in ("wpp2026", "wpp2028"):
        settings = manifest_of(tmp_path, edition)["settings"]
        assert settings["scenarios"] == ["medium", "ssp1", "ssp3"]
        assert settings["targets"] == ["probabilistic", "exports"]
        assert (settings["migration"]["scale"], settings["probabilistic"]["seed"]) == (1e-5, 7)
        assert settings["wpp"]["source"] == edition


def test_an_earlier_releases_defaults_stay_with_its_edition(site, tmp_path):
    site.update()
    old = manifest_of(tmp_path, "wpp2026") | {"versions": {"edupop": "0.2.0"}}
    old["settings"]["education_sources"], old["scenarios"]["ssp3"] = ["ranked"], None
    write_json(tmp_path / "results/wpp2026/manifest.json", old)
    shutil.copytree(site.folder, site.folder.with_name("2028"))
    assert "From wpp2026 it takes its scenarios." in site.update()[2]["message"]
    add_patch(site)
    site.update()
    for edition, sources in (("wpp2026", "ranked"), ("wpp2028", "pooled")):
        settings = manifest_of(tmp_path, edition)["settings"]
        assert settings["education_sources"] == [sources]
        assert "ssp3" in settings["scenarios"]


def test_a_config_adds_its_own_products_and_no_others(site, tmp_path):
    (mine := tmp_path / "mine.yaml").write_text("scenarios: ssp1")
    site.update(f"--config={mine}")
    add_patch(site)
    mine.write_text("targets: exports")
    site.update(f"--config={mine}")
    settings = manifest_of(tmp_path, "wpp2026")["settings"]
    assert (settings["scenarios"], settings["targets"]) == (["medium", "ssp1"], ["exports"])


def test_world_is_built_on_request_and_then_for_each_later_revision(site, tmp_path, monkeypatch):
    def build(_, edition):
        given = read_yaml(tmp_path / update.STATE / f"{edition}.yaml")
        inputs = {
            str(x.relative_to(tmp_path / "raw")): {"sha256": sha256(x)} for x in files(edition)
        }
        settings = load_edition(tmp_path, [Layer("the test", {"edition": edition, **given})])[1]
        manifest = {"inputs": inputs, "settings": settings.model_dump(mode="json")}
        write_json(tmp_path / "results" / edition / "manifest.json", manifest)
        site.done.append(edition)

    def files(edition):
        return files_in(site.folder.with_name(edition[-4:]))

    monkeypatch.setattr(update.Updater, "_build", build)
    assert site.update("--world")[0] == "updated"
    shutil.copytree(site.folder, site.folder.with_name("2028"))
    site.update()
    assert site.done == [
        *("wpp2026", "world2026", "wpp2028", ("wpp2026", "wpp2028")),
        *("world2028", ("world2026", "world2028")),
    ]
    assert manifest_of(tmp_path, "world2028")["settings"]["geography"] == "un"
    assert site.update("--world")[0] == "unchanged"


def test_a_failed_rebuild_keeps_no_copy_and_the_config_can_let_it_through(site, tmp_path):
    site.update()
    edit(site.folder / "tfrprojMed.txt", 404, "2040-2045", lambda x: x * 1.6)
    assert site.update()[0] == "failed"
    assert not any((tmp_path / "results/replaced").iterdir())
    (tmp_path / "config/editions").mkdir(parents=True)
    (tmp_path / "config/editions/wpp2026.yaml").write_text("wpp: {limits: {tfr: 2}}")
    assert site.update()[0] == "updated"


def test_every_edition_on_a_revision_is_rebuilt_and_a_series_goes_on(site, tmp_path):
    (editions := tmp_path / "config/editions").mkdir(parents=True)
    for name, year in (("low2026", 2026), ("low2028", 2028), ("other", 2026)):
        (editions / f"{name}.yaml").write_text(f"extends: wpp{year}")
    site.update()
    for name in ("low2026", "other"):
        earlier = manifest_of(tmp_path, "wpp2026") | {"scenarios": {"ssp5": None}}
        write_json(tmp_path / "results" / name / "manifest.json", earlier)
    add_patch(site)
    shutil.copytree(site.folder, site.folder.with_name("2028"))
    site.done.clear()
    assert site.update()[0] == "updated"
    assert site.done[:4] == ["wpp2026", "low2026", "other", "wpp2028"]
    assert site.done[5:] == ["low2028", ("low2026", "low2028")]
    assert manifest_of(tmp_path, "low2028")["settings"]["scenarios"] == ["medium", "ssp5"]
    assert site.update()[0] == "unchanged"


def test_a_fresh_checkout_does_not_restart_the_wait(site, tmp_path):
    (site.folder / "mxM.txt").unlink()
    assert site.update()[0] == "waiting"
    record = tmp_path / update.STATE / "wpp2026.waiting"
    write_json(record, read_json(record) | {"since": read_json(record)["since"] - 25 * 3600})
    for path in site.folder.iterdir():
        path.touch()
    assert site.update()[0] == "failed"
    (site.folder / "mxM.txt.part").write_text("It is arriving")
    assert site.update()[0] == "waiting"


def test_a_comparison_that_a_full_disk_stopped_is_made_by_the_next_run(site, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write_json(tmp_path / "results/wpp2024/manifest.json", {})
    with monkeypatch.context() as patch:
        patch.setattr(update, "compare", full)
        status, code, outcome = site.update()
    assert (status, code) == ("failed", 1)
    assert "is built, but not compared with wpp2024: [Errno 28] No space" in outcome["message"]
    assert [site.update()[0] for _ in range(2)] == ["updated", "unchanged"]
    assert site.done == ["wpp2026", ("wpp2024", "wpp2026")]


class Killed(BaseException):
    pass


@pytest.mark.parametrize("moment", ["within the swap", "after the swap", "before the summary"])
def test_the_run_after_a_kill_reports_the_whole_update(site, tmp_path, monkeypatch, moment):
    def killed_build(updater, edition):
        if moment == "within the swap":
            (tmp_path / "results/wpp2026").rename(tmp_path / "results/.wpp2026.previous")
        else:
            build(updater, edition)
        if moment != "before the summary":
            kill()

    def kill(*_):
        raise Killed

    (mine := tmp_path / "mine.yaml").write_text("scenarios: ssp1")
    site.update(f"--config={mine}")
    before, build = manifest_of(tmp_path, "wpp2026"), update.Updater._build
    add_patch(site)
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(update.Updater, "_build", killed_build)
        patch.setattr(command, "write_json", kill)
        site.update()
    _, code, outcome = site.update("--detailed-exit-code")
    assert (code, outcome["changed_files"]) == (10, ["wpp/2026/patches/kenya.csv"])
    assert read_json(tmp_path / outcome["replaced"] / "manifest.json") == before
    assert "ssp1" in manifest_of(tmp_path, "wpp2026")["scenarios"]
    assert site.update()[0] == "unchanged"


def test_a_disk_too_full_for_the_kept_copy_gets_one_line_and_no_part_of_it(
    site, tmp_path, monkeypatch
):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    site.update()
    add_patch(site)
    monkeypatch.setattr(shutil, "copyfile", full)
    status, _, outcome = site.update()
    assert status == "failed"
    assert outcome["message"].endswith(": [Errno 28] No space left on device")
    assert not any((tmp_path / "results/replaced").iterdir())


def test_results_that_cannot_be_written_still_get_a_printed_summary(site, tmp_path):
    (tmp_path / "results").touch()
    status, _, outcome = site.update()
    assert status == "failed"
    assert outcome["message"] == f"{tmp_path}/results cannot be written: Not a directory."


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

    monkeypatch.setattr(update.time, "sleep", grow)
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
    (tmp_path / update.STATE).mkdir(parents=True)
    with (tmp_path / update.STATE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert (site.update()[:2], site.done) == (("locked", 4), [])
    assert site.update()[0] == "updated"
