import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import synthetic
from edupop.foundations.demography.life_table import HALVINGS, TOLERANCE, life_table, solve_for_e0

BOUNDS = (-8, 8)
shapes = st.sampled_from([(), (0,), (1,), (7,), (3, 2, 4)])


def family(mx):
    """Life expectancy as the death rates fall by a factor of exp(parameter)."""
    return lambda fall, cells: life_table(mx[cells] * np.exp(-fall)[:, None]).ex[:, 0]


def e0_at(mx, fall):
    return np.asarray(life_table(mx * np.exp(-np.asarray(fall))[..., None]).ex[..., 0])


@given(synthetic.generators, shapes, st.floats(0.01, 1000))
def test_the_parameter_is_found_again_from_any_first_slope(rng, shape, slope):
    mx, fall = synthetic.death_rates(rng, *shape), rng.uniform(-3, 3, shape)
    e0 = e0_at(mx, fall)
    found = solve_for_e0(family(mx), e0, BOUNDS, slope)
    assert found.shape == shape
    assert_allclose(found, fall, atol=1e-8, rtol=0)
    assert_allclose(e0_at(mx, found), e0, atol=TOLERANCE, rtol=0)


@given(synthetic.generators, shapes)
def test_bisection_ends_just_above_the_parameter(rng, shape):
    mx, fall = synthetic.death_rates(rng, *shape), rng.uniform(-3, 3, shape)
    excess = solve_for_e0(family(mx), e0_at(mx, fall), BOUNDS) - fall
    assert ((excess >= 0) & (excess <= 16 / 2**HALVINGS)).all()


@given(synthetic.generators, st.sampled_from([None, 10]))
def test_a_target_out_of_reach_gets_the_nearer_bound(rng, slope):
    mx, fall = synthetic.death_rates(rng, 20), rng.uniform(-3, 3, 20)
    e0 = e0_at(mx, fall)
    found = solve_for_e0(family(mx), e0, (-1, 1), slope)
    assert_allclose(found, fall.clip(-1, 1), atol=1e-8, rtol=0)


@given(synthetic.generators)
def test_a_table_is_solved_alike_alone_and_beside_others(rng):
    mx, e0 = synthetic.death_rates(rng, 6), rng.uniform(20, 110, 6)
    mx[-1] = np.nan
    together = solve_for_e0(family(mx), e0, BOUNDS, slope=10)
    alone = solve_for_e0(family(mx[:1]), e0[:1], BOUNDS, slope=10)
    assert_array_equal(together[:1], alone)


@pytest.mark.filterwarnings("error")
@given(synthetic.generators)
def test_flat_stretches_and_kinks_are_crossed_within_the_bounds(rng):
    knots = np.linspace(*BOUNDS, 30)
    curve = 30 + np.cumsum(rng.exponential(3, 30) * rng.integers(0, 2, 30))
    e0 = rng.uniform(curve[0], curve[-1], 50)

    def e0_of(parameter, cells):
        assert (np.abs(parameter) <= BOUNDS[1]).all()
        return np.interp(parameter, knots, curve)

    found = solve_for_e0(e0_of, e0, BOUNDS, slope=1)
    assert_allclose(np.interp(found, knots, curve), e0, atol=TOLERANCE, rtol=0)


def test_bisection_chooses_among_several_solutions():
    def e0_of(parameter, cells):  # 60 at -3, 1 and 4. The first halving keeps only -8 to 0.
        return 60 + (parameter + 3) * (parameter - 1) * (parameter - 4)

    found = solve_for_e0(e0_of, np.array([60.0]), BOUNDS)
    assert_allclose(found, -3)


@given(synthetic.generators)
def test_a_smooth_family_takes_few_life_tables(rng):
    mx, counts = synthetic.death_rates(rng, 40), []

    def e0_of(fall, cells):
        counts.append(len(fall))
        return family(mx)(fall, cells)

    solve_for_e0(e0_of, e0_at(mx, rng.uniform(-1, 1, 40)), BOUNDS, slope=10)
    assert sum(counts) <= 10 * 40  # bisection would take 40 for each
