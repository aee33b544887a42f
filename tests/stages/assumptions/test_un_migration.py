from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

from building import CATALOG
from edupop.foundations.demography.step import populations, project
from edupop.foundations.dimensions import AGES
from edupop.foundations.errors import EdupopError
from edupop.stages.assumptions.migration import (
    age_sex_rates,
    balanced,
    by_age_at_start,
    read_migration,
    un_migration_tables,
)
from edupop.stages.wpp.figures import LARGEST_DRIFT
from edupop.stages.wpp.five_year import by_age_at_end
from synthetic import generators
from synthetic_wpp import edit, read_edition, synthetic, write_r_package

KENYA, IN_2030 = 1, 6  # in the synthetic revision's arrays


@given(generators)
def test_balancing_zeroes_the_world_and_keeps_the_emigrants(rng):
    net = rng.normal(0, 1, (6, 2, 21)) + np.arange(-2.5, 3)[:, None, None]
    found = balanced(net)
    assert_allclose(found.sum(axis=(0, 2)), 0, atol=1e-9)
    assert_allclose(found[net < 0], net[net < 0])


@given(generators)
def test_changing_the_reckoning_of_age_loses_nobody(rng):
    moving = rng.normal(0, 1, 21)
    moving[-3:] = 0
    at_end = by_age_at_end(moving)
    assert_allclose([at_end.sum(), by_age_at_start(at_end).sum()], moving.sum())
    assert np.arange(21) @ (at_end - moving) == pytest.approx(moving.sum() / 2)


def projected(revision, catalog, scale=1):
    """The age-sex projection on the UN's rates, by way of the stored tables."""
    tables = revision.tables(catalog)
    tables |= un_migration_tables(tables.__getitem__, scale, catalog)
    moves = read_migration(tables.__getitem__, catalog, "own")
    tables |= {f"assumptions/{x}": tables[f"wpp/{x}"] for x in ("death_rates", "fertility")}
    rates, base = (
        age_sex_rates(tables.__getitem__, catalog, moves),
        revision.population.values[:, -1],
    )
    outcomes = project(base[..., None], rates)
    return populations(base[..., None], outcomes)[..., 0], outcomes


@pytest.mark.parametrize("scale", [0, 1, 2])
def test_the_rates_give_the_balanced_flows_in_every_period(tmp_path, scale):
    write_r_package(tmp_path / "raw/wpp/2026", by_age=True)
    revision, catalog = read_edition(tmp_path)
    net = by_age_at_start(revision.net_migration.values)
    size = (projected(revision, catalog)[0] / revision.medium_population.values)[:, :-1]
    net = np.where(net < 0, net * size, net)  # the same share of a cohort leaves as in the UN's run
    for period, outcome in enumerate(projected(revision, catalog, scale)[1]):
        wanted = scale * balanced(net[:, period])
        assert_allclose(outcome.immigrants - outcome.emigrants, wanted, atol=1e-6)


def misplaced(workdir, patch=None):
    """A revision that lists a fifth of Kenya's men aged 50-54 as leaving, though none do."""
    made = replace(synthetic(), migrants=synthetic().migrants.copy())
    moved = made.thousands[KENYA, IN_2030 + 1, 1, 10] / 5
    made.migrants[KENYA, IN_2030, 1, 10:12] += [-moved, moved]
    folder = write_r_package(workdir / "raw/wpp/2026", made, by_age=True)
    if patch:
        (folder / "patches").mkdir()
        (folder / "patches/mine.csv").write_text(patch)
    return read_edition(workdir)


def test_migrants_at_the_wrong_age_are_steered_and_flagged(tmp_path):
    revision, catalog = misplaced(tmp_path)
    ratio = projected(revision, catalog)[0] / revision.medium_population.values
    assert_allclose(ratio[KENYA, ..., :18], 1, atol=LARGEST_DRIFT + 0.005)
    derived = np.argwhere(revision.net_migration.method == "derived")
    assert {(KENYA, 1, 1, 10), (KENYA, 1, 1, 11)} <= set(map(tuple, derived))
    assert {(country, sex, age - period) for country, period, sex, age in derived} == {
        (KENYA, 1, 9),
        (KENYA, 1, 10),
    }


def test_steering_does_not_undo_a_patch(tmp_path):
    patch = "iso3,period_start,sex,age,net_migration\nKEN,2030,male,50,-150000"
    net = misplaced(tmp_path, patch)[0].net_migration
    cohort = [net.values[KENYA, 1 + x, 1, 10 + x] for x in range(8)]
    assert cohort == [-150_000, *[0] * 7]


def test_a_slip_in_the_files_leaves_no_migrants_once_it_is_patched(tmp_path):
    folder = write_r_package(tmp_path / "raw/wpp/2026", by_age=True)
    sound = read_edition(tmp_path)[0]
    edit(folder / "popM.txt", 404, "2025", lambda x: x * np.where(np.arange(21) == 8, 10, 1))
    (folder / "patches").mkdir()
    right = sound.population.values[KENYA, -1, 1, 8]
    (folder / "patches/a.csv").write_text(f"iso3,year,sex,age,population\nKEN,2025,male,40,{right}")
    assert_array_equal(read_edition(tmp_path)[0].net_migration.values, sound.net_migration.values)


@pytest.mark.mirror
@pytest.mark.parametrize(
    ("edition", "base_year"), [("wpp2012", 2010), ("wpp2019", 2020), ("wpp2024", 2020)]
)
def test_the_projection_follows_the_uns(tmp_path, mirror, monkeypatch, edition, base_year):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    revision, catalog = read_edition(tmp_path, edition, CATALOG.geography)
    assert catalog.base_year == base_year
    ours, theirs = projected(revision, catalog)[0], revision.medium_population.values
    world = ours.sum(axis=(0, 2, 3)) / theirs.sum(axis=(0, 2, 3))
    assert_allclose(world, 1, atol=0.01)
    assert np.median(np.abs(ours[:, -1].sum((1, 2)) / theirs[:, -1].sum((1, 2)) - 1)) < 0.02
    cells = (np.array(AGES) < 90) & (np.maximum(ours, theirs) >= 500)
    ratio = ours[cells] / theirs[cells]
    assert 0.8 <= ratio.min() <= ratio.max() <= 1.25


def test_the_bundled_extract_has_no_migration(tmp_path):
    with pytest.raises(EdupopError, match="the bundled extract has no migration"):
        read_edition(tmp_path, "bundled", models={"migration": "un"})
