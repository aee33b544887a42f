"""The files written here are synthetic, in the layout that ILOSTAT describes."""

import gzip

import pytest
from pytest import approx

from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.readers import ilostat
from edupop.stages.harmonise.readers.ilostat import IlostatMapping
from reading import by_level, context, figures, saved

HEADER = "ref_area,source,indicator,sex,classif1,classif2,time,obs_value,obs_status,note_source"
ISCED = {"X": 10, "0": 5.5, "1": 20, "2": 30, "3": 20, "4": 2, "6": 12, "9": 0.5, "TOTAL": 100}
BROAD = {"LTB": 15.5, "BAS": 50, "INT": 22, "ADV": 12, "X": 0.5, "TOTAL": 100}
DETAILED = {"no_education": 10e3, "no_education|incomplete_primary": 5.5e3, "primary": 20e3}
DETAILED |= {"lower_secondary": 30e3, "upper_secondary": 20e3, "post_secondary": 14e3}
DETAILED |= {"not stated": 500}


def lines(figures=ISCED, ages="10YRBANDS_Y25-34", sex="F", area="KEN", source="BA:1", time=2019):
    scheme = "AGGREGATE" if "BAS" in figures else "ISCED11"
    start = f'"{area}","{source}","{ilostat.INDICATOR}","SEX_{sex}","AGE_{ages}"'
    return [f'{start},"EDU_{scheme}_{code}","{time}",{x},,"R1:1"' for code, x in figures.items()]


def read(tmp_path, *rows, **keys):
    path = saved(tmp_path / "a.csv", HEADER, *rows)
    return ilostat.read([path], IlostatMapping(**keys), context())


def test_everybody_counts_once_in_the_finest_classes(tmp_path):
    rows = [*lines(BROAD), *lines(), *lines(sex="M"), *lines(sex="T"), *lines(area="X01")]
    rows += [*lines(ages="AGGREGATE_Y25-54"), *lines(ages="10YRBANDS_TOTAL"), "", ",,,"]
    rows += [*lines(ages="10YRBANDS_YGE65"), *lines(ages="AGGREGATE_YGE65"), *lines(area="KOS")]
    found = read(tmp_path, *rows)
    groups = {("female", "25-34"), ("female", "65+"), ("male", "25-34")}
    assert {(x.sex, x.ages) for x in figures(found)} == groups
    assert by_level(found, age_from=65) == by_level(found, sex="male") == approx(DETAILED)
    first = figures(found)[0]
    assert (first.iso3, first.year, first.unit, first.rows) == ("KEN", 2019, "persons", "line 8")

    packed = tmp_path / "a.csv.gz"
    packed.write_bytes(gzip.compress((tmp_path / "a.csv").read_bytes()))
    assert by_level(ilostat.read([packed], IlostatMapping(), context())) == by_level(found)


def test_a_suppressed_level_is_no_zero_but_an_empty_one_is(tmp_path, caplog):
    caplog.set_level("INFO", "edupop.account")
    assert {x.sex for x in figures(read(tmp_path, *lines(ISCED | {"3": ""}), *lines(sex="M")))} == {
        "male"
    }
    assert "left out, as a level is missing: female 25-34" in caplog.text
    found = by_level(read(tmp_path, *lines(ISCED | {"3": ""}), *lines(BROAD)))
    assert found["primary|lower_secondary"] == 50e3 and "primary" not in found
    found = read(tmp_path, *lines({"2": 40, "3": 40, "6": 20, "TOTAL": 100}), *lines(sex="M"))
    assert [x.value for x in figures(found) if x.levels == ("primary",)] == [0, 20e3]
    found = read(tmp_path, *lines({"X": 40, "1": 60, "TOTAL": 100}), *lines(sex="M"))
    assert by_level(found, sex="female") == {
        "no_education|incomplete_primary": 40e3,
        "primary": 60e3,
    }


def test_one_source_for_each_year(tmp_path):
    rows = [*lines(BROAD, source="AA:2"), *lines(), *lines(BROAD, source="AA:2", time=2009)]
    assert {(x.year, x.label[-5:-1]) for x in figures(read(tmp_path, *rows))} == {
        (2009, "AA:2"),
        (2019, "BA:1"),
    }
    assert {x.label[-5:-1] for x in figures(read(tmp_path, *rows, source="aa:2"))} == {"AA:2"}


@pytest.mark.parametrize(
    "rows, message",
    [
        (lines(time="2019Q1"), "line 2, column 'time': .* Use the annual file"),
        (lines({"77": 1}), "line 2, column 'classif2': 'EDU_ISCED11_77' is not mapped"),
        (lines(ages="YOUNG"), "line 2, column 'classif1'"),
        (lines(area="QQQ"), "line 2, column 'ref_area': 'QQQ' is no known country"),
        (lines({"1": -4}), "line 2, column 'obs_value': '-4' is negative"),
        (lines() * 2, "line 11: .* is also in .*a.csv, line 2"),
        ([x.replace("POP_XWAP", "EMP_TEMP") for x in lines()], "no row has a country's figure"),
        (lines(ISCED | {"TOTAL": 200}), "its levels do not add up"),
        ([lines()[0][:40]], "cut short"),
    ],
)
def test_faults(tmp_path, rows, message):
    with pytest.raises(EdupopError, match=message):
        read(tmp_path, *rows)


def noted(tmp_path, *groups):
    """Read groups of (rows, note_classif, note_source)."""
    rows = [f"{x.replace('R1:1', b)},{a}" for part, a, b in groups for x in part]
    path = saved(tmp_path / "a.csv", f"{HEADER},note_classif", *rows)
    return ilostat.read([path], IlostatMapping(), context())


@pytest.mark.parametrize(
    "code, note_classif, note_source, ages",
    [
        ("Y15-24", "C6:1058", "R1:1_T2:85", "16-24"),
        ("Y15-24", "C6:1056", "", "18-24"),
        ("Y15-24", "", "R1:1_T2:87", "18-24"),
        ("Y15-24", "", "T2:239", "15-24"),  # the survey starts at 10, but the group does not
        ("YGE65", "C6:2320", "", "65-74"),
        ("YGE65", "C3:992_C6:1042", "", "65-75"),
        ("YGE65", "", "T3:104", "65-74"),
        ("YGE65", "C6:1504", "", "60+"),
        ("Y55-64", "C6:2343", "", "55+"),
        ("Y55-64", "", "T3:3919", "55-55"),  # 55 for women
        ("Y35-44", "C6:2102", "", "40-49"),
        ("Y35-44", "C6:3044", "T2:85_T3:104", "35-44"),
        ("Y15-24", "C6:1059", "", None),  # includes age 14
        ("Y35-54", "C6:5577", "", None),  # excludes 40-44
        ("Y35-44", "C6:99999", "", None),
    ],
)
def test_notes_on_ages(tmp_path, code, note_classif, note_source, ages):
    rows = lines(ages=f"10YRBANDS_{code}")
    found = noted(tmp_path, (rows[:1], note_classif, note_source), (rows[1:] + lines(), "", ""))
    assert set(found["ages"]) - {"25-34"} == {ages} - {None}
    assert found["value"].sum() == approx(200e3 if ages else 100e3)


def test_a_note_says_which_code_includes_a_level(tmp_path):
    rows = lines({"X": 10, "0": 5, "1": 15, "3": 60, "6": 10, "TOTAL": 100})
    assert by_level(noted(tmp_path, (rows, "", "")))["lower_secondary|upper_secondary"] == 60e3
    found = by_level(noted(tmp_path, (rows[:2] + rows[3:], "", ""), (rows[2:3], "C3:996", "")))
    assert (found["primary|lower_secondary"], found["upper_secondary"]) == (15e3, 60e3)


def test_a_level_that_only_the_row_of_all_ages_shows_is_small_and_not_merged(tmp_path):
    counts = {"LTB": 0.2, "BAS": 50, "INT": 30, "ADV": 19.8, "TOTAL": 100}
    rows = lines(counts, ages="10YRBANDS_TOTAL") + lines(counts)[1:]
    assert by_level(read(tmp_path, *rows))["primary|lower_secondary"] == 50e3


def test_a_survey_of_cities_gets_a_warning(tmp_path, caplog):
    noted(tmp_path, (lines(), "", "R1:1_S4:31"))
    assert "BA:1 covers towns or cities only" in caplog.text
