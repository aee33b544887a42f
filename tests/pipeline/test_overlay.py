"""The one reader of a user's figures, and laying them over a series. All figures are made up."""

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from edupop.foundations.area_names import AreaNames, load_country_names, regions
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.overlay import MOST_ROWS, Kind, lay_over, read_entries
from edupop.pipeline.tables import to_array
from edupop.stages.assumptions.mortality import mortality_tables
from edupop.stages.own.figures import KINDS, figure_frame, read_figures
from edupop.stages.project.mortality import MediumMortality, scenario_mortality
from edupop.stages.project.scenario_file import ScenarioLoader
from synthetic_wpp import read_edition, write_r_package

YEARS = range(2020, 2060, 5)
COUNT = {"count": Kind(0, 1e9, ("year",), ("age",), counts_people=True)}
# The header and a row's start in each layout, and how it is read. Age and value follow.
LAYOUTS = {
    "own figures": ("area,figure,year,age,value", "KEN,population,2020", (KINDS,)),
    "scenario": ("area,year,age,value", "KEN,2020", (COUNT,)),
    "patch": ("iso3,year,age,count", "KEN,2020", (COUNT, {"area": "iso3", "value": "count"})),
}


@pytest.fixture(params=LAYOUTS)
def read(request, tmp_path):
    header, start, arguments = LAYOUTS[request.param]

    def entries(*rows, further=""):
        lines = [header + further, *(f"{start},{row}" for row in rows)]
        (tmp_path / "mine.csv").write_text("\n".join(lines))
        return read_entries(tmp_path / "mine.csv", *arguments)

    return entries


def test_figures_are_joined_by_straight_lines_and_nan_keeps_the_series():
    figures = np.array([[4, 2, np.nan, np.nan]])
    (path,), (is_new,) = lay_over(np.arange(8.0)[None], YEARS, figures, [2025, 2035, 2045, 2055])
    assert_allclose(path, [0, 4, 3, 2, 3.5, 5, 6, 7])
    assert_array_equal(np.flatnonzero(is_new), [1, 2, 3, 4])


def test_dates_may_lie_between_the_years_and_beyond_them():
    (path,), _ = lay_over(np.zeros((1, 8)), YEARS, np.array([[1.0, 21, 21]]), [2012, 2032, 2105])
    assert_allclose(path, [9, 14, 19, 21, 21, 21, 21, 21])


@pytest.mark.parametrize("heading", ["remarks", "Notes (internal)", "Data source", "Bemerkung"])
def test_a_column_of_notes_is_not_read(read, heading):
    (entry,) = read('20,1500.5,"about 1,5 thousand"', further=f",{heading}")
    assert entry.value == 1500.5


@pytest.mark.parametrize("age", ["2.0E+01", "2e1", "20.0", '"20,00"'])
def test_an_age_that_is_written_as_a_decimal(read, age):
    assert read(f"{age},7")[0].age == "20"


@pytest.mark.parametrize("count", ["250.000", "250.500", '"250,000"'])
def test_a_count_with_a_mark_for_thousands_is_refused(read, count):
    with pytest.raises(EdupopError, match=r"line 2.*is ambiguous"):
        read(f"20,{count}")


def test_other_counts_may_settle_what_the_mark_means(read):
    assert read("20,250.000", "21,1.250.000")[0].value == 250_000
    assert read("20,250.000", "21,1250.125")[0].value == 250


def test_a_table_past_the_limit_is_refused(read):
    with pytest.raises(EdupopError, match="100,001 rows, over 100,000"):
        read(*["20,7"] * (MOST_ROWS + 1))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Each row gives the area, the year and the value."])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("header", "missing"),
    [
        (["Country", "figure", "year", "TFR"], "area, value"),
        (["Country", "Indicator", "Period", "Estimate"], "area, value, figure"),
    ],
)
def test_a_sheet_with_renamed_headings_is_not_taken_for_notes(tmp_path, header, missing):
    sound = [["area", "figure", "year", "value"], ["KEN", "e0", 2020, 66]]
    path = workbook(tmp_path / "own.xlsx", Mortality=sound)
    assert [x.line for x in read_entries(path, KINDS)] == ["sheet 'Mortality', row 2"]
    workbook(path, Mortality=sound, Fertility=[header, ["KEN", "tfr", 2020, 4]])
    with pytest.raises(EdupopError, match=f"sheet 'Fertility'.*Not found: {missing}"):
        read_entries(path, KINDS)


def test_a_scenarios_sheet_with_a_renamed_heading_is_refused(tmp_path):
    sheets = {x: [[x, "year", "value"], ["KEN", 2020, 7]] for x in ("area", "Country")}
    with pytest.raises(EdupopError, match=r"sheet 'Country'.*Not found: area"):
        read_entries(workbook(tmp_path / "path.xlsx", **sheets), COUNT)


@pytest.mark.parametrize("gain", [-8, 1.5, 12])
def test_a_life_expectancy_gives_one_life_table_however_it_is_given(tmp_path, gain):
    folder = write_r_package(tmp_path / "raw/wpp/2026")
    revision, catalog = read_edition(tmp_path)
    kenya, period, men = cell = catalog.geography.iso3.index("KEN"), catalog.periods.index(2040), 1
    un_mx, names = revision.death_rates.values, load_country_names(PROJECT, catalog.geography)
    usual = life_table(un_mx[:, 1:])
    e0 = round(usual.e0[cell] + gain, 4)

    (folder / "patches").mkdir()
    (folder / "patches/e0.csv").write_text(f"iso3,period_start,sex,e0\nKEN,2040,male,{e0}")
    patched = read_edition(tmp_path)[0].death_rates.values[kenya, 1 + period, men]
    assert life_table(patched).e0 == pytest.approx(e0)

    (own := tmp_path / "own.csv").write_text(f"area,figure,year,sex,value\nKEN,e0,2040,male,{e0}")
    figures = figure_frame(read_figures({"own.csv": own}, names, catalog.base_year))
    tables, name = revision.tables(catalog) | {"own/figures": figures}, "assumptions/death_rates"
    assumed = mortality_tables(tables.__getitem__, catalog, (), None, lambda line: None)[name]
    assert_allclose(to_array(assumed, "mx", catalog[name].axes)[cell], patched, rtol=1e-9)

    # A scenario changes the tables by education, which are all the nation's here.
    (tmp_path / "e0.csv").write_text(f"area,year,sex,value\nKEN,2040,male,{e0}")
    loader = ScenarioLoader(
        tmp_path, AreaNames(names, regions(catalog.geography)), catalog.base_year
    )
    medium = MediumMortality(life_table(un_mx[:, 1:, :, None].repeat(6, 3)), un_mx[:, 1:], un_mx)
    for change in ({"set": "e0.csv"}, {"areas": "KEN", "sex": "male", "add": e0 - usual.e0[cell]}):
        steps = loader.resolve("mine", {"mortality": change}, "mine.yaml").steps
        found = scenario_mortality(medium, usual.e0, steps, catalog)[0].survival_ratio[cell]
        assert_allclose(found, np.tile(life_table(patched).survival_ratio, (6, 1)), rtol=1e-6)
