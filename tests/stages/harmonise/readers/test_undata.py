import pytest

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.readers import compilations
from edupop.stages.harmonise.readers.compilations import UndataMapping
from reading import by_level, context, figures, mirrored, saved

HEADER = (
    "Country or Area,Year,Area,Sex,Age,Educational attainment,Record Type,Value,Value Footnotes"
)
COUNTS = {
    "Total": 2100,
    "No education": 100,
    "Primary education (Level 1)": 200,
    "Lower secondary education (Level 2)": 300,
    "Upper secondary education (Level 3)": 400,
    "First stage of tertiary education (Level 5)": 500.5,
    "Unknown": 599.5,
}
CENSUS = "Census - de jure - complete tabulation"


def block(country="Kenya", area="Total", age="25 - 29", record=CENSUS, counts=COUNTS):
    return "\n".join(
        f'{country},2009,{area},Female,{age},{label} [ISCED 1997],{record},{value},"1,2"'
        for label, value in counts.items()
    )


def read(tmp_path, *files, **keys):
    notes = '\n"footnoteSeqID","Footnote"\n"1","Synthetic."'
    paths = [saved(tmp_path / f"{n}.csv", HEADER, text, notes) for n, text in enumerate(files)]
    return compilations.read_undata(paths, UndataMapping(**keys), context())


def test_the_national_census_is_taken_once(tmp_path):
    doubled = {label: 2 * value for label, value in COUNTS.items()}
    others = block(area="Urban", counts=doubled), block(record="Sample survey", counts=doubled)
    files = "\n".join([*others, block(), block(age="Total")]), block() + "\n" + block(age="30 +")
    found = read(tmp_path, *files)
    assert {(x.age_from, x.age_to, x.unit) for x in figures(found)} == {
        (25, 30, "persons"),
        (30, None, "persons"),
    }
    assert list(by_level(found, age_from=25).values()) == list(COUNTS.values())[1:]
    assert by_level(read(tmp_path, *files, record_type="sample survey"))["no_education"] == 200


def test_a_missed_total_stops_one_country_but_not_a_compilation(tmp_path):
    text = block(counts=COUNTS | {"Total": 3000}) + "\n" + block("Peru")
    assert {x.iso3 for x in figures(read(tmp_path, text))} == {"PER"}
    with pytest.raises(EdupopError, match=r"0\.csv, line 2.*add up to 2,100.0, not 3,000"):
        read(tmp_path, text, country="Kenya")


def test_groups_with_a_gap_are_left_out(tmp_path):
    blank = block(age="30 - 34", counts=COUNTS | {"No education": ""})
    short = block(age="35 - 39", counts=dict(list(COUNTS.items())[1:-1]))
    assert {x.age_from for x in figures(read(tmp_path, "\n".join([block(), blank, short])))} == {25}


def test_an_export_that_was_cut_off_needs_its_last_country_again(tmp_path, monkeypatch):
    monkeypatch.setattr(compilations, "EXPORT_LIMIT", 10)
    cut = "\n".join([block(), *block("Peru").split("\n")[:3]])
    with pytest.raises(EdupopError, match=r"line 11.*limit of 10 rows, within PER"):
        read(tmp_path, cut)
    assert {x.iso3 for x in figures(read(tmp_path, cut, country="KEN"))} == {"KEN"}
    assert {x.iso3 for x in figures(read(tmp_path, cut, block("Peru")))} == {"KEN", "PER"}


@pytest.mark.parametrize(
    "text, message",
    [
        (block().replace("Unknown", "Madrasa"), r"line 8.*'Madrasa \[ISCED 1997\]' is not mapped"),
        (block("Atlantis"), "line 2.*'Atlantis' is no known country"),
        (block(age="5-Sep"), "line 2.*'5-Sep' is not an age"),
        (block(counts=dict.fromkeys(COUNTS, 0)), "no usable figures"),
        (block(area="Rural"), "no row has 'Total'"),
        (block().replace(",100,", ",-100,"), "line 3.*'-100' is negative"),
        (block() + "\n" + block(counts={"Total": 7}), "line 9.*also in .*0.csv, line 2"),
    ],
    ids=range(7),
)
def test_faults(tmp_path, text, message):
    with pytest.raises(EdupopError, match=message):
        read(tmp_path, text)


@pytest.mark.mirror
def test_a_real_export_of_school_attendance(mirror):
    """Its labels are not levels. They stand in for them, to test the layout."""
    labels = {"Attending school": EDUCATION[1:], "Not attending school": EDUCATION[0]}
    mapping = UndataMapping(column="School attendance", categories=labels, country="ALB", year=2023)
    found = compilations.read_undata(
        mirrored(mirror, "UNdata_Export_20251022*"), mapping, context()
    )
    assert sum(by_level(found, sex="both", age_from=5, age_to=6).values()) == 24_013


def test_labels_with_no_break_spaces(tmp_path):
    found = read(tmp_path, block().replace(" ", "\u00a0"))
    assert list(found["value"]) == list(COUNTS.values())[1:]
