"""`--target probabilistic`, from its settings to its tables."""

import json
import re

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import yaml
from numpy.testing import assert_allclose, assert_array_equal

import edupop
from building import Built, build, succeeded
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.pipeline.gate import Engine
from edupop.pipeline.suites import Tables, identity_suites
from edupop.results.draws import draws, simulation_of
from edupop.results.published import Results
from edupop.results.report.analyses import FANS
from edupop.stages.probabilistic.settings import INDICATORS, DrawSettings, ProbabilisticSettings
from edupop.stages.probabilistic.tables import draw_suites
from packed import unpacked
from small_edition import small_folder

SETTINGS = """
scenarios: [medium]
probabilistic:
  scenario: CER
  seed: 4
  draws: 13
  batch_size: 7
  published_draws: 12
  thresholds:
    kenya_100_million: {above: 1e8, areas: kenya}
expectations:
  probabilistic/draws:
    type: expect_column_max_to_be_between
    kwargs: {column: draw, min_value: 12, max_value: 12}
"""
ARGUMENTS = ("--target", "probabilistic", "--config")


def plan(workdir, **settings):
    return Plan(
        workdir, [Layer("mine.yaml", {"targets": "probabilistic", "probabilistic": settings})]
    )


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"draws": 0}, "mine.yaml: 'probabilistic.draws' is 0"),
        ({"draws": True}, "Give a whole number"),
        ({"draws": 5000, "batch_size": 2}, "Raise 'batch_size'"),
        ({"correlations": {"fertility": 1.2}}, "'probabilistic.correlations.fertility' is 1.2"),
        ({"quantiles": [50]}, "'probabilistic.quantiles.0' is 50"),
        ({"scenario": "ssp6"}, "'probabilistic.scenario': there is no scenario 'ssp6'"),
        ({"thresholds": {"x": {"indicator": "tfr"}}}, "Give either 'above' or 'below'"),
        ({"thresholds": {"peak": {"above": 1}}}, "Rename 'peak'"),
        ({"thresholds": {"x": {"above": 1, "areas": "Kenia"}}}, "x.areas'.*Did you mean 'kenya'"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, settings, expected):
    with pytest.raises(EdupopError, match=expected):
        plan(tmp_path, **settings)


@pytest.mark.parametrize(
    ("regions", "expected"),
    [
        ({"A": {"members": "World", "without": "Kenya"}}, "no region has KEN"),
        ({"A": {"members": "World"}, "B": {"members": "KEN"}}, "regions.B': KEN is in 'A' too"),
        ({"A": {"members": "Wrold"}}, "Did you mean 'world'"),
    ],
)
def test_every_country_needs_one_forecast_region(tmp_path, regions, expected):
    (tmp_path / "config/geography").mkdir(parents=True)
    (tmp_path / "config/geography/forecast_regions.yaml").write_text(
        json.dumps({"regions": regions})
    )
    with pytest.raises(EdupopError, match=expected):
        plan(tmp_path)


def test_the_slurm_profile_keeps_the_default_settings_and_has_room_for_every_rule():
    default, slurm = (
        yaml.safe_load((PROJECT / "profiles" / x / "config.yaml").read_text())
        for x in ("default", "slurm")
    )
    del default["cores"]
    assert default.items() <= slurm.items()
    rules = "".join(path.read_text() for path in PROJECT.glob("workflow/rules/*.smk"))
    largest = max(map(int, re.findall(r"mem_mb=(\d+)", rules)))
    assert slurm["default-resources"]["mem_mb_per_cpu"] >= largest + 300  # Snakemake's own


class TestBuild:
    """One test, so that only one worker pays for the build."""

    def test_the_target(self, tmp_path):
        workdir = small_folder(tmp_path)
        (workdir / "mine.yaml").write_text(SETTINGS)
        succeeded(build(workdir, *ARGUMENTS, workdir / "mine.yaml"))
        built = Built(workdir, "bundled")
        results = Results(built.results)
        self.check_tables_against_single_draws(built, results)
        self.check_filters(results)
        self.check_whose_they_are(edupop.load(built.results))
        self.check_that_each_identity_can_fail(built, results.catalog)
        self.check_that_each_check_of_the_draws_can_fail(built, results.catalog)
        record = json.loads((built.results / "validation/probabilistic.json").read_text())
        assert record["results"][-1]["table"] == "probabilistic/draws"
        gated = record["tables"]["probabilistic/draws"]
        assert gated["sha256"] == sha256(built.results / "probabilistic/draws.parquet")
        assert gated["rows"] == len(built.read("probabilistic/draws"))
        assert "validation/suites/derived/probabilistic.draws.json" in results.manifest["outputs"]
        assert "validation/suites/probabilistic.draws.json" in results.manifest["outputs"]
        assert not list(workdir.rglob("batches/*"))
        report = (built.results / "report/index.html").read_text(encoding="utf-8")
        assert report.count('"kind":"fan"') == len(FANS)
        assert "Kenya 100 million year" in unpacked(report)

    def check_whose_they_are(self, edition):
        mine = edition.run("mine", fertility={"scale": 0.5})
        assert set(edition.draws("population", "KEN")["scenario"]) == {"cer"}
        assert mine.draws("tfr", "KEN", scenario="CER").equals(edition.draws("tfr", "KEN"))
        with pytest.raises(EdupopError, match="around the scenario 'cer', not 'mine'"):
            mine.draws()
        with pytest.raises(EdupopError, match="around the scenario 'cer', not 'medium'"):
            edition.draws(scenario="medium")

    def check_tables_against_single_draws(self, built, results):
        simulation = simulation_of(results, DrawSettings(scenario="cer", seed=4))
        kenya = np.array([simulation.indicators(x) for x in range(1, 14)])
        kenya = kenya[:, simulation.areas.index("KEN")]
        stored = draws(results, "kenya")
        assert_array_equal(stored["population"], kenya[:12, 0].T.ravel())
        assert_allclose(
            stored[list(INDICATORS)],
            kenya[:12].transpose(2, 0, 1).reshape(len(stored), -1),
            rtol=1e-6,
        )
        table = built.read("probabilistic/quantiles")
        assert list(table) == ["area", "year", "indicator", "quantile", "value"]
        rows = table.query("area == 'KEN' & indicator == 'population' & year == 2100")
        assert_allclose(rows["value"], np.quantile(kenya[:, 0, -1], rows["quantile"]))
        passed = built.read("probabilistic/milestones").query("event == 'kenya_100_million'")
        assert set(passed["area"]) == {"KEN"}
        so_far = np.maximum.accumulate(kenya[:, 0], axis=1)
        assert_allclose(passed["probability"], (so_far >= 1e8).mean(axis=0))

    def check_filters(self, results):
        found = edupop.load(results.folder).draws("TFR", ["world", "Kenya"], year=2050, draw=[1, 3])
        assert list(found) == ["scenario", "area", "year", "draw", "tfr"]
        assert found[["area", "draw"]].to_numpy().tolist() == [
            [area, draw] for area in ("World", "KEN") for draw in (1, 3)
        ]
        assert len(draws(results, "sub-saharan africa (forecast region)", year=2100)) == 12
        assert draws(results, []).empty
        for filters, expected in (
            ({"area": "Kenia"}, "Did you mean 'kenya'"),
            ({"indicator": "populaton"}, "Did you mean 'population'"),
            ({"year": 2051}, "no year '2051'"),
            ({"draw": 13}, "no draw '13'"),
        ):
            with pytest.raises(EdupopError, match=expected):
                draws(results, **filters)

    def check_that_each_identity_can_fail(self, built, catalog):
        tables = {name: built.read(name) for name in catalog.names("probabilistic")}
        for name, rows, column, value in (
            ("quantiles", "indicator == 'median_age' & year == 2050", "value", np.nan),
            ("quantiles", "indicator == 'share_25plus_primary' & quantile == 0.5", "value", 1.5),
            ("quantiles", "indicator == 'population' & year == 2010", "value", 5.0),
            ("milestone_quantiles", "quantile == 0.5", "value", 1.0),
            ("conditional", "quantile == 0.5", "value", 1.0),
            ("conditional", "condition == 'low_education'", "draws", 1),
            ("milestones", "event == 'peak' & year == 2010", "probability", 1.0),
        ):
            table = tables[f"probabilistic/{name}"]
            table.loc[table.eval(f"area == 'KEN' & {rows}"), column] = value
        suites = identity_suites("probabilistic", lambda x: tables.get(x, built.read(x)), catalog)
        engine = Engine()
        for suite in suites:
            (failed,) = (result for result in engine.run(suite) if not result.success)
            assert all("area=KEN" in example for example in failed.examples), failed

    def check_that_each_check_of_the_draws_can_fail(self, built, catalog):
        path = built.workdir / "damaged.parquet"

        def failures(frame):
            table = pa.Table.from_pandas(frame, preserve_index=False)
            pq.write_table(table, path, row_group_size=12 * len(catalog.years))
            suites = list(draw_suites(path, Tables(built.read, catalog)))
            return [x.examples for x in Engine().run_all(suites) if not x.success]

        frame = built.read("probabilistic/draws")
        kenya = frame.index[frame["area"] == "KEN"]
        assert "column=tfr" in failures(frame.drop(columns="tfr"))[0][0]
        doubled = frame.assign(draw=frame["draw"].mask(frame.index == kenya[1], 1))
        assert failures(doubled) == [["area=KEN: found=0.0"]]
        frame.loc[kenya[20], ["e0", "tfr", "share_25plus_primary"]] = np.float32(
            [200, np.nan, 0.99]
        )
        frame.loc[kenya[:12], "population"] = 3e7
        areas = [examples[0].split()[0].rstrip(":") for examples in failures(frame)]
        assert areas[:3] + areas[4:] == ["area=KEN"] * 4
        assert areas[3] != "area=KEN"  # but its regions


def test_an_edition_without_draws_says_how_to_make_them(bundled):
    with pytest.raises(EdupopError, match="--target probabilistic"):
        draws(Results(bundled.results))


def test_the_manual_shows_the_default_settings():
    manual = (PROJECT / "docs/probabilistic.md").read_text(encoding="utf-8")
    shown = yaml.safe_load(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1])["probabilistic"]
    assert ProbabilisticSettings(**shown) == ProbabilisticSettings()
    assert shown.keys() == ProbabilisticSettings.model_fields.keys()
