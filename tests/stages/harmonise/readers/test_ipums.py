import gzip

import pandas as pd
import pytest
from pytest import approx

from benchmark_ipums import write_extract
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.readers import ipums, microdata
from edupop.stages.harmonise.readers.ipums import IpumsMapping
from reading import by_level, context, figures, mirrored, saved

FLAT = {"SAMPLE": (1, 9), "PERWT": (11, 15), "AGE": (17, 19), "SEX": (21, 21), "EDATTAND": (23, 25)}
RECORDS = [
    "894201001 01050 032 2 110",
    "894201001 00200 034 2 320",
    "894201001 00100 030 2 999",
    "894201001 00100 030 2    ",
    "894201001 00400 085 1 212",
    "894201001 00100 014 1 000",
    "894201001 00100 999 1 400",
    "894201001 00100 040 9 400",
]


def codebook(path, variables=FLAT, structure="rectangular"):
    elements = "".join(
        f'<var ID="{name}" dcml="{2 * (name == "PERWT")}" rectype="{" ".join(types)}">'
        f'<location StartPos="{first}" EndPos="{last}"/></var>'
        for name, (first, last, *types) in variables.items()
    )
    return saved(
        path,
        f'<codeBook xmlns="ddi:codebook:2_5"><fileDscr><fileStrc type="{structure}"/></fileDscr>',
        f"<dataDscr>{elements}</dataDscr></codeBook>",
    )


def read(tmp_path, records, **keys):
    codebook(tmp_path / "a.xml")
    return ipums.read([saved(tmp_path / "a.dat", *records)], IpumsMapping(**keys), context())


def test_weights_have_implied_decimals_and_the_top_code_is_open(tmp_path):
    found = read(tmp_path, RECORDS)
    assert {(x.iso3, x.year, x.sex, x.age_from, x.age_to) for x in figures(found)} == {
        ("ZMB", 2010, "female", 30, 35),
        ("ZMB", 2010, "male", 85, None),
    }
    assert by_level(found) == {
        "no_education": 10.5,
        "upper_secondary|post_secondary": 2,
        "not stated": 2,
        "primary": 4,
    }
    assert {x.levels for x in figures(found) if x.sex == "male"} == {
        (level,) for level in EDUCATION
    }
    assert {x.age_from for x in figures(read(tmp_path, RECORDS, top_age=80))} == {30, 80}


def test_either_file_finds_the_other_and_pieces_add_up(tmp_path, monkeypatch):
    expected = read(tmp_path, RECORDS)
    data = (tmp_path / "a.dat").read_bytes().replace(b"\n", b"\r\n")
    (tmp_path / "a.dat").write_bytes(gzip.compress(data.rstrip()))
    monkeypatch.setattr(microdata, "PIECE", 60)
    for names in (["a.xml"], ["a.dat"], ["a.dat", "a.xml"]):
        assert ipums.read([tmp_path / x for x in names], IpumsMapping(), context()).equals(expected)


@pytest.mark.parametrize("piece", [20, 1000])
def test_persons_take_country_and_year_from_their_household(tmp_path, monkeypatch, piece):
    monkeypatch.setattr(microdata, "PIECE", piece)
    variables = {"RECTYPE": (1, 1, "H", "P"), "CNTRY": (2, 4, "H"), "YEAR": (5, 8, "H")}
    variables |= {"PERWT": (2, 4, "P"), "AGE": (5, 6, "P"), "SEX": (7, 7, "P")}
    path = codebook(tmp_path / "h.xml", variables | {"EDATTAIND": (8, 10, "P")}, "hierarchical")
    saved(tmp_path / "h.dat", "H4042009", *["P100301400"] * 5, "H6042007", "P300301400")
    found = ipums.read([path], IpumsMapping(), context())
    assert [(x.iso3, x.year, x.value) for x in figures(found) if x.value] == [
        ("KEN", 2009, 5),
        ("PER", 2007, 3),
    ]


def test_nobody_is_lost_from_a_larger_extract(tmp_path):
    adults = write_extract(tmp_path / "big.xml", 20_000)
    found = ipums.read([tmp_path / "big.xml"], IpumsMapping(), context())
    assert sum(x.value for x in figures(found)) == approx(adults)


@pytest.mark.parametrize(
    "record, message",
    [
        ("894201001 00100 030 2 555", "line 9, variable EDATTAND: '555' is not mapped"),
        ("894201001 -0100 030 2 110", "line 9, variable PERWT: '-0100' is not a number"),
        ("894201001       030 2 110", "line 9, variable PERWT: the weight is blank"),
        ("894201001 00100 030 3 110", "line 9, variable SEX: 3 is not"),
        ("894201001 00100 300 2 110", "line 9, variable AGE: 300 is not"),
        ("111201001 00100 030 2 110", "line 9, variable SAMPLE: '111' is no known country"),
        ("894201002 00100 030 2 110", "line 9: each starts a sample of ZMB 2010"),
        ("404200901 00100 030 2 000", "line 9, variable EDATTAND: all 1 adults.*=000'.*empty"),
        ("404200901 00000 030 2 110", "line 9, variable PERWT: all 1 adults weigh 0"),
        ("894201001 00100 030 2 1", "line 9: found 23 characters.*25.*cut short"),
    ],
)
def test_faulty_records(tmp_path, record, message):
    with pytest.raises(EdupopError, match=message):
        read(tmp_path, [*RECORDS, record])


def test_faulty_files(tmp_path):
    def refused(message, **keys):
        with pytest.raises(EdupopError, match=message):
            ipums.read([tmp_path / "a.xml"], IpumsMapping(**keys), context())

    codebook(tmp_path / "a.xml")
    refused("needs a.dat.gz or a.dat beside it")
    (tmp_path / "a.dat.gz").write_bytes(gzip.compress("\n".join(RECORDS).encode())[:-12])
    refused("a.dat.gz cannot be unpacked.*cut short")
    refused("no variable EDUC", variables={"education": "educ"})
    saved(tmp_path / "a.xml", "<codeBook>")
    refused("not valid XML")


@pytest.mark.mirror
def test_the_defaults_cover_a_real_codebook(mirror):
    ddi = microdata.read_ddi(mirrored(mirror, "ipumsi_00001.xml")[0])
    assert set(ddi.variables["EDATTAIND"].labels) == set(IpumsMapping.DEFAULTS)
    assert {code: x.lower() for code, x in ddi.variables["SEX"].labels.items() if code != "9"} == {
        str(code): sex for code, sex in ipums.SEXES.items()
    }


@pytest.mark.mirror
def test_the_cps_example(mirror):
    (path,) = mirrored(mirror, "cps_00160.dat.gz")
    lines = [x for x in gzip.decompress(path.read_bytes()).split() if int(x[66:68]) >= 15]
    categories = dict.fromkeys(range(91), EDUCATION[:5])
    categories |= dict.fromkeys(range(91, 126), "post_secondary")
    variables = {"education": "EDUC", "weight": "ASECWT"}
    mapping = IpumsMapping(variables=variables, categories=categories, sex="both", country="USA")
    found = ipums.read([path], mapping, context())
    graduates = sum(int(x[55:66]) for x in lines if int(x[68:71]) > 90) / 10_000
    assert by_level(found, year=2016, sex="both")["post_secondary"] == approx(graduates)
    assert {x.age_from for x in figures(found) if x.age_to is None} == {85}


def test_ages_that_were_not_asked_are_left_out(tmp_path, caplog):
    records = [f"894201001 01000 {age:03} 2 212" for age in range(15, 30)]
    records += [f"894201001 01000 {age:03} 2 000" for age in (15, 16, 17, 22)]
    records += ["894201001 00100 027 2 000"]
    found = read(tmp_path, records)
    primary = {x.ages: x.value for x in figures(found) if x.levels == ("primary",)}
    assert primary == {"18-19": 20, "20-21": 20, "23-24": 20, "25-29": 50}
    assert by_level(found)["not stated"] == 1
    assert "left out: female 15-17, 22." in caplog.text
    assert by_level(read(tmp_path, records, categories={"000": "no_education"}))["primary"] == 150
    with pytest.raises(EdupopError, match="No other is left"):
        read(tmp_path, [records[0], records[15]])


@pytest.mark.parametrize("name", ["b.csv", "b.csv.gz", "b.tsv", "b.dta"])
def test_an_extract_that_names_its_variables_needs_no_codebook(tmp_path, monkeypatch, name):
    monkeypatch.setattr(microdata, "PIECE", 60)
    rows = [[float(x) for x in [*record.split(), "nan"][:5]] for record in RECORDS]
    frame = pd.DataFrame(rows, columns=list(FLAT))
    frame["PERWT"] /= 100
    if name.endswith(".dta"):
        frame.to_stata(tmp_path / name)
    else:
        keys = {"sep": "\t", "decimal": ","} if name.endswith(".tsv") else {}
        frame.to_csv(tmp_path / name, index=False, float_format="%.12g", **keys)
    found = ipums.read([tmp_path / name], IpumsMapping(), context())
    assert [(x.sex, x.ages, x.levels, x.value) for x in figures(found)] == [
        (x.sex, x.ages, x.levels, x.value) for x in figures(read(tmp_path, RECORDS))
    ]


def test_a_fault_in_a_later_piece_of_csv_names_its_line(tmp_path, monkeypatch):
    monkeypatch.setattr(microdata, "PIECE", 60)
    lines = [",".join(FLAT), *["894201001,1,30,2,110"] * 9, "894201001,1,30.5,2,110"]
    (path := tmp_path / "b.csv.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
    with pytest.raises(EdupopError, match=r"line 11, variable AGE: 30\.5 is not a whole number"):
        ipums.read([path], IpumsMapping(), context())


def test_a_level_that_a_census_does_not_tell_apart_is_with_the_one_below(tmp_path, caplog):
    codes = (110, 120, 212, 311, 311, 400)
    records = [f"894201001 00100 {age:03} 2 {code}" for age in range(20, 50) for code in codes]
    found = by_level(read(tmp_path, records))
    assert (found["primary|lower_secondary"], found["upper_secondary"]) == (30, 60)
    assert "no figure covers lower_secondary at any age" in caplog.text


def test_ages_saved_as_a_factor_are_read_by_their_labels(tmp_path):
    frame = pd.DataFrame({"SAMPLE": 894201001, "PERWT": 1, "SEX": 2, "EDATTAIND": [110, 400]})
    ages = pd.Categorical(["29", "30"], ["Less than 1 year", *map(str, range(2, 101))])
    frame.assign(AGE=ages).to_stata(tmp_path / "b.dta")
    found = ipums.read([tmp_path / "b.dta"], IpumsMapping(), context())
    assert by_level(found, ages="30-34") == {"post_secondary": 1}
