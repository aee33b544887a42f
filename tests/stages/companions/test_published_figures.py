"""The papers' results, with the UN's estimates standing in for their inputs."""

import pytest

import compare_companions
from edupop.results.published import Results
from write_accuracy import PAGE

# These figures depend on inputs that the papers do not print. Each may be no further from the
# paper's than the error that docs/accuracy.md publishes, in the unit of its row.
PUBLISHED_ERRORS = {
    "North Africa in 2150, millions": 26.1,
    "Year in which longer generations repay the delay": 65,
    "USSR in 1985 and 2050 at fixed rates, millions": 16.1,
    "World in 2200 at TFR 0.75, 1.5, 1.75, 2.25, billions": 20.3,
}
LAST_DIGIT = 0.05


@pytest.mark.mirror
def test_each_figure_is_near_its_papers_and_as_the_manual_says(wic2013, mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    found = compare_companions.comparisons(Results(wic2013.results))
    bounds = {x.label: x.tolerance for x in found}
    assert len(bounds) == 26 and bounds.keys() > PUBLISHED_ERRORS.keys()
    bounds |= {label: error + LAST_DIGIT for label, error in PUBLISHED_ERRORS.items()}
    assert {x.label: x.gap for x in found if not x.gap <= bounds[x.label]} == {}
    stale = compare_companions.as_table(found) not in PAGE.read_text(encoding="utf-8")
    assert not stale, "run tools/write_accuracy.py results companions"
