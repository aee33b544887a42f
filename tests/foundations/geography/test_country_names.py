import pytest

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography.area_rows import load_geography
from edupop.foundations.geography.country_names import load_country_names
from reading import countries, saved

NAMES = {
    "CIV": ["CÔTE D\u2019IVOIRE", "Cote dIvoire", "ci", "384"],
    "GRC": ["EL", "GR"],
    "GBR": ["UK", " united  kingdom "],
    "TUR": ["Türkiye", "Turkiye", "Turkey"],
    "AFG": ["004", "4"],
    "NAM": ["NA"],
    "STP": ["ST"],
    "VCT": ["St. Vincent & the Grenadines"],
    "COD": ["Congo Democratic Republic", "Congo, Dem. Rep."],
    "SDN": ["729", "736"],
    "ANT": ["Curaçao"],
    None: ["South Sudan", "Kosovo", "Sint Maarten (Dutch part)", "Taiwan", "World", "ssf"],
}


@pytest.mark.parametrize("iso3", NAMES)
def test_spellings_and_borders(iso3):
    assert {countries().find(name, "here") for name in NAMES[iso3]} == {iso3}


def test_other_names_are_errors():
    with pytest.raises(EdupopError, match=r"here: 'Keny' is no known country.*'kenya'"):
        countries().find("Keny", "here")
    with pytest.raises(EdupopError, match="'Kosovo' is not among"):
        countries().require("Kosovo", "here")


def test_dhs_codes_are_not_taken_for_iso_codes():
    assert (countries().dhs_codes["NI"], countries().find("NI", "")) == ("NER", "NIC")


def test_a_work_folder_adds_names(tmp_path):
    (tmp_path / "config/geography").mkdir(parents=True)
    path, header = tmp_path / "config/geography/names.csv", "iso3,m49,iso2,dhs,most_of,names"
    saved(path, header, "DEU,,,,,Deutschland")
    names = load_country_names(tmp_path, load_geography(PROJECT))
    assert (names.find("deutschland", ""), names.find("EL", "")) == ("DEU", "GRC")
    saved(path, header, "DEU,,,,,Deutschland", "AUT,,,,,Deutschland")
    with pytest.raises(EdupopError, match=r"line 3.*also on line 2"):
        load_country_names(tmp_path, load_geography(PROJECT))
