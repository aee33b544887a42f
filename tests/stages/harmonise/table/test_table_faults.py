"""Faults in synthetic tables are named, and gaps are filled only on evidence."""

from datetime import date

import pytest

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from national_tables import CATEGORIES, by_label, observe, save_workbook

HEADER = 'Sex,Age,Total,No school,Básica,"Higher, any"\n'
WIDE = {"columns": {"sex": "Sex", "age": "Age"}}
LONG = {"columns": {"sex": "Sex", "age": "Age", "education": "Level", "value": "N"}}
ROWS = 'Sex,Age,Level,N\nF,15+,No school,1\nF,15+,Básica,2\nF,15+,"Higher, any",3\n'
REGIONS = "Region," + HEADER + "A,F,15+,6,1,2,3\nB,F,15+,60,10,20,30\n"


@pytest.fixture
def run(tmp_path):
    def run(text, keys):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return observe([path], **keys)

    return run


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (ROWS + "F,15+,Madrasa,4", LONG, "row 5, column C: the education label 'Madrasa'"),
        (ROWS + "X,15+,Básica,4", LONG, "row 5, column A: the sex label 'X'"),
        (ROWS + "F,adults,Básica,4", LONG, "row 5, column B: the age label 'adults'"),
        (ROWS + "F,Oct-14,Básica,4", LONG, "row 5.*'Oct-14' is a date"),
        (ROWS + "F,15+,,4", LONG, "row 5.*education label is empty"),
        (ROWS + "F,,Básica,2", LONG, "row 5.*age label is empty"),
        (ROWS + "F,15+,Básica,4", LONG, "row 5.*'4' here, but '2' in .*row 3"),
        (ROWS + "M,15+,Básica,4", LONG, "row 5.*no figure for 'No school'"),
        (ROWS + "M,15+,Básica,4,5", LONG, "row 5: '5' stands under no heading"),
        (ROWS + 'M,15+,"Básica,4\nM', LONG, "row 5: a quote is not closed"),
        (ROWS + "M,15", LONG, "row 5.*cut short"),
        (ROWS + "M,15+,Madrasa,many", LONG, "row 5.*'Madrasa'"),
        (ROWS.replace(",2", ",-2"), LONG, "row 3, column D: '-2' is negative"),
        (ROWS.replace(",2", ","), LONG, "row 3.*is missing"),
        (ROWS.replace(",2", ",-"), LONG, r"row 3.*is missing \('-'\)"),
        (ROWS.replace(",2", ",two"), LONG, "row 3.*'two' is not a number"),
        (ROWS.replace(",2", ",2%"), LONG, "row 3.*'2%' is a percentage"),
        (ROWS.replace(",2", ',"2,125"'), LONG, "row 3.*'2,125' is ambiguous"),
        (ROWS.replace(",2", ',"2,5"').replace(",3", ",3.5"), LONG, "decimal mark"),
        (ROWS, LONG | {"unit": "percent"}, "sum to 6, but their total is 100"),
        (ROWS, LONG | {"country": "Narnia"}, "'Narnia' is no known country"),
        (ROWS, LONG | {"country": None}, "'country' is missing"),
        (ROWS, LONG | {"where": {"Sex": "W"}}, "never holds 'W'"),
        (ROWS, LONG | {"ignored": "BÁSICA"}, "given twice"),
        (ROWS, LONG | {"files": ["a/table.csv", "a/b.csv"]}, "Lacking: b.csv"),
        (ROWS.replace("Level", "School"), LONG, "has the column 'Level'"),
        (ROWS, LONG | {"categories": CATEGORIES | {"Básica": "primary"}}, "covers incomplete_pr"),
        ("Sex,Age,Level,N\nF,15+,,1\nM,15+,,2", LONG, "row 2: the education column 'Level' is emp"),
        ("Sex,Age,Level,N\n", LONG, "has nobody"),
        ("", LONG, "is empty"),
        (HEADER + "F,15+,0,0,0,0", WIDE, "has nobody"),
        (HEADER + "F,15+,,,,", WIDE, "row 2.*is missing"),
        (HEADER + "F,15+,70,10,20,30", WIDE, "row 2, column C.*sum to 60, but their total is 70"),
        (HEADER + "F,15+,60,10,x,30", WIDE, r"row 2, column E.*is missing \('x'\)"),
        (HEADER + "F,15+,6,1,2,3,4", WIDE, "row 2, column G: '4' stands under no heading"),
        (HEADER + "F,15,6,1,2,3\nF,20,6,1,2,3", WIDE, "ages 15, 20 are ambiguous"),
        (HEADER.replace("Básica", "Other") + "F,15+,6,1,2,3", WIDE, "row 1, column E.*'Other'"),
        (",,,,Below,Any\n" + HEADER + "F,15+,6,1,2,3", WIDE, "'Below Básica' is not mapped"),
        (HEADER[4:] + "15+,6,1,2,3", {"columns": {"age": "Age"}}, "gives the sex of '6'"),
        (REGIONS + "A,M,15+,6,1,2,3", WIDE | {"sum_over": "Region"}, "row 4.*no figure for 'b'"),
        (HEADER + "F,15+,6,1,2,3", WIDE | {"parts": {"Urban": "read"}}, "under 'Urban'"),
        (
            HEADER + "F,15+,6,1,2,3\nUrban\nF,15+,6,1,2,3",
            WIDE | {"parts": {"Urban": "read"}},
            "row 2.*none of the 'parts'",
        ),
        (REGIONS, WIDE, r"row 3.*differ in column A \('A' and 'B'\)"),
        (REGIONS + "Kenya,F,15+,66,11,22,33", WIDE | {"sum_over": "Region"}, "row 4.*twice"),
        (REGIONS, WIDE | {"sum_over": "Region", "unit": "percent"}, "cannot be added"),
    ],
)
def test_a_fault_is_named(run, text, keys, message):
    with pytest.raises(EdupopError, match=message):
        run(text, keys)


@pytest.mark.parametrize(
    ("row", "keys", "expected"),
    [
        ("40,10,-,30", {}, [10, 0, 30]),
        (",10,-,30", {"zero": "-"}, [10, 0, 30]),
        ("61,10,20,30", {}, [10, 20, 30]),
        ("65,10,20,30", {"tolerance": 5}, [10, 20, 30]),
        ('"1,500",500,"1,000",0', {}, [500, 1000, 0]),
        (',5,"1,230","2,125"', {}, [5, 1230, 2125]),
        ("1.501,500,1.001,0", {}, [500, 1001, 0]),
        ("6,1,2,3\nTotal,,6,1,2,3", {}, [1, 2, 3]),
        ("1.500,500,1.000,0", {}, [500, 1000, 0]),
        ('"1,50,000",0,"1,00,000","50,000"', {}, [0, 100_000, 50_000]),
        (',1,"2,000",3', {"decimal_mark": ",", "unit": "thousands"}, [1000, 2000, 3000]),
        ("100%,12.5%,37.5%,50%", {"unit": "percent"}, [0.125, 0.375, 0.5]),
    ],
)
def test_figures_are_read_on_evidence(run, row, keys, expected):
    found = run(f"{HEADER}F,15+,{row}", WIDE | keys)
    assert list(found["value"]) == pytest.approx(expected)
    assert set(found["unit"]) == {"share" if "%" in row else "persons"}


def test_suppressed_levels_share_what_the_total_leaves(run):
    found = run(HEADER + "F,15+,60,x,x,35", WIDE | {"suppressed": "x"})
    assert {x.categories: x.value for x in found.itertuples() if x.value} == {
        "+".join(EDUCATION[:4]): 25,
        "+".join(EDUCATION[4:]): 35,
    }


def test_repeats_unknown_ages_and_childrens_gaps_add_nobody(run):
    rows = "F,0-4,9,,,\nF,15+,6,1,2,3\nF,Not stated,6,1,2,3\nF,15+,6,1,2,3"
    found = run(HEADER + rows, WIDE | {"country": None, "synthetic": True})
    assert [(x.iso3, x.ages, x.rows, x.value) for x in found.itertuples()] == [
        ("ZZZ", "15+", "3", value) for value in (1, 2, 3)
    ]


def test_omitted_combinations_are_zero_if_the_mapping_says_so(run):
    found = run(ROWS + "M,15+,Básica,4", LONG | {"omitted": "zero"})
    assert [x.value for x in found.itertuples() if x.sex == "male"] == [0, 4, 0]


def test_workbook_faults_are_named(tmp_path):
    header, path = ["Sex", "Age", *CATEGORIES], tmp_path / "t.xlsx"
    good = [header, ["F", "15+", 1.125, 2, 3]]
    assert observe([save_workbook(path, A=good)], **WIDE)["value"][0] == 1.125  # not ambiguous
    for sheets, message in [
        ({"A": good, "B": good}, "'A', 'B' all fit"),
        ({"A": [header, ["F", date(2014, 10, 1), 1, 2, 3]]}, "row 2.*'2014-10-01' is a date"),
    ]:
        with pytest.raises(EdupopError, match=message):
            observe([save_workbook(path, **sheets)], **WIDE)


def test_a_second_table_moves_people_and_keeps_their_number(tmp_path):
    (first := tmp_path / "a.csv").write_text(HEADER + "F,25-29,9,2,3,4\nF,30-34,9,2,3,4", "utf-8")
    second = tmp_path / "b.csv"
    degrees = WIDE | {"files": "b.csv", "categories": {"Degree": "post_secondary"}}
    keys = WIDE | {"files": ["a.csv", "b.csv"], "take_from_highest": degrees}

    second.write_text("Sex,Age,Degree\nF,25-34,10")
    found = observe([second, first], **keys)
    assert {key[1:3] for key in by_label(found)} == {(25, 35)}
    assert [(x.value, x.method) for x in found.itertuples()] == [
        *((4, "observed"), (4, "split"), (0, "split"), (10, "split"))
    ]
    for row, message in [("F,25-34,19", "has only 18"), ("F,25-39,1", "no ages that match")]:
        second.write_text(f"Sex,Age,Degree\n{row}")
        with pytest.raises(EdupopError, match=message):
            observe([first, second], **keys)


def test_headings_that_may_be_codes_of_sex_or_of_education_are_refused(run):
    keys = {"columns": {"age": "Age"}, "sexes": {"1": "male", "2": "female"}}
    keys["categories"] = {"1": EDUCATION[:3], "2": EDUCATION[3:]}
    with pytest.raises(EdupopError, match="column C: the headings '1', '2' are ambiguous"):
        run(",1,1,2,2\nAge,1,2,1,2\n15+,5,6,7,8", keys)
