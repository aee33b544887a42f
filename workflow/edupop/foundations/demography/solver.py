"""The search, in any family of life tables, for the table with a given life expectancy."""

from collections.abc import Callable

import numpy as np

from edupop.foundations.dimensions import Flags, Floats

HALVINGS = 30  # without a slope
TOLERANCE = 1e-10  # years, with a slope
_SECANT_ROUNDS, _MOST_ROUNDS = 20, 70


def solve_for_e0(
    e0_of: Callable[[Floats, Flags], Floats],
    e0: Floats,
    bounds: tuple[float, float],
    slope: float | None = None,
) -> Floats:
    """Return the parameter that gives each life expectancy `e0`, or else the nearer bound.

    `e0_of(parameters, cells)` returns the life expectancies of the tables for `e0[cells]`. The
    search bisects `bounds`, and returns the upper end of what is left. That suits a family with
    kinks. For a smooth one, give its `slope`, roughly, in years a unit: secant steps are quicker.
    """
    low, high = (np.full(e0.shape, float(bound)) for bound in bounds)
    found, miss = np.full(e0.shape, sum(bounds) / 2), np.zeros(e0.shape)
    unmet, before = np.ones(e0.shape, dtype=bool), None
    for attempt in range(_MOST_ROUNDS if slope else HALVINGS):
        miss[unmet] = e0_of(found[unmet], unmet) - e0[unmet]
        low, high = np.where(miss < 0, found, low), np.where(miss < 0, high, found)
        following = (low + high) / 2
        if slope:
            if not (unmet := ~(np.abs(miss) < TOLERANCE)).any():
                break
            with np.errstate(divide="ignore", invalid="ignore"):  # a flat stretch has no secant
                secant = slope if before is None else (miss - before[1]) / (found - before[0])
                guess = found - miss / secant
            usable = (low < guess) & (guess < high) & (attempt < _SECANT_ROUNDS)
            following, before = np.where(usable, guess, following), (found, miss.copy())
        found = np.where(unmet, following, found)
    return found if slope else high
