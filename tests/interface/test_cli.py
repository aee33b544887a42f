import json
import re

import pytest

from building import CATALOG, EDUPOP, build, execute, hashes, message, succeeded
from edupop.editions.init import outdated_copies
from edupop.foundations.config import read_yaml
from edupop.foundations.folders import PROJECT
from edupop.results.publish import headline
from edupop.stages import STAGES
from releases import COMMITS
from releasing import call
from small_edition import write


def test_a_build_ends_with_its_place_and_headline_figures(bundled):
    said = (bundled.workdir / "stdout.txt").read_text()
    world = bundled.read("projections/medium/population").groupby("year")["population"].sum()
    assert str(bundled.results) in said
    assert f"{world[2050] / 1e6:,.0f} M" in said
    assert f"The peak is {world.max() / 1e6:,.0f} M, in {world.idxmax()}" in said


@pytest.mark.mirror
def test_the_headline_finds_a_peak_before_the_base_year(wic2013):
    past = wic2013.read("wpp/past_population")
    found = headline(wic2013.read("projections/medium/population").query("iso3 == 'BGR'"), past)
    assert found["peak_year"] == 1985
    in_1985 = past.query("iso3 == 'BGR' and year == 1985")["population"].sum()
    assert found["peak_population"] == pytest.approx(in_1985, abs=1)


def test_a_build_opens_no_connection(built):
    assert (built.workdir / "guard/watched").exists()
    assert not (built.workdir / "guard/attempted").exists()


def test_the_manifest_lists_every_file_and_no_local_path(built):
    text = (built.results / "manifest.json").read_text(encoding="utf-8")
    manifest, found = json.loads(text), hashes(built.results)
    del found["manifest.json"]
    assert {name: file["sha256"] for name, file in manifest["outputs"].items()} == found
    assert all(file["matches_registry"] and file["licence"] for file in manifest["inputs"].values())
    assert any("158" in areas for areas in manifest["areas_left_out"].values())
    assert str(built.workdir) not in text
    assert str(PROJECT) not in text


@pytest.mark.parametrize("stage", STAGES)
def test_each_stage_records_which_bytes_passed(bundled, stage):
    report = json.loads((bundled.results / f"validation/{stage}.json").read_bytes())
    found = hashes(bundled.results)
    assert {name: table["sha256"] for name, table in report["tables"].items()} == {
        name: found[f"{name}.parquet"] for name in CATALOG.names(stage)
    }
    assert {result["table"] for result in report["results"]} == set(CATALOG.names(stage))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["wic2013"], "raw/wpp/2010/popF.txt is missing"),
        (["wic2031"], "Did you mean 'wic2013'?"),
        (["--scenario", "high"], "there is no scenario 'high'"),
        (["--config", "absent.yaml"], "absent.yaml cannot be read"),
        (["wic2031", "--", "--dry-run"], "Did you mean 'wic2013'?"),
    ],
)
def test_a_mistake_gets_one_line_and_builds_nothing(tmp_path, arguments, expected):
    said = build(tmp_path, *arguments)
    assert said.returncode == 1
    (line,) = [x for x in said.stderr.splitlines() if not x.startswith("Using workflow specific")]
    assert expected in line
    assert not (tmp_path / "results").exists()


def test_a_truncated_source_file_is_named(tmp_path):
    succeeded(execute([*EDUPOP, "init", tmp_path, "--copy", "raw/bundled"]))
    path = tmp_path / "raw/bundled/wpp2024_population.csv"
    path.write_bytes(path.read_bytes()[:5000])
    said = message(build(tmp_path))
    assert f"{path} has the wrong checksum" in said
    assert "may be truncated" in said


def test_init_copies_nothing_that_would_hide_a_later_fix(tmp_path):
    folder = tmp_path / "étude"
    succeeded(execute([*EDUPOP, "init", "étude", "--workdir", tmp_path], PYTHONIOENCODING="ascii"))
    examples = {f"config/examples/{x}" for x in hashes(PROJECT / "config/examples")}
    assert hashes(folder).keys() == {"config/defaults.yaml", "raw/README.md", *examples}
    assert read_yaml(folder / "config/defaults.yaml") == {}
    # Without its comment signs, the file has edupop's own defaults.
    head, body = (folder / "config/defaults.yaml").read_text().split("\n\n", 1)
    (folder / "all.yaml").write_text(head + "\n" + re.sub("(?m)^# ?", "", body))
    assert read_yaml(folder / "all.yaml") == read_yaml(PROJECT / "config/defaults.yaml")


def test_init_copies_what_is_asked_for_and_never_overwrites(tmp_path):
    (mine := tmp_path / "config/scenarios/ssp1.yaml").parent.mkdir(parents=True)
    mine.write_text("# mine")
    done = call("init", tmp_path, "--copy", "config/scenarios", "./config/sources.yaml")
    assert "Kept what was already there: config/scenarios/ssp1.yaml." in succeeded(done).stdout
    assert mine.read_text() == "# mine"
    for name in ("config/scenarios/2023/ssp4.yaml", "config/sources.yaml"):
        assert (tmp_path / name).read_bytes() == (PROJECT / name).read_bytes()
    assert "Did you mean 'config/sources.yaml'" in message(
        call("init", tmp_path, "--copy", "config/source.yaml")
    )


def test_a_build_names_the_unedited_copies_of_an_earlier_init(tmp_path):
    for name in ("config/defaults.yaml", "config/scenarios/medium.yaml"):
        command = ["git", "show", f"{COMMITS['0.3.0']}:{name}"]
        if (shown := execute(command, cwd=PROJECT)).returncode:
            pytest.skip("needs the repository's history")
        write(tmp_path, {name: shown.stdout})
    assert outdated_copies(tmp_path) == ["config/defaults.yaml"]  # the other has not changed
    assert "config/defaults.yaml" in call("build", "no_such_edition", "--workdir", tmp_path).stdout
    (tmp_path / "config/defaults.yaml").write_text("migration: {scale: 0.5}")
    assert outdated_copies(tmp_path) == []
