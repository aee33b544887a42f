"""The synthetic inputs in cases/, each from its file to its shares and its account."""

from pathlib import Path

import pytest
from pytest import approx

from edupop.foundations.errors import EdupopError
from edupop.interface.commands.harmonise import harmonise_files
from edupop.stages.harmonise.reading import read_mapping, read_source
from reading import context
from surveys import fitted

CASES = Path(__file__).with_name("cases")


def files(case):
    return list((CASES / case).glob("table.*")), CASES / case / "mapping.yaml"


def read(case):
    paths, mapping = files(case)
    return read_source(paths, read_mapping(mapping), context())


def women(case, age):
    table = fitted(read(case)).table()
    return list(table.query("sex == 'female' and age == @age")["share"])


@pytest.mark.parametrize(
    ("case", "age", "no_education"),
    [
        ("touching_ages", 15, 0.1),
        ("touching_ages", 20, 20 / 110),
        ("touching_ages", 25, 0.25),
        ("over_17", 40, 0.4),
        ("same_name_districts", 15, 10 / 30),
        ("superscript_note", 20, 0.1),
        ("open_age_999", 100, 0.3),
    ],
)
def test_women_with_no_education(case, age, no_education):
    assert women(case, age)[0] == approx(no_education)


@pytest.mark.parametrize("case", ["pc_axis", "json_stat"])
def test_cubes(case):
    found = read(case).query("ages == '15-29' and sex == 'female'")
    assert list(found["value"]) == [10, 20, 30, 20, 15, 5]


def test_an_ipums_extract_as_csv():
    assert women("ipums_csv", 40) == approx([1 / 6] * 6)


@pytest.mark.parametrize(
    ("case", "iso3", "ages"),
    [
        ("leading_zero_code", "AUT", {"15-29", "30+"}),
        ("dotted_country_name", "COD", {"15-29", "30+"}),
        ("eurostat_confidential", "MLT", {"25-34", "35-44", "45-54"}),
        ("eurostat_labels", "AUT", {"25-34", "35-44", "45-54", "55-64"}),
        ("eurostat_footer", "MLT", {"25-34", "35-64"}),
    ],
)
def test_country_and_ages(case, iso3, ages):
    assert {(x.iso3, x.ages) for x in read(case).itertuples()} == {(iso3, x) for x in ages}


def test_eurostats_open_age_starts_after_the_last_closed_group():
    found = read("eurostat_open_age").query("sex == 'male' and ages == '85+' and value > 0")
    assert list(found["value"]) == approx([0.4, 0.5, 0.1])


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("age_group_codes", "row 31: the table has nobody over 17"),
        ("trimmed_thousands", r"column .: '1\.503' is ambiguous.*8\.200 becomes 8\.2"),
    ],
)
def test_a_doubtful_table_is_refused(case, message):
    with pytest.raises(EdupopError, match=message):
        read(case)


def test_the_command_prints_its_account(tmp_path, capsys):
    paths, mapping = files("over_17")
    (table := tmp_path / "t.csv").write_text(paths[0].read_text().replace("over 17", "18-64"))
    harmonise_files([table], mapping, tmp_path)
    said = capsys.readouterr().err
    assert "t.csv: 24 figures\n       24 read\n" in said
    assert "24 used (female 15-64; male 15-64)" in said
    assert "female 65+; male 65+" in said.partition("extrapolated")[2]


def test_the_committed_estimates_can_be_the_donor(tmp_path, capsys):
    paths, mapping = files("leading_zero_code")
    (table := tmp_path / "t.csv").write_text(paths[0].read_text().replace("30+", "30-64"))
    (own := tmp_path / "m.yaml").write_text(mapping.read_text() + "donor: edupop_estimates\n")
    shares = harmonise_files([table], own, tmp_path)
    assert "extrapolated, with edupop_estimates: female 65+" in capsys.readouterr().err
    assert set(shares.query("age >= 65")["method"]) == {"extrapolated"}
    assert list(shares.groupby(["sex", "age"])["share"].sum()) == approx([1] * 36)
