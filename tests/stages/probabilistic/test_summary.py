"""Quantiles, milestones and conditions, on synthetic paths."""

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

import synthetic
from edupop.stages.probabilistic.settings import (
    INDICATORS,
    QUANTILES,
    ProbabilisticSettings,
    Threshold,
)
from edupop.stages.probabilistic.summary import (
    conditions,
    growth_dates,
    quantiles,
    summarise,
    threshold_dates,
)

YEARS = tuple(range(2010, 2101, 5))
TIME = np.array(YEARS, dtype=float)[:, None]
NO_PAST = {"KEN": np.empty(0)}


def paths(rng, draws):
    """[indicator, year, draw]"""
    values = np.exp(np.cumsum(rng.normal(0.01, 0.03, (len(INDICATORS), len(YEARS), draws)), axis=1))
    values[[INDICATORS.index("tfr"), INDICATORS.index("e0")], -1] = np.nan
    return values


@given(synthetic.generators)
def test_quantiles_are_numpys(rng):
    values = rng.normal(size=(3, rng.integers(1, 50)))
    assert_allclose(quantiles(values, QUANTILES), np.quantile(values, QUANTILES, axis=1).T)


def test_a_peak_between_two_dates_is_found():
    peaks = np.array([2031.0, 2064.3, 2096.0, 2120.0, 1990.0])
    dates = growth_dates(np.exp(-1e-4 * (TIME - peaks) ** 2), YEARS)
    assert_allclose(dates["peak"], [2031, 2064.3, 2096, np.inf, 2010])
    assert_array_equal(dates["growth_ends"], dates["peak"])
    assert_allclose(dates["growth_slows"], [2026, 2059.3, 2091, np.inf, 2010])


def test_a_dip_ends_growth_but_is_not_the_peak():
    population = np.array([[1, 2, 1, 3, 6, 3], [1, 2, 1, 3, 4, 5]], dtype=float).T
    dates = growth_dates(population, YEARS[:6])
    assert_allclose(dates["growth_ends"], [2015, 2015])
    assert_allclose(dates["peak"], [2030, np.inf])


def test_what_happened_before_the_base_year_has_its_own_date():
    def size(year):
        return 9 * np.exp(-1e-4 * (year - 1987) ** 2)

    values = paths(np.random.default_rng(0), 1)
    values[0] = size(TIME)
    past = {"BGR": size(np.arange(1950, 2010, 5)) / size(2010)}
    settings = ProbabilisticSettings(thresholds={"small": {"below": size(2000)}})
    dates = summarise([("BGR", values)], YEARS, settings, past)["probabilistic/milestone_quantiles"]
    found = dates.query("quantile == 0.5").set_index("indicator")["value"]
    events = ["growth_slows_year", "growth_ends_year", "peak_year", "small_year", "peak_population"]
    assert_allclose(found[events], [1982, 1987, 1987, 2000, size(1985)])


def test_a_past_dip_that_was_made_up_does_not_end_growth():
    population = np.array([[1, 2, 1, 3, 6, 3]], dtype=float).T
    assert_allclose(growth_dates(population, YEARS[:6], base=2)["growth_ends"], 2030)


def test_a_threshold_is_dated_between_the_years():
    rising = (TIME - 2010) * [1, 0.01] + [0, 1]
    assert_allclose(threshold_dates(rising, YEARS, Threshold(above=12)), [2022, np.inf])
    assert_allclose(threshold_dates(rising, YEARS, Threshold(below=0.5)), [2010, np.inf])
    rates = np.append([3, 2.5, 1.5], np.append(np.ones(15), np.nan))[:, None]
    assert_allclose(threshold_dates(rates, YEARS, Threshold(below=2)), [2020])


@given(synthetic.generators)
def test_the_classes_share_out_the_draws(rng):
    values = paths(rng, 60)
    subsets = conditions(values, ProbabilisticSettings())
    of = dict(zip(INDICATORS, values, strict=True))
    tfr, e0 = of["tfr"][:10].mean(axis=0), of["e0"][:10].mean(axis=0)
    assert tfr[subsets["low_fertility"]].max() < tfr[subsets["middle_fertility"]].min()
    assert e0[subsets["high_mortality"]].max() < e0[subsets["middle_mortality"]].min()
    assert subsets["high_education"].sum() == 20
    assert_array_equal(sum(x for name, x in subsets.items() if name.count("_") == 3), 1)
    low, high = (of["population"][:, subsets[f"{half}_jump_off"]] for half in ("low", "high"))
    assert low[2].max() < high[2].min()
    below = [(x < 1.1).mean(axis=1) for x in (low, high, of["population"])]
    assert_allclose((below[0] + below[1]) / 2, below[2])


def test_draws_that_never_get_there_stay_in_the_denominator():
    values = paths(np.random.default_rng(0), 10)
    values[0] = 1 + (TIME - 2010) * np.where(np.arange(10) < 3, 1, 0.01)
    values[INDICATORS.index("old_age_threshold"), -1, :3] = np.nan
    settings = ProbabilisticSettings(thresholds={"large": {"above": 23}})
    tables = summarise([("KEN", values)], YEARS, settings, NO_PAST)
    chance = tables["probabilistic/milestones"].query("event == 'large'").set_index("year")
    assert chance["probability"][[2030, 2035, 2100]].tolist() == [0, 0.3, 0.3]
    dates = tables["probabilistic/milestone_quantiles"].query("indicator == 'large_year'")
    assert dates["quantile"].max() == 0.2
    assert_allclose(dates["value"], 2032)
    ages = tables["probabilistic/quantiles"].query(
        "indicator == 'old_age_threshold' & year == 2100"
    )
    known = np.sort(values[INDICATORS.index("old_age_threshold"), -1])
    assert ages["quantile"].max() == 0.5
    assert ages["value"].max() == pytest.approx(known[4:6].mean())


def test_one_draw_is_enough():
    values = paths(np.random.default_rng(0), 1)
    tables = summarise([("KEN", values)], YEARS, ProbabilisticSettings(), NO_PAST)
    last = tables["probabilistic/quantiles"].query("indicator == 'population' & year == 2100")
    assert_allclose(last["value"], values[0, -1, 0])
    assert set(tables["probabilistic/conditional"]["draws"]) == {1}
