"""The fertility and mortality models. Histories are synthetic unless a test reads a build."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from building import CATALOG
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.errors import EdupopError
from edupop.foundations.geography import Country, Geography
from edupop.pipeline.suites import identity_suites
from edupop.pipeline.tables import to_array
from edupop.results.published import Results
from edupop.stages.assumptions.fertility import analogue_tfr, expected_decline, fertility_tables
from edupop.stages.assumptions.inputs import Judgments, UnSeries
from edupop.stages.assumptions.mortality import Convergence, converging_e0, mortality_tables

# Two sub-regions with three countries each, Japan's, and two countries with an epidemic.
CODES = ("JPN", "AAA", "BBB", "CCC", "DDD", "EEE", "FFF", "GGG", "NAM", "HIV")
REGIONS = "jjbbbeeehh"
LEADERS = np.array([0, 0, 0, 2, 2, 0, 5, 5, 0, 8])
GEOGRAPHY = Geography(
    tuple(Country(0, x, x, region, "all", True) for x, region in zip(CODES, REGIONS, strict=True))
)
FORERUNNER = np.isin(CODES, ["BBB", "EEE", "NAM"])


def judged(countries, country, period, value):
    weight = np.zeros((countries, 18))
    weight[country, period] = 1
    return Judgments(weight * value, weight)


def transitions():
    """Forty countries that each fall 10% a period, from different levels."""
    return UnSeries(np.geomspace(3, 20, 40)[:, None] * 0.9 ** np.arange(30), 2010)


def epidemic_free(catch_up=0.2):
    """Life expectancies from 1950 that obey the report's equation exactly."""
    echo, beta = np.where(FORERUNNER, 0.6, 0.3), np.where(FORERUNNER, 0.3, catch_up)
    path = [np.array([65.0, 50, 55, 40, 35, 58, 45, 30, 40, 30])]
    for japans_gain in np.random.default_rng(0).uniform(0.5, 3, 29):
        gain = np.full(10, japans_gain)
        for _ in range(2):
            gain[1:] = (echo * gain[LEADERS] + beta * (path[-1][LEADERS] - path[-1]) - 0.2)[1:]
        path.append(path[-1] + gain)
    return UnSeries(np.stack(path, axis=1), 2010)


def test_analogues_are_alike_in_level_and_in_decline():
    level, decline = np.array([5.4, 4.6, 5.6, 5.0]), np.array([0.14, 0.06, 0.1, 0.16])
    history = np.column_stack([level / (1 - decline), level, level * [0.9, 0.8, 0.5, 0.4]])
    tfr = np.array([5.0, 5.0, 9.0])
    found = expected_decline(history, tfr / [0.9, 1.3, 0.9], tfr)
    assert_allclose(found, [0.15, 0.3, 0.5])  # both alike; the level alone; the nearest level


def test_fertility_repeats_the_past_decline_and_then_heads_for_the_long_run():
    un = transitions()
    tfr, method = analogue_tfr(un)
    falling = method == "analogue"
    assert_allclose(tfr[falling], un.between(2010)[falling])
    assert falling[-1, 0]
    assert not falling[0].any()
    assert 1.6 * 0.9 < tfr[-1].min() <= 1.6
    assert_allclose(tfr[:, -1] + (tfr[:, -1] - tfr[:, -2]) * (2200 - 2095) / 5, 1.75)


def test_fertility_goes_on_from_a_judgment():
    (alone, _), un = analogue_tfr(transitions()), transitions()
    tfr, method = analogue_tfr(un, judged(40, -1, 4, 5.0))
    assert tfr[-1, 4] == pytest.approx((alone[-1, 4] + 5) / 2)
    assert tfr[-1, 5] == pytest.approx(0.9 * tfr[-1, 4])
    assert_allclose(tfr[:-1], alone[:-1])
    assert list(np.flatnonzero((method == "blended").any(axis=1))) == [39]


def test_the_fit_finds_the_forerunners_and_the_coefficients():
    history = epidemic_free().between(1980, 2010).copy()
    history[-2:, 3:] -= 15  # the epidemic must not reach the coefficients
    model = Convergence.fit(history, GEOGRAPHY, ["HIV"])
    assert list(model.leader) == list(LEADERS)
    assert_allclose(model.echo[1:], np.where(FORERUNNER, 0.6, 0.3)[1:])
    assert_allclose(model.catch_up[1:], np.where(FORERUNNER, 0.3, 0.2)[1:])


@pytest.mark.parametrize("base_year", [2010, 2020, 2050])
def test_all_gains_converge_to_japans_two_years_a_decade(base_year):
    un = replace(epidemic_free(), base_year=base_year)
    e0, method = converging_e0(un, GEOGRAPHY, ["HIV"])
    assert_allclose(np.diff(e0[0], prepend=un.between(base_year - 5)[0, 0]), 1)
    assert_allclose(e0[:, -1] - e0[:, -2], 1, atol=0.15)
    early = (2050 - base_year) // 5
    assert_allclose(e0[-2:, :early], un.between(base_year, 2050)[-2:])
    assert (method == "un").sum() == 2 * early


def test_followers_move_with_a_judged_forerunner():
    alone, _ = converging_e0(epidemic_free(), GEOGRAPHY, ["HIV"])
    e0, _ = converging_e0(epidemic_free(), GEOGRAPHY, ["HIV"], judged(10, 2, 4, alone[2, 4] - 6))
    assert e0[2, 4] == pytest.approx(alone[2, 4] - 3)
    assert list(np.flatnonzero(alone[:, -1] - e0[:, -1] > 1e-6)) == [2, 3, 4]


def test_a_history_of_divergence_is_refused():
    with pytest.raises(EdupopError, match="other countries do not converge"):
        converging_e0(epidemic_free(catch_up=-0.05), GEOGRAPHY, ["HIV"])


def fertility(built, defaults, catalog, surveyed=None):
    return fertility_tables(
        built.read, catalog, defaults.fertility, None, surveyed or {}, pytest.fail
    )


def mortality(built, catalog):
    high_hiv = Results(built.results).areas.groups["high_hiv"]
    return mortality_tables(built.read, catalog, high_hiv, None, pytest.fail)


def test_the_uns_rates_are_taken_as_they_are_and_the_gate_checks_it(built, defaults):
    catalog = replace(CATALOG, models={"fertility": "un", "mortality": "un"})
    tables = fertility(built, defaults, catalog) | mortality(built, catalog)
    e0 = to_array(
        tables["assumptions/life_expectancy"], "e0", catalog["assumptions/life_expectancy"].axes
    )
    assert_allclose(e0, built.array("wpp/life_expectancy", "e0")[:, 1:], atol=0.1)

    def largest_misses(read):
        suites = identity_suites("assumptions", read, catalog)
        ours = (x for x in suites if x.table in tables and "age" in x.keys)
        return [suite.frame["found"].abs().max() for suite in ours]

    assert largest_misses(lambda x: tables[x] if x in tables else built.read(x)) == [0, 0]
    assert min(largest_misses(built.read)) > 0.01


def test_a_later_base_year_takes_up_the_tables_where_they_have_got_to(bundled, defaults):
    later = replace(CATALOG, base_year=2020)
    tables = fertility(bundled, defaults, later) | mortality(bundled, later)
    for name, column in (
        ("fertility", "asfr"),
        ("fertility_ratios", "ratio"),
        ("life_expectancy", "e0"),
    ):
        name = f"assumptions/{name}"
        assert_allclose(
            to_array(tables[name], column, later[name].axes), bundled.array(name, column)[:, 2:]
        )


@pytest.mark.parametrize("base_year", [2010, 2020])
def test_a_surveys_ratios_replace_table_4s_and_converge_from_the_base(bundled, defaults, base_year):
    catalog, name = replace(CATALOG, base_year=base_year), "assumptions/fertility_ratios"
    surveyed = {"KEN": np.array([4, 3, 2, 1.5, 1, 0.5])}
    table = fertility(bundled, defaults, catalog, surveyed=surveyed)[name]
    kenya = table["iso3"] == "KEN"
    assert ((table["method"] == "survey") == kenya).all()
    assert_allclose(
        table["ratio"][~kenya], fertility(bundled, defaults, catalog)[name]["ratio"][~kenya]
    )
    tfr = bundled.read("sources/table3_tfr").query("iso3 == 'KEN'").set_index("period_start")["tfr"]
    to_go = (tfr[base_year] - 1.8) / (tfr[base_year - 5] - 1.8)
    assert table["ratio"][kenya].iloc[0] == pytest.approx(1.42 + to_go * (8 - 1.42))


def test_the_bundled_extract_has_too_little_history(bundled, defaults):
    catalog = replace(CATALOG, models={"fertility": "analogue", "mortality": "convergence"})
    with pytest.raises(EdupopError, match=r"analogue' .* since 1965, .* start in 2005"):
        fertility(bundled, defaults, catalog)
    with pytest.raises(EdupopError, match=r"convergence' .* since 1980, .* start in 2005"):
        mortality(bundled, catalog)


@pytest.mark.mirror
def test_convergence_on_wpp_2010_has_the_features_that_the_report_states(wic2013):
    catalog = replace(CATALOG, models={"mortality": "convergence"})
    name = "assumptions/death_rates"
    e0 = life_table(to_array(mortality(wic2013, catalog)[name], "mx", catalog[name].axes)).ex
    women = dict(zip(CATALOG.geography.iso3, e0[..., 0, 0], strict=True))
    assert women["JPN"][-1] == pytest.approx(104.2, abs=0.15)
    assert np.diff(women["LKA"])[-10:] == pytest.approx(1, abs=0.05)
    assert (np.diff(women["LKA"] - women["IND"]) < 0).all()
    assert e0[:, -1, 0, 0].std() == pytest.approx(8.5, abs=0.5)  # Figure 3
