"""The filters: what they refuse, and what each format then holds."""

from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from edupop.foundations.config import check
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.results.exports.job import write_iamc, write_package, write_wcde, write_workbook
from edupop.results.exports.plan import ExportSettings, plan_exports
from edupop.results.published import Results
from excerpt import excerpt


@pytest.fixture(scope="module")
def plan(bundled):
    results = Results(bundled.results)
    measured = results.read("indicators/medium")["area"].unique()

    def make(**keys):
        settings = check(keys, ExportSettings, lambda key: "mine.yaml")
        return plan_exports(
            settings, PROJECT, results.catalog, results.areas, measured, ["exports"]
        )

    return make


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"areas": "Kenia"}, "'exports.areas'.*Did you mean 'kenya'"),
        ({"areas": "Taiwan"}, "world2024"),
        ({"areas": "high_hiv"}, "indicators.groups"),
        ({"scenarios": "ssp1"}, "Add it with --scenario"),
        ({"variables": "median_ag"}, "Did you mean 'median_age'"),
        ({"years": 2000}, "`reconstruction`"),
        ({"years": "2021-2024"}, "exports.annual"),
        ({"years": 2021, "annual": True}, "five-yearly files"),
        ({"years": "2050-2020"}, "a range such as"),
        ({"areas": "R10", "formats": "wcde"}, "nothing to write"),
    ],
)
def test_a_mistake_gets_advice(plan, keys, expected):
    with pytest.raises(EdupopError, match=expected):
        plan(**keys)


def test_a_file_with_nothing_left_is_not_planned(plan):
    exports = plan(areas="R10", variables="Population|*", scenarios="CER")
    assert exports.workbooks == []
    assert exports.text_files == [f"exports/{x}.csv" for x in ("iamc", "iamc_common", "years")]
    assert len(exports.chosen.areas) == 10


def test_every_format_holds_just_what_is_chosen(bundled, plan, tmp_path):
    variables = ["TFR", "population_by_age", "Life Expectancy*|Male"]
    exports = plan(areas=384, scenarios="cer", variables=variables, years=[2020, "2093-2100"])
    few, chosen = excerpt(bundled), exports.chosen
    write_wcde(tmp_path, few, "cer", chosen)
    write_package(tmp_path, few, [False], chosen)
    write_workbook(tmp_path / "exports/excel/cer.xlsx", few, "cer", chosen=chosen)
    write_iamc(tmp_path / "exports/iamc.csv", few, False, chosen)
    write_iamc(tmp_path / "exports/iamc_common.csv", few, False, chosen, common=True)
    written = {x.relative_to(tmp_path).as_posix() for x in tmp_path.rglob("*.*")}
    assert written == {*exports.workbooks, *exports.text_files} - {"exports/years.csv"}

    def read(name):
        return pd.read_csv(tmp_path / "exports" / f"{name}.csv")

    def values(name, *columns):
        return [set(read(name)[x]) for x in columns]

    years = ["2020", "2095", "2100"]
    assert values("wcde/cer/epop", "country_code", "year") == [{384}, set(map(int, years))]
    assert values("wcde/cer/tfr", "period") == [{"2020-2025", "2095-2100"}]
    found = values("datapackage/cer/indicators", "area", "indicator", "year")
    assert found == [{"CIV"}, {"tfr"}, {2020, 2095}]
    assert values("iamc_common", "Region", "Scenario") == [{"Côte d'Ivoire"}, {"cer"}]
    iamc = read("iamc")
    assert list(iamc)[5:] == years
    others = {x for x in iamc["Variable"] if "|Age " not in x}
    assert others == {"Total Fertility Rate", "Life Expectancy at Birth|Male"}
    header, *rows = openpyxl.load_workbook(tmp_path / exports.workbooks[0])["Indicators"].values
    assert (list(header[5:]), [row[2] for row in rows]) == (years, ["tfr"])

    # Single years are made from all periods, and chosen afterwards.
    write_iamc(tmp_path / "exports/some.csv", few, True, chosen)
    write_iamc(tmp_path / "exports/all.csv", few, True, replace(chosen, years=()))
    pd.testing.assert_frame_equal(read("some"), read("all")[list(read("some"))])
    assert list(read("some"))[5:8] == ["2020", "2093", "2094"]
