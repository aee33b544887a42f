"""All observations here are synthetic."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.fit import fit
from edupop.stages.harmonise.observations import CountrySource, Donor, Observation
from edupop.stages.harmonise.regroup import regroup
from edupop.stages.harmonise.stored import observation_frame, observations_of

SINGLE = [(level,) for level in EDUCATION]
EVEN = Donor("even", np.ones((2, 18, 6)))
FEMALE, MALE = 0, 1


def block(start, end, values, groups=SINGLE, sex="both", unit="persons"):
    place = ("synthetic", "ZZZ", 2008, sex, start, end)
    return [
        Observation(*place, tuple(group), value, unit=unit, file="table.csv", rows="7")
        for group, value in zip(groups, values, strict=True)
    ]


def fitted(figures, donor=EVEN):
    return fit(regroup(CountrySource(figures, donor)).source, impute_sex=True)


def test_single_years_add_up_as_counts_and_stay_observed():
    figures = block(15, 18, [6, 0, 0, 0, 0, 0], sex="female")
    figures += block(18, 19, [0, 1, 0, 0, 0, 0], sex="female")
    figures += block(19, 20, [0, 0, 3, 0, 0, 0], sex="female")
    figures += block(0, None, [1] * 6) + block(10, 15, [1] * 6)
    shares, method = fitted(figures)
    assert_allclose(shares[FEMALE, 0], [0.6, 0.1, 0.3, 0, 0, 0], atol=1e-12)
    assert (method[FEMALE, 0], method[FEMALE, 1]) == ("observed", "extrapolated")
    assert set(method[MALE]) == {"imputed"}


@pytest.mark.parametrize("start", [15, 25])
def test_a_table_lands_on_its_own_ages(start):
    figures = [
        x for n in range(4) for x in block(start + 5 * n, start + 5 * n + 5, [n, 4, 4, 4, 4, 4 - n])
    ]
    first = (start - 15) // 5
    assert_allclose(fitted(figures)[0][MALE, first : first + 4, 0], [0, 0.05, 0.1, 0.15], atol=1e-9)


def test_a_wider_interval_gives_what_its_parts_leave():
    figures = block(25, 65, [10, 10, 10, 10, 10, 50]) + block(15, None, [60, 20, 20, 20, 20, 60])
    shares, method = fitted(figures)
    assert_allclose(shares[:, [0, 1, 10, 17]], np.tile([0.5, *[0.1] * 5], (2, 4, 1)))
    assert_allclose(shares[:, 2:10, -1], 0.5)
    assert set(method.ravel()) == {"split"}


def test_shares_are_weighted_before_one_is_taken_from_another():
    figures = block(25, 35, [20, 20, 20, 20, 10, 10], unit="share")
    figures += block(30, 35, [0.3, 0.2, 0.2, 0.2, 0.1, 0], unit="share")
    assert_allclose(fitted(figures)[0][FEMALE, 2], [0.1, 0.2, 0.2, 0.2, 0.1, 0.2])


def test_one_sex_is_what_the_other_leaves_of_both():
    figures = block(30, 35, [4, 2, 2, 2, 2, 8]) + block(30, 35, [4, 1, 1, 1, 1, 2], sex="female")
    assert_allclose(fitted(figures)[0][MALE, 3], [0, 0.1, 0.1, 0.1, 0.1, 0.6])


def test_not_stated_is_shared_out_among_those_who_have_the_levels():
    figures = block(30, 35, [6, 2, 0, 0, 0, 0, 2], [*SINGLE, EDUCATION], sex="female")
    regrouped = regroup(CountrySource(figures, EVEN))
    shares, method = fit(regrouped.source, impute_sex=True)
    assert_allclose(shares[FEMALE, 3], [0.75, 0.25, 0, 0, 0, 0])
    assert (method[FEMALE, 3], regrouped.not_stated) == ("observed", 0.2)
    assert regrouped.detail == pytest.approx(1 / 36)


def test_a_label_that_straddles_two_levels_fills_the_one_that_has_no_figure():
    groups = [*SINGLE[:3], EDUCATION[2:4], *SINGLE[4:]]
    shares, method = fitted(block(30, 35, [10, 10, 30, 10, 20, 20], groups, sex="male"))
    assert_allclose(shares[MALE, 3], [0.1, 0.1, 0.3, 0.1, 0.2, 0.2])
    assert method[MALE, 3] == "split"


def test_an_age_beyond_the_figures_stays_near_its_donor_where_that_has_almost_nobody():
    people = np.tile([1e-9, 1e-9, 1e-9, 0.1, 0.6, 0.3], (2, 18, 1))
    people[:, 0] = [1e-9, 0.05, 0.2, 0.45, 0.3, 1e-9]
    figures = block(20, 25, [15, 60, 25], [EDUCATION[:4], *SINGLE[4:]])
    assert fitted(figures, Donor("donor", people))[0][FEMALE, 0, 1] < 0.1


@given(synthetic.generators)
def test_any_cut_of_the_ages_keeps_every_count(rng):
    """The table is cut at random from a population that has the donor's sizes by age."""
    donor = Donor("donor", 100 * synthetic.shares(rng, 2, 18))
    truth = 20 * synthetic.shares(rng, 86)
    truth[-1] *= 5
    edges = [15, *sorted(rng.choice(range(20, 100, 5), rng.integers(1, 6), replace=False)), None]
    cut = rng.integers(1, 6)
    groups = [EDUCATION[:cut], *SINGLE[cut:]]
    figures = []
    for start, end in pairwise(edges):
        counts = truth[start - 15 : end and end - 15].sum(axis=0)
        figures += block(start, end, [counts[:cut].sum(), *counts[cut:]], groups, sex="female")
    shares, _ = fitted(rng.permutation(figures).tolist(), donor)
    assert (shares >= 0).all()
    assert_allclose(shares.sum(axis=-1), 1)
    assert_allclose(100 * shares[FEMALE].sum(axis=0)[cut:], truth.sum(axis=0)[cut:])


@given(synthetic.generators)
def test_uneven_ages_give_valid_shares(rng):
    edges = sorted(rng.choice(range(15, 106), 6, replace=False).tolist())
    figures = [
        x
        for pair in zip(edges, [*edges[1:], None], strict=True)
        for x in block(*pair, rng.random(6))
    ]
    shares, _ = fitted(figures, Donor("donor", synthetic.shares(rng, 2, 18)))
    assert (shares >= 0).all()
    assert_allclose(shares.sum(axis=-1), 1)
    assert observations_of(observation_frame(figures)) == figures


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        (block(15, 20, [1] * 5, SINGLE[:5]), "rows 7.*no figure covers 'post_secondary'"),
        (block(15, 20, [9], SINGLE[:1]), "no figure covers 'incomplete_primary'"),
        (block(15, 20, [9], [EDUCATION]), "has anybody with a stated level"),
        (block(6, None, [1] * 6), "no age group from 15 up"),
        (
            block(15, None, [1] * 6) + block(20, 25, [2] * 6),
            "is 1, but the ages within it add up to 2",
        ),
    ],
)
def test_faulty_figures_are_named(figures, expected):
    with pytest.raises(EdupopError, match=f"table.csv.*{expected}"):
        fitted(figures)
