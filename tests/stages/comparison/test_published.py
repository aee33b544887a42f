"""wic2013 against the Wittgenstein Centre's published results."""

import json

import numpy as np
import pandas as pd
import pytest

from building import CATALOG
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.folders import PROJECT
from edupop.stages.comparison.published import dissimilarity, relative_gap
from edupop.stages.comparison.tables import SCHOOLING, SHARES, TOTALS
from packed import packs, unpacked
from scenario_runs import AT_30

pytestmark = pytest.mark.mirror


def test_the_comparison_holds_the_projection_and_the_published_series(wic2013):
    world = wic2013.read("comparison/population").query("area == 'World'").set_index("year")
    ours = wic2013.read("projections/medium/population").groupby("year")["population"].sum()
    assert list(world["edupop"]) == pytest.approx(list(ours))
    assert list((world["published"][[2050, 2070, 2100]] / 1e6).round()) == [9140, 9397, 8948]
    assert ours.idxmax() == 2070


def test_the_world_in_every_year_and_the_continents_in_2100(wic2013):
    rows = wic2013.read("comparison/population")
    for where, count, target in (("area == 'World'", 19, 0.003), ("year == 2100", 7, 0.04)):
        own = rows.query(where)
        assert len(own) == count
        assert list(own["edupop"]) == pytest.approx(list(own["published"]), rel=target)


def test_countries_in_2100(wic2013):
    gaps = relative_gap(wic2013.read(TOTALS))["medium", 2100]
    assert set(CATALOG.geography.iso3) - set(gaps.index) == {"ESH"}
    assert (np.quantile(gaps.abs(), [0.5, 0.9, 1]) <= [0.015, 0.07, 0.4]).all()


def test_the_base_at_15_plus(wic2013):
    gaps = dissimilarity(wic2013.read(SHARES))["15+", 2010]
    assert len(gaps) > 2 * 160
    assert (gaps.quantile([0.5, 0.9]) <= [0.047, 0.11]).all()


def test_attainment_at_30_seldom_falls(wic2013):
    people = wic2013.array("projections/medium/population", "population")
    change = np.diff(at_least(shares_of(people[..., AT_30, 1:])), axis=1)
    assert (change < -0.05).any(axis=(1, 2, 3)).sum() <= 6


def test_a_countrys_rows_are_the_files_and_the_projections(wic2013, mirror):
    def published(name):
        (path,) = mirror.rglob(f"*--{name}--*.csv")
        return pd.read_csv(path).query("country == 'ken' and year == 2050")[name].item()

    def stored(name, where):
        rows = wic2013.read(name).query(f"iso3 == 'KEN' and year == 2050 and {where}")
        return rows[["edupop", "published"]].squeeze().tolist()

    kenya = wic2013.read("projections/medium/population").query("iso3 == 'KEN' and year == 2050")
    totals = pd.read_csv(next(mirror.rglob("pop_size.csv")), skiprows=8)
    total = totals.query("ISOCode == 404 and Year == 2050 and Scenario == 'SSP2'")["Population"]
    expected = [kenya["population"].sum(), 1000 * total.item()]
    assert stored(TOTALS, "scenario == 'medium'") == pytest.approx(expected)

    women = kenya.query("sex == 'female' and 40 <= age <= 60").groupby("education")["population"]
    expected = [women.sum()["primary"] / women.sum().sum(), published("prj_att_4064_1_fe")]
    found = stored(SHARES, "sex == 'female' and ages == '40-64' and education == 'primary'")
    assert found == pytest.approx(expected)
    assert stored(SCHOOLING, "sex == 'male'")[1] == published("prj_mys_25up_ma")


def test_the_report_plots_every_country(wic2013):
    page = unpacked((wic2013.results / "report/index.html").read_text(encoding="utf-8"))
    title = '"title":"Each country\'s gap in population in 2100, medium"'
    start = page.index(f'{{"kind":"scatter",{title}')
    ((_, number),) = json.JSONDecoder().raw_decode(page, start)[0]["areas"]
    ((_, points),) = json.loads(packs(page)[number])
    gaps = 100 * relative_gap(wic2013.read(TOTALS))["medium", 2100]
    plotted = dict(zip(points["iso3"], points["y"], strict=True))
    assert plotted == pytest.approx(gaps.to_dict(), rel=1e-4)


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
