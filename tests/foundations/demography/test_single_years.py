import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.single_years import by_single_year, in_groups
from write_accuracy import CENSUSES, single_age_errors


def grouped(single):
    return in_groups(single.swapaxes(-1, -2)).swapaxes(-1, -2)


@given(st.integers(0, 2**32 - 1), st.floats(0, 0.9), st.integers(0, 2))
def test_any_population_keeps_its_sums_and_has_no_negative_count(seed, empty, base):
    random = np.random.default_rng(seed)
    people = random.lognormal(5, 3, (3, 2, 21, 6)) * (random.random((3, 2, 21, 6)) > empty)
    people[:, :, :3, 1:] = 0
    years = by_single_year(people, base)
    assert years.shape == (11, 2, 101, 6)
    assert (years >= 0).all()
    assert_allclose(grouped(years[::5]), people, rtol=1e-9, atol=1e-9 * people.max())
    assert not years[:, :, :15, 1:].any()


def test_a_stable_population_is_recovered_at_every_age_and_year():
    year, age = np.arange(31)[:, None], np.arange(101)
    true = 1e5 * np.exp(0.02 * (year - age) - 5e-4 * np.exp(0.09 * age) - 0.002 * age)
    found = by_single_year(in_groups(true[::5])[:, None, :, None])[:, 0, :, 0]
    assert_allclose(found[:21, :75], true[:21, :75], rtol=0.01)


def test_a_large_cohort_grows_older_year_by_year_and_keeps_its_size():
    births = np.full(25, 1000.0)
    births[10] = 1500
    people = np.stack([births[4 - date :][:21] for date in range(5)])[:, None, :, None]
    found = by_single_year(people)[:, 0, :, 0]
    assert list(found[:, :100].argmax(axis=1)) == list(range(32, 53))
    assert_allclose(found[1:, 21:90], found[:-1, 20:89])


def test_levels_are_reached_at_their_usual_ages():
    people = np.tile(1000 * np.array([0.05, 0.05, 0.2, 0.2, 0.3, 0.2]), (2, 1, 21, 1))
    people[:, :, 3] = 1000 * np.array([0.05, 0.05, 0.3, 0.42, 0.17, 0.01])
    people[:, :, 4] = 1000 * np.array([0.05, 0.05, 0.2, 0.2, 0.39, 0.11])
    reached = at_least(shares_of(by_single_year(people)[:, 0]))
    assert (np.diff(reached[0, 15:25, 3:], axis=0) > -0.02).all()
    assert reached[0, 15, 3] < 0.05 < 0.3 < reached[0, 19, 3]
    assert_allclose(reached[2, :30], reached[0, :30])  # with no ripple between the dates


def test_a_scenario_equals_medium_until_its_groups_differ():
    medium = np.random.default_rng(1).uniform(900, 1100, (4, 2, 21, 1))
    scenario = medium.copy()
    scenario[2:, :, 0] *= 0.7
    assert_array_equal(by_single_year(scenario, 0, medium)[:6], by_single_year(medium)[:6])


@pytest.mark.mirror
def test_the_censuses_of_china_and_slovakia(mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    for name in CENSUSES.values():
        own, fifths = single_age_errors(name).values()
        assert np.less(own, fifths).all()
