"""The report's file, and its sections in a browser."""

import re

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from browser import PHONE
from edupop.pipeline.source_files import Terms
from edupop.results.published import Results
from edupop.results.report import explorer, job
from edupop.results.report.blocks import Fan, Lines, Listing, Section, Text
from edupop.results.report.private import Private
from edupop.stages.own.figures import Figure, figure_frame
from excerpt import AWKWARD, excerpt


def test_the_file_is_small_and_names_no_other(bundled, browser):
    assert (bundled.results / "report/index.html").stat().st_size < 25e6
    browser.visit(bundled)
    links = browser.each("[src], [href]", "x.getAttribute('src') ?? x.getAttribute('href')")
    assert links and all(x.startswith(("#", "data:")) for x in links)


def test_a_country_without_sources_names_those_that_lent_it_figures(bundled, browser):
    browser.visit(bundled, "view=trust&area=MYT")
    facts = dict(browser.each(".facts div", "[x.firstChild.textContent, x.lastChild.textContent]"))
    assert facts["of adults' education in 2010 is borrowed from other countries"] == "100%"
    warnings = bundled.read("plausibility/warnings").query("iso3 == 'MYT'")
    assert facts["in the list of warnings below"] == str(len(warnings))
    rows = browser.each(
        "[aria-label^='Figures lent'] tbody tr", "[...x.cells].map((y) => y.textContent)"
    )
    lenders = {what: names.split("; ") for what, _, names in rows}
    countries = Results(bundled.results).catalog.geography.countries
    near = [x for x in countries if x.subregion == "Eastern Africa"]
    lent = set(bundled.read("base/population").query("source == 'neighbours'")["iso3"])
    assert lenders["Education in 2010"] == sorted(x.name for x in near if x.iso3 not in lent)
    assert "Kenya" in lenders["Death rates, and the split by sex"]
    assert len(browser.each("#cohorts .mark-line path")) == 10
    assert browser.each("#cohorts .mark-symbol path") == []  # nothing here was observed
    assert "not compared with a published projection" in browser.text()
    assert "Synthetic" not in browser.text()
    browser.go("view=checks")
    assert {"build_base", "project_medium"} <= set(browser.each("svg text"))


@pytest.mark.mirror
def test_a_pooled_country_shows_its_readings_warnings_and_gap_to_the_un(world2024, browser):
    assert (world2024.results / "report/index.html").stat().st_size < 25e6
    browser.visit(world2024, "view=trust&area=KEN")
    saved = browser.csv("#cohorts [aria-label^='Save as CSV']")
    curve = saved.query("series == 'Estimate'").rename(columns={"at_least": "education"})
    fitted = (
        world2024.read("base/cohorts").query("iso3 == 'KEN'").assign(year_of_birth=lambda x: x.born)
    )
    both = curve.merge(fitted, on=["sex", "education", "year_of_birth"])
    assert len(both) == len(fitted)
    assert_allclose(both["value"], both["at_least"], atol=5.1e-4)
    read = world2024.read("base/readings").query("iso3 == 'KEN'")
    points = browser.each("#cohorts .mark-symbol path")
    assert len(points) == len(read) + read["sex"].eq("both").sum()
    assert "Demographic and Health Surveys: weight" in browser.text("#cohorts .legend")

    warning = world2024.read("plausibility/warnings").iloc[0]
    browser.go(f"view=trust&area={warning['iso3']}")
    assert warning["message"] in browser.each("td")
    last = f"iso3 == '{warning['iso3']}' and year == 2100"
    ours, un = (
        world2024.read(name).query(last)["population"].sum()
        for name in ("projections/medium/population", "wpp/medium_population")
    )
    assert f"{ours / un - 1:+z.1%}" in browser.each(".facts dd")


@pytest.mark.mirror
def test_wic2013_is_set_beside_the_published_results(wic2013, browser):
    browser.visit(wic2013, "view=trust&area=IND", PHONE)
    totals = wic2013.read("comparison/country_population")
    india = totals.query("iso3 == 'IND' and year == 2100 and scenario == 'medium'")
    assert f"{(india['edupop'] / india['published']).item() - 1:+z.1%}" in browser.each(".facts dd")
    for expected in ("India 2011", "Observed in a census", "UNESCO"):
        assert expected in browser.text()
    assert browser.violations() == []
    browser.go("view=checks&area=IND")
    europe = wic2013.read("comparison/population").query("area == 'Europe' and year == 2100")
    assert f"{(europe['edupop'] / europe['published']).item() - 1:+.2%}" in browser.text()
    assert "Largest disagreements: India" in browser.text()
    assert max(browser.each("html, .table", "x.scrollWidth - x.clientWidth")) <= 1


@pytest.mark.mirror
def test_the_reconstructed_years_come_first(wic2013, browser):
    browser.visit(wic2013, "area=KEN&year=1990&indicator=tfr", PHONE)
    assert browser.text("#year-shown") == "1990, reconstructed"
    saved = browser.csv("#save-population").query("status != 'projected'")
    past = wic2013.read("reconstruction/population").query("iso3 == 'KEN'")
    assert_allclose(saved["population"], past["population"], rtol=1.1e-5, atol=0.51)
    browser.go("view=map&year=1990&indicator=tfr")
    assert "no such figures for 1990, so this is 2010" in browser.text("#map")


def test_synthetic_data_other_sections_and_a_users_text(bundled, browser, tmp_path, monkeypatch):
    def sections(results):
        rows = [("KEN", y, q, y * q) for y in (2010, 2015) for q in (0.025, 0.1, 0.5, 0.9, 0.975)]
        frame = pd.DataFrame(rows, columns=["area", "year", "quantile", "value"])
        fan = Fan("Spread", frame, line=frame.query("quantile == 0.5"))
        paths = Lines("Paths", frame.query("quantile == 0.5").assign(series=AWKWARD), AWKWARD)
        yield Section(AWKWARD, [Text(AWKWARD), fan, paths, Listing("Rows", frame)])

    few = excerpt(bundled)
    invented = few.read("harmonised/sources").assign(synthetic=True)
    monkeypatch.setattr(job, "SECTIONS", (sections, *job.SECTIONS))
    text = job.page(few.with_tables({"harmonised/sources": invented.copy}))
    (tmp_path / "index.html").write_text(text, encoding="utf-8")
    browser.open(tmp_path / "index.html")
    browser.search("hyperlink")
    assert browser.text("#heading") == AWKWARD
    assert set(browser.csv("#save-population")["area"]) == {f"'{AWKWARD}"}
    assert browser.text("#warning").startswith("Synthetic data")
    browser.click("nav a[href*='view=chart']")
    browser.search("kenya")
    assert browser.each("#chart .legend li") == [AWKWARD, "Kenya"]
    picture = browser.saved("[aria-label^='Save as SVG']").decode()
    assert "Synthetic data" in picture and not re.search("<img|</script", picture)
    assert browser.run("return document.images.length") == 0

    browser.go("view=trust&area=KEN")
    assert "(SYNTHETIC)" in browser.text() and "Invented" in browser.text()
    browser.go("view=analyses&area=KEN")
    assert browser.each("h3") == ["Spread: Kenya", "Paths: Kenya", "Rows: Kenya"]
    assert {"95% interval", "80% interval"} <= set(browser.each(".legend li"))
    for area, advice in (("World", "Choose a country to see"), ("CIV", "has no figures for")):
        browser.go(f"view=analyses&area={area}")
        assert browser.each("h3") == []  # and so nothing of Kenya's
        assert f"{advice}: Spread; Paths; Rows." in browser.text()


def test_each_kind_of_private_figure_hides_the_results_that_repeat_it(bundled, browser, tmp_path):
    few = excerpt(bundled)
    e0 = few.read("wpp/life_expectancy")
    is_patched = (e0["iso3"] == "HKG") & (e0["period_start"] == 2030)
    e0["method"] = e0["method"].astype(str).mask(is_patched, "patched")
    kinds = [("population", 2015), ("net_migration_per_year", 2040), ("e15_by_education", 2010)]
    given = [Figure("KEN", *x, "both", "", "", 1, file="raw/private.csv") for x in kinds]
    given.append(Figure("CIV", "tfr", 2010, "both", "", "", 1, file="raw/open.csv"))
    credits = {"private.csv": Terms(), "open.csv": Terms(redistribution="with_credit")}
    few.manifest["inputs"] = {name: x.model_dump() for name, x in credits.items()}
    results = few.with_tables(
        {"wpp/life_expectancy": e0.copy, "own/figures": figure_frame(given).copy}
    )
    years = Private(results).cells.groupby(["area", "indicator"])["year"].agg(sorted)
    assert years["KEN", "median_age"] == years["World", "population"] == [2010, 2015]
    assert (years["KEN", "net_migration"], years["HKG", "e0"]) == ([2040], [2030])
    assert years["KEN", "e15_primary"] == list(range(2010, 2100, 5))
    assert "CIV" not in years and ("KEN", "tfr") not in years
    (tmp_path / "index.html").write_text(job.page(results), encoding="utf-8")
    browser.open(tmp_path / "index.html", "area=KEN&year=2015", PHONE)
    assert "The population of 2015 is left out" in browser.text()
    assert browser.violations() == []


def test_precision_gives_way_before_the_size_limit(bundled):
    few = excerpt(bundled)
    values = explorer.scenario_values(Private(few))
    finest, packs = explorer.explorer(few, values, 25e6)
    room = 0.9 * sum(map(len, packs))
    coarser, smaller = explorer.explorer(few, values, room)
    assert coarser["steps"] < finest["steps"]
    assert sum(map(len, smaller)) < room
