import pytest

from edupop.editions.init import init_folder
from edupop.foundations.area_names import AreaNames, load_country_names, regions
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import (
    load_area_rows,
    load_areas,
    load_geography,
    registered_codes,
)

HEADER = "m49,iso3,name,subregion,region,parent,donor,replaces\n"
NEW = "899,XBV,Newland,Melanesia,Oceania,PNG,,\n"
REPORT = load_geography(PROJECT)


def world(revision):
    return load_area_rows(PROJECT).geography(registered_codes()[f"wpp{revision}"])


def with_rows(folder, text):
    (folder / "config/geography").mkdir(parents=True, exist_ok=True)
    (folder / "config/geography/un_areas.csv").write_text(text, encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("revision", "count", "has", "lacks"),
    [
        (2010, 197, {"TWN", "CHI", "ANT"}, {"SSD", "CUW"}),
        (2019, 201, {"TWN", "CHI", "SSD", "CUW"}, {"ANT", "XKX", "SXM"}),
        (2024, 236, {"TWN", "SSD", "XKX", "SXM", "JEY"}, {"ANT", "CHI"}),
    ],
)
def test_a_revision_has_its_own_areas(revision, count, has, lacks):
    iso3 = set(world(revision).iso3)
    assert (len(iso3), has - iso3, lacks & iso3) == (count, set(), set())


def test_a_country_of_the_report_takes_its_new_code_and_name_and_keeps_its_data():
    areas = {x.iso3: x for x in world(2024).countries}
    assert (areas["SDN"].m49, areas["SDN"].has_education_data) == (729, True)
    assert (areas["SWZ"].name, areas["SWZ"].in_2013) == ("Eswatini", True)
    assert (areas["SSD"].parent, areas["SSD"].in_2013) == ("SDN", False)
    names = load_country_names(PROJECT, world(2024))
    spellings = ("Swaziland", "Turkey", "736", "Curaçao", "Chinese Taipei", "KSV")
    assert [names.require(x, "") for x in spellings] == ["SWZ", "TUR", "SDN", "CUW", "TWN", "XKX"]


@pytest.mark.parametrize(
    ("revision", "source", "codes", "expected"),
    [
        (2024, "wic2018", [728, 729, 158, 531, 830], ["SSD", "SDN", "TWN", "CUW", None]),
        (2010, "wic2018", [728, 729, 158, 531, 830], ["SDN", "SDN", "TWN", "ANT", "CHI"]),
        (2024, "kc2013", [736, 530], ["SDN", None]),
        (2019, "bundled_extract", [412, 534], ["SRB", None]),
    ],
)
def test_a_source_of_any_date_maps_to_the_edition(revision, source, codes, expected):
    areas = load_areas(PROJECT, world(revision))[source]
    assert areas.countries(codes, world(revision), PROJECT) == expected


def test_a_lender_is_the_donor_then_the_parent_then_the_sub_region():
    geography = world(2024)
    known = geography.in_2013 | [x == "CUW" for x in geography.iso3]
    lenders = {x.iso3: geography.donors(x, known)[0] for x in geography.countries}
    assert [lenders[x] for x in ("SXM", "XKX", "TWN", "JEY")] == [
        *("CUW", "SRB", "Eastern Asia", "Northern Europe")
    ]


@pytest.mark.parametrize(
    ("geography", "name", "expected"),
    [
        (REPORT, "Taiwan", "No area here holds it. The edition world2024 has it, as TWN"),
        (REPORT, "ssd", r"part of Sudan \(SDN\). The edition world2024 has it, as SSD"),
        (REPORT, "412", r"part of Serbia \(SRB\). The edition world2024 has it, as XKX"),
        (REPORT, "Channel Islands", "The edition world2019 has it"),
        (REPORT, "Vatican", "No edition has it"),
        (world(2024), "ANT", "divided into .*BES.*CUW.*SXM.*wpp2024 has it"),
        (world(2019), "Jersey", r"part of Channel Islands \(CHI\). The edition world2024"),
    ],
)
def test_an_absent_area_is_placed(geography, name, expected):
    areas = AreaNames(load_country_names(PROJECT, geography), regions(geography))
    assert areas.countries.find(name, "a file") is None  # so a file that holds it still reads
    for lookup in (areas.countries.require, lambda text, place: areas.members([text], place)):
        with pytest.raises(EdupopError, match=f"^here: {name!r} is not .*{expected}"):
            lookup(name, "here")


def test_one_row_adds_an_area_and_elsewhere_joins_it_to_its_parent(tmp_path):
    (with_rows(tmp_path, HEADER + NEW) / "raw/wpp/2026").mkdir(parents=True)
    own = load_area_rows(tmp_path).geography([899])
    for geography, expected in ((own, "XBV"), (REPORT, "PNG")):
        areas = load_areas(tmp_path, geography)["wpp2026"]
        assert areas.countries([899], geography, tmp_path) == [expected]
    assert load_country_names(tmp_path, own).require("newland", "") == "XBV"
    with pytest.raises(EdupopError, match=r"part of Papua New Guinea.*world<revision>"):
        load_country_names(tmp_path, REPORT).require("Newland", "")


def test_a_copy_of_the_config_changes_nothing(tmp_path):
    init_folder(tmp_path)
    assert load_area_rows(tmp_path) == load_area_rows(PROJECT)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("PNG", "PGN", "line 2.*parent.*no other area's iso3"),
        ("PNG,,", "PNG,,XBV", "line 2.*replaces.*no other area's iso3"),
        ("899", "404", "line 2.*404 is the code of Kenya"),
        ("899", "901", "line 2.*901 is not an area's code"),
        ("XBV", "TWN", "line 2.*TWN is the code of China, Taiwan"),
        ("Melanesia", "", "line 2.*subregion.*empty"),
        ("Oceania", "Oceana", "line 2.*region.*Melanesia is in Oceania"),
    ],
)
def test_a_mistake_in_a_row_is_named(tmp_path, old, new, expected):
    with pytest.raises(EdupopError, match=f"un_areas.csv.*{expected}"):
        load_area_rows(with_rows(tmp_path, HEADER + NEW.replace(old, new)))
