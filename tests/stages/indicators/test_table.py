"""The built table of indicators against the projection's own tables, its settings and its gate."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.gate import Engine, describe_failures
from edupop.pipeline.suites import identity_suites
from edupop.stages.indicators.definitions import INDICATORS
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.tabulation import indicator_table
from edupop.stages.project.scenario import MediumInputs, run_scenario
from edupop.stages.project.settings import Scenario

NAME = "indicators/medium"
AFRICA = [x.iso3 for x in CATALOG.geography.countries if x.region == "Africa"]


@pytest.fixture(scope="module")
def table(bundled):
    return bundled.read(NAME)


@pytest.fixture(scope="module")
def value(table):
    rows = table.query("area in ['Africa', 'World', 'KEN', 'DEU']")
    indexed = rows.set_index(["indicator", "area", "year", "sex"])["value"].sort_index()
    return lambda name, area, year=2050, sex="both": indexed[name, area, year, sex]


def plan(workdir, edition="bundled", **changes):
    return Plan(workdir, [Layer("mine.yaml", {"edition": edition, **changes})])


def test_it_has_every_indicator_that_needs_no_profile_and_the_manual_names_each(table):
    assert set(INDICATORS) - set(table["indicator"]) == {
        "economic_dependency_ratio",
        "support_ratio",
    }
    manual = (PROJECT / "docs/tables.md").read_text()
    levels = "|".join(CATALOG["rates/asfr"].axes["education"])
    names = pd.Series(list(INDICATORS)).str.replace(
        r"^(share|gender.*_)(4?_?)[12]5", r"\1\2N", regex=True
    )
    names = names.str.replace(r"^(share4_Nplus)_.*", r"\1_CATEGORY", regex=True)
    names = names.where(
        names.str.startswith("gender"), names.str.replace(f"_({levels})$", "_LEVEL", regex=True)
    )
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_a_regions_structure_and_education_are_those_of_its_people(bundled, value):
    people = bundled.read("projections/medium/population").query("iso3 in @AFRICA and year == 2050")

    def total(condition):
        return people.query(condition)["population"].sum()

    def share(condition, among):
        return total(f"{condition} and {among}") / total(among)

    higher = "education == 'post_secondary'"
    men, women = (share(higher, f"age >= 25 and sex == '{x}'") for x in ("male", "female"))
    some_primary = "education in ['incomplete_primary', 'primary']"
    years = people["education"].map(
        {
            "incomplete_primary": 3,
            "primary": 6,
            "lower_secondary": 9,
            "upper_secondary": 12,
            "post_secondary": 16,
        }
    )
    expected = {
        "population_80plus": total("age >= 80"),
        "sex_ratio": total("sex == 'male'") / total("sex == 'female'"),
        "old_age_dependency_ratio": total("age >= 65") / total("15 <= age < 65"),
        "total_dependency_ratio": total("age >= 0") / total("15 <= age < 65") - 1,
        "share4_15plus_primary": share(some_primary, "age >= 15"),
        "gender_gap_25plus_post_secondary": men - women,
        "mean_years_schooling_25plus": (years * people["population"])[people["age"] >= 25].sum()
        / total("age >= 25"),
    }
    assert {name: value(name, "Africa") for name in expected} == pytest.approx(expected)
    group = value("median_age", "Africa") // 5 * 5
    assert total(f"age < {group}") < total("age >= 0") / 2 < total(f"age <= {group}")


def test_a_regions_rates_come_from_its_events_and_exposures(bundled, value):
    rows = bundled.read("projections/medium/fertility").query(
        "iso3 in @AFRICA and period_start == 2050"
    )
    sums = (
        rows.assign(years=rows["births"] / rows["asfr"]).groupby("age")[["births", "years"]].sum()
    )
    asfr = sums["births"] / sums["years"]
    assert value("tfr", "Africa") == pytest.approx(5 * asfr.sum())
    mean_age = np.average(asfr.index + 2.5, weights=asfr)
    assert value("mean_age_childbearing", "Africa") == pytest.approx(mean_age)
    birth, death, net = (
        value(x, "Africa") for x in ("crude_birth_rate", "crude_death_rate", "net_migration_rate")
    )
    assert (birth - death + net) / 10 == pytest.approx(value("growth_rate", "Africa"), abs=0.001)


def test_countries_have_the_assumed_tfr_and_life_expectancy(bundled, table):
    def found(name, sexes):
        rows = table.query("indicator == @name and sex in @sexes").set_index(
            ["area", "year", "sex"]
        )
        keys = pd.MultiIndex.from_product([CATALOG.geography.iso3, CATALOG.periods, sexes])
        return rows["value"].reindex(keys).to_numpy()

    tfr = 5 * bundled.array("assumptions/fertility", "asfr").sum(axis=-1)
    assert_allclose(found("tfr", ["both"]), tfr.ravel(), rtol=1e-6)
    e0 = bundled.array("assumptions/life_expectancy", "e0")
    assert_allclose(found("e0", ["female", "male"]), e0.ravel(), atol=0.15)


def test_ageing_is_measured_from_the_base_year(value):
    assert value("prospective_median_age", "DEU", 2010) == pytest.approx(
        value("median_age", "DEU", 2010)
    )
    for name in ("equitable_pension_age", "alpha_age_life_expectancy", "alpha_age_death_rate"):
        assert value(name, "DEU", 2010) == pytest.approx(65)
        assert 67 < value(name, "DEU") < 80
    usual = value("old_age_dependency_ratio_20_64", "DEU")
    assert (
        value("prospective_old_age_dependency_ratio", "DEU")
        < value("pension_cost_ratio", "DEU")
        < usual
    )
    low, high = (
        value(f"old_age_threshold_{x}", "KEN", sex="male") for x in ("primary", "post_secondary")
    )
    assert low < value("old_age_threshold", "KEN", sex="male") < high


def test_groups_and_age_profiles(bundled):
    working = {20: 1, 65: 0}
    profiles = {"participation": {"female": working, "male": working}}
    profiles |= {"labour_income": working, "consumption": {0: 3}}
    projection = run_scenario(
        MediumInputs.read(bundled.read, CATALOG, "own"), Scenario(name="medium")
    )
    table = indicator_table(
        projection,
        bundled.read("schooling/durations"),
        {"alone": ["KEN"], "twin": AFRICA},
        IndicatorSettings(age_profiles=profiles),
        CATALOG,
    )

    def of(area):
        return table[table["area"] == area].set_index(["indicator", "year", "sex"])["value"]

    assert_allclose(of("alone"), of("KEN"))
    assert_allclose(of("twin"), of("Africa"))
    kenya = of("KEN").xs("both", level="sex")
    usual = kenya["old_age_dependency_ratio_20_64"]
    assert_allclose(kenya["economic_dependency_ratio"], usual)
    assert_allclose(
        kenya["support_ratio"], kenya["population_65plus"] / usual / kenya["population"]
    )


def test_a_users_own_groups_are_measured_unless_others_are_picked(tmp_path):
    (tmp_path / "config/geography").mkdir(parents=True)
    (tmp_path / "config/geography/groups.yaml").write_text("groups: {Mine: [Kenya, UGA]}")
    groups = plan(tmp_path).indicators.params["groups"]
    assert groups.pop("Mine") == ("KEN", "UGA")
    assert {name.split()[-1] for name in groups} == {"(R5)", "(R9)", "(R10)", "(WB)"}
    picked = plan(tmp_path, indicators={"groups": ["HIGH_HIV", "africa"]})
    assert list(picked.indicators.params["groups"]) == ["high_hiv"]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"groups": "high_hvi"}, "Did you mean 'high_hiv'"),
        ({"age_profiles": {"labour_income": {20: 1}}}, "Give both"),
        ({"age_profiles": {"labour_income": {18: 1}, "consumption": {0: 1}}}, "18 does not start"),
        ({"age_profiles": {"labour_income": {50: 1}, "consumption": {0: 1}}}, "at ages 30-49"),
        (
            {"age_profiles": {"participation": {"female": {20: 65}, "male": {20: 1}}}},
            "female.20' is 65",
        ),
    ],
)
def test_a_mistaken_setting_is_named(tmp_path, settings, expected):
    with pytest.raises(EdupopError, match=expected):
        plan(tmp_path, indicators=settings)


def test_bundled_says_that_it_assumes_durations(bundled):
    assert set(bundled.read("schooling/durations")["method"]) == {"assumed"}


@pytest.mark.mirror
def test_a_cohort_has_its_countrys_durations(wic2013):
    durations = wic2013.read("schooling/durations").set_index(["iso3", "born"])
    assert list(durations.loc["DEU", 1990]) == [4, 6, 3, "published"]
    assert list(durations.loc["DEU", 2050]) == [4, 6, 3, "extrapolated"]
    assert durations.loc[("REU", 1990), "method"] == "assumed"
    people = wic2013.read("projections/medium/population").query(
        "iso3 == 'DEU' and year == 2100 and age >= 25"
    )
    years = dict(zip(CATALOG["rates/asfr"].axes["education"], (0, 2, 4, 10, 13, 17), strict=True))
    found = wic2013.read(NAME).query("area == 'DEU' and year == 2100 and sex == 'both'")
    found = found.query("indicator == 'mean_years_schooling_25plus'")
    expected = np.average(people["education"].map(years), weights=people["population"])
    assert found["value"].item() == pytest.approx(expected)


@pytest.mark.mirror
@pytest.mark.parametrize(
    ("edition", "changes", "unesco", "compared"),
    [
        ("wic2013", {}, True, True),
        ("wic2013", {"targets": ["comparison"]}, True, True),
        ("independent", {}, True, True),
        ("wpp2010", {}, True, False),
        ("wpp2019", {"indicators": {"school_durations": "assumed"}}, False, False),
        # As release 0.1 defined wic2013.
        (
            "bundled",
            {"wpp": {"source": "wpp2010", "layout": "r_package"}, "education_sources": ["wic2018"]},
            True,
            False,
        ),
    ],
)
def test_which_editions_read_more_files(
    tmp_path, mirror, monkeypatch, edition, changes, unesco, compared
):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    found = plan(tmp_path, edition, **changes)
    assert bool(found.indicators.files) == unesco
    assert found.stages.count("comparison") == compared


@pytest.mark.parametrize(
    ("name", "change", "claim"),
    [
        ("e0", None, "the main indicators have every area"),
        ("e65", {"year": 2100}, "one of its years and sexes"),
        ("e65", {"indicator": "e66"}, "a known indicator"),
        ("share4_15plus_primary", {"value": 35.0}, "in the range of its unit"),
        ("deaths", {"value": 1e6}, "have the projection's totals"),
        ("share_25plus_primary", {"value": 0.5}, "and shares to one"),
        ("population_0_14", {"value": 1e6}, "ages add up"),
        ("tfr_primary", {"value": 2.0}, "are those of its rates"),
    ],
)
def test_each_identity_can_fail(bundled, table, name, change, claim):
    rows = table.astype(dict.fromkeys(("area", "sex", "indicator"), "category"))
    rows["indicator"] = rows["indicator"].cat.add_categories("e66")
    row = rows.query("area == 'KEN' and indicator == @name and sex == 'both'").index[0]
    for column, wrong in (change or {}).items():
        rows.loc[row, column] = wrong
    rows = rows if change else rows.drop(row)
    suites = identity_suites(
        "indicators", lambda x: rows if x == NAME else bundled.read(x), CATALOG
    )
    engine = Engine()
    assert claim in describe_failures(
        "indicators", [x for suite in suites for x in engine.run(suite)]
    )
