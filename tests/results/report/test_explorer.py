"""The explorer's views, used as a reader would use them."""

import io
import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from selenium.webdriver import Keys

from browser import PHONE
from edupop.stages.indicators.definitions import INDICATORS, LEVEL_COLOURS, LEVEL_NAMES

SCHOOLING = "mean_years_schooling_25plus"
VIEWS = ("overview", "chart", "map", "table", "trust", "checks")


def indicator(built, name, scenario="medium", sex="both"):
    rows = built.read(f"indicators/{scenario}").query("indicator == @name and sex == @sex")
    return rows.astype({"area": str}).set_index(["area", "year"])["value"]


def save(kind):
    return f"[aria-label^='Save as {kind}']"


def test_a_choice_reaches_the_charts_and_the_downloads(bundled, browser):
    browser.visit(bundled)
    browser.search("kenya")
    browser.choose(scenario="Constant enrolment rates")
    browser.press("#year", Keys.ARROW_RIGHT)

    people = bundled.read("projections/cer/population").query("iso3 == 'KEN'")
    then = people.query("year == 2055")
    assert f"{then['population'].sum() / 1e6:.3g} million" in browser.text("#figures")
    bars = browser.each("#pyramid .mark-rect path", "[x.getAttribute('fill'), x.getBBox().width]")
    drawn = pd.DataFrame(bars).groupby(0)[1].sum()
    levels = then.groupby(then["education"].astype(str).map(LEVEL_COLOURS))["population"].sum()
    assert_allclose(drawn / drawn.sum(), levels / levels.sum(), rtol=2e-2, atol=1e-4)

    cell = ["year", "sex", "age", "education"]
    saved = browser.csv("#save-population").merge(people, on=cell)
    assert len(saved) == len(people) and set(saved["unit"]) == {"persons"}
    assert_allclose(saved["population_x"], saved["population_y"], rtol=1.1e-5, atol=0.51)
    saved = browser.csv(f"#pyramid {save('CSV')}").merge(then, on=cell)
    assert len(saved) == len(then)
    assert_allclose(saved["value"], saved["population"], rtol=1.1e-5, atol=0.51)

    saved, built = browser.csv("#save-indicators"), bundled.read("indicators/cer")
    both = saved.merge(built, on=["area", "year", "sex", "indicator"])
    assert len(both) == len(saved) == len(built.query("area == 'KEN'").dropna())
    rounding = both["unit"].eq("persons") * 0.5 + 2e-5
    assert (
        (both["value_x"] - both["value_y"]).abs() < 2e-5 * both["value_y"].abs() + rounding
    ).all()
    assert list(saved["unit"]) == [INDICATORS[x].unit for x in saved["indicator"]]


def test_the_search_knows_other_names(bundled, browser):
    browser.visit(bundled)
    expected = {
        "ivory coast": "CIV",
        "cote d’ivoire": "CIV",  # noqa: RUF001
        "Türkiye": "TUR",
        "eswatini": "SWZ",
        "burma": "MMR",
        "DR Congo": "COD",
        "congo": "COG",
        "south korea": "KOR",
        "UK": "GBR",
        "usa": "USA",
        "St. Lucia": "LCA",
        "Deutschland": "DEU",
        "niger": "NER",
        "south sudan": "SDN",  # which holds it in this edition
        "western afr": "Western Africa",
        "atlantis": None,
    }
    found = browser.run("return arguments[0].map((x) => search(x)[0]?.area.key)", list(expected))
    assert dict(zip(expected, found, strict=True)) == expected


def test_several_areas_or_scenarios_share_a_chart(bundled, browser):
    browser.visit(bundled, f"view=chart&area=KEN&indicator={SCHOOLING}&sex=female")
    names = browser.each("#chart .legend b")
    assert names == browser.each("#scenario option") and "Fast-track education" in names
    assert all(
        len(x) > len(name) + 20
        for x, name in zip(browser.each("#chart .legend li"), names, strict=True)
    )
    assert len(set(browser.each("#chart .mark-line path", "x.getAttribute('stroke')"))) == len(
        names
    )

    for text in ("ivory", "europe", "india"):
        browser.search(text)
    browser.click("[aria-label='Remove India']")
    assert len(browser.each("#chart .mark-line path")) == 3
    saved = browser.csv(f"#chart {save('CSV')}").set_index(["area", "year"])
    expected = indicator(bundled, SCHOOLING, sex="female").loc[["KEN", "CIV", "Europe"]]
    assert len(saved) == len(expected) and set(saved["unit"]) == {"years"}
    assert_allclose(saved["value"][expected.index], expected, rtol=2e-5)


def test_the_map_colours_every_country_by_its_value(bundled, browser):
    browser.visit(bundled, "view=map&indicator=tfr&year=2100")
    assert "no such figures for 2100, so this is 2095" in browser.text("#map")
    browser.go("view=map&indicator=tfr&year=2010")
    tfr = indicator(bundled, "tfr").xs(2010, level="year")
    saved = browser.csv(f"#map {save('CSV')}").set_index("area")["value"]
    assert len(saved) == 195
    assert_allclose(saved, tfr[saved.index], rtol=2e-5)

    browser.press("#map .chart", "braz")
    assert browser.text("#tip").startswith("Brazil")
    assert f"{tfr['BRA']:.2f}" in browser.text("#tip")
    under = browser.run(
        "const {x, y} = document.querySelector('.cursor').getBoundingClientRect();"
        "return document.elementFromPoint(x + 7, y + 7).getAttribute('fill')"
    )
    classes = dict(
        browser.each(
            "#map .legend li", "[x.querySelector('rect').getAttribute('fill'), x.textContent]"
        )
    )
    limits = [float(x) for x in re.findall(r"[\d.]+", classes[under])]
    assert limits[0] <= tfr["BRA"] < limits[1] if len(limits) == 2 else tfr["BRA"] < limits[0]
    browser.point("#map .cursor")
    assert browser.text("#tip").startswith("Brazil")
    browser.press("#map .chart", Keys.ENTER)
    assert browser.text("#chart h3") == "Total fertility rate: Brazil"


def test_the_table_sorts_all_countries(bundled, browser):
    browser.visit(bundled, "view=table&indicator=median_age")
    assert browser.each("#table td a")[:2] == ["World", "Afghanistan"]
    ages = indicator(bundled, "median_age").xs(2050, level="year")
    for descending in (True, False):
        browser.click("#sort-last")
        order = browser.each("#table td a", "new URLSearchParams(x.hash).get('area')")[1:]
        assert len(order) == 195
        assert_allclose(ages[order], sorted(ages[order], reverse=descending), rtol=2e-5)
    assert browser.run("return document.activeElement.id") == "sort-last"
    assert browser.each("#table td:nth-child(3)")[0] == f"{ages['World']:.1f}"


@pytest.mark.parametrize(
    ("address", "figure", "expected"),
    [
        ("area=KEN", "#pyramid", ["in 2050: Kenya", "Persons", "Medium", *LEVEL_NAMES.values()]),
        ("view=map&indicator=e0", "#map", ["at birth, 2050", "Years", "No data", "Natural Earth"]),
    ],
)
def test_a_saved_picture_stands_alone(bundled, browser, address, figure, expected):
    browser.visit(bundled, address)
    picture = ElementTree.fromstring(browser.saved(f"{figure} {save('SVG')}"))
    text = " ".join(x.text or "" for x in picture.findall(".//{*}text"))
    assert [x for x in (*expected, "Source: edupop", "edition bundled") if x not in text] == []
    image = Image.open(io.BytesIO(browser.saved(f"{figure} {save('PNG')}"))).convert("RGB")
    assert image.size == tuple(2 * int(picture.get(x)) for x in ("width", "height"))
    counts = {colour: count for count, colour in image.getcolors(10**6)}
    drawn = [x for colour, x in counts.items() if max(colour) - min(colour) > 40]
    assert sum(drawn) > 0.05 * image.width * image.height


def test_printing_without_backgrounds_keeps_the_legends(bundled, browser):
    browser.visit(bundled, "area=KEN")
    browser.command("Emulation.setEmulatedMedia", {"media": "print"})
    fills = browser.each("#pyramid .legend rect", "x.checkVisibility() && x.getAttribute('fill')")
    tools = browser.each(".tools", "x.checkVisibility()")
    browser.command("Emulation.setEmulatedMedia", {"media": ""})
    assert fills == list(LEVEL_COLOURS.values()) and not any(tools)


def test_back_and_forward_step_through_views_and_an_address_restores_one(bundled, browser):
    browser.visit(bundled, "view=chart")
    seen = [browser.text("main")]
    for step in (
        lambda: browser.search("peru"),
        lambda: browser.choose(indicator="Median age"),
        lambda: browser.choose(sex="Men"),
        lambda: browser.click("#lines-scenarios"),
        lambda: browser.click("nav a[href*='view=table']"),
        lambda: browser.click("#sort-change"),
    ):
        step()
        assert browser.text("main") not in seen
        seen.append(browser.text("main"))
    for move, expected in (("back", seen[-2::-1]), ("forward", seen[1:])):
        for text in expected:
            getattr(browser.driver, move)()
            browser.settle()
            assert browser.text("main") == text
    browser.driver.refresh()
    browser.settle()
    assert browser.text("main") == seen[-1]


def test_what_an_address_asks_for_in_vain_gets_a_notice(bundled, browser):
    unknown = {"area": "Atlantis", "scenario": "ssp9", "year": "2051", "indicator": "<b>gdp"}
    unknown |= {"view": "globe", "sex": "x", "compare": "Mu", "constructor": "1"}
    browser.visit(bundled, "&".join(map("=".join, unknown.items())))
    notices = browser.each("#notice p")
    for notice, (key, value) in zip(notices, unknown.items(), strict=True):
        assert f"“{key if key == 'constructor' else value}”" in notice
    assert notices[0].endswith("It shows World instead.") and browser.text("#heading") == "World"
    browser.go("area=ken&scenario=CER&compare=Peru&indicator=tfr&sex=female")
    assert browser.text("#notice") == "" and browser.state()["compare"] == ["PER"]


def test_a_tooltip_never_outlives_its_figures(bundled, browser):
    people = indicator(bundled, "population")
    for area in ("KEN", "PER"):
        browser.visit(bundled, f"area={area}")
        assert browser.text("#tip") == ""
        browser.point("#over-time svg", 0.99)
        assert f"{people[area, 2100] / 1e6:.4g} million" in browser.text("#tip")


def test_the_keyboard_reaches_every_value_of_a_chart(bundled, browser):
    browser.visit(bundled, "view=chart&area=KEN&lines=areas&indicator=e0")
    browser.press("#lines-scenarios", Keys.TAB)
    for year, value in indicator(bundled, "e0")["KEN"].items():
        assert browser.text("#tip").split()[-2:] == ["Kenya", f"{value:.1f}"]
        assert browser.text("#tip").startswith(str(year))
        browser.driver.switch_to.active_element.send_keys(Keys.ARROW_RIGHT)
    browser.press("#chart .chart", Keys.ESCAPE)
    assert browser.text("#tip") == ""


def test_a_tap_shows_values_that_stay_on_a_phones_screen(bundled, browser):
    browser.visit(bundled, "area=KEN", PHONE)
    browser.point("#pyramid svg", 0.8, 0.9, touch=True)
    assert browser.text("#tip").startswith("Women aged")
    box = browser.run("return byId('tip').getBoundingClientRect()")
    assert box["left"] >= 0 and box["right"] <= PHONE
    browser.point("#pyramid h3", touch=True)
    assert browser.text("#tip") == ""
    browser.click("#pyramid [aria-label^='Values']")
    browser.click("#pyramid .table > button")
    assert len(browser.each("#pyramid tbody tr")) == 2 * 21


@pytest.mark.parametrize("width", [PHONE, 1280])
def test_every_view_fits_the_screen_and_passes_axe(bundled, browser, width):
    for view in VIEWS:
        area = "Oceania" if view == "table" else "MYT"
        browser.visit(bundled, f"view={view}&area={area}&compare=KEN&sex=none", width)
        browser.each("summary, #fertility [aria-label^='Values']", "x.click()")
        if width == PHONE or view in ("chart", "trust"):  # the others have the same markup
            assert browser.violations() == [], view
        spare = browser.each("html, .table", "x.scrollWidth - x.clientWidth")
        assert max(spare) <= 1, view
        labels = browser.each("h2, h3, th, td, option, .legend li, .panels p")
        assert [x for x in labels if re.fullmatch(r"[a-z0-9]+(_[a-z0-9]+)+", x)] == [], view
    browser.find("#area").click()
    assert browser.violations() == []
    browser.press("#area", Keys.ESCAPE)
