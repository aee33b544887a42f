"""The papers' results, with the UN's estimates standing in for their inputs."""

import pytest

import compare_companions
from building import CATALOG
from edupop.foundations.config.folders import PROJECT
from edupop.foundations.geography.groups import AreaNames, regions
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.companions.settings import EARLY_AREAS, LongRangeSettings
from edupop.stages.companions.targets.long_range import long_range_tables
from edupop.stages.companions.targets.start import read_start
from edupop.stages.rates.shared_inputs import SharedInputs
from reading import countries

pytestmark = pytest.mark.mirror

# The figures outside their tolerance, which docs/companions/comparison.md discusses.
MISSED = ("North Africa in 2150", "Year in which", "USSR in 1985", "World in 2200")


def assert_as_documented(comparisons):
    page = (PROJECT / "docs/companions/comparison.md").read_text()
    assert comparisons
    for comparison in comparisons:
        assert (comparison.gap <= comparison.tolerance) != comparison.label.startswith(MISSED)
        assert comparison.row() in page


@pytest.mark.parametrize("compare", compare_companions.ON_ESTIMATES)
def test_the_runs_on_past_populations(mirror, compare):
    folder = (mirror / Registry(PROJECT, {}).file("wpp2019", "popF.txt").mirror_name).parent
    assert_as_documented(list(compare(compare_companions.Estimates(folder))))


def test_the_world_to_2300(wic2013):
    early = AreaNames(countries(), regions(CATALOG.geography)).members(EARLY_AREAS, "")
    settings = LongRangeSettings(e0_caps=100, early_areas=early)
    migration = SharedInputs.read(wic2013.read, CATALOG, "own").migration
    tables = long_range_tables(read_start(wic2013.read, CATALOG), migration, settings, CATALOG)
    assert_as_documented(list(compare_companions.world(tables["long_range/population"])))
