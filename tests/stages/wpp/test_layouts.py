import shutil

import numpy as np
import pandas as pd
import pytest

from building import CATALOG
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_areas
from edupop.pipeline.source_files import Registry
from edupop.stages.wpp.extract import read_extract
from edupop.stages.wpp.five_year import read_five_year
from edupop.stages.wpp.layouts import FILES

EXTRACT = PROJECT / "raw/bundled"
AREAS = load_areas(PROJECT, CATALOG.geography)


def raw_total(name, *codes):
    rows = pd.read_csv(EXTRACT / name).query("year == 2010 and iso3 in @codes")
    return rows.loc[:, "0":].to_numpy().sum()


def test_the_extract_is_under_two_megabytes():
    assert 0 < sum(path.stat().st_size for path in EXTRACT.iterdir()) < 2_000_000


def test_the_extracts_areas_add_up_to_the_countries(bundled):
    total = bundled.read("wpp/population").query("year == 2010").groupby("iso3")["population"].sum()
    newer, older = "wpp2024_population.csv", "wpp2022_population_thousands.csv"
    assert total["KEN"] == pytest.approx(raw_total(newer, "KEN"))
    assert total["SDN"] == pytest.approx(raw_total(newer, "SDN", "SSD"))
    assert total["SRB"] == pytest.approx(raw_total(newer, "SRB") + 1000 * raw_total(older, "XKX"))
    assert total["SOM"] == pytest.approx(1000 * raw_total(older, "SOM"))


def test_every_filled_value_of_the_extract_is_flagged(bundled):
    lacking = set(CATALOG.geography.iso3) - set(pd.read_csv(EXTRACT / FILES["extract"][0])["iso3"])
    assert len(lacking) == 15
    for name in ("death_rates", "life_expectancy", "sex_ratio_at_birth"):
        table = bundled.read(f"wpp/{name}")
        assert set(table.query("method == 'imputed'")["iso3"]) == lacking
        assert "published" not in set(table["method"])
    people = bundled.read("wpp/population")
    assert set(people.query("method == 'imputed'")["iso3"]) == lacking | {"SRB"}
    assert set(people.query("method == 'published'")["year"]) == {2010}


@pytest.mark.mirror
def test_the_derived_sex_ratio_at_birth_is_near_the_one_in_wpp_2010(bundled, wic2013):
    derived, published = (
        x.array("wpp/sex_ratio_at_birth", "sex_ratio_at_birth") for x in (bundled, wic2013)
    )
    assert np.median(np.abs(derived - published)) < 0.01


@pytest.mark.parametrize("name", FILES["extract"])
@pytest.mark.parametrize("lines_lost", [1, 22])
def test_a_truncated_extract_is_refused(tmp_path, name, lines_lost):
    shutil.copytree(EXTRACT, tmp_path, dirs_exist_ok=True)
    (tmp_path / name).write_text(
        "\n".join((EXTRACT / name).read_text().split("\n")[: -1 - lines_lost])
    )
    with pytest.raises(EdupopError, match=f"{name} has no row.*truncated"):
        read_extract({x: tmp_path / x for x in FILES["extract"]}, CATALOG, AREAS["bundled_extract"])


@pytest.fixture
def wpp2010(mirror):
    registry = Registry(PROJECT, {})
    return {x: mirror / registry.file("wpp2010", x).mirror_name for x in FILES["r_package"]}


@pytest.mark.mirror
def test_wpp_2010_keeps_the_files_values(wic2013, wpp2010):
    def kenya(name):
        return pd.read_csv(wpp2010[name], sep="\t").query("country_code == 404")

    def ours(name, query):
        return wic2013.read(f"wpp/{name}").query(f"iso3 == 'KEN' and {query}")

    men = ours("population", "year == 2010 and sex == 'male'")["population"]
    np.testing.assert_allclose(men, 1000 * kenya("popM.txt")["2010"])
    rates = ours("death_rates", "period_start == 2050 and sex == 'female'")["mx"]
    np.testing.assert_allclose(rates, kenya("mxF.txt")["2050-2055"])
    tfr = 5 * ours("fertility", "period_start == 2015")["asfr"].sum()
    assert tfr == pytest.approx(kenya("tfrprojMed.txt")["2015-2020"].item())


@pytest.mark.mirror
def test_a_truncated_wpp_2010_file_is_refused(wpp2010, tmp_path):
    (tmp_path / "mxM.txt").write_text("\n".join(wpp2010["mxM.txt"].read_text().split("\n")[:-30]))
    with pytest.raises(EdupopError, match=r"mxM\.txt has no rows for .*truncated"):
        read_five_year(
            [*(wpp2010 | {"mxM.txt": tmp_path / "mxM.txt"}).values()], CATALOG, AREAS["wpp2010"]
        )
