"""The fitted trend, on synthetic cohorts whose pace is known."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose

import synthetic
from building import CATALOG
from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.probit import from_probit, probit, shifted
from edupop.pipeline.tables import cells, to_array
from edupop.stages.assumptions.education import (
    HISTORY_AGES,
    attainment_table,
    fitted_pace,
    pace_table,
    shares_by_age,
    trend_scores,
    trend_shares,
)

LEVELS = np.array([1.5, 1.0, 0.5, 0.0, -0.5])
REGIONS = np.repeat(["north", "south"], 30)
ALL = np.ones((60, 2, len(HISTORY_AGES)), dtype=bool)


def cohorts(pace, noise=0.0, levels=LEVELS):
    """[country, sex, age, level]: random walks back from `levels`, with drift `pace` [country]."""
    steps = 5 * pace[:, None, None, None] + np.random.default_rng(1).normal(0, noise, (60, 2, 7, 5))
    return from_probit(levels - np.cumsum(steps, axis=2) + steps[:, :, :1])


def test_straight_histories_give_back_their_pace():
    true = np.linspace(0.005, 0.04, 60)
    pace, own = fitted_pace(cohorts(true), ALL, REGIONS)
    assert_allclose(pace, np.broadcast_to(true[:, None, None], pace.shape), atol=1e-6)
    assert own.all()


def test_shrinkage_beats_each_countrys_own_noisy_slope():
    true = np.where(REGIONS == "north", 0.01, 0.03) + np.random.default_rng(0).normal(0, 0.002, 60)
    reached = cohorts(true, noise=0.08)
    own = (probit(reached[:, :, 0]) - probit(reached[:, :, -1])) / 30
    pace, _ = fitted_pace(reached, ALL, REGIONS)
    shrunk, raw = (np.abs(x - true[:, None, None]).mean() for x in (pace, own))
    assert shrunk < raw / 2


def test_a_saturated_or_borrowed_history_takes_the_regions_pace():
    reached, usable = cohorts(np.where(REGIONS == "north", 0.01, 0.03), noise=0.001), ALL.copy()
    reached[0], reached[-1], usable[-1] = 1, 0.5, False
    pace, own = fitted_pace(reached, usable, REGIONS)
    assert_allclose(pace[[0, -1]].mean(axis=(1, 2)), [0.01, 0.03], atol=1e-3)
    assert list(np.flatnonzero(~own.any(axis=(1, 2)))) == [0, 59]


def test_a_cohort_that_has_finished_a_level_sets_it(defaults):
    timing = np.array(defaults.completion_timing)
    young = (from_probit(LEVELS) * np.vstack([timing, np.ones(5)]))[None, None]
    rise = trend_scores(young, np.full((1, 1, 5), 0.02), 5, timing)[0, :, 0] - LEVELS
    # Stagnation shows up to ages 15-19 in primary school, but only to 25-29 after secondary.
    assert_allclose(rise[:, 1], [0, 0, 0, 0, 0.1], atol=1e-9)
    assert_allclose(rise[:, 4], [0, 0, 0.1, 0.2, 0.3], atol=1e-9)


@settings(max_examples=20)
@given(synthetic.generators)
def test_levels_never_cross_and_nobody_moves_down(defaults, rng):
    years = tuple(range(rng.choice([2010, 2020, 2050]), 2101, 5))
    education = defaults.education.model_copy(update={"sex_gap_closes_by": 2030})
    base, timing = shares_of(synthetic.shares(rng, 4, 2, 4).round(1)), defaults.completion_timing
    final = trend_shares(base, rng.uniform(0, 0.08, (4, 2, 5)), education, years, np.array(timing))
    assert (np.diff(final, axis=-1) <= 1e-12).all()
    assert (np.diff(final, axis=1) >= 0).all()
    assert_allclose(final[:, 0], at_least(base[:, :, -1]))
    reached = at_least(shares_by_age(final, base, np.array(timing), education, years))
    assert (reached[:, 1:, :, 1:] >= reached[:, :-1, :, :-1] - 1e-12).all()
    assert (reached[:, 1, :, 1:] >= at_least(base)[:, :, :-1] - 0.02).all()


def test_the_fast_pace_is_some_countrys_own(built):
    table = built.read("assumptions/education_pace")
    record = table[table["pace"] == table["fast_pace"]]
    assert record.groupby(["sex", "education"]).ngroups == 10
    assert set(record["method"]) == {"trend"}
    assert set(table.query("iso3 == 'MYT'")["method"]) == {"imputed"}


def test_borrowed_and_old_cohorts_do_not_move_the_pace(bundled):
    base = bundled.read("base/population")
    ignored = (base["method"] == "imputed") | (base["age"] >= 65)
    base.loc[ignored & (base["education"] == "primary"), "population"] *= 1 + base["age"]
    assert_allclose(
        pace_table(base, CATALOG)["pace"], bundled.read("assumptions/education_pace")["pace"]
    )


def test_a_shift_that_fades_with_age_does_not_move_the_pace(bundled):
    base, cohorts = bundled.read("base/population"), bundled.read("base/cohorts")
    axes = CATALOG["harmonised/attainment"].axes
    people, tilt = to_array(base, "population", axes), np.linspace(0.3, -0.3, len(axes["age"]))
    shares = from_at_least(shifted(at_least(shares_of(people)), tilt[:, None]))
    position = cells(base, axes)
    moved = (shares * people.sum(axis=-1, keepdims=True)).ravel()[position]
    tilted = base.assign(population=np.where(position < 0, base["population"], moved))
    cohorts["table7_shift"] = tilt[cohorts["age"] // 5 - 3]
    own = pace_table(base, CATALOG)["pace"]
    assert (pace_table(tilted, CATALOG)["pace"] - own).median() == pytest.approx(0.007, rel=0.1)
    assert (pace_table(tilted, CATALOG, cohorts)["pace"] - own).abs().median() < 1e-4


@pytest.mark.parametrize("models", [{}, {"education": "trend"}])
def test_a_later_base_year(bundled, defaults, models):
    catalog = replace(CATALOG, base_year=2020, models=models)
    table = attainment_table(
        bundled.read("sources/table7_attainment_30_34"),
        bundled.read("base/population"),
        np.array(defaults.completion_timing),
        defaults.education,
        catalog,
    )
    assert_allclose(to_array(table, "share", catalog["assumptions/attainment"].axes).sum(-1), 1)
    flags = set(table.query("iso3 == 'KEN' and year == 2030 and age == 30")["method"])
    assert flags == {"trend" if models else "as_printed"}


def test_the_last_digit_of_a_share_at_the_margin_does_not_move_the_pace():
    reached = cohorts(np.linspace(0.005, 0.04, 60), noise=0.05)
    paces = []
    for share in (0.001, 0.001 + 1e-16):
        reached[0, :, -1, -1] = share
        paces.append(fitted_pace(reached, ALL, REGIONS)[0])
    assert_allclose(*paces, atol=1e-12)
