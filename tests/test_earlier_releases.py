"""What earlier releases stored still opens. stored/README.md describes the files."""

import io
import shutil
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
from building import build, hashes, message, succeeded
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.results.compare.decomposition import decompose
from edupop.results.published import Results
from releasing import call

STORED = Path(__file__).with_name("stored")
QATAR = STORED / "0.3.0-qatar-release.zip"
RELEASES = ("0.1", "0.2.0", "0.3.0")


def work_folder(release, folder):
    shutil.unpack_archive(STORED / f"{release}.zip", folder)
    assert Results(folder / "results/bundled").manifest["versions"]["edupop"].startswith(release)
    return folder


@pytest.mark.parametrize("release", RELEASES)
def test_results_load_print_and_verify(tmp_path, release):
    where = ("--workdir", work_folder(release, tmp_path))
    stored = pd.read_parquet(tmp_path / "results/bundled/projections/medium/population.parquet")
    assert list(edupop.load("bundled", tmp_path).population()["population"]) == list(
        stored["population"]
    )
    said = call("get", "bundled", "population", "--country=KEN", "--year=2050", "--csv", *where)
    kenya = stored.query("iso3 == 'KEN' and year == 2050")["population"].sum()
    assert pd.read_csv(io.StringIO(succeeded(said).stdout))["value"].item() == pytest.approx(kenya)
    said = succeeded(call("lineage", "bundled", "--country=KEN", *where)).stdout
    assert "table7_attainment_30_34.csv" in said

    assert "are intact" in succeeded(call("verify", "bundled", *where)).stdout
    (tmp_path / "results/bundled/rates/asfr.parquet").write_text("junk")
    assert "changed output: rates/asfr.parquet" in message(call("verify", "bundled", *where))


@pytest.mark.parametrize("release", RELEASES[1:])
def test_results_with_records_of_their_jobs_can_be_released(tmp_path, release):
    folder = work_folder(release, tmp_path) / "results/bundled"
    succeeded(call("release", folder, "--output", archive := tmp_path / "earlier.zip"))
    succeeded(call("verify", archive))
    assert edupop.load(archive).population().equals(edupop.load(folder).population())


def test_results_without_records_must_be_built_again_for_a_release(tmp_path):
    folder = work_folder("0.1", tmp_path) / "results/bundled"
    said = message(call("release", folder, "--output", tmp_path / "earlier.zip"))
    assert "Build the edition again" in said


def test_a_build_replaces_all_of_an_earlier_releases_results(small, tmp_path):
    shutil.copytree(
        small.workdir / "config", work_folder("0.1", tmp_path) / "config", dirs_exist_ok=True
    )
    succeeded(build(tmp_path))
    assert hashes(tmp_path / "results/bundled") == hashes(small.results)


def test_an_archive_of_one_country_verifies_runs_and_compares(tmp_path):
    """That release stored the rates of the chosen countries alone."""
    succeeded(call("verify", QATAR))
    part, full = edupop.load(QATAR), edupop.load("bundled", work_folder("0.3.0", tmp_path))
    assert set(part.rates("life_tables")["iso3"]) == {"QAT"}
    found, expected = (x.run("ssp3").indicators("population", "QAT")["value"] for x in (part, full))
    assert_allclose(found, expected, 1e-4)  # the solvers' tolerance
    parts = decompose(part.results, part.results)
    assert_allclose(parts.filter(like="due_to").sum(axis=1), parts["difference"], atol=1e-3)


def test_an_earlier_config_keeps_its_meaning(tmp_path):
    (tmp_path / "config/editions").mkdir(parents=True)
    (tmp_path / "config/defaults.yaml").write_text("format_version: 1\nscenarios: [medium]")
    (tmp_path / "config/editions/mine.yaml").write_text(
        "format_version: 1\nextends: wic2013\neducation_sources: [kc2013_table7]\n"
        "wpp: {source: bundled_extract, layout: extract}"
    )
    plan = Plan(tmp_path, [Layer("test", {"edition": "mine"})])
    assert (list(plan.scenarios), list(plan.education.mappings)) == (["medium"], ["kc2013_table7"])
    assert not plan.to_download
