"""What all presets share, tried on a plain layout. Every figure is synthetic."""

from pathlib import Path

import pytest
from pytest import approx

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.interface.commands.harmonise import harmonise_files
from edupop.stages.harmonise.mapping import CodedMapping
from edupop.stages.harmonise.observations import COLUMNS
from edupop.stages.harmonise.readers.long_table import Preset
from edupop.stages.harmonise.reading import read_mapping, read_source
from reading import by_level, context, saved, schools

CASES = Path(__file__).with_name("cases")
COUNTS = dict(zip("abcdef", (100, 200, 300, 250, 100, 50), strict=True))
WHOLE = COUNTS | {"total": 1000}
LEVELS = dict(zip(EDUCATION, COUNTS.values(), strict=True))


def group(counts=WHOLE, sex="female", age="25-29", country="Kenya"):
    return [f"{country},2009,{sex},{age},{code},{n}" for code, n in counts.items()]


def without(*codes, **changes):
    return {code: n for code, n in WHOLE.items() if code not in codes} | changes


def read(tmp_path, *rows, **keys):
    path = saved(tmp_path / "a.csv", "country,year,sex,age,education,value", *rows)
    mapping = CodedMapping(categories=dict(zip(COUNTS, EDUCATION, strict=True)), **keys)
    return Preset().read([path], mapping, context())


def test_a_plain_table_becomes_observations(tmp_path):
    found = read(tmp_path, *group(), *group(age="Total"))
    assert tuple(found) == COLUMNS
    assert list(found.iloc[0]) == [
        *("test", "KEN", 2009, "female", "25-29", "no_education", 100),
        *("persons", "observed", "a.csv", "line 2", "a"),
    ]
    assert by_level(found) == LEVELS


@pytest.mark.parametrize(
    "counts, merged",
    [
        (without("d", c=550), {"primary|lower_secondary": 550}),
        (without("d", e=350), {"lower_secondary|upper_secondary": 350}),
        (without(d="..", c=550), {"primary|lower_secondary": 550}),
        (without("b", a=300), {"no_education|incomplete_primary": 300}),
        (without("a", "b", c=600), {"no_education|incomplete_primary|primary": 600}),
        (without("f", e=150), {"upper_secondary|post_secondary": 150}),
    ],
)
def test_a_level_absent_at_every_age_is_merged_with_a_neighbour(tmp_path, counts, merged):
    found = by_level(read(tmp_path, *group(counts), *group(counts, age="30+")), ages="30+")
    covered = next(iter(merged)).split("|")
    assert found == {x: n for x, n in LEVELS.items() if x not in covered} | merged


def test_a_level_is_not_merged_unless_the_total_is_met(tmp_path):
    with pytest.raises(EdupopError, match="lacks a level"):
        read(tmp_path, *group(without("d", "total")))
    with pytest.raises(EdupopError, match=r"add up to 750\.0, not 1,000"):
        read(tmp_path, *group(without("d")))


def test_a_published_zero_stays_zero(tmp_path):
    found = read(tmp_path, *group(without(d=0, c=550)))
    assert list(found.query("categories == 'lower_secondary'")["value"]) == [0]


@pytest.mark.parametrize("ignored", [{"x": 80}, {"x": 50, "y": 30}, {"x": 80, "y": 400}])
def test_an_ignored_code_may_be_a_part_of_the_total_or_a_subtotal(tmp_path, ignored):
    rows = group(WHOLE | ignored | {"total": 1080})
    assert by_level(read(tmp_path, *rows, ignored=["x", "y"])) == LEVELS


def test_an_export_that_ends_before_the_men_is_refused(tmp_path):
    rows = [*group(), *group(sex="male"), *group(country="Peru")]
    with pytest.raises(EdupopError, match=r"line 22: the file ends with PER 2009.*cut short"):
        read(tmp_path, *rows)
    assert set(read(tmp_path, *rows, country="Kenya")["iso3"]) == {"KEN"}
    assert set(read(tmp_path, *group(), *group(country="Peru"))["iso3"]) == {"KEN", "PER"}


@pytest.mark.parametrize(
    "rows, message",
    [
        (group(age="4"), "line 2, column 'age': '4' is not an age group"),
        (group(without("total", c="8.200")), "line 4, column 'value': '8.200' is ambiguous"),
        (group(without("total", c="-")), "line 4, column 'value': '-' is not a number"),
        (group() + group(age="25 to 29"), "line 9: KEN 2009, female 25-29, a is also in"),
        (group(sex="women"), "line 2, column 'sex': 'women' is not known"),
    ],
)
def test_faults(tmp_path, rows, message):
    with pytest.raises(EdupopError, match=message):
        read(tmp_path, *rows)


def harmonised(case, tmp_path):
    shares = harmonise_files([CASES / case / "table.csv"], CASES / case / "mapping.yaml", tmp_path)
    return shares.query("sex == 'female'").set_index(["age", "education"])["share"]


def read_case(case):
    mapping = read_mapping(CASES / case / "mapping.yaml")
    return read_source([CASES / case / "table.csv"], mapping, context(schools=schools(6, 3, 3)))


def test_ilostats_basic_education_inside_the_intermediate(tmp_path, capsys):
    assert harmonised("ilostat_merged_levels", tmp_path)[65, "primary"] > 0.01
    assert "EDU_AGGREGATE_INT (BA:1) is taken to include it" in capsys.readouterr().err


def test_ilostats_best_source_is_taken_and_named(tmp_path, capsys):
    share = harmonised("ilostat_second_source", tmp_path)[25, "no_education"]
    assert share == approx(0.0303, abs=5e-5)
    assert "KEN 2019: read BX:3465, and not AA:1311" in capsys.readouterr().err


def test_eurostats_children_are_part_of_the_total():
    found = by_level(read_case("eurostat_children"), sex="female", age_from=25)
    del found["not stated"]
    assert found["|".join(EDUCATION[:4])] / sum(found.values()) == approx(2 / 9)


def test_the_first_page_of_a_dhs_answer_is_refused():
    with pytest.raises(EdupopError, match=r"full page.*within KE2014DHS.*'perpage'"):
        read_case("dhs_csv_first_page")
