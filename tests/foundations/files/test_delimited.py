"""All figures here are synthetic."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edupop.foundations.errors import EdupopError
from edupop.foundations.files import delimited, numbers
from edupop.foundations.files.delimited import read_delimited

CLEAN = "name,code,value\nCôte,4,1234.5\nPerú,8,0.25\n"
SEMICOLONS = "name;code;value\nCôte;4;1234,5\nPerú;8;0,25\n"


def read(tmp_path, content):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    sheet = read_delimited(path, ["name", "code", "value"])
    return sheet.text("name"), sheet.integers("code"), list(sheet.numbers("value"))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        SEMICOLONS,
        *(CLEAN.encode(x) for x in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *(CLEAN.replace(",", separator) for separator in ("\t", "|", ", ")),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", ",,\n", "\n\n,,\n")),
        "Table 3, synthetic\n\n" + CLEAN,
        "sep=;\n" + SEMICOLONS,
        CLEAN + "© Synthetic office, 2020",
        CLEAN + "\nSource: synthetic,,\n(p),provisional\n",
        CLEAN + "These figures are invented\n",
        CLEAN.replace("1234.5", "1234.5²"),
        '"Table 3; a title with an open quote\n' + CLEAN,
        CLEAN.replace("name,code,value", "NAME, Code ,Value"),
        CLEAN.replace("1234.5", '"1,234.5"'),
        CLEAN.replace("1234.5", "1.2345E3"),
        CLEAN.replace(",4,", ",4.0E+00,"),
        CLEAN.replace("1234.5", '"1234,5"').replace("0.25", '"0,25"'),
        *(SEMICOLONS.replace("1234,5", x) for x in ("1.234,5", "1 234,5", "1\u202f234,5")),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(tmp_path, content) == (["Côte", "Perú"], [4, 8], [1234.5, 0.25])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('name,code,value\nA,4,"1,234"\n', "line 2, column 'value': '1,234' is ambiguous"),
        ("name;code;value\nA;4;1.234\n", "'1.234' is ambiguous"),
        ("name;code;value\nA;4;0.5\nB;8;0,5\n", "line 3.*decimal mark"),
        (CLEAN[:-6], "line 3: found 2 cells.*cut short"),
        (CLEAN + "United States of Am", "line 4: found 1 cells.*cut short"),
        (CLEAN.replace("Perú", "Note: synthetic\nPerú"), "line 3: found 1 cells"),
        ("name,code,value,note\nA,4,2,4\n", "line 2.*'2,4' looks like one number.*decimal comma"),
        (CLEAN.replace("0.25", "0,25"), "line 3: found 4 cells"),
        (CLEAN.replace("0.25", "inf"), "line 3, column 'value': 'inf' is not a number"),
        (CLEAN.replace("0.25", "1e999"), "not a number"),
        (CLEAN.replace("0.25", "1 2"), "not a number"),
        (CLEAN.replace("0.25", "NA"), "line 3.*missing"),
        (CLEAN.replace(",8,", ",8.5,"), "not a whole number"),
        ("name,code,value\nA,250.000,1\n", "column 'code': '250.000' is ambiguous"),
        (CLEAN.replace("value", "amount"), "Not found: value"),
        ("name,code,value,Value\n", "two columns"),
        ("name,code,value\n", "no rows"),
        ("", "no header"),
        (b"PK\x03\x04rest", "Excel workbook"),
    ],
)
def test_bad_input_names_file_place_and_cause(tmp_path, content, expected):
    with pytest.raises(EdupopError, match=f"table.csv.*{expected}"):
        read(tmp_path, content)


def test_a_bound_on_the_values_settles_the_decimal_mark(tmp_path):
    sheet = delimited.parse_delimited(tmp_path, "name;value\nA;2,125\nB;1,875\n", ["value"])
    assert list(sheet.numbers("value", largest=12)) == [2.125, 1.875]
    with pytest.raises(EdupopError, match="ambiguous"):
        sheet.numbers("value", largest=1e9)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("250.000", None),
        ("250.500", None),
        ("-12.345 8.2 950", None),
        ("250.125 1234.5", [250.125, 1234.5]),
        ("250.125 0.25", [250.125, 0.25]),
        ("250.000 1.250.000", [250_000, 1_250_000]),
        ("8.2 950", [8.2, 950]),
    ],
)
def test_people_have_three_decimals_only_where_others_show_it(tmp_path, cells, expected):
    text = "name,value\n" + "".join(f"A,{cell}\n" for cell in cells.split())
    sheet = delimited.parse_delimited(tmp_path, text, ["value"])
    if expected:
        assert list(sheet.people("value")) == expected
    else:
        with pytest.raises(EdupopError, match=r"line 2.*ambiguous.*whole people"):
            sheet.people("value")


def test_an_excerpt_keeps_the_line_numbers_of_its_file(tmp_path):
    assert delimited.parse_delimited(tmp_path, CLEAN, ["name"], [3, 70, 90, 91]).lines == [70, 90]
    with pytest.raises(EdupopError, match="line 90: found 2 cells"):
        delimited.parse_delimited(tmp_path, CLEAN[:-6], ["name"], [3, 70, 90])


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(delimited.SIZE_LIMIT + 1)
    with pytest.raises(EdupopError, match="over the limit of 50 MB"):
        read_delimited(tmp_path / "huge.csv", ["name"])


@given(st.integers(-(10**12), 10**12), st.sampled_from([".,", ",.", ", ", ".'"]))
def test_grouped_numbers_keep_their_value(hundredths, marks):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans(".,", marks))
    assert numbers.proven_mark(text) == marks[0]
    assert numbers.parse(text, marks[0]) == hundredths / 100


@given(st.text('0123456789.,;"\n e-\t', max_size=40))
def test_any_body_gives_numbers_or_a_message(tmp_path_factory, body):
    try:
        names, codes, values = read(tmp_path_factory.mktemp("any"), "name,code,value\n" + body)
    except EdupopError as error:
        assert "table.csv" in str(error)
    else:
        assert len(names) == len(codes) == len(values) > 0
