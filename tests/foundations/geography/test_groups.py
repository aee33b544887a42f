"""Sets of regions, and groups, on the geography of 2013 and on the UN's."""

import csv
import shutil
from collections import Counter
from pathlib import Path

import pytest

from edupop.foundations.area_names import AreaNames, load_country_names, load_groups, regions
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import (
    Country,
    Geography,
    load_area_rows,
    load_geography,
    registered_codes,
)

OF_2013 = load_geography(PROJECT)
OF_UN = load_area_rows(PROJECT).geography(registered_codes()["wpp2024"])
NEW = Geography((*OF_UN.countries, Country(890, "BOU", "Invented", "Melanesia", "Oceania", False)))
FEW = Geography(tuple(x for x in OF_2013.countries if x.iso3 in ("KEN", "IND")))


def areas_of(geography=OF_2013, workdir=PROJECT):
    names = load_country_names(workdir, geography)
    return AreaNames(names, regions(geography) | load_groups(workdir, geography, names))


@pytest.fixture
def own(tmp_path):
    def load(name, text, geography=OF_2013):
        (tmp_path / "config/geography/regions").mkdir(parents=True, exist_ok=True)
        (tmp_path / "config/geography" / name).write_text(text, encoding="utf-8")
        return areas_of(geography, tmp_path)

    return load


@pytest.mark.parametrize("geography", [OF_2013, OF_UN, NEW, FEW], ids=["2013", "un", "new", "few"])
def test_every_area_is_in_one_region_of_each_set(geography):
    areas = areas_of(geography)
    for name, count in {"R5": 5, "R9": 9, "R10": 10, "WB": 5}.items():
        placed = Counter(x for region in areas.in_set(name) for x in areas.groups[region])
        assert placed == Counter(geography.iso3)
        assert len(areas.in_set(name)) == count or geography is FEW


def test_the_manual_lists_our_placements():
    page = (PROJECT / "docs/areas.md").read_text(encoding="utf-8")
    areas = areas_of(OF_UN)
    table = [x.strip("| ").split(" | ") for x in page.splitlines() if x.count("|") == 6][2:]
    for column, name in enumerate(("R5", "R9", "R10"), 2):
        with (PROJECT / f"config/geography/regions/{name}.csv").open(encoding="utf-8") as stream:
            theirs = {x["country"] for x in csv.DictReader(stream) if x["placed_by"] == "IAMC"}
        ours = {(x, y) for y in areas.in_set(name) for x in areas.groups[y] if x not in theirs}
        listed = {(x, f"{row[column]} ({name})") for row in table for x in row[1].split(", ")}
        assert ours == {pair for pair in listed if pair[0] in OF_UN.iso3}


@pytest.mark.parametrize(
    "text",
    [
        "country,region\nKenya,East\nUGA,East\nTaiwan,Far\nAntarctica,Far\n384,West\n",
        "Kenya;East\n\nuganda ; EAST\nCôte d'Ivoire;West\n",
        "Our regions\nRegion\tCountry\nEast (mine)\tKE\nEast\tUG\nWest\tCI\n",
        "X;CountryCode;RegionCode\nKenya;KEN;East\nUganda;UGA;East\nIvory Coast;CIV;West\n",
        "ISO3,Zone\nKEN,East\nUGA,East\nCIV,West\n",
    ],
)
def test_a_users_file_as_people_save_it(own, text):
    areas = own("regions/mine.csv", text)
    found = {x: areas.groups[x] for x in areas.in_set("Mine")}
    assert found == {"East (mine)": ("KEN", "UGA"), "West (mine)": ("CIV",)}


@pytest.mark.parametrize(
    ("name", "region"), [("windows_1251", "Восточная Африка"), ("shift_jis", "東アフリカ")]
)
def test_a_region_file_in_a_national_encoding_keeps_its_names(tmp_path, name, region):
    (folder := tmp_path / "config/geography/regions").mkdir(parents=True)
    shutil.copyfile(Path(__file__).with_name(f"{name}.csv"), folder / "mine.csv")
    assert areas_of(workdir=tmp_path).groups[f"{region} (mine)"] == ("KEN",)


def test_a_country_follows_the_narrowest_rows(own):
    text = "World,Rest\nKenya,A\nKenya,B\nSouthern Africa,B\nAfrica,Africa\nTaiwan,A\n"
    groups = own("regions/m.csv", text, OF_UN).groups
    assert groups["A (m)"] == ("KEN", "TWN")
    assert set(groups["B (m)"]) == {"KEN", *groups["Southern Africa"]}
    assert set(groups["Africa (m)"]) == set(groups["Africa"]) - set(groups["B (m)"])
    assert set(groups["Rest (m)"]) == set(OF_UN.iso3) - {"TWN", *groups["Africa"]}


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("regions/m.csv", "Kenia,East\nUganda,East", r"m.csv, row 1, column A: 'Kenia'.*'kenya'"),
        ("regions/m.csv", "Kenya,East\nUganda,", "row 2, column B: the region is missing"),
        ("regions/m.csv", "Kenya,KEN,East", "Head two of them"),
        ("regions/m.csv", "country,region\n", "has no rows"),
        ("regions/m.csv", "KEN,East\n" * 10_001, "over the limit"),
        ("groups.yaml", "groups: {a: {exept: KEN}}", "Did you mean 'except"),
        ("regions/m.csv", "European Union,EU\nWorld,Rest", "row 1.*Name its countries"),
        ("groups.yaml", "groups: {a: [Euro area, NOR]}", "'Euro area' is not among"),
        ("groups.yaml", "groups: {a: [EUU, NOR]}", "'EUU' is not among.*Name its countries"),
    ],
    ids=range(9),
)
def test_a_mistake_is_named(own, name, text, expected):
    with pytest.raises(EdupopError, match=expected):
        own(name, text)


def test_a_group_leaves_members_out_and_serves_every_edition(own):
    text = """
groups:
  horn: [Ethiopia, South Sudan]
  rest: {areas: Eastern Africa, except: [horn, Kenya]}
  outside: {except: China (R9)}
"""
    old, new = (own("groups.yaml", text, x).groups for x in (OF_2013, OF_UN))
    assert (old["horn"], new["horn"]) == (("ETH",), ("ETH", "SSD"))
    assert set(new["Eastern Africa"]) - set(new["rest"]) == {"ETH", "KEN", "SSD"}
    assert set(OF_2013.iso3) - set(old["outside"]) == {"CHN", "HKG", "MAC"}
