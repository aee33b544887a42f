import pytest

from building import CATALOG
from edupop.editions.init import init_folder
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import load_areas, load_geography
from edupop.stages.harmonise.mapping import load_mapping

GEOGRAPHY = CATALOG.geography


def edited(tmp_path, name, old, new):
    init_folder(tmp_path, [f"config/{name}"])
    path = tmp_path / "config" / name
    path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    return tmp_path


def test_the_report_has_195_countries_and_data_for_171():
    assert (len(set(GEOGRAPHY.iso3)), GEOGRAPHY.has_education_data.sum()) == (195, 171)


def test_areas_are_merged_left_out_or_refused(tmp_path):
    areas = load_areas(tmp_path, GEOGRAPHY)["bundled_extract"]
    found = areas.countries([404, 728, 729, 412, 158, 900], GEOGRAPHY, tmp_path)
    assert found == ["KEN", "SDN", "SDN", "SRB", None, None]
    with pytest.raises(EdupopError, match="area code 899 is not mapped"):
        areas.countries([404, 899], GEOGRAPHY, tmp_path)


def test_a_region_in_another_letter_case_is_the_same_region(tmp_path):
    folder = edited(tmp_path, "geography/countries.csv", "Southern Asia,Asia", "southern asia,ASIA")
    assert load_geography(folder) == GEOGRAPHY


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("geography/countries.csv", "8,ALB", "8,AFG", "line 3.*also on line 2"),
        ("geography/countries.csv", "Asia,false", "Asia,maybe", "line 2.*'maybe' is not known"),
        ("geography/areas.yaml", "412: SRB", "412: XKX", "part_of.412' is 'XKX'"),
        ("geography/areas.yaml", "part_of:\n ", "partof:\n ", "Did you mean 'part_of'"),
        ("isced/wic2018.yaml", ": lower_secondary", ": lower", "no category"),
    ],
)
def test_a_mistake_in_config_is_named(tmp_path, name, old, new, expected):
    folder = edited(tmp_path, name, old, new)
    with pytest.raises(EdupopError, match=f"{name}.*{expected}"):
        load_areas(folder, load_geography(folder))
        load_mapping(folder, "wic2018")
