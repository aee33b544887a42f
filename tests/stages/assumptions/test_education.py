import numpy as np
from hypothesis import given, settings
from numpy.testing import assert_allclose

import synthetic
from building import CATALOG
from edupop.foundations.demography.attainment import at_least, shares_of
from edupop.foundations.demography.probit import MARGIN
from edupop.pipeline.tables import to_labels
from edupop.stages.assumptions.education import shares_by_age, table7_final_shares

KNOWN = CATALOG.geography.has_education_data
ATTAINMENT = "assumptions/attainment"


def targets(defaults, printed, base):
    timing = np.array(defaults.completion_timing)
    final, _ = table7_final_shares(printed, base, defaults.education, CATALOG.years)
    return shares_by_age(final, base, timing, defaults.education, CATALOG.years)


def test_the_trend_passes_through_table_7(built):
    ours = built.array(ATTAINMENT, "share")[KNOWN][:, [3, 9]][:, :, :, -1].mean(axis=2)
    printed = shares_of(np.nan_to_num(built.array("sources/table7_attainment_30_34", "share")))
    flags = to_labels(built.read(ATTAINMENT), "method", CATALOG[ATTAINMENT].axes)
    is_held = (flags[KNOWN][:, [3, 9]][:, :, :, -1] == "held").any(axis=(2, 3))
    assert np.abs(ours - printed[KNOWN, 1:])[~is_held].max() < 2 * MARGIN + 1e-9
    assert (at_least(ours) >= at_least(printed[KNOWN, 1:]) - 2 * MARGIN).all()


def test_cohorts_keep_the_level_of_one_that_is_ahead_until_table_7_catches_up(defaults):
    def levels(some_schooling):
        return np.multiply.outer(some_schooling, [-1, 0.6, 0.1, 0.1, 0.1, 0.1]) + np.eye(6)[0]

    base = np.tile(levels([0.7, 0.5, 0.4, 0.3]), (1, 2, 1, 1))
    final = targets(defaults, levels([0.3, 0.5, 0.9])[None], base)[0, :, 0, -1]
    assert_allclose(at_least(final)[[0, 1, 2, 3, 4, 5, 10], 0], [0.3, 0.4, 0.5, 0.7, 0.7, 0.7, 0.9])


def test_the_trend_goes_on_rising_after_2060(built):
    reached = at_least(built.array("assumptions/attainment", "share")[:, 9:, :, -1])
    assert (np.diff(reached, axis=1) >= -1e-9).all()
    assert np.median(reached[:, -1, :, -1] - reached[:, 0, :, -1]) > 0.05


def test_each_target_says_how_it_came_about(bundled):
    method = bundled.read("assumptions/attainment").set_index(["iso3", "year", "age", "education"])
    expected = {
        ("KEN", 2030, 30, "primary"): "as_printed",
        ("KEN", 2040, 30, "primary"): "interpolated",
        ("LBR", 2030, 30, "primary"): "held",
        ("KEN", 2080, 30, "primary"): "extrapolated",
        ("KEN", 2030, 20, "primary"): "back_cast",
        ("ZWE", 2060, 30, "incomplete_primary"): "filled",
        ("AFG", 2030, 30, "primary"): "imputed",
    }
    flags = method.query("sex == 'male'")["method"]
    assert {key: flags[key] for key in expected} == expected


def test_the_gap_between_the_sexes_closes(defaults):
    base = np.empty((1, 2, 4, 6))
    base[:, 0], base[:, 1] = [0.5, 0.1, 0.1, 0.1, 0.1, 0.1], [0.3, 0.1, 0.15, 0.15, 0.15, 0.15]
    final = targets(defaults, np.tile(base[0, :, 0].mean(axis=0), (1, 3, 1)), base)[0, :, :, -1]
    assert_allclose(final[0], base[0, :, 0], atol=1e-9)
    assert (np.diff(final[:11, 0, 0] - final[:11, 1, 0]) < 0).all()
    assert_allclose(final[10:, 0], final[10:, 1], atol=1e-9)


@settings(max_examples=25)
@given(synthetic.generators)
def test_no_cohorts_target_falls_whatever_the_inputs(defaults, rng):
    printed = shares_of(synthetic.shares(rng, 4, 3).round(1))
    shares = targets(defaults, printed, shares_of(synthetic.shares(rng, 4, 2, 4).round(1)))
    assert (shares >= 0).all()
    assert_allclose(shares.sum(axis=-1), 1)
    reached = at_least(shares)
    assert (reached[:, 1:, :, 1:] >= reached[:, :-1, :, :-1] - 1e-12).all()


@settings(max_examples=25)
@given(synthetic.generators)
def test_the_sexes_average_to_table_7_whatever_their_gap(defaults, rng):
    printed = shares_of(synthetic.shares(rng, 4, 3).round(1))
    base = shares_of(synthetic.shares(rng, 4, 2, 4).round(1))
    base[:, :, :-1] = np.eye(6)[0]  # so that no cohort is ahead of the table
    printed[:, 0] = base[:, :, -1].mean(axis=1)
    shares = targets(defaults, printed, base)
    both_sexes = at_least(shares[..., -1, :][:, [0, 4, 10]].mean(axis=2))
    assert_allclose(both_sexes, at_least(printed).clip(MARGIN, 1 - MARGIN), atol=1e-9)
