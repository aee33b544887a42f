"""Synthetic tables in further formats, with ages that meet, namesakes and footnote marks."""

import json
import logging
import re
from itertools import product
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.readers.table_labels import parse_age, settled
from national_tables import by_label, observe, save_workbook

LEVELS = {"Low": list(EDUCATION[:3]), "High": list(EDUCATION[3:])}
WIDE = {"columns": {"sex": "Sex", "age": "Age"}, "categories": LEVELS}
LONG = WIDE | {"columns": {"sex": "Sex", "age": "Age", "education": "Level", "value": "People"}}


@pytest.fixture
def run(tmp_path):
    def run(text, keys=WIDE, encoding="utf-8", **more):
        (path := tmp_path / "table.txt").write_text(text, encoding=encoding)
        return observe([path], **keys | more)

    return run


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("10-15|15-20|20-30", "10-14|15-19|20-29"),
        ("15-18|18-25|25-65|over 65", "15-17|18-24|25-64|65+"),
        ("15-19|20-24|25-40|40+", "15-19|20-24|25-39|40+"),
        ("15-30|over 30", "15-30|31+"),
        ("15|16|17|more than 17", "15-15|16-16|17-17|18+"),
        ("15-17|older than 17", "15-17|18+"),
        ("15-17|>17", "15-17|18+"),
        ("15-64|64+", "15-64|65+"),
        ("15-64|over 65", "15-64|65+"),
        ("16-20|21-60|60+", "16-20|21-60|61+"),
        ("15-20|21-25|26+", "15-20|21-25|26+"),
        ("15-64|65 to 999", "15-64|65+"),
        ("15_64|65_999", "15-64|65+"),
        ("15-64|65-Inf", "15-64|65+"),
        ("015-064|065-199", "15-64|65+"),
        ("15-64|65-100+", "15-64|65+"),
        ("Y15-64|Y_GT64", "15-64|65+"),
        ("[15,20)|[20,65)|[65,Inf)", "15-19|20-64|65+"),
        ("(14, 19]|(19, 64]|(64, 200]", "15-19|20-64|65+"),
    ],
)
def test_ages_are_read_beside_each_other(run, labels, expected):
    found = run("Sex,Age,Low,High\n" + "".join(f'F,"{x}",1,2\n' for x in labels.split("|")))
    assert "|".join(dict.fromkeys(found["ages"])) == expected


def test_summary_groups_that_meet_keep_their_ages():
    labels = ["15-19", "20-24", "25+", "15-18", "18-24"]
    assert settled(set(map(parse_age, labels))) == {}


def test_a_summary_follows_the_groups_that_meet(run):
    found = run("Sex,Age,Low,High\nF,15-20,1,2\nF,20-25,1,2\nF,15-25,2,4\nF,25+,1,2")
    assert set(found["ages"]) == {"15-19", "20-24", "15-24", "25+"}


def test_millions_settle_the_mark_unless_zeros_were_cut_off(run):
    text = "Sex;Age;Low;High\nF;15-29;1.212.345;8.201\nF;30+;30.417;950"
    assert list(run(text)["value"]) == [1_212_345, 8201, 30_417, 950]
    with pytest.raises(EdupopError, match=r"'30\.417' is ambiguous.*cut off"):
        run(text.replace("8.201", "8.2"))


def test_an_xls_workbook():
    """Its figures include one with a raised mark and one that is stored as text."""
    found = observe([Path(__file__).with_name("synthetic.xls")], **WIDE)
    assert [(x.sex, x.ages, x.value) for x in found.itertuples()] == [
        *(("female", "15+", 1000), ("female", "15+", 1.125), ("male", "15+", 3), ("male", "15+", 4))
    ]


def test_counts_that_would_be_lost_stop_the_run(run):
    text = "Sex,Age,Low,High\nF,15-24,1,2\nF,20-39,3,4\nF,40+,5,6"
    with pytest.raises(EdupopError, match=r"rows 3.*ages 20-39: these ages cut across"):
        run(text)
    assert len(run(text, ages={"20-39": "ignored"})) == 4


def test_single_years_of_youth_are_read_if_the_mapping_says_so(run):
    text = "Sex,Age,Low,High\n" + "".join(f"F,{age},1,2\n" for age in (15, 16, 17, 99))
    with pytest.raises(EdupopError, match="nobody over 17"):
        run(text)
    assert len(run(text, ages={"17": "17"})) == 8


DISTRICTS = "Wider,District,Sex,Age,Low,High\nA,Hill,F,15+,1,2\n{}\n,Lake,F,15+,7,9\n"


@pytest.mark.parametrize(
    ("row", "low"), [("B,Hill,F,15+,1,2", 9), ("B,Hill,F,15+,3,2", 11), ("A,Hill,F,15+,1,2", 8)]
)
def test_namesakes_are_added_and_an_exact_repeat_counts_once(run, row, low):
    assert run(DISTRICTS.format(row), sum_over="District")["value"][0] == low
    swapped = re.sub(r"(?m)^(\w*),(.+)", r"\2,\1", DISTRICTS.format(row))
    assert run(swapped, sum_over="District")["value"][0] == low


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DISTRICTS.format("Total,Hill,F,15+,1,2"), "row 3.*two areas of one name"),
        (DISTRICTS.format("2019,Hill,F,15+,3,2").replace("A,", "2009,"), "row 3.*'3' here"),
        (DISTRICTS.format("Province B\nA,Hill,F,15+,1,2"), "row 4.*two areas of one name"),
    ],
)
def test_a_doubtful_repeat_is_refused(run, text, message):
    with pytest.raises(EdupopError, match=message):
        run(text, sum_over="District")


def test_the_account_has_every_figure(run, caplog):
    caplog.set_level(logging.INFO, "edupop.account")
    rows = ["All,F,15+,3,1,2", "All,F,15+,3,1,2", "All,F,Unknown,3,1,2", "Town,F,15+,2,1,1"]
    run("\n".join(["Area,Sex,Age,Total,Low,High", *rows, ",Total,,3,1,7"]), where={"Area": "All"})
    assert caplog.messages[0].endswith("table.txt: 15 figures")
    assert {x.strip() for x in caplog.messages[1:]} == {
        "2 read",
        "3 shown to be sums of others",
        "3 exact repeats, which count once",
        "3 of unknown age",
        "3 ignored by the mapping",
        "1 totals that match NO SUM of the figures read",
    }


def test_decimals_of_people_need_totals_or_the_mappings_word(run):
    text = "Sex;Age;Low;High\nF;15+;12,345;8,2\nM;15+;950;3,104"
    with pytest.raises(EdupopError, match="'12,345' is ambiguous"):
        run(text)
    assert run(text, decimal_mark=",")["value"][0] == 12.345
    assert run(text, unit="thousands")["value"][0] == pytest.approx(12_345)


@pytest.mark.parametrize("position", ["superscript", "subscript"])
def test_raised_marks_are_no_part_of_figures_or_labels(tmp_path, position):
    def marked(text, mark):
        return CellRichText(text, TextBlock(InlineFont(vertAlign=position, sz=8), mark))

    rows = [
        ["Sex", "Age", marked("Low", "2)"), "High"],
        [marked("Women", "a"), marked("15-19", "1"), marked("1000", "1,2"), marked("20", "E")],
    ]
    found = observe([save_workbook(tmp_path / "t.xlsx", A=rows)], **WIDE)
    assert by_label(found) == {("female", 15, 20, "Low"): 1000, ("female", 15, 20, "High"): 20}


def test_sheets_may_name_the_ages_and_end_in_an_empty_row_far_below(tmp_path):
    sheets = {f"Men.{age}": [["Low", "High"], [n, 9]] for n, age in enumerate(["15-29", "30+"], 1)}
    book = openpyxl.load_workbook(path := save_workbook(tmp_path / "t.xlsx", **sheets, Notes=[]))
    book.active.row_dimensions[1_048_576].height = 12
    book.save(path)
    found = by_label(observe([path], categories=LEVELS, sheet="Men*", split_headings="."))
    assert (found["male", 15, 30, "Low"], found["male", 30, None, "Low"]) == (1, 2)


def test_a_margin_without_levels_must_be_the_sum_of_its_parts(run):
    text = "Sex,Age,Total,Low,High\nF,15+,3,1,2\nM,15+,7,3,4\nBoth,15+,{},,"
    long = "Sex,Age,Level,People\nF,15+,Total,3\nF,15+,Low,1\nF,15+,High,2\nBoth,15+,Total,{}"
    assert len(run(long.format(3), LONG)) == 2
    for faulty, keys in ((text, WIDE), (long, LONG)):
        with pytest.raises(EdupopError, match="sex both"):
            run(faulty.format(30), keys)


PAGE = """Table 1. Schooling, by age and sex

-------------------------------------------
|{part:12}|       |  Level of school   |
|{sex:12}|       |--------------------|
|            |       | Some |      |{top:6}|
|{stub:12}|       | pri- | Pri- | dary |
|            | Total | mary | mary |school|
|------------+-------+------+------+------|
|15-64 years |  1,230|   200| 1,000|    30|
|65 and over |      6|     1|     2|     3|
-------------------------------------------
"""


@pytest.mark.parametrize("drawn", [str, lambda text: text.replace("|", "│").replace("--", "──")])
@pytest.mark.parametrize("stub", ["", "(persons)"])
def test_a_ruled_table_with_wrapped_headings_and_a_page_to_ignore(run, drawn, stub):
    pages = [("All", "Male", "Secon-"), ("Towns", "Male", "Other"), ("All", "Female", "Secon-")]
    text = "".join(PAGE.format(part=a, sex=b, top=c, stub=stub) for a, b, c in pages)
    labels = ["Some primary", "Primary", "Secondary school"]
    categories = dict(zip(labels, [EDUCATION[:2], EDUCATION[2], EDUCATION[3:]], strict=True))
    keys = {"columns": {"age": "column 1"}, "parts": {"All": "read", "Towns": "ignored"}}
    found = by_label(run(drawn(text), keys, categories=categories))
    for sex in ("female", "male"):
        assert [found[sex, 15, 65, label] for label in labels] == [200, 1000, 30]


def test_a_ruled_heading_spans_the_columns_below_it(run):
    lines = ["     |   Men    |  Women", "Age  |Low |High |Low |High", "-----+----+-----+----+----"]
    text = "\n".join([*lines, "15-29|1   |2    |3   |4", "30+  |5   |6    |7   |8"])
    assert list(run(text, columns={"age": "Age"}).query("sex == 'female'")["value"]) == [3, 4, 7, 8]


PX = """CHARSET="ANSI";
LANGUAGES="sv","en";
NOTE="a; b = c, DATA";
STUB="kön","ålder";
STUB[en]="Sex","Age";
HEADING="år","nivå";
HEADING[en]="Year","Level";
VALUES("kön")="kvinnor","män";
VALUES[en]("Sex")="Women","Men";
VALUES("ålder")="15-29 år","30+ år";
VALUES[en]("Age")="15-29 "
"years","30+";
VALUES("år")="2009";
VALUES("nivå")="låg","hög";
VALUES[en]("Level")="Low","High";
"""
KEYS = 'KEYS("kön")=VALUES;\nKEYS("ålder")=VALUES;\nDATA=\n"män","30+ år",7 8\n'
KEYS += '"kvinnor","15-29 år",1.125 2\n"kvinnor","30+ år",3 "-"\n;'


def json_stat(version=2, **changes):
    labels = {
        "sex": ["F", "M"],
        "year": ["2009"],
        "level": ["Low", "High"],
        "age": ["15-29", "30+"],
    }
    dimension = {
        name: {
            "label": name.title(),
            "category": {
                "index": {f"c{n}": n for n in reversed(range(len(texts)))},
                "label": {f"c{n}": text for n, text in enumerate(texts)},
            },
        }
        for name, texts in labels.items()
    }
    shape = {"id": list(labels), "size": [2, 1, 2, 2]}
    dataset = {"dimension": dimension, "value": [1.125, 3, 2, 0, 0, 7, 0, 8]} | changes
    if version == 1:
        return json.dumps({"dataset": dataset | {"dimension": dimension | shape}})
    return json.dumps(shape | dataset)


@pytest.mark.parametrize("keys", [WIDE, LONG, WIDE | {"columns": {}}])
@pytest.mark.parametrize(
    "text",
    [
        PX + 'DATA=\n1.125 2\n3 "-"\n0 0\n7 8;\n',
        PX + KEYS,
        json_stat(),
        json_stat(1),
        json_stat(value=dict(enumerate([1.125, 3, 2, 0, 0, 7, 0, 8]))),
    ],
    ids=["px", "px by keys", "json", "json 1", "sparse json"],
)
def test_a_cube_reads_by_columns_or_by_headings(run, text, keys):
    found = by_label(run(text, keys, "cp1252"))
    cells = product(("female", "male"), ((15, 30), (30, None)), LEVELS)
    assert [found[sex, *age, level] for sex, age, level in cells] == [1.125, 2, 3, 0, 0, 0, 7, 8]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PX, "no keyword DATA"),
        (PX + KEYS.rstrip(";"), "does not end in a semicolon"),
        (PX + "DATA=1 2 3 4 5 6 7", "7 figures for 8 combinations"),
        (PX + "STRAY;\nDATA=1 2 3 4 5 6 7 8;", "is not like KEYWORD"),
        (PX + "DATA=1 2 3;", "3 figures for 8 combinations"),
        (PX + 'DATA=1 2 3 ".." 5 6 7 8;', "'High', sex female, age 30. is missing"),
        (PX + KEYS.replace('"män","30+', '"barn","30+'), "'barn' is no value of 'kön'"),
        (json_stat()[:-9], "not valid JSON"),
        (json_stat(size=[2, 1, 2, 3]), "'size' is"),
        (json_stat(value={"8": 1}), "not a JSON-stat dataset"),
        (json_stat(value=[None] * 8), "is missing"),
        (json_stat(id=["sex"] * 40, size=[2] * 40, value={}), "over the limit"),
        ('{"rows": []}', "must hold one JSON-stat dataset"),
    ],
    ids=range(13),
)
def test_a_faulty_cube_is_named(run, text, message):
    with pytest.raises(EdupopError, match=f"table.txt.*{message}"):
        run(text)


@pytest.mark.parametrize("units", [",,-,-,-", ",,persons,persons,persons"])
def test_a_row_of_units_below_the_header(run, units):
    assert list(run(f"Sex,Age,Total,Low,High\n{units}\nF,15+,3,1,2")["value"]) == [1, 2]


def test_json_with_text_before_it_is_named(tmp_path):
    (path := tmp_path / "t.json").write_text("// Synthetic\n" + json_stat())
    with pytest.raises(EdupopError, match=r"not valid JSON.*line 1"):
        observe([path], **WIDE)
