"""From observations to shares. All observations here are synthetic."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.dimensions import EDUCATION, FEMALE, MALE
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.fit import Attainment, Donors, fit
from surveys import EVEN, SINGLE, block, fitted, frame


def shares_and_method(figures, donor=EVEN):
    found = fitted(figures, donor)
    return found.shares[0], found.method[0]


def test_each_cell_says_how_it_came_about():
    figures = block(25, 30, [1, 1, 2, 2, 2, 2], sex="female")
    figures += block(25, 30, [5, 5, 0, 0, 0, 0], sex="male")
    figures += block(30, 40, [1] * 6) + block(40, None, [0] * 6)
    table = fitted(figures).table()
    flags = table.groupby("age")[["method", "donor"]].agg(set)
    assert tuple(flags.loc[25]) == ({"observed"}, {""})
    assert tuple(flags.loc[35]) == ({"split"}, {"donor"})
    assert tuple(flags.loc[15]) == tuple(flags.loc[100]) == ({"extrapolated"}, {"donor"})
    women = table.query("sex == 'female' and age <= 25")["share"].to_numpy()
    assert_allclose(women, [0.1, 0.1, 0.2, 0.2, 0.2, 0.2] * 3)
    assert set(table["year"]) == {2008}


def test_merged_levels_split_as_in_the_donor():
    donor = np.tile([3.0, 1, 1, 1, 1, 1], (2, 18, 1))
    figures = block(15, None, [80, 20], [EDUCATION[:2], EDUCATION[2:]])
    assert_allclose(shares_and_method(figures, donor)[0][1, 7], [0.6, 0.2, *[0.05] * 4])


@given(synthetic.generators)
def test_observed_margins_are_kept(rng):
    donor = rng.random((2, 18, 6)) * (rng.random((2, 18, 6)) > 0.2)
    cut, end = rng.integers(1, 6), rng.integers(3, 17)
    values = rng.random(2) * [1, rng.random() > 0.2]
    figures = block(25, 15 + 5 * int(end), values, [EDUCATION[:cut], EDUCATION[cut:]])
    shares, _ = shares_and_method(figures, donor)
    assert (shares >= 0).all()
    assert_allclose(shares.sum(axis=-1), 1)
    people = (shares * donor.sum(axis=-1, keepdims=True))[:, 2:end]
    assert_allclose(people[..., :cut].sum() / people.sum(), values[0] / values.sum(), atol=1e-7)


def test_single_years_add_up_as_counts_and_stay_observed():
    figures = block(15, 18, [6, 0, 0, 0, 0, 0], sex="female")
    figures += block(18, 19, [0, 1, 0, 0, 0, 0], sex="female")
    figures += block(19, 20, [0, 0, 3, 0, 0, 0], sex="female")
    figures += block(0, None, [1] * 6) + block(10, 15, [1] * 6)
    shares, method = shares_and_method(figures)
    assert_allclose(shares[FEMALE, 0], [0.6, 0.1, 0.3, 0, 0, 0], atol=1e-12)
    assert method[FEMALE, :2].tolist() == [["observed"] * 6, ["extrapolated"] * 6]
    assert set(method[MALE].ravel()) == {"imputed"}


@pytest.mark.parametrize("start", [15, 25])
def test_a_table_lands_on_its_own_ages(start):
    figures = [
        x for n in range(4) for x in block(start + 5 * n, start + 5 * n + 5, [n, 4, 4, 4, 4, 4 - n])
    ]
    first = (start - 15) // 5
    assert_allclose(
        shares_and_method(figures)[0][MALE, first : first + 4, 0], [0, 0.05, 0.1, 0.15], atol=1e-9
    )


def test_a_wider_interval_gives_what_its_parts_leave():
    figures = block(25, 65, [10, 10, 10, 10, 10, 50]) + block(15, None, [60, 20, 20, 20, 20, 60])
    shares, method = shares_and_method(figures)
    assert_allclose(shares[:, [0, 1, 10, 17]], np.tile([0.5, *[0.1] * 5], (2, 4, 1)))
    assert_allclose(shares[:, 2:10, -1], 0.5)
    assert set(method.ravel()) == {"split"}


def test_shares_are_weighted_before_one_is_taken_from_another():
    figures = block(25, 35, [20, 20, 20, 20, 10, 10], unit="share")
    figures += block(30, 35, [0.3, 0.2, 0.2, 0.2, 0.1, 0], unit="share")
    assert_allclose(shares_and_method(figures)[0][FEMALE, 2], [0.1, 0.2, 0.2, 0.2, 0.1, 0.2])


def test_one_sex_is_what_the_other_leaves_of_both():
    figures = block(30, 35, [4, 2, 2, 2, 2, 8]) + block(30, 35, [4, 1, 1, 1, 1, 2], sex="female")
    assert_allclose(shares_and_method(figures)[0][MALE, 3], [0, 0.1, 0.1, 0.1, 0.1, 0.6])


def test_not_stated_is_shared_out_among_those_who_have_the_levels():
    figures = block(30, 35, [6, 2, 0, 0, 0, 0, 2], [*SINGLE, EDUCATION], sex="female")
    found = fitted(figures)
    assert_allclose(found.shares[0, FEMALE, 3], [0.75, 0.25, 0, 0, 0, 0])
    assert set(found.method[0, FEMALE, 3]) == {"observed"}
    assert_allclose(found.surveys[["not_stated", "detail"]], [[0.2, 1 / 36]])


def test_a_label_that_straddles_two_levels_fills_the_one_that_has_no_figure():
    groups = [*SINGLE[:3], EDUCATION[2:4], *SINGLE[4:]]
    shares, method = shares_and_method(block(30, 35, [10, 10, 30, 10, 20, 20], groups, sex="male"))
    assert_allclose(shares[MALE, 3], [0.1, 0.1, 0.3, 0.1, 0.2, 0.2])
    assert list(method[MALE, 3, 1:5]) == ["observed", "split", "split", "observed"]


def test_an_age_beyond_the_figures_stays_near_its_donor_where_that_has_almost_nobody():
    people = np.tile([1e-9, 1e-9, 1e-9, 0.1, 0.6, 0.3], (2, 18, 1))
    people[:, 0] = [1e-9, 0.05, 0.2, 0.45, 0.3, 1e-9]
    figures = block(20, 25, [15, 60, 25], [EDUCATION[:4], *SINGLE[4:]])
    assert shares_and_method(figures, people)[0][FEMALE, 0, 1] < 0.1


@given(synthetic.generators)
def test_any_cut_of_the_ages_keeps_every_count(rng):
    """The table is cut at random from a population that has the donor's sizes by age."""
    donor = 100 * synthetic.shares(rng, 2, 18)
    truth = 20 * synthetic.shares(rng, 86)
    truth[-1] *= 5
    edges = [15, *sorted(rng.choice(range(20, 100, 5), rng.integers(1, 6), replace=False)), None]
    cut = rng.integers(1, 6)
    groups = [EDUCATION[:cut], *SINGLE[cut:]]
    figures = []
    for start, end in pairwise(edges):
        counts = truth[start - 15 : end and end - 15].sum(axis=0)
        figures += block(start, end, [counts[:cut].sum(), *counts[cut:]], groups, sex="female")
    shares, _ = shares_and_method(rng.permutation(figures).tolist(), donor)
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
    shares, _ = shares_and_method(figures, synthetic.shares(rng, 2, 18))
    assert (shares >= 0).all()
    assert_allclose(shares.sum(axis=-1), 1)


@given(synthetic.generators)
def test_surveys_that_are_fitted_together_do_not_affect_each_other(rng):
    surveys, donors = [], synthetic.shares(rng, 2, 2, 18)
    for year, unit in ((2001, "share"), (2002, "persons")):
        cut, start, end = rng.integers(1, 6), rng.integers(16, 40), rng.integers(41, 100)
        keys = {"groups": [EDUCATION[:cut], EDUCATION[cut:]], "year": year, "unit": unit}
        part = block(start, end, rng.random(2), sex="female", **keys)
        surveys.append(part + block(15, None, 1 + rng.random(2), **keys))
    together = fit(frame(surveys[0] + surveys[1]), Donors(["donor"] * 2, donors))
    apart = Attainment.joined(list(map(fitted, surveys, donors)))
    assert_allclose(together.shares, apart.shares, atol=1e-12)
    assert np.array_equal(together.method, apart.method)
    pd.testing.assert_frame_equal(together.surveys, apart.surveys)


def test_the_order_of_the_rows_does_not_decide_between_overlapping_labels():
    groups = [*SINGLE[:2], EDUCATION[2:4], EDUCATION[3:5], SINGLE[5]]
    figures = block(30, 35, [10, 10, 50, 20, 10], groups)
    assert_allclose(fitted(figures).shares, fitted(figures[::-1]).shares)


def test_the_table_holds_all_of_the_arrays():
    found = fitted(block(30, 35, range(6), sex="male") + block(35, 50))
    again = Attainment.from_table(found.table())
    assert again.surveys.to_numpy().tolist() == [["synthetic", "ZZZ", 2008]]
    for name in ("shares", "method", "donor"):
        assert np.array_equal(getattr(again, name), getattr(found, name))


def test_a_count_far_above_the_uns_is_refused():
    figures, un = frame(block(15, 25, sex="male")), Donors(["un"], EVEN[None], has_un_totals=True)
    assert fit(figures.assign(unit="weight", value=100), un).shares == pytest.approx(1 / 6)
    with pytest.raises(EdupopError, match=r"rows 7.*600 people .* 50 times the UN's 12\."):
        fit(figures.assign(value=100), un)


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        (block(15, 20, [1] * 5, SINGLE[:5]), "rows 7.*no figure covers 'post_secondary'"),
        (block(15, 20, [9], SINGLE[:1]), "no figure covers 'incomplete_primary'"),
        (block(15, 20, [9], [EDUCATION]), "has anybody with a stated level"),
        (block(15, 20, [-1] * 6), "synthetic, ZZZ, 2008, both, ages 15-19: -1 is not a count"),
        (block(15, 20, [np.nan] * 6), "nan is not a count"),
        (block(15, 20, sex="men"), "female, male or both"),
        (block(6, None, [1] * 6), "no age group from 15 up"),
        (
            block(15, None, [1] * 6) + block(20, 25, [2] * 6),
            "is 1, but the ages within it add up to 2",
        ),
    ],
)
def test_faulty_figures_are_named(figures, expected):
    with pytest.raises(EdupopError, match=f"table.csv.*{expected}"):
        shares_and_method(figures)
