"""The pooled estimate: one curve for each country, fitted to all its readings.

This is generalised least squares, with the neighbours' curve as a normal prior. Shares are not
linear in the curve, and each prior rests on the other countries' fits, so the estimate is made in
rounds. Each round takes one Gauss-Newton step for every country.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve, solve_triangular
from threadpoolctl import threadpool_limits

from edupop.foundations.demography.attainment import at_least, from_at_least, shares_of
from edupop.foundations.demography.cohorts import FINAL, differential_survival
from edupop.foundations.demography.differential_mortality import MortalitySettings
from edupop.foundations.demography.probit import from_probit
from edupop.foundations.dimensions import (
    ADULTS,
    AGES,
    EDUCATION,
    SEXES,
    STEP,
    Flags,
    Floats,
    Labels,
)
from edupop.pipeline.catalog import Catalog
from edupop.stages.base.curve import (
    BASE_CELLS,
    COHORTS,
    SIZE,
    THRESHOLDS,
    Parts,
    density,
    final_probits,
    neighbours_curves,
    parts_of,
    precision_of,
    predict,
    score,
    starting_curve,
    uncrossed,
)
from edupop.stages.base.population import Choice, death_rates_in, positions
from edupop.stages.base.readings import Evidence, Readings, evidence_of, readings_of
from edupop.stages.base.settings import Parameters
from edupop.stages.harmonise.fit import Attainment
from edupop.stages.harmonise.library import UnAdults
from edupop.stages.harmonise.mapping import POOLED

ROUNDS = 3
# Shared errors follow Student's t, so that one source that is far off loses its weight.
DEGREES_OF_FREEDOM = 4
# Standard errors between two thresholds that would cross. Doubt must not empty the level between.
KEPT_APART = 0.25
_CELLS = (len(SEXES), len(AGES[ADULTS]))
# How each level's share changes with the shares with at least each level, [education, threshold]
_DIFFERENCES = np.eye(THRESHOLDS + 1, THRESHOLDS, -1) - np.eye(THRESHOLDS + 1, THRESHOLDS)


@contextmanager
def on_one_thread() -> Iterator[None]:
    """Keep linear algebra on one thread. More are slower here, and change the last digits."""
    with threadpool_limits(limits=1, user_api="blas"):
        yield


@dataclass(frozen=True)
class Pool:
    """The readings of all countries, and all else that is needed to fit them."""

    readings: Readings
    parameters: Parameters
    catalog: Catalog
    un: UnAdults
    timing: Floats  # [3 ages, threshold]: the usual part of a final share reached at 15-29
    survival: Floats  # [country, sex, age from 15, education]: survivors of those aged 30-34

    @cached_property
    def country(self) -> Labels:
        """Return the place of each reading's country in the geography."""
        return positions(self.readings.keys, self.catalog)

    @cached_property
    def rows(self) -> list[slice]:
        """Return each country's readings, of which it may have none."""
        rows = [slice(0, 0)] * len(self.catalog.geography.iso3)
        found = np.unique(self.country, return_index=True, return_counts=True)
        for country, first, count in zip(*found, strict=True):
            rows[country] = slice(first, first + count)
        return rows

    @cached_property
    def evidence(self) -> Evidence:
        """Return all readings with their errors."""
        return evidence_of(self.readings, self.parameters, self.timing, self.catalog.base_year)

    @cached_property
    def parts(self) -> Parts:
        """Return the pieces of all readings, weighted by the UN's people in the nearest year."""
        people = self.un.near(self.readings.keys["year"].to_numpy(), self.country)
        return parts_of(self.readings.keys, people, self.catalog.base_year)

    @cached_property
    def precision(self) -> Floats:
        """Return the inverse covariance of a curve about its neighbours'."""
        return precision_of(self.parameters.smoothness)

    def predict(
        self, country: int, curve: Floats, parts: Parts | None = None
    ) -> tuple[Floats, Floats]:
        """Return `curve.predict` for a country's own readings, or else for `parts`."""
        parts = parts or self.parts.of(self.rows[country])
        return predict(curve, parts, self.timing, self.survival[country])


def read_pool(
    read: Callable[[str], pd.DataFrame],
    choice: Choice,
    settings: Mapping[str, Any],
    parameters: Parameters,
) -> Pool:
    """Return the pool of the edition whose tables `read` gives, at the base year's death rates."""
    catalog, sources = choice.catalog, choice.sources
    kinds = dict(zip(sources["source"], sources["kind"], strict=True))
    readings = readings_of(choice.in_use(read("harmonised/observations")), kinds, catalog.base_year)
    un = UnAdults.of(read("wpp/past_population"), catalog)
    mx = death_rates_in(catalog.base_year, read("wpp/death_rates"), catalog)
    even = np.full((len(mx), *_CELLS, len(EDUCATION)), 1 / len(EDUCATION))
    _, ratios = differential_survival(mx, MortalitySettings(**settings["mortality"]))(even)
    ratios = ratios[:, :, ADULTS.start : -1].copy()
    ratios[:, :, : FINAL + 1] = 1
    timing = np.array(settings["completion_timing"])
    return Pool(readings, parameters, catalog, un, timing, ratios.cumprod(axis=2, dtype=float))


@dataclass(frozen=True)
class Posterior:
    """An estimate of a country's curve."""

    curve: Floats  # [threshold, 45]
    factor: Floats  # the upper Cholesky factor of its inverse covariance
    pulls: Floats  # [5 * 45, survey]: the information that each survey brings, if asked for
    errors: Floats  # [threshold, shared error], in units of their usual size
    errors_by_curve: Floats  # [threshold, shared error, 45]: how they fall as the curve rises
    errors_precision: Floats  # [threshold, shared error, shared error], for a known curve

    def whitened(self, values: Floats) -> Floats:
        """Return rows [n, 5 * 45] whose products are the covariances of `values` [5 * 45, n]."""
        return solve_triangular(self.factor, values, trans="T", check_finite=False).T


def step(
    pool: Pool,
    country: int,
    prior: Floats,
    last: Posterior | None = None,
    *,
    hidden: Flags | None = None,
    with_pulls: bool = False,
) -> Posterior:
    """Return a country's next estimate after `last`, or its first.

    `prior` is the neighbours' curve. `hidden` flags readings of the country that are left out.
    """
    evidence, curve = pool.evidence[pool.rows[country]], last.curve if last else prior
    predicted, slopes = pool.predict(country, curve)
    misses = (evidence.probits - predicted).T[..., None] + slopes @ (curve - prior)[..., None]
    usable = evidence.usable if hidden is None else evidence.usable & ~hidden[:, None]
    root_weight = (usable / np.sqrt(evidence.variance(predicted))).T[..., None]

    # The normal equations of each threshold. The unknowns are the shared errors and the curve's
    # change from the prior. The right-hand sides are the misses, and a rise of one in each survey.
    shared = evidence.shared()
    rises = evidence.survey[:, None] == (np.unique(evidence.survey) if with_pulls else [])
    rises = np.broadcast_to(rises, (THRESHOLDS, *rises.shape))
    design = np.concatenate([shared, slopes, misses, rises], axis=2)
    design *= root_weight
    count = shared.shape[2]
    normal = design.mT @ design

    # The shared errors are solved for first, and taken out of the equations of the curve.
    seen = np.maximum(last.errors**2, 1) if last else np.ones((THRESHOLDS, count))
    spread = (DEGREES_OF_FREEDOM + seen) / (DEGREES_OF_FREEDOM + 1)
    own = normal[:, :count, :count] + np.eye(count) / spread[:, None]
    taken = np.linalg.solve(own, normal[:, :count, count:])
    of_curve = normal[:, count : count + SIZE]
    left = of_curve[..., count:] - of_curve[..., :count] @ taken
    sides = left[..., SIZE:].reshape(THRESHOLDS * SIZE, -1)

    information = pool.precision.copy()
    for start, block in zip(range(0, len(information), SIZE), left, strict=True):
        information[start : start + SIZE, start : start + SIZE] += block[:, :SIZE]
    factor = cho_factor(information, check_finite=False)
    change = cho_solve(factor, sides[:, 0], check_finite=False).reshape(prior.shape)
    errors = taken[..., SIZE] - (taken[..., :SIZE] @ change[..., None])[..., 0]
    return Posterior(prior + change, factor[0], sides[:, 1:], errors, taken[..., :SIZE], own)


def estimate(pool: Pool) -> tuple[list[Posterior], Floats]:
    """Return each country's estimate, and its neighbours' curve [country, threshold, 45]."""
    priors = np.stack([starting_curve()] * len(pool.rows))
    lent = _lent(pool)
    found = [step(pool, country, prior) for country, prior in enumerate(priors)]
    for number in range(2, ROUNDS + 1):
        priors = neighbours_curves(np.stack([x.curve for x in found]), lent, pool.catalog.geography)
        for country, prior in enumerate(priors):
            found[country] = step(pool, country, prior, found[country], with_pulls=number == ROUNDS)
    return found, priors


def _lent(pool: Pool) -> Flags:
    """Return the entries of its curve that each country lends, [country, threshold, 45].

    Any reading lends the cohorts. Timing needs a census or survey of one age group under 30.
    """
    keys, lent = pool.readings.keys, np.zeros((len(pool.rows), THRESHOLDS, SIZE), dtype=bool)
    lent[np.unique(pool.country), :, :COHORTS] = True
    first, last = (
        x.to_numpy() // STEP - ADULTS.start for x in (keys["age_from"], keys["age_to"] - 1)
    )
    is_young = (first == last) & (first < FINAL)
    reading, threshold = np.nonzero(pool.readings.is_observed & is_young[:, None])
    lent[pool.country[reading], threshold, COHORTS + first[reading]] = True
    return lent


def spread_over(slopes: Floats) -> Floats:
    """Return `predict`'s slopes against the whole curve, [5 * 45, reading * threshold]."""
    whole = np.einsum("krs,kl->ksrl", slopes, np.eye(THRESHOLDS))
    return whole.reshape(THRESHOLDS * SIZE, -1)


@dataclass(frozen=True)
class BaseEstimate:
    """The pooled estimate in the base year. Each array starts with [country, sex, age from 15]."""

    probits: Floats  # [..., threshold]
    covariance: Floats  # of the probits, [..., threshold, threshold]
    predicted: Floats  # the probits before thresholds that cross are put in order
    final: Floats  # the probits with which each cohort ends its schooling
    is_read: Flags  # whether any reading has this sex and cohort
    weights: list[Floats]  # for each country, [sex, age from 15, its surveys]

    @property
    def shares(self) -> Floats:
        """Return the estimated shares, [country, sex, age from 15, education]."""
        return from_at_least(from_probit(self.probits))

    def standard_errors(self, shares: Floats) -> Floats:
        """Return the standard errors of the base's `shares`, by the delta method."""
        slopes = _DIFFERENCES * density(score(at_least(shares)))[..., None, :]
        errors = np.sqrt(((slopes @ self.covariance) * slopes).sum(axis=-1))
        return np.minimum(errors, 0.5)  # as no share can vary by more

    def as_source(self, catalog: Catalog) -> Attainment:
        """Return the shares as one more source, which has a survey of every country."""
        geography, is_read = catalog.geography, self.is_read[..., None].repeat(len(EDUCATION), -1)
        surveys = pd.DataFrame(
            {"source": POOLED, "iso3": geography.iso3, "year": catalog.base_year}
        )
        has_sex = is_read.any(axis=2, keepdims=True)
        method = np.select([is_read, has_sex], [POOLED, "extrapolated"], "imputed")
        lenders = np.reshape([country.subregion for country in geography.countries], (-1, 1, 1, 1))
        return Attainment(surveys, self.shares, method, np.where(is_read, "", lenders))


def in_base_year(pool: Pool, posteriors: list[Posterior]) -> BaseEstimate:
    """Return what the countries' curves say of each sex and age group in the base year."""
    each = [_country(pool, country, posterior) for country, posterior in enumerate(posteriors)]
    probits, covariance, weights = zip(*each, strict=True)
    predicted, spread = np.stack(probits), np.stack(covariance)
    final = final_probits(np.stack([x.curve for x in posteriors]))[:, :, ADULTS]
    is_read = np.zeros((len(each), len(SEXES), len(AGES)), dtype=bool)
    is_read[pool.country[pool.parts.reading], pool.parts.sex, pool.parts.cohort] = True
    ordered = uncrossed(predicted, np.diagonal(spread, axis1=-2, axis2=-1), KEPT_APART)
    return BaseEstimate(ordered, spread, predicted, final, is_read[:, :, ADULTS], list(weights))


def _country(pool: Pool, country: int, posterior: Posterior) -> tuple[Floats, Floats, Floats]:
    """Return a country's probits, their covariance and the weights of its surveys.

    A survey's weight is how far a cell would move if all its probits rose by one. That is averaged
    over the thresholds, by how many people are near each.
    """
    probits, slopes = pool.predict(country, posterior.curve, BASE_CELLS)
    whitened = posterior.whitened(np.hstack([spread_over(slopes), posterior.pulls]))
    cells = whitened[: probits.size].reshape(*_CELLS, THRESHOLDS, -1)
    probits = probits.reshape(*_CELLS, THRESHOLDS)
    mean = (shares_of(density(probits))[..., None] * cells).sum(axis=-2)
    return probits, cells @ cells.mT, mean @ whitened[probits.size :].T
