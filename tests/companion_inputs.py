"""Synthetic inputs for the tests of the companion methods."""

import numpy as np

import synthetic
from edupop.stages.companions.age_sex import Start


def start(rng, *shape):
    people = rng.uniform(0.5, 1.5, (*shape, 2, 21)) * 1e5 * np.exp(-0.12 * np.arange(21))
    asfr = rng.dirichlet([3, 8, 10, 8, 4, 1.5, 0.3], shape) * rng.uniform(0.2, 1.2, (*shape, 1))
    return Start(people, synthetic.death_rates(rng, *shape, 2), asfr, rng.uniform(1, 1.2, shape))


def gompertz(level):
    """Death rates at single ages to 110+. A level of 1.4e-5 gives a life expectancy near 83."""
    return 2e-4 + level * np.exp(0.1 * (np.arange(111) + 0.5))
