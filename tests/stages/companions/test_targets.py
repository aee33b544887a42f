"""The three targets, from one build, and their tables under other settings."""

import re
from dataclasses import replace

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose

from building import CATALOG, Built, build, succeeded
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.gate import Gate, describe_failures
from edupop.pipeline.source_files import Registry
from edupop.pipeline.suites import identity_suites
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.companions.job import long_range_tables, stabilisation_tables
from edupop.stages.companions.plan import TARGETS, UNESCO_FILES
from edupop.stages.companions.settings import (
    EnrolmentSettings,
    LongRangeSettings,
    StabilisationSettings,
)
from edupop.stages.companions.targets.enrolment import (
    ScenarioSchooling,
    enrolment_tables,
    following,
    from_attainment,
    from_unesco,
    read_ratios,
)
from edupop.stages.companions.targets.start import read_start
from reading import countries, saved
from scenario_runs import runner
from small_edition import small_folder
from write_accuracy import enrolment_errors

CONFIG = """
enrolment:
  school_ages: { areas: Kenya, entry_age: 6, primary: 8, lower_secondary: 2, upper_secondary: 2 }
  ratios:
    - { areas: Eastern Africa, levels: Primary, targets: { 2030: 1.0 }, only_up: true }
    - { areas: KEN, levels: primary, ratio: 1.1 }
    - { areas: KEN, levels: tertiary, sex: female, ratio: 0.1, targets: { 2030: 0.3, 2050: 0.2 } }
long_range: { tfr_targets: [1.5, 2.5], e0_caps: [90, 120] }
"""
FLAGS = [x for target in TARGETS for x in ("--target", target)]


def unmet(stage, read, catalog):
    """The identities' claims that fail."""
    for suite in identity_suites(stage, read, catalog):
        limits = suite.expectations[-1]
        if (
            not suite.frame["found"]
            .between(limits.arguments["min_value"], limits.arguments["max_value"])
            .all()
        ):
            yield limits.claim


def test_a_build_with_all_three_targets(tmp_path):
    config = saved(small_folder(tmp_path) / "mine.yaml", CONFIG)
    done = succeeded(build(tmp_path, "--config", config, "--scenario", "medium", *FLAGS))
    assert "ratios are modelled from attainment, not observed" in done.stdout
    companions = Built(tmp_path, "bundled")
    check_enrolment(companions)
    check_stabilisation(companions)
    check_long_range(companions)
    check_that_every_identity_can_fail(companions.read, Results(companions.results).catalog)
    page = (companions.results / "report/index.html").read_text()
    for text in ('"Enrolment"', '"Stabilisation"', '"The long range"', "Ratios marked 'modelled'"):
        assert text in page


def check_enrolment(built):
    students = (
        built.read("enrolment/students").set_index(["iso3", "sex", "level", "year"]).sort_index()
    )
    primary, tertiary = (students.loc["KEN", "female", x] for x in ("primary", "tertiary"))
    people = built.read("enrolment/single_ages").query("iso3 == 'KEN' and sex == 'female'")
    pupils = people[people["age"].between(6, 13)].groupby("year")["population"].sum()
    assert_allclose(primary["students"], 1.1 * pupils)
    assert_allclose(tertiary["ratio"][[2010, 2020, 2030, 2040, 2100]], [0.1, 0.2, 0.3, 0.25, 0.2])
    assert {*primary["method"], *primary["path"]} == {"configured", "constant"}
    uganda = students.loc["UGA", "male", "primary"]
    assert uganda["ratio"][2010] < uganda["ratio"][2030] == 1
    assert {*uganda["method"], *uganda["path"]} == {"modelled", "to_target"}
    ages = built.read("enrolment/school_ages").set_index(["iso3", "level"])
    assert [*ages.loc["KEN", "tertiary"]] == [18, 22, "configured"]
    assert [*ages.loc["DEU", "primary"]] == [6, 11, "assumed"]
    found = built.read("enrolment/indicators").query("iso3 == 'KEN' and level == 'all'")
    total = students.loc["KEN"].groupby("year")["students"].sum()
    assert_allclose(
        found.query("indicator == 'change'").set_index("year")["value"][2015],
        total[2015] - total[2010],
    )


def check_stabilisation(built):
    summary = built.read("stabilisation/summary").set_index("iso3")
    assert summary["replacement_tfr"].between(2, 3.5).all()
    assert summary["momentum"]["DEU"] < 1 < summary["momentum"]["UGA"]
    assert [*summary["zero_growth"][["KEN", "QAT"]]] == ["feasible", "infeasible"]
    periods = built.read("stabilisation/components").query("feasibility != 'feasible'")
    assert {*periods["iso3"]} == {*summary.query("zero_growth == 'infeasible'").index}


def check_long_range(built):
    people = built.read("long_range/population").query("year == 2300")
    world = people.groupby(["target_tfr", "e0_cap"])[["population", "aged_80_plus"]].sum()
    assert world["population"].is_monotonic_increasing
    old = world["aged_80_plus"] / world["population"]
    assert old[2.5, 90] < old[1.5, 90] < old[1.5, 120]
    tfr = built.read("long_range/components").query("target_tfr == 2.5 and period_start == 2030")
    assert {*tfr.query("tfr == 2.5")["iso3"]} & {"DEU", "UGA"} == {"DEU"}
    timing = built.read("long_range/timing").query("iso3 == 'UGA' and final_tfr == 2")["ratio"]
    assert [*np.sign(timing - 1)] == [-1, 0, 1]
    tempo = built.read("long_range/tempo").query("year == 2100")
    sizes = tempo.groupby("run")["population"].sum()
    assert {*tempo["iso3"]} == {"DEU"}
    assert sizes["delay_with_loss"] < sizes["delay"] < sizes["no_delay"]
    decline = (
        built.read("long_range/negative_momentum").groupby(["tfr", "delay_years"])["decline"].sum()
    )
    assert decline[1.5, 0] == decline[1.8, 0] < decline[1.8, 20] < decline[1.5, 20]


def check_that_every_identity_can_fail(read, catalog):
    for stage in TARGETS:
        names, failed = catalog.names(stage), set()
        tables = {name: read(name) for name in names}
        for name in names[:3]:
            for column in catalog[name].values:
                rows = tables[name].index[tables[name]["iso3"] == "KEN"]
                wrong = tables[name].copy()
                wrong.loc[rows, column] += 1e3 * (1 + np.arange(len(rows)))
                changed = tables | {name: wrong}
                failed.update(
                    unmet(stage, lambda x, own=changed: own[x] if x in own else read(x), catalog)
                )
        claims = {x.expectations[-1].claim for x in identity_suites(stage, read, catalog)}
        assert failed == claims


def test_a_ratio_is_one_once_all_finish_and_zero_once_nobody_does():
    found = following(
        np.array([[0.3], [0.6], [1.2]]), np.array(0.4), np.array([0.4, 0.7, 1, 0.2, 0])
    )
    expected = [[0.3, 0.65, 1, 0.15, 0], [0.6, 0.8, 1, 0.3, 0], [1.2, 1.1, 1, 0.6, 0]]
    assert_allclose(found, expected)


def kenyan_ratios(bundled, scenario, **settings):
    """Women's ratios by scenario, level and year, under medium and a scenario from 2020."""
    kenya = replace(CATALOG, geography=CATALOG.geography.only(["KEN"]))
    run, name = runner(bundled), "projections/medium/population"
    medium, mine = (
        to_array(x.tables("medium", CATALOG)[name], "population", kenya[name].axes)
        for x in (run.medium, run(scenario, scenario_start_year=2020))
    )
    runs = {"medium": ScenarioSchooling.of(medium, 2010), "mine": ScenarioSchooling.of(mine, 2020)}
    statistics = from_attainment(medium[..., 1:])
    tables = enrolment_tables(runs, statistics, EnrolmentSettings(**settings), kenya)
    rows = tables["enrolment/by_scenario"].query("sex == 'female'")
    rows = rows.set_index(["scenario", "level", "year"]).sort_index()
    return rows["students"] / rows["school_age_population"]


def test_ratios_follow_a_scenario_in_the_years_when_its_cohorts_are_at_school(bundled):
    """Those aged 20-24 in 2046 are of upper secondary age in 2040, and of primary age in 2033."""
    for_all = "education: {education: upper_secondary, age: 20-24, target: {2045: 1}}"
    found = kenyan_ratios(bundled, for_all)
    assert_allclose(found["mine"].unstack().loc[:, :2020], found["medium"].unstack().loc[:, :2020])
    assert_allclose(found["mine", "upper_secondary"].loc[2040:], 1)
    assert_allclose(found["mine", "primary"].loc[2035:], 1)
    assert found["medium", "upper_secondary", 2035] < found["mine", "upper_secondary", 2035] < 1
    assert found["medium", "upper_secondary", 2010] < found["medium", "upper_secondary", 2035]


def test_frozen_ratios_and_those_with_a_target_are_the_same_in_every_scenario(bundled):
    frozen = kenyan_ratios(bundled, "fast_track", follow_attainment=False)
    assert_allclose(frozen, frozen.groupby("level", observed=True).transform("first"))
    target = {"areas": "KEN", "levels": "primary", "targets": {2030: 0.9}}
    found = kenyan_ratios(bundled, "fast_track", ratios=[target])
    assert_allclose(found[:, "primary", 2050], 0.9)
    assert found["mine", "tertiary", 2050] > found["medium", "tertiary", 2050]


def test_the_tables_pass_their_gates_with_base_year_2020(bundled):
    """The 2010 figures, relabelled."""
    later, start = replace(CATALOG, base_year=2020), read_start(bundled.read, CATALOG)
    people, projected = (
        bundled.read("wpp/population"),
        bundled.read("projections/medium/population"),
    )
    population = bundled.array("projections/medium/population", "population")[:, :-2]
    settings = LongRangeSettings(tfr_targets=2, e0_caps=100, early_target_year=2015)
    statistics = from_attainment(population[..., 1:])
    tables = {
        "wpp/population": people.assign(year=people["year"] + 10),
        "projections/medium/population": projected.assign(year=projected["year"] + 10),
        **enrolment_tables(
            {"medium": ScenarioSchooling.of(population, 2020)},
            statistics,
            EnrolmentSettings(),
            later,
        ),
        **stabilisation_tables(start, StabilisationSettings(), later),
        **long_range_tables(start, (), settings, later),
    }
    assert tables["long_range/population"]["year"].agg(["min", "max"]).tolist() == [2020, 2300]
    for stage in TARGETS:
        results = Gate(stage, tables.__getitem__, later).validate()
        assert all(x.success for x in results), describe_failures(stage, results)


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("enrolment: {ratios: {ratio: 95}}", "no percentage"),
        ("enrolment: {ratios: {areas: KEN}}", "Give the base year's 'ratio'"),
        ("enrolment: {ratios: {areas: Kenia, ratio: 1}}", "'enrolment.ratios.0': 'Kenia' is none"),
        (
            "enrolment: {school_ages: {entry_age: 6}}",
            "'enrolment.school_ages.0.primary' is missing",
        ),
        ("{base_year: 2020, enrolment: {ratios: {targets: {2015: 1}}}}", "not after the base year"),
        ("stabilisation: {lowest_tfr: 10}", "must be below"),
        ("long_range: {tfr_targets: [2, 2]}", "each of them once"),
        ("long_range: {e0_caps: [60, 70, 80, 90, 100, 110, 120, 130]}", "at most 60 runs"),
        ("long_range: {early_areas: Atlantis}", "'long_range.early_areas': 'Atlantis'"),
    ],
)
def test_bad_settings_stop_before_any_job(tmp_path, config, message):
    with pytest.raises(EdupopError, match=re.escape(message)):
        Plan(tmp_path, [Layer("mine.yaml", yaml.safe_load(config) | {"targets": TARGETS})])


def test_unescos_figures_are_flagged_by_distance_and_gaps_take_the_sub_regions(tmp_path):
    """Synthetic files: one country of each region, and Tanzania with figures too old to use."""
    paths = {}
    for source, name in UNESCO_FILES:
        usual, kenya, uganda = (6, 7, 7) if source == "school_systems" else (50, 120, 60)
        rows = [f"2010,{x},{usual}" for x in ("ind", "fra", "bra", "usa", "aus")]
        rows += [f"2010,ken,{kenya}", f"2011,ken,{usual}", f"2006,uga,{uganda}", "1990,tza,1"]
        paths[name] = saved(tmp_path / name, f"year,country,{name[:-4]}", *rows, "2010,wld,5")
    found = from_unesco(paths, countries(), np.ones(195), CATALOG)
    rows = [CATALOG.geography.iso3.index(x) for x in ("KEN", "UGA", "TZA", "DEU")]
    assert_allclose(found.ratios[rows, 0, 0], [1.2, 0.6, 0.9, 0.5])
    assert [*found.ratios_method[rows, 1, 3]] == ["observed", "nearest_year", "imputed", "imputed"]
    assert [*found.cycles[rows, 0]] == [7, 7, 7, 6]
    assert [*found.cycles_method[rows]] == ["observed", "observed", "imputed", "imputed"]
    path = saved(tmp_path / "x.csv", "year;country;x", "2010;ken;-3,5")
    with pytest.raises(EdupopError, match=r"line 2, column 'x': -3\.5 is not"):
        read_ratios(path, "x.csv", countries())


@pytest.mark.mirror
def test_unescos_real_files_cover_most_countries(mirror, wic2013):
    registry = Registry(PROJECT, {})
    paths = {
        name: mirror / registry.file(source, name).mirror_name for source, name in UNESCO_FILES
    }
    population = wic2013.array("projections/medium/population", "population")
    runs = {"medium": ScenarioSchooling.of(population, 2010)}
    found = from_unesco(paths, countries(), runs["medium"].people[:, 0].sum(axis=(1, 2)), CATALOG)
    assert 0 < (found.ratios_method == "imputed").mean() < 0.1
    students = enrolment_tables(runs, found, EnrolmentSettings(), CATALOG)["enrolment/students"]
    assert np.isfinite(to_array(students, "students", CATALOG["enrolment/students"].axes)).all()
    # The stand-ins that `bundled` uses are as far off as the docs say.
    errors = np.abs(from_attainment(population[..., 1:]).ratios - found.ratios)
    assert_allclose(np.median(errors[found.ratios_method == "observed"]), 0.1, atol=0.02)


@pytest.mark.mirror
@pytest.mark.parametrize("level", range(4))
def test_following_attainment_tells_unescos_ratios_of_2010_better_than_freezing_those_of_2000(
    mirror, world2024, monkeypatch, level
):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    followed, frozen = enrolment_errors(Results(world2024.results), level)
    assert followed < frozen
