"""Barro-Lee and UIS."""

import pytest
from pytest import approx

from edupop.foundations.config import load
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.stages.harmonise.readers import compilations
from edupop.stages.harmonise.readers.compilations import BarroLeeMapping, UisMapping
from reading import by_level, context, figures, mirrored, saved

HEADER = "country,year,sex,agefrom,ageto,lu,lp,lpc,ls,lsc,lh,lhc,WBcode"
ROW = "Republic of Moldova,2005,F,75,999,10,20,15,40,28,30,21,ROM"


def read_barro_lee(tmp_path, *rows, near_year=None, **keys):
    path = saved(tmp_path / "bl.csv", HEADER, *rows)
    return compilations.read_barro_lee(
        [path], BarroLeeMapping(**keys), context(near_year=near_year)
    )


def test_barro_lee_takes_the_completed_out_of_those_who_reached_a_level(tmp_path):
    found = read_barro_lee(
        tmp_path, ROW.replace("75,999", "75.0,999.0"), ROW.replace("Republic of Moldova", "Taiwan")
    )
    assert {(x.iso3, x.age_from, x.age_to, x.method, x.file, x.rows) for x in figures(found)} == {
        ("MDA", 75, None, "reconstructed", "bl.csv", "line 2")
    }
    assert [x.value for x in figures(found)] == approx([0.1, 0.05, 0.15, 0.12, 0.28, 0.09, 0.21])


def test_the_nearest_usable_year_is_taken_unless_the_mapping_names_one(tmp_path):
    gap = ROW.replace("2005", "2010").replace(",40,", ",,")
    rows = ROW.replace("2005", "2015"), gap, ROW

    def years(**keys):
        return {x.year for x in figures(read_barro_lee(tmp_path, *rows, **keys))}

    assert years() == {2005, 2015}
    assert years(near_year=2010) == {2005}
    assert years(near_year=2010, year=2015) == {2015}
    with pytest.raises(EdupopError, match=r"MDA in 1990. Years held: 2005, 2010, 2015"):
        years(country="Moldova", year=1990)


@pytest.mark.parametrize(
    "second, message",
    [
        (ROW.replace(",F,75,999,10", ",M,75,999,30"), r"line 3.*add up to 120\.0, not 100"),
        (
            ROW.replace(",F,", ",M,").replace(",15,", ",25,"),
            r"line 3, column 'lpc': 25 is more than lp",
        ),
        (ROW.replace("Republic of", "Kingdom of"), "line 3.*'Kingdom of Moldova' is no known"),
        (ROW, "line 3.*also in .*bl.csv, line 2"),
        (ROW[:40], "line 3.*cut short"),
    ],
)
def test_barro_lee_faults(tmp_path, second, message):
    with pytest.raises(EdupopError, match=message):
        read_barro_lee(tmp_path, ROW, second)


def read_uis(tmp_path, *rows, codes=("s1t8", "1t8", "2t8", "3t8", "4t8")):
    header = "country,year," + ",".join(f"EA.{code}.AG25T99.F" for code in codes)
    path = saved(tmp_path / "uis.csv", header, *rows)
    return compilations.read_uis([path], UisMapping(), context(near_year=2010))


@pytest.mark.parametrize(
    "row, shares, widths",
    [
        ("90,70,40,25,5", [10, 20, 30, 15, 20, 5], [1] * 6),
        (",70,40,25,5", [30, 30, 15, 20, 5], [2, 1, 1, 1, 1]),
        ("90,70,40,25,0", [10, 20, 30, 15, 25], [1, 1, 1, 1, 2]),
        ("70,70,40,25,5", [60, 15, 20, 5], [3, 1, 1, 1]),
        ("100,100,40,25,5", [0, 0, 60, 15, 20, 5], [1] * 6),
    ],
)
def test_uis_thresholds_that_were_not_reported_leave_levels_merged(tmp_path, row, shares, widths):
    found = read_uis(tmp_path, f"ken,2010,{row}")
    assert [100 * x.value for x in figures(found)] == approx(shares)
    assert [len(x.levels) for x in figures(found)] == widths


def test_uis_passes_over_years_that_rise_or_are_too_coarse(tmp_path):
    rows = "ken,2010,60,70,40,25,5", "ken,2011,,70,,25,", "ken,2013,90,70,40,25,5"
    assert {x.year for x in figures(read_uis(tmp_path, *rows))} == {2013}
    with pytest.raises(EdupopError, match=r"line 2.*'170' is not a percentage"):
        read_uis(tmp_path, "ken,2010,170,70,40,25,5")


def test_uis_single_levels_must_all_be_there_and_add_up(tmp_path):
    rows = "ken,2010,10,,35,20,20,5,5,5", "ken,2011,10,15,20,20,20,5,,5"
    codes = ("ns", "s1", "1", "2", "3", "5", "6", "uk")
    found = read_uis(tmp_path, *rows, "ken,2012,10,15,20,20,20,5,5,5", codes=codes)
    assert {x.year for x in figures(found)} == {2012}
    assert (by_level(found)["post_secondary"], by_level(found)["not stated"]) == approx((0.1, 0.05))


@pytest.mark.mirror
@pytest.mark.parametrize(
    "reader, schema, pattern, count, unschooled",
    [
        (compilations.read_barro_lee, BarroLeeMapping, "BL2013_*", 145, 0.594),
        (compilations.read_uis, UisMapping, "*--ea_*t8_*", 186, 1 - 0.4816),
    ],
)
def test_the_real_files(mirror, reader, schema, pattern, count, unschooled):
    mapping = load(PROJECT / f"config/isced/{schema().layout}.yaml", schema)
    found = reader(mirrored(mirror, pattern), mapping, context(near_year=2010))
    assert found["iso3"].nunique() == found.groupby(["iso3", "year"]).ngroups == count
    totals = found.groupby(["iso3", "sex", "ages"])["value"].sum()
    assert list(totals) == approx([1] * len(totals), abs=0.01)
    # As the files have it for India in 2010: lu, and those with at least some primary.
    women = by_level(found, iso3="IND", sex="female", age_from=25, age_to=None)
    assert women["no_education"] == approx(unschooled, abs=1e-4)
