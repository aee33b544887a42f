"""Fertility rates by education from the relational Gompertz model (4.4)."""

import numpy as np

from edupop.foundations.demography.attainment import shares_of
from edupop.foundations.dimensions import AGES, CHILDREN, FEMALE, FERTILE, Floats
from edupop.stages.rates.settings import GompertzSettings

_TOLERANCE = 1e-10
_MOST_ROUNDS = 200


def asfr_by_education(
    asfr: Floats, ratios: Floats, women: Floats, settings: GompertzSettings
) -> Floats:
    """Return fertility rates [country, age, education] with the same births by age as `asfr`.

    `asfr` is [country, age], `women` [country, age, education], and `ratios` [country, education]
    holds the levels' relative TFRs. The model gives each level its age pattern. Scaling by age and
    by level in turn then meets both the births and the ratios.
    """
    composition = shares_of(women)
    weights = shares_of((asfr[..., None] * composition).sum(axis=1))
    relative = ratios / (weights * ratios).sum(axis=1, keepdims=True)
    alpha = np.array(settings.alpha_shifts)
    alpha = alpha - (weights * alpha).sum(axis=1, keepdims=True)
    rates = gompertz_patterns(shares_of(asfr), alpha, relative**settings.beta_exponent)
    for _ in range(_MOST_ROUNDS):
        previous = rates
        rates = rates * (ratios / rates.sum(axis=1))[:, None]
        overall = (rates * composition).sum(axis=2)
        rates = rates * (asfr / np.maximum(overall, 1e-300))[..., None]
        if np.abs(rates - previous).max() < _TOLERANCE:
            break
    return rates


def gompertz_patterns(standard: Floats, alpha: Floats, beta: Floats) -> Floats:
    """Return age patterns of fertility [country, age, education]: Y = alpha + beta Y(standard).

    Y is -ln(-ln F), where F is the part of fertility reached by each age. A lower alpha means
    later births, and a higher beta a narrower spread.
    """
    cumulative = np.clip(np.cumsum(standard, axis=1)[:, :-1, None], 1e-12, 1 - 1e-12)
    transformed = alpha[:, None] - beta[:, None] * np.log(-np.log(cumulative))
    patterns = np.diff(np.exp(-np.exp(-transformed)), axis=1, prepend=0.0, append=1.0)
    return np.maximum(patterns, 1e-12)


def children_by_mother(base: Floats, asfr: Floats, ratios: Floats) -> Floats:
    """Return the base year's children by mother's education, shares [country, 3 ages, education].

    No source gives these. The mothers of each age group are taken to be the women who were then
    of childbearing age, with the first period's fertility. `base` is a population array.
    """
    shares = []
    for older in range(len(AGES[CHILDREN])):
        mothers = base[:, FEMALE, FERTILE.start + older : FERTILE.stop + older]
        shares.append(shares_of((mothers * asfr[..., None]).sum(axis=1) * ratios))
    return np.stack(shares, axis=1)
