"""The revisions in the mirror. tests/stages/assumptions/test_un_migration.py projects them."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
import rdata
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import Registry
from edupop.results.manifest import read_manifest, said_by_jobs, summary
from synthetic_wpp import read_edition

pytestmark = pytest.mark.mirror
REGISTRY = Registry(PROJECT, {})


def test_a_copy_under_a_new_name_builds(tmp_path, mirror):
    package = (mirror / REGISTRY.file("wpp2019", "popF.txt").mirror_name).parents[1]
    shutil.copytree(package, tmp_path / "raw/wpp/2026")
    revision, catalog = read_edition(tmp_path, geography=CATALOG.geography)
    assert catalog.base_year == 2020
    totals = pd.read_csv(package / "data/migration.txt", sep="\t").set_index("country_code")
    kenya = CATALOG.geography.iso3.index("KEN")
    net = revision.net_migration.values[kenya].sum(axis=(1, 2))
    assert_allclose(net, 1000 * totals.loc[404, "2020-2025":].astype(float), atol=1e-3)
    with pytest.raises(EdupopError, match="implausible jump"):
        read_edition(tmp_path, geography=CATALOG.geography, wpp={"strict": True})


@pytest.mark.filterwarnings("ignore")  # rdata's, about the class data.table
def test_a_build_on_wpp_2024_has_the_uns_figures(world2024, mirror):
    path = mirror / REGISTRY.file("wpp2024", "tfr5dt.rda").mirror_name
    theirs = rdata.read_rda(path)["tfr5dt"].query("country_code == 404")["tfr"]
    assert_allclose(world2024.read("wpp/past_fertility").query("iso3 == 'KEN'")["tfr"], theirs)

    ours, theirs = (
        world2024.read(name).groupby(["year", "iso3"])["population"].sum()
        for name in ("projections/medium/population", "wpp/medium_population")
    )
    assert_allclose(ours[2020], theirs[2020])
    assert np.median(np.abs(ours[2100] / theirs[2100] - 1)) < 0.02


def test_a_build_counts_the_known_events_and_lists_only_doubts(world2024):
    said, events = summary(world2024.results), said_by_jobs(read_manifest(world2024.results))
    assert any(line.startswith("RWA: male life expectancy") for line in events)
    assert re.search(r"account for.*: in \d\d of the countries\. See 'events' in manifest", said)
    assert "RWA: " not in said
    assert "Warning: Deaths may be wrongly spread over ages in " in said
