from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from compare_probabilistic import PUBLISHED, VARIANTS, world_population
from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.demography.life_table import life_table
from edupop.pipeline.tables import to_array
from edupop.results.draws import simulation_of
from edupop.results.published import Results
from edupop.stages.indicators.ageing import exposures, pooled_death_rates
from edupop.stages.probabilistic.settings import INDICATORS, DrawSettings
from edupop.stages.probabilistic.shocks import departure, draw_shocks
from edupop.stages.probabilistic.simulation import HIGHEST_E0, LOWEST_TFR, Centre
from edupop.stages.project.mortality import under_hazard
from edupop.stages.project.scenario import MediumInputs

CERTAIN = dict.fromkeys(("low_tfr", "high_tfr", "e0_gain", "migration", "education_gain"), 0)


@pytest.fixture(scope="module")
def results(bundled):
    return Results(bundled.results)


@pytest.fixture(scope="module")
def simulation(results):
    return simulation_of(results, DrawSettings())


def changed(simulation, **changes):
    return replace(simulation, settings=DrawSettings(**changes))


def only(simulation, *uncertain):
    ranges = {key: x for key, x in CERTAIN.items() if key not in uncertain}
    regions = replace(simulation.regions, base_tfr=0 * simulation.regions.base_tfr)
    return replace(
        changed(simulation, ranges=ranges, errors="papers", base_error=False), regions=regions
    )


def measured(simulation, draw):
    return dict(zip(INDICATORS, simulation.indicators(draw).swapaxes(0, 1), strict=True))


def away(simulation, draw):
    shocks = draw_shocks(simulation.settings, draw, len(simulation.regions), 90)
    return departure(shocks, simulation.centre.tfr, simulation.regions, simulation.settings)


@pytest.mark.parametrize(("scenario", "errors"), [("medium", "calibrated"), ("cen", "papers")])
def test_zero_variance_gives_the_deterministic_run(results, scenario, errors):
    settings = DrawSettings(scenario=scenario, errors=errors, ranges={"scale": 0})
    certain = simulation_of(results, settings)
    areas = [area for area in certain.areas if "forecast region" not in area]
    names = [name for name in INDICATORS if name != "share_60plus"]
    axes = {"indicator": names, "area": areas, "year": results.catalog.years}
    expected = to_array(results.read(f"indicators/{scenario}", sex=["both"]), "value", axes)
    found = measured(certain, 7)
    for name, values in zip(names, expected, strict=True):
        assert_allclose(found[name][: len(areas)], values, rtol=1e-9, atol=1e-12, err_msg=name)


def test_a_draw_conserves_people_and_its_regions_add_up(simulation):
    start, totals, old = simulation.start(3)[0], [], []
    for _, _, outcome in simulation.project(3):
        assert_allclose(outcome.immigrants.sum(axis=0), outcome.emigrants.sum(axis=0), atol=1e-6)
        change = outcome.births.sum() - outcome.deaths.sum()
        assert_allclose(outcome.population.sum(), start.sum() + change, rtol=1e-12)
        start = outcome.population
        totals.append(start.sum())
        old.append(start[:, :, 12:].sum())
    found, world = measured(simulation, 3), simulation.areas.index("World")
    regions = ["forecast region" in area for area in simulation.areas]
    assert sum(regions) == 13
    assert_allclose(found["population"][world, 1:], totals, rtol=1e-12)
    assert_allclose(found["population"][regions, 1:].sum(axis=0), totals, rtol=1e-12)
    assert_allclose(found["share_60plus"][world, 1:], np.divide(old, totals))


def test_a_draw_depends_on_its_seed_and_number_alone(simulation):
    first = simulation.indicators(5)
    others = simulation.indicators(6), changed(simulation, seed=2).indicators(5)
    assert_array_equal(simulation.indicators(5), first)
    assert all((other[:, 0, -1] != first[:, 0, -1]).all() for other in others)


def test_a_draw_has_the_tfr_that_was_drawn(simulation):
    fertile = only(simulation, "low_tfr", "high_tfr")
    wanted = np.maximum(simulation.centre.tfr + away(fertile, 2).tfr, LOWEST_TFR)
    assert np.abs(wanted - simulation.centre.tfr).max() > 0.3
    assert_allclose(measured(fertile, 2)["tfr"][:195, :-1], wanted, atol=0.02)


def test_a_draws_life_tables_are_those_of_its_life_expectancy(simulation, results):
    mortal = only(simulation, "e0_gain")
    draw = max(range(10), key=lambda x: away(mortal, x).e0.max())
    gain = away(mortal, draw).e0
    assert gain.max() > 5
    rates, ratios, outcomes = zip(*mortal.project(draw), strict=True)
    medium = MediumInputs.read(results.read, results.catalog, "own").life_tables
    tables = under_hazard(medium, np.repeat(np.stack(ratios, axis=1)[..., None], 6, axis=-1))
    survival = np.stack([x.survival_ratio for x in rates], axis=1)
    assert_allclose(survival, tables.survival_ratio.swapaxes(3, 4), rtol=1e-9)
    assert np.abs((tables.ex - medium.ex)[..., 0].mean(axis=-1) - gain[..., None]).max() < 0.05

    people = np.stack([mortal.centre.base, *(x.population for x in outcomes)], axis=1)
    exposure = exposures((people[:, 1:] + people[:, :-1]).swapaxes(3, 4) / 2, tables)
    pooled = life_table(pooled_death_rates(tables.mx, exposure, axis=(2, 3)))
    assert_allclose(measured(mortal, draw)["e0"][:195, :-1], pooled.ex[..., 0], atol=0.2)


def test_faster_education_lowers_fertility_and_immigration_adds_people(simulation):
    kenya, canada = (simulation.areas.index(x) for x in ("KEN", "CAN"))
    schooled, moving = only(simulation, "education_gain"), only(simulation, "migration")
    gains = [away(schooled, draw).education[kenya, :10].sum() for draw in range(8)]
    slow, fast = (measured(schooled, x) for x in (np.argmin(gains), np.argmax(gains)))
    assert (
        fast["mean_years_schooling_25plus"][kenya, 10]
        > slow["mean_years_schooling_25plus"][kenya, 10]
    )
    assert fast["tfr"][kenya, 9] < slow["tfr"][kenya, 9]
    pulls = [away(moving, draw).migration[canada, :10].sum() for draw in range(8)]
    few, many = (measured(moving, x) for x in (np.argmin(pulls), np.argmax(pulls)))
    assert many["population"][canada, 10] > 1.02 * few["population"][canada, 10]


def test_a_countrys_migration_is_its_own_and_uncertain_to_the_end(simulation):
    last = [[*simulation.project(draw)][-1][-1] for draw in range(40)]
    net = np.array([(x.immigrants - x.emigrants).sum(axis=(1, 2)) for x in last])
    rate = net / [x.population.sum(axis=(1, 2, 3)) for x in last]
    assert_allclose(net.sum(axis=1), 0, atol=1e-3)
    width = dict(
        zip(simulation.areas, np.ptp(np.quantile(rate, [0.1, 0.9], axis=0), axis=0), strict=False)
    )
    assert min(width.values()) > 0.001
    assert width["MLT"] > width["DEU"]
    assert abs(np.corrcoef(np.sign(rate.T))[np.triu_indices(195, 1)].mean()) < 0.1


def test_a_world_without_migrants_gets_none(results):
    medium = MediumInputs.read(results.read, results.catalog, "own")
    closed = [replace(x, emigration_rate=0 * x.emigration_rate) for x in medium.shared.migration]
    run = replace(medium, shared=replace(medium.shared, migration=closed)).run
    assert not Centre.of(run).mobility.any()


def test_the_base_has_errors_unless_they_are_turned_off(simulation):
    base, away = simulation.start(1)
    exact, rest = changed(simulation, base_error=False).start(1)
    assert_array_equal(exact, simulation.centre.base)
    assert_array_equal(rest.net_migration, away.net_migration)
    factor = base.sum(axis=(1, 2, 3)) / exact.sum(axis=(1, 2, 3))
    assert_allclose(base.sum(axis=-1), exact.sum(axis=-1) * factor[:, None, None])
    assert 0.01 < np.median(np.abs(np.log(factor))) < 0.04
    assert np.median(np.abs(shares_of(base) - shares_of(exact))[:, :, 3:13]) > 0.001


def test_error_in_the_bases_education_leaves_the_tfr_nearly_alone(simulation):
    uncertain = replace(only(simulation), settings=DrawSettings(ranges=CERTAIN, errors="papers"))
    found, certain = measured(uncertain, 1), measured(only(simulation), 1)
    moved = {
        name: np.abs(found[name] / certain[name] - 1)[:195, 0]
        for name in ("tfr", "mean_years_schooling_25plus")
    }
    assert moved["tfr"].mean() < moved["mean_years_schooling_25plus"].mean() / 4


def test_life_expectancy_stays_under_its_ceiling(simulation, results):
    wide = {"ranges": {"e0_gain": 5, "scale": 3}}
    free, capped = (changed(simulation, errors=x, **wide) for x in ("papers", "calibrated"))
    draw = max(range(10), key=lambda x: away(free, x).e0.max())
    assert (
        np.nanmax(measured(capped, draw)["e0"]) < HIGHEST_E0 < np.nanmax(measured(free, draw)["e0"])
    )
    medium = MediumInputs.read(results.read, results.catalog, "own").life_tables
    ratios = np.stack([ratio for _, ratio, _ in capped.project(draw)], axis=1)
    by_level = under_hazard(medium, np.broadcast_to(ratios[..., None], medium.e0.shape)).e0
    assert HIGHEST_E0 - 1 < by_level.max() < HIGHEST_E0 + 0.001  # the solver's tolerance


@pytest.mark.parametrize(
    ("process", "errors"), [("moving_average", "calibrated"), ("random_lines", "papers")]
)
def test_the_widest_ranges_give_possible_populations(simulation, process, errors):
    widest = {"coverage": 0.5, "scale": 3, "low_tfr": 3, "high_tfr": 3, "e0_gain": 5}
    widest |= {"migration": 1, "education_gain": 1}
    wild = changed(simulation, process=process, errors=errors, ranges=widest)
    for draw in range(5):
        with np.errstate(all="raise", under="ignore"):
            assert all((outcome.population >= 0).all() for *_, outcome in wild.project(draw))
        assert np.isfinite(measured(wild, draw)["population"]).all()


def test_the_worlds_interval_is_as_wide_as_the_published_one(simulation):
    """After 50 years, with and without correlations. The base years are ten years apart."""
    ours = ("Full variance, education certain", "The same, correlations 0 and 0.7")
    for variant, (intervals, _) in zip(ours, PUBLISHED.values(), strict=False):
        world = world_population(changed(simulation, **VARIANTS[variant]), 150)
        median, low, high = intervals[1]
        # From the standard deviation, which few draws give more surely than the deciles.
        width = 2 * 1.2816 * np.log(world[10]).std()
        assert width == pytest.approx((high - low) / median, rel=0.25)
