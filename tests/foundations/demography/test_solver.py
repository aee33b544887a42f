import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import synthetic
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.demography.solver import TOLERANCE, solve_for_e0

BOUNDS = (-8, 8)
shapes = st.sampled_from([(), (0,), (1,), (7,), (3, 2, 4)])


def family(mx):
    """Life expectancy as the death rates fall by a factor of exp(parameter)."""
    return lambda fall, cells: life_table(mx[cells] * np.exp(-fall)[:, None]).ex[:, 0]


def e0_at(mx, fall):
    return np.asarray(life_table(mx * np.exp(-np.asarray(fall))[..., None]).ex[..., 0])


@given(synthetic.generators, shapes, st.floats(0.01, 1000), st.integers(0, 14))
def test_the_parameter_is_found_again_from_any_first_slope(rng, shape, slope, halvings):
    mx, fall = synthetic.death_rates(rng, *shape), rng.uniform(-3, 3, shape)
    e0 = e0_at(mx, fall)
    found, miss = solve_for_e0(family(mx), e0, BOUNDS, slope, halvings)
    assert found.shape == miss.shape == shape
    assert_allclose(found, fall, atol=1e-8, rtol=0)
    assert_allclose(e0_at(mx, found), e0, atol=TOLERANCE, rtol=0)
    assert (np.abs(miss) < TOLERANCE).all()


@given(synthetic.generators)
def test_a_target_out_of_reach_gets_the_nearer_bound_and_its_miss(rng):
    mx, fall = synthetic.death_rates(rng, 20), rng.uniform(-3, 3, 20)
    e0 = e0_at(mx, fall)
    found, miss = solve_for_e0(family(mx), e0, (-1, 1), slope=10)
    assert_allclose(found, fall.clip(-1, 1), atol=1e-8, rtol=0)
    assert_allclose(miss, e0_at(mx, fall.clip(-1, 1)) - e0, atol=1e-8, rtol=0)


@given(synthetic.generators)
def test_a_table_is_solved_alike_alone_and_beside_others(rng):
    mx, e0 = synthetic.death_rates(rng, 6), rng.uniform(20, 110, 6)
    mx[-1] = np.nan
    together, miss = solve_for_e0(family(mx), e0, BOUNDS, slope=10)
    alone, _ = solve_for_e0(family(mx[:1]), e0[:1], BOUNDS, slope=10)
    assert_array_equal(together[:1], alone)
    assert np.isnan(miss).tolist() == [False] * 5 + [True]


@pytest.mark.filterwarnings("error")
@given(synthetic.generators)
def test_flat_stretches_and_kinks_are_crossed_within_the_bounds(rng):
    knots = np.linspace(*BOUNDS, 30)
    curve = 30 + np.cumsum(rng.exponential(3, 30) * rng.integers(0, 2, 30))
    e0 = rng.uniform(curve[0], curve[-1], 50)

    def e0_of(parameter, cells):
        assert (np.abs(parameter) <= BOUNDS[1]).all()
        return np.interp(parameter, knots, curve)

    found, _ = solve_for_e0(e0_of, e0, BOUNDS)
    assert_allclose(np.interp(found, knots, curve), e0, atol=TOLERANCE, rtol=0)


def test_halvings_choose_among_several_solutions_as_bisection_does():
    def e0_of(parameter, cells):  # 60 at -3, 1 and 4. The first halving keeps only -8 to 0.
        return 60 + (parameter + 3) * (parameter - 1) * (parameter - 4)

    found, _ = solve_for_e0(e0_of, np.array([60.0]), BOUNDS, slope=1e3, halvings=3)
    assert_allclose(found, -3)


@given(synthetic.generators)
def test_a_smooth_family_takes_few_life_tables(rng):
    mx, counts = synthetic.death_rates(rng, 40), []

    def e0_of(fall, cells):
        counts.append(len(fall))
        return family(mx)(fall, cells)

    solve_for_e0(e0_of, e0_at(mx, rng.uniform(-1, 1, 40)), BOUNDS, slope=10)
    assert sum(counts) <= 10 * 40  # bisection would take 40 for each
