"""Countries' noisy estimates, drawn towards their region's and the world's by empirical Bayes."""

from collections.abc import Sequence

import numpy as np

from edupop.foundations.dimensions import Flags, Floats

_ROUNDS = 200
_TINY = 1e-30


def shrink(estimate: Floats, precision: Floats, regions: Sequence[str]) -> Floats:
    """Return the posterior means [country, series] in the model world + region + country + noise.

    `precision` is one over the variance of the noise, and zero for a country without an estimate,
    which takes its region's mean. The variances between regions and between countries are fitted
    to each series by maximum likelihood, with the EM algorithm.
    """
    members = (np.unique(regions)[:, None] == np.array(regions)).astype(float)
    known = precision > 0
    has_data = members @ known > 0
    estimate = np.where(known, estimate, 0)
    centre = weighted_mean(estimate, known)
    of_countries = of_regions = weighted_mean((estimate - centre) ** 2, known) / 2
    for _ in range(_ROUNDS):
        weight = precision / (1 + precision * of_countries)
        evidence = members @ weight
        observed = members @ (weight * estimate) / np.maximum(evidence, _TINY)
        pull = 1 / (1 + evidence * of_regions)
        world = weighted_mean(observed, evidence * pull)
        region = observed + pull * (world - observed)
        doubt, own = pull * of_regions, of_countries * weight
        departure = estimate - members.T @ region
        spread = own**2 * (departure**2 + members.T @ doubt) + (1 - own) * of_countries
        of_countries = weighted_mean(spread, known)
        of_regions = weighted_mean((region - world) ** 2 + doubt, has_data)
    return members.T @ region + own * departure


def weighted_mean(values: Floats, weights: Floats | Flags, axis: int = 0) -> Floats:
    """Return the weighted mean along an axis, or zero where all the weights are zero."""
    return (weights * values).sum(axis=axis) / np.maximum(weights.sum(axis=axis), _TINY)
