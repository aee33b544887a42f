"""The multistate model, on synthetic rates."""

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose

from edupop.foundations.demography.life_table import single_year_life_table
from edupop.foundations.demography.step import Migration, PeriodRates, step
from edupop.stages.companions.life_expectancy import pooled_life_expectancy
from edupop.stages.companions.multistate import (
    multiregional_projection,
    multistate_life_table,
    survival_ratios,
)
from synthetic import generators

AGES, STATES = 18, 3
few = settings(max_examples=10)
either_formula = pytest.mark.parametrize("linear", [False, True])


def rates(rng, *shape, ages=AGES):
    deaths = rng.uniform(0.5, 1.5, (*shape, ages, STATES)) * np.geomspace(1e-3, 0.1, ages)[:, None]
    return deaths, rng.uniform(0, 0.04, (*shape, ages, STATES, STATES)) * (1 - np.eye(STATES))


def inputs(rng):
    fertility = np.zeros((AGES, STATES))
    fertility[3:10] = rng.uniform(0, 0.15, (7, STATES))
    return rng.uniform(0, 1000, (2, AGES, STATES)), *rates(rng, 2), fertility


@few
@given(generators)
def test_the_linear_survival_ratios_are_the_papers(rng):
    deaths, moves = rates(rng)
    one = np.eye(STATES)
    m = (deaths + moves.sum(axis=-1))[..., None] * one - moves.swapaxes(1, 2)
    expected = np.linalg.solve(one + 2.5 * m[1:], one - 2.5 * m[:-1]).swapaxes(1, 2)
    found = survival_ratios(multistate_life_table(deaths, moves, linear=True))
    assert_allclose(found[:-2], expected[:-1], atol=1e-12)


@either_formula
@few
@given(generators)
def test_everyone_dies_once_and_without_deaths_nobody_is_lost(linear, rng):
    deaths, moves = rates(rng)
    table = multistate_life_table(deaths, moves, linear=linear)
    assert_allclose(np.einsum("aod,ad->o", table.person_years, deaths), 1)
    assert_allclose(table.expectancy[0], table.person_years.sum(axis=0))
    career = multistate_life_table(0 * deaths, moves, open_ended=False, linear=linear)
    assert_allclose(career.survivors.sum(axis=-1), 1)
    assert_allclose(career.expectancy[0].sum(axis=-1), 5 * AGES)


def test_a_marital_career_at_a_constant_rate_is_exponential():
    moves = np.zeros((34, 2, 2))
    moves[:, 0, 1] = 0.1
    table = multistate_life_table(np.zeros((34, 2)), moves, 1, open_ended=False)
    assert_allclose(table.survivors[:, 0, 0], np.exp(-0.1 * np.arange(34)))
    assert_allclose(table.expectancy[0, 0, 0], (1 - np.exp(-3.4)) / 0.1)


def test_one_state_gives_the_ordinary_life_table():
    mx = rates(np.random.default_rng(0), ages=90)[0][:, :1]
    table = multistate_life_table(mx, np.zeros((90, 1, 1)), 1)
    assert_allclose(table.expectancy[:, 0, 0], single_year_life_table(mx[:, 0]).ex)


def test_with_moves_between_groups_the_pooled_life_expectancy_is_the_cohorts():
    deaths, moves = rates(np.random.default_rng(0), ages=100)
    deaths[:, 0] *= 2
    table = multistate_life_table(deaths, moves, 1)
    pooled = pooled_life_expectancy(deaths.T, table.person_years[:, 0].T, single_years=True)
    assert_allclose(pooled[0], table.expectancy[0, 0].sum(), atol=1e-3)


@either_formula
@few
@given(generators)
def test_equal_states_add_up_to_the_one_projection_step(linear, rng):
    people, deaths, moves, fertility = inputs(rng)
    deaths, fertility = (x[..., :1].repeat(STATES, axis=-1) for x in (deaths, fertility))
    run = multiregional_projection(people, deaths, moves, fertility, 1, linear=linear)
    tables = [
        multistate_life_table(x[:, :1], np.zeros((AGES, 1, 1)), linear=linear) for x in deaths
    ]
    survival = [[x.years_in_group[0, 0] / 5, *survival_ratios(x)[:, 0]] for x in tables]
    closed = Migration(*np.zeros((2, 1, 2, AGES)))
    period = PeriodRates(np.array([survival]), fertility[None, 3:10, :1], np.array([1.05]), closed)
    expected = step(people.sum(axis=-1)[None, ..., None], period)
    assert_allclose(run.population[1].sum(axis=-1), expected.population[0, ..., 0], rtol=1e-9)
    assert_allclose(run.deaths, expected.deaths.sum(), rtol=1e-9)


@few
@given(generators)
def test_without_moves_each_state_runs_alone(rng):
    people, deaths, moves, fertility = inputs(rng)
    together = multiregional_projection(people, deaths, 0 * moves, fertility, 3)
    alone = multiregional_projection(
        people[..., 1:2], deaths[..., 1:2], moves[..., 1:2, 1:2], fertility[:, 1:2], 3
    )
    assert_allclose(together.population[..., 1:2], alone.population)


def test_a_stationary_population_stays_so():
    _, deaths, moves, fertility = inputs(np.random.default_rng(3))
    people = np.array(
        [multistate_life_table(*x).person_years[:, 0] for x in zip(deaths, moves, strict=True)]
    )
    fertility *= 2 / (fertility * people[0]).sum()
    first_state = np.eye(STATES)[[0] * STATES]
    run = multiregional_projection(
        people, deaths, moves, fertility, 4, sex_ratio_at_birth=1, child_states=first_state
    )
    assert_allclose(run.population[-1], people)


@few
@given(generators)
def test_fast_and_uneven_moves_leave_nobody_negative(rng):
    people, deaths, moves, fertility = inputs(rng)
    moves *= 100 * (rng.random(moves.shape) < 0.3)
    run = multiregional_projection(people, deaths, moves, [fertility, 0 * fertility], 2)
    assert (run.population >= 0).all()
    assert (run.deaths > 0).all()
    assert run.births[0].all()
    assert not run.births[1].any()
