"""The processes have the moments that their definitions imply (Lutz, Sanderson, Scherbov 2001)."""

from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose

from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.shocks import Regions, Shocks, departure, draw_shocks, period_means

DRAWS = 20_000
Z80 = 1.2816


def sample(draws, **changes):
    """Shocks with the draws of two regions side by side, [2 * draw, year]."""
    settings = DrawSettings(**changes)
    drawn = [vars(draw_shocks(settings, draw, 2, 90)).values() for draw in range(draws)]
    return Shocks(*map(np.concatenate, zip(*drawn, strict=True)))


def correlation(one, other):
    return np.corrcoef(one.ravel(), other.ravel())[0, 1]


def departures(shocks, tfr=1.8, **changes):
    count = len(shocks.fertility)
    regions = Regions(np.arange(count), np.full(count, 0.2))
    return departure(shocks, np.full((count, 18), tfr), regions, DrawSettings(**changes))


@pytest.fixture(scope="module")
def shocks():
    return sample(DRAWS, start="full_variance")


def test_the_moving_average_has_unit_variance_and_a_memory_of_31_years(shocks):
    noise = shocks.fertility
    assert_allclose(noise.var(axis=0), 1, atol=0.03)
    for lag, expected in ((1, 30 / 31), (15, 16 / 31), (31, 0), (45, 0)):
        assert correlation(noise[:, lag:], noise[:, :-lag]) == pytest.approx(expected, abs=0.01)
    means = period_means(noise)
    assert means.std() == pytest.approx(0.974, abs=0.01)
    assert correlation(means[:, 1:], means[:, :-1]) == pytest.approx(0.884, abs=0.01)


def test_regions_are_correlated_and_components_are_not(shocks):
    for name, expected in DrawSettings().correlations.model_dump(exclude={"tfr_with_e0"}).items():
        noise = getattr(shocks, name)
        assert correlation(noise[::2], noise[1::2]) == pytest.approx(expected, abs=0.02), name
    between = np.corrcoef([x[:, 40] for x in astuple(shocks)[:4]])
    assert_allclose(between, np.eye(4), atol=0.02)


def test_the_uncertainty_of_life_expectancy_accumulates(shocks):
    gained = 0.2 / Z80 * np.cumsum(shocks.mortality, axis=1)
    assert_allclose(gained.std(axis=0)[[9, 49, 89]], [1.48, 5.47, 7.76], rtol=0.02)
    assert_allclose(departures(shocks).e0, period_means(gained), atol=0.002)


@pytest.mark.parametrize(("tfr", "half_width"), [(1.5, 0.5), (2.5, 0.75), (5, 1.0)])
@pytest.mark.parametrize("coverage", [0.8, 0.9])
def test_a_range_holds_its_share_of_the_draws(shocks, tfr, half_width, coverage):
    late = departures(shocks, tfr, ranges={"coverage": coverage}).tfr[:, 6:]
    assert (np.abs(late) < 0.974 * half_width).mean() == pytest.approx(coverage, abs=0.01)


def test_the_error_in_base_fertility_fades(shocks):
    error = departures(shocks, ranges={"low_tfr": 0}).tfr
    assert error[:, 0].std() == pytest.approx(0.2 / Z80 * (1 - 2.5 / 30), rel=0.02)
    assert not error[:, 6:].any()


def test_from_observed_rates_the_variance_builds_up():
    variance = sample(4000).fertility.var(axis=0)
    assert_allclose(variance, np.minimum(np.arange(1, 91), 31) / 31, rtol=0.07)


def test_a_random_line_fans_out_and_then_holds():
    lines = sample(4000, process="random_lines", correlations={"tfr_with_e0": -1})
    assert_allclose(lines.fertility, lines.fertility[:, -1:] * np.minimum(np.arange(1, 91) / 5, 1))
    assert lines.fertility[:, -1].std() == pytest.approx(1, abs=0.03)
    assert_allclose(lines.mortality, -lines.fertility)


def test_seeds_do_not_share_draws():
    first = {
        draw_shocks(DrawSettings(seed=seed), draw, 1, 5).fertility[0, 0]
        for seed in range(5)
        for draw in range(1, 6)
    }
    assert len(first) == 25
