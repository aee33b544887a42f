"""Tests of the pooled estimator: a census or survey is left out, and predicted from the rest."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from edupop.foundations.demography.probit import from_probit
from edupop.foundations.dimensions import Flags, Floats
from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from edupop.stages.base.curve import THRESHOLDS
from edupop.stages.base.pooling import Pool, Posterior, read_pool, spread_over, step
from edupop.stages.base.population import Choice
from edupop.stages.base.settings import load_parameters
from edupop.stages.harmonise.mapping import OBSERVED_KINDS
from edupop.stages.harmonise.settings import SourceChoice


def pool_of(folder: Path) -> Pool:
    """Return a finished edition's readings, with the parameters now in config/pooling.yaml."""
    results = Results(folder)
    sources, settings = results.read("harmonised/sources"), results.settings
    choice = Choice(sources, SourceChoice.of(settings), results.catalog)
    return read_pool(results.read, choice, settings, load_parameters(PROJECT))


@dataclass(frozen=True)
class Case:
    """One test. The flags are over the country's readings."""

    country: int
    name: str  # the source and year that is predicted
    whole_source: bool  # whether the source's other years are left out too
    target: Flags
    hidden: Flags


@dataclass(frozen=True)
class Prediction:
    """Probits [target reading, threshold], after the source's known bias."""

    found: Floats
    predicted: Floats
    error: Floats  # the standard error of their difference
    usable: Flags
    exact: Flags  # whether no label straddles the threshold
    posterior: Posterior

    @property
    def misses(self) -> Floats:
        """Return the usable differences, in standard errors."""
        return ((self.found - self.predicted) / self.error)[self.usable]

    @property
    def dissimilarity(self) -> float:
        """Return the mean over sexes and ages, in the levels that the source itself tells apart."""
        gaps = from_probit(self.found) - from_probit(self.predicted)
        rows = [np.r_[0, gap[exact], 0] for gap, exact in zip(gaps, self.exact, strict=True)]
        return float(np.mean([np.abs(np.diff(x)).sum() / 2 for x in rows if len(x) > 2] or np.nan))


def cases(pool: Pool) -> Iterator[Case]:
    """Yield a case for each census or survey, and one for each source that has several years.

    One year of a yearly series would be too easy to predict, so a series is only left out whole.
    """
    base_year = pool.catalog.base_year
    for country, rows in enumerate(pool.rows):
        keys = pool.readings.keys.iloc[rows]
        source, year = keys["source"].to_numpy(), keys["year"].to_numpy()
        for name in keys.loc[keys["kind"].isin(OBSERVED_KINDS), "source"].unique():
            own = source == name
            years = sorted(set(year[own].tolist()), key=lambda x: (abs(x - base_year), x))
            yield Case(country, f"{name} {years[0]}", True, own & (year == years[0]), own)
            if len(years) > 1 and np.median(np.diff(sorted(years))) > 1:
                for target in (own & (year == x) for x in years):
                    yield Case(country, f"{name} {year[target][0]}", False, target, target)


def nearest_alone(pool: Pool, case: Case) -> Case:
    """Return the case with one source left: the census or survey nearest in time, or else any.

    Of two as near, it is the one with more figures.
    """
    keys = pool.readings.keys.iloc[pool.rows[case.country]]
    left = keys[~case.hidden].groupby(["source", "year", "kind"]).size().reset_index(name="size")
    if left.empty:
        return case
    distance = (left["year"] - keys["year"][case.target].iloc[0]).abs()
    best = left.iloc[np.lexsort((-left["size"], distance, ~left["kind"].isin(OBSERVED_KINDS)))[0]]
    kept = (keys["source"] == best["source"]) & (keys["year"] == best["year"])
    return replace(case, hidden=~kept.to_numpy())


def held_out(pool: Pool, case: Case, priors: Floats, near: Posterior | None = None) -> Prediction:
    """Fit the country without the case's hidden readings, and predict its target.

    `near` is the case's fit under like parameters, which saves the first step.
    """
    country, rows, target = case.country, pool.rows[case.country], case.target
    near = near or step(pool, country, priors[country], hidden=case.hidden)
    posterior = step(pool, country, priors[country], near, hidden=case.hidden)

    evidence = pool.evidence[rows]
    predicted, slopes = pool.predict(country, posterior.curve)
    shared = evidence.shared()[:, target]
    on_curve = posterior.whitened(
        spread_over(slopes[:, target] - shared @ posterior.errors_by_curve)
    )
    variance = (on_curve**2).sum(axis=1).reshape(-1, THRESHOLDS)
    variance += (shared * np.linalg.solve(posterior.errors_precision, shared.mT).mT).sum(axis=2).T
    variance += evidence.variance(predicted)[target]
    usable = evidence.usable[target]
    return Prediction(
        evidence.probits[target],
        predicted[target] + (shared @ posterior.errors[..., None])[..., 0].T,
        np.sqrt(variance),
        usable,
        usable & (pool.readings.straddling[rows][target] == 0),
        posterior,
    )
