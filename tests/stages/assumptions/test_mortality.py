import numpy as np
from hypothesis import given
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.demography.death_rates import death_rates_for
from edupop.foundations.demography.life_table import life_table


def test_the_tables_meet_table_5_and_the_uns_sex_gap(built):
    e0 = life_table(built.array("assumptions/death_rates", "mx")).ex[..., 0]
    un = built.array("wpp/life_expectancy", "e0")[:, 1:]
    printed = built.array("sources/table5_e0_female", "e0")[:, 1:]
    assert_allclose(e0[..., 0], np.where(np.isnan(printed), un[..., 0], printed), atol=0.01, rtol=0)
    assert_allclose(np.diff(e0), np.diff(un), atol=0.01, rtol=0)


def test_countries_that_table_5_lacks_are_flagged(bundled):
    filled = bundled.read("assumptions/life_expectancy").query("method == 'filled'")
    assert (set(filled["iso3"]), len(filled)) == ({"ANT", "ESH"}, 2 * 18 * 2)


def test_a_uns_own_life_expectancy_gives_back_its_table():
    first = synthetic.death_rates(np.random.default_rng(0), 2, 1, 2)
    un = first * np.array([1, 0.9, 0.7, 0.6])[:, None, None]
    found, beyond = death_rates_for(life_table(un[:, 1:3]).ex[..., 0], un)
    assert_allclose(found, un[:, 1:3], rtol=1e-5)
    assert not beyond.any()


@given(synthetic.generators)
def test_any_life_expectancy_is_met_from_tables_in_any_order(rng):
    un, e0 = synthetic.death_rates(rng, 3, 8, 2), rng.uniform(30, 110, (3, 5, 2))
    found, beyond = death_rates_for(e0, un)
    assert_allclose(life_table(found).ex[..., 0], e0, atol=1e-3, rtol=0)
    assert beyond[e0 > life_table(un).ex[..., 0].max(axis=1, keepdims=True)].all()


@given(synthetic.generators)
def test_the_first_and_last_tables_are_not_extrapolated_but_any_step_past_them_is(rng):
    un = synthetic.death_rates(rng, 4, 1, 2) * np.array([1, 0.9, 0.7, 0.6])[:, None, None]
    ends = life_table(un[:, [0, -1]]).e0
    assert not death_rates_for(ends, un)[1].any()
    assert death_rates_for(ends + np.array([[-1e-4], [1e-4]]), un)[1].all()
