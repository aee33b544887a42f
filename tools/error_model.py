"""Estimating the countries' own errors from those of past forecasts.

A past error is taken as the sum of a normal one, which the papers' ranges give its region, and the
country's own. Scale and tail are fitted by maximum likelihood. The correlations are fitted to the
products of the errors' normal scores, less what the papers' ranges explain of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, ndtr, ndtri

from edupop.foundations.demography.step import ratio_or_zero
from edupop.foundations.dimensions import STEP, Flags, Floats, Labels
from edupop.stages.probabilistic.calibration import TRAITS, Calibration, Error
from edupop.stages.probabilistic.settings import DrawSettings
from edupop.stages.probabilistic.shocks import Regions, departure, draw_shocks
from edupop.stages.project.scenario import Projection

PAPERS_DRAWS = 2000  # for the covariance of the papers' errors
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(21)
_WEIGHTS /= _WEIGHTS.sum()


@dataclass(frozen=True)
class Sample:
    """One forecast's errors in one component."""

    errors: Floats  # [country, period]
    traits: Floats  # [country, period, trait]
    papers: Floats  # draws of the errors that the papers' ranges give, [country, period, draw]
    region: Labels  # [country]

    def of(self, countries: Flags) -> "Sample":
        return Sample(*(values[countries] for values in vars(self).values()))

    @property
    def papers_spread(self) -> Floats:
        return self.papers.std(axis=-1)


def papers_errors(run: Projection, tfr: Floats, regions: Regions) -> dict[str, Floats]:
    """Draws of each component's error under the papers' ranges, [country, period, draw]."""
    settings, years = DrawSettings(), STEP * tfr.shape[1]
    shocks = (draw_shocks(settings, x, len(regions), years) for x in range(PAPERS_DRAWS))
    away = [departure(x, tfr, regions, settings) for x in shocks]
    fertility, mortality, pull = (
        np.stack([getattr(x, name) for x in away], axis=-1) for name in ("tfr", "e0", "migration")
    )
    moving = np.transpose(
        [
            (x.immigrants + x.emigrants).sum(axis=(1, 2)) / x.population.sum(axis=(1, 2, 3))
            for x in run.outcomes
        ]
    )
    found = {"fertility": fertility, "mortality": mortality, "migration": moving[..., None] * pull}
    return {"base": np.zeros((len(tfr), 1, 1)), **found}


def fit(forecasts: Sequence[dict[str, Sample]]) -> Calibration:
    """Fit each component to these forecasts. One with no period behind it has only a base."""
    fitted, base_scores = dict[str, Error](), list[Floats]()
    for name in Calibration.model_fields:
        used = [n for n, forecast in enumerate(forecasts) if forecast[name].errors.size]
        samples = [forecasts[n][name] for n in used]
        error = _distribution(samples)
        scores = [_normal_scores(error, sample) for sample in samples]
        base_scores = base_scores or scores
        found = _correlations(error, samples, scores, [base_scores[n] for n in used])
        if name == "base":
            del found["with_base"], found["persistence"]
        values = error.model_dump(exclude_unset=True) | found
        fitted[name] = Error(**{key: float(f"{value:.3g}") for key, value in values.items()})
    return Calibration(**fitted)


def _own_scores(errors: Floats, spread: Floats, scale: Floats, tail: float) -> Floats:
    """The z of a country's own error at each node of the papers' error, [..., node]."""
    return (
        np.arcsinh(tail * (errors[..., None] - spread[..., None] * _NODES) / scale[..., None])
        / tail
    )


def _distribution(samples: Sequence[Sample]) -> Error:
    errors = np.concatenate([x.errors.ravel() for x in samples])
    spread = np.concatenate([x.papers_spread.ravel() for x in samples])
    traits = np.concatenate([x.traits.reshape(-1, len(TRAITS)) for x in samples])
    varies = np.ptp(traits, axis=0) > 0
    design = np.column_stack([np.ones_like(errors), traits[:, varies]])

    def cost(parameters: Floats) -> float:
        tail, scale = parameters[0], np.exp(design @ parameters[1:])
        z = _own_scores(errors, spread, scale, tail)
        density = -(z**2) / 2 - np.log(scale[:, None] * np.cosh(tail * z))
        return -logsumexp(density, axis=1, b=_WEIGHTS).mean()

    start = [0.8, np.log(np.median(np.abs(errors))), *np.zeros(varies.sum())]
    bounds = [(0.05, 2.5), (-12, 2.5), *[(-3, 3)] * varies.sum()]
    best = minimize(cost, start, method="L-BFGS-B", bounds=bounds, tol=1e-11).x
    slopes = dict(zip(np.array(TRAITS)[varies].tolist(), best[2:], strict=True))
    shape = {"tail": best[0], "largest": np.abs(errors).max(), "world": 0, "region": 0}
    return Error(scale=np.exp(best[1]), **slopes, **shape)


def _normal_scores(error: Error, sample: Sample) -> Floats:
    z = _own_scores(sample.errors, sample.papers_spread, error.scales(sample.traits), error.tail)
    return ndtri((ndtr(z) @ _WEIGHTS).clip(1e-4, 1 - 1e-4))


def _correlations(
    error: Error, samples: Sequence[Sample], scores: Sequence[Floats], bases: Sequence[Floats]
) -> dict[str, float]:
    sums = {name: np.zeros(2) for name in ("world", "region", "persistence", "with_base")}
    for sample, score, base in zip(samples, scores, bases, strict=True):
        spread = error.at(np.ones(1), error.scales(sample.traits))
        whole = np.hypot(spread, sample.papers_spread)
        own, papers = (spread / whole).ravel(), sample.papers / whole[..., None]
        papers = papers.reshape(own.size, -1)
        products = np.outer(score, score) - papers @ papers.T / papers.shape[1]
        weights = np.outer(own, own)
        country, period = (x.ravel() for x in np.indices(score.shape))
        one_country, one_region, one_period = (
            x[:, None] == x for x in (country, sample.region[country], period)
        )
        pairs = {
            "world": one_period & ~one_region,
            "region": one_period & one_region & ~one_country,
            "persistence": one_country & (period[:, None] == period + 1),
        }
        for name, chosen in pairs.items():
            sums[name] += (products * weights)[chosen].sum(), (weights[chosen] ** 2).sum()
        first = own[period == 0]
        sums["with_base"] += (first * score[:, 0] * base[:, 0]).sum(), (first**2).sum()
    found = {name: float(ratio_or_zero(*x).clip(-0.95, 0.95)) for name, x in sums.items()}
    world = max(found["world"], 0)
    return found | {"world": world, "region": max(found["region"] - world, 0)}
