"""The base year from the real censuses and surveys."""

import numpy as np
import pandas as pd
import pytest

import edupop
import make_estimates
import write_accuracy
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.interface.commands.lineage import as_text
from edupop.results.lineage.explanation import explain
from edupop.results.published import Results
from edupop.stages.base.diagnostics import dissimilarity
from edupop.stages.base.population import adults_of
from edupop.stages.harmonise.library import TABLE7_NAME, table7_shares
from pools import pool_of


@pytest.fixture(scope="module")
def independent(build_once, mirror):
    return Results(
        build_once("independent", "--scenario=medium", EDUPOP_MIRROR=str(mirror)).results
    )


def adults(results):
    return adults_of(results.read("base/population"), results.catalog)


@pytest.mark.mirror
def test_pooling_predicts_a_source_better_than_the_nearest_one_does(independent):
    tests = write_accuracy.left_out(pool_of(independent.folder))
    means = tests.groupby("test")[["pooled", "alone"]].mean()
    assert (means["pooled"] < means["alone"]).all()
    assert 0.7 <= tests["80%"].mean() <= 0.9
    assert tests["95%"].mean() >= 0.9
    page = write_accuracy.PAGE.read_text(encoding="utf-8")
    assert write_accuracy.by_kind_of_source(tests) in page, "run tools/write_accuracy.py"


@pytest.mark.mirror
def test_most_adults_have_a_census_or_survey_and_none_the_centres_reconstruction(independent):
    assert write_accuracy.observed_by_age(independent) >= 0.75
    coverage = independent.read("base/coverage")
    assert set(coverage["source"]) == {
        *independent.settings["pooling"]["sources"],
        "neighbours",
    } - {"wic2018"}
    assert coverage.query("source == 'dhs_attainment'")["iso3"].nunique() == 76


@pytest.mark.mirror
@pytest.mark.parametrize("source", ["china2010", "india2011"])
def test_a_census_near_the_base_year_is_kept_nearly_as_it_is(independent, source):
    readings = independent.read("base/readings", source=[source])
    exact = readings[(readings["straddling"] == 0) & readings["born"].between(1945, 1980)]
    curves = independent.read("base/cohorts", iso3=[exact["iso3"].iloc[0]])
    for (sex, level), rows in exact.groupby(["sex", "education"], observed=True):
        curve = curves[(curves["sex"] == sex) & (curves["education"] == level)][::-1]
        fitted = np.interp(rows["born"], curve["born"], curve["at_least"])
        assert fitted == pytest.approx(rows["adjusted"], abs=0.02)


@pytest.mark.mirror
def test_the_committed_estimates_are_those_of_independent(independent):
    made = make_estimates.estimates(independent)
    stored = pd.read_csv(make_estimates.FILE, index_col=list(range(made.index.nlevels)))
    assert make_estimates.FILE.stat().st_size < 1e6
    assert list(stored.index) == list(made.index), "run make_estimates.py"
    assert stored.to_numpy() == pytest.approx(made.to_numpy(), abs=0.0011), "run make_estimates.py"


def test_bundled_has_real_gaps_between_the_sexes_flagged_as_estimates(bundled):
    results = Results(bundled.results)
    shares, iso3 = shares_of(adults(results)), results.catalog.geography.iso3
    women, men = shares[iso3.index("YEM"), :, 3, 0]  # without schooling at 30-34
    assert women > men + 0.25
    rows = results.read("base/population", iso3=["YEM"], age=[30])
    assert (set(rows["source"]), set(rows["method"])) == ({"edupop_estimates"}, {"estimated"})
    assert (rows["standard_error"] > 0).all()


@pytest.mark.mirror
def test_wic2013_passes_through_table7(wic2013):
    results = Results(wic2013.results)
    known = results.catalog.geography.has_education_data
    ours = shares_of(adults(results)[known, :, 3].sum(axis=1))
    printed = table7_shares(results.read(TABLE7_NAME), results.catalog)[known, 0]
    assert at_least(ours) == pytest.approx(at_least(printed), abs=0.01)


@pytest.mark.mirror
def test_no_country_with_a_source_takes_its_neighbours_shares(world2024):
    results = Results(world2024.results)
    base, sources = results.read("base/population"), results.read("harmonised/sources")
    lent = set(base.loc[base["source"] == "neighbours", "iso3"])
    assert lent.isdisjoint(sources["iso3"])
    assert "ERI" not in set(sources.loc[sources["source"] == "wic2018", "iso3"])  # only a proxy
    shares, iso3 = shares_of(adults(results).sum(axis=(1, 2))), results.catalog.geography.iso3
    assert dissimilarity(shares[iso3.index("AFG")], shares[iso3.index("LKA")]) > 0.5
    years = edupop.load(world2024.results).indicators(
        "mean_years_schooling_25plus", "Yemen", year=2020
    )
    assert years["value"].item() < 5  # UNDP gives under 3, and its neighbours have 10


@pytest.mark.mirror
def test_incomplete_primary_fades_without_a_cliff(world2024):
    people = world2024.read("projections/medium/population").query("age == 30")
    wide = people.pivot(index=["iso3", "sex", "year"], columns="education", values="population")
    share = (wide["incomplete_primary"] / wide.sum(axis=1)).unstack("year").to_numpy()
    assert not ((share[:, :-1] > 0.02) & (share[:, 1:] < 0.001)).any()


@pytest.mark.mirror
def test_lineage_weighs_each_source_of_a_cell_down_to_its_rows(independent):
    found = explain(independent, "Kenya", 2030, "female", 50, "primary", "medium")
    pool = found["source"]
    assert sum(row["weight"] for row in pool["weights"]) == pytest.approx(1)
    surveys = {x["year"] for x in pool["weights"] if x["source"] == "dhs_attainment"}
    figures = [x for x in pool["figures"] if x["source"] == "dhs_attainment"]
    assert len(surveys) >= 3
    assert all(x["rows"] and x["file"].endswith(".dta") for x in figures)
    # Those aged 30-34 in 2010, as each survey met them
    assert {x["ages"] for x in figures if x["year"] == 2003} == {"20-24", "25-29"}
    assert "dhs_attainment" in as_text(found)


@pytest.mark.mirror
def test_the_plot_shows_each_reading_and_the_curve(independent):
    figure = edupop.load(independent.folder).cohort_plot("Niger")
    readings = independent.read("base/readings", iso3=["NER"], education=["primary"])
    *points, curve = figure.axes[1].lines
    assert sum(len(x.get_xdata()) for x in points) == (readings["sex"] != "male").sum()
    fitted = independent.read("base/cohorts", iso3=["NER"], sex=["female"], education=["primary"])
    assert list(curve.get_ydata()) == list(fitted["at_least"])


def test_no_post_secondary_curve_collapses_for_those_too_young_to_have_it(built):
    final = built.array("base/cohorts", "at_least")[..., -1]
    assert (final[:, :, 0] > final[:, :, 1] - 0.1).all()
    readings = built.read("base/readings")
    assert "post_secondary" not in {*readings.loc[readings["ages"] == "15-19", "education"]}


@pytest.mark.mirror
def test_a_cohort_with_nobody_left_does_not_leap_from_the_curve(wic2013):
    """The UN has no woman of 100 in Niger, where almost none of 95 had been to school."""
    women = "iso3 == 'NER' and sex == 'female' and age == 100"
    assert wic2013.read("base/population").query(women)["population"].sum() == 0
    assert wic2013.read("base/cohorts").query(women)["at_least"].max() < 0.05
