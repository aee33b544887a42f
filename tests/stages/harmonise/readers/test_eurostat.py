import json

import pytest
from pytest import approx

from edupop.foundations.config import load
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.stages.harmonise.readers import eurostat
from edupop.stages.harmonise.readers.eurostat import EurostatMapping
from reading import by_level, context, figures, mirrored, saved

TSV = """freq,isced11,sex,age,unit,geo\\TIME_PERIOD\t2011 \t2010
A,ED0-2,F,Y25-34,PC,EL\t20.5 b\t: u
A,ED3_4,F,Y25-34,PC,EL\t49.5 \t50.0
A,ED5-8,F,Y25-34,PC,EL\t30.0 bu\t30.0
A,ED3-8,F,Y25-34,PC,EL\t79.5 \t80.0
A,ED0-2,F,Y25-34,PC,EU27_2020\t1.0 \t1.0
A,ED0-2,F,Y25-34,PC,EL30\t1.0 \t1.0"""
SDMX = "\n".join(
    ["DATAFLOW,LAST UPDATE,unit,sex,age,isced11,wstatus,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG"]
    + [
        f"ESTAT:X(1.0),01/01/24,THS_PER,M,{age},{code},{status},UK,2010,{value and value * part},"
        for age in ("Y_GE65", "TOTAL")
        for status, part in (("POP", 2), ("EMP", 1))
        for code, value in {"ED0-2": 10, "ED3_4": 25, "ED5-8": 15, "NRP": "", "TOTAL": 50}.items()
    ]
)


def read(tmp_path, text, **keys):
    path = saved(tmp_path / "table.txt", text)
    return eurostat.read([path], EurostatMapping(**keys), context(near_year=2010))


@pytest.mark.parametrize(
    "text",
    [TSV, TSV.lower().replace("\n", "\tnote\n") + "\t", TSV.replace("\t", ";").replace(".", ",")],
)
def test_bulk_files_skip_suppressed_years_aggregates_and_regions(tmp_path, text):
    assert [
        (x.iso3, x.year, x.age_to, x.label, x.rows, x.value) for x in figures(read(tmp_path, text))
    ] == [
        ("GRC", 2011, 35, "ED0-2 (flag b)", "line 2", approx(0.205)),
        ("GRC", 2011, 35, "ED3_4", "line 3", approx(0.495)),
        ("GRC", 2011, 35, "ED5-8 (flag bu)", "line 4", approx(0.3)),
    ]


def test_sdmx_counts_take_the_total_of_other_dimensions(tmp_path):
    found = read(tmp_path, SDMX)
    assert {(x.iso3, x.sex, x.age_from, x.age_to, x.unit) for x in figures(found)} == {
        ("GBR", "male", 65, None, "persons")
    }
    assert [x.value for x in figures(found)] == [20_000, 50_000, 30_000]
    assert by_level(read(tmp_path, SDMX, where={"wstatus": "emp"}))["post_secondary"] == 15_000


@pytest.mark.parametrize(
    "text, message",
    [
        (TSV.replace("ED3-8", "ED9"), "line 5.*'ED9' is not mapped"),
        (TSV.replace("49.5", "59.5"), r"line 2.*add up to 110\.0, not 100\.0"),
        (TSV.replace("EL30", "QQ"), "line 7.*'QQ' is no known country"),
        (TSV.replace("Y25-34", "young"), "line 2.*'YOUNG' is not an age"),
        (TSV.replace("49.5", "4x9"), "line 3.*'4x9' is not a number"),
        (TSV.replace("ED3-8", "ED5-8"), "line 5.*also in .*table.txt, line 4"),
        (TSV.replace("20.5 b", ":"), "no usable figures"),
        (SDMX.replace("POP", "UNE"), "Set 'where.wstatus'"),
        (SDMX.replace("NRP,POP,UK,2010,", "NRP,POP,UK,2010,9"), r"109\.0, not 100\.0"),
    ],
    ids=range(9),
)
def test_faults(tmp_path, text, message):
    with pytest.raises(EdupopError, match=message):
        read(tmp_path, text)


@pytest.mark.mirror
def test_the_labour_force_survey(mirror):
    mapping = load(PROJECT / "config/isced/eurostat_lfs.yaml", EurostatMapping)
    found = eurostat.read(mirrored(mirror, "edat_lfse_03.tsv"), mapping, context(near_year=2010))
    assert (
        len({x.iso3 for x in figures(found)}),
        len({x.iso3 for x in figures(found) if x.year == 2010}),
    ) == (
        35,
        34,
    )
    first_row = by_level(found, iso3="AUT", rows="line 2")
    assert list(first_row.values()) == approx([0.27])


LABELS = {
    "THS_PER": "Thousand persons",
    "M": "Males",
    "Y_GE65": "65 years or over",
    "TOTAL": "Total",
    "ED0-2": "Less than primary, primary and lower secondary education (levels 0-2)",
    "ED3_4": "Upper secondary and post-secondary non-tertiary education (levels 3 and 4)",
    "ED5-8": "Tertiary education (levels 5-8)",
    "NRP": "No response",
    "POP": "Population",
    "EMP": "Employed persons",
    "UK": "United Kingdom",
}


@pytest.mark.parametrize("form", ["labels", "headings", "both", "columns", "json"])
def test_sdmx_reads_the_same_with_labels(tmp_path, form):
    header, *rows = (line.split(",") for line in SDMX.split("\n"))
    if form == "json":
        names = ["unit", "sex", "age", "wstatus", "isced11", "geo", "time"]
        codes = [dict.fromkeys(row[n] for row in rows) for n in (2, 3, 4, 6, 5, 7, 8)]
        about = {x: {"category": {"index": list(y)}} for x, y in zip(names, codes, strict=True)}
        values = {n: int(row[9]) for n, row in enumerate(rows) if row[9]}
        text = json.dumps({"id": names, "dimension": about, "value": values})
    elif form == "columns":
        top = ["STRUCTURE", "STRUCTURE_ID", "STRUCTURE_NAME"]
        lines = [top + [y for x in header[2:] for y in (x, x.title())]]
        lines += [top + [y for x in row[2:] for y in (x, LABELS.get(x, ""))] for row in rows]
        text = "\n".join(map(";".join, lines))
    else:
        spelled = {x: f"{x}:{y}" if form == "both" else y for x, y in LABELS.items()}
        if form == "headings":
            spelled |= {"age": "Age class", "geo": "Geopolitical entity (reporting)"}
        text = "\n".join(";".join(spelled.get(x, x) for x in row) for row in [header, *rows])
    found = read(tmp_path, text)
    assert [(x.iso3, x.sex, x.ages, x.value) for x in figures(found)] == [
        ("GBR", "male", "65+", value) for value in (20_000, 50_000, 30_000)
    ]


def test_the_census_of_2011_has_no_code_for_incomplete_primary(tmp_path):
    counts = {"NED": 1, "ED1": 2, "ED2": 3, "ED3": 4, "ED4": 0, "ED5": 6, "ED6": 1, "ED5_6": 7}
    counts |= {"NAP": 0, "UNK": 3, "TOTAL": 20}
    rows = [f"Y30-34,F,{code},POP,PT\t{1000 * n} " for code, n in counts.items()]
    text = "\n".join(["age,sex,isced97,wstatus,geo\\time\t2011 ", *rows])
    assert by_level(read(tmp_path, text)) == {
        "no_education|incomplete_primary": 1000,
        "primary": 2000,
        "lower_secondary": 3000,
        "upper_secondary": 4000,
        "post_secondary": 7000,
        "not stated": 3000,
    }


@pytest.mark.parametrize(("cell", "start"), [("50", 85), (": @C", 85), (":", 80)])
def test_the_open_age_follows_the_last_group_that_the_country_gives(tmp_path, cell, start):
    ages = {"Y75-79": "50", "Y80-84": cell, "Y_OPEN": "50"}
    rows = [f"PC,F,{x},{y},AT\t{z}" for x, z in ages.items() for y in ("ED0-2", "ED3-4")]
    found = read(tmp_path, "\n".join(["unit,sex,age,isced11,geo\\time\t2010", *rows]))
    assert {x.age_from for x in figures(found) if x.age_to is None} == {start}


def census(tmp_path, **counts):
    rows = [f"Y30-34,F,{code},PT\t{n}" for code, n in counts.items()]
    return by_level(read(tmp_path, "\n".join(["age,sex,isced11,geo\\time\t2021", *rows])))


@pytest.mark.parametrize(
    "tertiary",
    [
        {"ED5_8": 30, "ED5_6": 20, "ED7": 9, "ED8": 1},
        {"ED5_8": 30, "ED6": 20},
        {"ED5_8": 30, "ED5": 5, "ED6": 15, "ED7": ": c", "ED8": ": c"},
        {"ED5_8": ":", "ED5_6": 20, "ED7_8": 10},
    ],
)
def test_a_range_and_its_parts_count_once_with_no_total_to_check(tmp_path, tertiary):
    assert census(tmp_path, ED0_2=20, ED3=50, **tertiary)["post_secondary"] == 30


def test_a_level_that_does_not_apply_to_a_country(tmp_path):
    counts = {"ED0_2": 20_000, "ED3": 50_000, "ED4": ": z", "ED5_8": 30_000, "TOTAL": 100_000}
    assert census(tmp_path, **counts)["post_secondary"] == 30_000


def test_a_suppressed_figure_that_has_no_row_leaves_its_group_out(tmp_path):
    rows = [x for x in SDMX.split("\n") if "Y_GE65" in x]
    short = [x.replace("Y_GE65", "Y55-64") for x in rows if "ED5-8" not in x]
    assert set(read(tmp_path, "\n".join([SDMX, *short]))["ages"]) == {"65+"}


def test_denmark_is_no_region_of_germany(tmp_path):
    germany = SDMX.replace(",UK,", ",Germany (until 1990 former territory of the FRG),")
    denmark = SDMX.replace(",UK,", ",Denmark,").partition("\n")[2]
    assert set(read(tmp_path, f"{germany}\n{denmark}")["iso3"]) == {"DEU", "DNK"}
