import pytest

from edupop.foundations.area_names import load_country_names
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_geography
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


@pytest.mark.parametrize(
    ("iso3", "names"),
    [
        ("COD", "D.R. Congo|Congo, D.R.|Dem. Rep. of the Congo|Congo (Dem. Rep.)"),
        ("COG", "Rep. of Congo|Congo Republic"),
        ("USA", "U.S.A.|U.S.|The United States"),
        ("GBR", "U.K."),
        ("LAO", "Lao P.D.R."),
        ("DOM", "Dominican Rep."),
    ],
)
def test_abbreviations_and_word_order_do_not_matter(iso3, names):
    assert {countries().find(name, "here") for name in names.split("|")} == {iso3}


@pytest.mark.parametrize("name", ["S.A.", "Republic", "The"])
def test_a_doubtful_name_is_not_guessed(name):
    with pytest.raises(EdupopError, match="no known country"):
        countries().find(name, "here")
