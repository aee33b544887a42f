import io

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
from edupop.interface.cli import main
from edupop.results.exports.job import write_single_years
from edupop.results.exports.plan import Selection


@pytest.fixture(scope="module")
def edition(bundled):
    return edupop.load(bundled.results)


def test_single_ages_add_up_to_the_groups_of_any_scenario(edition):
    chosen = {"country": ["KEN", "QAT"], "scenario": "fast_track"}
    single, groups = edition.population(**chosen, single_ages=True), edition.population(**chosen)
    assert single["interpolated"].all()
    keys = ["iso3", "year", "sex", "age", "education"]
    sums = (
        single.assign(age=single["age"] // 5 * 5).groupby(keys, observed=True)["population"].sum()
    )
    expected = groups.set_index(keys)["population"]
    assert_allclose(sums[expected.index], expected, rtol=1e-9, atol=1e-6)


def test_a_region_in_single_years_is_the_sum_of_its_countries(edition):
    whole = edition.population("Eastern Africa", year=[2030, 2031], by="year")
    parts = edition.population("Eastern Africa", year=[2030, 2031], by=["year", "iso3"])
    assert list(whole["interpolated"]) == [False, True]
    assert_allclose(whole["population"], parts.groupby("year")["population"].sum())
    at_date = edition.indicators("population", "Eastern Africa", year=2030)["value"].item()
    assert whole["population"][0] == pytest.approx(at_date)


def test_get_and_the_export_agree(edition, bundled, tmp_path, capsys):
    get = ["get", str(bundled.results), "population", "--country=KEN", "--year=2027", "--csv"]
    assert main([*get, "--age", "6-11", "65+"]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out)).set_index("age")["value"]
    chosen = Selection(["KEN"], {"KEN": "Kenya"}, years=["2026-2028"])
    write_single_years(path := tmp_path / "single.csv", edition.results, "medium", chosen)
    table = pd.read_csv(path)
    assert list(table) == ["iso3", "sex", "age", "education", "2026", "2027", "2028"]
    by_age = table.groupby("age")["2027"].sum()
    assert_allclose(printed, [by_age.loc[6:11].sum(), by_age.loc[65:].sum()], atol=0.5)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("population --age 7", "--single-ages"),
        ("population --age 11-6", "no span of ages"),
        ("population --age 6-11 15", "not both at once"),
        ("population --age 101 --single-ages", "There is no age '101'"),
        ("population --year 2101", "There is no year '2101'"),
        ("tfr --annual", "Only population"),
    ],
)
def test_a_wrong_age_or_year(bundled, capsys, options, expected):
    assert main(["get", str(bundled.results), *options.split(), "--country=KEN"]) == 1
    assert expected in capsys.readouterr().err


def test_life_expectancy_at_birth_is_that_of_each_levels_life_table(edition):
    tables = edition.rates("life_tables", "KEN", period_start=2030, sex="female", age=0)
    names = [f"e0_{level}" for level in tables["education"]]
    found = edition.indicators(names, "KEN", year=2030, sex="female")["value"]
    assert found.is_monotonic_increasing
    assert_allclose(found, tables["ex"], atol=0.05)
