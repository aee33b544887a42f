import numpy as np
from hypothesis import given, settings
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.demography.differential_mortality import (
    life_tables_by_education,
    with_births_matched,
)
from edupop.foundations.demography.life_table import life_table
from edupop.stages.rates.derive import asfr_by_education, gompertz_patterns

PATTERN = np.array([[0.1, 0.25, 0.27, 0.2, 0.12, 0.05, 0.01]])


def test_the_gompertz_model_shifts_and_narrows_its_standard():
    found = gompertz_patterns(PATTERN, np.array([[0, -0.5, 0]]), np.array([[1, 1, 1.5]]))[0]
    mean = np.arange(7) @ found
    spread = np.arange(7) ** 2 @ found - mean**2
    assert_allclose(found[:, 0], PATTERN[0])
    assert mean[1] > mean[0]
    assert spread[2] < spread[0]


@given(synthetic.generators)
def test_rates_by_education_keep_the_births_and_the_ratios(defaults, rng):
    asfr, ratios = PATTERN * rng.uniform(0.2, 1.4, (3, 1)), rng.uniform(1, 3, (3, 6))
    women = 1000 * synthetic.shares(rng, 3, 7)
    women[:, 0, -1] = 0  # nobody has finished post-secondary at 15-19
    rates = asfr_by_education(asfr, ratios, women, defaults.gompertz)
    assert_allclose((rates * women).sum(axis=2), asfr * women.sum(axis=2))
    tfr = rates.sum(axis=1)
    assert_allclose(tfr / tfr[:, -1:], ratios / ratios[:, -1:], rtol=1e-6)


@settings(max_examples=30)
@given(synthetic.generators)
def test_tables_by_education_keep_the_survivors(defaults, rng):
    mx, people = synthetic.death_rates(rng, 3, 2), synthetic.population(rng, 3)
    births = synthetic.shares(rng, 3, 2)
    table = with_births_matched(
        life_tables_by_education(mx, people, defaults.mortality)[0], mx, births
    )
    overall = life_table(mx).survival_ratio
    error = (people * (table.survival_ratio.swapaxes(2, 3) - overall[..., None])[:, :, 1:]).sum(
        axis=3
    )
    assert_allclose(error[..., :-2], 0, atol=1e-5)
    assert_allclose(error[..., -2:].sum(axis=-1), 0, atol=1e-5)
    assert_allclose((births * table.survival_ratio[..., 0]).sum(axis=2), overall[..., 0])
    assert (np.diff(table.lx) < 0).all()


def test_the_gaps_at_15_are_those_of_section_3_3(built):
    e15 = built.array("rates/life_tables", "ex")[:, :, :, 4]
    men = np.array([0, 1, 2, 4, 5, 6])
    assert np.abs(e15 - e15[..., :1] - [men * 4 / 6, men]).max() < 0.001


def test_child_mortality_follows_the_mothers_education(built):
    mx = built.array("rates/life_tables", "mx")[:, :, :, :4]
    assert np.abs(mx / mx[..., 4:5] / [1.8, 1.7, 1.6, 1.4, 1, 0.8] - 1).max() < 0.02


def test_educated_women_have_their_children_later(built):
    asfr = built.array("rates/asfr", "asfr")
    mean_age = (asfr * np.arange(17.5, 50, 5)[:, None]).sum(axis=2) / asfr.sum(axis=2)
    assert np.median(mean_age[..., -1] - mean_age[..., 0]) > 1
