"""A scenario's start year, and sets of scenarios. All figures in users' scenarios are synthetic."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from building import CATALOG
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from scenario_runs import e0, final, net, runner, tfr, world

KEN, DEU = (CATALOG.geography.iso3.index(x) for x in ("KEN", "DEU"))
EVERYTHING = """
fertility: {areas: KEN, set: {20: 1.5}}
mortality: {add: {5: 2}, ages: trend}
migration: {areas: DEU, set: 0}
education: {path: cen}
migration_rates: net
"""


@pytest.fixture(scope="module")
def run(bundled):
    return runner(bundled)


@pytest.mark.parametrize("start", [2015, 2025, 2095])
def test_before_its_start_a_scenario_is_medium_to_the_last_digit(run, start):
    mine = run(
        EVERYTHING.replace("{20:", "{2100:").replace("{5:", "{0:"), scenario_start_year=start
    )
    ours, medium = (x.tables("mine", CATALOG) for x in (mine, run.medium))
    for name, table in ours.items():
        before = table["year"] <= start if "year" in table else table["period_start"] < start
        assert table[before].equals(medium[name][before]), name
        assert not table[~before].equals(medium[name][~before]), name


def test_changes_grow_from_the_start(run):
    mine = run(f"start_year: 2030{EVERYTHING}")
    usual = tfr(run.medium)[KEN, 4]
    assert_allclose(tfr(mine)[KEN, [4, 6, 8]], [usual, (usual + 1.5) / 2, 1.5])
    assert_allclose((e0(mine) - e0(run.medium))[KEN, 3:7, 0, 0], [0, 1, 2, 2], atol=1e-3)
    assert_allclose(net(mine)[DEU, 4:], 0, atol=1)


def test_constant_rates_hold_the_start_years_shares(run):
    reached = final(run("start_year: 2050\neducation: {path: cer}"))[KEN, :, 0]
    assert_allclose(reached[-1], reached[8], atol=0.015)
    assert reached[8, 2] > reached[0, 2] + 0.1


def test_whose_start_year_counts(run, tmp_path):
    (tmp_path / "config/scenarios").mkdir(parents=True)
    (tmp_path / "config/scenarios/late.yaml").write_text("format_version: 1\nstart_year: 2050")
    loader = run.loader(tmp_path, scenario_start_year=2025)
    for content, start in (
        ({"extends": "low_migration"}, 2025),
        ({"extends": ["low_migration", "late"]}, 2050),
        ({"extends": ["low_migration", "late"], "start_year": 2010}, None),
    ):
        scenario = loader.resolve("mine", content, "mine.yaml")
        assert scenario.start_year == start
        assert scenario.steps[0].values == {(start or 2010) + 10: 0.5}


def test_a_set_replaces_files_of_the_same_name_and_no_others(run):
    rich = [tfr(run("ssp3", **x))[DEU, -1] for x in ({}, {"scenario_set": "2023"})]
    assert rich[0] < tfr(run.medium)[DEU, -1] < rich[1]
    assert_array_equal(world(run("cer", scenario_set="2023")), world(run("cer")))


def test_the_editions_keys_reach_the_jobs(tmp_path):
    keys = {"scenario_set": 2023, "scenario_start_year": 2025, "scenarios": "all"}
    plan = Plan(tmp_path, [Layer("mine", keys)])
    sent = plan.scenario_of(type("Wildcards", (), {"scenario": "ssp3"}))
    assert sent["start_year"] == 2025
    assert sent["steps"][-1]["option"] == "cohort_cer"
    sent = Plan(tmp_path, [Layer("mine", {"scenarios": "ssp3"})]).scenarios["ssp3"]
    assert (sent.start_year, sent.migration_rates) == (None, "net")


@pytest.mark.parametrize("name", ["2024", "../editions"])
def test_a_set_that_is_not_there_is_named(run, name):
    with pytest.raises(EdupopError, match=f"'scenario_set' is '{name}', but no folder"):
        run("ssp1", scenario_set=name)


def test_the_ssps_of_2023_keep_their_order(run):
    ends = [
        world(run(f"ssp{n}", scenario_set="2023", scenario_start_year=2025))[-1]
        for n in (1, 2, 4, 3)
    ]
    assert (np.diff(ends) > 0).all()
