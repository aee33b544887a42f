"""Estimate config/calibration.yaml from the errors of past UN forecasts.

    python tools/fit_calibration.py

It reads WPP 2010, 2012, 2019 and 2024. tools/write_accuracy.py scores the model with the functions
here, each time on a fit that saw neither that revision nor that country.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import yaml

from edupop.foundations.dimensions import Floats
from edupop.foundations.folders import PROJECT
from edupop.stages.probabilistic.calibration import FILE, Calibration, load_calibration
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.simulation import Simulation
from error_model import Sample, fit, papers_errors
from past_forecasts import PastForecast, past_forecasts

FOLDS = 5
COVERAGES = (0.8, 0.95)
SIZES = {"under 2 million": (0, 2e6), "2 to 20 million": (2e6, 2e7), "over 20 million": (2e7, 1e12)}
HEADER = """\
# How far a country strays from its scenario on its own: see docs/probabilistic.md.
# Written by tools/fit_calibration.py, from the errors of the UN's World Population Prospects 2010,
# 2012 and 2019 against the estimates of 2024. This file in a working folder replaces this one.
"""
Drawn = dict[str, Floats]  # each measure's departures from the forecast, [country, time, draw]


def samples_of(forecast: PastForecast) -> dict[str, Sample]:
    simulation = forecast.simulation(load_calibration(), DrawSettings())  # for its regions and TFR
    papers = papers_errors(forecast.run, simulation.centre.tfr, simulation.regions)
    region = simulation.regions.of_country
    return {
        name: Sample(x, forecast.traits[:, : x.shape[1]], papers[name][:, : x.shape[1]], region)
        for name, x in forecast.errors.items()
    }


def drawn(simulation: Simulation, draws: int) -> Drawn:
    """Population is in logarithms, from the base year on."""
    found: dict[str, list[Floats]] = {"population": [], "fertility": [], "mortality": []}
    for draw in range(1, draws + 1):
        base, away = simulation.start(draw)
        people = [base, *(outcome.population for *_, outcome in simulation.project(draw))]
        found["population"].append(np.log([x.sum(axis=(1, 2, 3)) for x in people]).T)
        found["fertility"].append(away.tfr)
        found["mortality"].append(away.e0)
    return {name: np.stack(values, axis=-1) for name, values in found.items()}


def unseen(forecast: PastForecast, others: Sequence[dict[str, Sample]], draws: int) -> Drawn:
    """Draws in which each country has the errors fitted to other revisions and other countries."""
    fold, found = np.arange(len(forecast.estimated)) % FOLDS, Drawn()
    for left_out in range(FOLDS):
        seen = fold != left_out
        calibration = fit([{name: x.of(seen) for name, x in other.items()} for other in others])
        for name, values in drawn(forecast.simulation(calibration, DrawSettings()), draws).items():
            found.setdefault(name, values)[~seen] = values[~seen]
    return found


def scores(draws: Floats, truth: Floats) -> tuple[Floats, Floats]:
    """Whether each interval of `draws` [country, draw] holds the truth, and its interval score.

    Both are [coverage, country]. The score is the width, and 2 / (1 - coverage) times any miss
    (Gneiting and Raftery 2007).
    """
    outside = 1 - np.array(COVERAGES)
    low, high = (np.quantile(draws, x, axis=-1) for x in (outside / 2, 1 - outside / 2))
    miss = np.maximum(np.maximum(low - truth, truth - high), 0)
    return miss == 0, high - low + 2 / outside[:, None] * miss


def cells(methods: Sequence[Floats], truth: Floats, unit: float = 100) -> Iterator[str]:
    """For each method's draws: the shares of countries held, and the mean interval scores."""
    for draws in methods:
        held, score = scores(draws, truth)
        yield ", ".join(f"{100 * x:.0f}" for x in held.mean(axis=1))
        yield ", ".join(f"{x:.3g}" if x < 100 else f"{x:.0f}" for x in unit * score.mean(axis=1))


def score_rows(forecast: PastForecast, *methods: Drawn) -> Iterator[list[str]]:
    truth, name = np.log(forecast.estimated), f"WPP {forecast.name[3:]}"
    last, years = truth.shape[1] - 1, forecast.catalog.years
    people = [x["population"] for x in methods]
    for date in range(last + 1):
        yield [
            f"{name}: population in {years[date]}",
            *cells([x[:, date] for x in people], truth[:, date]),
        ]
    size = forecast.run.base.sum(axis=(1, 2, 3))
    for label, (low, high) in SIZES.items():
        own = (low <= size) & (size < high)
        found = cells([x[own, last] for x in people], truth[own, last])
        yield [f"... the {own.sum()} countries of {label}", *found]
    if last:
        growth = [x[:, last] - x[:, 0] for x in people]
        yield [f"... growth since {years[0]}", *cells(growth, truth[:, last] - truth[:, 0])]
        for key, label in (("fertility", "TFR"), ("mortality", "life expectancy")):
            found = cells([x[key][:, -1] for x in methods], forecast.errors[key][:, -1], 1)
            yield [f"... {label} in {years[last - 1]}-{years[last]}", *found]


def as_yaml(calibration: Calibration) -> str:
    content = {"format_version": 1, **calibration.model_dump(exclude_unset=True)}
    return HEADER + yaml.safe_dump(content, sort_keys=False)


if __name__ == "__main__":
    fitted = fit([samples_of(forecast) for forecast in past_forecasts()])
    (PROJECT / "config" / FILE).write_text(as_yaml(fitted), encoding="utf-8")
