"""wic2013 against the Wittgenstein Centre's published results."""

import pandas as pd
import pytest

import write_comparison
from building import CATALOG
from edupop.foundations.config.folders import PROJECT

pytestmark = pytest.mark.mirror


def test_the_comparison_holds_the_projection_and_the_published_series(wic2013):
    world = wic2013.read("comparison/population").query("area == 'World'").set_index("year")
    ours = wic2013.read("projections/medium/population").groupby("year")["population"].sum()
    assert list(world["edupop"]) == pytest.approx(list(ours))
    assert list((world["published"][[2050, 2070, 2100]] / 1e6).round()) == [9140, 9397, 8948]
    assert ours.idxmax() == 2070


@pytest.mark.parametrize(
    ("area", "tolerance"), [("World", 0.005), ("Africa", 0.02), ("Asia", 0.02)]
)
def test_population_in_every_year(wic2013, area, tolerance):
    rows = wic2013.read("comparison/population").query("area == @area")
    assert len(rows) == 19
    assert list(rows["edupop"]) == pytest.approx(list(rows["published"]), rel=tolerance)


def test_world_shares_of_each_level(wic2013):
    rows = wic2013.read("comparison/attainment").query("year in (2010, 2030, 2060, 2100)")
    assert len(rows) == 24
    assert list(rows["edupop"]) == pytest.approx(list(rows["published"]), abs=0.025)


@pytest.mark.parametrize("period", [2010, 2055])
def test_tables_8_and_9(wic2013, period):
    """Computed from the files themselves, and only then set beside the comparison tables."""
    iso3 = {country.m49: country.iso3 for country in CATALOG.geography.countries}
    levels = dict(zip("123456", CATALOG["rates/asfr"].axes["education"], strict=True))
    keys = ["iso3", "education"]
    asfr = wic2013.read("rates/asfr").query("period_start == @period")
    men = wic2013.read("rates/life_tables").query(
        "period_start == @period and sex == 'male' and age == 60"
    )
    for file, name, ours, tolerance in (
        ("table8_tfr_by_education", "tfr", 5 * asfr.groupby(keys)["asfr"].sum(), 0.05),
        ("table9_survival_60_64", "survival", men.set_index(keys)["survival_ratio"], 0.005),
    ):
        printed = pd.read_csv(PROJECT / f"raw/kc2013/{file}.csv").query("period_start == @period")
        printed.index = [
            printed["m49"].map(iso3).rename("iso3"),
            printed["education"].str[1].map(levels),
        ]
        error = (printed.iloc[:, 3] - ours.reindex(printed.index)).abs().dropna()
        assert len(error) > 990
        assert error.median() <= tolerance
        stored = wic2013.read(f"comparison/{name}").query("period_start == @period")
        assert (stored["edupop"] - stored["published"]).abs().median() == pytest.approx(
            error.median()
        )


def test_the_page_in_the_docs_is_current(wic2013):
    page = write_comparison.PAGE.read_text(encoding="utf-8")
    assert page == write_comparison.updated_page(wic2013.results), "run tools/write_comparison.py"
