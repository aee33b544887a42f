"""One synthetic table gives the same figures in every layout and however it is saved."""

import re
from itertools import product
from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.readers.table_labels import parse_age
from national_tables import CATEGORIES, by_label, observe, save_text, save_workbook

SEXES = {"Males": "male", "Females": "female"}
AGES = {"15-24": (15, 25), "25 to 64 years": (25, 65), "65+": (65, None)}
LEVELS = list(CATEGORIES)
KEYS = list(product(SEXES, AGES, LEVELS))


def total(n, sex=None, age=None, level=None):
    return sum(
        v for key, v in n.items() if all(map(lambda a, b: a in (None, b), (sex, age, level), key))
    )


def long(n):
    rows = [["Sex", "Age", "Level", "Value", "Flag"], *([*key, n[key], ""] for key in KEYS)]
    return rows, {"columns": {"sex": "Sex", "age": "Age", "education": "Level", "value": "Value"}}


def long_without_a_header(n):
    columns = {name: f"column {i + 1}" for i, name in enumerate(long(n)[1]["columns"])}
    return [[*key, n[key]] for key in KEYS], {"columns": columns}


def long_by_region(n):
    rows = [["Value", "Sex", "Age", "Level", "Region"]]
    for key in KEYS:
        rows += [[1, *key, "North"], [n[key] - 1, *key, "South"], [n[key], *key, "Total"]]
    return rows, long(n)[1] | {"sum_over": "Region", "without": {"Region": "Total"}}


def merged_row_labels(n):
    rows = [["Sex", "Age", "Level of education"], ["", "", "Total", *LEVELS]]
    for sex, age in product(SEXES, AGES):
        figures = [n[sex, age, level] for level in LEVELS]
        rows.append([sex if age == "15-24" else "", age, sum(figures), *figures])
    return rows, {"columns": {"sex": "Sex", "age": "Age"}}


def sexes_across(n):
    rows = [["Age", "Level", "Total", *SEXES], ["(1)", "(2)", "(3)", "(4)", "(5)"]]
    for age, level in product(AGES, LEVELS):
        rows.append([age, level, total(n, None, age, level), *(n[x, age, level] for x in SEXES)])
    return rows, {"columns": {"age": "Age", "education": "Level"}}


def header_above_the_names(n):
    rows = [["", "Males", "", "", "", "Females"], ["Age", *["Total", *LEVELS] * 2]]
    for age in AGES:
        rows.append([age, *(total(n, x, age, level) for x in SEXES for level in [None, *LEVELS])])
    return rows, {"columns": {"age": "Age"}}


def counts_beside_percentages(n):
    rows = [
        ["Sex", "Age", *(cell for level in LEVELS for cell in (level, ""))],
        ["", "", *["Number", "Per cent"] * 3],
    ]
    for sex, age in product(SEXES, AGES):
        rows.append([sex, age, *(x for level in LEVELS for x in (n[sex, age, level], 33))])
    return rows, {"columns": {"sex": "Sex", "age": "Age"}, "ignored": "Per cent"}


def areas_across(n):
    rows = [["", "", "Total", "", "", "Urban", "", "", "Rural"], ["Sex", "Age", *LEVELS * 3]]
    for sex, age in product(SEXES, AGES):
        whole = [n[sex, age, level] for level in LEVELS]
        rows.append([sex, age, *whole, 1, 1, 1, *(x - 1 for x in whole)])
    parts = {"Total": "ignored", "Urban": "read", "Rural": "read"}
    return rows, {"columns": {"sex": "Sex", "age": "Age"}, "parts": parts}


def stacked_blocks(n):
    rows = []
    for sex in SEXES:
        rows += [[f"Table 1. {sex} by schooling"], ["", *LEVELS]]
        rows += [[age, *(n[sex, age, level] for level in LEVELS)] for age in AGES]
        rows += [["1/ Excludes visitors"], ["Source: census", " office", " tables"]]
    return rows, {"columns": {"age": "column 1"}}


def centred_sections(n):
    rows = [["Age", *LEVELS]]
    for sex in SEXES:
        rows += [["", "", sex]] + [[age, *(n[sex, age, level] for level in LEVELS)] for age in AGES]
    return rows, {"columns": {"age": "Age"}}


def sections_with_totals(n):
    rows = [["Sex and age", *LEVELS]]
    for sex in (None, *SEXES):
        rows.append([sex or "Total", *(total(n, sex, None, level) for level in LEVELS)])
        rows += [[f"..{age}", *(total(n, sex, age, level) for level in LEVELS)] for age in AGES]
    return rows, {"columns": {"age": "Sex and age"}}


def total_section_last(n):
    rows = [["Age", *LEVELS]]
    for sex in (*SEXES, None):
        rows.append([sex or "Total"])
        rows += [[age, *(total(n, sex, age, level) for level in LEVELS)] for age in AGES]
        rows.append(["Total", *(total(n, sex, None, level) for level in LEVELS)])
    return rows, {"columns": {"age": "Age"}}


def sexes_within_ages(n):
    rows = [["Group", *LEVELS]]
    for age in AGES:
        rows.append([age, *(total(n, None, age, level) for level in LEVELS)])
        rows += [[sex, *(n[sex, age, level] for level in LEVELS)] for sex in SEXES]
    return rows, {"columns": {"age": "Group"}}


def all_in_one_column(n):
    rows = [["Group", "Persons"]]
    for sex in SEXES:
        rows.append([sex])
        for age in AGES:
            rows += [[age, total(n, sex, age)], *([level, n[sex, age, level]] for level in LEVELS)]
    return rows, {"columns": {"education": "Group", "value": "Persons"}}


def all_in_headings(n):
    rows = [["Region", *("|".join(key) for key in KEYS)], ["A", *[1] * len(KEYS)]]
    rows.append(["B", *(n[key] - 1 for key in KEYS)])
    return rows, {"sum_over": "Region", "split_headings": "|"}


def labels_on_the_right(n):
    rows = [[*LEVELS, "Note", "Age", "Sex", "Code"]]
    for sex, age in product(SEXES, AGES):
        rows.append([*(n[sex, age, level] for level in LEVELS), "final", age, sex, 7])
    return rows, {"columns": {"sex": "Sex", "age": "Age"}}


LAYOUTS = [
    *(long, long_by_region, merged_row_labels, sexes_across, header_above_the_names),
    *(counts_beside_percentages, areas_across, stacked_blocks, centred_sections),
    *(sections_with_totals, total_section_last, sexes_within_ages, all_in_one_column),
    *(long_without_a_header, all_in_headings, labels_on_the_right),
]
TITLES = [[], [["Census of men and women"], ["Exported", "2020"]], [["", "", "A centred title"]]]


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    counts=st.lists(st.integers(2, 9_000_000), min_size=len(KEYS), max_size=len(KEYS)),
    saving=st.sampled_from([",", ";", "\t", "xlsx"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac-roman"]),
    case=st.sampled_from([str, str.upper, str.lower]),
    decimals=st.sampled_from(["", ".00", ",00"]),
    titles=st.sampled_from(TITLES),
    spaced=st.booleans(),
    indented=st.booleans(),
)
def test_every_layout_and_saving_gives_the_figures(
    tmp_path_factory, layout, counts, saving, encoding, case, decimals, titles, spaced, indented
):
    n = dict(zip(KEYS, counts, strict=True))
    rows, keys = layout(n)

    def written(cell):
        if isinstance(cell, str):
            return case(cell)
        return f"{cell}{decimals}" if decimals else cell

    rows = [[""] * indented + [written(cell) for cell in row] for row in titles + rows]
    rows = [each for row in rows for each in [row, *[[]] * spaced]]
    path = tmp_path_factory.getbasetemp() / "saved"
    if saving == "xlsx":
        save_workbook(path, Notes=[["About"]], Data=rows)
    else:
        save_text(path, rows, saving, encoding)
    if encoding == "mac-roman":  # one accented letter is too little to tell this code page by
        keys |= {"encoding": encoding}
    found = {k: v for k, v in by_label(observe([path], **keys)).items() if k[1] and k[0] != "both"}
    assert found == {(SEXES[sex], *AGES[age], level): v for (sex, age, level), v in n.items()}


def test_sheets_and_files_name_the_sex(tmp_path):
    sheets = {sex: [["Age", *LEVELS], ["15+", n, 2, 3]] for n, sex in enumerate(SEXES, start=7)}
    book = save_workbook(tmp_path / "book.xlsx", **sheets)
    files = [save_text(tmp_path / f"{sex}.csv", rows) for sex, rows in sheets.items()]
    for paths in ([book], files):
        found = by_label(observe(paths, columns={"age": "Age"}, sheet=list(SEXES)))
        assert [found[sex, 15, None, "No school"] for sex in ("male", "female")] == [7, 8]
    with pytest.raises(EdupopError, match="gives the sex"):
        observe([files[0].rename(tmp_path / "f.csv")], columns={"age": "Age"})


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        ("Basic,Begun,1\n,Done,2\nHigh,Begun,3\n,Done,4", {"detail": "Stage"}),
        ("Basic,,3\nBegun,,1\nDone,,2\nHigh\nBegun,,3\nDone,,4", {}),
    ],
)
def test_a_label_in_two_pieces(tmp_path, rows, keys):
    (path := tmp_path / "t.csv").write_text(f"Level,Stage,N\n{rows}")
    labels = ["Basic Begun", "Basic Done", "High Begun", "High Done"]
    categories = dict(zip(labels, ["no_education", *CATEGORIES.values()], strict=True))
    columns = {"education": "Level", "value": "N"} | keys
    found = observe(
        [path], columns=columns, categories=categories, ignored="Basic", sex="both", age="25+"
    )
    assert by_label(found) == {("both", 25, None, x): n + 1 for n, x in enumerate(labels)}


def test_a_code_page_is_detected(tmp_path):
    rows = [["Пол", "Возраст", "нет", "есть"], ["Женщины", "70 лет и старше", 1, 2]]
    path = save_text(tmp_path / "t.csv", rows, ";", "cp1251")
    levels = {"нет": ["no_education"], "есть": [*CATEGORIES["Básica"], *CATEGORIES["Higher, any"]]}
    found = observe([path], columns={"sex": "Пол", "age": "Возраст"}, categories=levels)
    assert by_label(found) == {("female", 70, None, "нет"): 1, ("female", 70, None, "есть"): 2}


@pytest.mark.parametrize(
    ("interval", "labels"),
    [
        ((15, 20), "15-19|15 \u2013 19|15 to 19 years|Y15-19|15_19|De 15 a 19 años|15〜19歳"),
        ((15, 20), "15 bis unter 20|15 à moins de 20 ans|15-19 Jahre|Aged 15 to 19|015-019"),
        ((85, None), "85+|85ov|85 anos ou mais|85 a viac rokov|Y_GE85|85 ans et plus|85-|≥85"),
        ((85, None), "85 y más|85歳以上|over 85|over 84|>84|>=85|85 Jahre und älter|85-plus"),
        ((84, None), "84 and over|84+"),
        ((0, 15), "under 15|<15|Y_LT15|14 and under|Less than 15 years|0-14|Menores de 15"),
        ((17, 18), "17|17 years|Age 17|17.0|1.7E+01"),
        ((0, None), "All ages"),
        (None, "19-15|2011|Oct-14|10/14|15.5|grade 5|15-19 urban|-5|to 14|1-2-3|Median age"),
    ],
)
def test_age_labels(interval, labels):
    assert {x: parse_age(x) for x in labels.split("|")} == dict.fromkeys(
        labels.split("|"), interval
    )


EXAMPLES = re.findall(
    r"```csv\n(.*?)```\s+```yaml\n(.*?)```\s+This gives (\d+) women aged (\S+) under `(.*?)`",
    (Path(__file__).parents[4] / "docs/mappings.md").read_text(encoding="utf-8"),
    re.DOTALL,
)


@pytest.mark.parametrize("index", range(4))
def test_the_manuals_examples(tmp_path, index):
    table, mapping, women, ages, label = EXAMPLES[index]
    (path := tmp_path / "table.csv").write_text(table)
    keys = yaml.safe_load(mapping)
    keys.pop("format_version", None)
    assert by_label(observe([path], **keys))["female", *parse_age(ages), label] == int(women)
