import gzip

import pytest
from pytest import approx

from benchmark_ipums import write_extract
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.foundations.files import fixed_width
from edupop.stages.harmonise.mappings.ipums import IpumsMapping
from edupop.stages.harmonise.readers import ipums
from reading import by_level, context, mirrored, saved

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
    assert {(x.iso3, x.year, x.sex, x.age_from, x.age_to) for x in found} == {
        ("ZMB", 2010, "female", 30, 35),
        ("ZMB", 2010, "male", 85, None),
    }
    assert by_level(found) == {
        "no_education": 10.5,
        "upper_secondary|post_secondary": 2,
        "not stated": 2,
        "primary": 4,
    }
    assert {x.categories for x in found if x.sex == "male"} == {(level,) for level in EDUCATION}
    assert {x.age_from for x in read(tmp_path, RECORDS, top_age=80)} == {30, 80}


def test_either_file_finds_the_other_and_pieces_add_up(tmp_path, monkeypatch):
    expected = read(tmp_path, RECORDS)
    data = (tmp_path / "a.dat").read_bytes().replace(b"\n", b"\r\n")
    (tmp_path / "a.dat").write_bytes(gzip.compress(data.rstrip()))
    monkeypatch.setattr(fixed_width, "PIECE", 60)
    for names in (["a.xml"], ["a.dat"], ["a.dat", "a.xml"]):
        assert ipums.read([tmp_path / x for x in names], IpumsMapping(), context()) == expected


@pytest.mark.parametrize("piece", [20, 1000])
def test_persons_take_country_and_year_from_their_household(tmp_path, monkeypatch, piece):
    monkeypatch.setattr(fixed_width, "PIECE", piece)
    variables = {"RECTYPE": (1, 1, "H", "P"), "CNTRY": (2, 4, "H"), "YEAR": (5, 8, "H")}
    variables |= {"PERWT": (2, 4, "P"), "AGE": (5, 6, "P"), "SEX": (7, 7, "P")}
    path = codebook(tmp_path / "h.xml", variables | {"EDATTAIND": (8, 10, "P")}, "hierarchical")
    saved(tmp_path / "h.dat", "H4042009", *["P100301400"] * 5, "H6042007", "P300301400")
    found = ipums.read([path], IpumsMapping(), context())
    assert [(x.iso3, x.year, x.value) for x in found if x.value] == [
        ("KEN", 2009, 5),
        ("PER", 2007, 3),
    ]


def test_nobody_is_lost_from_a_larger_extract(tmp_path):
    adults = write_extract(tmp_path / "big.xml", 20_000)
    found = ipums.read([tmp_path / "big.xml"], IpumsMapping(), context())
    assert sum(x.value for x in found) == approx(adults)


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
        ("404200901 00100 030 2 000", "line 9, variable EDATTAND: all 1 adults.*'000'.*empty"),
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
    refused("a.dat.gz cannot be read.*cut short")
    refused("no variable EDUC", variables={"education": "educ"})
    saved(tmp_path / "a.xml", "<codeBook>")
    refused("not valid XML")


@pytest.mark.mirror
def test_the_defaults_cover_a_real_codebook(mirror):
    ddi = fixed_width.read_ddi(mirrored(mirror, "ipumsi_00001.xml")[0])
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
    assert {x.age_from for x in found if x.age_to is None} == {85}
