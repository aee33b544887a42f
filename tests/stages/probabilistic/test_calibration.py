"""The countries' own errors: their distribution, their fit, and how they hold on real revisions."""

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose

import synthetic
from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import ADULTS
from edupop.foundations.errors import EdupopError
from edupop.stages.probabilistic.calibration import (
    TRAITS,
    CountryErrors,
    EducationErrors,
    load_calibration,
    with_education,
)
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.shocks import Regions
from error_model import Sample, fit
from fit_calibration import SIZES, samples_of, scores, unseen
from past_forecasts import past_forecasts

PACKAGED = load_calibration()


def one_region(countries):
    return Regions(np.zeros(countries, dtype=int), np.zeros(1))


def with_changes(**changes):
    parts = {name: error.model_copy(update=changes) for name, error in PACKAGED}
    return PACKAGED.model_copy(update=parts)


def test_the_fit_finds_the_parameters_of_synthetic_errors():
    rng, region = np.random.default_rng(0), np.arange(150) % 15
    shared = {"world": 0, "region": 0.2, "persistence": 0.6, "with_base": 0.3}
    truth = with_changes(scale=0.025, size=-0.2, flows=0.4, tail=0.7, largest=30, **shared)
    traits = rng.normal(0, 0.7, (150, 2, len(TRAITS)))
    model, forecasts = CountryErrors.of(truth, traits), []
    for _ in range(12):
        forecast = {}
        for name, own in model.draw(rng, Regions(region, np.zeros(15)), 1).items():
            periods = own.shape[1]
            papers = rng.normal(0, 0.01, (15, periods, 201))[region] * (name != "base")
            forecast[name] = Sample(
                own + papers[..., 0], traits[:, :periods], papers[..., 1:], region
            )
        forecasts.append(forecast)
    found = fit(forecasts)
    for name in ("base", "migration"):
        error = getattr(found, name)
        assert error.scale == pytest.approx(0.025, rel=0.1)
        assert_allclose([error.size, error.flows, error.tail], [-0.2, 0.4, 0.7], atol=0.1)
        assert_allclose([error.world, error.region], [0, 0.2], atol=0.07)
    assert_allclose([error.persistence, error.with_base], [0.6, 0.3], atol=0.07)


def test_errors_keep_their_spread_over_time_and_stay_below_the_largest():
    rng, traits = np.random.default_rng(0), np.zeros((20_000, 18, len(TRAITS)))
    model = CountryErrors.of(with_changes(scale=1, tail=0.01, largest=3, world=0, region=0), traits)
    errors = model.draw(rng, one_region(len(traits)), 1)["migration"]
    assert_allclose(errors.std(axis=0), 1, atol=0.03)
    assert np.abs(errors).max() == 3


def test_small_countries_and_those_with_large_flows_have_wider_migration():
    usual, small, moving = PACKAGED.migration.scales(
        np.outer([0, -3, 0], np.eye(5)[0]) + np.outer([0, 0, 2], np.eye(5)[1])
    )
    assert min(small, moving) > 1.5 * usual


def test_education_varies_by_its_standard_errors_and_totals_do_not():
    rng = np.random.default_rng(0)
    base = 1e5 * shares_of(0.05 + synthetic.shares(rng, 3, 2, 21))
    adults = base[:, :, ADULTS]
    wanted = 0.05 * np.sqrt(adults * (1e5 - adults)) * rng.uniform(0.5, 1, (3, 2, 18, 1))
    wanted[2] = np.nan
    errors = EducationErrors.of(base, wanted)
    draws = np.array(
        [with_education(base, errors.draw(rng, one_region(3), 1)) for _ in range(2000)]
    )
    assert_allclose(draws.sum(axis=-1), 1e5)
    assert_allclose(draws.std(axis=0)[:2, :, ADULTS], wanted[:2], rtol=0.15)
    assert_allclose(draws[0, 2], base[2])


def test_the_interval_score_is_the_width_and_a_charge_for_a_miss():
    held, score = scores(np.tile(np.linspace(0, 1, 41), (2, 1)), np.array([0.5, 0.95]))
    assert held.tolist() == [[True, False], [True, True]]
    assert_allclose(score, [[0.8, 0.8 + 10 * 0.05], [0.95, 0.95]])


@pytest.mark.parametrize(
    ("given", "calibrated", "base_error"),
    [
        ({"seed": 2}, True, True),
        ({"base_error": False}, True, False),
        ({"terms": 31}, True, True),
        ({"ranges": {"low_tfr": 0.3}, "process": "random_lines"}, True, True),
        ({"errors": "Papers"}, False, True),
        ({"errors": "papers", "base_error": None}, False, False),  # as release 0.3.0 stored it
    ],
)
def test_each_kind_of_error_has_its_own_key(given, calibrated, base_error):
    settings = DrawSettings(**given)
    assert (settings.is_calibrated, settings.has_base_error) == (calibrated, base_error)
    assert DrawSettings(**settings.model_dump(mode="json")) == settings


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"world": 0.7, "region": 0.7}, "add up to 1"),
        ({"largest": 2}, "'largest' may be 1"),
        ({"tial": 1}, "'tail'"),
    ],
)
def test_a_bad_calibration_is_named(tmp_path, change, expected):
    content = PACKAGED.model_dump()
    content["base"] |= change
    (tmp_path / "config").mkdir()
    (tmp_path / "config/calibration.yaml").write_text(yaml.safe_dump(content))
    with pytest.raises(EdupopError, match=f"calibration.yaml.*{expected}"):
        load_calibration(tmp_path)


@pytest.mark.mirror
def test_the_file_is_the_fit_and_holds_for_unseen_countries(mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    forecasts = past_forecasts()
    samples = [samples_of(forecast) for forecast in forecasts]
    for (_, fitted), (_, stored) in zip(fit(samples), PACKAGED, strict=True):
        assert fitted.model_dump() == pytest.approx(stored.model_dump(), rel=0.02, abs=0.005)

    held, sizes = [], np.concatenate([x.run.base.sum(axis=(1, 2, 3)) for x in forecasts])
    for index, forecast in enumerate(forecasts):
        people = unseen(forecast, samples[:index] + samples[index + 1 :], 150)["population"]
        last = forecast.estimated.shape[1] - 1
        held.append(scores(people[:, last], np.log(forecast.estimated[:, last]))[0])
    for low, high in SIZES.values():
        by_80, by_95 = np.hstack(held)[:, (low <= sizes) & (sizes < high)].mean(axis=1)
        assert 0.7 <= by_80 <= 0.9
        assert by_95 >= 0.88


def test_a_level_that_holds_only_a_rounding_error_is_empty():
    base, errors, found = np.full((1, 2, 21, 6), 1e4), np.full((1, 2, 18, 6), 100.0), []
    for people in (0, 1e-12):
        base[..., 0] = people
        found.append(EducationErrors.of(base, errors).of_shift)
    assert_allclose(*found, atol=1e-12)
