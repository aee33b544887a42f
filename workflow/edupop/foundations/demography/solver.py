"""The search, in any family of life tables, for the table with a given life expectancy."""

from collections.abc import Callable

import numpy as np

from edupop.foundations.dimensions import Flags, Floats

TOLERANCE = 1e-10  # years
_SECANT_ROUNDS, _MOST_ROUNDS = 20, 70


def solve_for_e0(
    e0_of: Callable[[Floats, Flags], Floats],
    e0: Floats,
    bounds: tuple[float, float],
    slope: float = 1.0,
    halvings: int = 0,
) -> tuple[Floats, Floats]:
    """Return the parameter that gives each life expectancy `e0`, and the years by which it misses.

    `e0_of(parameters, cells)` returns the life expectancies of the tables for `e0[cells]`. They
    rise by about `slope` years a unit at the middle of `bounds`, where the search starts. It takes
    secant steps, and bisects where one would leave the bracket or where they converge slowly.
    A target out of reach gets the nearer bound. In a family that falls in places, several tables
    may fit: some `halvings` at the start choose the one that bisection finds.
    """
    low, high = (np.full(e0.shape, float(bound)) for bound in bounds)
    found, miss = np.full(e0.shape, sum(bounds) / 2), np.zeros(e0.shape)
    unmet, before = np.ones(e0.shape, dtype=bool), None
    for attempt in range(_MOST_ROUNDS):
        miss[unmet] = e0_of(found[unmet], unmet) - e0[unmet]
        unmet = ~(np.abs(miss) < TOLERANCE)
        if not unmet.any():
            break
        low, high = np.where(miss < 0, found, low), np.where(miss < 0, high, found)
        with np.errstate(divide="ignore", invalid="ignore"):  # a flat stretch has no secant step
            secant = slope if before is None else (miss - before[1]) / (found - before[0])
            guess = found - miss / secant
        usable = (low < guess) & (guess < high) & (halvings <= attempt < _SECANT_ROUNDS)
        before = found, miss.copy()
        found = np.where(unmet, np.where(usable, guess, (low + high) / 2), found)
    return found, miss
