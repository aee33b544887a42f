"""The pooled cohort estimator, on synthetic observations of a known curve."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.special import ndtr

from edupop.foundations.demography.attainment import at_least, from_at_least
from edupop.foundations.dimensions import EDUCATION, SEXES
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Country, Geography
from edupop.pipeline.catalog import Catalog
from edupop.stages.base.curve import starting_curve, uncrossed
from edupop.stages.base.pooling import Pool, estimate, in_base_year
from edupop.stages.base.readings import readings_of
from edupop.stages.base.settings import load_parameters
from edupop.stages.harmonise.library import UnAdults
from pools import cases, held_out
from surveys import SINGLE, block, frame

CODES = ("AAA", "BBB", "CCC")
CATALOG = Catalog(
    Geography(tuple(Country(n, x, x, "Isles", "Sea", True) for n, x in enumerate(CODES))), 2010
)
TIMING = np.array([[1, 0.95, 0.75, 0.3, 0], [1, 1, 0.98, 0.92, 0.5], [1, 1, 1, 0.99, 0.9]])
UN, NO_DEATHS = UnAdults((2010,), np.ones((3, 1, 2, 18))), np.ones((3, 2, 18, 6))
CENSUS = {"source": "census", "iso3": "AAA"}
_PARAMETERS = load_parameters(PROJECT)
# The synthetic cohorts learn nothing after 30, and their sources use the six levels themselves.
_SHARED = _PARAMETERS.shared_errors.model_copy(update={"gain": 0, "mapping": 0})
PARAMETERS = _PARAMETERS.model_copy(update={"shared_errors": _SHARED})
KINDS = {x: x for x in ("census", "survey", "reconstruction", "compilation")}
AGES = np.arange(15, 101, 5)
FROM_30, MIDDLE = slice(3, 12), slice(5, 10)  # 30-74 and 40-64


def truth(sex, age_in_2010, level=0.0):
    """The final shares of cohorts. Men are half a probit ahead."""
    rise = level + 0.5 * (sex == "male") - 0.02 * (np.asarray(age_in_2010)[..., None] - 45)
    return from_at_least(ndtr(np.array([0.6, 0.2, -0.3, -0.8, -1.5]) + rise))


def figures(source, year, *, iso3="AAA", sexes=SEXES, width=5, labels=SINGLE, level=0.0, end=75):
    found = []
    for sex in sexes:
        for first in range(30, end, width):
            shares = truth(sex, np.arange(first, first + width, 5) + 2010 - year, level).mean(
                axis=0
            )
            values = [shares[np.isin(EDUCATION, label)].sum() for label in labels]
            keys = {"source": source, "iso3": iso3, "year": year, "sex": sex}
            found += block(first, first + width, values, labels, **keys)
    return found


def pool_of(observations, survival=NO_DEATHS):
    readings = readings_of(frame(observations), KINDS, 2010)
    return Pool(readings, PARAMETERS, CATALOG, UN, TIMING, survival)


def fitted(observations, survival=NO_DEATHS):
    pool = pool_of(observations, survival)
    return in_base_year(pool, estimate(pool)[0])


def miss(cells, sex="female", ages=MIDDLE, country=0, level=0.0):
    gaps = cells.shares[country, SEXES.index(sex), ages] - truth(sex, AGES[ages], level)
    return np.abs(gaps).sum(axis=-1).max() / 2


def test_surveys_before_and_after_the_base_year_measure_the_same_cohorts():
    cells = fitted([x for year in (1993, 2005, 2017) for x in figures("survey", year)])
    assert miss(cells) < 0.03
    assert (cells.weights[0][0, MIDDLE] > 0).all()


def test_a_census_of_the_base_year_is_kept_whatever_else_is_said():
    others = figures("reconstruction", 2010, level=0.6) + figures("survey", 2000, level=0.4)
    cells = fitted(figures("census", 2010) + others)
    assert miss(cells, ages=FROM_30) < 0.01
    assert (cells.weights[0][:, MIDDLE, 0] > 0.9).all()


def test_the_nearer_of_two_surveys_weighs_more():
    weights = fitted(figures("survey", 1985) + figures("survey", 2008)).weights[0]
    assert (weights[:, 8:10, 1] > weights[:, 8:10, 0]).all()  # both saw those aged 55-64


def test_merged_ages_and_levels_constrain_only_their_sum():
    merged = [EDUCATION[:4], *SINGLE[4:]]
    own = figures("census", 2010, width=45, labels=merged, level=0.3)
    shares = fitted(own + figures("census", 2010, iso3="BBB")).shares[0, 0, FROM_30]
    assert shares[:, :4].sum(axis=1).mean() == pytest.approx(own[0]["value"], abs=0.005)
    assert (np.diff(shares[:, 0]) > 0).all()  # the slope over cohorts is the neighbours'
    assert (shares > 0.001).all()


def test_a_census_that_contradicts_a_survey_empties_no_level_that_it_merges():
    merged = [*SINGLE[:2], EDUCATION[2:4], *SINGLE[4:]]
    both = figures("census", 2010, labels=merged, level=-0.8) + figures("survey", 2010, level=0.5)
    cells = fitted(both)
    assert (cells.shares[0, :, MIDDLE, 2:4] > 0.003).all()
    expected = truth("female", AGES[MIDDLE], -0.8)[:, 2:4].sum(axis=1)
    assert cells.shares[0, 0, MIDDLE, 2:4].sum(axis=1) == pytest.approx(expected, abs=0.01)


def test_women_alone_take_the_gap_between_the_sexes_from_other_sources():
    women = figures("census", 2010, sexes=["female"], level=0.5)
    cells = fitted(women + figures("survey", 2010, level=0.2))
    assert miss(cells, "male", level=0.5) < miss(cells, "male", level=0.2)
    gap = cells.probits[0, 1, MIDDLE] - cells.probits[0, 0, MIDDLE]
    assert gap.mean() == pytest.approx(0.5, abs=0.1)


def test_women_alone_take_the_gap_from_the_neighbours_otherwise():
    neighbours = [x for iso3 in CODES[1:] for x in figures("census", 2010, iso3=iso3)]
    cells = fitted(figures("census", 2010, sexes=["female"]) + neighbours)
    assert miss(cells, "male") < 0.03
    assert not cells.is_read[0, 1].any()


def test_a_compilation_that_repeats_a_census_adds_nothing():
    census = figures("census", 2001)
    alone, both = fitted(census), fitted(census + figures("compilation", 2001, width=45))
    assert np.array_equal(alone.covariance, both.covariance)


def test_a_reconstruction_counts_once_however_many_years_it_has():
    once = fitted(figures("reconstruction", 2010))
    often = fitted(
        [x for year in (2000, 2005, 2010, 2015) for x in figures("reconstruction", year)]
    )
    errors = [x.standard_errors(x.shares)[0, :, 7:9] for x in (once, often)]
    assert errors[1] == pytest.approx(errors[0], rel=0.15)


def test_neighbours_decide_only_where_there_is_no_source():
    own = figures("survey", 2010, level=-1) + figures("census", 2010, iso3="BBB", level=1)
    cells = fitted(own)
    assert miss(cells, level=-1) < 0.05
    assert cells.weights[2].size == 0
    errors = cells.standard_errors(cells.shares)[:, 0, MIDDLE].mean(axis=(1, 2))
    assert errors[1] < errors[0] < errors[2]


def test_deaths_raise_an_old_cohorts_schooling():
    survival = np.exp(np.maximum(AGES - 30, 0)[:, None] * np.linspace(-0.02, 0, 6))
    deaths = survival * NO_DEATHS
    with_deaths, without = (fitted(figures("census", 1990), x).shares for x in (deaths, NO_DEATHS))
    assert (at_least(with_deaths)[0, :, 8:14] > at_least(without)[0, :, 8:14]).all()


def test_a_cohort_seen_while_still_learning_goes_on():
    final = at_least(truth("female", 30))
    young = block(15, 20, from_at_least(final * TIMING[0]), year=1995, sex="female", **CENSUS)
    shares = fitted(young).shares[0, 0, 3]  # those aged 30-34 in 2010
    assert at_least(shares)[:4] == pytest.approx(final[:4], abs=0.05)


def test_single_ages_add_up_and_wider_intervals_count_only_for_new_ages():
    def one(first, end, none, some, unstated=0):
        labels = (EDUCATION[:1], EDUCATION[1:], EDUCATION)
        return block(first, end, (none, some, unstated), labels, year=2010, sex="male", **CENSUS)

    rows = one(15, 18, 10, 20) + one(18, 20, 30, 40, 99) + one(20, 25, 1, 1) + one(15, 25, 5, 5)
    readings = pool_of(rows + one(15, None, 1, 3) + one(6, 15, 1, 1)).readings
    spans = list(zip(readings.keys["age_from"], readings.keys["age_to"], strict=True))
    assert dict(zip(spans, readings.above[:, 0], strict=True)) == {
        (15, 20): 0.6,
        (20, 25): 0.5,
        (15, 105): 0.75,
    }
    assert readings.usable.sum(axis=0).tolist() == [3, 0, 0, 0, 0]


def test_slopes_are_the_derivatives_of_the_predictions():
    rows = [x for age in (18, 33, 48) for x in block(age, age + 27, year=2003, **CENSUS)]
    pool, curve = pool_of(rows), starting_curve()
    change = np.random.default_rng(1).normal(0, 1e-6, curve.shape)
    before, slopes = pool.predict(0, curve)
    moved = pool.predict(0, curve + change)[0] - before
    assert moved == pytest.approx((slopes @ change[..., None])[..., 0].T, abs=1e-10)


def test_a_survey_that_is_left_out_is_not_seen():
    def predicted(level):
        pool = pool_of(figures("census", 2000) + figures("survey", 2012, level=level))
        case = next(x for x in cases(pool) if x.name == "survey 2012")
        return held_out(pool, case, np.stack([starting_curve()] * 3))

    near, far = predicted(0), predicted(1)
    assert np.array_equal(near.predicted, far.predicted)
    assert near.dissimilarity < 0.03 < 0.3 < far.dissimilarity


@given(
    arrays(float, (4, 5), elements=st.floats(-4, 4)),
    arrays(float, (4, 5), elements=st.floats(0, 1), unique=True),
)
def test_levels_never_cross_and_the_surest_stays(probits, variance):
    result, surest = uncrossed(probits, variance), (range(4), variance.argmin(axis=1))
    assert (np.diff(result) <= 0).all()
    assert np.array_equal(result[surest], probits[surest])
