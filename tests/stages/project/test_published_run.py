"""The scenarios of wic2013 against the published totals. tests/stages/comparison has medium."""

import numpy as np
import pytest

import write_accuracy
from building import CATALOG
from published_totals import round_2013
from scenario_runs import runner, world

pytestmark = pytest.mark.mirror


@pytest.fixture
def run(wic2013, mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    return runner(wic2013)


# Each SSP may be no further off than the error that docs/accuracy.md publishes, with its rounding.
@pytest.mark.parametrize(
    ("ssp", "published"), [("ssp1", 0.014), ("ssp3", 0.032), ("ssp4", 0.032), ("ssp5", 0.021)]
)
def test_the_median_country_of_each_ssp(run, ssp, published):
    ours = run(ssp).population[:, -1].sum(axis=(1, 2, 3))
    gaps = abs(ours / round_2013(ssp, [2100], run.results)[:, 0] - 1)
    assert np.isfinite(gaps).sum() == 194
    assert np.nanmedian(gaps) <= published + 0.0005


@pytest.mark.parametrize(("name", "year"), write_accuracy.PUBLISHED)
def test_the_published_totals(run, name, year):
    tolerance = 0.07 if name.startswith("ssp") else {2060: 0.015, 2100: 0.05}[year]
    found = world(run(name))[CATALOG.years.index(year)] / 1e6
    assert found == pytest.approx(write_accuracy.PUBLISHED[name, year], rel=tolerance)
