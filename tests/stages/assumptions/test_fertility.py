import numpy as np
import pytest
from numpy.testing import assert_allclose

from edupop.foundations.demography.attainment import shares_of
from edupop.stages.assumptions.fertility import converging_ratios

TARGET = np.array([1.42, 1.42, 1.42, 1.35, 1.14, 1])
WIDE = np.array([3, 2.5, 2, 1.6, 1.2, 1])
NARROW = np.array([1.21, 1.2, 1.1, 1.1, 1.05, 1])


def ratios(defaults, rule, printed, tfr):
    settings = defaults.fertility.model_copy(update={"ratio_convergence": rule})
    # Table 4 is relative to upper secondary.
    table4 = np.array([printed]) / printed[4]
    return converging_ratios(table4, np.array([tfr]), np.array([False]), settings)[0]


def test_table_3_lies_on_the_uns_age_patterns(built):
    asfr = built.array("assumptions/fertility", "asfr")
    printed = built.array("sources/table3_tfr", "tfr")[:, 1:]
    assert_allclose(5 * asfr.sum(axis=-1)[~np.isnan(printed)], printed[~np.isnan(printed)])
    assert_allclose(shares_of(asfr), shares_of(built.array("wpp/fertility", "asfr")[:, 1:]))


def test_a_missing_period_repeats_its_neighbour_and_is_flagged(bundled):
    table = bundled.read("assumptions/fertility")
    assert len(table.query("method == 'filled'")) == 60 * 7
    tfr = table.query("iso3 == 'FRA'").groupby("period_start")["asfr"].sum()
    assert tfr[2095] == pytest.approx(tfr[2090])


@pytest.mark.parametrize("rule", ["inferred", "literal"])
def test_wide_ratios_converge_as_fertility_falls(defaults, rule):
    found = ratios(defaults, rule, WIDE, [5.8, 5.8, 3.8, 1.8, 1.5])
    assert_allclose(found, [WIDE, (WIDE + TARGET) / 2, TARGET, TARGET])


def test_the_rules_differ_on_narrow_ratios_and_low_fertility(defaults):
    low = [1.6] * 8
    assert_allclose(ratios(defaults, "literal", NARROW, low), [NARROW] * 7)
    assert_allclose(ratios(defaults, "literal", WIDE, low), [TARGET] * 7)
    assert_allclose(ratios(defaults, "inferred", NARROW, low)[5], 1 + (TARGET - 1) / 2)
    assert_allclose(ratios(defaults, "inferred", WIDE, low)[2], (WIDE + TARGET) / 2)


def test_pooled_levels_stay_pooled(defaults):
    found = ratios(defaults, "inferred", np.array([2, 2, 2, 2, 1.2, 1]), [3, 1.8])
    assert_allclose(found[0], [1.385] * 4 + [1.14, 1])
