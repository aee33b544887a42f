"""The warnings of finished builds."""

import json

from building import CATALOG
from edupop.pipeline.gate import Gate, describe_failures
from edupop.results.manifest import MANIFEST, summary
from edupop.stages.plausibility.tables import WARNINGS
from packed import unpacked


def test_a_build_with_warnings_finishes_and_counts_them(built):
    found = built.read(WARNINGS)
    count = f"Plausibility warnings: {len(found)}, in {found['iso3'].nunique()} of the countries."
    assert count in (built.workdir / "stdout.txt").read_text()
    (qatar,) = found.query("iso3 == 'QAT' and check == 'sex_ratio'")["message"]
    assert qatar in unpacked((built.results / "report/index.html").read_text(encoding="utf-8"))


def test_a_false_alarm_fails_the_stage_and_an_empty_list_passes(bundled):
    table = bundled.read(WARNINGS)
    table.loc[table["check"] == "sex_ratio", "value"] = 1.05
    results = Gate("plausibility", lambda name: table, CATALOG).validate()
    assert "iso3=QAT scenario=medium check=sex_ratio" in describe_failures("plausibility", results)
    assert all(x.success for x in Gate("plausibility", lambda name: table[:0], CATALOG).validate())


def test_most_countries_have_none(built):
    assert built.read(WARNINGS).query("scenario == 'medium'")["iso3"].nunique() < 195 / 3


def test_results_from_before_the_warnings_have_a_summary_without_them(bundled, tmp_path):
    manifest = json.loads((bundled.results / MANIFEST).read_bytes())
    del manifest["warnings"]
    (tmp_path / MANIFEST).write_text(json.dumps(manifest))
    assert "The peak is" in summary(tmp_path)
    assert "Plausibility" not in summary(tmp_path)
