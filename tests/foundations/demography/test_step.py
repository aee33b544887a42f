from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.demography.attainment import at_least
from edupop.foundations.demography.step import Migration, PeriodRates, step


def still(countries=1, **changes):
    """Rates under which nobody dies, moves or is born."""
    none = np.zeros((countries, 2, 21))
    rates = PeriodRates(
        np.ones((countries, 2, 22, 6)),
        np.zeros((countries, 7, 6)),
        np.ones(countries),
        Migration(none, none),
    )
    return replace(rates, **changes)


def test_a_worked_example():
    people = np.zeros((1, 2, 21, 6))
    people[0, 0, 4, 2] = 1000  # women aged 20-24 with primary education
    people[0, 1, 19:, 0] = 100, 50  # men aged 95-99 and 100+
    asfr = np.zeros((1, 7, 6))
    asfr[0, 1:3, 2] = 0.2, 0.1
    rates = still(
        survival_ratio=np.full((1, 2, 22, 6), 0.9), asfr=asfr, sex_ratio_at_birth=np.array([1.5])
    )
    outcome = step(people, rates)
    births = 5 * (0.2 * 500 + 0.1 * 450)
    expected = np.zeros_like(people)
    expected[0, 0, 5, 2], expected[0, 1, 20, 0] = 900, 135
    expected[0, :, 0, 2] = 0.9 * 0.4 * births, 0.9 * 0.6 * births
    assert_allclose(outcome.population, expected)
    assert_allclose(outcome.deaths.sum(), 0.1 * (1150 + births))


@pytest.mark.parametrize(("origin", "hosts"), [(False, [0, 1100]), (True, [100, 1000])])
def test_migrants_take_their_hosts_education_or_keep_their_own(origin, hosts):
    people = np.zeros((2, 2, 21, 6))
    people[0, 0, 8, 0] = people[1, 0, 8, 5] = 1000
    leaving, arriving = np.zeros((2, 2, 2, 21))
    leaving[0], arriving[1] = 0.1, 0.3
    result = step(people, still(2, migration=Migration(leaving, arriving, 0, origin))).population
    assert_allclose(result[:, 0, 9, [0, 5]], [[900, 0], hosts])


def test_further_migrants_move_even_when_the_flows_have_converged():
    people, none = np.full((3, 2, 21, 6), 100.0), np.zeros((3, 2, 21))
    further = none + np.array([0.4, -0.075, -0.025])[:, None, None]
    outcome = step(people, still(3, migration=Migration(none, none, 1, further_rate=further)))
    assert_allclose(outcome.population[:, 0, 5, 0], [120, 85, 95])  # 40 and 10 meet at 20


def test_rates_of_the_wrong_shape_are_refused():
    with pytest.raises(ValueError, match="broadcast"):
        step(np.ones((3, 2, 21, 6)), still(2))


def test_a_cohort_too_small_to_divide_by_takes_in_immigrants():
    people = np.full((2, 2, 21, 6), 100.0)
    people[0, 0, 8] = 1e-320
    flows = np.full((2, 2, 21), 0.1)
    with np.errstate(all="raise", under="ignore"):
        outcome = step(people, still(2, migration=Migration(flows, flows, further_rate=flows)))
    assert_allclose(outcome.population[0, 0, 9], 10)


def test_those_who_turn_15_leave_their_mothers_level_behind():
    people = np.zeros((1, 2, 21, 6))
    people[0, :, 2, 5] = 100
    targets = np.tile([0.5, 0.5, 0, 0, 0, 0], (1, 2, 4, 1))
    assert_allclose(
        step(people, still(attainment=targets)).population[0, 0, 3], [50, 50, 0, 0, 0, 0]
    )


@given(synthetic.generators)
def test_nobody_moves_down_and_nobody_moves_after_34(rng):
    people = synthetic.population(rng, 3)
    result = step(people, still(3, attainment=synthetic.shares(rng, 3, 2, 4))).population
    assert (at_least(result[:, :, 4:7]) >= at_least(people[:, :, 3:6]) - 1e-6).all()
    assert_allclose(result[:, :, 7:-1], people[:, :, 6:-2])


@given(synthetic.generators, st.sampled_from([0, 0.4, 1]), st.booleans(), st.sampled_from([0.1, 3]))
def test_people_are_conserved_and_never_negative(rng, convergence, origin, emigration):
    people = synthetic.population(rng, 4)
    leaving, arriving = rng.random((2, 4, 2, 21))
    further = rng.normal(0, emigration, (4, 2, 21)) if convergence < 1 else None
    rates = PeriodRates(
        rng.random((4, 2, 22, 6)),
        rng.random((4, 7, 6)) / 4,
        rng.uniform(1, 1.2, 4),
        Migration(emigration * leaving, arriving / 100, convergence, origin, True, further),
        synthetic.shares(rng, 4, 2, 4),
    )
    outcome = step(people, rates)
    net = outcome.immigrants - outcome.emigrants
    change = outcome.births.sum(axis=2) - outcome.deaths + net.sum(axis=2)
    assert (outcome.population >= 0).all()
    assert_allclose(
        outcome.population.sum(axis=(2, 3)), people.sum(axis=(2, 3)) + change, atol=1e-6
    )
    assert_allclose(net.sum(axis=0), 0, atol=1e-6)
    if convergence == 1:
        assert_allclose(net, 0, atol=1e-6)


@given(synthetic.generators, st.sampled_from([21, 25]), st.sampled_from([1, 4, 6]), st.booleans())
def test_any_number_of_ages_and_levels_in_either_memory_order(rng, ages, levels, origin):
    people = 1000 * rng.random((3, 2, ages, levels))
    people[0, :, 8] = 0  # immigrants of this age find no hosts
    survival, asfr = rng.random((3, 2, ages + 1, levels)), rng.random((3, 7, levels)) / 4
    leaving, arriving = rng.random((2, 3, 2, ages)) / 10
    targets = rng.dirichlet(np.ones(levels), (3, 2, 4))

    def outcome(laid_out):
        migration = Migration(laid_out(leaving), laid_out(arriving), 0.3, origin)
        rates = PeriodRates(
            laid_out(survival), laid_out(asfr), np.ones(3), migration, laid_out(targets)
        )
        return step(laid_out(people), rates)

    by_rows, by_columns = outcome(np.ascontiguousarray), outcome(np.asfortranarray)
    assert_allclose(by_columns.population, by_rows.population, atol=1e-9)
    assert_allclose(by_rows.population[0, :, 9].sum(axis=-1), by_rows.immigrants[0, :, 8])
    change = by_rows.births.sum() - by_rows.deaths.sum()
    assert_allclose(by_rows.population.sum(), people.sum() + change)
