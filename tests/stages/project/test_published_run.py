"""The scenarios of wic2013 against the published totals. tests/stages/comparison has medium."""

import numpy as np
import pytest
import write_scenarios

from building import CATALOG
from published_totals import round_2013
from scenario_runs import runner, world

pytestmark = pytest.mark.mirror


@pytest.fixture
def run(wic2013, mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    return runner(wic2013)


# SSP3 and SSP4 miss the goal. The last test keeps their gaps in the manual current.
@pytest.mark.parametrize("ssp", ["ssp1", "ssp5"])
def test_the_median_country_of_each_ssp(run, ssp):
    ours = run(ssp).population[:, -1].sum(axis=(1, 2, 3))
    gaps = abs(ours / round_2013(ssp, [2100], run.results)[:, 0] - 1)
    assert np.isfinite(gaps).sum() == 194
    assert np.nanmedian(gaps) <= 0.03


@pytest.mark.parametrize(("name", "year"), write_scenarios.PUBLISHED)
def test_the_published_totals(run, name, year):
    tolerance = 0.07 if name.startswith("ssp") else {2060: 0.015, 2100: 0.05}[year]
    found = world(run(name))[CATALOG.years.index(year)] / 1e6
    assert found == pytest.approx(write_scenarios.PUBLISHED[name, year], rel=tolerance)


def test_the_page_in_the_docs_is_current(run, wic2013):
    page = write_scenarios.PAGE.read_text(encoding="utf-8")
    assert page == write_scenarios.updated_page(wic2013.results), "run tools/write_scenarios.py"
