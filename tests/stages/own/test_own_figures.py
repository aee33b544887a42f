"""All the figures here are made up."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.area_names import load_country_names
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.single_years import by_single_year, in_groups
from edupop.foundations.dimensions import AGES, EDUCATION, SEXES
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.tables import to_array
from edupop.stages.assumptions.fertility import fertility_tables
from edupop.stages.assumptions.migration import own_migration_table
from edupop.stages.assumptions.mortality import mortality_tables
from edupop.stages.own.census import census_table
from edupop.stages.own.figures import figure_frame, read_figures, require_persons
from edupop.stages.rates.derive import rate_tables
from scenario_runs import reader

NAMES = load_country_names(PROJECT, CATALOG.geography)
KEN, HEADER = CATALOG.geography.iso3.index("KEN"), "area,figure,year,sex,age,education,value\n"


@pytest.fixture
def read(tmp_path):
    def figures(*rows, header=HEADER):
        (path := tmp_path / "own.csv").write_text(header + "".join(f"KEN{x}\n" for x in rows))
        return figure_frame(read_figures({"own.csv": path}, NAMES, 2010))

    return figures


def by_level(figure, values, sex=""):
    return [f",{figure},,{sex},,{x},{y}" for x, y in zip(EDUCATION, values, strict=True)]


def test_the_manuals_table(tmp_path):
    text = (PROJECT / "docs/own-figures.md").read_text().split("```csv\n")[1].split("```")[0]
    (path := tmp_path / "own.csv").write_text(text)
    found = [(x.figure, x.year, x.value, x.method) for x in read_figures({"a": path}, NAMES, 2020)]
    assert found[2:] == [
        ("tfr", 2020, 3.4, "own"),
        ("tfr", 2050, 2.1, "own"),
        ("tfr", 2070, 0, "kept"),
        ("e0", 2020, 66.5, "own"),
        ("net_migration", 2020, -100_000, "own"),
    ]


def test_a_table_as_a_spreadsheet_saves_it(read):
    header = "Our plan\n\nArea;Figure;Year;Value;Note\n"
    found = read(
        ";TFR;2020;3,4;DHS", ";tfr;2023;3,2;", ";Net migration;2020-2025;-1 500;", header=header
    )
    assert list(found["value"]) == pytest.approx([3.3, -1500])


def test_a_workbooks_error_names_the_sheet(tmp_path):
    book = openpyxl.Workbook()
    for row in (["area", "figure", "year", "value"], ["KEN", "tfr", 2020, 34]):
        book.active.append(row)
    book.save(path := tmp_path / "own.xlsx")
    with pytest.raises(EdupopError, match="sheet 'Sheet', line 2, column 'value': tfr lies from"):
        read_figures({"own.xlsx": path}, NAMES, 2010)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([",tfrr,2020,,,,3"], "Did you mean 'tfr'"),
        ([",tfr,,,,,3"], "tfr needs its year"),
        ([",tfr,2005,,,,3"], "rates run from 2010"),
        ([",tfr,2020-2030,,,,3"], "not one of the periods"),
        ([",tfr,2020,,,primary,3"], "Use the figure tfr_by_education"),
        ([",tfr,2020,,,,3", ",tfr,2020,,,,4"], "line 3: this tfr is also in .*own.csv, line 2"),
        ([",e0,2020,,,,60", ",e0,2021,male,,,60"], "also given for both sexes"),
        ([",net_migration,2022,,,,100"], "use the figure net_migration_per_year"),
        ([",net_migration,2020,,,,-12.500"], "ambiguous"),
        ([",net_migration_per_year,2020,,,,250.000"], "'250.000' is ambiguous"),
        ([",tfr,2020,,,,3.4", ",population,2009,,,,250.000"], "'250.000' is ambiguous"),
        ([",population,2009,,05-Sep,,1"], "made a date of it"),
        ([",population,2009,,0-4,,"], "the number is missing"),
        (by_level("tfr_by_education", [5] * 6)[:5], "lacks post_secondary"),
    ],
)
def test_a_faulty_row(read, rows, expected):
    with pytest.raises(EdupopError, match=expected):
        read(*rows)


def census(bundled, figures, warn=pytest.fail):
    require_persons(figures, bundled.read("wpp/past_population"))
    table = census_table(figures, bundled.read, CATALOG, warn)
    return to_array(table, "population", {"sex": SEXES, "age": AGES})


def census_rows(people, year, width):
    ages = [f"{x}-{x + 4}" if width == 5 else x for x in range(0, 100, width)]
    return [
        f",population,{year},{sex},{age},,{count:.5f}"
        for sex, counts in zip(SEXES, people, strict=True)
        for age, count in zip([*ages, "100+"], counts, strict=True)
    ]


def test_a_census_of_the_base_year_is_kept(bundled, read):
    un = bundled.array("wpp/population", "population")[KEN, 1]
    people = un * np.random.default_rng(0).uniform(0.8, 1.1, un.shape)
    assert_allclose(census(bundled, read(*census_rows(people, 2010, 5))), people, atol=1e-4)
    alone = census(bundled, read(",population,2010,,,,36000000"))
    assert_allclose(alone, un * 36e6 / un.sum(), atol=1e-4)


def test_an_earlier_census_moves_along_cohorts(bundled, read):
    un = by_single_year(bundled.array("wpp/population", "population")[KEN, ..., None])[..., 0]
    then, expected = 0.9 * un[2], 0.9 * un[5]
    then[1, 28] *= 2
    expected[1, 31] *= 2
    found = census(bundled, read(*census_rows(then, 2007, 1)))
    assert_allclose(found[:, :-1], in_groups(expected)[:, :-1], rtol=1e-5)


def test_a_later_census_moves_back_and_ages_left_out_are_the_uns(bundled, read):
    un, warnings = bundled.array("wpp/population", "population")[KEN, 1], []
    found = census(bundled, read(",population,2015,male,25-29,,1000000"), warnings.append)
    assert np.argwhere(~np.isclose(found, un)).tolist() == [[1, 4]]
    assert 1.0 < found[1, 4] / 1e6 < 1.05  # those who died in between
    assert "leaves out some ages" in warnings[0]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([",population,2009,,,,38600"], "Give persons, not thousands"),
        ([",population,1999,,,,28000000"], "can take a census of 2005 to 2025"),
        ([",population,2009,male,,,19000000", ",population,2019,female,,,24000000"], "one census"),
        ([",population,2009,male,,,19000000", ",population,2009,,,,18000000"], "add up to 19,0"),
        ([f",population,2009,,{age},,5000000" for age in (0, 5, 10)], "Write 0-4"),
    ],
)
def test_a_faulty_census(bundled, read, rows, expected):
    with pytest.raises(EdupopError, match=expected):
        census(bundled, read(*rows))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            ["female,0-14,,9045", "female,15+,,11800000", "male,0-14,,9100", "male,15+,,11600000"],
            r"line 2 has 9,045 where the UN has [89],\d{3},\d{3}, line 4 has 9,100",
        ),
        ([",0-69,,39000000", ",70,,0.08"], "line 3 has 0.08 where"),
        ([",0-69,,39000000", "male,79,,15000000"], "line 3 has 15,000,000 where"),
    ],
)
def test_some_rows_in_another_unit_are_named(bundled, read, rows, expected):
    with pytest.raises(EdupopError, match=expected):
        census(bundled, read(*(f",population,2010,{row}" for row in rows)))


def with_figures(bundled, figures):
    return reader(bundled, {"own/figures": figures})


def test_fertility_and_mortality_are_met_joined_and_flagged(bundled, read, defaults):
    figures = read(",tfr,2020,,,,3", ",tfr,2030,,,,2", ",tfr,2050,,,,", ",e0,2020,,,,70")
    before, warnings = {x: bundled.read(x) for x in CATALOG.names("assumptions")}, []
    given = with_figures(bundled, figures), CATALOG
    after = fertility_tables(*given, defaults.fertility, None, {}, warnings.append)
    after |= mortality_tables(*given, (), None, warnings.append)

    def arrays(name, column):
        return (to_array(x[name], column, CATALOG[name].axes) for x in (before, after))

    usual, tfr = (5 * x.sum(axis=-1) for x in arrays("assumptions/fertility", "asfr"))
    usual[KEN, 2:9] = [3, 2.5, *np.linspace(2, usual[KEN, 8], 5)]
    assert_allclose(tfr, usual)
    flags = after["assumptions/fertility"].query("iso3 == 'KEN' and age == 20")["method"]
    assert list(flags[1:5]) == ["realigned", "own", "own_interpolated", "own"]
    usual, e0 = (life_table(x).e0 for x in arrays("assumptions/death_rates", "mx"))
    usual[KEN, 2] += 70 - usual[KEN, 2].mean()
    assert_allclose(e0, usual, atol=0.01)
    assert ["life expectancy of KEN ends at" in line for line in warnings] == [True, True]


def test_net_migration_is_met_and_the_world_still_balances(bundled, read):
    catalog = replace(CATALOG, models={"net_migration": "own"})
    figures = read(",net_migration,2020,,,,-900000", ",net_migration,2030,,,,500000")
    table = own_migration_table(with_figures(bundled, figures), catalog)
    net = to_array(table, "net_migration", catalog["rates/migration"].axes)
    assert_allclose(net[KEN, 2:5].sum(axis=(1, 2)), [-9e5, -2e5, 5e5])
    assert_allclose(net.sum(axis=0), 0, atol=1e-3)
    with pytest.raises(EdupopError, match="line 2: KEN cannot have -90,000,000 net migrants"):
        own_migration_table(with_figures(bundled, read(",net_migration,2020,,,,-9e7")), catalog)


def test_differentials_are_met_and_leave_the_national_figures(bundled, read, defaults):
    e15, children = [45, 46, 48, 50, 53, 55], [90, 80, 70, 60, 50, 30]
    rows = by_level("e15_by_education", e15, "male") + by_level(
        "child_mortality_by_education", children
    )
    figures = read(*rows, *by_level("tfr_by_education", [6, 5, 4, 4, 3, 2])[::-1])
    given = with_figures(bundled, figures), CATALOG
    ratios = fertility_tables(*given, defaults.fertility, None, {}, pytest.fail)
    kenya = ratios["assumptions/fertility_ratios"].query("iso3 == 'KEN' and period_start == 2010")
    assert_allclose(kenya["ratio"], np.divide([6, 5, 4, 4, 3, 2], 2), rtol=0.1)
    assert set(kenya["method"]) == {"own"}
    tables = rate_tables(*given, defaults.gompertz, defaults.mortality, "own")
    lives = (
        tables["rates/life_tables"]
        .query("period_start == 2030")
        .set_index(["iso3", "sex", "age"])
        .sort_index(kind="stable")
    )
    assert_allclose(np.diff(lives.loc[("KEN", "male", 15), "ex"]), np.diff(e15), atol=1e-3)
    for cell, gap in ((("KEN", "female", 15), 4), (("UGA", "male", 15), 6)):
        assert np.ptp(lives.loc[cell, "ex"]) == pytest.approx(gap, abs=1e-3)
    infants = lives.loc[("KEN", "female", 0), "mx"].to_numpy()
    assert_allclose(infants / infants[-1], np.divide(children, 30), rtol=0.02)
    name, axes = "rates/age_sex_projection", CATALOG["rates/age_sex_projection"].axes
    assert_allclose(*(to_array(x, "population", axes) for x in (tables[name], bundled.read(name))))
