"""Identities on synthetic life tables, and the published figures on WPP 2012."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import synthetic
from compare_ageing import gaps, read_wpp2012
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES
from edupop.stages.indicators import ageing
from edupop.stages.indicators.ageing import at_dates, exposures, pooled_death_rates
from edupop.stages.indicators.ages import age_at, aged, median_age, value_at
from edupop.stages.indicators.schooling import mean_years_schooling, years_by_level

EXACT = np.array(LIFE_TABLE_AGES, dtype=float)
EVEN = np.ones(len(AGES))


def gompertz(level, infant=0.01):
    rates = 0.0005 + level * np.exp(0.095 * (EXACT + 2.5))
    return life_table(np.append(infant, rates[1:]))


def stationary(table):
    return np.append(table.person_years[:2].sum(), table.person_years[2:])


tables = st.builds(gompertz, st.floats(1e-5, 1e-4), st.floats(0.002, 0.15))


def test_counts_at_fractional_ages():
    assert aged(EVEN, 18) == pytest.approx(17.4)
    assert aged(EVEN, 20, np.array([65, 67.5])) == pytest.approx([9, 9.5])
    assert median_age(EVEN) == pytest.approx(52.5)
    assert median_age(np.array([3.0, 1, *[0] * 19])) == pytest.approx(10 / 3)
    assert np.isnan(median_age(0 * EVEN))


def test_an_age_is_read_off_the_falling_branch_or_is_missing():
    ex = gompertz(3e-5, infant=0.15).ex
    assert ex[1] > ex[0]
    assert age_at(ex, ex[0]) > 5
    assert np.isnan(age_at(ex, np.array([ex.max() + 1, ex[-1] / 2, np.nan]))).all()
    assert np.isnan(value_at(ex, np.array([-1, 101, np.nan]))).all()


@given(tables, tables, st.floats(30, 75))
def test_alpha_ages_go_there_and_back(one, other, age):
    for characteristic in (lambda x: x.ex, ageing.vitality, ageing.life_course_ratio):
        here, there = characteristic(one), characteristic(other)
        if np.isfinite(moved := ageing.alpha_age(age, here, there)) and moved > 10:
            assert ageing.alpha_age(moved, there, here) == pytest.approx(age)


def test_lower_mortality_raises_every_characteristic_age():
    then, now = gompertz(6e-5), gompertz(3e-5)
    shift = np.log(2) / 0.095  # halving a Gompertz level moves the whole curve by this much
    assert ageing.alpha_age(65, then.ex, now.ex) == pytest.approx(65 + shift, abs=0.3)
    health = map(ageing.vitality, (then, now))
    assert ageing.alpha_age(65, *health) == pytest.approx(65 + shift, abs=0.01)
    assert 65 < ageing.equitable_pension_age(now, then) < 65 + shift
    assert ageing.prospective_median_age(EVEN, now, then) < median_age(EVEN)


@given(tables)
def test_under_constant_mortality_prospective_measures_are_the_usual_ones(table):
    people = stationary(table)
    assert ageing.prospective_median_age(people, table, table) == pytest.approx(median_age(people))
    assert ageing.equitable_pension_age(table, table) == pytest.approx(65)
    assert value_at(table.ex, ageing.old_age_threshold(table)) == pytest.approx(15)


@given(tables, tables)
def test_a_stationary_population(table, reference):
    people = stationary(table)
    mean_age = np.average(np.array(AGES) + 2.5, weights=people)
    assert ageing.average_remaining_years(people, table) == pytest.approx(mean_age, abs=0.2)
    pension_age = ageing.equitable_pension_age(table, reference)
    cost = ageing.old_age_dependency_ratio(stationary(reference))
    assert ageing.old_age_dependency_ratio(people, pension_age) == pytest.approx(cost)
    # All who are aged 50-54 now are replaced within five years, so as many die at 50+.
    dying = people[AGES.index(50)] / aged(people, 20)
    assert ageing.health_care_cost_ratio(people, table) == pytest.approx(dying)


def test_years_free_of_disability_give_back_the_papers_regression():
    table = gompertz(3e-5)
    people = stationary(table)
    free = people * ageing.disability_free_share(table, True)
    for age in (30, 60, 85):
        logit = 2.06 - 0.000226 * age**2 - 0.299 + 0.389 + 0.0268
        assert aged(free, age) / aged(people, age) == pytest.approx(1 / (1 + np.exp(-logit)))


def test_ratios_with_age_profiles_and_voters():
    working = np.array([20 <= age < 65 for age in AGES], dtype=float)
    assert ageing.economic_dependency_ratio(EVEN, working) == pytest.approx(8 / 9)
    assert ageing.support_ratio(EVEN, 500 * working, 7 * EVEN) == pytest.approx(9 / 21)
    assert ageing.pensioners_share_of_voters(EVEN) == pytest.approx(8 / 17.4)


def test_rates_are_pooled_by_exposure():
    mx = np.stack([gompertz(2e-5).mx, gompertz(8e-5).mx])
    exposure = exposures(np.stack([3 * EVEN, EVEN]), life_table(mx))
    assert_allclose(exposure[:, :2].sum(axis=1), [3, 1])
    assert_allclose(pooled_death_rates(mx, exposure, 0)[2:], (0.75 * mx[0] + 0.25 * mx[1])[2:])
    assert_allclose(at_dates(np.array([1.0, 3, 7]), 0), [1, 2, 5, 7])


def test_mean_years_of_schooling():
    years = years_by_level(np.array([4.0, 5, 3]))
    assert list(years) == [0, 2, 4, 9, 12, 16]
    people = np.zeros((len(AGES), 6))
    people[AGES.index(15), 0], people[AGES.index(25), 2], people[-1, 5] = 4, 3, 1
    assert mean_years_schooling(people, years, 25) == pytest.approx(7)
    assert mean_years_schooling(people, years, 15) == pytest.approx(3.5)


@pytest.fixture(scope="module")
def published(mirror, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EDUPOP_MIRROR", str(mirror))
        rows = gaps(read_wpp2012(tmp_path_factory.mktemp("wpp2012")))
    # In print, two pairs of neighbouring countries seem to have changed places.
    swapped = (
        "measure == 'poadr' and iso3 in ['AUS', 'AUT'] or year > 2013 and iso3 in ['IRL', 'ISL']"
    )
    return rows.drop(rows.query(swapped).index)


@pytest.mark.mirror
@pytest.mark.parametrize(
    ("measure", "median", "largest"),
    [
        ("old_age_threshold", 0.5, 0.7),
        ("pension_age_rise", 0.25, 0.3),
        ("oadr", 0.01, 0.02),
        ("poadr", 0.01, 0.025),
        ("addr", 0.005, 0.01),
        ("pensioners_percent", 0.7, 0.7),
        ("oadr_change", 3, 5),
        ("poadr_change", 3, 8),
        ("pcdr_change", 3, 5),
    ],
)
def test_published_figures_are_as_near_as_the_manual_says(published, measure, median, largest):
    sizes = published.query("measure == @measure")["gap"].abs()
    assert sizes.median() < median
    assert sizes.max() < largest


@pytest.mark.mirror
def test_the_health_care_ratio_ranks_countries_much_as_published(published):
    rows = published.query("measure == 'hccoadr_change'")
    assert rows["value"].corr(rows["edupop"], method="spearman") > 0.75


@given(synthetic.generators, st.sampled_from("CF"), st.integers(0, 3))
def test_a_curve_is_read_alike_in_either_memory_order(rng, order, leading):
    shape = tuple(rng.integers(1, 4, leading))
    curve = np.array(rng.random((*shape, len(EXACT))), order=order)
    index = rng.integers(0, len(EXACT), (2, *shape))
    expected = np.take_along_axis(curve[None], index[..., None], axis=-1)[..., 0]
    assert_allclose(value_at(curve, EXACT[index]), expected)
