"""The IAMC's own libraries on the files in its common definitions, and the how-to's code."""

import re
import socket
import sys

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import edupop
from edupop.foundations.folders import PROJECT
from edupop.results.exports.job import write_iamc
from edupop.results.exports.plan import Selection
from excerpt import excerpt

pytestmark = [
    pytest.mark.skipif(sys.version_info >= (3, 13), reason="see pyam in pyproject.toml"),
    pytest.mark.filterwarnings("ignore:::(jwt|fastapi|ixmp4|pandera|pyam|nomenclature)"),
]


@pytest.fixture(autouse=True)
def offline(monkeypatch, tmp_path_factory):
    def refuse(*arguments):
        pytest.fail("This test must not use the network.")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setenv("IXMP4_STORAGE_DIRECTORY", str(tmp_path_factory.mktemp("ixmp4")))


@pytest.fixture
def definitions(mirror):
    from nomenclature import DataStructureDefinition

    return DataStructureDefinition(next(mirror.glob("IAMconsortium/*/*/definitions")))


def test_countries_have_the_iamcs_names():
    from nomenclature import countries

    ours = pd.read_csv(PROJECT / "config/geography/iamc_names.csv").replace({"XKX": "KOS"})
    assert dict(ours.to_numpy()) == {x.alpha_3: x.name for x in countries}


def test_the_wider_file_loads_and_adds_up(bundled, tmp_path):
    from pyam import IamDataFrame

    write_iamc(tmp_path / "a.csv", excerpt(bundled, ("cer",)), True, Selection(["KEN"]))
    found = IamDataFrame(tmp_path / "a.csv")
    for name in ("Population", "Population|Male", "Population by Education|Primary", "Deaths"):
        assert found.check_aggregate(name) is None


@pytest.mark.mirror
def test_nomenclature_passes_the_file(world2024, definitions):
    from pyam import IamDataFrame

    found = IamDataFrame(world2024.results / "exports/iamc_common.csv")
    definitions.validate(found)
    with pytest.raises(ValueError, match="validation failed"):
        definitions.validate(found.rename(variable={"Population": "People"}))
    assert found.check_aggregate_region("Population") is None


@pytest.mark.mirror
def test_all_of_the_iamcs_regions_have_its_members(world2024, definitions):
    groups = edupop.load(world2024.results).results.areas.groups
    names = pd.read_csv(PROJECT / "config/geography/iamc_names.csv", index_col=0)["name"]
    listed = {name: set(x.countries) for name, x in definitions.region.items() if x.countries}
    everyone = set().union(*listed.values())
    assert len(listed) == 5 + 9 + 10
    assert {x: set(names[list(groups[x])]) & everyone for x in listed} == listed


@pytest.mark.mirror
def test_the_how_to(world2024, tmp_path, monkeypatch, capsys):
    (tmp_path / "results").symlink_to(world2024.workdir / "results")
    monkeypatch.chdir(tmp_path)
    page, made = (PROJECT / "docs/exports.md").read_text(encoding="utf-8"), {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], made)
    assert re.search(r"reconstructed +1970 +2015", capsys.readouterr().out)

    table = made["graduates"].timeseries().droplevel(["model", "variable", "unit"])
    assert (table.shape, list(table)) == ((5 * 10, 27), list(range(1970, 2101, 5)))
    edition = edupop.load(world2024.results)
    expected = edition.indicators("population_post_secondary", "India+ (R10)", scenario="ssp3")
    assert_allclose(1e6 * table.loc["ssp3", "India+ (R10)"], expected["value"], rtol=1e-8)
