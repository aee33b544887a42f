"""Synthetic rates and populations, for tests only."""

import numpy as np
from hypothesis import strategies as st

from edupop.foundations.dimensions import LIFE_TABLE_AGES

generators = st.integers(0, 2**32 - 1).map(np.random.default_rng)


def death_rates(rng, *shape):
    """Siler curves [..., 22]: falling in childhood, and rising in old age to at most 0.8."""
    age = np.array(LIFE_TABLE_AGES) + 0.5
    child, flat, old = (
        rng.uniform(*x, (*shape, 1)) for x in ((0.003, 0.2), (1e-4, 4e-3), (1e-5, 1e-4))
    )
    return np.minimum(child * np.exp(-1.5 * age) + flat + old * np.exp(0.1 * age), 0.8)


def shares(rng, *shape):
    return rng.dirichlet(np.ones(6), shape)


def population(rng, countries):
    """[country, sex, age, education], with countries of very unequal size and some empty cells."""
    people = 10 ** rng.uniform(1, 7, (countries, 1, 1, 1)) * shares(rng, countries, 2, 21)
    return people * (rng.random(people.shape) > 0.1) * (rng.random((countries, 2, 21, 1)) > 0.05)
