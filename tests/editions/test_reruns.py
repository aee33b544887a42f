"""A change reruns what depends on it, and no more."""

import json
import os
import re
import shutil

import pytest

from building import Built, build, copy_checkout, hashes, snakemake, succeeded
from edupop.foundations.folders import PROJECT
from releasing import call

REPORT_ON = {"write_report", "publish_edition"}
SCENARIO_ON = {"project_population", "measure_scenario", "check_plausibility", *REPORT_ON}
PROJECT_ON = {"project_medium", "measure_medium", *SCENARIO_ON}
RATES_ON = {"derive_rates", *PROJECT_ON}
ASSUMPTIONS_ON = {"make_assumptions", *RATES_ON}


def jobs(done):
    return set(re.findall(r"rule (\w+):", succeeded(done).stdout + done.stderr)) - {"all"}


def planned(workdir, config=""):
    (workdir / "mine.yaml").write_text(config)
    return jobs(build(workdir, "--config", workdir / "mine.yaml", "--", "--dry-run"))


def edit_under_old_timestamp(path, old, new):
    before = path.stat()
    path.write_text(path.read_text().replace(old, new, 1))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_nothing_reruns_for_the_same_sources_that_are_newer_and_elsewhere(workdir):
    shutil.copytree(PROJECT / "raw/kc2013", workdir / "raw/kc2013", copy_function=shutil.copy)
    assert "Nothing to be done" in succeeded(build(workdir)).stdout


@pytest.mark.parametrize(
    ("config", "expected"),
    [
        ("description: mine", REPORT_ON),
        ("gompertz: {beta_exponent: 0}", RATES_ON),
        ("migration: {scale: 0.5}", ASSUMPTIONS_ON),
    ],
)
def test_a_changed_setting(workdir, config, expected):
    assert planned(workdir, config) == expected


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ("interface/cli.py", set()),
        ("stages/project/scenario.py", PROJECT_ON),
        ("stages/rates/derive.py", RATES_ON),
        ("stages/rates/tables.py", RATES_ON),
        ("results/report/assets/style.css", REPORT_ON),
        ("results/report/sources.py", REPORT_ON),
        ("stages/assumptions/mortality.py", ASSUMPTIONS_ON),
    ],
)
def test_a_changed_module(workdir, tmp_path, module, expected):
    checkout = copy_checkout(tmp_path / "checkout")
    edit_under_old_timestamp(checkout / "workflow/edupop" / module, "\n", "\nCHANGED = 1\n")
    assert jobs(snakemake(workdir, "--dry-run", checkout=checkout)) == expected


def test_a_changed_input_reaches_the_results_and_the_manifest(small, workdir):
    table3 = shutil.copytree(PROJECT / "raw/kc2013", workdir / "raw/kc2013") / "table3_tfr.csv"
    edit_under_old_timestamp(table3, "276,2010,1.4", "276,2010,2.8")
    closed = "migration: {constant_until: 2050}\ndrop: [cer, cen, fast_track]"
    (workdir / "mine.yaml").write_text("checksums: {kc2013/table3_tfr.csv: unchecked}\n" + closed)
    done = build(workdir, "--config", workdir / "mine.yaml", "--", "--cores", "2")
    expected = {"read_report_tables", "harmonise_attainment", "build_base", *ASSUMPTIONS_ON}
    assert jobs(done) == expected - {"project_population", "measure_scenario"}
    assert not list((workdir / "results/bundled").glob("validation/suites/*.cer.*"))
    assert not (workdir / "results/bundled/projections/cer/population.parquet").exists()
    succeeded(call("verify", "bundled", "--workdir", workdir))
    assert "differ from the registered files: kc2013/table3_tfr.csv" in done.stdout

    before, after = (
        x.read("projections/medium/components").query("iso3 == 'DEU' and period_start == 2010")
        for x in (small, Built(workdir, "bundled"))
    )
    assert list(after["births"]) == pytest.approx(list(before["births"] * 2))
    manifest = json.loads((workdir / "results/bundled/manifest.json").read_bytes())
    assert (
        manifest["inputs"]["kc2013/table3_tfr.csv"]["sha256"] == hashes(table3.parent)[table3.name]
    )


def test_a_users_scenario_builds_only_its_own_outputs(small, workdir):
    (workdir / "config/scenarios").mkdir(parents=True)
    (workdir / "config/scenarios/mine.yaml").write_text("fertility: {areas: Kenya, scale: 0.5}")
    done = build(workdir, "--scenario", "mine", "--", "--cores", "2")
    assert jobs(done) == SCENARIO_ON
    assert set(re.findall(r"scenario=(\w+)", done.stderr)) == {"mine"}
    before, after = hashes(small.results), hashes(workdir / "results/bundled")
    assert {name for name in before if before[name] != after[name]} == {
        "manifest.json",
        "report/index.html",
        "ro-crate-metadata.json",
    }
    assert "projections/mine/population.parquet" in after
    succeeded(call("verify", "bundled", "--workdir", workdir))


def test_without_snakemakes_records_a_changed_setting_is_not_missed(workdir):
    shutil.rmtree(workdir / ".snakemake")
    assert "make_assumptions" in planned(workdir, "migration: {scale: 0.5}")


def test_a_scenario_left_out_while_the_rates_changed_is_not_taken_for_current(workdir):
    (workdir / "mine.yaml").write_text("gompertz: {beta_exponent: 0}")
    succeeded(build(workdir, "--config", workdir / "mine.yaml", "--drop", "cer"))
    assert planned(workdir, "gompertz: {beta_exponent: 0}") == SCENARIO_ON
