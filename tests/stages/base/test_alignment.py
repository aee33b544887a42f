import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.special import ndtr

import synthetic
from building import CATALOG
from edupop.foundations.demography.attainment import at_least, from_at_least
from edupop.foundations.demography.cohorts import backward, differential_survival, forward
from edupop.foundations.dimensions import round_year
from edupop.pipeline.suites import identity_suites
from edupop.stages.base.diagnostics import profiles
from edupop.stages.base.population import Choice, align
from edupop.stages.harmonise.fit import Attainment
from edupop.stages.harmonise.settings import SourceChoice


def steady_trend(year):
    """Synthetic shares [1, sex, age, education] in which each cohort gains 0.1 probits."""
    born = (year - 2010) / 5 - np.arange(18)[:, None]
    return from_at_least(np.tile(ndtr(np.linspace(1.5, -0.5, 5) + 0.1 * born), (1, 2, 1, 1)))


def test_years_round_as_in_the_report():
    assert [round_year(x) for x in range(2000, 2011)] == [2000] * 3 + [2005] * 5 + [2010] * 3


def test_a_steady_trend_is_followed_in_both_directions():
    assert_allclose(backward(steady_trend(2015)), steady_trend(2010), atol=1e-12)
    assert_allclose(forward(steady_trend(2005))[:, :, :-1], steady_trend(2010)[:, :, :-1])


@given(synthetic.generators)
def test_deaths_favour_the_educated_and_going_back_undoes_them(defaults, rng):
    survival = differential_survival(synthetic.death_rates(rng, 1, 2), defaults.mortality)
    start = steady_trend(2010)
    later = forward(start, survival)
    assert (at_least(later[:, :, 5:-1]) > at_least(start[:, :, 4:-2])).all()
    assert_allclose(backward(later, survival)[:, :, 3:-3], start[:, :, 3:-3], atol=2e-3)


@pytest.mark.parametrize(
    ("year", "shift", "flag"), [(1999, 2, "projected"), (2021, -2, "back_projected")]
)
def test_a_cohort_keeps_its_mark(bundled, defaults, year, shift, flag):
    """A synthetic source in which only those aged 50-54 are mostly graduates."""
    source = bundled.read("harmonised/attainment").query("iso3 == 'KEN'").assign(year=year)
    marked = source["age"] == 50
    source["share"] = np.where(
        marked, np.where(source["education"] == "post_secondary", 0.9, 0.02), 1 / 6
    )
    rates = pd.concat([bundled.read("wpp/past_death_rates"), bundled.read("wpp/death_rates")])
    aligned = align(Attainment.from_table(source), rates, defaults.mortality, CATALOG).table()
    assert set(aligned.query("share > 0.8")["age"]) == {50 + 5 * shift}
    assert set(aligned["method"]) == {flag}


SOURCES = pd.DataFrame(
    [
        ("old_census", 2001, "census", 1.0),
        ("survey", 2010, "survey", 1.0),
        ("coarse", 2011, "census", 0.2),
        ("fine", 2009, "census", 0.9),
        ("model", 2010, "model", 1.0),
    ],
    columns=["source", "year", "kind", "detail"],
)


@pytest.mark.parametrize(
    ("iso3", "listed", "changes", "winner", "reason"),
    [
        ("KEN", ["ranked"], {}, "fine", "more detail (90% against 20%)"),
        ("KEN", ["ranked"], {"last": ("fine",)}, "coarse", "a census ranks above a survey"),
        ("KEN", ["ranked"], {"by": ("distance",)}, "survey", "they tie"),
        ("KEN", ["ranked"], {"by": ("detail",), "within_years": 10}, "old_census", "they tie"),
        ("KEN", ["model", "ranked"], {}, "model", "earlier in education_sources"),
        ("AFG", ["model", "survey"], {}, "survey", "the only source that counts"),
    ],
)
def test_the_ranking_follows_the_config(defaults, iso3, listed, changes, winner, reason):
    settings = defaults.ranking.model_copy(update={"sources": tuple(SOURCES["source"]), **changes})
    settings = SourceChoice(education_sources=listed, ranking=settings)
    ranking = Choice(SOURCES.assign(iso3=iso3), settings, CATALOG).ranking
    ((source, said),) = ranking.query("chosen")[["source", "reason"]].to_numpy()
    assert source == winner
    assert reason in said


def test_a_country_concentrated_in_one_level_is_an_outlier(bundled):
    base = bundled.read("base/population")
    assert not profiles(base, CATALOG).set_index("iso3")["outlier"]["KEN"]
    base.loc[base.eval("iso3 == 'KEN' and education == 'incomplete_primary'"), "population"] *= 50
    table = profiles(base, CATALOG).set_index("iso3")
    assert table["distance"].idxmax() == "KEN"
    assert table["outlier"]["KEN"]
    assert table["component_1"].corr(table["low_education"]) < -0.9


@pytest.mark.mirror
def test_the_reconstruction_goes_back_to_1970(wic2013):
    table = wic2013.read("reconstruction/population")
    assert sorted(set(table["year"])) == list(range(1970, 2011, 5))
    in_2010 = table.query("year == 2010")["population"]
    assert_allclose(in_2010, wic2013.read("base/population")["population"])
    # The Centre's own world figures for 1970, in millions, from its series at Our World in Data
    published = np.array([852, 213, 534, 294, 308, 101])
    adults = table.query("year == 1970 and age >= 15").groupby("education", sort=False)
    ours = adults["population"].sum().to_numpy()
    assert_allclose(ours / ours.sum(), published / published.sum(), atol=0.05)

    def miss(frame):
        read = lambda x: frame if x.startswith("recon") else wic2013.read(x)  # noqa: E731
        return identity_suites("reconstruction", read, CATALOG)[0].frame["found"].abs().max()

    assert miss(table) < 1e-9 < miss(table.assign(population=1.01 * table["population"]))
