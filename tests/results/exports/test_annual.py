"""Single years from the means of periods."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from edupop.results.single_years import annual_indicators, never_negative, single_years, smooth
from excerpt import excerpt


def means_of(curve):
    return curve[:, :-1].reshape(len(curve), -1, 5).mean(axis=2)


@given(st.lists(st.floats(0, 1e6) | st.just(np.nan), min_size=1, max_size=26))
def test_any_series_keeps_its_means_and_its_sign(values):
    curve = never_negative(smooth(np.array([values])), np.array([values]), [True])
    assert_allclose(means_of(curve), [values], atol=1e-6)
    assert not (curve < 0).any()
    assert np.isnan(curve[0, -1]) == np.isnan(values[-1])


def test_a_trend_is_recovered_to_the_last_year():
    years = np.arange(81)
    line, decline = 60 + 0.2 * years, 1.8 + 4 * np.exp(-years / 25)
    found = smooth(means_of(np.array([line, decline])))
    assert_allclose(found[0], line, rtol=1e-7)
    assert_allclose(found[1], decline, atol=0.02)  # where level steps are off by 0.3
    assert (np.diff(found[1]) < 0).all()


def test_signed_parts_add_up_to_their_total():
    parts = np.random.default_rng(1).normal(size=(2, 16))
    curves = smooth(np.vstack([parts, parts.sum(axis=0)]))
    assert_allclose(curves[0] + curves[1], curves[2], atol=1e-12)


def test_a_scenario_equals_medium_in_every_year_before_they_part(bundled):
    few = excerpt(bundled)
    table = few.read("indicators/medium")
    doubled = table.assign(value=table["value"] * (1 + (table["year"] >= 2025)))
    results = few.with_tables({"indicators/cer": lambda: doubled})
    medium, double = (
        annual_indicators(results, x, lambda rows: rows.query("indicator == 'tfr'"))
        for x in ("medium", "cer")
    )
    assert_allclose(double.loc[:, :2024], medium.loc[:, :2024], rtol=1e-12)
    assert_allclose(means_of(double.to_numpy())[:, 3:], 2 * means_of(medium.to_numpy())[:, 3:])


def test_dates_lie_on_lines_and_a_single_period_is_level():
    found = single_years(pd.DataFrame([[0.0, 10, 15]], columns=[2090, 2095, 2100]))
    assert_allclose(found.loc[0, 2090:2100], [0, 2, 4, 6, 8, 10, 11, 12, 13, 14, 15])
    assert_allclose(smooth(np.array([[np.nan, 3]]))[0], [np.nan] * 5 + [3] * 6, rtol=1e-6)
