"""Pooling, decomposition, sampling error, parity and pensions, against the papers' figures."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from companion_inputs import gompertz
from compare_companions import published
from edupop.foundations.demography.life_table import life_table
from edupop.stages.companions import small_populations as small
from edupop.stages.companions.life_expectancy import gap_by_age, pooled_life_expectancy
from edupop.stages.companions.parity import NATURAL_PROGRESSION, birth_control, parity_table
from edupop.stages.companions.pensions import net_contribution, pension_ratio
from synthetic import death_rates, generators


def test_the_papers_pooled_figure_lies_outside_those_of_its_regions():
    table = published("scherbov2017/multistate_averaging").set_index(["quantity", "unit"])["value"]
    regions = ["Region 1", "Region 2"]
    sizes, rates = (
        np.array([table[f"{name}_{part}"][regions] for part in "ab"]).T for name in ("size", "rate")
    )

    def harmonic_mean(rows):
        """With one rate at all ages, life expectancy is its inverse."""
        at_all_ages = (x[rows].T[..., None].repeat(22, axis=-1) for x in (rates, sizes))
        return 1 / pooled_life_expectancy(*at_all_ages)[:, 0].mean()

    found = [harmonic_mean(rows) for rows in ([0], [1], [0, 1])]
    assert_allclose(found, table["harmonic_mean"][[*regions, "Both Regions"]], atol=0.0005)


@given(generators)
def test_pooled_life_expectancy_lies_between_curves_that_do_not_cross(rng):
    mx = death_rates(rng) * [[1], [1.5]]
    high, low = life_table(mx).ex[:, 0]
    assert low < pooled_life_expectancy(mx, rng.uniform(1, 100, (2, 22)))[0] < high


@given(generators)
def test_the_ages_add_up_to_the_gap_and_those_with_equal_rates_add_nothing(rng):
    one, other = death_rates(rng, 2)
    other[5:9] = one[5:9]
    parts = gap_by_age(one, other)
    assert_allclose(parts.sum(), life_table(other).ex[0] - life_table(one).ex[0], atol=1e-9)
    assert_allclose(parts[5:9], 0, atol=1e-9)
    assert_allclose(gap_by_age(other, one), -parts)


def test_the_papers_three_cases_of_small_populations():
    table = published("scherbov2017/multistate_small_population")
    printed = table.drop_duplicates("quantity").set_index("quantity")["value"]
    errors = small.standard_error([20_000, 50_000])
    errors_at_60 = small.standard_error([5930, 15_629], small.s60([25.5, 26.1]))
    needed = small.size_needed(0.38, small.s60(25)) / 1000
    for quantity, found, last_digit in (
        ("ci95_half_width_e0", 1.96 * errors[0], 0.1),
        ("p_percent_e0", 100 * small.p_value([86, 83.5], errors), 0.1),
        ("se_e60", errors_at_60[0], 0.1),
        ("p_percent_e60", 100 * small.p_value([25.5, 26.1], errors_at_60), 10),
        ("min_N60plus_thousands", needed, 1),
        ("min_N_thousands", needed / 0.3, 1),
        ("N_for_se_e0_of_1_year", small.size_needed(1), 1000),
    ):
        assert abs(found - printed[quantity]) <= last_digit, quantity


@pytest.mark.parametrize("size", [5000, 50_000])
def test_simulated_errors_scale_as_the_paper_found(size):
    mx = gompertz(1.4e-5)
    people = small.stable_population(mx, size)
    found = small.simulated_errors(mx, people, single_years=True, repeats=4000)
    at_60 = small.standard_error(people[60:].sum(), small.s60(found.life_expectancy[60]))
    assert_allclose(found.standard_error[0], small.standard_error(size), rtol=0.15)
    assert_allclose(found.standard_error[60], at_60, rtol=0.2)


def test_estimates_for_tiny_populations_run_high_and_repeat_with_the_seed():
    mx = gompertz(1.4e-5)
    first, again = (
        small.simulated_errors(
            mx, small.stable_population(mx, 1000), single_years=True, repeats=2000
        )
        for _ in range(2)
    )
    assert first.bias[0] == again.bias[0] > 0


def test_abridged_errors_are_those_of_the_delta_method():
    mx, people = death_rates(np.random.default_rng(0)) / 2, np.full(22, 1e5)
    slopes = (life_table(mx + 1e-8 * np.eye(22)).ex[:, 0] - life_table(mx).ex[0]) / 1e-8
    expected = np.sqrt((slopes**2 * mx / people).sum())
    found = small.simulated_errors(mx, people, repeats=4000)
    assert_allclose(found.standard_error[0], expected, rtol=0.05)


def parity_figures(table, group, quantity):
    rows = published("scherbov2017/multistate_parity").set_index(["table", "group", "quantity"])
    return rows.sort_index(kind="stable").loc[[(table, group, quantity)], "value"].to_numpy()


def test_the_standard_parity_table():
    progression = parity_figures(2, "Standard", "progression_per_1000")[:-1] / 1000
    assert_allclose(NATURAL_PROGRESSION, progression)
    table = parity_table(progression)
    for found, quantity, tolerance in (
        (1000 * table.reaching, "reaching_parity", 1.5),
        (1000 * table.stopping, "remaining_at_parity", 1.5),
        (table.further_births, "further_births", 0.06),
    ):
        assert_allclose(found, parity_figures(2, "Standard", quantity), atol=tolerance)


def test_birth_control_among_all_nationalities():
    found = birth_control(parity_figures(1, "All nationalities", "progression_per_1000") / 1000)
    for value, quantity, tolerance in (
        (1000 * found.share_limiting, "controlling_per_1000", 5),
        (found.mean_births, "mean_births_all", 0.05),
        (found.mean_births_of_limiters, "mean_births_controlling", 0.1),
    ):
        assert_allclose(value, parity_figures(3, "All nationalities", quantity), atol=tolerance)


def test_birth_control_recovers_a_known_mixture():
    reaching = 0.3 * parity_table(NATURAL_PROGRESSION).reaching + 0.7 * (np.arange(15) <= 2)
    found = birth_control(reaching[1:] / reaching[:-1])
    assert_allclose([found.share_limiting, found.mean_births_of_limiters], [0.7, 2])
    assert birth_control(NATURAL_PROGRESSION).share_limiting == 0


def test_pension_ratios_of_a_population_with_one_person_at_each_age():
    people = np.full((2, 21), 5.0)
    assert_allclose(pension_ratio(people, women=57, men=65), (37 + 45) / (48 + 40))
    young = people * (np.arange(21) < 12)
    assert_allclose(net_contribution([young, people], women=60, men=60), [0.5, -0.5])
