"""Each format is read back, and set against the tables that it was made from."""

import csv

import frictionless
import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from building import build, succeeded
from edupop.foundations.files.rda import read_data_frame
from edupop.results.exports.job import (
    citations,
    write_iamc,
    write_package,
    write_wcde,
    write_workbook,
)
from edupop.results.exports.plan import (
    DESCRIPTOR,
    PACKAGE,
    YEARS,
    ExportSettings,
    Selection,
    iamc_file,
    text_files,
    wcde_file,
)
from excerpt import AWKWARD, excerpt
from small_edition import small_folder

CELL = ["iso3", "year", "sex", "age", "education"]


@pytest.fixture(scope="module")
def few(bundled):
    return excerpt(bundled)


@pytest.fixture(scope="module")
def people(few):
    return few.read("projections/cer/population").astype({"sex": str, "education": str})


@pytest.fixture(scope="module")
def indicator(few):
    values = few.read("indicators/cer").query("area == 'KEN'")
    values = values.set_index(["indicator", "sex", "year"])["value"].sort_index()
    return lambda name, sex="both": values[name, sex].to_numpy()


@pytest.fixture(scope="module")
def folder(few, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    for scenario in few.catalog.scenarios:
        write_wcde(folder, few, scenario)
    write_iamc(folder / "exports/iamc.csv", few, annual=False)
    write_iamc(folder / "exports/iamc_annual.csv", few, annual=True)
    for annual in (False, True):
        write_iamc(folder / iamc_file(annual, common=True), few, annual, common=True)
    write_package(folder, few, (False, True))
    return folder


def assert_same(found, expected, keys, value, **tolerance):
    both = found.merge(expected, on=keys, validate="one_to_one")
    assert len(both) == len(found) == len(expected)
    assert_allclose(both[f"{value}_x"], both[f"{value}_y"], **tolerance)


def test_the_plan_names_the_files_that_are_written(few, folder):
    written = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    assert written | {YEARS} == set(text_files(ExportSettings(annual=True), few.catalog.scenarios))


def test_the_workbook(few, people, tmp_path):
    path, again = tmp_path / "cer.xlsx", tmp_path / "again.xlsx"
    for each in (path, again):
        write_workbook(each, few, "cer", row_limit=600)
    assert path.read_bytes() == again.read_bytes()
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == [
        "Sources and units",
        "Indicators",
        "Indicators 2",
        "Population",
        "Population 2",
    ]
    assert max(sheet.max_row for sheet in book) == 600

    def long(title, value):
        sheets = [list(sheet.values) for sheet in book if sheet.title.startswith(title)]
        table = pd.concat(pd.DataFrame(rows[1:], columns=rows[0]) for rows in sheets)
        rows = table.melt([x for x in table if not x.isdigit()], var_name="year", value_name=value)
        return rows.dropna().astype({"year": int, value: float})

    assert_same(long("Population", "population"), people, CELL, "population", rtol=1e-11)
    keys, expected = ["area", "year", "sex", "indicator"], few.read("indicators/cer")
    assert_same(long("Indicators", "value"), expected, keys, "value", rtol=1e-11)

    sheet = book["Population"]
    assert (sheet["B2"].value, sheet["G2"].number_format) == (few.names[sheet["A2"].value], "#,##0")
    assert sheet["A1"].font.bold
    assert sheet.freeze_panes == "C2"
    about = {cell.value for row in book["Sources and units"] for cell in row}
    assert {AWKWARD, citations(few)[0][1], "children per woman"} <= about
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_wcde(few, folder, people, indicator):
    epop = pd.read_csv(folder / wcde_file("cer", "epop"))
    assert list(epop) == [
        "scenario",
        "name",
        "country_code",
        "age",
        "sex",
        "education",
        "year",
        "epop",
    ]
    found = epop.assign(
        iso3=epop["country_code"].map({384: "CIV", 344: "HKG", 404: "KEN"}),
        age=epop["age"].str.extract(r"(\d+)")[0].astype(int),
        sex=epop["sex"].str.lower(),
        education=epop["education"].str.lower().str.replace(" ", "_"),
        population=1000 * epop["epop"],
    )
    assert_same(found, people, CELL, "population", rtol=1e-12)

    def kenya(code):
        return pd.read_csv(folder / wcde_file("cer", code)).query("name == 'Kenya'")

    etfr = kenya("etfr")
    assert list(etfr) == ["scenario", "name", "country_code", "education", "period", "etfr"]
    assert list(etfr["period"])[:2] == ["2010-2015", "2015-2020"]
    assert_allclose(
        etfr.query("education == 'Post Secondary'")["etfr"], indicator("tfr_post_secondary")
    )
    assert_allclose(kenya("e0").query("sex == 'Male'")["e0"], indicator("e0", "male"))
    ryl15 = kenya("ryl15").query("sex == 'Male'")  # wcde's own files are by period and sex
    assert ryl15[["year", "period"]].iloc[-1].tolist() == [2095, "2095-2100"]
    at_dates = indicator("old_age_threshold", "male")
    assert_allclose(ryl15["ryl15"].iloc[[0, -1]], at_dates[[0, -1]])  # which adjoin one period
    years = kenya("bmys").query("sex == 'Both' and age == '25+'")["bmys"]
    assert_allclose(years, indicator("mean_years_schooling_25plus"))


@pytest.mark.mirror
def test_wcde_has_the_columns_and_labels_of_the_packages_own_data(folder, mirror):
    theirs = read_data_frame(next(mirror.rglob("past_epop.rda")), "past_epop")
    ours = pd.read_csv(folder / wcde_file("cer", "epop"))
    assert set(ours) == {"scenario", *theirs}
    for column in ("country_code", "age", "sex", "education"):
        assert set(ours[column]) <= set(theirs[column])


def test_iamc(folder, people, indicator):
    table = pd.read_csv(folder / "exports/iamc.csv")
    assert list(table)[:6] == ["Model", "Scenario", "Region", "Variable", "Unit", "2010"]
    assert not table.duplicated(["Scenario", "Region", "Variable"]).any()
    assert set(table["Scenario"]) == {"medium", "cer"}
    assert f"'{AWKWARD}" in set(table["Region"])
    rows = table.query("Scenario == 'cer'").set_index(["Region", "Variable"]).loc[:, "2010":]
    kenya = rows.loc["KEN"]
    assert_allclose(
        1e6 * rows.loc["World", "Population"], people.groupby("year")["population"].sum()
    )
    cell = people.query("iso3 == 'KEN' and sex == 'male' and age == 30 and education == 'primary'")
    assert_allclose(
        1e6 * kenya.loc["Population|Male|Age 30-34|Primary"], cell["population"], atol=1e-3
    )
    parts = kenya[kenya.index.str.startswith("Population|")]
    sums = parts.groupby(parts.index.str.rsplit("|", n=1).str[0]).sum()
    assert_allclose(sums, kenya.loc[sums.index], atol=1e-7)
    levels = kenya[kenya.index.str.fullmatch(r"Population by Education\|[^|]*")]
    assert_allclose(levels.sum(), kenya.loc["Population"], atol=1e-7)
    women = kenya.loc["Population by Education|Primary|Female"]
    assert_allclose(1e6 * women, indicator("population_primary", "female"), atol=1e-3)
    assert_allclose(5e6 * kenya.loc["Births"], [*indicator("births"), np.nan])

    annual = pd.read_csv(folder / "exports/iamc_annual.csv").query(
        "Scenario == 'cer' and Region == 'KEN'"
    )
    annual = annual.set_index("Variable")
    dated = kenya.dropna()
    assert_allclose(annual.loc[dated.index, list(kenya)], dated)
    assert not annual.isna().any(axis=None)
    assert (annual.loc["Total Fertility Rate", "2010":"2050"].diff().iloc[1:] < 0).all()
    assert annual.loc["Population", "2012"] == pytest.approx(
        kenya.loc["Population", :"2015"] @ [0.6, 0.4]
    )
    assert annual.loc["Births", "2095":"2099"].sum() == pytest.approx(indicator("births")[-1] / 1e6)


def test_mean_years_by_age_give_those_of_all_adults(few, tmp_path, indicator):
    write_iamc(path := tmp_path / "a.csv", few, False, Selection(["KEN"]), common=True)
    rows = pd.read_csv(path).query("Scenario == 'cer'").set_index("Variable").loc[:, "2010":]
    years = rows[rows.index.str.startswith("Mean Years of Education|Female")]
    women = rows.loc[years.index.str.replace("Mean Years of Education", "Population")]
    mean = np.average(years, axis=0, weights=women)
    assert_allclose(mean, indicator("mean_years_schooling_15plus", "female"), rtol=1e-7)


def test_the_data_package(few, folder, people, indicator):
    package = frictionless.Package(str(folder / DESCRIPTOR))
    assert package.sources
    for name in ("areas", "units", "cer-population", "cer-indicators"):
        report = package.get_resource(name).validate()
        assert report.valid, report.flatten(["message"])[:3]
    assert package.get_resource("cer-indicators_annual").validate(limit_rows=500).valid

    def read(name):
        return pd.read_csv(folder / PACKAGE / package.get_resource(name).path)

    assert_same(read("cer-population"), people, CELL, "population", rtol=1e-13)
    found = read("cer-indicators").replace({"area": {f"'{AWKWARD}": AWKWARD}})
    assert_same(found, few.read("indicators/cer"), list(found)[:4], "value", rtol=1e-13)
    annual = read("cer-population_annual")
    assert_same(annual[~annual["interpolated"]], people, CELL, "population", rtol=1e-13)
    totals = annual.query("iso3 == 'KEN'").groupby("year")["population"].sum()
    assert_allclose(
        totals, np.interp(range(2010, 2101), range(2010, 2101, 5), indicator("population"))
    )
    tfr = read("cer-indicators_annual").query("area == 'KEN' and indicator == 'tfr'")
    assert_allclose(tfr.groupby(tfr["year"] // 5)["value"].mean()[:-1], indicator("tfr"))
    assert tfr["year"].max() == 2100


def test_no_csv_cell_is_a_formula(folder):
    for path in [folder / "exports/iamc.csv", folder / PACKAGE / "areas.csv"]:
        with path.open(encoding="utf-8") as stream:
            assert not [x for row in csv.reader(stream) for x in row if x.startswith("=")]


def test_the_target(tmp_path):
    chosen = "exports: {formats: [Excel, iamc], areas: [World, KEN], scenarios: cer}"
    (small_folder(tmp_path) / "mine.yaml").write_text(chosen)
    succeeded(build(tmp_path, "--target=exports", "--config", tmp_path / "mine.yaml"))
    exports = tmp_path / "results/bundled/exports"
    assert {path.name for path in exports.rglob("*.*")} == {"iamc.csv", "years.csv", "cer.xlsx"}
    people = pd.read_parquet(tmp_path / "results/bundled/projections/cer/population.parquet")
    rows = pd.read_csv(exports / "iamc.csv").query("Region == 'World' and Variable == 'Population'")
    assert 1e6 * rows["2100"].item() == pytest.approx(
        people.query("year == 2100")["population"].sum()
    )
