"""The files written here are synthetic."""

import json

import pandas as pd
import pyreadstat
import pytest
from pytest import approx

from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.stages.harmonise.mapping import SCHOOL_FILES
from edupop.stages.harmonise.readers import dhs_results
from edupop.stages.harmonise.readers.dhs_results import DhsResultsMapping
from edupop.stages.harmonise.reading import read_mapping
from edupop.stages.harmonise.schooling import load_school_systems
from reading import by_level, context, countries, figures, mirrored, saved, schools

PERCENT = {"NED": 30.5, "SPR": 20, "CPR": 15, "SSC": 16, "CSC": 10, "HGH": 8, "DKM": 0.5}
USUAL = {"no_education": 0.305, "incomplete_primary": 0.2, "primary": 0.15, "not stated": 0.005}
USUAL |= {"primary|lower_secondary": 0.16, "upper_secondary": 0.1, "post_secondary": 0.08}


def rows(survey="NI2012DHS", sex="W", ages="30-34", percent=PERCENT, **changes):
    row = {"SurveyId": survey, "CharacteristicCategory": "Household members age"}
    row |= {"CharacteristicLabel": ages, "IsPreferred": 1} | changes
    return [{"IndicatorId": f"ED_EDAT_{sex}_{k}", "Value": x} | row for k, x in percent.items()]


def answer(path, data, **keys):
    return saved(path, json.dumps({"TotalPages": 1, "Page": 1, "Data": data} | keys))


def read(*paths, workdir=PROJECT, **keys):
    given = context(schools=schools(6, 3, 3), workdir=workdir)
    return dhs_results.read(paths, DhsResultsMapping(**keys), given)


def test_json_csv_and_a_wide_table_agree(tmp_path):
    data = rows() + rows(sex="M") + rows(sex="B") + rows(ages="10-14")
    data += rows(CharacteristicCategory="Region", ages="Agadez")
    data += rows(IndicatorId="FE_FRTR_W_TFR") + rows(IsPreferred=0, Value=1)
    data += rows(ages="Don't know/missing")
    found = read(answer(tmp_path / "a.json", data))
    assert {(x.iso3, x.year, x.ages) for x in figures(found)} == {("NER", 2012, "30-34")}
    assert by_level(found, sex="female") == by_level(found, sex="male") == approx(USUAL)
    assert not by_level(found, sex="both")

    pd.DataFrame(data).to_csv(tmp_path / "a.csv", index=False)
    pd.DataFrame(data).rename(columns=str.upper).to_csv(tmp_path / "b.csv", sep=";", decimal=",")
    wide = {"surveyid": "NI2012DHS", "group": "Household members ag", "grouplabel": "30-34"}
    wide |= {f"ED_EDAT_{sex}_{code}": x for sex in "WM" for code, x in PERCENT.items()}
    pyreadstat.write_dta(pd.DataFrame([wide]), tmp_path / "a.dta")
    for name in ("a.csv", "b.csv", "a.dta"):
        place = ["file", "rows"]
        assert read(tmp_path / name).drop(columns=place).equals(found.drop(columns=place))


@pytest.mark.parametrize(
    "survey, ages, code, levels",
    [
        ("NI2012DHS", "20-24", "HGH", "upper_secondary post_secondary"),
        ("NI2012DHS", "65+", "HGH", "post_secondary"),
        ("PK2017DHS", "30-34", "HGH", "upper_secondary post_secondary"),
        ("PK2017DHS", "30-34", "CSC", "upper_secondary"),
        ("PK2017DHS", "30-34", "SSC", "primary lower_secondary"),
        ("IA2015DHS", "30-34", "SSC", "primary lower_secondary upper_secondary"),
        ("IA2015DHS", "30-34", "HGH", "post_secondary"),
        ("IA1999DHS", "30-34", "HGH", "upper_secondary post_secondary"),
        ("KE2014DHS", "30-34", "SPR", "incomplete_primary primary"),
        ("TZ2015DHS", "30-34", "CSC", "lower_secondary"),
        ("GH1993DHS", "30-34", "CPR", "primary lower_secondary"),
        ("UA2007DHS", "30-34", "HGH", "lower_secondary upper_secondary post_secondary"),
    ],
)
def test_categories_follow_the_survey_s_classes(tmp_path, survey, ages, code, levels):
    found = read(answer(tmp_path / "a.json", rows(survey, ages=ages)))
    assert [" ".join(x.levels) for x in figures(found) if f"_{code} " in x.label] == [levels]


@pytest.mark.parametrize("completed", [{}, {"CSC": 0}, {"CSC": None}])
def test_some_secondary_holds_all_where_a_survey_has_no_completed(tmp_path, completed):
    percent = {k: x for k, x in PERCENT.items() if k != "CSC"} | {"SSC": 26} | completed
    found = by_level(read(answer(tmp_path / "a.json", rows(percent=percent))))
    assert found["primary|lower_secondary|upper_secondary"] == approx(0.26)


def test_a_work_folder_adds_to_the_levels(tmp_path):
    (tmp_path / "config").mkdir()
    saved(tmp_path / "config/dhs_levels.yaml", "surveys: {ner 2012: {secondary_ends: 10}}")
    found = read(answer(tmp_path / "a.json", rows() + rows("PK2017DHS")), workdir=tmp_path)
    assert by_level(found, iso3="NER")["lower_secondary"] == approx(0.1)
    assert "post_secondary" not in by_level(found, iso3="PAK")


def test_two_surveys_of_a_year_count_half_each_and_pages_join(tmp_path):
    data = rows() + rows("NI2012MIS")
    pages = [
        answer(tmp_path / f"{n}.json", part, Page=n, TotalPages=2)
        for n, part in ((1, data[:9]), (2, data[8:]))
    ]
    assert by_level(read(*pages)) == approx(USUAL)
    assert len(read(*pages, ignored_surveys="ni2012mis")) == len(PERCENT)
    with pytest.raises(EdupopError, match=r"1\.json is one of 2 pages"):
        read(pages[0])


@pytest.mark.parametrize(
    "data, message",
    [
        (rows()[1:], r"record 1: .* add up to 69.5, not 100.0.* must have NED"),
        (rows(percent=PERCENT | {"NED": 0.305}), "add up to 69.8, not 100"),
        (rows(Value=-1), "record 1, column 'Value': '-1' is negative"),
        (rows(Value="many"), "record 1, column 'Value': 'many' is not a number"),
        (rows() + rows(Value=1), "record 8: .* is also in .*a.json, record 1"),
        (rows("QQ2012DHS"), "'QQ2012DHS' is not a known country's survey"),
        (rows(ages="Oct-14"), "'Oct-14' is not an age group"),
        (rows(CharacteristicCategory="Total"), "breakdown=all"),
        ([{"SurveyId": "NI2012DHS"}], "record 1: IndicatorId.* is missing"),
        (None, "no list of rows"),
    ],
)
def test_faults(tmp_path, data, message):
    with pytest.raises(EdupopError, match=message):
        read(answer(tmp_path / "a.json", data))


def test_an_answer_that_is_cut_short(tmp_path):
    with pytest.raises(EdupopError, match="cut short"):
        read(saved(tmp_path / "a.json", json.dumps({"Data": rows()})[:-20]))


@pytest.mark.mirror
def test_the_real_results_enclose_pakistan_s_census(mirror):
    series = {x: mirrored(mirror, f"*--{x.removesuffix('.csv')}--*")[0] for x in SCHOOL_FILES}
    found = dhs_results.read(
        mirrored(mirror, "DHSAPI_*.dta"),
        read_mapping(PROJECT / "config/isced/dhs_attainment.yaml"),
        context(schools=load_school_systems(series, countries())),
    )
    assert len({x.iso3 for x in figures(found)}) == 76
    assert len({x.label.split()[0] for x in figures(found)}) == 257 - 1
    # Kenya's class 8 ends lower secondary, for all who could attend it.
    assert by_level(found, iso3="KEN", year=2014, age_from=35)["lower_secondary"] > 0.3

    census = pd.concat(map(pd.read_csv, mirrored(mirror, "table_15.csv")))
    women = census.query("area_type == 'TOTAL' and gender == 'FEMALE' and age_group == '30 - 34'")
    count = pd.to_numeric(women["count"], errors="coerce").groupby(women["ed_attainment"]).sum()
    share = count / count.filter(like="TOTAL").sum()
    post = share[["GRADUATE", "MASTERS AND ABOVE", "DIPLOMA/CERTIFICATE"]].sum()
    survey = by_level(found, iso3="PAK", year=2017, age_from=30)
    higher = survey["upper_secondary|post_secondary"]
    # "More than secondary" is nearer to the census's class 12 and above than to its degrees.
    assert abs(higher - post - share["INTERMEDIATE"]) < abs(higher - post)
    assert "post_secondary" not in survey


def answer_of(survey):
    """Both sexes at eleven ages: 154 rows."""
    ages = [*(f"{x}-{x + 4}" for x in range(15, 65, 5)), "65+"]
    data = [row for sex in "WM" for x in ages for row in rows(survey, sex, x)]
    return sorted(data, key=lambda row: row["IndicatorId"], reverse=True)


def test_pages_of_csv_must_all_be_there_and_of_one_query(tmp_path):
    niger, kenya = answer_of("NI2012DHS"), answer_of("KE2014DHS")
    pages = {"n1": niger[:50], "n2": niger[50:100], "n3": niger[100:150], "n4": niger[150:]}
    for name, data in (pages | {"k": kenya, "k4": kenya[150:]}).items():
        pd.DataFrame(data).to_csv(tmp_path / name, index=False)
    assert len(read(*(tmp_path / name for name in pages))) == len(niger)
    for names in (["n1"], ["n1", "n2", "n3"], ["n1", "n2", "k"], ["n1", "n2", "n3", "k4"]):
        with pytest.raises(EdupopError, match="'perpage'"):
            read(*(tmp_path / name for name in names))


def test_a_whole_answer_may_have_a_round_number_of_rows(tmp_path):
    data = [row for year in range(1970, 2020) for row in rows(f"NI{year}DHS")]
    pd.DataFrame(data).to_csv(tmp_path / "a.csv", index=False)
    assert len(read(tmp_path / "a.csv")) == 350


@pytest.mark.parametrize("records", [14, 21])
def test_json_pages_of_different_queries_are_refused(tmp_path, records):
    first = answer(tmp_path / "1.json", rows(), TotalPages=2, RecordCount=14)
    keys = {"Page": 2, "TotalPages": 2, "RecordCount": records}
    with pytest.raises(EdupopError, match="'perpage'"):
        read(first, answer(tmp_path / "2.json", rows("KE2014DHS", "M"), **keys))
