"""Identities of stable population theory, on synthetic populations."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import companion_inputs
from edupop.foundations.demography.life_table import life_table
from edupop.stages.companions import postponement
from edupop.stages.companions.age_sex import Start, project
from edupop.stages.companions.long_range import linear_path, long_range
from edupop.stages.companions.longevity import (
    rising_life_expectancy,
    with_life_expectancy,
    with_older_ages,
)
from edupop.stages.companions.stabilisation import (
    at_replacement,
    feasibility,
    momentum,
    replacement_tfr,
    zero_growth,
)
from synthetic import generators

starts = generators.map(companion_inputs.start)
few = settings(max_examples=10)


@pytest.fixture
def start():
    return companion_inputs.start(np.random.default_rng(1))


def five_year_person_years(mx):
    years = life_table(mx).person_years
    return np.concatenate([years[..., :2].sum(axis=-1, keepdims=True), years[..., 2:]], axis=-1)


@few
@given(starts)
def test_growth_tends_to_the_root_of_lotkas_equation(start):
    total = project(start, np.full(200, start.tfr)).total
    growth, ages = total[-1] / total[-2], np.arange(3, 10)
    net = start.asfr * five_year_person_years(start.mx)[0, ages] / (1 + start.sex_ratio_at_birth)
    assert_allclose((net * (growth**-ages + growth ** -(ages + 1)) / 2).sum(), 1, atol=1e-4)


@few
@given(starts)
def test_momentum_is_that_of_the_formula_from_reproductive_value(start):
    years, z = five_year_person_years(start.mx), start.sex_ratio_at_birth
    net = np.zeros(21)
    net[3:10] = start.asfr * years[0, 3:10] / (1 + z) / start.nrr
    to_come = np.cumsum(net[::-1])[::-1] - net / 2
    girls = (start.population[0] / years[0] * to_come).sum() / (net @ (np.arange(21) + 0.5))
    settled = girls * (years[0].sum() + z * years[1].sum())
    assert_allclose(momentum(start), settled / start.population.sum(), rtol=1e-5)


def test_the_papers_life_expectancies_give_its_stationary_birth_rate(start):
    mx = with_life_expectancy(start.mx, [76.6, 71.9])
    run = at_replacement(Start(start.population, mx, start.asfr, 1.06), 500)
    assert_allclose([run.birth_rate[-1], run.death_rate[-1]], 13.5, atol=0.05)


@few
@given(starts)
def test_the_zero_growth_path_keeps_the_total_when_run_again(start):
    run = zero_growth(start)
    assert_allclose(run.births, run.deaths)
    assert_allclose(project(start, run.tfr).total, start.population.sum())


def test_a_stationary_population_has_no_momentum_and_needs_no_change(start):
    people = five_year_person_years(start.mx) * [[1], [start.sex_ratio_at_birth]]
    still = Start(people, start.mx, start.asfr, start.sex_ratio_at_birth)
    assert_allclose(momentum(still), 1)
    assert_allclose(zero_growth(still).tfr, replacement_tfr(still))


def test_zero_growth_is_out_of_reach_with_few_women(start):
    few_women = Start(start.population * [[0.01], [1]], start.mx, start.asfr)
    assert feasibility(zero_growth(few_women).tfr, 0.8, 9.2)[0] == "too_high"
    assert list(feasibility([0.5, 0.8, 9.2], 0.8, 9.2)) == ["too_low", "feasible", "feasible"]


def test_many_populations_and_variants_run_as_each_does_alone():
    many = companion_inputs.start(np.random.default_rng(2), 3)
    together = long_range(many, [[1.5], [2.5]], [20, 30, 40], 100)
    alone = Start(many.population[2], many.mx[2], many.asfr[2], many.sex_ratio_at_birth[2])
    assert_allclose(together.population[1, 2], long_range(alone, 2.5, 40, 100).population)


@given(starts, st.floats(20, 130))
def test_older_ages_keep_the_people_and_reach_any_life_expectancy(start, e0):
    older = with_older_ages(start)
    assert older.population.shape == (2, 31)
    assert_allclose(older.population[:, 20:].sum(axis=-1), start.population[:, 20])
    assert_allclose(older.mx[:, :21], start.mx[:, :21])
    assert_allclose(life_table(with_life_expectancy(older.mx, e0)).ex[:, 0], e0, atol=1e-5)


def test_life_expectancy_gains_two_years_a_decade_up_to_the_cap(start):
    older = with_older_ages(start)
    table = life_table(rising_life_expectancy(older, 400, 120))
    now = life_table(older.mx).ex[:, 0]
    assert_allclose(table.ex[:3, :, 0] - now, [[0.5] * 2, [1.5] * 2, [2.5] * 2], atol=1e-5)
    assert_allclose(table.ex[-1, :, 0], 120)
    assert_allclose(rising_life_expectancy(older, 10, 20)[-1], older.mx)


def test_the_age_structure_forgets_the_path_and_the_size_follows_the_shortcut(start):
    run = long_range(start, 1.5, [20, 80], 700, cap=90)
    shares = run.population[:, -1] / run.total[:, -1, None, None]
    assert_allclose(*shares, atol=1e-4)
    first, mean_age = start.tfr, np.average(np.arange(17.5, 50, 5), weights=start.asfr)
    mean_log = (first * math.log(first) - 1.5 * math.log(1.5)) / (first - 1.5) - 1
    shortcut = 60 * (mean_log - math.log(1.5)) / mean_age
    assert_allclose(math.log(run.total[1, -1] / run.total[0, -1]), shortcut, rtol=0.1)


def test_a_path_takes_its_values_at_mid_period():
    assert_allclose(linear_path(4, 2, [10, 0], 15), [[3.5, 2.5, 2], [2, 2, 2]])


def test_the_papers_example_of_tempo_effects():
    found = postponement.tempo_effects(0.9, 29, 33)
    growth = found.growth_before, found.growth_after, found.growth_with_loss
    assert_allclose([found.birth_ratio, found.nrr_with_loss], [0.88, 0.80], atol=0.005)
    assert_allclose(growth, [-0.0036, -0.0032, -0.0068], atol=0.0001)
    gained = (found.growth_after - found.growth_before) * found.years_to_repay
    assert_allclose(found.birth_ratio * math.exp(gained), 1)
    assert postponement.tempo_effects(1.1, 29, 33).years_to_repay == math.inf


def test_a_later_schedule_keeps_the_tfr_and_moves_the_mean_age():
    asfr = [0.01, 0.06, 0.11, 0.09, 0.03, 0, 0]
    later = postponement.later_schedule(asfr, [0, 2, 5])
    assert_allclose(later[[0, 2]], [asfr, np.roll(asfr, 1)], atol=1e-12)
    assert_allclose(later.sum(axis=1), 0.3)
    assert_allclose((later[1] - later[0]) @ np.arange(0, 35, 5) / 0.3, 2, atol=0.05)


def test_delay_costs_people_for_a_century_and_is_repaid_unless_births_are_lost(start):
    prompt, late, lost = (
        postponement.postponed(start, delay, 800, loss).total
        for delay, loss in ((0, 0), (20, 0), (20, 0.03))
    )
    assert (late[1:21] < prompt[1:21]).all()
    assert lost[-1] < prompt[-1] < late[-1]


def test_fertility_jumps_to_replacement_after_the_delay(start):
    tfr, level = postponement.delayed_replacement(start, 1.5, 7.5, 15).tfr, replacement_tfr(start)
    assert_allclose(tfr, [1.5, (1.5 + level) / 2, level])
