"""All observations here are synthetic."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.fit import fit, harmonise
from edupop.stages.harmonise.observations import CountrySource, Donor, Observation

SINGLE = [(level,) for level in EDUCATION]
EVEN = Donor("even", np.ones((2, 18, 6)))


def block(sex, start, end, values, groups=SINGLE):
    return [
        Observation("synthetic", "ZZZ", 2008, sex, start, end, group, value)
        for group, value in zip(groups, values, strict=True)
    ]


def test_each_cell_says_how_it_came_about():
    figures = block("female", 25, 30, [1, 1, 2, 2, 2, 2]) + block(
        "male", 25, 30, [5, 5, 0, 0, 0, 0]
    )
    figures += block("both", 30, 40, [1] * 6) + block("both", 40, None, [0] * 6)
    table = harmonise([CountrySource(figures, EVEN)])
    flags = table.groupby("age")[["method", "donor"]].agg(set)
    assert tuple(flags.loc[25]) == ({"observed"}, {""})
    assert tuple(flags.loc[35]) == ({"split"}, {"even"})
    assert tuple(flags.loc[15]) == tuple(flags.loc[100]) == ({"extrapolated"}, {"even"})
    women = table.query("sex == 'female' and age <= 25")["share"].to_numpy()
    assert_allclose(women, [0.1, 0.1, 0.2, 0.2, 0.2, 0.2] * 3)
    assert set(table["year"]) == {2008}


def test_merged_levels_split_as_in_the_donor():
    donor = Donor("donor", np.tile([3.0, 1, 1, 1, 1, 1], (2, 18, 1)))
    figures = block("both", 15, None, [80, 20], [EDUCATION[:2], EDUCATION[2:]])
    assert_allclose(fit(CountrySource(figures, donor))[0][1, 7], [0.6, 0.2, *[0.05] * 4])


@given(synthetic.generators)
def test_observed_margins_are_kept(rng):
    donor = Donor("donor", rng.random((2, 18, 6)) * (rng.random((2, 18, 6)) > 0.2))
    cut, end = rng.integers(1, 6), rng.integers(3, 17)
    values = rng.random(2) * [1, rng.random() > 0.2]
    figures = block("both", 25, 15 + 5 * int(end), values, [EDUCATION[:cut], EDUCATION[cut:]])
    shares, _ = fit(CountrySource(figures, donor))
    assert (shares >= 0).all()
    assert_allclose(shares.sum(axis=-1), 1)
    people = (shares * donor.population.sum(axis=-1, keepdims=True))[:, 2:end]
    assert_allclose(people[..., :cut].sum() / people.sum(), values[0] / values.sum(), atol=1e-7)


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        (block("both", 15, 20, [1] * 5, SINGLE[:5]), "'post_secondary' is covered 0 times"),
        (block("both", 15, 20, [1, 1], [EDUCATION, SINGLE[2]]), "'primary' is covered 2 times"),
        (
            block("both", 15, 30, [1] * 6) + block("male", 25, 35, [1] * 6),
            "25-34: these ages overlap",
        ),
        (block("both", 18, 25, [1] * 6), "five-year groups"),
        (block("both", 15, 20, [-1] * 6), "-1 is not a count"),
        (block("men", 15, 20, [1] * 6), "female, male or both"),
        (block("male", 15, 20, [1] * 6), "one of the sexes has no figures"),
    ],
)
def test_faulty_observations_are_named(figures, expected):
    with pytest.raises(EdupopError, match=f"synthetic, ZZZ, 2008.*{expected}"):
        fit(CountrySource(figures, EVEN))
