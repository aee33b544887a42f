"""One series from 1970 to 2100, in Python, `edupop get` and the exports."""

import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
from edupop.interface.cli import main
from edupop.results.exports.job import write_package, write_wcde, write_workbook
from edupop.results.exports.plan import Selection
from edupop.stages.indicators.settings import IndicatorSettings
from edupop.stages.indicators.tabulation import stock_table
from excerpt import excerpt

YEARS = list(range(1970, 2101, 5))
MARKS = ["reconstructed"] * 8 + ["base"] + ["projected"] * 18


@pytest.fixture(scope="module")
def edition(wic2013):
    return edupop.load(wic2013.results)


def test_the_past_is_measured_as_a_projection_is(bundled):
    results = edupop.load(bundled.results).results
    people = results.read("projections/medium/population", year=[2010, 2050])
    durations, groups = results.read("schooling/durations"), results.areas.groups
    found = stock_table(people, durations, groups, IndicatorSettings(), results.catalog)
    built = results.read("indicators/medium", year=[2010, 2050])
    both = built.merge(found, on=["area", "year", "sex", "indicator"])
    assert len(both) == built["indicator"].isin(set(found["indicator"])).sum() > 0
    assert_allclose(both["value_x"], both["value_y"], atol=1e-9)


def test_without_the_reconstruction_the_series_starts_at_the_base(bundled):
    edition = edupop.load(bundled.results)
    assert list(edition.population("KEN", by="year")["status"]) == MARKS[8:]
    assert set(edition.indicators("tfr", "KEN")["status"]) == {"projected"}
    with pytest.raises(edupop.EdupopError, match="target `reconstruction`"):
        edition.population(year=2000)


@pytest.mark.mirror
def test_python_and_get(wic2013, edition, capsys):
    stored = wic2013.read("reconstruction/population").query("year == 2000")
    assert list(edition.population(year=2000)["population"]) == list(stored["population"])
    summed = edition.population("Africa (R10)", education="primary", by="year")
    measured = edition.indicators("population_primary", "R10").query("area == 'Africa (R10)'")
    for series in (summed, measured):
        assert (list(series["year"]), list(series["status"])) == (YEARS, MARKS)
    assert_allclose(summed["population"], measured["value"])

    assert main(["get", str(wic2013.results), "median_age", "--country", "Kenya"]) == 0
    assert "reconstructed 1970-2005; base 2010; projected 2015-2100" in capsys.readouterr().out


@pytest.mark.mirror
def test_the_exports(wic2013, edition, tmp_path):
    few = excerpt(wic2013, ("medium",))
    chosen = Selection(["KEN"], {"KEN": "Kenya"}, ["population", "population_by_age"])
    write_wcde(tmp_path, few, "medium", chosen)
    write_package(tmp_path, few, [True], chosen)
    write_workbook(tmp_path / "medium.xlsx", few, "medium", chosen=chosen)
    expected = edition.population("KEN", by="year")["population"]

    epop = pd.read_csv(tmp_path / "exports/wcde/medium/epop.csv")
    assert_allclose(1000 * epop.groupby("year")["epop"].sum(), expected)
    annual = pd.read_csv(tmp_path / "exports/datapackage/medium/indicators_annual.csv")
    annual = annual.query("sex == 'both'").set_index("year")
    assert_allclose(annual.loc[YEARS, "value"], expected)
    assert list(annual.loc[2009:2011, "status"]) == MARKS[7:10]
    book = openpyxl.load_workbook(tmp_path / "medium.xlsx")
    assert_allclose(list(book["Indicators"].values)[-1][5:], expected)
    assert ("reconstructed", "1970-2005") in {x[:2] for x in book["Sources and units"].values}
