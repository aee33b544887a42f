"""Editions on a revision's own areas."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
import infer_ssp_groups
import write_accuracy
from building import CATALOG
from edupop.editions.load import load_edition
from edupop.editions.plan import Plan
from edupop.editions.update import STATE, Updater
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_area_rows
from edupop.pipeline.tables import to_array
from edupop.results.compare.decomposition import COLUMNS
from edupop.results.published import Results
from edupop.stages.assumptions.inputs import with_new_areas
from edupop.stages.wpp.plan import edition_areas, edition_geography
from synthetic_wpp import all_areas, synthetic, write_r_data, write_r_package, write_un_csv

OFFLINE = {"education_sources": ["kc2013_table7"], "scenarios": ["medium"]}
OFFLINE |= {"indicators": {"school_durations": "assumed"}}


def named(edition, **keys):
    return [Layer("the test", {"edition": edition, **keys})]


def settings_of(workdir, edition, **keys):
    return load_edition(workdir, named(edition, **keys))[1]


def test_a_world_edition_follows_the_users_edition_of_its_revision(tmp_path):
    (tmp_path / "config/editions").mkdir(parents=True)
    (tmp_path / "config/editions/wpp2012.yaml").write_text(
        "extends: wpp_medium\nbase_year: 2015\nwpp: {source: wpp2012}"
    )
    settings = settings_of(tmp_path, "world2012")
    assert (settings.geography, settings.base_year, settings.wpp.source) == ("un", 2015, "wpp2012")
    assert settings_of(tmp_path, "wpp2012").geography == "kc2013"
    with pytest.raises(EdupopError, match=r"no edition 'world2025'.*Did you mean 'world2024'"):
        settings_of(tmp_path, "world2025")


def test_the_bundled_extract_is_refused():
    with pytest.raises(EdupopError, match="such as world2024"):
        Plan(PROJECT, named("bundled", geography="un"))


@pytest.mark.parametrize("write", [write_r_package, write_r_data, write_un_csv])
def test_a_new_revisions_areas_are_read_from_its_files(tmp_path, write):
    write(tmp_path / "raw/wpp/2026")
    settings = settings_of(tmp_path, "world2026")
    geography = edition_geography(tmp_path, settings)
    assert set(geography.iso3) - set(CATALOG.geography.iso3) == {"SSD"}
    with pytest.raises(EdupopError, match=r"other.txt has area 158, which .* lacks"):
        edition_areas(tmp_path, settings, geography)["wpp2026"].countries(
            [158], geography, tmp_path / "other.txt"
        )


def test_update_builds_a_world_edition_on_request(tmp_path):
    updater = Updater(tmp_path, [], 0, 24, print)
    assert list(updater.editions("wpp2026")) == ["wpp2026"]
    assert list(updater.editions("wpp2026", world=True)) == ["wpp2026", "world2026"]


def test_an_area_that_the_report_lacks_borrows_its_ratios_and_flows(bundled):
    catalog = replace(CATALOG, geography=load_area_rows(PROJECT).geography([412, 158]))
    areas, name = catalog.geography.countries, "table4_fertility_ratios"
    printed = bundled.read(f"sources/{name}")
    table = with_new_areas(printed, name, catalog).query("education == 'primary'").set_index("iso3")
    east = [x.iso3 for x in areas if x.subregion == "Eastern Asia" and x.in_2013]
    assert table.loc["XKX", "ratio"] == pytest.approx(table.loc["SRB", "ratio"])
    assert table.loc["TWN", "ratio"] == pytest.approx(table.loc[east, "ratio"].mean())
    assert list(table.loc[["XKX", "TWN"], "status"]) == ["from_country", "from_region"]

    name, people = "table6_migration", np.array([1 if x.iso3 == "XKX" else 3.0 for x in areas])
    printed, axes = bundled.read(f"sources/{name}"), {"iso3": ["SRB", "XKX", "KEN"]}
    filled = with_new_areas(printed, name, catalog, people)
    before, after = (
        to_array(x[x["sex"] == "male"], "emigrants_thousands", axes) for x in (printed, filled)
    )
    assert_allclose(after, [0.75 * before[0], 0.25 * before[0], before[2]])


def test_an_update_builds_a_revision_with_a_new_area_and_compares_it(bundled_copy):
    """Taiwan's synthetic figures go under a code that only a row of config explains."""
    workdir = bundled_copy
    made = synthetic((*all_areas(), 158, 412))
    write_r_package(workdir / "raw/wpp/2026", replace(made, codes=(*made.codes[:-2], 899, 412)))
    (workdir / "config/geography").mkdir(parents=True, exist_ok=True)
    (workdir / "config/geography/un_areas.csv").write_text(
        "m49,iso3,name,subregion,region,parent,donor,replaces\n899,XNL,Newland,Eastern Asia,Asia,,,"
    )
    (workdir / "offline.yaml").write_text(json.dumps(OFFLINE))
    (workdir / STATE).mkdir()
    outcome = Updater(workdir, [workdir / "offline.yaml"], 0, 24, print).update(
        "world2026", "wpp2026"
    )
    assert (outcome.status, outcome.compared_with) == ("updated", "bundled"), outcome.message
    people = pd.read_parquet(workdir / "results/world2026/projections/medium/population.parquet")
    totals = people.query("year == 2100").groupby("iso3", observed=True)["population"].sum()
    assert_allclose(totals[["XNL", "XKX"]], 1000 * made.thousands[-2:, -1].sum(axis=(1, 2)), 0.01)

    cells = pd.read_parquet(workdir / outcome.comparison / "differences.parquet")
    assert_allclose(cells[list(COLUMNS[3:])].sum(axis=1), cells["difference"], atol=1e-3)
    sums = cells.query("year == 2025").groupby("iso3", observed=True)[list(COLUMNS)].sum()
    assert sums.loc["XNL", "earlier"] == sums.loc["ANT", "later"] == 0
    assert sums.loc["XNL", "due_to_base_population"] == pytest.approx(sums.loc["XNL", "later"])

    plan = Plan(workdir, named("world2026", targets=["probabilistic"], **OFFLINE))
    assert "XNL" in plan.probabilistic.params["groups"]["China region (forecast region)"]


@pytest.mark.mirror
def test_world2024_has_the_uns_world_and_taiwans_own_education(world2024):
    last = world2024.read("projections/medium/population").query("year == 2100")
    assert last["iso3"].nunique() == 236
    assert last["population"].sum() == pytest.approx(10_180e6, rel=0.003)  # WPP 2024's world
    base = world2024.read("base/population").query("age == 40")
    base = base.groupby("iso3", observed=True).first()
    assert list(base.loc[["TWN", "SSD"], "source"]) == ["pooled"] * 2
    assert list(base.loc["SXM", ["method", "donor"]]) == ["imputed", "CUW"]


@pytest.mark.mirror
@pytest.mark.parametrize("ssp", ["ssp1", "ssp3", "ssp4", "ssp5"])
def test_the_ssps_of_world2024_are_medium_up_to_2025(world2024, ssp):
    own, medium = (world2024.read(f"projections/{x}/population") for x in (ssp, "medium"))
    assert own.query("year <= 2025").equals(medium.query("year <= 2025"))
    assert not own.query("year == 2030").equals(medium.query("year == 2030"))


@pytest.mark.mirror
def test_the_ssps_of_world2024_suit_its_base(world2024):
    """Those of 2013 take China's TFR to 0.85, Nigeria's e0 to 48 and the world to 14.7 billion."""
    found = edupop.load(world2024.results).indicators
    assert found("tfr", "China", scenario="ssp1")["value"].min() > 0.95
    e0 = found("e0", "Nigeria", scenario="ssp3")["value"]
    assert e0.min() > e0.iloc[0] - 1
    assert found("population", "World", year=2100, scenario="ssp3")["value"].item() < 14e9


@pytest.mark.mirror
def test_world2024_is_one_series_from_1970(world2024):
    edition = edupop.load(world2024.results)
    totals = edition.population("South Sudan", by="year", scenario="ssp3")
    assert list(totals["year"]) == list(range(1970, 2101, 5))
    assert list(totals["status"]) == ["reconstructed"] * 10 + ["base"] + ["projected"] * 16
    assert_allclose(
        edition.indicators("population", "SSD", scenario="ssp3")["value"], totals["population"]
    )


@pytest.mark.mirror
def test_the_ssps_of_world2024_move_each_country_as_the_centres_do(world2024, mirror, monkeypatch):
    """SSP4 is in-sample, since the groups are inferred from it."""
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    results = Results(world2024.results)
    found = infer_ssp_groups.updated_file(results)
    assert infer_ssp_groups.PATH.read_text(encoding="utf-8") == found, "run infer_ssp_groups.py"
    ratios = write_accuracy.to_ssp2(write_accuracy.totals_2023(results))
    assert (ratios.loc[["IDN", "BRA", "BGD"], ("edupop", "ssp4")] > 1).all()
    gaps = (ratios["edupop"] / ratios["centre"] - 1).abs()
    assert (gaps.quantile(0.9) <= 0.2).all()
