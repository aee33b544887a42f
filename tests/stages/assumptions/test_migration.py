from dataclasses import replace

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose

import infer_step_down
from building import CATALOG
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.assumptions.migration import (
    cohort_schedule,
    step_down_factors,
    table6_migration_tables,
)
from edupop.stages.assumptions.settings import load_step_down
from scenario_runs import reader


def flows(rates, people, prefix=""):
    """Emigrants and immigrants [country, sex] in thousands."""
    axes = CATALOG["assumptions/migration"].axes
    at_risk = {"emigration": people, "immigration": people.sum(axis=0) - people}
    return np.array(
        [(to_array(rates, f"{prefix}{x}_rate", axes) * at_risk[x]).sum(-1) / 1000 for x in at_risk]
    )


def table6(built):
    columns = ("emigrants_thousands", "immigrants_thousands")
    return np.array([built.array("sources/table6_migration", x) for x in columns])


def test_the_rates_give_table_6_times_the_step_on_the_population_of_2010(built):
    rates, people = built.read("assumptions/migration"), built.array("wpp/population", "population")
    step = yaml.safe_load(infer_step_down.PATH.read_text())
    for period, prefix in enumerate(("first_", "")):
        factors = [
            [[step[flow].get(iso3, (1, 1))[period]] for iso3 in CATALOG.geography.iso3]
            for flow in ("emigration", "immigration")
        ]
        assert_allclose(flows(rates, people[:, 1], prefix), factors * table6(built))
    flagged = set(rates.query("method == 'inferred'")["iso3"])
    assert flagged == {*step["emigration"], *step["immigration"]}


def test_table_6_as_printed_is_a_setting(bundled, tmp_path):
    plan = Plan(tmp_path, [Layer("mine", {"migration": {"flows": "Printed", "scale": 2}})])
    assert plan.added["assumptions"].params["step_down"] is None
    tables = table6_migration_tables(bundled.read, CATALOG, plan.settings.migration, None)
    rates = tables["assumptions/migration"]
    in_2005 = bundled.array("wpp/population", "population")[:, 0]
    for prefix in ("first_", ""):
        assert_allclose(flows(rates, in_2005, prefix), 2 * table6(bundled))
    assert "inferred" not in set(rates["method"])


def test_a_step_of_the_users_own(bundled, tmp_path):
    path, areas = tmp_path / "config/migration_step_down.yaml", Results(bundled.results).areas
    path.parent.mkdir()
    path.write_text("format_version: 1\nimmigration: {spain: [0.5, 0.25]}")
    step, spain = load_step_down(tmp_path, areas), CATALOG.geography.iso3.index("ESP")
    assert list(step_down_factors(step, "immigration", CATALOG)[:, spain]) == [0.5, 0.25]
    later = replace(CATALOG, base_year=2020)
    assert list(step_down_factors(step, "immigration", later)[:, spain]) == [0.25, 0.25]
    for text, message in (
        ("{Spian: [1, 1]}", "'Spian' is no known country"),
        ("{Spain: [1, 1], ESP: [1, 0]}", "gives ESP twice"),
        ("{Spain: [1, -1]}", "'immigration.Spain.1' is -1"),
    ):
        path.write_text(f"format_version: 1\nimmigration: {text}")
        with pytest.raises(EdupopError, match=f"migration_step_down.yaml.*{message}"):
            load_step_down(tmp_path, areas)


def test_the_tool_finds_a_synthetic_step(bundled, monkeypatch):
    """The totals of bundled were made with the committed step, and stand for published ones."""
    totals = bundled.array("rates/age_sex_projection", "population").sum(axis=(2, 3))
    asked = []

    def published(ssp, years, results):
        asked.append((ssp, max(years)))
        return totals[:, [CATALOG.years.index(year) for year in years]]

    monkeypatch.setattr(infer_step_down, "round_2013", published)
    found = infer_step_down.step_down(Results(bundled.results))
    true = yaml.safe_load(infer_step_down.PATH.read_text())
    assert asked == [("ssp2", 2025)]
    for iso3 in ("ARE", "AUS", "ESP", "ITA", "QAT", "SGP"):
        assert found.immigration[iso3] == pytest.approx(true["immigration"][iso3], abs=0.05)
    assert "DEU" not in found.immigration


@pytest.mark.mirror
def test_the_committed_step_is_the_tools(wic2013, mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    found = infer_step_down.as_text(infer_step_down.step_down(Results(wic2013.results)))
    assert infer_step_down.PATH.read_text() == found, "run tools/infer_step_down.py"


def test_the_schedule_peaks_in_young_adulthood(defaults):
    schedule = cohort_schedule(defaults.migration.age_schedule)
    assert schedule.argmax() == 4
    assert schedule[0] > schedule[2] > schedule[15]


def test_rates_are_constant_to_2060_and_net_flows_end_at_zero(built):
    leaving, arriving = (
        built.array("projections/medium/migration", x) for x in ("emigrants", "immigrants")
    )
    people = built.array("rates/age_sex_projection", "population")
    rate = built.array("assumptions/migration", "emigration_rate")
    expected = (rate[:, None] * people[:, :-1])[..., :15]  # at older ages, death may come first
    assert_allclose(leaving[:, 1:10, :, :15], expected[:, 1:10])
    first = built.array("assumptions/migration", "first_emigration_rate") * people[:, 0]
    assert_allclose(leaving[:, 0, :, :15], first[..., :15])
    assert not np.allclose(leaving[:, 10, :, :15], expected[:, 10])
    assert (np.diff(np.abs(arriving - leaving).sum(axis=(0, 2, 3))[9:]) < 0).all()
    assert_allclose(arriving[:, -1], leaving[:, -1], atol=1e-6)


def test_a_missing_flow_is_not_taken_for_zero(bundled, defaults):
    table6 = bundled.read("sources/table6_migration")
    table6.loc[0, "emigrants_thousands"] = np.nan
    with pytest.raises(EdupopError, match="ABW, female: emigrants_thousands is missing"):
        table6_migration_tables(
            reader(bundled, {"sources/table6_migration": table6}), CATALOG, defaults.migration, None
        )
