import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import synthetic
from edupop.foundations.demography.life_table import cumulative, life_table
from edupop.foundations.dimensions import LIFE_TABLE_AGES


def assert_consistent(table):
    assert ((table.qx > 0) & (table.qx <= 1)).all()
    assert ((table.survival_ratio > 0) & (table.survival_ratio < 1)).all()
    assert (table.lx[..., 0] == 1).all()
    mean_alive = table.person_years[..., :-1] / np.diff(LIFE_TABLE_AGES)
    assert (mean_alive <= table.lx[..., :-1] * (1 + 1e-12)).all()
    assert (mean_alive >= table.lx[..., 1:] * (1 - 1e-12)).all()


@pytest.mark.parametrize("rate", [0.6, 0.7, 0.8, 3.0])
def test_high_rates_at_the_oldest_ages_give_probabilities(rate):
    mx = np.full(22, 0.01)
    mx[-4:] = rate
    table = life_table(mx)
    assert_consistent(table)
    assert 1 - np.exp(-5 * rate) <= table.qx[-2] < 1


def test_a_constant_rate_gives_its_inverse_as_life_expectancy():
    table = life_table(np.full(22, 0.02))
    assert_allclose(table.ex, 50)
    assert_allclose(table.survival_ratio[2:-2], np.exp(-0.1), rtol=1e-3)


@given(synthetic.generators)
def test_any_positive_rates_give_a_consistent_table(rng):
    mx = 10 ** rng.uniform(-5, 0.3, (20, 22))
    table = life_table(mx)
    assert_consistent(table)
    assert_allclose(table.mx, mx, rtol=1e-8)


@given(synthetic.generators)
def test_survival_ratios_keep_the_stationary_population_as_it_is(rng):
    table = life_table(synthetic.death_rates(rng))
    people = np.array([table.person_years[:2].sum(), *table.person_years[2:]])
    survivors = np.array([5, *people]) * table.survival_ratio
    assert_allclose([*survivors[:-2], survivors[-2:].sum()], people)


@given(synthetic.generators)
def test_raising_survival_to_a_power_gives_a_whole_table(rng):
    table = life_table(synthetic.death_rates(rng, 5))
    exponent = rng.uniform(0.85, 1.15, (5, 21))
    raised = table.with_survival_raised_to(exponent)
    assert_consistent(raised)
    assert_allclose(raised.survival_ratio[:, :-1], table.survival_ratio[:, :-1] ** exponent)
    assert_allclose(table.with_survival_raised_to(np.ones(21)).mx, table.mx)


@pytest.mark.mirror
def test_the_uns_death_rates_give_the_uns_life_expectancies(wic2013):
    ours = life_table(wic2013.array("wpp/death_rates", "mx")).ex[..., 0]
    assert np.median(np.abs(ours - wic2013.array("wpp/life_expectancy", "e0"))) < 0.05


@given(synthetic.generators, st.sampled_from("CF"), st.sampled_from([1, -1]), st.integers(0, 3))
def test_running_sums_and_products_are_numpys_in_either_order(rng, order, direction, leading):
    values = np.array(rng.random((*rng.integers(1, 4, leading), 7)), order=order)[..., ::direction]
    assert_array_equal(cumulative(values), np.cumsum(values, axis=-1))
    assert_array_equal(cumulative(values, np.multiply), np.cumprod(values, axis=-1))
